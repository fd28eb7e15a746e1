// A score by chapter means something only if every program cites a rule, and every rule has a program.

import { didYouMean } from '../../impl/common/suggest.js';
import type { TestFile } from '../model/case.js';
import { readCase, withoutDirectives } from './case.js';
import type { Spec } from './spec.js';

export function citationProblems(tests: TestFile[], { rules }: Spec): string[] {
  const ids = rules.map(({ id }) => id);
  const [known, uncited] = [new Set(ids), new Set(ids)];
  const ofPrograms = tests.map(readCase).flatMap(({ file, language, expectations, directives, text }) => {
    if (
      directives.every(({ name }) => name === 'test-rule') &&
      !withoutDirectives({ text, directives }).trim()
    ) {
      return `${file} holds no program`;
    }
    for (const id of expectations.rules) uncited.delete(id);
    if (expectations.rules.length === 0)
      return `${file} cites no rule; add '${language.commentMark} test-rule: ID'`;
    return expectations.rules
      .filter((id) => !known.has(id))
      .map((id) => `${file} cites '${id}', which is no rule of the specification${didYouMean(id, ids)}`);
  });
  return [...ofPrograms, ...Array.from(uncited, (id) => `no program cites the rule '${id}'`)];
}
