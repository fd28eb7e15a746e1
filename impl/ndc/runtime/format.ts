// Values as text, for `print` and `<>`.

import type { Int } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import { signatureOf, type Type } from '../types/type.js';
import { deeper, lengthOf, typeOf } from './sequences.js';
import { LARGEST_WORD, Tuple, type Value } from './values.js';

/** A string is `quoted` inside a list, a tuple or a map. */
export function show(value: Value, meter: Meter, quoted = false, depth = 0): string {
  if (typeof value === 'boolean') return String(value);
  if (typeof value !== 'object') return showInt(value, meter);
  const showAll = (items: readonly Value[], separator: string) =>
    joined(items, separator, meter, (item) => show(item, meter, true, deeper(depth, meter)));
  switch (value.kind) {
    case 'Float':
      return showFloat(value.value);
    case 'Rational':
      return (
        showInt(value.numerator, meter) +
        (value.denominator === 1 ? '' : `/${showInt(value.denominator, meter)}`)
      );
    case 'Complex':
      return `${showFloat(value.re)}${value.im < 0 ? '' : '+'}${showFloat(value.im)}i`;
    case 'String':
      return quoted ? `"${value.value}"` : value.value;
    case 'Option':
      return value.value === undefined
        ? 'None'
        : `Some(${show(value.value, meter, false, deeper(depth, meter))})`;
    case 'List':
      return `[${showAll(value.items, ',')}]`;
    case 'Tuple':
      return value.items.length > 0 ? `(${showAll(value.items, ',')})` : '';
    case 'Map':
      return `%{${joined([...value.entries.values()], ',', meter, ({ items }: Tuple) => showAll(items, ': '))}}`;
    case 'Iterator': {
      const { length } = value;
      return length === undefined
        ? '<iterator>'
        : `<iterator (len=${length < LARGEST_WORD ? length : LARGEST_WORD})>`;
    }
    case 'Function':
      if (!('routine' in value)) return `<native fn ${showStructure(typeOf(value))}>`;
      if (value.cells.length === 0) return `<fn ${value.routine.name}>`;
      return `<closure over ${value.routine.name === '?' ? 'None' : `Some("${value.routine.name}")`}>`;
    default:
      return `${value.kind}(len=${lengthOf(value)})`;
  }
}

/** The form in which a function of the library shows its type. */
function showStructure(type: Type): string {
  const all = (types: readonly Type[]) => types.map(showStructure).join(', ');
  const { name, args } = type;
  const signature = signatureOf(type);
  if (signature) {
    const parameters = signature.parameters ? `Some([${all(signature.parameters)}])` : 'None';
    return `Function { parameters: ${parameters}, return_type: ${showStructure(signature.result)} }`;
  }
  if (name === 'Map') return `Map { key: ${all(args.slice(0, 1))}, value: ${all(args.slice(1))} }`;
  if (name === 'Tuple') return `Tuple([${all(args)}])`;
  return args.length > 0 ? `${name}(${all(args)})` : name;
}

/** Joins the items' texts, held to the size limit as they come. */
export function joined<T>(
  items: readonly T[],
  separator: string,
  meter: Meter,
  showItem: (item: T) => string,
): string {
  let length = -separator.length;
  const texts = items.map((item) => {
    const text = showItem(item);
    meter.work(text.length);
    meter.checkSize((length += text.length + separator.length));
    return text;
  });
  return texts.join(separator);
}

function showInt(value: Int, meter: Meter): string {
  const text = String(value);
  if (typeof value === 'bigint') meter.work(text.length);
  return text;
}

/** The shortest digits that read back as the same double, with no exponent and no `.0`. */
function showFloat(value: number): string {
  if (value < 0 || Object.is(value, -0)) return `-${showFloat(-value)}`;
  if (value === Infinity) return 'inf';
  const [mantissa, exponent] = String(value).split('e') as [string, string?];
  if (exponent === undefined) return mantissa;
  const [digits, point] = [mantissa.replace('.', ''), Number(exponent) + 1];
  return point > 0 ? digits.padEnd(point, '0') : `0.${'0'.repeat(-point)}${digits}`;
}
