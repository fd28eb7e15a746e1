// The protocol, its adapter in the manual, and how the preset finds Aitomatic's Dana.
import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import t from 'tap';
import { CLI, lines, project, ROOT, verdicts } from '../support/project.js';
import { config, judge, pidsIn, SERVER } from './fixtures.js';

const python = spawnSync('python3', ['-c', 'import sys; print(sys.executable)'], {
  encoding: 'utf8',
}).stdout?.trim();
const needsPython = { skip: !python && 'needs python3' };
const GOOD = ['pass', 'say("2")  # expect-output: 2'];
const greeting = (fields) => ({ server: SERVER, env: { GREETING: JSON.stringify(fields) } });

/** The fenced block of the manual that holds this text. */
function fromManual(text) {
  const blocks = readFileSync(join(ROOT, 'docs/implementations.md'), 'utf8').split(/^```\w*\n/m);
  return blocks.find((block, index) => index % 2 === 1 && block.includes(text));
}

t.test('a server is kept, and never sees the expectations', async (t) => {
  const cases = {
    a: GOOD,
    secret: ['pass', '# mock-reason: yes', 'save("request")', 'say("2")  # expect-output: 2'],
    z: GOOD,
  };
  const { folder, document } = judge(t, greeting({ capabilities: ['replies', 'novel'] }), cases, {
    args: ['--jobs', '1'],
  });
  t.equal(pidsIn(folder, 'starts').length, 1);
  t.match(document.implementations, [{ name: 'fake', version: '1.2' }]);
  const { source, ...rest } = JSON.parse(folder.read('request'));
  t.same(
    source.split('\n').map((line) => line.trim()),
    ['', 'save("request")', 'say("2")', ''],
  );
  t.same(rest, {
    repliesFor: [],
    stdin: '',
    args: [],
    id: 2,
    type: 'run',
    replies: ['yes'],
    directory: folder.dir,
    importPaths: [folder.dir],
    timeout: 60,
  });
});

t.test('a garbled reply costs one test', async (t) => {
  const faults = {
    banner: ['stdout("hello\\n")', /not JSON: hello/],
    list: ['stdout("null\\n")', /not a JSON object/],
    'wrong id': ['run({"id": 999})', /answered request 999/],
    misspelt: ['run({"eror": {}})', /'eror' is no key/],
    'wrong type': ['run({"output": 2})', /'output' must be string/],
    'no phase': ['run({"error": {"message": "x"}})', /'error.phase' is missing/],
    'half a reply': ['stdout("{")\nexit(0)', /exited with code 0/],
  };
  const cases = Object.entries(faults).flatMap(([name, [text]]) => [
    [`${name} 1`, ['crash', text]],
    [`${name} 2`, GOOD],
  ]);
  const { results } = judge(t, { server: SERVER }, Object.fromEntries(cases), { args: ['--jobs', '1'] });
  for (const [name, [, reason]] of Object.entries(faults)) t.match(results[`${name} 1`].reason, reason);
});

t.test('what a server does after its reply is not held against the next test', async (t) => {
  const then = (call) => ['pass', `afterwards(${JSON.stringify(call)})`];
  const cases = {
    a: then('exit(1)'),
    b: GOOD,
    c: then('stdout("stray\\n")'),
    d: GOOD,
    e: then('stdout("{")'),
    f: GOOD,
  };
  judge(t, { server: SERVER }, cases, { args: ['--jobs', '1'] });
});

t.test('capabilities', async (t) => {
  const error = (fields) => `run(${JSON.stringify({ error: { phase: 'run', message: 'boom', ...fields } })})`;
  const capabilities = ['logs', 'error-lines', 'check', 'inferred-types'];
  judge(t, greeting({ capabilities }), {
    logs: ['pass', 'run({"logs": [{"level": "warn", "message": "low"}], "error": null})  # expect-log: low'],
    'right line': ['pass', `${error({ line: 1 })}  # expect-error: boom`],
    'wrong line': ['fail', `${error({ line: 2 })}  # expect-error: boom`],
    'quoted code': ['fail', 'raise "x y"', error({ message: 'in raise "x y"' }), '# expect-error: x y'],
    diagnostic: ['pass', 'check({"diagnostics": [{"message": "bad", "line": 1}]})  # expect-type-error: bad'],
    'no diagnostic': ['fail', 'x = 1  # expect-type-error: bad'],
    inferred: ['pass', 'check({"hints": [{"line": 1, "name": "x", "type": "int"}]})  # expect-type: int'],
    strict: ['skip', '# expect-well-typed: strict'],
    'checker breaks': ['crash', 'check({"crash": "oh"})  # expect-well-typed:'],
    unsupported: ['unsupported', error(), 'run({"unsupported": "agents"})', '# expect-error: boom'],
    limit: ['fail', 'run({"limit": "boom"})  # expect-error: boom'],
    'expected limit': ['pass', 'run({"limit": "boom"})', '# expect-error: LimitError'],
  });
});

t.test('with no handshake, the run cannot be made', async (t) => {
  const cases = {
    newer: [greeting({ protocol: 2 }), /'protocol' must be 1, not 2/],
    dies: [{ server: ['sh', '-c', 'echo no licence >&2; exit 4'] }, /exited with code 4\nno licence/],
    mute: [{ server: ['sleep', '120'], 'start-timeout': 0.2 }, /timed out after 0.2 s.*start-timeout/],
  };
  for (const [name, [fake, stderr]] of Object.entries(cases)) {
    const folder = project(t, { ...config({ fake }), 'a.na': '' });
    t.match(folder.run(['--impl', 'fake']), { status: 2, stderr }, name);
  }
});

t.test("the manual's adapter", needsPython, async (t) => {
  const folder = project(t, {
    'adapter.py': fromManual('import contextlib'),
    'dana-test.yaml': fromManual('adapter.py'),
    'output.na': 'print("é", true)  # expect-output: é True',
    'error.na': lines('print(1)  # expect-output: 1', '1 + "a"  # expect-error: TypeError: other words'),
    'syntax.na': 'x = = 1  # expect-error: SyntaxError',
    'wrong-line.na': lines('x = 0  # expect-error: ZeroDivisionError', '1 / x'),
  });
  t.same(verdicts(folder.json(['--impl', 'cpython']).document), {
    'error.na': 'pass',
    'output.na': 'pass',
    'syntax.na': 'pass',
    'wrong-line.na': 'fail',
  });
});

t.test("the manual's command", async (t) => {
  const folder = project(t, {
    'bin/dana-test': `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`,
    'dana-test.yaml': fromManual('installed:'),
    'all.na': lines(
      'log("hi")  # expect-log: hi',
      'x = 0  # expect-type: int',
      '1 / x  # expect-error: ZeroDivisionError: div',
    ),
    'ill-typed.na': 'x: int = "a"  # expect-type-error: mismatched',
    'wrong-line.na': lines('x = 0  # expect-error: ZeroDivisionError', '1 / x'),
  });
  chmodSync(folder.path('bin/dana-test'), 0o755);
  const env = { PATH: folder.path('bin') + delimiter + process.env.PATH };
  t.same(verdicts(folder.json(['--impl', 'installed'], { env }).document), {
    'all.na': 'pass',
    'ill-typed.na': 'pass',
    'wrong-line.na': 'fail',
  });
});

t.test('the dana preset says how to install Dana', async (t) => {
  const folder = project(t, { 'a.na': '' });
  const ended = folder.run(['--impl', 'dana'], { env: { PATH: '', DANA_PYTHON: '' } });
  t.match(ended, { status: 2, stderr: /'dana' is not on the PATH[^]*pip install -r .*requirements.txt/ });
});

t.test("the dana preset uses the Python of Dana's script", async (t) => {
  const scripts = {
    plain: (dir) => `#!${dir}/env/python3.12\n`,
    'with blanks': (dir) => `#!/bin/sh\n'''exec' "${dir}/env/python3.12" "$0" "$@"\n' '''\n`,
  };
  for (const [name, script] of Object.entries(scripts)) {
    const folder = project(t, {
      'a.na': '',
      [`${name}/env/python3.12`]: '#!/bin/sh\necho the right one >&2\n',
    });
    folder.write('bin/dana', script(folder.path(name)));
    for (const file of ['bin/dana', `${name}/env/python3.12`]) chmodSync(folder.path(file), 0o755);
    const ended = folder.run(['--impl', 'dana'], { env: { PATH: folder.path('bin'), DANA_PYTHON: '' } });
    t.match(ended, { status: 2, stderr: /the right one/ }, name);
  }
});
