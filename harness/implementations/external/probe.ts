// A command that ignores its program passes every test that only has to end well, and one that cannot start
// fails every program. So before it is believed, an implementation must tell two tiny programs apart.

import { LANGUAGES } from '../../config/languages.js';
import { now } from '../../model/clock.js';
import { describeFailure } from '../../model/failure.js';
import type { Implementation, Program } from '../../model/implementation.js';
import { errorText, type CheckOutcome, type Outcome } from '../../model/outcome.js';

/** A short time-out is meant for the tests, and must not make a slow start look like a fault. */
const LEAST_SECONDS = 10;

/** The same implementation, with `doubts`. Running and checking are each probed when they are first needed. */
export function probed(implementation: Implementation, timeout: number): Implementation {
  const { info } = implementation;
  const { name: language, extension, probes } = LANGUAGES[info.languages[0]!];
  const doubts: string[] = [];
  const programOf = (text: string, seconds: number): Program => ({
    file: `probe${extension}`,
    language,
    text: `${text}\n`,
    replies: [],
    timeout: Math.max(seconds, timeout, LEAST_SECONDS),
  });

  async function probeRunning(seconds: number): Promise<string | undefined> {
    const printing = await implementation.run(programOf(probes.prints, seconds));
    if (printing.ending.type !== 'ok' || !/^ok\r?$/m.test(printing.output)) {
      return `does not print a line: ${probes.prints} ${describeRun(printing)}`;
    }
    const failing = await implementation.run(programOf(probes.fails, seconds));
    return failing.ending.type === 'ok'
      ? `does not fail a false assert: ${probes.fails} ended well`
      : undefined;
  }

  async function probeChecking(seconds: number, strict: boolean): Promise<string | undefined> {
    const accepts = async (text: string) => {
      const outcome = await implementation.check(programOf(text, seconds), { strict });
      return outcome.type === 'checked' && outcome.diagnostics.length === 0;
    };
    const checker = strict ? 'strict checker' : 'checker';
    if (!(await accepts(probes.prints))) return `has a ${checker} that does not accept ${probes.prints}`;
    return (await accepts(probes.illTyped)) ? `has a ${checker} that accepts ${probes.illTyped}` : undefined;
  }

  const started = new Map<string, Promise<void>>();
  async function after<T extends Outcome | CheckOutcome>(
    aspect: string,
    probe: () => Promise<string | undefined>,
    call: () => Promise<T>,
  ): Promise<T> {
    const note = (fault?: string) => {
      if (!fault) return;
      const advice = "Correct its entry in the config, or give it 'probe: false'.";
      doubts.push(`the results of '${info.name}' cannot be trusted, since it ${fault}\n${advice}`);
    };
    if (!started.has(aspect)) started.set(aspect, probe().then(note));
    await started.get(aspect);
    const start = now();
    return { ...(await call()), duration: now() - start };
  }

  return {
    info,
    doubts,
    run: (program) =>
      after(
        'run',
        () => probeRunning(program.timeout),
        () => implementation.run(program),
      ),
    check: (program, { strict }) =>
      after(
        strict ? 'strict' : 'check',
        () => probeChecking(program.timeout, strict),
        () => implementation.check(program, { strict }),
      ),
    close: () => implementation.close(),
  };
}

function describeRun({ output, ending }: Outcome): string {
  if (ending.type === 'ok') return `printed ${output ? JSON.stringify(output.slice(0, 200)) : 'nothing'}`;
  const how = ending.type === 'error' ? errorText(ending.errors[0]) : describeFailure(ending);
  return `ended in: ${how.slice(0, 500)}`;
}
