// Implementations that misbehave get the same verdicts as a command and as a server.
import t from 'tap';
import { lines, project, until } from '../support/project.js';
import { assertAllEnded, COMMAND, config, judge, pidsIn, SERVER } from './fixtures.js';

const MODES = { command: { command: COMMAND }, server: { server: SERVER } };
/** A child that leaves its process group can be found only where the system lists children. */
const RUNAWAY = process.platform === 'linux' ? 'runaway()' : 'child()';

for (const [mode, implementation] of Object.entries(MODES)) {
  t.test(`${mode}: wrong, mute, crashing, hanging and flooding`, async (t) => {
    const cases = {
      right: ['pass', 'say("é 2")  # expect-output: é 2'],
      'right error': [
        'pass',
        'say("a")  # expect-output: a',
        'fail("TypeError: bad")  # expect-error: TypeError: bad',
      ],
      wrong: ['fail', 'say("3")  # expect-output: 2'],
      'wrong words': ['fail', 'fail("TypeError: other")  # expect-error: TypeError: bad'],
      'wrong output before the error': [
        'fail',
        'say("b")  # expect-output: a',
        'fail("E: x")  # expect-error: x',
      ],
      'surplus blank lines': ['fail', 'say("a\\n\\n")  # expect-output: a'],
      'unexpected error': ['fail', 'fail("TypeError: bad")'],
      mute: ['fail', '# expect-output: 2'],
      'mute about an error': ['fail', '# expect-error: TypeError'],
      'killed after the message': [
        'crash',
        'stderr("TypeError: bad\\n")',
        'signal("SIGKILL")',
        '# expect-error: bad',
      ],
      'strange exit code': ['crash', 'stderr("TypeError: bad\\n")', 'exit(3)', '# expect-error: bad'],
      hanging: ['timeout', 'child()', RUNAWAY, 'hang()', '# test-timeout: 2', '# expect-error: Error'],
      'leaves a child': ['pass', 'child()', 'say("2")  # expect-output: 2'],
      flooding: ['fail', 'flood("xxxxxxxx")', '# expect-error: Error'],
      'a megabyte on stderr': [
        'pass',
        'stderr("noise noise noise..\\n", 52000)',
        'say("2")  # expect-output: 2',
      ],
      'needs replies': ['skip', '# mock-reason: yes'],
      'needs logs': ['skip', '# expect-log: hello'],
      'needs a checker': ['skip', 'x = 1  # expect-type-error: mismatched'],
      'the last one still runs': ['pass', 'say("2")  # expect-output: 2'],
    };
    const settings = { limits: { output: 1_100_000 } };
    const { folder, results, status } = judge(t, implementation, cases, { settings });
    t.equal(status, 1);
    t.match(results['killed after the message'].reason, /killed by SIGKILL/);
    t.match(results['strange exit code'].failures[0], { message: /code 3/, detail: 'TypeError: bad' });
    t.match(results.flooding.reason, /longer than 1,100,000 characters/);
    await assertAllEnded(t, pidsIn(folder, 'pids'), 4);
  });

  t.test(`${mode}: errors by kind and by presence`, async (t) => {
    const cases = (otherKind) => ({
      'other words': ['pass', 'fail("TypeError: other")  # expect-error: TypeError: bad'],
      'other kind': [otherKind, 'fail("ValueError: not a TypeError")  # expect-error: TypeError'],
      'too early': ['fail', 'fail("SyntaxError: TypeError")  # expect-error: TypeError'],
      'too late': ['fail', 'fail("TypeError: x")  # expect-error: SyntaxError'],
      'wrong output': [
        'fail',
        'say("b")  # expect-output: a',
        'fail("TypeError: x")  # expect-error: TypeError',
      ],
    });
    judge(t, { ...implementation, errors: 'kind' }, cases('fail'));
    judge(t, { ...implementation, errors: 'presence' }, cases('pass'));
  });

  for (const signal of ['SIGINT', 'SIGTERM']) {
    t.test(`${mode}: ${signal} leaves no process`, async (t) => {
      const folder = project(t, {
        ...config({ fake: implementation }),
        'a.na': lines('child()', RUNAWAY, 'hang()'),
      });
      const { child, ended } = folder.start(['--impl', 'fake']);
      await until(() => pidsIn(folder, 'pids').length === 3);
      child.kill(signal);
      const { status, stdout } = await ended;
      if (signal === 'SIGINT') t.equal(status, 130);
      else t.not(status, 0);
      t.notMatch(stdout, /killed by/, 'our own killing is no crash');
      await assertAllEnded(t, pidsIn(folder, 'pids'), 3);
    });
  }
}

t.test('a shell that waits for its child times out, and both end', async (t) => {
  const command = ['sh', '-c', 'sleep 120 & echo $! > pids; wait'];
  const { folder } = judge(t, { command }, { waits: ['timeout', '# test-timeout: 0.5'] });
  await assertAllEnded(t, pidsIn(folder, 'pids'), 1);
});
