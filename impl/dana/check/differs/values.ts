// What an expression is on Aitomatic's Dana, where that says more than its type.
//
// There, calling a `def` that is not `sync` by its name starts a thread and gives a promise. Operators, indexing and
// printing see through a promise. Reading a variable takes one promise off its value, unless that leaves None, and
// so does a list, tuple or dict literal. Nothing else does, so a function that returns a call gives a promise of a
// promise. Methods, pipelines and the functions of an imported module run at once.
//
// A name has the values of all that is stored into it, wherever that stands. Each answer is worked out once. A
// cycle or a very long chain adds nothing, so a warning may be missed but the work stays linear.

import type { Call, Definition, Expression, Statement } from '../../syntax/ast.js';
import { stagesOf } from '../../syntax/walk.js';
import { cellsOf, membersOf, type Type } from '../types/types.js';
import { methodName, words, type Of } from './helpers.js';
import { MOST_FUNCTIONS, Survey, type Key } from './survey.js';

export interface Value {
  /** As the checker names them, with `any` for the unknown, and those of `LAZY`. */
  kinds: string[];
  /** How many promises are around it. */
  promises: number;
  /** The function that promised it, even if it has been waited for since. */
  promisedBy?: string;
  /** It may be a promise of None, which no variable takes off. */
  isPromisedNone?: boolean;
  /** Its elements, or a dict's values. */
  items?: Value;
  functions?: (Definition | Of<'lambda'>)[];
}

export type Effect = 'prints' | 'changes something' | 'asserts' | 'may raise an error' | 'asks the model';

/** These give a list here, and Python's iterator or view there. */
export const LAZY = words('range enumerate reversed keys values items');

const NOTHING: Value = { kinds: [], promises: 0 };
const UNKNOWN: Value = { kinds: ['any'], promises: 0 };
const DEEPEST_SEARCH = 100;
const DEEPEST_ITEMS = 3;
const AGENT_METHODS = words('solve plan reason chat remember recall');

function plain(kind: string, items?: Value): Value {
  return { kinds: [kind], promises: 0, items };
}

function merge(values: (Value | undefined)[], depth = DEEPEST_ITEMS): Value {
  if (values.length === 1) return values[0] ?? NOTHING;
  const all = values.filter((value) => value !== undefined);
  const items = all.flatMap((value) => value.items ?? []);
  return {
    kinds: [...new Set(all.flatMap(({ kinds }) => kinds))],
    promises: all.reduce((most, { promises }) => Math.max(most, promises), 0),
    promisedBy: (all.find(({ promises }) => promises > 0) ?? all.find((it) => it.promisedBy))?.promisedBy,
    isPromisedNone: all.some((value) => value.isPromisedNone),
    items: items.length > 0 && depth > 0 ? merge(items, depth - 1) : undefined,
    functions: [...new Set(all.flatMap(({ functions }) => functions ?? []))].slice(0, MOST_FUNCTIONS),
  };
}

function promised(value: Value, by: string): Value {
  return {
    ...value,
    promises: value.promises + 1,
    promisedBy: by,
    isPromisedNone: value.kinds.includes('None'),
  };
}

function awaited(value: Value): Value {
  return value.promises > 0 ? { ...value, promises: value.promises - 1 } : value;
}

/** Whether running the statements cannot get past their end. */
export function endsInJump(statements: Statement[]): boolean {
  const last = statements.at(-1);
  if (last?.kind === 'if')
    return endsInJump(last.otherwise) && last.branches.every(({ body }) => endsInJump(body));
  if (last?.kind === 'try') return last.handlers.every(({ body }) => endsInJump(body));
  return last?.kind === 'while'
    ? last.test.kind === 'bool'
    : last?.kind === 'return' || last?.kind === 'raise';
}

export class Values extends Survey {
  private readonly known = new Map<unknown, Value>();
  readonly effects = new Map<unknown, Effect[]>();
  private depth = 0;

  valueAt(node: Expression): Value {
    return this.once(this.known, node, NOTHING, () => {
      const value = this.follow(node);
      const type = this.program.types.get(node);
      const typed = membersOf(type ?? { kind: 'any' }).map(({ kind }) => kind);
      if (typed.includes('any') || typed.includes('object')) return value;
      const kinds = [
        ...new Set([...value.kinds.filter((kind) => this.escapesHint(node, kind, typed)), ...typed]),
      ];
      return { ...value, kinds, items: value.items ?? itemsOf(type!) };
    });
  }

  /** Whether it has one of these kinds, and no other but None. */
  is(node: Expression | undefined, ...kinds: string[]): boolean {
    const own = node ? this.valueAt(node).kinds.filter((kind) => kind !== 'None') : [];
    return own.length > 0 && own.every((kind) => kinds.includes(kind));
  }

  lazyKindOf(node: Expression | undefined): string | undefined {
    if (!node) return undefined;
    const mayBeList = /^(list|any|object|union)$/.test(this.program.types.get(node)?.kind ?? 'any');
    return mayBeList ? this.valueAt(node).kinds.find((kind) => LAZY.includes(kind)) : undefined;
  }

  /** The `def`s that a call may run. */
  functionsOf(call: Call): Definition[] {
    if (this.builtinOf(call)) return [];
    const named = this.calleesOf(call);
    if (named.length > 0 || call.callee.kind === 'attribute') return named;
    return this.valueAt(call.callee).functions?.filter((node) => node.kind === 'def') ?? [];
  }

  /** Those of them that it does not wait for. */
  threadsOf(call: Call): Definition[] {
    const { callee } = call;
    if (callee.kind !== 'variable') return [];
    return this.functionsOf(call).filter((node) => {
      const isImported = this.isLibrary || this.placeOf(node).from >= this.entryEnd;
      return !node.isSync && node.body.kind === 'block' && !(isImported && node.name.name === callee.name);
    });
  }

  /** A hint says list of a view and float of an int that is passed, and a function may return None in spite of it. */
  private escapesHint(node: Expression, kind: string, typed: string[]): boolean {
    if (kind === 'None') return node.kind === 'call';
    if (kind !== 'int') return LAZY.includes(kind) && typed.includes('list');
    return typed.includes('float') && (node.kind === 'binary' || this.isParameter(node));
  }

  /** Gives `meanwhile` to a search that comes back to the key, or goes too deep. */
  once<Result>(cache: Map<unknown, Result>, key: unknown, meanwhile: Result, find: () => Result): Result {
    const known = cache.get(key);
    if (known || this.depth > DEEPEST_SEARCH) return known ?? meanwhile;
    cache.set(key, meanwhile);
    this.depth++;
    const result = find();
    this.depth--;
    cache.set(key, result);
    return result;
  }

  private storedIn(key: Key | undefined): Value {
    if (!key) return UNKNOWN;
    return this.once(this.known, key, NOTHING, () => {
      const values = (this.stores.get(key) ?? []).map(({ value: node, depth, isSpread }) => {
        let value = this.valueAt(node);
        if (isSpread) value = { ...NOTHING, items: value.items };
        for (; depth < 0; depth++) value = value.kinds.includes('dict') ? UNKNOWN : (value.items ?? UNKNOWN);
        for (; depth > 0; depth--) value = { ...NOTHING, items: value };
        return value;
      });
      const functions = this.definitionsOf(key);
      if (functions.length > 0) values.push({ ...plain('function'), functions });
      if (typeof key === 'object' && key.sources) values.push(this.storedIn(key.sources[0]));
      return values.length > 0 ? merge(values) : UNKNOWN;
    });
  }

  private follow(node: Expression): Value {
    const all = (nodes: Expression[]) => merge(nodes.map((item) => this.valueAt(item)));
    switch (node.kind) {
      case 'variable':
        return awaited(this.storedIn(this.keyOf(node)));
      case 'attribute':
        return { ...this.storedIn(this.keyOf(node)), promises: 0, isPromisedNone: false };
      case 'index': {
        const { items = UNKNOWN } = this.valueAt(node.object);
        const isPlain = node.index.kind === 'str' && this.recordKeys.get(node.index.value) === false;
        return isPlain ? { ...items, promises: 0, promisedBy: undefined, isPromisedNone: false } : items;
      }
      case 'slice':
        return plain('any', this.valueAt(node.object).items);
      case 'list':
      case 'tuple':
      case 'set':
        return plain(node.kind, this.held(node, all(node.items)));
      case 'dict':
        return plain('dict', this.held(node, all(node.entries.map(({ value }) => value))));
      case 'comprehension':
        return plain(node.builds, this.valueAt(node.value));
      case 'conditional':
        return all([node.then, node.otherwise]);
      case 'binary': {
        const operands = [node.first, ...node.rest.map(({ operand }) => operand)].map((it) =>
          this.valueAt(it),
        );
        const isWhole =
          operands.every(({ kinds }) => kinds.includes('int') && !kinds.includes('any')) &&
          node.rest.every(({ operator }) => operator !== '/');
        return plain(isWhole ? 'int' : 'any', merge(operands).items);
      }
      case 'lambda':
        return { ...plain('function'), functions: [node] };
      case 'call':
        return this.followCall(node);
      default:
        return UNKNOWN;
    }
  }

  /** A literal waits for its elements, unless it is in the argument of a method. */
  private held(literal: Expression, items: Value): Value {
    let { parent } = this.placeOf(literal);
    while (parent && /^(list|tuple|dict)$/.test(parent.node.kind)) parent = parent.parent;
    if (methodName(parent?.node)) return items;
    return { ...awaited(items), isPromisedNone: items.isPromisedNone && items.promises > 1 };
  }

  private followCall(node: Call): Value {
    const { callee, args } = node;
    const threads = this.threadsOf(node);
    const results = this.functionsOf(node).map((definition) => {
      const result = this.resultOf(definition);
      return threads.includes(definition) ? promised(result, definition.name.name) : result;
    });
    if (results.length > 0) return merge(results);
    const name = this.builtinOf(node) ?? methodName(node);
    if (name === undefined)
      return merge([UNKNOWN, ...(this.valueAt(callee).functions ?? []).map((it) => this.resultOf(it))]);
    const subject = callee.kind === 'attribute' ? callee.object : args[0]?.value;
    const { items } = subject ? this.valueAt(subject) : NOTHING;
    const type = callee.kind === 'attribute' && this.program.types.get(callee.object);
    const isAgent = type && type.kind === 'struct' && type.struct.family === 'agent';
    if (isAgent ? AGENT_METHODS.includes(name) : name === 'llm')
      return promised(plain(name === 'recall' ? 'None' : 'any'), name);
    if (name === 'items' || name === 'enumerate')
      return plain(name, plain('tuple', { ...(items ?? NOTHING), kinds: ['any'] }));
    if (LAZY.includes(name)) return plain(name, name === 'keys' ? undefined : items);
    if (/^(sorted|list|set|copy)$/.test(name)) return plain('any', items);
    if (name === 'get')
      return merge([items ?? UNKNOWN, args[1] ? this.valueAt(args[1].value) : plain('None')]);
    if (name === 'sum') return plain(items?.kinds.join() === 'int' ? 'int' : 'any');
    return (/^(pop|max|min)$/.test(name) && items) || UNKNOWN;
  }

  private resultOf(node: Definition | Of<'lambda'>): Value {
    if (node.kind === 'lambda') return this.valueAt(node.body);
    const { body } = node;
    return this.once(this.known, node, NOTHING, () => {
      if (body.kind === 'pipeline') {
        const [last] = stagesOf(body.stages.slice(-1).filter(({ kind }) => kind !== 'fan'));
        const functions = last && this.valueAt(last.kind === 'call' ? last.callee : last).functions;
        return merge(functions?.map((stage) => this.resultOf(stage)) ?? [UNKNOWN]);
      }
      const values = (this.returns.get(node) ?? []).map(({ value }) =>
        value ? this.valueAt(value) : plain('None'),
      );
      return merge(endsInJump(body.statements) ? values : [...values, plain('None')]);
    });
  }
}

function itemsOf(type: Type): Value | undefined {
  const cell = cellsOf(type).at(-1);
  return cell && { kinds: membersOf(cell.root.type).map(({ kind }) => kind), promises: 0 };
}
