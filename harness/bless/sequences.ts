// Brings the expectations whose order counts, output and logs, in line with a run.

import { comparableOutput, type Records } from '../judge/match.js';
import { lineMatcher } from '../judge/patterns.js';
import type { Directive, DirectiveName, TestCase } from '../model/case.js';
import type { Outcome } from '../model/outcome.js';
import { align, type Pair } from './align.js';
import type { DirectiveEditor } from './directive-editor.js';
import { Refusal } from './refusal.js';

/** A line of code that prints once, and has no expectation yet. */
interface Vacancy {
  line: number;
  value?: undefined;
}

type Slot = Directive | Vacancy;

const PATTERN_SECONDS = 10;

export function reviseOutput(editor: DirectiveEditor, test: TestCase, output: string): void {
  const directives = test.expectations.output;
  const { expected, actual } = comparableOutput(test, output);
  const needsNone = test.language.comparesAllOutput === true;
  if ((directives.length > 0 || needsNone) && expected === actual && !directives.some(isPattern)) return;

  // No output at all is one empty line too: without a directive, any output would pass.
  const lines = actual === '' && needsNone ? [] : groupedAs(directives, actual.slice(0, -1).split('\n'));
  const matches = lineMatcher(PATTERN_SECONDS);
  const holds = (slot?: Slot, line?: string) =>
    line !== undefined && (isPattern(slot) ? matches(slot.value, line) === true : slot?.value === line);
  const countStillTrue = (pairs: Pair<Slot, string>[]) =>
    pairs.filter((pair) => holds(pair.old, pair.new)).length;
  const alignedWith = (slots: Slot[]) => align(slots, lines, holds);
  const plain = alignedWith(directives);
  const vacancies = vacanciesAmong(directives, editor).slice(
    0,
    Math.max(0, lines.length - directives.length),
  );
  const filled = alignedWith([...directives, ...vacancies].sort((a, b) => a.line - b.line));
  const pairs = (countStillTrue(filled) >= countStillTrue(plain) ? filled : plain).map(
    ({ old, new: line }) => {
      if (!isPattern(old)) return { old, new: line };
      if (holds(old, line)) return { old, new: old.value };
      throw new Refusal(
        `the pattern on line ${old.line} no longer matches, and only you know what it should allow`,
      );
    },
  );
  applyInOrder(editor, 'expect-output', pairs);
}

function isPattern(slot?: Slot): slot is Directive & { name: 'expect-output-regex' } {
  return slot?.value !== undefined && slot.name === 'expect-output-regex';
}

export function reviseRecords<Item>(
  editor: DirectiveEditor,
  { type, directivesOf, recordsOf, matches }: Records<Item>,
  { expectations }: TestCase,
  outcome: Outcome,
  textOf: (record: Item) => string,
): void {
  const [directives, records] = [directivesOf(expectations), recordsOf(outcome)];
  const holds = ({ value }: Directive, record?: Item) => record !== undefined && matches(value, record);
  if (directives.every((directive, index) => holds(directive, records[index]))) return;

  const pairs = align(directives, records, holds);
  // Records after the last directive need none.
  const needed = pairs.slice(0, pairs.findLastIndex(({ old }) => old !== undefined) + 1);
  applyInOrder(
    editor,
    `expect-${type}`,
    needed.map(({ old, new: record }) => ({
      old,
      new: record === undefined ? undefined : old && holds(old, record) ? old.value : textOf(record),
    })),
  );
}

/** Joins the lines that one JSON directive still spells out together, so that it can stay as it is. */
function groupedAs(directives: Directive[], lines: string[]): string[] {
  const groups = directives.filter(({ value }) => value.includes('\n')).map(({ value }) => value.split('\n'));
  const grouped: string[] = [];
  for (let index = 0; index < lines.length;) {
    const group = groups.find((parts) => parts.every((part, offset) => lines[index + offset] === part));
    grouped.push(group?.join('\n') ?? lines[index]!);
    index += group?.length ?? 1;
  }
  return grouped;
}

/**
 * No implementation tells which line printed what. But where expectations stand beside their code,
 * a bare top-level `print` is very likely new, and wants its own there.
 */
function vacanciesAmong(directives: Directive[], editor: DirectiveEditor): Vacancy[] {
  if (!directives.some(({ afterCode }) => afterCode)) return [];
  const ownLines = new Set(directives.filter(({ afterCode }) => !afterCode).map(({ line }) => line));
  const prints = new RegExp(`^${editor.margin}print[( ]`);
  return editor
    .ownLines()
    .flatMap(({ line, text }) => (prints.test(text) ? [{ line }] : []))
    .filter(({ line }) => editor.hasRoomBeside(line) && !ownLines.has(line + 1));
}

function applyInOrder(editor: DirectiveEditor, name: DirectiveName, pairs: Pair<Slot, string>[]): void {
  const first = pairs.find(({ old }) => old)?.old;
  let previous: Slot | undefined;
  for (const { old, new: value } of pairs) {
    if (old?.value !== undefined) {
      if (value === undefined) editor.remove(old);
      else if (value !== old.value) editor.rewrite(old, value);
    } else if (value !== undefined) {
      if (old) editor.addBeside(old.line, { name, value });
      else if (previous) editor.addBelow(previous.line, { name, value });
      else if (first) editor.addAbove(first.line, { name, value });
      else editor.addAtEnd({ name, value });
    }
    previous = old ?? previous;
  }
}
