// The score by chapter and by basis: a table for each language, with a column for each implementation.

import { titleOfLanguage } from '../config/languages.js';
import { BASES, type ResultDocument } from '../model/document.js';
import { byLanguage, type Score, scoresOf, type Tally } from '../model/score.js';
import { columnsOf } from './text/excerpt.js';
import { type Line, type Piece, styled } from './text/styled.js';
import { visible } from './text/visible.js';
import { fractionOf, percentOf } from './wording.js';

/** An implementation has no tally in a row where it ran nothing. */
export interface ScoreRow {
  name: string;
  tallies: (Tally | undefined)[];
}

export interface ScoreGrid {
  language: string;
  impls: string[];
  chapters: ScoreRow[];
  bases: ScoreRow[];
  overall: ScoreRow;
}

export function scoreGrids(document: ResultDocument): ScoreGrid[] {
  return byLanguage(scoresOf(document)).map((scores) =>
    gridOf(visible(titleOfLanguage(scores[0]!.language)), scores),
  );
}

function gridOf(language: string, scores: Score[]): ScoreGrid {
  const byChapter = scores.map(({ chapters }) => new Map(chapters.map((tally) => [tally.chapter, tally])));
  const chapters = [...new Set(byChapter.flatMap((tallies) => [...tallies.keys()]))];
  return {
    language,
    impls: scores.map(({ impl }) => impl),
    chapters: chapters.map((name) => ({ name, tallies: byChapter.map((tallies) => tallies.get(name)) })),
    bases: BASES.map((name) => ({
      name,
      tallies: scores.map(({ bases }) => bases.find(({ basis }) => basis === name)),
    })).filter(({ tallies }) => tallies.some(Boolean)),
    overall: { name: 'overall', tallies: scores.map(({ overall }) => overall) },
  };
}

/** The grids as aligned text. */
export function scoreTables(document: ResultDocument): Line[][] {
  return scoreGrids(document).map(({ language, impls, chapters, bases, overall }) => {
    const rows = [...chapters, ...bases, overall];
    const nameWidth = rows.reduce((most, { name }) => Math.max(most, columnsOf(visible(name))), 10) + 2;
    const widths = impls.map((impl, index) =>
      Math.max(columnsOf(visible(impl)), cellText(overall.tallies[index]).length),
    );
    const line = ({ name, tallies }: ScoreRow, margin = '  '): Line => [
      margin + visible(name) + ' '.repeat(nameWidth - margin.length - columnsOf(visible(name))),
      ...tallies.map((tally, index) => cell(tally, widths[index]! + 3)),
    ];
    const section = (title: string, body: ScoreRow[]): Line[] =>
      body.length === 0 ? [] : [[styled('faint', title)], ...body.map((row) => line(row))];
    const names = impls.map((impl, index) => visible(impl).padStart(widths[index]! + 3)).join('');
    return [
      [styled('strong', language.padEnd(nameWidth) + names)],
      ...section(document.rules ? 'by chapter' : 'by folder', chapters),
      ...section('by basis', bases),
      line(overall, ''),
    ];
  });
}

function cell(tally: Tally | undefined, width: number): Piece {
  const text = cellText(tally).padStart(width);
  if (!tally?.total) return styled('faint', text);
  return styled(tally.passed === tally.total ? 'good' : 'warning', text);
}

function cellText(tally: Tally | undefined): string {
  if (!tally) return '-';
  return tally.total === 0 ? percentOf(tally) : `${fractionOf(tally)} ${percentOf(tally).padStart(6)}`;
}
