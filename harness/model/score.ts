import { BASES, type Basis, type ResultDocument, type Rule } from './document.js';
import type { Result } from './result.js';

/** Counts programs. Only `pass` is passed, so a known failure still costs; a `skip` is no part of `total`. */
export interface Tally {
  passed: number;
  total: number;
  skipped: number;
}

/** One implementation in one language, since languages are scored apart. */
export interface Score {
  impl: string;
  language: string;
  overall: Tally;
  /** In the specification's order, then the folders of programs that cite no rule. */
  chapters: (Tally & { chapter: string })[];
  bases: (Tally & { basis: Basis })[];
}

export type RuleIndex = ReadonlyMap<string, Rule>;

export function indexRules(rules: readonly Rule[] = []): RuleIndex {
  return new Map(rules.map((rule) => [rule.id, rule]));
}

/** The chapter that a program lies in or else first cites; for one that cites no known rule, its folder. */
export function chapterOf({ file, rules }: Pick<Result, 'file' | 'rules'>, index: RuleIndex): string {
  const folders = file.split('/').slice(0, -1);
  const cited = rules.flatMap((id) => index.get(id)?.chapter ?? []);
  return cited.find((chapter) => folders.includes(chapter)) ?? cited[0] ?? (folders.join('/') || '.');
}

/** The loosest basis that a program cites, so that nobody is marked down elsewhere for an extension. */
function basisOf({ rules }: Result, index: RuleIndex): Basis | undefined {
  return BASES.findLast((basis) => rules.some((id) => index.get(id)?.basis === basis));
}

export function scoresOf(document: ResultDocument): Score[] {
  const index = indexRules(document.rules);
  const chapterOrder = (document.chapters ?? []).map(({ id }) => id);
  return document.implementations.flatMap(({ name, languages }) =>
    languages.flatMap((language) => {
      const results = document.results.filter(
        (result) => result.impl === name && result.language === language,
      );
      if (results.length === 0) return [];
      const chapters = tallyBy(results, chapterOrder, (result) => chapterOf(result, index));
      const bases = tallyBy(results, BASES, (result) => basisOf(result, index));
      return {
        impl: name,
        language,
        overall: tally(results),
        chapters: chapters.map(([chapter, counts]) => ({ chapter, ...counts })),
        bases: bases.map(([basis, counts]) => ({ basis, ...counts })),
      };
    }),
  );
}

export function byLanguage(scores: Score[]): Score[][] {
  const names = [...new Set(scores.map(({ language }) => language))].sort();
  return names.map((name) => scores.filter(({ language }) => language === name));
}

export function tally(results: readonly Result[]): Tally {
  const passed = results.filter(({ verdict }) => verdict === 'pass').length;
  const skipped = results.filter(({ verdict }) => verdict === 'skip').length;
  return { passed, total: results.length - skipped, skipped };
}

function tallyBy<Key>(
  results: Result[],
  order: readonly Key[],
  keyOf: (result: Result) => Key | undefined,
): [Key, Tally][] {
  const groups = new Map<Key, Result[]>(order.map((key) => [key, []]));
  for (const result of results) {
    const key = keyOf(result);
    if (key === undefined) continue;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(result);
  }
  return [...groups].filter(([, group]) => group.length > 0).map(([key, group]) => [key, tally(group)]);
}
