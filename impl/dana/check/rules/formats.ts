// Format specifications, in f-strings, `str.format` and the `%` operator.

import type { Span } from '../../../common/source.js';
import { plural } from '../../runtime/errors.js';
import { PIECE as BRACES } from '../../runtime/methods/str-format.js';
import { fillFields } from '../../runtime/percent-format.js';
import type { Argument, Frame } from '../program/frame.js';
import { howToNarrow } from '../types/advice.js';
import { valueOf } from '../types/contents.js';
import { display } from '../types/display.js';
import { CHAR, FLOAT, isInteger, isNumber, NEVER, STR, type Member, type Type } from '../types/types.js';

const BRACE_FIELD = /^([^.[!:]*)([^!:]*)(![rsa])?(?::(.*))?$/s;

/** `spec` is the written part of the specification, with a digit for each value put into it. */
export function checkSpec(frame: Frame, type: Type, spec: string, span: Span): void {
  if (spec === '') return;
  const code = /[a-zA-Z%]$/.exec(spec)?.[0] ?? '';
  // By default a float may be an int in a variable hinted `float`.
  const isValid = (member: Member) =>
    member.kind === 'str'
      ? 's'.includes(code)
      : isNumber(member) && code !== 's' && !(member === FLOAT && frame.isStrict && /[bcdoxX]/.test(code));
  if (frame.holds(type, isValid)) return;
  frame.report(
    span,
    'invalid-format',
    `a value of type ${display(type)} cannot take this format specification${howToNarrow(type, isValid)}`,
  );
}

function refuseUnknownTemplate(frame: Frame, span: Span): void {
  if (!frame.isStrict) return;
  frame.report(span, 'unprovable', 'only a template written as a literal can be checked; use an f-string');
}

/** `lookUp` gives the argument for a field's position or name. */
export function checkBraces(
  frame: Frame,
  template: string | undefined,
  span: Span,
  lookUp: (key: number | string) => Argument | undefined,
): void {
  let position = 0;
  const checkFields = (text: string) => {
    for (const [, field] of text.matchAll(BRACES)) {
      const [, name, steps, conversion, spec = ''] = BRACE_FIELD.exec(field ?? '{') ?? [];
      if (field === undefined || name === undefined) continue;
      const argument = lookUp(name === '' ? position++ : /\D/.test(name) ? name : Number(name));
      checkFields(spec);
      if (steps && frame.isStrict) {
        frame.report(span, 'unprovable', `the field '{${field}}' reaches into its argument; use an f-string`);
      } else if (argument && !steps) {
        checkSpec(frame, conversion ? STR : argument.type!, spec.replace(BRACES, '1'), argument.span);
      }
    }
  };
  if (template === undefined) refuseUnknownTemplate(frame, span);
  else checkFields(template);
}

export function checkPercent(frame: Frame, template: string | undefined, operand: Type, span: Span): Type {
  if (template === undefined) refuseUnknownTemplate(frame, span);
  else {
    const codes: string[] = [];
    const keys: (string | undefined)[] = [];
    fillFields(template, (key, _flags, width, precision, code) => {
      codes.push(...[width, precision].filter((part) => part === '*'), code);
      keys.push(key);
      return '';
    });
    const isKeyed = keys.some((key) => key !== undefined);
    // A first field with no key takes the dict itself, and leaves nothing for another.
    const whole = keys[0] === undefined ? 1 : 0;
    const isMixedUp = codes.includes('*') || keys.includes(undefined, 1);
    const isValid = (member: Member) =>
      isKeyed
        ? !isMixedUp &&
          fillsPlaces(frame, codes.slice(0, whole), member) &&
          fillsKeys(frame, codes.slice(whole), member)
        : fillsPlaces(frame, codes, member);
    if (!frame.holds(operand, isValid)) {
      const takes = isKeyed
        ? 'a dict'
        : `${plural(codes.length, 'value')} (${codes.map((code) => `%${code}`).join(', ')})`;
      frame.report(span, 'invalid-format', `the template takes ${takes}, found ${display(operand)}`);
    }
  }
  return STR;
}

function fillsKeys(frame: Frame, codes: string[], operand: Member): boolean {
  return (
    operand.kind === 'dict' && codes.every((code) => converts(frame, code, valueOf(frame, operand.value)))
  );
}

function fillsPlaces(frame: Frame, codes: string[], operand: Member): boolean {
  if (operand.kind === 'object') return false;
  if (operand.kind === 'tuple' && operand.rest) return !frame.isStrict;
  if (codes.length === 0 && (operand.kind === 'dict' || operand.kind === 'list')) return true;
  const values = operand.kind === 'tuple' ? operand.items : [operand];
  return (
    values.length === codes.length &&
    codes.every((code, index) => converts(frame, code, values[index] ?? NEVER))
  );
}

function converts(frame: Frame, code: string, type: Type): boolean {
  return frame.holds(type, (member) => {
    if (code === 'c' && member.kind === 'str') return member === CHAR || !frame.isStrict;
    if (/[oxXc*]/.test(code)) return isInteger(member);
    return !/[diueEfFgG]/.test(code) || isNumber(member);
  });
}
