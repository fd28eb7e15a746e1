// One pass over the program that infers types, ties names to their declarations and collects all errors.

import type { Meter } from '../../common/limits.js';
import type { Source } from '../../common/source.js';
import { binaryOperator, LIBRARY, unaryOperator, updateOperator } from '../runtime/builtins.js';
import type { Block, Call, Chain, Expression, For, FunctionLiteral, If } from '../syntax/ast.js';
import type { Index, Name, Program, Update } from '../syntax/ast.js';
import { elementType, isSubtype, join, joinAll, opened } from '../types/lattice.js';
import { ANY, ANY_FUNCTION, ANY_SEQUENCE, BOOL, COMPLEX, FLOAT, functionType, INT } from '../types/type.js';
import { makeType, NEVER, showType, signatureOf, STRING, UNIT, UNKNOWN, type Type } from '../types/type.js';
import { assign, assignee, declare, store, widenElements, type Inference } from './bindings.js';
import { applyOperator, callName, callValue, type Arguments } from './calls.js';
import { Context, type Binding, type Typed } from './context.js';

const CONSTANT_TYPES = {
  int: INT,
  float: FLOAT,
  imaginary: COMPLEX,
  string: STRING,
  bool: BOOL,
  none: makeType('Option', [NEVER]),
};

/** Each `let t = (t, t);` doubles a type. Past this size its arguments are taken to be `Any`. */
const LARGEST_TYPE = 1000;

export function analyse(program: Program, source: Source, meter: Meter): Pick<Context, 'problems' | 'hints'> {
  const context = new Context(source, meter, program.assigned);
  new Analyser(context).infer(program.body);
  return {
    problems: context.problems.sort((a, b) => a.span.start - b.span.start),
    hints: context.hints.sort((a, b) => a.offset - b.offset),
  };
}

class Analyser implements Inference {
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
      case 'none':
        return CONSTANT_TYPES[node.kind];
      case 'name':
        return this.name(node, false);
      case 'tuple':
        return makeType('Tuple', this.inferAll(node.items));
      case 'list':
        return makeType('List', [joinAll(this.inferAll(node.items))]);
      case 'map': {
        const pairs = node.entries.map((entry) => [this.infer(entry.key), this.infer(entry.value)]);
        const sides = [0, 1].map((side) => joinAll(pairs.map((pair) => pair[side]!)));
        return makeType('Map', sides);
      }
      case 'unary': {
        const { type, guessed } = this.typed(node.operand);
        // A negative number is written with the operator, but is a literal all the same.
        if (node.operator === '-' && ['int', 'float', 'imaginary'].includes(node.operand.kind)) return type;
        return applyOperator(context, unaryOperator(node.operator), { types: [type], guessed }, node).type;
      }
      case 'chain':
        return this.chain(node);
      case 'and':
      case 'or':
        this.inferAll(node.operands);
        return BOOL;
      case 'index':
        return this.index(node);
      case 'call':
        return this.call(node);
      case 'let':
        declare(this, node.pattern, this.typed(node.value, true), node.hint);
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
        this.infer(node.condition);
        this.loopBody(node.body);
        return UNIT;
      case 'for':
        return context.scoped(() => this.for(node));
      case 'function':
        return this.function(node);
      case 'return': {
        const type = this.infer(node.value);
        if (this.returned) this.returned = join(this.returned, type);
        else context.report('misplaced-jump', node, 'unexpected return statement outside of function body');
        return NEVER;
      }
      case 'break':
      case 'continue':
        if (!this.inLoop)
          context.report('misplaced-jump', node, `unexpected ${node.kind} statement outside of loop`);
        return NEVER;
    }
  }

  private inferAll(nodes: readonly Expression[]): Type[] {
    return nodes.map((node) => this.infer(node));
  }

  /** `takesFunction` says that an unknown name here may be a function of the real library, passed as a value. */
  private typed(node: Expression, takesFunction = false): Typed {
    const { guesses } = this.context;
    const type = node.kind === 'name' ? this.name(node, takesFunction) : this.infer(node);
    return { type, guessed: this.context.guesses > guesses };
  }

  private name(node: Name, takesFunction: boolean): Type {
    const binding = this.context.resolve(node);
    if (binding) return binding.type;
    if (LIBRARY.has(node.name)) return ANY_FUNCTION;
    this.context.undeclared(node, takesFunction ? `the function '${node.name}'` : undefined);
    return UNKNOWN;
  }

  private chain({ first, links }: Chain): Type {
    const { context } = this;
    const { guesses } = context;
    return links.reduce((left, link) => {
      const types = [left, this.infer(link.operand)];
      const args = { types, guessed: context.guesses > guesses };
      return applyOperator(context, binaryOperator(link.operator), args, link).type;
    }, this.infer(first));
  }

  private index(node: Index): Type {
    const object = this.typed(node.object);
    const index = this.infer(node.index);
    const container = opened(object.type);
    const element = elementType(container);
    this.context.guesses++;
    if (!element && !object.guessed && container.name !== 'Any' && container.name !== 'Never') {
      this.context.report('not-indexable', node.object, `Unable to index into ${showType(container)}`);
    }
    if (!element) return container.name === 'Any' ? ANY : UNKNOWN;
    if (container.name === 'Map') return container.args[1]!;
    if (container.name === 'String') return STRING;
    // A `Sequence` may be a map, and an index of type `Any` may be a range.
    if (container.name === 'Sequence' || index.name === 'Any') return ANY;
    if (index.name === 'Iterator')
      return makeType(container.name === 'List' ? 'List' : 'Sequence', [element]);
    if (container.name !== 'Tuple' || node.index.kind !== 'int') return element;
    return container.args[Number(node.index.value)] ?? element;
  }

  private call(node: Call): Type {
    const { context } = this;
    const { callee } = node;
    const builtin = callee.kind === 'name' ? LIBRARY.get(callee.name) : undefined;
    const takesFunction =
      builtin?.overloads.some(({ parameters }) => parameters?.includes(ANY_FUNCTION)) ?? true;
    const inferArguments = (): Arguments => {
      const args = node.args.map((arg) => this.typed(arg, takesFunction));
      return { types: args.map(({ type }) => type), guessed: args.some(({ guessed }) => guessed) };
    };
    if (callee.kind === 'name') return callName(context, node, callee, inferArguments());
    const value = this.typed(callee);
    inferArguments();
    return callValue(context, node, value);
  }

  private update(node: Update): void {
    const { context } = this;
    const { target } = node;
    const { guesses } = context;
    const binding = target.kind === 'name' ? assignee(context, target) : undefined;
    const types = [
      target.kind === 'name' ? (binding?.type ?? UNKNOWN) : this.index(target),
      this.infer(node.value),
    ];
    const args = { types, guessed: context.guesses > guesses };
    const { type, settled } = applyOperator(context, updateOperator(node.operator), args, node);
    if (!settled) return;
    if (binding) store(context, binding, type, node);
    else if (target.kind === 'index') widenElements(context, target, type);
  }

  private block({ statements, result }: Block): Type {
    const leaves = this.inferAll(statements).some(({ name }) => name === 'Never');
    if (result) return this.infer(result);
    return leaves ? NEVER : UNIT;
  }

  private if({ arms, otherwise }: If): Type {
    const types = arms.map(({ condition, body }) => {
      this.infer(condition);
      return this.infer(body);
    });
    return join(joinAll(types), otherwise ? this.infer(otherwise) : UNIT);
  }

  private loopBody(body: Expression): Type {
    const { inLoop } = this;
    this.inLoop = true;
    const type = this.infer(body);
    this.inLoop = inLoop;
    return type;
  }

  private for({ builds, clauses, body }: For): Type {
    for (const clause of clauses) {
      if (clause.kind === 'guard') {
        this.infer(clause.condition);
      } else {
        const sequence = opened(this.infer(clause.sequence));
        declare(this, clause.pattern, {
          type: elementType(sequence) ?? (sequence === UNKNOWN ? UNKNOWN : ANY),
          guessed: true,
        });
      }
    }
    const type = this.loopBody(body);
    if (builds === 'nothing') return UNIT;
    return builds === 'list' ? makeType('List', [type]) : makeType('Map', type.args);
  }

  private function(node: FunctionLiteral): Type {
    const { context } = this;
    const { name, resultHint } = node;
    const parameters = node.parameters.map(({ hint }) => hint ?? ANY);
    const binding =
      name && this.declareFunction(name, functionType({ parameters, result: resultHint ?? ANY }));

    const { guesses } = context;
    const found = context.scoped(() => this.functionBody(node));
    const guessedResult = !resultHint && context.guesses > guesses;
    // Whatever its body does, a function is a function.
    context.guesses = guesses;

    const result = resultHint ?? opened(found);
    if (!isSubtype(found, result)) context.mismatch(found, result, name ?? node);
    if (!resultHint) context.hint('return', name?.name ?? 'fn', node.parametersEnd, result);
    const type = functionType({ parameters, result });
    if (!binding) return type;
    binding.type = type;
    binding.declaredFunction = { guessedResult };
    return UNIT;
  }

  /** Declared before its body is read, so that it can call itself. */
  private declareFunction(name: Name, type: Type): Binding {
    const count = type.args.length - 1;
    const earlier = this.context
      .inThisScope(name.name)
      .find((binding) => signatureOf(binding.type)?.parameters.length === count);
    if (earlier) {
      const parameters = `${count} parameter${count === 1 ? '' : 's'}`;
      const message = `Illegal redefinition of function '${name.name}' with ${parameters} in the same scope`;
      const related = { span: earlier.declaration, message: 'it is first defined here' };
      this.context.report('redefinition', name, message, { related });
    }
    const binding = this.context.declare(name, type);
    binding.declaredFunction = { guessedResult: false };
    return binding;
  }

  private functionBody({ parameters, body }: FunctionLiteral): Type {
    const { context, inLoop, returned } = this;
    context.functionDepth++;
    for (const { name, hint } of parameters) {
      if (context.inThisScope(name.name).length > 0) {
        context.report('redefinition', name, `Illegal redefinition of parameter ${name.name}`);
      }
      context.declare(name, hint ?? ANY, { locked: hint !== undefined });
      if (!hint) context.hint('parameter', name.name, name.end, ANY);
    }
    [this.inLoop, this.returned] = [false, NEVER];
    const found = join(this.infer(body), this.returned);
    [this.inLoop, this.returned] = [inLoop, returned];
    context.functionDepth--;
    return found;
  }
}
