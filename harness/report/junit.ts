// JUnit XML as GitLab and Jenkins read it: a suite for each implementation, a class for each folder.

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { displayPath, repositoryOf } from '../files/paths.js';
import type { Disagreement, ResultDocument } from '../model/document.js';
import { idOf, isWell, type Part, partsOf } from '../model/result.js';
import { explainDisagreement, explainResult, quote } from './explain.js';
import { attributes, escapeMarkup } from './text/markup.js';
import { type Line, plainText } from './text/styled.js';
import { visible } from './text/visible.js';
import { FLAKY, headline, problemsOf, warningsOf } from './wording.js';

interface Case {
  name: string;
  file?: string;
  duration?: number;
  flaky?: boolean;
  /** Absent for a pass. */
  outcome?: { element: 'failure' | 'error' | 'skipped'; type: string; message: string; body: Line[] };
}

export function renderJunit(document: ResultDocument): string {
  const { implementations, results, disagreements = [] } = document;
  const suites = [
    ...implementations.map(({ name }) => ({
      name,
      cases: results
        .filter(({ impl }) => impl === name)
        .flatMap(partsOf)
        .map((result) => resultCase(result, document)),
    })),
    // Whatever fails the run must fail here too, or a server would show it as green.
    ...[
      { name: 'disagreements', cases: disagreements.map(disagreementCase) },
      { name: 'problems', cases: problemsOf(document).map(problemCase) },
    ].filter(({ cases }) => cases.length > 0),
  ];
  const all = suites.flatMap(({ cases }) => cases);
  const warnings = warningsOf(document)
    .map((warning) => `warning: ${warning}\n`)
    .join('');
  const root = process.env.CI_PROJECT_DIR ?? repositoryOf(process.cwd());
  const xml = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: 'dana-test', ...totalsOf(all), skipped: undefined, time: seconds(document.duration) })}>`,
    ...suites.flatMap(({ name, cases }, index) => [
      `  <testsuite${attributes({ name: visible(name), ...totalsOf(cases) })}>`,
      ...cases.map((each) => renderCase(each, name, root)),
      ...(index === 0 && warnings ? [`    <system-err>${escapeMarkup(warnings)}</system-err>`] : []),
      '  </testsuite>',
    ]),
    '</testsuites>\n',
  ];
  // GitHub Actions would obey a `##[command]` in a name. The reference means the same text.
  return xml.join('\n').replaceAll('##[', '#&#35;[');
}

function resultCase(result: Part, { sources, allowUnsupported }: ResultDocument): Case {
  const { file, duration, verdict } = result;
  const passed = { name: visible(idOf(result)), file, duration, flaky: result.flaky };
  if (verdict === 'pass') return passed;
  const message = result.reason ?? verdict;
  if (isWell(verdict, allowUnsupported)) {
    const why = verdict === 'xfail' ? `known failure: ${message}` : message;
    return { ...passed, outcome: { element: 'skipped', type: verdict, message: why, body: [] } };
  }
  const element = verdict === 'fail' || verdict === 'xpass' ? 'failure' : 'error';
  return {
    ...passed,
    outcome: { element, type: verdict, message, body: explainResult(result, sources[file]) },
  };
}

function disagreementCase(disagreement: Disagreement): Case {
  const { file, reason: message } = disagreement;
  const body = explainDisagreement(disagreement);
  return { name: visible(file), file, outcome: { element: 'failure', type: 'disagreement', message, body } };
}

function problemCase(message: string): Case {
  return {
    name: headline(message),
    outcome: { element: 'error', type: 'problem', message, body: quote(message) },
  };
}

function totalsOf(cases: Case[]) {
  const count = (element: string) => cases.filter(({ outcome }) => outcome?.element === element).length;
  return {
    tests: cases.length,
    failures: count('failure'),
    errors: count('error'),
    skipped: count('skipped'),
    time: seconds(cases.reduce((sum, { duration = 0 }) => sum + duration, 0)),
  };
}

function renderCase(
  { name, file, duration = 0, flaky, outcome }: Case,
  suite: string,
  root?: string,
): string {
  const folders = (file?.split('/') ?? []).slice(0, -1).filter((folder) => folder !== '..');
  const classname = visible([suite, ...folders].join('.'));
  // GitLab links to a file from the repository's root. The shipped suite's files lie elsewhere.
  const linked = file && visible(root && existsSync(file) ? displayPath(resolve(file), root) : file);
  const start = `    <testcase${attributes({ classname, name, file: linked, time: seconds(duration) })}`;
  // Surefire's element, which Jenkins knows. Other readers show the output.
  if (flaky)
    return `${start}>\n      <flakyFailure${attributes({ message: FLAKY, type: 'flaky' })}/>\n      <system-out>${FLAKY}</system-out>\n    </testcase>`;
  if (!outcome) return `${start}/>`;
  const { element, type, body } = outcome;
  const message = headline(outcome.message);
  const inner =
    element === 'skipped'
      ? `<skipped${attributes({ message })}/>`
      : `<${element}${attributes({ message, type })}>${escapeMarkup(plainText(body))}</${element}>`;
  return `${start}>\n      ${inner}\n    </testcase>`;
}

function seconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}
