// The files that `dana-test conformance` and `dana-test report` write.

import { DEFAULT_LANGUAGE, titleOfLanguage } from '../config/languages.js';
import type { ResultDocument } from '../model/document.js';
import { type Score, scoresOf } from '../model/score.js';
import { renderBadge } from './badge.js';
import type { Comparison } from './compare.js';
import { renderHtml } from './html.js';
import { renderJson } from './json.js';
import { renderMarkdown } from './markdown.js';

/** The text of each file, by its name. */
export function conformanceFiles(document: ResultDocument, comparison?: Comparison): Record<string, string> {
  return {
    'report.json': renderJson(document),
    'report.md': renderMarkdown(document, { scores: true, comparison }),
    'index.html': renderHtml(document, comparison),
    ...badgesOf(document),
  };
}

/** `badge.svg` has the first score. Where there are more, each also gets a badge under its own name. */
function badgesOf(document: ResultDocument): Record<string, string> {
  const scores = scoresOf(document);
  const badgeOf = (score: Score | undefined) => {
    const subject = `${titleOfLanguage(score?.language ?? DEFAULT_LANGUAGE.name)} ${document.rules ? 'conformance' : 'tests'}`;
    const label = score && document.implementations.length > 1 ? `${subject}: ${score.impl}` : subject;
    // A part of a run, or one that cannot be trusted, is no score to publish.
    const isWhole = !document.stopped && !document.problems?.length && (document.shard?.count ?? 1) === 1;
    return renderBadge(label, isWhole ? score?.overall : undefined);
  };
  const named = scores.map((score) => [
    `badge-${fileSafe(score.impl)}-${fileSafe(score.language)}.svg`,
    badgeOf(score),
  ]);
  return { 'badge.svg': badgeOf(scores[0]), ...(scores.length > 1 && Object.fromEntries(named)) };
}

function fileSafe(name: string): string {
  return name.replace(/[^a-z\d.-]/giu, (character) => `_${character.codePointAt(0)!.toString(16)}`);
}
