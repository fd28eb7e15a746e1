// Values as text, for `print` and `<>`.

import { Unsupported } from '../../common/halts.js';
import type { Int } from '../../common/integers.js';
import type { Meter } from '../../common/limits.js';
import { deeper } from './sequences.js';
import { Tuple, type Value } from './values.js';

interface Style {
  /** Whether a string is quoted, as it is inside a collection. */
  quoted?: boolean;
  /** An error's message names what cannot be printed, so that the error does not become `Unsupported`. */
  inMessage?: boolean;
}

export function show(value: Value, meter: Meter, style: Style = {}, depth = 0): string {
  if (typeof value === 'boolean') return String(value);
  if (typeof value !== 'object') return showInt(value, meter);
  const showAll = (items: readonly Value[], separator: string) =>
    joined(items, separator, meter, (item) =>
      show(item, meter, { ...style, quoted: true }, deeper(depth, meter)),
    );
  switch (value.kind) {
    case 'Float':
      return showFloat(value.value);
    case 'Rational':
      return `${showInt(value.numerator, meter)}/${showInt(value.denominator, meter)}`;
    case 'Complex':
      return `${showPlain(value.re)}${value.im < 0 ? '' : '+'}${showPlain(value.im)}i`;
    case 'String':
      return style.quoted ? `"${value.value}"` : value.value;
    case 'Option':
      return value.value === undefined
        ? 'None'
        : `Some(${show(value.value, meter, style, deeper(depth, meter))})`;
    case 'List':
      return `[${showAll(value.items, ',')}]`;
    case 'Tuple':
      return `(${showAll(value.items, ',')})`;
    case 'Map': {
      const showEntry = ({ items }: Tuple) => {
        const isMember = items[1] instanceof Tuple && items[1].items.length === 0;
        return showAll(isMember ? items.slice(0, 1) : items, ':');
      };
      return `{${joined([...value.entries.values()], ',', meter, showEntry)}}`;
    }
    default:
      if (style.inMessage) return `<${value.kind}>`;
      throw new Unsupported(`printing a value of type ${value.kind}`);
  }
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

/** The shortest digits that read back as the same double, with an exponent below 1e-5 and from 1e16. */
function showFloat(value: number): string {
  if (!Number.isFinite(value)) return showPlain(value);
  const size = Math.abs(value);
  if (size >= 1e16 || (size < 1e-5 && size > 0)) return value.toExponential().replace('e+', 'e');
  return Number.isInteger(value) ? `${showPlain(value)}.0` : showPlain(value);
}

/** The same digits with no exponent and no `.0`, as in the parts of a complex number. */
function showPlain(value: number): string {
  if (value < 0 || Object.is(value, -0)) return `-${showPlain(-value)}`;
  if (value === Infinity) return 'inf';
  const [mantissa, exponent] = String(value).split('e') as [string, string?];
  if (exponent === undefined) return mantissa;
  const [digits, point] = [mantissa.replace('.', ''), Number(exponent) + 1];
  return point > 0 ? digits.padEnd(point, '0') : `0.${'0'.repeat(-point)}${digits}`;
}
