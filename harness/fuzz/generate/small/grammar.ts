// Grammars from which small programs are drawn. A rule is `name = choice || choice`, and may go on over several lines.
//
//   <name>    one of its choices; the first is the simplest, and must not lead back to the rule
//   <name!>   the same, but each in turn        <name#1>  the same text wherever this stands in a program
//   <name,>   none or several, with commas      <name+>   one or more lines
//   x3 ...    a choice with three times the chance
//   a ;; b    two lines                         head:{ body };  a block

import type { Dice } from '../dice.js';

export type Grammar = Readonly<Record<string, readonly string[]>>;

const HOLE = /<([A-Za-z]+)([!,+]|#\w+)?>/g;
/** Below this depth every rule takes its first choice. */
const DEEPEST = 9;

export function grammar(rules: string, ...bases: Grammar[]): Grammar {
  const [, ...parts] = rules.split(/^ {2}(\w+) =/m);
  const own: Record<string, string[]> = {};
  for (let i = 0; i < parts.length; i += 2) {
    own[parts[i]!] = parts[i + 1]!.replace(/\n */g, ' ')
      .split('||')
      .flatMap((choice) => {
        const [, times = '1', text] = /^(?:x(\d+) )?(.*)/s.exec(choice.trim())!;
        return Array<string>(Number(times)).fill(text!);
      });
  }
  return Object.assign({}, ...bases, own) as Grammar;
}

/** Fills the holes of one program. */
export class Writer {
  constructor(
    private readonly rules: Grammar,
    private readonly dice: Dice,
    private readonly fixed: Record<string, string> = {},
  ) {}

  fill(template: string, depth = 0): string {
    return template.replace(HOLE, (_, name: string, mark = '') => {
      const choices = this.rules[name];
      if (!choices) return this.fixed[name] ?? this.missing(name);
      const one = () => this.fill(depth > DEEPEST ? choices[0]! : this.dice.pick(choices), depth + 1);
      if (mark === '!') return this.fill(this.dice.inTurn(choices), depth + 1);
      if (mark === ',') return this.dice.repeated(65, 4, one).join(', ');
      if (mark === '+') return [one(), ...this.dice.repeated(depth < 3 ? 70 : 30, 6, one)].join(' ;; ');
      return mark ? (this.fixed[name + mark] ??= one()) : one();
    });
  }

  program(template: string): string {
    return laidOut(this.fill(template));
  }

  private missing(name: string): never {
    throw new Error(`the grammar has no rule '${name}'`);
  }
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
