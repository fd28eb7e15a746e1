// Grammars from which small programs are drawn. A rule is `name = choice || choice`, and may go on over several lines.
//
//   <name>    one of its choices; the first is the simplest, and must not lead back to the rule
//   <name!>   the same, but each in turn        <name#1>  the same text wherever this stands in a program
//   <name,>   none or several, with commas      <name+>   one or more lines
//   x3 ...    a choice with three times the chance
//   a ;; b    two lines                         head:{ body };  a block

import type { Dice } from '../dice.js';

type Grammar = Readonly<Record<string, readonly string[]>>;

const HOLE = /<([A-Za-z]+)([!,+]|#\w+)?>/g;

export function grammar(rules: string, ...bases: Grammar[]): Grammar {
  const [, ...parts] = rules.split(/^ {2}(\w+) =/m);
  const own: Record<string, string[]> = {};
  for (let i = 0; i < parts.length; i += 2) {
    own[parts[i]!] = parts[i + 1]!.replace(/\n */g, ' ')
      .split('||')
      .flatMap((choice) => {
        const [, times = '1', text] = /^(?:x(\d+)(?: |$))?(.*)/s.exec(choice.trim())!;
        return Array<string>(Number(times)).fill(text!);
      });
  }
  return Object.assign({}, ...bases, own) as Grammar;
}

/** Fills the holes of one program. A hole that the grammar has no rule for stays. */
export class Writer {
  private readonly fixed: Record<string, string> = {};

  /** A rule that stands within itself `nesting` times takes its first choice. */
  constructor(
    private readonly rules: Grammar,
    private readonly dice: Dice,
    private readonly nesting = 2,
  ) {}

  fill(template: string, within: readonly string[] = []): string {
    return template.replace(HOLE, (hole, name: string, mark = '') => {
      const choices = this.rules[name];
      if (!choices) return hole;
      const depth = within.filter((it) => it === name).length;
      const filled = (choice: string) => this.fill(choice, [...within, name]);
      const one = () => filled(depth < this.nesting ? this.dice.pick(choices) : choices[0]!);
      if (mark === '!') return filled(this.dice.inTurn(choices));
      if (mark === ',') return this.dice.repeated(65, 4, one).join(', ');
      if (mark === '+') return [one(), ...this.dice.repeated(depth ? 25 : 60, 5, one)].join(' ;; ');
      return mark ? (this.fixed[name + mark] ??= one()) : one();
    });
  }

  program(template: string): string {
    return laidOut(this.fill(template));
  }
}

/** A checker gives one type for all that a variable is assigned, so each `r` gets a name of its own. */
export function withOwnProbes(text: string): string {
  let count = 0;
  return text.replace(/^( *r) = /gm, (_, name: string) => `${name}${++count} = `);
}

export function laidOut(text: string): string {
  let depth = 0;
  let lines = '';
  for (const piece of text.split(/(?<=:)(\{ )|( \};)|;;/)) {
    if (piece === '{ ') depth++;
    else if (piece === ' };') depth--;
    else if (piece?.trim()) lines += `${'    '.repeat(depth)}${piece.trim()}\n`;
  }
  return lines;
}
