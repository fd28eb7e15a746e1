// One long-lived CPython process that runs printed programs, a JSON line each way.

import { spawn, spawnSync, type ChildProcessByStdio } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { PYTHON_PRELUDE } from '../print/python-prelude.js';

/** Windows has only the later names. */
const COMMANDS = ['python3', 'python', 'py'];
const OLDEST = [3, 10] as const;
const SECONDS_A_PROGRAM = 20;

const SERVER = `${PYTHON_PRELUDE}
import io, json, signal, traceback, warnings
warnings.simplefilter("ignore")
try:
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
except (ImportError, OSError, ValueError):
    pass

def line_counter(left):
    def trace(frame, event, argument):
        nonlocal left
        left -= 1
        if left < 0:
            raise Overrun()
        return trace
    return trace

# Should the fuzzer be killed while a program runs, this process must still end.
alarm = getattr(signal, "alarm", lambda seconds: None)

replies = sys.stdout
for request in sys.stdin:
    source, budget = json.loads(request)
    sys.stdout, error, line = io.StringIO(), None, None
    alarm(${SECONDS_A_PROGRAM})
    try:
        code = compile(with_boolean_logic(source), "<program>", "exec")
        sys.settrace(budget and line_counter(budget))
        exec(code, dana_names())
    except (Exception, Overrun) as raised:
        error = "SyntaxError" if isinstance(raised, SyntaxError) else type(raised).__name__
        for frame, number in traceback.walk_tb(raised.__traceback__):
            line = number if frame.f_code.co_filename == "<program>" else line
    sys.settrace(None)
    alarm(0)
    print(json.dumps({"output": sys.stdout.getvalue(), "error": error, "line": line}), file=replies, flush=True)
`;

interface PythonRun {
  output: string;
  /** The kind of the error that it ended in. */
  error: string | null;
  line: number | null;
}

/** Its version and executable, or why there is none to use. */
export function findPython(): { version: string; path: string } | { missing: string } {
  const probe = 'import sys; print("%d.%d.%d" % sys.version_info[:3]); print(sys.executable)';
  let missing = `there is no ${COMMANDS[0]}`;
  for (const command of COMMANDS) {
    const { stdout, status } = spawnSync(command, ['-I', '-c', probe], { encoding: 'utf8' });
    const [, version, major, minor, path] = /^((\d+)\.(\d+)\.\d+)\r?\n(.+)/.exec(stdout ?? '') ?? [];
    if (status !== 0 || !version || !path) continue;
    if (Number(major) === OLDEST[0] && Number(minor) >= OLDEST[1]) return { version, path };
    missing = `${command} is ${version}, and ${OLDEST.join('.')} or newer is needed`;
  }
  return { missing };
}

export class CPython {
  private child?: ChildProcessByStdio<Writable, Readable, null>;
  private replies?: AsyncIterator<string>;
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly path: string) {}

  /** Gives nothing if the program outgrew its time, its memory or its `budget` of executed lines. */
  run(source: string, budget: number | null): Promise<PythonRun | undefined> {
    const result = this.last.then(() => this.ask(source, budget));
    this.last = result;
    return result;
  }

  close(): void {
    this.child?.kill('SIGKILL');
    this.child = this.replies = undefined;
  }

  private async ask(source: string, budget: number | null): Promise<PythonRun | undefined> {
    const child = (this.child ??= this.start());
    this.replies ??= createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    child.stdin.write(`${JSON.stringify([source, budget])}\n`);
    const timer = setTimeout(() => child.kill('SIGKILL'), SECONDS_A_PROGRAM * 1000);
    const reply = await this.replies.next();
    clearTimeout(timer);
    if (reply.done) return void this.close();
    const run = JSON.parse(reply.value) as PythonRun;
    return run.error === 'Overrun' || run.error === 'MemoryError' ? undefined : run;
  }

  private start(): ChildProcessByStdio<Writable, Readable, null> {
    const child = spawn(this.path, ['-I', '-X', 'utf8', '-c', SERVER], { stdio: ['pipe', 'pipe', 'ignore'] });
    // A process that has gone shows as the end of its replies.
    child.on('error', () => {});
    child.stdin.on('error', () => {});
    return child;
  }
}
