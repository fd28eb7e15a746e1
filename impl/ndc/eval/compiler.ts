// Turns the analysed tree into closures, so that running a node does not look at the tree again.

import { LIBRARY, unaryOperator } from '../runtime/builtins.js';
import { insert, unpack, writeIndex } from '../runtime/indexing.js';
import { Complex, Dictionary, Float, List, NONE, NOTHING, Text, Tuple } from '../runtime/values.js';
import type { Value } from '../runtime/values.js';
import type { Expression, Pattern, Program } from '../syntax/ast.js';
import { BREAK, compileBlock, compileCondition, compileFor, compileIf, compileWhile } from './control.js';
import { CONTINUE, RETURN, type Flow, type Jump } from './control.js';
import { compileCall, compileFunction, evaluateAll } from './functions.js';
import { Layout, type Code, type Store } from './layout.js';
import type { Machine } from './machine.js';
import { compileChain, compileElementStore, compileIndex, compileUpdate } from './operations.js';

/** The analyser has found no error in the program. */
export function execute(program: Program, machine: Machine): void {
  const layout = new Layout();
  const code = new Compiler(machine, layout).value(program.body);
  code(new Array(layout.frameSize));
}

function constant(value: Value): Code {
  return () => value;
}

/** Compiles one function. */
export class Compiler {
  /** Counts the jumps compiled so far, to tell which code may end in one. */
  private jumps = 0;
  /** Counts those among them that are thrown. */
  private thrownJumps = 0;

  constructor(
    readonly machine: Machine,
    readonly layout: Layout,
  ) {}

  forInnerFunction(): Compiler {
    return new Compiler(this.machine, new Layout(this.layout));
  }

  /** For a place that needs a value. A jump from there, as in `1 + { break }`, has to be thrown. */
  value(node: Expression): Code {
    const { jumps } = this;
    const flow = this.flow(node);
    if (this.jumps === jumps) return flow as Code;
    this.thrownJumps++;
    return (frame) => {
      const outcome = flow(frame);
      if (typeof outcome === 'symbol') throw outcome;
      return outcome;
    };
  }

  /** For the body of a loop or function, where thrown jumps land. */
  landing(node: Expression): Flow {
    const { thrownJumps } = this;
    const flow = this.flow(node);
    if (this.thrownJumps === thrownJumps) return flow;
    return (frame) => {
      try {
        return flow(frame);
      } catch (thrown) {
        if (typeof thrown === 'symbol') return thrown as Jump;
        throw thrown;
      }
    };
  }

  functionBody(node: Expression): Code {
    const { machine } = this;
    const flow = this.landing(node);
    if (this.jumps === 0) return flow as Code;
    return (frame) => {
      const outcome = flow(frame);
      return typeof outcome === 'symbol' ? machine.returned : outcome;
    };
  }

  flow(node: Expression): Flow {
    const { machine } = this;
    switch (node.kind) {
      case 'int':
      case 'bool':
        return constant(node.value);
      case 'float':
        return constant(new Float(node.value));
      case 'imaginary':
        return constant(new Complex(0, node.value));
      case 'none':
        return constant(NONE);
      case 'string':
        return () => new Text(node.value);
      case 'name':
        return node.variable ? this.layout.read(node.variable) : constant(LIBRARY.get(node.name)!);
      case 'list':
      case 'tuple': {
        const items = node.items.map((item) => this.value(item));
        if (node.kind === 'list') return (frame) => new List(evaluateAll(items, frame));
        return (frame) => new Tuple(evaluateAll(items, frame));
      }
      case 'map': {
        const entries = node.entries.map(({ key, value }) => [this.value(key), this.value(value)]);
        return (frame) => {
          const map = new Dictionary();
          const pairs = entries.map((entry) => new Tuple(evaluateAll(entry, frame)));
          machine.site = node;
          for (const pair of pairs) insert(map, pair, machine.meter);
          return map;
        };
      }
      case 'unary': {
        const [operator, operand] = [unaryOperator(node.operator), this.value(node.operand)];
        return (frame) => machine.operate(operator, [operand(frame)], node);
      }
      case 'and':
      case 'or': {
        const decisive = node.kind === 'or';
        const conditions = node.operands.slice(0, -1).map((operand) => compileCondition(this, operand));
        const last = this.flow(node.operands.at(-1)!);
        return (frame) => {
          for (const holds of conditions) if (holds(frame) === decisive) return decisive;
          return last(frame);
        };
      }
      case 'let':
      case 'assign': {
        const value = this.value(node.value);
        if (node.kind === 'assign' && node.pattern.kind === 'index')
          return compileElementStore(this, node.pattern, value);
        const store = this.pattern(node.pattern, node.kind === 'let' ? 'declare' : 'write');
        return (frame) => {
          store(frame, value(frame));
          return NOTHING;
        };
      }
      case 'return': {
        const value = this.value(node.value);
        this.jumps++;
        return (frame) => {
          machine.returned = value(frame);
          return RETURN;
        };
      }
      case 'break':
      case 'continue':
        this.jumps++;
        return node.kind === 'break' ? () => BREAK : () => CONTINUE;
      case 'chain':
        return compileChain(this, node);
      case 'index':
        return compileIndex(this, node);
      case 'update':
        return compileUpdate(this, node);
      case 'call':
        return compileCall(this, node);
      case 'function':
        return compileFunction(this, node);
      case 'block':
        return compileBlock(this, node);
      case 'if':
        return compileIf(this, node);
      case 'while':
        return compileWhile(this, node);
      case 'for':
        return compileFor(this, node);
    }
  }

  pattern(node: Pattern, mode: 'declare' | 'write'): Store {
    const { machine } = this;
    switch (node.kind) {
      case 'name':
        return this.layout[mode](node.variable!);
      case 'index': {
        const [objectCode, indexCode] = [this.value(node.object), this.value(node.index)];
        return (frame, value) => {
          const [object, index] = [objectCode(frame), indexCode(frame)];
          machine.site = node;
          writeIndex(object, index, value, machine.meter);
        };
      }
      case 'parts': {
        const stores = node.parts.map((part) => this.pattern(part, mode));
        return (frame, value) => {
          machine.site = node;
          const parts = unpack(value, stores.length, machine.meter);
          for (let i = 0; i < stores.length; i++) stores[i]!(frame, parts[i]!);
        };
      }
    }
  }
}
