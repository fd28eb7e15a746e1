// Warnings about a test that passed, but shows less than its author may think.

import type { Directive, TestCase } from '../model/case.js';
import type { ImplementationInfo } from '../model/implementation.js';
import { errorText, type CheckOutcome, type Outcome } from '../model/outcome.js';
import type { Trial } from '../model/result.js';
import type { Warning } from '../model/warning.js';

export const UNCOMPARED_TEXT = 'uncompared-text';

export function doubtsAboutRun(
  test: TestCase,
  { prompts = [], ending }: Outcome,
  info: ImplementationInfo,
): Warning[] {
  const { inputs, errors } = test.expectations;
  const warnings: Warning[] = [];
  if (prompts.length > 0 && inputs.replies.length === 0 && !inputs.repliesFor) {
    warnings.push({
      code: 'made-up-reply',
      line: test.function?.line,
      message: `${test.function?.name ?? 'the test'} asks the model and has no replies, so it got made-up ones`,
      cure: `give it '${test.language.commentMark} mock-reason: REPLY'`,
    });
  }
  // Whoever writes `errors: kind` in the config knows of this, but a preset's users may not.
  if (info.preset && info.errors !== 'message' && ending.type === 'error') {
    const actual = errorText(ending.errors[0]);
    for (const { line } of errors.filter(({ value }) => !actual.includes(value))) {
      const message = `on ${info.name} only the error's kind was compared, and its text is '${actual.split('\n', 1)[0]!.slice(0, 200)}'`;
      warnings.push({
        code: UNCOMPARED_TEXT,
        line,
        message,
        cure: 'expect a part of that text, or only the kind',
      });
    }
  }
  return warnings;
}

/** The checker's other warnings are for `check` to show, but these concern the test's type directives. */
export function faultyIgnores(check?: CheckOutcome): Warning[] {
  const { warnings = [] } = check?.type === 'checked' ? check : {};
  return warnings.flatMap(({ code, line, message }) =>
    code.endsWith('-ignore') ? { code, line, message } : [],
  );
}

/** The file's own replies go to its functions too, so they count as unused only if all of those have passed. */
export function unusedReplies(trial: Trial): Warning[] {
  const parts = trial.parts ?? [trial];
  const isKnown = ({ result, run }: Trial) => result.verdict === 'pass' && run?.prompts !== undefined;
  const repliesIn = ({ test }: Trial) => test.directives.filter(({ name }) => name.startsWith('mock-reason'));
  if (!parts.some((part) => repliesIn(part)[0])) return [];
  const top = parts.find(({ test }) => !test.function);
  const shared = top ? repliesIn(top) : [];
  const used = new Set<Directive>();
  for (const part of parts) {
    const given = [...(part === top ? [] : repliesIn(part)), ...shared];
    const keyed = given.filter(({ name }) => name === 'mock-reason-for');
    const own = repliesIn(part).filter(({ name }) => name === 'mock-reason');
    const isKeyed = (prompt: string) => {
      const place =
        part.test.expectations.inputs.repliesFor?.findIndex((each) => prompt.includes(each.part)) ?? -1;
      return place >= 0 && used.add(keyed[place]!);
    };
    const count = part.run?.prompts?.filter((prompt) => !isKeyed(prompt)).length ?? 0;
    const taken = top?.run?.prompts?.length ?? 0;
    const ordered = own[0]
      ? own.slice(0, count)
      : shared.filter((it) => !keyed.includes(it)).slice(0, taken + count);
    for (const each of ordered) used.add(each);
  }
  const isWhole = !trial.isPartial && parts.every(isKnown);
  return parts
    .filter((part) => (part === top ? isWhole : isKnown(part)))
    .flatMap(repliesIn)
    .filter((each) => !used.has(each))
    .map(({ line }) => ({
      code: 'unused-reply',
      line,
      message: 'no prompt got this reply',
      cure: 'remove it, or see why the model is not asked',
    }));
}
