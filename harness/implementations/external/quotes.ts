// An error often quotes the program, and with it the very text that the test expects. Such quotes, and
// the file's name, are taken out before the error is read, so that no expectation can match itself.

import { basename } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { DIRECTIVE_NAMES } from '../../model/case.js';
import type { Program } from '../../model/implementation.js';
import { parseCase, withoutDirectives } from '../../suite/case.js';

const CUT = '…';
/** Line numbers, bars and arrows in front of a quoted line. */
const GUTTER = /^(?:[>→] ?)?(?:\d+ ?)?[|│┃:]? ?/;
/** This gutter marks a quote even if the line was shortened, or comes from a module. */
const NUMBERED = /^(?:[>→] ?)?\d+ ?[|│┃]/;
const UNDERLINE = /^[|│┃·]? ?(?:[\^~─┬╰╭]|$)/;
const DIRECTIVE = new RegExp(`(?:${DIRECTIVE_NAMES.join('|')}) *:.*`, 'i');
/** Code that can hold a message or a kind. Other code is left alone: `f()` is part of many a message. */
const TELLING_CODE = /["']|Error|Exception/;

/** The program with its directives taken out, and its lines where they were. */
export function bareSource({ file, text, language }: Program): string {
  return withoutDirectives(parseCase(file, text, language));
}

/** The lines of `report` without colours and quotes. A line that was all quote is empty. */
export function unquotedLines(report: string, program: Program): string[] {
  const written = linesOf(program.text);
  const bare = linesOf(bareSource(program));
  const source = new Set([...written, ...bare].map(squeeze));
  const annotated = written.filter((line) => DIRECTIVE.test(line));
  const respelt = parseCase(program.file, program.text, program.language).directives.flatMap(
    ({ frame, span }) => (frame ? program.text.slice(span.start, span.end).trim() : []),
  );
  const telling = [...annotated, ...respelt, ...bare.filter((line) => TELLING_CODE.test(line))];

  const isQuote = (line: string) =>
    source.has(line) || source.has(line.replace(GUTTER, '')) || NUMBERED.test(line) || UNDERLINE.test(line);
  const kept = stripVTControlCharacters(report)
    .split('\n')
    .map((line) => (isQuote(squeeze(line)) ? '' : line.trimEnd()))
    .join('\n');
  return telling
    .reduce((text, line) => text.replaceAll(line, CUT), kept)
    .split('\n')
    .map((line) => line.replace(DIRECTIVE, CUT));
}

/** A test in `errors/TypeError.na` must not pass because its name is in the message. */
export function withoutFileName(message: string, { file, path = file }: Program): string {
  const names = [path, file, basename(path)].map((name) => name.replace(/[^\w\s]/gu, escapeForPattern));
  return message.replace(new RegExp(`(?<![\\w-])(?:${names.join('|')})`, 'gu'), CUT);
}

function escapeForPattern(character: string): string {
  return `\\u{${character.codePointAt(0)!.toString(16)}}`;
}

function linesOf(text: string): string[] {
  return text
    .split(/\r\n?|\n/)
    .map((line) => line.trim())
    .filter(Boolean);
}

function squeeze(line: string): string {
  return line.trim().replace(/\s+/g, ' ');
}
