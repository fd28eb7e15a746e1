// When a test fails on an implementation that is known to depart from the reference, the known differences
// in its file and modules are the first places to look.

import { programOf } from '../judge/attempt.js';
import type { Disagreement } from '../model/document.js';
import type { Implementation } from '../model/implementation.js';
import { allPartsOf, withParts, type Part, type Trial } from '../model/result.js';
import type { Warning } from '../model/warning.js';

const MOST_CLUES = 5;

const needsClues = ({ verdict }: Part) => verdict === 'fail' || verdict === 'timeout' || verdict === 'crash';

export async function withClues(
  trials: Trial[],
  disagreement: Disagreement | undefined,
  implementations: Implementation[],
  timeout: number,
): Promise<[Trial[], Disagreement | undefined]> {
  const explained: Trial[] = [];
  for (const [index, trial] of trials.entries()) {
    const { test, result, parts = [trial] } = trial;
    const isConcerned = disagreement?.sides.some(({ impl }) => impl === result.impl);
    const results = allPartsOf(result);
    const known =
      (isConcerned || results.some(needsClues)) &&
      (await implementations[index]!.differencesIn?.(programOf(test, timeout)));
    const told = results.map((part, place) =>
      known && needsClues(part)
        ? { ...part, clues: cluesFor(part, parts[place] ?? trial, parts, known) }
        : part,
    );
    // A failure has shown them already.
    if (known && known[0] && isConcerned && !results.some(needsClues))
      disagreement = { ...disagreement!, clues: known.slice(0, MOST_CLUES) };
    explained.push(known ? { ...trial, result: withParts(result, told) } : trial);
  }
  return [explained, disagreement];
}

/** An assert that differs, such as `f() is not None`, may be unable to fail there. That matters if no other has passed it. */
export async function withDoubtfulAsserts(
  trials: Trial[],
  implementations: Implementation[],
  timeout: number,
): Promise<Trial[]> {
  const index = implementations.findIndex((each) => each.differencesIn);
  const trial = trials[index];
  const isOnlyPass =
    trial?.result.verdict === 'pass' &&
    !trials.some((each) => each !== trial && each.result.verdict === 'pass');
  if (!isOnlyPass || trial.result.rules.length > 0 || !trial.test.text.includes('assert')) return trials;
  const { test, warnings = [] } = trial;
  const lines = test.text.split(/\r\n?|\n/);
  const known = await implementations[index]!.differencesIn!(programOf(test, timeout));
  const doubts = known.filter(
    ({ file, line = 0 }) => file === test.file && /^\s*assert\b/.test(lines[line - 1] ?? ''),
  );
  return trials.with(index, { ...trial, warnings: [...warnings, ...doubts] });
}

/** The nearest to the failure first, and none from inside another test function. */
function cluesFor(part: Part, { test, run }: Trial, all: Trial[], known: Warning[]): Warning[] | undefined {
  const others = all.flatMap((each) =>
    each.test.function === test.function ? [] : (each.test.function ?? []),
  );
  const [failure] = part.failures ?? [];
  const error = failure && 'error' in failure ? failure.error : undefined;
  const place = { file: error?.file ?? test.file, line: error?.line ?? part.line ?? 0 };
  const distance = ({ file, line = 0 }: Warning) =>
    file === place.file ? Math.abs(line - place.line) : Number.MAX_VALUE;
  const clues = known
    .filter(
      ({ file, line = 0 }) =>
        file !== test.file || !others.some((it) => it.line <= line && line < it.nextLine),
    )
    .sort((a, b) => distance(a) - distance(b))
    .slice(0, MOST_CLUES);
  if (test.expectations.inputs.replies.length > 1 && (run?.prompts?.length ?? 0) > 1) {
    clues.push({
      code: 'ordered-replies',
      message: `${part.impl} can ask the model from several threads, and so in any order`,
      cure: `give each prompt its reply with '${test.language.commentMark} mock-reason-for: PART => REPLY'`,
    });
  }
  return clues.length > 0 ? clues : undefined;
}
