// The HTML report: one file that holds its data, script and style, and asks the network for nothing.

import { createHash } from 'node:crypto';
import { titleOfLanguage } from '../config/languages.js';
import type { Disagreement, ResultDocument } from '../model/document.js';
import { idOf, isWell, partsOf, type Result, summarize } from '../model/result.js';
import { byLanguage, chapterOf, indexRules, scoresOf, tally } from '../model/score.js';
import { type Comparison, describeChange } from './compare.js';
import { explainDisagreement, explainResult } from './explain.js';
import type { Group, Outcome, PageData, PageScore, Program, Row } from './page-data.js';
import { renderRuleText } from './rule-text.js';
import { escapeMarkup } from './text/markup.js';
import { visible, visibleCode } from './text/visible.js';
import {
  countsOf,
  FLAKY,
  fractionOf,
  headline,
  implSuffix,
  percentOf,
  problemsOf,
  reportTitle,
  titleOf,
  warningsOf,
} from './wording.js';

/** The build bundles `page/main.ts` and `page/style.css` into these. */
declare const PAGE_SCRIPT: string;
declare const PAGE_STYLE: string;

/** With this many characters of programs, a browser still opens the page within seconds. */
const ROOM_FOR_PROGRAMS = 10_000_000;
/** Of changes under one heading, and of folders none of whose programs is shown. */
const LONGEST_LIST = 10_000;

export function renderHtml(document: ResultDocument, comparison?: Comparison): string {
  const data = pageDataOf(document, comparison);
  const script = PAGE_SCRIPT;
  const scriptHash = createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; script-src 'sha256-${scriptHash}'; style-src 'unsafe-inline'; img-src data:`;
  const scores = data.scores.map(
    ({ title, language, overall }) =>
      `<li>${escapeMarkup(title)}, ${escapeMarkup(language)}: ${percentOf(overall)} (${fractionOf(overall)})</li>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${data.title}</title>
<link rel="icon" href="data:,">
<style>${PAGE_STYLE}</style>
</head>
<body>
<main>
<h1>${data.title}</h1>
<ul>${scores.join('')}</ul>
<p>The details need JavaScript. report.md, beside this file, lists the failures.</p>
</main>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
}

/** The results of one file. */
interface Entry {
  results: [Result, ...Result[]];
  disagreement?: Disagreement;
  /** Its place in `PageData.programs`, unless it is left out. */
  index?: number;
}

function pageDataOf(document: ResultDocument, comparison: Comparison | undefined): PageData {
  const names = document.implementations.map(({ name }) => name);
  const disagreements = new Map(document.disagreements?.map((each) => [each.file, each]));
  const entries = new Map<string, Entry>();
  for (const result of document.results) {
    const entry = entries.get(result.file);
    if (entry) entry.results.push(result);
    else entries.set(result.file, { results: [result], disagreement: disagreements.get(result.file) });
  }
  const all = [...entries.values()];
  const shown = programsThatFit(all, document);
  const programs: Program[] = [];
  for (const entry of all) if (shown.has(entry)) entry.index = programs.push(shown.get(entry)!) - 1;
  const leftOut = all.filter((entry) => !shown.has(entry));
  return {
    title: reportTitle(document),
    shard: document.shard && `${document.shard.index}/${document.shard.count}`,
    hasRules: document.rules !== undefined,
    impls: names.map(visible),
    scores: pageScores(document),
    problems: problemsOf(document).map(headline),
    warnings: warningsOf(document).slice(0, LONGEST_LIST),
    groups: groupsOf(all, document),
    programs,
    leftOut: { total: leftOut.length, failing: leftOut.filter((entry) => fails(entry, document)).length },
    changes: comparison?.map(({ title, changes }) => ({
      title,
      total: changes.length,
      entries: changes.slice(0, LONGEST_LIST).map((change) => ({
        name: visible(idOf(change)) + implSuffix(change, names),
        change: describeChange(change),
        program: entries.get(change.file)?.index,
        impl: Math.max(0, names.indexOf(change.impl)),
      })),
    })),
  };
}

function pageScores(document: ResultDocument): PageScore[] {
  // Scores in one language are there to be compared, so they stand side by side.
  return byLanguage(scoresOf(document))
    .flat()
    .map(({ impl, language, overall, bases }) => ({
      title: titleOf(document.implementations.find(({ name }) => name === impl)!),
      language: visible(titleOfLanguage(language)),
      overall,
      bases,
      counts: countsOf(
        summarize(document.results.filter((each) => each.impl === impl && each.language === language)),
      ),
    }));
}

function fails({ results, disagreement }: Entry, { allowUnsupported }: ResultDocument): boolean {
  return disagreement !== undefined || results.some(({ verdict }) => !isWell(verdict, allowUnsupported));
}

/** Those that fail get room first, and those that simply pass get it last. */
function programsThatFit(entries: Entry[], document: ResultDocument): Map<Entry, Program> {
  const isNotable = ({ results }: Entry) => results.some(({ verdict, flaky }) => flaky || verdict !== 'pass');
  const programs = new Map<Entry, Program>();
  let room = ROOM_FOR_PROGRAMS;
  for (const wanted of [
    entries.filter((entry) => fails(entry, document)),
    entries.filter(isNotable),
    entries,
  ]) {
    for (const entry of wanted) {
      if (room <= 0) return programs;
      if (programs.has(entry)) continue;
      programs.set(entry, programOf(entry, document));
      room -= JSON.stringify(programs.get(entry)).length;
    }
  }
  return programs;
}

function programOf({ results, disagreement }: Entry, document: ResultDocument): Program {
  const [{ file, rules }] = results;
  const source = document.sources[file];
  return {
    file: visible(file),
    source: source?.replace(/[^\r\n]+/g, visibleCode).replace(/\r\n?/g, '\n'),
    rules: rules.map(visible),
    outcomes: document.implementations.map(({ name }) => {
      const result = results.find(({ impl }) => impl === name);
      return result ? outcomeOf(result) : null;
    }),
    disagreement: disagreement && explainDisagreement(disagreement),
  };
}

/** The explanation quotes no directive, since the page shows the whole program with those lines marked. */
function outcomeOf(result: Result): Outcome {
  const { verdict, failures, reason, flaky } = result;
  if (result.cases) {
    const cases = partsOf(result).map((part) => ({
      ...outcomeOf(part),
      name: visible(part.name ?? '(top level)'),
    }));
    return { verdict, flaky, cases, marks: cases.flatMap(({ marks = [] }) => marks) };
  }
  if (verdict === 'pass') return flaky ? { verdict, flaky, explanation: [[FLAKY]] } : { verdict };
  // A known failure's own reason is not among its failures.
  const known = verdict === 'xfail' && failures?.length && reason ? [[headline(reason)]] : [];
  const marks = (failures ?? [result]).flatMap(({ line }) => line ?? []);
  return { verdict, explanation: [...known, ...explainResult(result)], marks };
}

function groupsOf(entries: Entry[], document: ResultDocument): Group[] {
  const { chapters = [], rules = [], implementations } = document;
  const index = indexRules(rules);
  const titles = new Map(chapters.map(({ id, title }) => [id, title]));
  const groups = new Map<string, { rows: Row[]; results: Result[] }>();
  const groupOf = (id: string) => groups.get(id) ?? groups.set(id, { rows: [], results: [] }).get(id)!;
  for (const { id } of chapters) groupOf(id);

  const ruleRows = new Map<string, Required<Row>>();
  for (const { id, chapter, basis, text } of rules) {
    const summaries = implementations.map(() => summarize([]));
    const row = {
      id: visible(id),
      rule: { basis, html: renderRuleText(text, index), summaries },
      programs: [],
    };
    ruleRows.set(id, row);
    groupOf(chapter).rows.push(row);
  }
  for (const { index: program, results } of entries) {
    const [first] = results;
    const group = groupOf(chapterOf(first, index));
    group.results.push(...results);
    const cited = [...new Set(first.rules)].flatMap((id) => ruleRows.get(id) ?? []);
    for (const { impl, verdict } of cited.length > 0 ? results : []) {
      const column = implementations.findIndex(({ name }) => name === impl);
      for (const { rule } of cited)
        for (const key of ['total', verdict] as const) rule.summaries[column]![key]++;
    }
    if (program === undefined) continue;
    for (const row of cited) row.programs.push(program);
    if (cited.length === 0) group.rows.push({ id: visible(first.file), programs: [program] });
  }
  const isTried = ({ rule }: Row) => rule?.summaries.some(({ total }) => total > 0) ?? true;
  return [...groups]
    .filter(
      ([, { rows, results }]) => rows.some(isTried) || (results.length > 0 && groups.size <= LONGEST_LIST),
    )
    .map(([id, { rows, results }]) => ({
      id: visible(id),
      title: visible(titles.get(id) ?? id),
      tallies: implementations.map(({ name }) => tally(results.filter(({ impl }) => impl === name))),
      rows,
    }));
}
