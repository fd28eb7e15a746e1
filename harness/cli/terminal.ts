// The process's own streams and signals.

import { fstatSync, writeSync } from 'node:fs';
import { resolve } from 'node:path';
import { displayPath } from '../files/paths.js';
import { causeOf, decode, readText } from '../files/text.js';
import type { TestCase } from '../model/case.js';
import type { Language } from '../model/language.js';
import type { Sink } from '../model/reporter.js';
import { withCode, type Warning } from '../model/warning.js';
import { visible } from '../report/text/visible.js';
import { parseCase } from '../suite/case.js';

export const INTERRUPTED = 130;

const MS_BETWEEN_TRIES = 2;

/**
 * Writes straight to a pipe or a file, so that all has arrived however the process ends, and so that Node's
 * streams, which are slow to load, are needed only for a terminal.
 */
class Output implements Sink {
  /** Whether nobody reads it any longer. */
  isClosed = false;
  private readonly terminal?: NodeJS.WriteStream;

  constructor(
    private readonly descriptor: number,
    name: 'stdout' | 'stderr',
  ) {
    if (fstatSync(descriptor).isCharacterDevice() && process[name].isTTY) this.terminal = process[name];
  }

  get isTerminal(): boolean {
    return this.terminal !== undefined && process.env.TERM !== 'dumb';
  }

  get color(): boolean {
    const { NO_COLOR, FORCE_COLOR } = process.env;
    if (NO_COLOR) return false;
    return FORCE_COLOR === undefined ? this.isTerminal : FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  }

  get columns(): number {
    return this.terminal?.columns || 80;
  }

  readonly write = (text: string): void => {
    if (this.terminal) return void this.terminal.write(text);
    const bytes = Buffer.from(text);
    for (let written = 0; written < bytes.length && !this.isClosed;) {
      try {
        written += writeSync(this.descriptor, bytes, written);
      } catch (error) {
        this.recover(error as NodeJS.ErrnoException);
      }
    }
  };

  /** A reader that has seen enough, such as `head`, is no fault. Output that is lost otherwise is. */
  private recover(error: NodeJS.ErrnoException): void {
    const isFull = error.code === 'EAGAIN';
    if (isFull) return void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, MS_BETWEEN_TRIES);
    this.isClosed = true;
    if (error.code === 'EPIPE' || error.code === 'ECONNRESET') return;
    stderr.write(`error: cannot write the output: ${causeOf(error)}\n`);
    process.on('exit', () => (process.exitCode = 2));
  }
}

export const stdout = new Output(1, 'stdout');
export const stderr = new Output(2, 'stderr');

export function warn(warnings: readonly Warning[] = []): void {
  for (const warning of warnings) stderr.write(`warning: ${visible(withCode(warning))}\n`);
}

/** Aborts at Ctrl-C or a request to terminate, after which the exit code is 130. A second one exits at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  const interrupt = () => {
    if (controller.signal.aborted) process.exit(INTERRUPTED);
    process.on('exit', () => (process.exitCode = INTERRUPTED));
    controller.abort();
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  return controller.signal;
}

/** The program in a file, or on stdin for `-`. A file that gives no text is a usage error. */
export async function readProgram(name: string, language: Language): Promise<TestCase> {
  if (name !== '-') {
    const path = resolve(name);
    const { text, encoding } = readText(path);
    return { ...parseCase(displayPath(path), text, language), path, encoding };
  }
  const file = `stdin${language.extensions[0]}`;
  const { text, encoding } = decode(Buffer.concat((await process.stdin.toArray()) as Buffer[]), 'stdin');
  return { ...parseCase(file, text, language), encoding };
}
