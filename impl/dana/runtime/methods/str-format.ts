// methods.str.format

import type { Meter } from '../../../common/limits.js';
import { fail } from '../errors.js';
import { format } from '../format.js';
import { ANY, DICT, KEYWORDS, many, native, TEXT } from '../native.js';
import { getItem } from '../sequences.js';
import { convert } from '../show.js';
import { toStr } from '../strings.js';
import { Struct } from '../structs.js';
import { Dict } from '../tables.js';
import { typeName, type Value } from '../values.js';
import { fillDict } from './dict.js';

/** A doubled brace, a field or a stray brace. Between `[` and `]`, a field's key may hold braces. */
export const PIECE = /\{\{|\}\}|\{((?:\[[^\]]*\]|[^{}[!:])*(?:[!:](?:[^{}]|\{[^{}]*\})*)?)\}|[{}]/g;
const FIELD = /^([^.[!:]*)((?:\.[^.[!:]+|\[[^\]]+\])*)(?:!(.))?(?::(.*))?$/s;
const STEP = /\.([^.[]+)|\[([^\]]+)\]/g;

export const FORMAT_METHODS = [
  native(
    'format(/self, *args, **keywords)',
    [TEXT, many(ANY), KEYWORDS],
    ({ meter }, template, args, keywords) =>
      toStr(new Filler(args, fillDict(new Dict(), undefined, keywords, meter), meter).fill(template)),
  ),
  native('format_map(self, mapping)', [TEXT, DICT], ({ meter }, template, mapping) =>
    toStr(new Filler(undefined, mapping, meter).fill(template)),
  ),
];

class Filler {
  private numbering?: string;
  private nextIndex = 0;

  constructor(
    private readonly args: Value[] | undefined,
    private readonly named: Dict,
    private readonly meter: Meter,
  ) {}

  fill(template: string): string {
    let length = template.length;
    return template.replace(PIECE, (piece, field?: string) => {
      if (piece.length === 1) throw fail('ValueError', `Single '${piece}' encountered in format string`);
      const text = field === undefined ? piece[0]! : this.fillField(field);
      this.meter.checkSize((length += text.length - piece.length));
      return text;
    });
  }

  private fillField(field: string): string {
    const match = FIELD.exec(field);
    const invalid = () => fail('ValueError', `invalid field '{${field}}' in format string`);
    if (!match) throw invalid();
    const [, name = '', steps = '', conversion, spec = ''] = match;
    let value = this.argument(name);
    for (const [, attribute, key = ''] of steps.matchAll(STEP)) {
      value = attribute
        ? fieldOf(value, attribute)
        : getItem(value, /^\d+$/.test(key) ? Number(key) : toStr(key));
    }
    // As in Python, a missing argument is reported before an unknown conversion.
    if (conversion && !'rsa'.includes(conversion)) throw invalid();
    if (conversion) value = toStr(convert(value, conversion as 'r' | 's' | 'a', this.meter));
    return format(value, this.fill(spec), this.meter);
  }

  private argument(name: string): Value {
    if (/\D/.test(name)) return getItem(this.named, toStr(name));
    if (!this.args) throw fail('ValueError', 'Format string contains positional fields');
    const numbering = name === '' ? 'automatic field numbering' : 'manual field specification';
    if ((this.numbering ??= numbering) !== numbering) {
      throw fail('ValueError', `cannot switch from ${this.numbering} to ${numbering}`);
    }
    const index = name === '' ? this.nextIndex++ : Number(name);
    if (index < this.args.length) return this.args[index]!;
    throw fail('IndexError', `Replacement index ${index} out of range for positional args tuple`);
  }
}

function fieldOf(value: Value, name: string): Value {
  const field = value instanceof Struct || value instanceof Dict ? value.get(name) : undefined;
  if (field === undefined)
    throw fail('AttributeError', `'${typeName(value)}' object has no attribute '${name}'`);
  return field;
}
