// The `%` operator on a string.

import type { Meter } from '../../common/limits.js';
import { fail } from './errors.js';
import { formatFloat, formatInt, type FormatSpec, formatText } from './format.js';
import { floatToInt, toDouble } from './numbers.js';
import { getItem } from './sequences.js';
import { convert } from './show.js';
import { toStr } from './strings.js';
import { Dict } from './tables.js';
import { asInt, Float, isStr, Tuple, typeName, type Value } from './values.js';

/** Calls `fill` for each field but `%%`, with its key, flags, width, precision and type. */
export function fillFields(
  template: string,
  fill: (key: string | undefined, ...spec: string[]) => string,
): string {
  const spec = /([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?[hlL]?(.?)/suy;
  let text = '';
  for (let from = 0; ; from = spec.lastIndex) {
    const start = template.indexOf('%', from) + 1;
    if (start === 0) return text + template.slice(from);
    // A key may hold parentheses of its own.
    let end = start;
    for (let open = 0; end < template.length && (open > 0 || (end === start && template[end] === '(')); end++)
      open += template[end] === '(' ? 1 : template[end] === ')' ? -1 : 0;
    spec.lastIndex = end;
    const [, ...parts] = spec.exec(template)!;
    const key = end > start ? template.slice(start + 1, end - 1) : undefined;
    text += template.slice(from, start - 1) + (template[start] === '%' ? '%' : fill(key, ...parts));
  }
}

export function percentFormat(template: string, operand: Value, meter: Meter): string {
  const values = operand instanceof Tuple ? operand.items : [operand];
  let used = 0;
  let length = 0;
  const take = (): Value => {
    if (used >= values.length) throw fail('TypeError', 'not enough arguments for format string');
    return values[used++]!;
  };
  const takeNumber = (written: string): number => {
    const number = written === '*' ? asInt(take()) : written;
    if (number === undefined) throw fail('TypeError', '* wants int');
    return Number(number);
  };

  const text = fillFields(template, (key, flags, widthText, precisionText: string | undefined, type) => {
    if (type === '') throw fail('ValueError', 'incomplete format');
    if (key !== undefined && !(operand instanceof Dict)) throw fail('TypeError', 'format requires a mapping');
    const width = takeNumber(widthText);
    const isLeft = flags.includes('-') || width < 0;
    const spec: FormatSpec = {
      align: isLeft ? '<' : undefined,
      sign: ['+', ' '].find((sign) => flags.includes(sign)),
      alternate: flags.includes('#'),
      zeros: flags.includes('0') && !isLeft,
      width: Math.abs(width),
      precision: precisionText === undefined ? undefined : Math.max(0, takeNumber(precisionText)),
    };
    const piece = formatField(key === undefined ? take() : getItem(operand, toStr(key)), type, spec, meter);
    if (key !== undefined) used = values.length;
    meter.checkSize((length += piece.length));
    return piece;
  });
  if (used < values.length && !(operand instanceof Dict || Array.isArray(operand))) {
    throw fail('TypeError', 'not all arguments converted during string formatting');
  }
  meter.allocate(text.length);
  return text;
}

function formatField(value: Value, type: string, spec: FormatSpec, meter: Meter): string {
  const plain = { width: spec.width, align: spec.align ?? '>' };
  if (type === 's' || type === 'r' || type === 'a') {
    return formatText(toStr(convert(value, type, meter)), { ...plain, precision: spec.precision }, meter);
  }
  const number = value instanceof Float ? value : asInt(value);
  const refuse = (wanted: string) =>
    fail('TypeError', `%${type} format: ${wanted} is required, not ${typeName(value)}`);
  if ('diu'.includes(type)) {
    if (number === undefined) throw refuse('a real number');
    return formatInt(number instanceof Float ? floatToInt(number.value) : number, spec, meter);
  }
  if ('eEfFgG'.includes(type)) {
    if (number === undefined) throw fail('TypeError', `must be real number, not ${typeName(value)}`);
    return formatFloat(toDouble(number), { ...spec, type }, meter);
  }
  if (!'oxXc'.includes(type)) throw fail('ValueError', `unsupported format character '${type}'`);
  if (type === 'c' && isStr(value) && value.length === 1) return formatText(value, plain, meter);
  if (number === undefined || number instanceof Float) throw refuse('an integer');
  return formatInt(number, { ...(type === 'c' ? plain : spec), type }, meter);
}
