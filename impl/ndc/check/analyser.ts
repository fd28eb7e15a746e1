// One pass over the program that infers types, ties names to their declarations and collects all errors.

import type { Meter } from '../../common/limits.js';
import type { Span } from '../../common/source.js';
import { LIBRARY } from '../runtime/library/index.js';
import { OPERATORS } from '../runtime/operators.js';
import type {
  Block,
  Call,
  Expression,
  For,
  FunctionLiteral,
  If,
  Index,
  Name,
  Update,
} from '../syntax/ast.js';
import { elementType, isSubtype, join, joinAll, joinElements } from '../types/lattice.js';
import {
  ANY,
  ANY_FUNCTION,
  ANY_OPTION,
  ANY_SEQUENCE,
  BOOL,
  COMPLEX,
  FLOAT,
  functionType,
  INT,
} from '../types/type.js';
import { makeType, NEVER, notCallable, signatureOf, STRING, UNIT, type Type } from '../types/type.js';
import { assign, assignee, declare, elementAt, store, widenElements, type Inference } from './bindings.js';
import { applyOperator, callName, suits, surelySuits, updateByName } from './calls.js';
import { Context, type Binding, type Problem } from './context.js';

const CONSTANT_TYPES = {
  int: INT,
  float: FLOAT,
  imaginary: COMPLEX,
  string: STRING,
  bool: BOOL,
};

/** Each `let t = (t, t);` doubles a type. Past this size its arguments are taken to be `Any`. */
const LARGEST_TYPE = 1000;

/** A misplaced jump is the compiler's error, so only the first counts, and only if nothing else is wrong. */
export function analyse(
  program: Block,
  meter: Meter,
  focus?: number,
): Pick<Context, 'problems' | 'hints' | 'focused'> {
  const context = new Context(meter, focus);
  const analyser = new Analyser(context);
  analyser.infer(program);
  const { problems } = context;
  return {
    problems: problems.length === 0 && analyser.misplacedJump ? [analyser.misplacedJump] : problems,
    hints: context.hints.sort((a, b) => a.offset - b.offset),
    focused: context.focused,
  };
}

class Analyser implements Inference {
  misplacedJump?: Problem;
  private inLoop = false;
  /** The join of what the current function has returned so far. There is none outside of functions. */
  private returned?: Type;

  constructor(readonly context: Context) {}

  infer(node: Expression): Type {
    const type = this.typeOf(node);
    this.context.meter.work(type.size);
    if (type.size <= LARGEST_TYPE) return type;
    if (type.name === 'Function') return ANY_FUNCTION;
    if (type.args.length >= LARGEST_TYPE) return ANY_SEQUENCE;
    return makeType(type.name, Array<Type>(type.args.length).fill(ANY));
  }

  private typeOf(node: Expression): Type {
    const { context } = this;
    switch (node.kind) {
      case 'int':
      case 'float':
      case 'imaginary':
      case 'string':
      case 'bool':
        return CONSTANT_TYPES[node.kind];
      case 'name':
        return this.name(node);
      case 'tuple':
        return makeType('Tuple', this.inferAll(node.items));
      case 'list':
        return makeType('List', [joinElements(this.inferAll(node.items))]);
      case 'map': {
        if (node.fallback) this.infer(node.fallback);
        const pairs = node.entries.map(({ key, value }) => this.inferAll(value ? [key, value] : [key]));
        const values = pairs.flatMap((pair) => pair.slice(1));
        return makeType('Map', [
          joinElements(pairs.map(([key]) => key!)),
          values.length > 0 ? joinAll(values) : UNIT,
        ]);
      }
      case 'range':
        this.inferAll(node.to ? [node.from, node.to] : [node.from]);
        return makeType('Iterator', [INT]);
      case 'unary':
        return applyOperator(context, node.operator, [this.infer(node.operand)], node);
      case 'chain':
        return node.links.reduce((left, link) => {
          const type = applyOperator(context, link.operator, [left, this.infer(link.operand)], node);
          return link.negated ? applyOperator(context, 'not', [type], link) : type;
        }, this.infer(node.first));
      case 'and':
      case 'or':
        // What may not run has a scope of its own, since an expression can declare a function.
        for (const operand of node.operands) context.scoped(() => this.infer(operand));
        return BOOL;
      case 'index':
        return isSubtype(this.inferAll([node.object, node.index])[0]!, STRING) ? STRING : ANY;
      case 'call':
        return this.call(node);
      case 'let':
        declare(this, node.pattern, this.infer(node.value), node.hint);
        return UNIT;
      case 'assign':
        assign(this, node.pattern, this.infer(node.value), node);
        return UNIT;
      case 'update':
        this.update(node);
        return UNIT;
      case 'block':
        return context.scoped(() => this.block(node));
      case 'if':
        return this.if(node);
      case 'while':
        this.loop(() => {
          this.inLoop = true;
          this.inferAll([node.condition, node.body]);
        });
        return UNIT;
      case 'for':
        return this.loop(() => this.for(node));
      case 'function':
        return this.function(node);
      case 'return': {
        const type = this.infer(node.value);
        if (this.returned) this.returned = join(this.returned, type);
        else this.misplaced(node, 'return statement outside of function body');
        return NEVER;
      }
      case 'break':
      case 'continue':
        if (!this.inLoop) this.misplaced(node, `${node.kind} statement outside of loop`);
        return NEVER;
    }
  }

  private inferAll(nodes: readonly Expression[]): Type[] {
    return nodes.map((node) => this.infer(node));
  }

  private misplaced(span: Span, what: string): void {
    this.misplacedJump ??= { code: 'misplaced-jump', span, message: `unexpected ${what}` };
  }

  private name(node: Name): Type {
    if (node.name === 'None') return ANY_OPTION;
    const binding = this.context.resolve(node);
    if (binding) return binding.type;
    const builtin = LIBRARY.get(node.name);
    if (builtin) return functionType(builtin.overloads.at(-1)!);
    this.context.undeclared(node);
    return ANY;
  }

  private call(node: Call): Type {
    const { callee } = node;
    const args = this.inferAll(node.args);
    if (callee.kind === 'name') return callName(this.context, node, callee.name, args);
    const type = this.infer(callee);
    if (type.name !== 'Function' && type.name !== 'Any')
      this.context.report('not-callable', callee, notCallable(type));
    return signatureOf(type)?.result ?? ANY;
  }

  private update(node: Update): void {
    const { context } = this;
    const { target, operator } = node;
    if (target.kind === 'parts') {
      return context.report('not-updatable', target, 'This lvalue is required to be a single identifier');
    }
    const binding = target.kind === 'name' ? assignee(context, target) : undefined;
    if (target.kind === 'name' && !binding) return;
    const args = [binding?.type ?? elementAt(this, target as Index), this.infer(node.value)];
    const known = context.problems.length;
    node.isPlain = suits(operator, args) && !suits(`${operator}=`, args);
    node.isInPlace = surelySuits(`${operator}=`, args);
    const type = OPERATORS.has(operator)
      ? applyOperator(context, operator, args, node)
      : updateByName(context, node, args);
    if (context.problems.length > known) return;
    if (binding) store(context, binding, type, node);
    else if (target.kind === 'index') widenElements(context, target, type);
  }

  private block({ statements, result }: Block): Type {
    const last = this.inferAll(statements).at(-1);
    if (result) return this.infer(result);
    return last?.name === 'Never' ? NEVER : UNIT;
  }

  private if({ arms, otherwise }: If): Type {
    const types = arms.map(({ condition, body }) =>
      this.context.scoped(() => this.inferAll([condition, body])[1]!),
    );
    return join(joinAll(types), otherwise ? this.infer(otherwise) : UNIT);
  }

  private loop<T>(analyse: () => T): T {
    const { inLoop } = this;
    const result = this.context.scoped(analyse);
    this.inLoop = inLoop;
    return result;
  }

  private for({ builds, fallback, clauses, body }: For): Type {
    if (fallback) this.infer(fallback);
    for (const clause of clauses) {
      if (clause.kind === 'guard') {
        this.infer(clause.condition);
      } else {
        declare(this, clause.pattern, elementType(this.infer(clause.sequence)) ?? ANY);
        this.inLoop = true;
      }
    }
    const type = this.infer(body);
    if (builds === 'nothing') return UNIT;
    return builds === 'list' ? makeType('List', [type]) : makeType('Map', type.args);
  }

  private function(node: FunctionLiteral): Type {
    const { context } = this;
    const { name, resultHint } = node;
    const parameters = node.parameters.map(({ hint }) => hint ?? ANY);
    const binding =
      name && this.declareFunction(name, functionType({ parameters, result: resultHint ?? ANY }));

    const found = context.scoped(() => this.functionBody(node));
    const result = resultHint ?? found;
    if (!isSubtype(found, result)) context.mismatch(found, result, node);
    if (!resultHint) context.hint('return', name?.name ?? 'fn', node.parametersEnd, result);
    const type = functionType({ parameters, result });
    if (!binding) return type;
    binding.type = type;
    context.noteName(binding.declaration, type, [binding]);
    return UNIT;
  }

  /** Declared before its body is read, so that it can call itself. */
  private declareFunction(name: Name, type: Type): Binding {
    const count = type.args.length - 1;
    const earlier = this.context
      .inThisScope(name.name)
      .find((binding) => signatureOf(binding.type)?.parameters?.length === count);
    if (earlier) {
      const parameters = `${count} parameter${count === 1 ? '' : 's'}`;
      const message = `Illegal redefinition of function '${name.name}' with ${parameters} in the same scope`;
      const related = { span: earlier.declaration, message: 'it is first defined here' };
      this.context.report('redefinition', name, message, related);
    }
    return this.context.declare(name, type);
  }

  private functionBody({ parameters, body }: FunctionLiteral): Type {
    const { context, inLoop, returned } = this;
    context.functionDepth++;
    for (const { name, hint } of parameters) {
      if (context.inThisScope(name.name).length > 0) {
        context.report('redefinition', name, `Illegal redefinition of parameter ${name.name}`);
      }
      context.declare(name, hint ?? ANY, hint);
      if (!hint) context.hint('parameter', name.name, name.end, ANY);
    }
    [this.inLoop, this.returned] = [false, NEVER];
    const found = join(this.infer(body), this.returned);
    [this.inLoop, this.returned] = [inLoop, returned];
    context.functionDepth--;
    return found;
  }
}
