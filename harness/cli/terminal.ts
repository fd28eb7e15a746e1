// The process's own streams and signals.

import { resolve } from 'node:path';
import type { LanguageName, TestCase } from '../model/case.js';
import type { Sink } from '../model/reporter.js';
import { parseCase } from '../suite/case.js';
import { causeOf, decode, displayPath, readText } from '../suite/files.js';
import { languageOf, LANGUAGES } from '../suite/languages.js';

export const INTERRUPTED = 130;

/** The stream is opened at its first use, since that takes some milliseconds. */
function sinkOf(name: 'stdout' | 'stderr'): Sink {
  let stream: NodeJS.WriteStream | undefined;
  const open = () => (stream ??= process[name].once('error', onError).on('error', () => {}));

  /** A reader that has seen enough, such as `head`, is no fault. Output that is lost otherwise is. */
  function onError(error: NodeJS.ErrnoException): void {
    if (error.code === 'EPIPE') return;
    if (name === 'stdout') stderr.write(`error: cannot write the output: ${causeOf(error)}\n`);
    process.on('exit', () => (process.exitCode = 2));
  }

  return {
    write: (text) => void open().write(text),
    get isTerminal() {
      return open().isTTY === true && process.env.TERM !== 'dumb';
    },
    get color() {
      const { NO_COLOR, FORCE_COLOR } = process.env;
      if (NO_COLOR) return false;
      return FORCE_COLOR === undefined ? this.isTerminal : FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
    },
    get columns() {
      return open().columns || 80;
    },
  };
}

export const stdout = sinkOf('stdout');
export const stderr = sinkOf('stderr');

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
export async function readProgram(
  name: string,
  options: { language?: LanguageName } = {},
): Promise<TestCase> {
  const language = options.language ?? languageOf(name)?.name ?? 'dana';
  if (name !== '-') {
    const path = resolve(name);
    const { text, encoding } = readText(path);
    return { ...parseCase(displayPath(path), text, language), path, encoding };
  }
  const file = `stdin${LANGUAGES[language].extension}`;
  const { text, encoding } = decode(Buffer.concat((await process.stdin.toArray()) as Buffer[]), 'stdin');
  return { ...parseCase(file, text, language), encoding };
}
