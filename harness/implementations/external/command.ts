// Command mode: one process for each program.

import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, extname, join } from 'node:path';
import type { Implementation, ImplementationInfo, Program } from '../../model/implementation.js';
import type { Breakdown, CheckOutcome, Outcome } from '../../model/outcome.js';
import { readJsonReport, readTextReport } from './diagnostics.js';
import { infoOf, launcherOf, type Launcher, type Setup } from './launch.js';
import { breakdownOf, readOutcome, type Printed } from './printed.js';
import { after, atOurEnd, Child } from './processes.js';
import { tooMuchOutput } from './protocol.js';
import { bareSource } from './quotes.js';

export class CommandImplementation implements Implementation {
  readonly info: ImplementationInfo;
  private readonly runner: Launcher;
  private readonly checker?: Launcher;
  private readonly strictChecker?: Launcher;
  private readonly children = new Set<Child>();
  private isClosed = false;

  constructor(
    private readonly setup: Setup,
    command: string[],
  ) {
    const { config } = setup;
    this.runner = launcherOf(setup, command);
    this.checker = config.check && launcherOf(setup, config.check);
    this.strictChecker = config['check-strict'] && launcherOf(setup, config['check-strict']);
    this.info = infoOf(setup, {
      replies: this.runner.uses('replies'),
      prompts: false,
      // Without a file, stdin carries the program.
      input: this.runner.uses('file'),
      logs: 'log-pattern' in config,
      errorLines: String(config['error-pattern']).includes('(?<line>'),
      check: this.checker !== undefined,
      strict: this.strictChecker !== undefined,
      inferredTypes: config['check-format'] === 'json',
    });
  }

  run(program: Program): Promise<Outcome> {
    // A file's further runs must not start after Ctrl-C.
    if (this.isClosed) return new Promise(() => {});
    return onDisk(program, async (saved) =>
      readOutcome(await this.execute(this.runner, saved), saved, this.setup.config),
    );
  }

  async check(program: Program, { strict }: { strict: boolean }): Promise<CheckOutcome> {
    const { config } = this.setup;
    const checker = strict ? this.strictChecker : this.checker;
    if (!checker) return { type: 'unsupported', feature: strict ? 'strict checking' : 'type checking' };
    return onDisk(program, async (saved) => {
      const printed = await this.execute(checker, { ...saved, stdin: '', args: [] });
      const { stdout, stderr, exit } = printed;
      const refused = exit.code !== 0;
      return (
        breakdownOf(printed, saved, config) ??
        (config['check-format'] === 'json'
          ? readJsonReport(stdout, refused, saved)
          : readTextReport(`${stdout}\n${stderr}`, refused, saved, config['diagnostic-pattern']))
      );
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const child of this.children) child.kill();
    await Promise.all([...this.children].map((child) => child.ended));
  }

  private async execute(launcher: Launcher, program: Program & { path: string }): Promise<Printed> {
    const { path, replies, timeout, stdin = '', args = [] } = program;
    const most = this.setup.limits.output;
    const launch = launcher.launch({ file: path, dir: dirname(path), replies: JSON.stringify(replies) });
    const child = new Child({ ...launch, args: [...launch.args, ...args] });
    const streams = { stdout: '', stderr: '' };
    let stopped: Breakdown | undefined;
    const stop = (why: Breakdown) => {
      stopped ??= why;
      child.kill();
    };

    for (const name of ['stdout', 'stderr'] as const) {
      child.process[name].setEncoding('utf8').on('data', (text: string) => {
        if (streams[name].length + text.length > most) stop(tooMuchOutput(most));
        else streams[name] += text;
      });
    }
    child.process.stdin.end(launcher.uses('file') ? stdin : bareSource(program));
    const timer = after(timeout, () => {
      if (child.running) stop({ type: 'timeout', seconds: timeout });
    });

    this.children.add(child);
    const exit = await child.ended;
    this.children.delete(child);
    clearTimeout(timer);
    return { ...streams, exit, stopped };
  }
}

/** A text that no file holds gets one for as long as it runs. */
async function onDisk<T>(
  program: Program,
  use: (saved: Program & { path: string }) => Promise<T>,
): Promise<T> {
  if (program.path && !program.isEdited) return use({ ...program, path: program.path });
  const { path, remove } = saveBeside(program) ?? saveApart(program);
  // A hang-up, or a second Ctrl-C, ends us without unwinding.
  const forget = atOurEnd(remove);
  try {
    return await use({ ...program, path });
  } finally {
    forget();
    remove();
  }
}

/** There its imports are found, whatever the language. A search passes over the name. */
function saveBeside({ path: home, text }: Program) {
  if (!home) return undefined;
  const path = join(dirname(home), `.dana-test-${randomBytes(6).toString('hex')}${extname(home)}`);
  try {
    writeFileSync(path, text, { flag: 'wx' });
    return { path, remove: () => rmSync(path, { force: true }) };
  } catch {
    return undefined;
  }
}

function saveApart({ file, text, language }: Program) {
  const folder = mkdtempSync(join(tmpdir(), 'dana-test-'));
  const path = join(folder, basename(file, extname(file)) + language.extensions[0]);
  writeFileSync(path, text);
  return { path, remove: () => rmSync(folder, { recursive: true, force: true }) };
}
