import { check, run } from '../../build/impl/dana/index.js';

/** The kinds that `--strict` promises a program does not end in. */
const TYPE_FAULTS = ['TypeError', 'NameError', 'AttributeError'];

export const isTypeFault = (ending) => ending.type === 'error' && TYPE_FAULTS.includes(ending.faults[0].kind);

/** Every list of `length` choices. */
export function combinations(choices, length) {
  if (length === 0) return [[]];
  return combinations(choices, length - 1).flatMap((start) => choices.map((choice) => [...start, choice]));
}

/** Runs and checks an expression, and says how the checker is wrong about it, if it is. */
export function disagreementOn(expression) {
  const text = `value = ${expression}\nprint(type(value))\n`;
  const { ending, output } = run(text);
  const strict = check(text, { strict: true });
  const isAccepted = strict.diagnostics.length === 0;
  if (isTypeFault(ending) && isAccepted) return `${expression}: --strict misses ${ending.faults[0].message}`;
  if (ending.type !== 'ok') return undefined;
  const [alarm] = check(text).diagnostics;
  if (alarm) return `${expression}: false alarm: ${alarm.message}`;
  const { type } = strict.hints.find(({ name }) => name === 'value');
  if (isAccepted && !includes(type, output.trim())) return `${expression}: is ${output.trim()}, not ${type}`;
  return undefined;
}

function includes(type, name) {
  let outer = type;
  while (outer.includes('[')) outer = outer.replace(/\[[^[\]]*\]/g, '');
  const members = outer.split(' | ');
  const spellings = { NoneType: ['None'], int: ['int', 'float'] }[name] ?? [name];
  return [...spellings, 'any', 'object'].some((spelling) => members.includes(spelling));
}
