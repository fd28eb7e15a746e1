// Starts programs so that none of them, and none of their children, outlives its use.

import { spawnSync, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import spawn from 'cross-spawn';

export interface Launch {
  executable: string;
  args: string[];
  cwd: string;
  env: NodeJS.ProcessEnv;
}

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
  /** Set if the program could not be started at all. */
  failure?: Error;
}

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** How long the children of a program that has exited may go on writing to its pipes. */
const GRACE_MS = 250;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const HAS_GROUPS = process.platform !== 'win32';

/** Signals and the exit concern the whole process, so there is one list for all implementations. */
const duties = new Set<() => void>();

/** Has `duty` done if this process exits or gets a signal to end, the latest first. Gives what takes that back. */
export function atOurEnd(duty: () => void): () => boolean {
  if (duties.size === 0) watchOurEnd();
  duties.add(duty);
  return () => {
    const wasDue = duties.delete(duty);
    if (wasDue && duties.size === 0) unwatchOurEnd();
    return wasDue;
  };
}

/** A program in a process group of its own. The terminal's Ctrl-C does not reach it, so we pass that on. */
export class Child {
  readonly process: ChildProcessWithoutNullStreams;
  /** Settles once the program has ended, its output has been read, and its children are killed. */
  readonly ended: Promise<Exit>;
  private readonly forget = atOurEnd(() => this.kill());

  constructor({ executable, args, cwd, env }: Launch) {
    try {
      // Node itself refuses to start the .cmd shims that npm and pip write on Windows.
      this.process = spawn(executable, args, {
        cwd,
        env,
        detached: HAS_GROUPS,
      }) as ChildProcessWithoutNullStreams;
    } catch (error) {
      this.forget();
      throw error;
    }
    this.ended = this.waitForExit().finally(() => this.kill());
    // A program is free not to read its input.
    this.process.stdin.on('error', () => {});
  }

  get running(): boolean {
    return this.process.exitCode === null && this.process.signalCode === null;
  }

  kill(): void {
    if (!this.forget()) return;
    const { pid, stdio } = this.process;
    if (pid !== undefined) {
      // A shim is only the parent of the program.
      if (!HAS_GROUPS && this.running) spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
      const family = this.running ? familyOf(pid) : [];
      for (const target of [-pid, ...family.flatMap((member) => [-member, member])]) killIfThere(target);
    }
    for (const stream of stdio) stream?.destroy();
  }

  private waitForExit(): Promise<Exit> {
    return new Promise((resolve) => {
      let grace: NodeJS.Timeout | undefined;
      this.process.on('error', (failure) => resolve({ code: null, signal: null, failure }));
      this.process.on('exit', (code, signal) => {
        grace = after(GRACE_MS / 1000, () => resolve({ code, signal }));
      });
      this.process.on('close', (code, signal) => {
        clearTimeout(grace);
        resolve({ code, signal });
      });
    });
  }
}

/** A timer that lets waiting input be read first, so that a busy harness is not held against a program. */
export function after(seconds: number, action: () => void): NodeJS.Timeout {
  return setTimeout(() => setImmediate(action), Math.min(seconds * 1000, LONGEST_TIMER_MS));
}

export function describeExit({ code, signal, failure }: Exit): string {
  if (failure) return `could not be started (${failure.message})`;
  return signal ? `was killed by ${signal}` : `exited with code ${code}`;
}

/** A process and its descendants, also those that left its group. Only Linux lists them. */
function familyOf(pid: number): number[] {
  try {
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
    );
    return [pid, ...children.map(Number).flatMap(familyOf)];
  } catch {
    return [pid];
  }
}

function killIfThere(pidOrGroup: number): void {
  try {
    process.kill(pidOrGroup, 'SIGKILL');
  } catch {
    // It has ended already, or it leads no group.
  }
}

function doDuties(): void {
  for (const duty of [...duties].reverse()) {
    duty();
    duties.delete(duty);
  }
  unwatchOurEnd();
}

function onSignal(signal: NodeJS.Signals): void {
  doDuties();
  // Listening has switched off the signal's default, which is to end this process.
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

function watchOurEnd(): void {
  process.on('exit', doDuties);
  for (const signal of ENDING_SIGNALS) process.prependListener(signal, onSignal);
}

function unwatchOurEnd(): void {
  process.off('exit', doDuties);
  for (const signal of ENDING_SIGNALS) process.off(signal, onSignal);
}
