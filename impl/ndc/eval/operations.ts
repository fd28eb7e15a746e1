// Operators and indexing. Small integers and floats take a short cut; the operator's overloads do the rest.

import type { Span } from '../../common/source.js';
import { readIndex, writeIndex } from '../runtime/indexing.js';
import { OPERATORS, updateOperator } from '../runtime/operators.js';
import { Float, List, type Builtin, type Value } from '../runtime/values.js';
import type { Chain, Expression, Index, Update } from '../syntax/ast.js';
import type { Compiler } from './compiler.js';
import { compileNamedCall } from './functions.js';
import type { Code } from './layout.js';
import type { Machine } from './machine.js';

type Operate = (a: Value, b: Value) => Value;

const MOST = Number.MAX_SAFE_INTEGER;

/** A longer chain keeps its value so far in the frame, so that it needs no more stack. */
const LONGEST_NESTED_CHAIN = 8;

/** Whether it is an integer of 32 bits, on which the host's bit operators work. */
function isWord(value: Value): value is number {
  return typeof value === 'number' && (value | 0) === value;
}

/** Each case is written out, so that the host compiles each for its own operator. */
function operation(machine: Machine, operator: Builtin, site: Span): Operate {
  const slow: Operate = (a, b) => machine.operate(operator, [a, b], site);
  switch (operator.name) {
    case '+':
      return (a, b) => {
        if (typeof a === 'number' && typeof b === 'number' && Math.abs(a + b) <= MOST) return a + b;
        return a instanceof Float && b instanceof Float ? new Float(a.value + b.value) : slow(a, b);
      };
    case '-':
    case '-=':
      return (a, b) => {
        if (typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= MOST) return a - b;
        return a instanceof Float && b instanceof Float ? new Float(a.value - b.value) : slow(a, b);
      };
    case '*':
      return (a, b) => {
        // Adding zero turns the -0 of `0 * -1` into 0.
        if (typeof a === 'number' && typeof b === 'number' && Math.abs(a * b) <= MOST) return a * b + 0;
        return a instanceof Float && b instanceof Float ? new Float(a.value * b.value) : slow(a, b);
      };
    case '/':
      return (a, b) => (a instanceof Float && b instanceof Float ? new Float(a.value / b.value) : slow(a, b));
    case '%':
    case '%%':
      return (a, b) =>
        typeof a === 'number' && typeof b === 'number' && a >= 0 && b > 0 ? a % b : slow(a, b);
    case '\\':
      return (a, b) =>
        typeof a === 'number' && typeof b === 'number' && b > 0 ? Math.floor(a / b) : slow(a, b);
    case '&':
    case '&=':
      return (a, b) => (isWord(a) && isWord(b) ? a & b : slow(a, b));
    case '|':
    case '|=':
      return (a, b) => (isWord(a) && isWord(b) ? a | b : slow(a, b));
    case '~':
    case '~=':
      return (a, b) => (isWord(a) && isWord(b) ? a ^ b : slow(a, b));
    case '<<':
      return (a, b) => (isWord(a) && isWord(b) && b >= 0 && b <= 21 ? a * (1 << b) : slow(a, b));
    case '>>':
      return (a, b) => (isWord(a) && isWord(b) && b >= 0 && b < 32 ? a >> b : slow(a, b));
    case '==':
      return (a, b) => (typeof a === 'number' && typeof b === 'number' ? a === b : slow(a, b));
    case '!=':
      return (a, b) => (typeof a === 'number' && typeof b === 'number' ? a !== b : slow(a, b));
    case '<':
      return (a, b) => (typeof a === 'number' && typeof b === 'number' ? a < b : slow(a, b));
    case '<=':
      return (a, b) => (typeof a === 'number' && typeof b === 'number' ? a <= b : slow(a, b));
    case '>':
      return (a, b) => (typeof a === 'number' && typeof b === 'number' ? a > b : slow(a, b));
    case '>=':
      return (a, b) => (typeof a === 'number' && typeof b === 'number' ? a >= b : slow(a, b));
    default:
      return slow;
  }
}

function compileOperation(
  compiler: Compiler,
  operator: Builtin,
  operands: [Code, Expression],
  site: Span,
): Code {
  const [left, right] = compiler.operands(operands) as [Code, Code];
  const operate = operation(compiler.machine, operator, site);
  return (frame) => operate(left(frame), right(frame));
}

export function compileChain(compiler: Compiler, node: Chain): Code {
  return node.links.reduce((soFar, link, i) => {
    const left = (i + 1) % LONGEST_NESTED_CHAIN === 0 ? compiler.keep(soFar) : soFar;
    const code = compileOperation(compiler, OPERATORS.get(link.operator)!, [left, link.operand], link);
    return link.negated
      ? (frame) => compiler.machine.operate(OPERATORS.get('not')!, [code(frame)], link)
      : code;
  }, compiler.value(node.first));
}

function elementReader(machine: Machine, site: Span): Operate {
  return (object, index) => {
    if (object instanceof List && typeof index === 'number' && index >= 0 && index < object.items.length) {
      return object.items[index]!;
    }
    machine.site = site;
    return readIndex(object, index, machine);
  };
}

export function compileIndex(compiler: Compiler, node: Index): Code {
  const [object, index] = compiler.operands([node.object, node.index]) as [Code, Code];
  const read = elementReader(compiler.machine, node);
  return (frame) => read(object(frame), index(frame));
}

function emitWrite(compiler: Compiler, site: Span, operands: (Expression | Code)[]): void {
  const { machine } = compiler;
  const [objectCode, indexCode, valueCode] = compiler.operands(operands) as [Code, Code, Code];
  compiler.emit((frame) => {
    const object = objectCode(frame);
    const index = indexCode(frame);
    const value = valueCode(frame);
    machine.site = site;
    writeIndex(object, index, value, machine.meter);
  });
}

export function compileElementStore(compiler: Compiler, node: Index, value: Expression): void {
  emitWrite(compiler, node, [node.object, node.index, value]);
}

/** Only a variable's value is changed in place. An element is replaced by a new one. */
export function compileUpdate(compiler: Compiler, node: Update): void {
  const { target, operator, value } = node;
  const updated = (old: Code, lookUp: (operator: string) => Builtin) =>
    node.candidates
      ? compileNamedCall(compiler, node, operator, [old, value])
      : compileOperation(compiler, lookUp(operator), [old, value], node);
  if (target.kind === 'name') {
    const from = (old: Code) => updated(old, (name) => updateOperator(name, node.isPlain));
    if (!node.isInPlace) return compiler.bind(target, from(compiler.value(target)), 'write');
    // The variable keeps what the right side may have stored in it, unless its type was stale.
    const old = compiler.keep(compiler.value(target));
    const [result, current] = [compiler.keep(from(old)), compiler.value(target)];
    return compiler.bind(
      target,
      (frame) => (result(frame) === old(frame) ? current : result)(frame),
      'write',
    );
  }
  if (target.kind !== 'index') return;
  const object = compiler.keep(compiler.value(target.object));
  const index = compiler.keep(compiler.value(target.index));
  const read = elementReader(compiler.machine, target);
  emitWrite(compiler, target, [
    object,
    index,
    updated(
      (frame) => read(object(frame), index(frame)),
      (name) => OPERATORS.get(name)!,
    ),
  ]);
}
