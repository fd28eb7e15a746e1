// What a model replies, and what `reason` and the agents make of it.

import type { Dice } from '../dice.js';
import type { Sample } from '../sample.js';
import { laidOut } from './grammar.js';

/** As JSON writes it, and as Dana prints it. */
type Value = readonly [json: string, printed: string];

const SCALARS: Value[] = [
  ['1', '1'],
  ['-0', '0'],
  ['1.0', '1.0'],
  ['-2.5e1', '-25.0'],
  ['1E2', '100.0'],
  ['12345678901234567890', '12345678901234567890'],
  ['true', 'True'],
  ['false', 'False'],
  ['null', 'None'],
  ['""', "''"],
  ['"a\\"\\u00e9\\n"', `'a"é\\n'`],
];
const MALFORMED = [
  '[1,]',
  '[1 2]',
  '{"a" 1}',
  '{1: 2}',
  '[01]',
  '[1] 2',
  '{"a": 1',
  '[tru]',
  '["a]',
  '{"a": 1,}',
  '[1}',
  '[',
];

function items(dice: Dice, open: string, close: string, item: (i: number) => Value): Value {
  const all = dice.several(0, 3, item);
  const gap = dice.pick(['', ' ']);
  return [
    `${open}${gap}${all.map(([json]) => json).join(`${gap},`)}${gap}${close}`,
    open + all.map(([, printed]) => printed).join(', ') + close,
  ];
}

const array = (dice: Dice, depth = 0) => items(dice, '[', ']', () => value(dice, depth + 1));
const object = (dice: Dice, depth = 0) =>
  items(dice, '{', '}', (i) => {
    const [json, printed] = value(dice, depth + 1);
    return [`"${9 - i}":${json}`, `'${9 - i}': ${printed}`];
  });
const value = (dice: Dice, depth: number): Value =>
  depth < 3 && dice.percent(30) ? dice.pick([array, object])(dice, depth) : dice.pick(SCALARS);

const STRUCTS = 'struct Pt:{ x: int ;; y: str = "y" }; struct Box:{ p: Pt ;; v: float }; ';
const EMPTY = {
  int: '0',
  float: '0.0',
  bool: 'False',
  list: '[]',
  dict: '{}',
  tuple: '()',
  set: 'set()',
  Box: "Box(p=Pt(x=0, y='y'), v=0.0)",
};

/** A reply, and what it prints as under each hint that it converts to. */
function reply(dice: Dice): [string, Record<string, string>] {
  const [[list, printedList], [dict, printedDict]] = [array(dice), object(dice)];
  const [word, number] = [dice.pick(['yes', 'TRUE', 'No', 'false']), dice.between(-3, 40)];
  const nested = `{'p': {'x': ${number}}, 'v': 1.5}`;
  return dice.inTurn<[string, Record<string, string>]>([
    [`${number}`, { int: `${number}`, float: `${number}.0` }],
    [`${number}.5`, { float: `${number}.5` }],
    [word, { bool: /^[yT]/.test(word) ? 'True' : 'False' }],
    [`[${number}]`, { list: `[${number}]`, any: `[${number}]`, tuple: `(${number},)`, set: `{${number}}` }],
    [list, { list: printedList, any: printedList, tuple: '', set: '' }],
    [dict, { dict: printedDict, any: printedDict }],
    [nested.replaceAll("'", '"'), { dict: nested, any: nested, Box: `Box(p=Pt(x=${number}, y='y'), v=1.5)` }],
    [dice.pick(MALFORMED), {}],
  ]);
}

export function replied(dice: Dice): Sample {
  const [text, printed] = reply(dice);
  const hint = dice.inTurn(['str', 'any', ...Object.keys(EMPTY)]);
  const shown = { str: text, any: text, ...printed }[hint];
  const isScripted = !(hint in EMPTY && dice.percent(15));
  if (shown === '') return replied(dice);
  const asking = dice.pick([
    `r: ${hint} = reason("a")`,
    `r: ${hint}${hint === 'any' ? '' : ' | None'} = reason(1, {"b": 1}, c=2)`,
    `def f():{ s: int = 1 ;; return reason("a", None) }; r: ${hint} = f()`,
    ...(hint === 'any' ? ['r = reason("a")'] : []),
    ...(hint === 'list' && isScripted
      ? ['r = reason("a", format="list")', 'r = reason("a", {"format": "list"})']
      : []),
    ...(hint === 'str'
      ? ['r = llm("a")', 'agent A ;; r = A.solve("a")', 'agent A ;; r = A.chat("a", {})']
      : []),
  ]);
  const output = isScripted ? shown : EMPTY[hint as keyof typeof EMPTY];
  return {
    language: 'dana',
    text:
      (isScripted ? `# mock-reason: ${text}\n` : '') +
      laidOut(`${hint === 'Box' ? STRUCTS : ''}${asking} ;; print(r)`),
    expected: output === undefined ? { output: '', error: 'TypeError' } : { output },
  };
}
