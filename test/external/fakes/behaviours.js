// What the fake command and the fake server have in common. A program is a list of calls such as
// `say("2")`, one a line, and a fake does what they name.
import { spawn } from 'node:child_process';
import { appendFileSync, writeSync } from 'node:fs';

/** Writes all of it, even to a pipe that is full for the moment. */
export function write(descriptor, text) {
  for (let rest = Buffer.from(text); rest.length > 0;) {
    try {
      rest = rest.subarray(writeSync(descriptor, rest));
    } catch (error) {
      if (error.code !== 'EAGAIN') throw error;
    }
  }
}

function leaveChild(detached) {
  const child = spawn('sleep', ['120'], { detached, stdio: 'inherit' });
  child.unref();
  appendFileSync('pids', `${child.pid}\n`);
}

const SHARED = {
  exit: (code) => process.exit(code),
  signal: (name) => process.kill(process.pid, name),
  stdout: (text) => write(1, text),
  stderr: (text, times = 1) => write(2, text.repeat(times)),
  child: () => leaveChild(false),
  runaway: () => leaveChild(true),
  flood(text) {
    for (;;) write(1, text.repeat(10_000));
  },
  hang() {
    for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => {});
    appendFileSync('pids', `${process.pid}\n`);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120_000);
  },
};

export function perform(source, own) {
  for (const [, name, args] of source.matchAll(/^(\w+)\((.*)\)(?: +#.*| +\/\/.*| *)$/gm)) {
    ({ ...SHARED, ...own })[name]?.(...JSON.parse(`[${args}]`));
  }
}
