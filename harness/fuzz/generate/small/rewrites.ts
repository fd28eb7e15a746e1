// Changes to a program's text that must change neither what it does nor whether it is well typed.

import { Dice } from '../dice.js';
import type { Sample } from '../sample.js';

type Rewritten = NonNullable<Sample['rewritten']>;
/** Gives nothing where it would change the meaning. */
type Rewrite = (text: string, dice: Dice) => Rewritten | undefined;

/** The layout of these is part of their meaning, or they can tell where they stand. */
const UNFIT =
  /"""|'''|\\\n|\r|\t|\f|^[^"#\n]*'[^'\n]*$|f"[^"\n]*$|import|__main__|__name__|RecursionError|desired_type/m;
const DEFINITION = /^(?:def (?:\(.*?\) )?|struct |resource |workflow |agent_blueprint )([a-zA-Z]\w*)/;

const indented = (text: string) => text.replace(/^(?=.)/gm, '    ');
const wordsIn = (text: string) => new Set(text.match(/\w+/g));

const inBlock: Rewrite = (text, dice) => {
  const [head, tail] = dice.pick([
    ['try:\n', 'finally:\n    pass\n'],
    ['try:\n    pass\nfinally:\n', ''],
    ['if len("a"):\n', ''],
    ['if not len("a"):\n    pass\nelse:\n', ''],
  ]);
  return { how: 'put in a block', text: head + indented(text) + tail, keepsVerdict: true };
};

const inFunction: Rewrite = (text) => {
  // Only at the top level is a function a method everywhere, and does `--strict` trust structs and shared variables.
  if (/^def (\w+)[^]*^\1 = /m.test(text)) return undefined;
  const isPlain = !/^(struct|agent|resource|workflow|interface)|:\w/m.test(text);
  return {
    how: 'put in a function',
    text: `def whole():\n${indented(text)}whole()\n`,
    keepsVerdict: isPlain,
  };
};

const IMPORTS: ((names: string[]) => [statement: string, file: string])[] = [
  () => ['from _m import *', '_m.na'],
  (names) => [`from _m import ${names.join(', ')}`, '_m.na'],
  (names) => [`from ._m import (${names.map((name) => `${name} as ${name}`).join(', ')},)`, '_m.na'],
  () => ['from _p import *', '_p/__init__.na'],
  () => ['import _p.q\nfrom _p.q import *', '_p/q.na'],
];

const inModule: Rewrite = (text, dice) => {
  const paragraphs = text.split(/(?<=\n)(?=[^\s)\]}#])/).filter((it) => /^[^#\s]/m.test(it));
  const count = paragraphs.findIndex((it) => !DEFINITION.test(it));
  if (count <= 0) return undefined;
  const [moved, rest] = [paragraphs.slice(0, count).join(''), paragraphs.slice(count).join('')];
  const bound =
    rest.match(
      /\w+(?=(, \w+)*(: .*)? [-+*]?= |(, \w+)* in |\(.*\).*[:=])|(?<=(as|struct|agent|blueprint|interface) )\w+/g,
    ) ?? [];
  const used = wordsIn(moved);
  if (bound.some((name) => used.has(name)) || /:\w/.test(moved)) return undefined;
  const names = [...new Set(paragraphs.slice(0, count).map((it) => DEFINITION.exec(it)![1]!))];
  // An importer sees all that a name is ever bound to.
  const keepsVerdict = names.length === count;
  const [statement, file] = dice.pick(IMPORTS)(names);
  return {
    how: 'split into modules',
    text: `${statement}\n${rest}`,
    modules: { [file]: moved },
    keepsVerdict,
  };
};

const turnedRound: Rewrite = (text) => {
  const swapped = /^( *)if ([^\n]*):\n((?:\1 .*\n)+)\1else:\n((?:\1 .*\n)+)/gm;
  const turned = text
    .replace(/^( *(?:elif|while)) (?!true|True)(.*):$/gm, '$1 not (not ($2)):')
    .replace(swapped, '$1if not ($2):\n$4$1else:\n$3');
  return { how: 'written with its conditions turned round', text: turned, keepsVerdict: true };
};

const shadowed: Rewrite = (text) => {
  const names = [...new Set(text.match(/^[a-z]\w*(?= = |: )|(?<=^def )\w+/gm))].filter((it) => it !== 'else');
  const other = `def unused(${names.map((name) => `${name}: bool`).join(', ')}):\n${names.map((name) => `    ${name} = false\n`).join('')}    pass\n`;
  return { how: 'given a function that reuses its names', text: other + text, keepsVerdict: true };
};

const RESPELLINGS: [RegExp, string][] = [
  [/\n/g, '\r\n'],
  [/\n/g, '\n\n  # a\n'],
  [/^( *)([a-z]\w*) = (?=.*[^,([{]$)/gm, '$1local:$2 = \\\n'],
  [/^( *)def /gm, '$1sync def '],
  [/^( *(?:if|return|while) .*\b)None\b(?!.*["'])/gm, '$1null'],
];

const respelled: Rewrite = (text, dice) =>
  /^agent/m.test(text)
    ? undefined
    : { how: 'spelt differently', text: text.replace(...dice.pick(RESPELLINGS)), keepsVerdict: true };

const REWRITES = [inBlock, inFunction, inModule, inModule, turnedRound, shadowed, respelled];

export function withRewrite(text: string, dice: Dice): Sample {
  const before = dice.draws.length;
  const whole = text.replace(/\n?$/, '\n');
  const rewritten = UNFIT.test(whole) ? undefined : dice.pick(REWRITES)(whole, dice);
  const draws = dice.draws.slice(before);
  const edited = (other: string) => withRewrite(other, new Dice(draws));
  return { language: 'dana', text, rewritten: rewritten?.text === whole ? undefined : rewritten, edited };
}
