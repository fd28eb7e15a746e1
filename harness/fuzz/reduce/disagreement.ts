// How implementations differ on a program. What the first one does becomes the expectation.

import { excerptOf } from '../../bless/directive-editor.js';
import { compareTrials } from '../../judge/differential.js';
import type { Implementation, Program } from '../../model/implementation.js';
import type { CheckOutcome } from '../../model/outcome.js';
import type { Trial } from '../../model/result.js';
import { parseCase } from '../../suite/case.js';
import { expectedOf, runDirectives, wellTypedDirective, type Annotations } from '../oracles/annotate.js';
import { firstDifference } from '../shrink/signature.js';
import { complaintsOf, endingKey, failingLine, type Sighting, type Symptom } from './symptom.js';

type Answer = Pick<Trial, 'run' | 'check'>;

/** What is compared: the runs, or the checks. */
interface Aspect {
  ask(implementation: Implementation, program: Program): Promise<Answer>;
  /** The `key` is what a smaller program must share. */
  read(answers: Answer[]): Sighting & { key: string };
}

export const RUNS: Aspect = {
  ask: async (implementation, program) => ({ run: await implementation.run(program) }),
  read(answers) {
    const runs = answers.map(({ run }) => run!);
    const first = runs[0]!;
    const endings = runs.map(({ ending }) => endingKey(ending));
    const endAlike = endings.every((ending) => ending === endings[0]);
    const details = runs.map(({ output, ending }) =>
      endAlike ? firstDifference(first.output, output) : failingLine(ending),
    );
    const expected = expectedOf(first);
    return {
      key: endAlike ? '' : endings.join('\n'),
      detail: JSON.stringify(details),
      directives: expected ? runDirectives(expected) : {},
    };
  },
};

function checkDirectives(checked: CheckOutcome, strict: boolean): Annotations {
  if (checked.type !== 'checked' || checked.diagnostics.length === 0)
    return { top: [wellTypedDirective(strict)] };
  return {
    top: strict ? [{ name: 'test-strict', value: '' }] : [],
    beside: checked.diagnostics.map(({ line = 1, code, message }) => [
      line,
      { name: 'expect-type-error', value: code ?? excerptOf(message) },
    ]),
  };
}

export function checks(strict: boolean): Aspect {
  return {
    ask: async (implementation, program) => ({ check: await implementation.check(program, { strict }) }),
    read(answers) {
      const outcomes = answers.map(({ check }) => check!);
      const key = JSON.stringify(outcomes.map((checked) => complaintsOf(checked)[0]));
      return { key, directives: checkDirectives(outcomes[0]!, strict) };
    },
  };
}

export async function disagreement(
  original: Program,
  implementations: Implementation[],
  { ask, read }: Aspect,
): Promise<Symptom | undefined> {
  const infos = implementations.map(({ info }) => info);
  async function observe(program: Program) {
    const { file, text, language } = program;
    const test = parseCase(file, text, language);
    const answers = await Promise.all(implementations.map((it) => ask(it, program)));
    const trials = answers.map((answer, i): Trial => {
      const verdict = (answer.run?.ending ?? answer.check)?.type === 'unsupported' ? 'unsupported' : 'fail';
      return {
        ...answer,
        test,
        result: { file, impl: infos[i]!.name, verdict, language: language.name, rules: [], duration: 0 },
      };
    });
    return { answers, reason: compareTrials(trials, infos)?.reason, ...read(answers) };
  }

  const first = await observe(original);
  if (!first.reason) return undefined;
  return {
    description: first.reason,
    isHang: first.answers.some(({ run, check }) => (run?.ending ?? check)?.type === 'timeout'),
    async shownBy(program) {
      const seen = await observe(program);
      return seen.reason === first.reason && seen.key === first.key ? seen : undefined;
    },
  };
}
