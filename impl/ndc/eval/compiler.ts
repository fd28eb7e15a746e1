// Turns the analysed tree into closures, so that running a node does not look at the tree again. Calls and jumps
// cut a function into stretches, which the machine runs one by one: so recursion takes none of the host's stack.

import type { Span } from '../../common/source.js';
import { heldTo } from '../runtime/hints.js';
import { insert, unpack, writeIndex } from '../runtime/indexing.js';
import { LIBRARY } from '../runtime/library/index.js';
import { OPERATORS } from '../runtime/operators.js';
import {
  Builtin,
  Closure,
  Complex,
  Dictionary,
  fail,
  Float,
  isWord,
  List,
  NONE,
  Range,
  Text,
  Tuple,
} from '../runtime/values.js';
import type { Frame, Stretch, Value } from '../runtime/values.js';
import type { Block, Expression, MapLiteral, Name, Pattern } from '../syntax/ast.js';
import type { Type } from '../types/type.js';
import { compileFor, compileIf, compileLogic, compileWhile, type Loop } from './control.js';
import { compileCall, compileFunction, compileRoutine, evaluateAll } from './functions.js';
import { GIVES_UNIT, Layout, stretch, type Code, type Store } from './layout.js';
import type { Machine } from './machine.js';
import { compileChain, compileElementStore, compileIndex, compileUpdate } from './operations.js';

/** The analyser has found no error in the program. */
export function execute(body: Block, machine: Machine): void {
  const routine = compileRoutine(new Compiler(machine, new Layout()), {
    ...body,
    kind: 'function',
    pure: false,
    parameters: [],
    parametersEnd: 0,
    body,
  });
  machine.call(new Closure(routine, []), []);
}

function constant(value: Value): Code {
  return () => value;
}

/** A function of the library as a value is its last overload alone. */
const AS_VALUES = new Map(
  [...LIBRARY].map(([name, { overloads }]) => [name, new Builtin(name, overloads.slice(-1))]),
);

/** Emits code that uses a value. */
export type Sink = (code: Code) => void;

/**
 * Compiles one function. Compiling an expression emits what must come first, and gives the code for the rest,
 * which has to run exactly once, before anything that is emitted later.
 */
export class Compiler {
  readonly entry = stretch();
  current = this.entry;
  loop?: Loop;
  /** Emits the function's return. */
  finish!: Sink;

  constructor(
    readonly machine: Machine,
    readonly layout: Layout,
  ) {}

  forInnerFunction(): Compiler {
    return new Compiler(this.machine, new Layout(this.layout));
  }

  emit = (effect: (frame: Frame) => unknown): void => {
    if (effect !== GIVES_UNIT) this.current.effects.push(effect);
  };

  /** Ends the current stretch, and goes on with `next`. */
  exit(exit: Stretch['exit'], next = stretch()): void {
    this.current.exit = exit;
    this.current = next;
  }

  jump(target: Stretch, next?: Stretch): void {
    this.exit(() => target, next);
  }

  /** A slot of the frame for a value on its way. */
  temporary(): { slot: number; read: Code; store: Sink } {
    const slot = this.layout.frameSize++;
    return {
      slot,
      read: (frame) => frame[slot] as Value,
      store: (code) => this.emit((frame) => (frame[slot] = code(frame))),
    };
  }

  /** Runs the code now, and gives code that reads its value any number of times. */
  keep(code: Code): Code {
    const { read, store } = this.temporary();
    store(code);
    return read;
  }

  /** Operands run from left to right, so those before one that emits anything are kept at their own places. */
  operands(nodes: readonly (Expression | Code)[]): Code[] {
    const compiled = nodes.map((node) => ({
      code: typeof node === 'function' ? node : this.value(node),
      place: this.current,
      position: this.current.effects.length,
    }));
    const last = compiled.at(-1);
    const codes = compiled.reverse().map(({ code, place, position }) => {
      if (place === last!.place && position === last!.position) return code;
      const { slot, read } = this.temporary();
      place.effects.splice(position, 0, (frame) => (frame[slot] = code(frame)));
      return read;
    });
    return codes.reverse();
  }

  /** Hands the value to `sink`, once in each branch of an `if`. */
  into(node: Expression, sink: Sink): void {
    if (node.kind === 'if') return compileIf(this, node, sink);
    if (node.kind !== 'block') return sink(this.value(node));
    for (const statement of node.statements) this.into(statement, this.emit);
    if (node.result) this.into(node.result, sink);
    else sink(GIVES_UNIT);
  }

  value(node: Expression): Code {
    const { machine } = this;
    switch (node.kind) {
      case 'int':
      case 'bool':
        return constant(node.value);
      case 'float':
        return constant(new Float(node.value));
      case 'imaginary':
        return constant(new Complex(0, node.value));
      case 'string':
        return () => new Text(node.value);
      case 'name':
        return this.name(node);
      case 'list':
      case 'tuple': {
        const items = this.operands(node.items);
        if (node.kind === 'list') return (frame) => new List(evaluateAll(items, frame));
        return (frame) => new Tuple(evaluateAll(items, frame));
      }
      case 'map':
        return this.map(node);
      case 'range': {
        const ends = this.operands(node.to ? [node.from, node.to] : [node.from]);
        return (frame) => {
          const values = evaluateAll(ends, frame);
          machine.site = node;
          if (!values.every(isWord)) fail('Integer too large for range bounds');
          return new Range(values[0]!, values[1], node.inclusive, machine.meter);
        };
      }
      case 'unary': {
        const [operator, operand] = [OPERATORS.get(node.operator)!, this.value(node.operand)];
        return (frame) => machine.operate(operator, [operand(frame)], node);
      }
      case 'and':
      case 'or':
        return compileLogic(this, node.kind === 'or', node.operands);
      case 'let':
      case 'assign':
        if (node.pattern.kind === 'index') compileElementStore(this, node.pattern, node.value);
        else this.bind(node.pattern, this.value(node.value), node.kind === 'let' ? 'declare' : 'write');
        return GIVES_UNIT;
      case 'return':
        this.into(node.value, this.finish);
        return GIVES_UNIT;
      case 'break':
      case 'continue':
        this.jump(this.loop![node.kind]);
        return GIVES_UNIT;
      case 'chain':
        return compileChain(this, node);
      case 'index':
        return compileIndex(this, node);
      case 'update':
        compileUpdate(this, node);
        return GIVES_UNIT;
      case 'call':
        return compileCall(this, node);
      case 'function':
        return compileFunction(this, node);
      case 'block':
      case 'if': {
        const { read, store } = this.temporary();
        this.into(node, store);
        return read;
      }
      case 'while':
        compileWhile(this, node);
        return GIVES_UNIT;
      case 'for':
        return compileFor(this, node);
    }
  }

  /** A hinted collection may have been changed through another name, so it is looked at whenever it is read. */
  private name(node: Name): Code {
    const { variable } = node;
    if (!variable) return constant(AS_VALUES.get(node.name) ?? NONE);
    const read = this.layout.read(variable);
    return variable.hint?.args.length ? this.held(read, variable.hint, node) : read;
  }

  held(code: Code, hint: Type | undefined, site: Span): Code {
    const { machine } = this;
    if (!hint) return code;
    return (frame) => {
      const value = code(frame);
      machine.site = site;
      return heldTo(hint, value, machine.meter);
    };
  }

  private map(node: MapLiteral): Code {
    const { machine } = this;
    const sides = node.entries.flatMap(({ key, value }) => [key, value ?? GIVES_UNIT]);
    const codes = this.operands([node.fallback ?? GIVES_UNIT, ...sides]);
    return (frame) => {
      const values = evaluateAll(codes, frame);
      const map = new Dictionary(node.fallback && values[0]);
      machine.site = node;
      for (let i = 1; i < values.length; i += 2)
        insert(map, new Tuple(values.slice(i, i + 2)), machine.meter);
      return map;
    };
  }

  /** Emits the storing of a value in a pattern. */
  bind(node: Pattern, code: Code, mode: 'declare' | 'write'): void {
    const { machine } = this;
    if (node.kind === 'name') {
      const store: Store = this.layout[mode](node.variable!);
      const value = this.held(code, node.variable!.hint, node);
      this.emit((frame) => store(frame, value(frame)));
    } else if (node.kind === 'index') {
      const codes = this.operands([code, node.object, node.index]);
      this.emit((frame) => {
        const [value, object, index] = evaluateAll(codes, frame);
        machine.site = node;
        writeIndex(object!, index!, value!, machine.meter);
      });
    } else {
      const parts = node.parts.map(() => this.temporary());
      this.emit((frame) => {
        const value = code(frame);
        machine.site = node;
        const items = unpack(value, parts.length, machine.meter);
        for (let i = 0; i < parts.length; i++) frame[parts[i]!.slot] = items[i]!;
      });
      node.parts.forEach((part, i) => this.bind(part, parts[i]!.read, mode));
    }
  }
}
