// One operation on many edge values, for CPython to judge.

import type { Dice } from '../dice.js';
import type { Sample } from '../sample.js';
import { laidOut, Writer } from './grammar.js';
import { applied, changes, drawOperation, isStatement, VALUES } from './operations.js';
import { inPython } from './python.js';

const NAMES = 'abcde';
const EVALUATIONS = 60;

export function valueSweep(dice: Dice): Sample {
  const operation = drawOperation(dice);
  const { takes } = operation;
  const writer = new Writer(VALUES, dice);
  const isChanged = changes(operation);
  const isUnpacking = isStatement(operation) && !isChanged;
  const most = Math.round(EVALUATIONS ** (1 / takes.length));
  const pools = takes.map((rule) => {
    const value = () => writer.fill(`<${rule}>`);
    return [value(), ...dice.repeated(95, Math.min(most, 20) - 1, value)];
  });

  // A single value stands in place, so that a shrunk program is one line.
  const isNamed = (place: number) => pools[place]!.length > 1 || (place === 0 && isChanged);
  const done = applied(
    operation,
    pools.map(([value], place) => (isNamed(place) ? NAMES[place]! : value!)),
  );
  const after = takes[0] === 'sets' ? 'sorted(a)' : 'a';
  let body = `print([${done}]${isChanged ? `, ${after}` : ''})`;
  if (isUnpacking) body = `${done} ;; print(${done.split(' = ')[0]!.match(/\w/g)!.join(', ')})`;
  else if (isStatement(operation)) body = `${done} ;; print(${after})`;
  if (dice.percent(97)) body = `try:{ ${body} }; except Exception as error:{ print(type(error)) };`;
  // The first value is made anew for each turn, since the operation may change it.
  pools.forEach((pool, place) => {
    if (pool.length > 1) body = `for ${NAMES[place]} in [${pool.join(', ')}]:{ ${body} };`;
    else if (isNamed(place)) body = `a = ${pool[0]} ;; ${body}`;
  });
  return inPython(laidOut(body));
}
