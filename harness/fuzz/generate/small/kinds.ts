// One operation on each kind of value, and on unions of them. Running it tells what a checker should say.

import type { Dice } from '../dice.js';
import type { Sample } from '../sample.js';
import { laidOut, Writer } from './grammar.js';
import { applied, drawOperation, isStatement, VALUES, changes } from './operations.js';

const NAMES = 'abcde';
/** None is empty, so that an operation meets the elements, and each passes for an index or a key. */
const KINDS: Record<string, string> = {
  int: '1',
  str: '"a"',
  float: '1.5',
  bool: 'True',
  None: 'None',
  'list[int]': '[1, 1]',
  'list[str]': '["a", "a"]',
  'list[float]': '[1.5, 1.5]',
  'list[list[int]]': '[[1, 1], [1, 1]]',
  'list[tuple[str, int]]': '[("a", 1), ("a", 1)]',
  'tuple[int, int]': '(1, 1)',
  'tuple[int, int, int]': '(1, 1, 1)',
  'tuple[str, str]': '("a", "a")',
  'dict[str, int]': '{"a": 1, "b": 1}',
  'dict[int, str]': '{1: "a", 0: "a"}',
  'set[int]': '{1, 0}',
  'set[str]': '{"a", "b"}',
  Pt: 'Pt(1)',
};
const ALL = Object.keys(KINDS);
const among = (pattern: RegExp) => ALL.filter((kind) => pattern.test(kind));
/** The kinds that each rule of the values mostly gives. */
const USUAL = Object.entries({
  'small bound int digit scale point modest': /^(int|bool)/,
  'float size number shown': /^(int|float)/,
  'text part parts chars character': /^str/,
  'list numbers': /^list/,
  'tuple filling': /^tuple/,
  'dict pairs': /^dict|list\[tuple/,
  'set sets': /^set/,
  'iterable others texts': /^str|\[/,
  sequence: /^(str|list|tuple)/,
  flag: /^bool/,
  'key item value': /./,
}).map(([rules, pattern]) => ({ rules: rules.split(' '), kinds: among(pattern) }));

/** Values decide how much of these runs, or what they give. */
const BY_VALUE = /\$1 [<>=!]+ \$2|\.args|\{:\{/;
/** These join their values into an inferred union, of which one member is enough, or look into them by a text. */
const LENIENT = /^(max|min)\(\$0, \$1|\{|^sorted\(\$0[. ]|^sum\(.*, |update\(\$1, |format|%|\] \S+= /;

export function kindSweep(dice: Dice): Sample {
  const operation = drawOperation(dice);
  if (BY_VALUE.test(operation.text)) return kindSweep(dice);
  const writer = new Writer(VALUES, dice);
  const kinds = operation.takes.map((rule) => {
    const usual = USUAL.find(({ rules }) => rules.includes(rule))?.kinds;
    return usual && dice.pick(dice.percent(25) ? ALL : usual);
  });
  // A format, a function or a type counts as it is written.
  const values = kinds.map((kind, place) =>
    kind ? KINDS[kind]! : writer.fill(`<${operation.takes[place]}>`),
  );
  const named = [...kinds.keys()].filter(
    (place) => kinds[place] && (dice.percent(40) || (place === 0 && isStatement(operation))),
  );
  const done = applied(
    operation,
    values.map((value, place) => (named.includes(place) ? NAMES[place]! : value)),
  );
  const last = isStatement(operation) ? done : `r = ${done}`;

  const joined = dice.percent(50) ? dice.pickIfAny(named) : undefined;
  const members =
    joined === undefined
      ? []
      : [
          ...new Set([
            kinds[joined]!,
            dice.pick(dice.percent(50) ? ALL : among(new RegExp(`^${kinds[joined]!.slice(0, 3)}`))),
          ]),
        ].sort((a, b) => Number(a === 'None') - Number(b === 'None'));
  const isDeclared = members.length > 1 && !changes(operation) && dice.percent(50);
  const program = (first: string, around = (body: string) => body) => {
    const lines = named
      .filter((place) => place !== joined)
      .map((place) => `${NAMES[place]} = ${values[place]}`);
    const text = around([first, ...lines, last].join(' ;; '));
    return laidOut((/\bPt\b/.test(text) ? 'struct Pt: x: int ;; ' : '') + text);
  };
  const name = NAMES[joined ?? 0];
  const texts =
    joined === undefined ? [program('')] : members.map((kind) => program(`${name} = ${KINDS[kind]}`));
  const isUnknown = members.length === 1;
  const parameter = isUnknown ? name : `${name}: ${members.join(' | ')}`;
  const either = `${name} = ${members.map((kind) => KINDS[kind]).join(' if len("a") else ')}`;
  const text =
    isDeclared || isUnknown
      ? program('', (body) => `def f(${parameter}):{ ${body} };`)
      : program(joined === undefined ? '' : either);
  const mayInfer = [...kinds, ...members, isUnknown && 'any float'].join().match(/\w+/g) ?? [];
  const allMustWork = isDeclared && !members.includes('None');
  // The elements of a declared union of collections are an inferred union.
  const isLenient =
    isUnknown || LENIENT.test(operation.text) || (isDeclared && members.every((it) => /str|\[/.test(it)));
  return {
    language: 'dana',
    text,
    cases: { texts, allMustWork, isLenient, mayInfer: [...mayInfer, 'None'] },
  };
}
