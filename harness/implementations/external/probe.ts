// A command that ignores its program passes every test that only has to end well, and one that cannot start
// fails every program. So before it is believed, an implementation must tell two tiny programs apart.

import { now } from '../../model/clock.js';
import { describeFailure } from '../../model/failure.js';
import type { Implementation, Program } from '../../model/implementation.js';
import type { Language } from '../../model/language.js';
import { errorText, type CheckOutcome, type Outcome } from '../../model/outcome.js';

/** A short time-out is meant for the tests, and must not make a slow start look like a fault. */
const LEAST_SECONDS = 10;
const REMARK = 'a comment of the probe';
const GARBLED = ') ] } = = (';

/** The same implementation, with `doubts`. Running and checking are each probed when they are first needed. */
export function probed(implementation: Implementation, language: Language, timeout: number): Implementation {
  const { info } = implementation;
  const { extensions, probes } = language;
  const doubts: string[] = [];
  const distrust = (fault: string) =>
    `the results of '${info.name}' cannot be trusted, since it ${fault}\nCorrect its entry in the config, or give it 'probe: false'.`;
  const programOf = (text: string, seconds: number): Program => ({
    file: `probe${extensions[0]}`,
    language,
    text: `${text}\n`,
    replies: [],
    timeout: Math.max(seconds, timeout, LEAST_SECONDS),
  });

  /** With no programs that are known to work, it is enough that it does not do the same with all. */
  const behaviours = new Set<string>();
  const sameness = distrust('does the same with every program, even an empty or a garbled one');
  async function observedRun(program: Program): Promise<Outcome> {
    const outcome = await implementation.run(program);
    if (!probes && behaviours.size < 2) behaviours.add(describeRun(outcome));
    return outcome;
  }

  async function probeRunning(seconds: number): Promise<string | undefined> {
    if (!probes) {
      await observedRun(programOf('', seconds));
      const { ending, output } = await observedRun(
        programOf(`${language.commentMark} ${REMARK}\n${GARBLED}`, seconds),
      );
      const echoes = output.includes(REMARK) || output.includes(`probe${extensions[0]}`);
      return ending.type === 'ok' && echoes
        ? `ends well on a garbled program, and prints its text or its name`
        : undefined;
    }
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
    if (!probes) return (await accepts(GARBLED)) ? `has a ${checker} that accepts ${GARBLED}` : undefined;
    if (!(await accepts(probes.prints))) return `has a ${checker} that does not accept ${probes.prints}`;
    return (await accepts(probes.illTyped)) ? `has a ${checker} that accepts ${probes.illTyped}` : undefined;
  }

  const started = new Map<string, Promise<void>>();
  async function after<T extends Outcome | CheckOutcome>(
    aspect: string,
    probe: () => Promise<string | undefined>,
    call: () => Promise<T>,
  ): Promise<T> {
    const note = (fault?: string) => void (fault && doubts.push(distrust(fault)));
    if (!started.has(aspect)) started.set(aspect, probe().then(note));
    await started.get(aspect);
    const start = now();
    return { ...(await call()), duration: now() - start };
  }

  return {
    ...implementation,
    info,
    get doubts() {
      return behaviours.size === 1 ? [sameness, ...doubts] : doubts;
    },
    run: (program) =>
      after(
        'run',
        () => probeRunning(program.timeout),
        () => observedRun(program),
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
