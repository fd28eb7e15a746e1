// Operators and indexing. Small integers and floats take a short cut; the operator's overloads do the rest.

import type { Span } from '../../common/source.js';
import { binaryOperator, updateOperator } from '../runtime/builtins.js';
import { readIndex, writeIndex } from '../runtime/indexing.js';
import { Float, List, NOTHING, type Builtin, type Frame, type Value } from '../runtime/values.js';
import type { Chain, Index, Update } from '../syntax/ast.js';
import type { Compiler } from './compiler.js';
import type { Code } from './layout.js';
import type { Machine } from './machine.js';

type Operate = (a: Value, b: Value) => Value;

const MOST = Number.MAX_SAFE_INTEGER;

/** Longer chains are run by a loop, which is slower but needs no stack. */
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

export function compileChain(compiler: Compiler, node: Chain): Code {
  const first = compiler.value(node.first);
  const links = node.links.map((link) => ({
    operate: operation(compiler.machine, binaryOperator(link.operator), link),
    right: compiler.value(link.operand),
  }));
  if (links.length > LONGEST_NESTED_CHAIN) {
    return (frame) => links.reduce((left, { operate, right }) => operate(left, right(frame)), first(frame));
  }
  return links.reduce<Code>(
    (left, { operate, right }) =>
      (frame) =>
        operate(left(frame), right(frame)),
    first,
  );
}

function elementReader(machine: Machine, site: Span): Operate {
  return (object, index) => {
    if (object instanceof List && typeof index === 'number' && index >= 0 && index < object.items.length) {
      return object.items[index]!;
    }
    machine.site = site;
    return readIndex(object, index, machine.meter);
  };
}

export function compileIndex(compiler: Compiler, node: Index): Code {
  const [object, index] = [compiler.value(node.object), compiler.value(node.index)];
  const read = elementReader(compiler.machine, node);
  return (frame) => read(object(frame), index(frame));
}

/** `object[index] = e`, where `compute` is given the object and the index after each was evaluated once. */
export function compileElementStore(
  compiler: Compiler,
  node: Index,
  compute: (frame: Frame, object: Value, index: Value) => Value,
): Code {
  const { machine } = compiler;
  const [objectCode, indexCode] = [compiler.value(node.object), compiler.value(node.index)];
  return (frame) => {
    const object = objectCode(frame);
    const index = indexCode(frame);
    const value = compute(frame, object, index);
    machine.site = node;
    writeIndex(object, index, value, machine.meter);
    return NOTHING;
  };
}

export function compileUpdate(compiler: Compiler, node: Update): Code {
  const { machine, layout } = compiler;
  const { target } = node;
  const operate = operation(machine, updateOperator(node.operator), node);
  const right = compiler.value(node.value);
  if (target.kind === 'index') {
    const read = elementReader(machine, target);
    return compileElementStore(compiler, target, (frame, object, index) =>
      operate(read(object, index), right(frame)),
    );
  }
  const [read, write] = [layout.read(target.variable!), layout.write(target.variable!)];
  return (frame) => {
    write(frame, operate(read(frame), right(frame)));
    return NOTHING;
  };
}
