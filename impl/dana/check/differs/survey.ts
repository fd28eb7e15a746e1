// One pass over every module, which notes where each node stands and what is stored into each name.

import type { Call, Definition, Expression, Handler, Statement } from '../../syntax/ast.js';
import { walk, type Node } from '../../syntax/walk.js';
import type { Module } from '../program/modules.js';
import type { Program } from '../program/program.js';
import type { Scope, Variable } from '../program/scopes.js';
import { add, firstWhere, isInside, methodName, words, type Of } from './helpers.js';

export interface Place {
  node: Node;
  parent?: Place;
  scope: Scope;
  /** What a variable or an attribute names. A built-in has none. */
  key?: Key;
  /** It and the nodes inside it are `places.slice(from, to)`. */
  from: number;
  to: number;
  /** The nearest of each around it. All but `owner` stop at the function. */
  owner?: Definition;
  statement: Statement;
  loop?: Node;
  /** The `try` whose body it is in, and the handler that it is in. */
  attempt?: Of<'try'>;
  handler?: Handler & { of: Of<'try'> };
}

/** A variable, or else a shared one as `private:name`, or every field of a name as `.name`. */
export type Key = Variable | string;

/** The name gets `value` itself at depth 0, an element of it at -1, and at 1 it is a collection that gets it. */
export interface Store {
  value: Expression;
  depth: number;
  /** Only the elements of `value` are stored, as by `extend`. */
  isSpread?: boolean;
}

/** The methods that change their receiver, with the position of the argument that they keep in it. */
export const MUTATORS = new Map<string, number | undefined>([
  ...Object.entries({ append: 0, add: 0, extend: 0, update: 0, insert: 1, setdefault: 1 }),
  ...words('pop remove discard clear sort reverse popitem').map((name) => [name, undefined] as const),
]);

/** No more are followed from one call, which keeps the work in line with the program's size. */
export const MOST_FUNCTIONS = 8;

const DECLARATIONS = new Set(words('def struct agent interface import from assign hinted'));
const STATEMENTS = new Set([
  ...DECLARATIONS,
  ...words('expression update delete if while for break continue pass return assert raise try with'),
]);

function parametersOf({ parameters }: Definition): Set<string> {
  return new Set(parameters.map(({ name }) => name));
}

export class Survey {
  /** Those of the entry file come first, up to `entryEnd`. */
  readonly places: Place[] = [];
  readonly entryEnd: number;
  readonly stores = new Map<Key, Store[]>();
  readonly uses = new Map<Key, Place[]>();
  readonly definitions = new Map<Variable, Definition[]>();
  readonly returns = new Map<Definition, Of<'return'>[]>();
  /** The variables and fields whose collection or struct is changed in place. */
  readonly mutated = new Set<Key>();
  /** The variables that are written to where they stand. */
  readonly targets = new Set<Node>();
  /** The texts that are written as keys of dicts, and whether a call's result is put under each. */
  readonly recordKeys = new Map<string, boolean>();
  /** The entry file only defines things, so it is there to be imported. */
  readonly isLibrary: boolean;
  private readonly memos = new Map<unknown, Map<unknown, unknown>>();
  private readonly byNode = new Map<Node, Place>();

  constructor(
    readonly program: Program,
    readonly entry: Module,
  ) {
    this.isLibrary = entry.statements.every((node) =>
      node.kind === 'def'
        ? !/^(test|__main__$)/.test(node.name.name)
        : DECLARATIONS.has(node.kind) || (node.kind === 'expression' && node.value.kind === 'str'),
    );
    this.locate(entry);
    this.entryEnd = this.places.length;
    for (const module of program.modules.values()) this.locate(module);
    for (const { parent, to } of this.places.toReversed()) if (parent) parent.to = Math.max(parent.to, to);
    for (const place of this.places) this.note(place);
    for (const { node } of this.places) if (node.kind === 'call') this.noteArguments(node);
  }

  placeOf(node: Node): Place {
    return this.byNode.get(node)!;
  }

  /** The places of these nodes, which follow one another, and of all that is inside them. */
  within(...[first, last = first]: (Node | undefined)[]): Place[] {
    return first ? this.places.slice(this.placeOf(first).from, this.placeOf(last!).to) : [];
  }

  /** The first place from this index on that names the variable. */
  nextUse(key: Key | undefined, from: number): Place | undefined {
    const uses = this.uses.get(key ?? '') ?? [];
    return uses[firstWhere(uses, (use) => use.from >= from)];
  }

  /** Works something out once for each subject. */
  memo<Subject, Result>(find: (subject: Subject, facts: this) => Result, subject: Subject): Result {
    let results = this.memos.get(find);
    if (!results) this.memos.set(find, (results = new Map()));
    if (!results.has(subject)) results.set(subject, find(subject, this));
    return results.get(subject) as Result;
  }

  keyOf(node: Node): Key | undefined {
    return this.byNode.get(node)?.key;
  }

  isParameter(node: Node): boolean {
    const { owner, key } = this.placeOf(node);
    return !!owner && typeof key === 'object' && this.memo(parametersOf, owner).has(key.name);
  }

  /** The name of the built-in function that it calls, if it calls one. */
  builtinOf(node: Node | undefined): string | undefined {
    if (node?.kind !== 'call' || node.callee.kind !== 'variable') return undefined;
    const key = this.keyOf(node.callee);
    const isCore = /^(print|log|log_level|reason)$/.test(node.callee.name);
    return key === undefined || isCore ? node.callee.name : undefined;
  }

  /** The `def`s that a call names, as a function, a member of a module or a method. */
  calleesOf({ callee }: Call): Definition[] {
    if (callee.kind !== 'attribute') return this.definitionsOf(this.keyOf(callee));
    const type = this.program.types.get(callee.object);
    const { name } = callee.member;
    if (type?.kind === 'module') return this.definitionsOf(type.module.unit.scope.variables.get(name));
    const mayBeStruct = type && type.kind !== 'any' ? /struct|union/.test(type.kind) : !MUTATORS.has(name);
    const units = (mayBeStruct && this.program.topLevelDefinitions.get(name)) || [];
    return units.slice(-MOST_FUNCTIONS).flatMap(({ body }) => (body.kind === 'def' ? body : []));
  }

  definitionsOf(key: Key | undefined, imports = 0): Definition[] {
    if (typeof key !== 'object' || imports > MOST_FUNCTIONS) return [];
    return (
      this.definitions.get(key)?.slice(-MOST_FUNCTIONS) ?? this.definitionsOf(key.sources?.[0], imports + 1)
    );
  }

  scopeOf(node: Definition): Scope | undefined {
    return this.program.definitions.get(node)?.scope;
  }

  private locate(module: Module): void {
    walk<Place | undefined>(module.statements, undefined, (node, parent) => {
      const { length: from } = this.places;
      const { owner, loop, attempt, handler, scope = module.unit.scope } = parent ?? {};
      const statement = STATEMENTS.has(node.kind) ? (node as Statement) : parent!.statement;
      const place: Place = {
        node,
        parent,
        scope,
        from,
        to: from + 1,
        owner,
        statement,
        loop,
        attempt,
        handler,
        key: undefined,
      };
      if (parent) this.enter(place, parent.node);
      if (node.kind === 'attribute') place.key = `.${node.member.name}`;
      if (node.kind === 'variable')
        place.key = node.scope === 'local' ? place.scope.find(node.name) : `${node.scope}:${node.name}`;
      this.places.push(place);
      this.byNode.set(node, place);
      return place;
    });
  }

  private enter(place: Place, parent: Node): void {
    const { node } = place;
    if (parent.kind === 'def' && node.start >= parent.parametersEnd) {
      place.owner = parent;
      place.scope = this.scopeOf(parent) ?? place.scope;
      place.loop = place.attempt = place.handler = undefined;
    } else if (parent.kind === 'try') {
      if (isInside(node, parent.body) && parent.handlers.length > 0) place.attempt = parent;
      const handler = parent.handlers[firstWhere(parent.handlers, ({ end }) => end >= node.end)];
      if (handler && isInside(node, handler.body)) place.handler = { ...handler, of: parent };
    } else if (parent.kind === 'while' || (parent.kind === 'for' && node !== parent.iterable)) {
      place.loop = parent;
    } else if (
      parent.kind === 'lambda' ||
      (parent.kind === 'comprehension' && node !== parent.clauses[0]!.iterable)
    ) {
      place.scope = this.program.scopesMade.get(parent) ?? place.scope;
      place.loop = parent;
    }
  }

  private note(place: Place): void {
    const { node, scope, owner, key } = place;
    if (key) add(this.uses, key, place);
    const method = methodName(node);
    if (node.kind === 'assign') for (const target of node.targets) this.store(target, node.value, 0);
    else if (node.kind === 'hinted' && node.value) this.store(node.target, node.value, 0);
    else if (node.kind === 'update') this.noteUpdate(node);
    else if (node.kind === 'for') this.store(node.target, node.iterable, -1);
    else if (node.kind === 'comprehension')
      for (const it of node.clauses) this.store(it.target, it.iterable, -1);
    else if (node.kind === 'dict') for (const entry of node.entries) this.noteKey(entry.key, entry.value);
    else if (node.kind === 'return' && owner) add(this.returns, owner, node);
    else if (node.kind === 'def') {
      const variable = scope.find(node.name.name);
      if (variable) add(this.definitions, variable, node);
    } else if (node.kind === 'call' && node.callee.kind === 'attribute' && MUTATORS.has(method!)) {
      const isSpread = method === 'extend' || method === 'update';
      this.store(
        node.callee.object,
        node.args[MUTATORS.get(method!) ?? -1]?.value,
        isSpread ? 0 : 1,
        isSpread,
      );
    }
  }

  /** `d["a"].append(x)` is a store into `d` at depth 2. */
  private store(target: Node, value: Expression | undefined, depth: number, isSpread = false): void {
    if (target.kind === 'unpack')
      return target.targets.forEach((inner) => this.store(inner, value, depth - 1));
    if (target.kind === 'index' && depth === 0 && value) this.noteKey(target.index, value);
    let isMutation = depth > 0 || isSpread;
    for (; target.kind === 'index'; target = target.object) [depth, isMutation] = [depth + 1, true];
    const key = this.keyOf(target);
    if (!key) return;
    if (value) add(this.stores, key, { value, depth, isSpread });
    if (isMutation) this.mutated.add(key);
    else this.targets.add(target);
  }

  /** `total += x` may make it what x is. In a collection or a field, an update leaves no promise. */
  private noteUpdate({ target, operation }: Of<'update'>): void {
    if (target.kind !== 'variable') return this.store(target, undefined, 0);
    add(this.stores, this.keyOf(target) ?? '', { value: operation.operand, depth: 0 });
  }

  private noteKey(key: Expression | undefined, { kind }: Expression): void {
    if (key?.kind !== 'str') return;
    this.recordKeys.set(
      key.value,
      this.recordKeys.get(key.value) || kind === 'call' || kind === 'conditional',
    );
  }

  private noteArguments(node: Call): void {
    const { callee, args } = node;
    const callees = this.calleesOf(node);
    const receiver = callee.kind === 'attribute' && this.program.types.get(callee.object)?.kind !== 'module';
    for (const [index, argument] of args.entries()) {
      const keyword = argument.kind === 'keyword' ? argument.keyword.name : undefined;
      const store = { value: argument.value, depth: 0 };
      if (keyword && this.program.types.get(node)?.kind === 'struct' && callees.length === 0)
        add(this.stores, `.${keyword}`, store);
      for (const definition of callees) {
        const name = keyword ?? definition.parameters[index + Number(receiver)]?.name;
        const parameter = name && this.scopeOf(definition)?.variables.get(name);
        if (parameter) add(this.stores, parameter, store);
      }
    }
  }
}
