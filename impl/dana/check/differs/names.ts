// Variables, functions and structs.

import type { Definition, Expression, Field, Hint } from '../../syntax/ast.js';
import type { Node } from '../../syntax/walk.js';
import type { Variable } from '../program/scopes.js';
import { add, isInside, type Of } from './helpers.js';
import { isField, rule, textOf, type Rule } from './rule.js';
import type { Place } from './survey.js';
import { endsInJump, type Values } from './values.js';

/** The variables of its module that a function reads. A few are enough, since each call of it looks at them. */
function globalsOf(node: Definition, facts: Values): Variable[] {
  const keys = new Set(facts.within(node).map((place) => place.owner && facts.keyOf(place.node)));
  const variables = [...keys].filter((key) => typeof key === 'object');
  return variables.filter((it) => !it.scope?.parent && facts.stores.has(it)).slice(0, 16);
}

function isNamed(hint: Hint, ...names: string[]): boolean {
  return hint.kind === 'named' && names.includes(hint.name);
}

function isCollection(node: Expression | undefined): boolean {
  return node?.kind === 'list' || node?.kind === 'dict' || node?.kind === 'set';
}

/** The fields of the struct that a call builds. */
function fieldsOf(node: Of<'call'>, facts: Values): Map<string, Field> | undefined {
  const type = facts.program.types.get(node);
  const name = node.callee.kind === 'attribute' ? node.callee.member.name : textOf(node.callee, facts);
  return type?.kind === 'struct' && type.struct.name === name ? type.struct.fields : undefined;
}

/** The field that each value directly in a node is given to: as an argument, by assignment, or as its default. */
function fieldsByValue(node: Node, facts: Values): Map<Expression | undefined, Field | undefined> {
  if (node.kind === 'struct') return new Map(node.fields.map((field) => [field.default, field]));
  if (node.kind === 'call') {
    const fields = fieldsOf(node, facts);
    return new Map(
      node.args.map((it) => [it.value, it.kind === 'keyword' ? fields?.get(it.keyword.name) : undefined]),
    );
  }
  if (node.kind !== 'assign' || node.targets[0]!.kind !== 'attribute') return new Map();
  const type = facts.program.types.get(node.targets[0]!.object);
  return new Map(
    type?.kind === 'struct' ? [[node.value, type.struct.fields.get(node.targets[0]!.member.name)]] : [],
  );
}

/** How often each collection is written as the value of a hinted assignment. */
function hintedCollections(places: Place[], facts: Values): Map<string, Expression[]> {
  const byText = new Map<string, Expression[]>();
  for (const { node } of places.slice(0, facts.entryEnd))
    if (node.kind === 'hinted' && isCollection(node.value))
      add(byText, textOf(node.value!, facts), node.value!);
  return byText;
}

function changedDefaults(fields: Map<string, Field>, { mutated }: Values): Field[] {
  return [...fields.values()]
    .filter((it) => isCollection(it.default) && mutated.has(`.${it.name}`))
    .slice(0, 8);
}

export const NAME_RULES: Rule[] = [
  rule('differs-nested-def', ['def'], ({ name }, _, { owner }) => {
    return owner && [name, "a 'def' inside a function cannot be called; move it out, or use a lambda"];
  }),

  rule('differs-local-prefix', ['variable'], (node, facts, { owner, statement }) => {
    const isAssigned = statement.start === node.start && facts.targets.has(node);
    return (
      owner &&
      isAssigned &&
      textOf(node, facts).startsWith('local:') &&
      "an assignment to 'local:' is moved out of its function; leave out the prefix"
    );
  }),

  rule('differs-default', ['def'], ({ parameters }, facts) => {
    const found = parameters.find((it) =>
      facts.within(it.default).some(({ node }) => node.kind === 'variable'),
    );
    return found && [found.default!, 'a default that names a variable is None; write the value itself'];
  }),

  rule('differs-implicit-return', ['def'], (node, facts) => {
    const { body, name } = node;
    if (
      body.kind !== 'block' ||
      endsInJump(body.statements) ||
      !facts.returns.get(node)?.some((it) => it.value)
    )
      return undefined;
    const hasValue = body.statements.some(
      (it) =>
        it.kind === 'assign' || it.kind === 'hinted' || (it.kind === 'expression' && it.value.kind === 'str'),
    );
    return (
      hasValue && [
        name,
        "a function that reaches its end gives the last value that it assigned, or its docstring; end it with 'return None'",
      ]
    );
  }),

  rule('differs-context', ['variable'], (node, facts, { owner }) => {
    if (node.name !== 'context' || !owner || node.scope !== 'local') return undefined;
    const key = facts.keyOf(node);
    const isGiven = typeof key === 'object' && (key.scope?.unit.body !== owner || facts.isParameter(node));
    return (
      isGiven &&
      facts.nextUse(key, facts.placeOf(owner).from)?.node === node &&
      "'context' in a function is the interpreter's own state; give it another name"
    );
  }),

  rule('differs-caller-variable', ['call'], (node, facts, { scope }) => {
    for (const callee of facts.functionsOf(node)) {
      const hidden = facts.memo(globalsOf, callee).find((variable) => {
        const seen = scope.find(variable.name);
        return seen && seen !== variable && !seen.sources;
      });
      if (hidden)
        return `'${callee.name.name}' reads its caller's '${hidden.name}' in place of its module's; give one of them another name`;
    }
    return undefined;
  }),

  rule('differs-leaked-variable', ['comprehension', 'lambda'], (node, facts, { scope }) => {
    for (const name of facts.program.scopesMade.get(node)?.variables.keys() ?? []) {
      const outer = scope.variables.get(name);
      const next = facts.nextUse(outer, facts.placeOf(node).to);
      if (
        next &&
        next.scope.activation === scope.activation &&
        !facts.targets.has(next.node) &&
        !isInside(next.node, node)
      )
        return `the '${name}' of this ${node.kind} overwrites the one outside it, which is read later; give it another name`;
    }
    return undefined;
  }),

  rule('differs-shared-collection', ['hinted'], ({ target, hint, value }, facts, { owner, loop }) => {
    if (
      !isCollection(value) ||
      !isNamed(hint, 'list', 'dict', 'set') ||
      !facts.mutated.has(facts.keyOf(target)!)
    )
      return undefined;
    const alike = facts.memo(hintedCollections, facts.places);
    const calls = owner && facts.uses.get(facts.placeOf(owner).scope.find(owner.name.name)!);
    const isRunOnce = !loop && (!owner || (calls?.length === 1 && !calls[0]!.loop && !calls[0]!.owner));
    return (
      (!isRunOnce || alike.get(textOf(value!, facts))!.length > 1) &&
      'hinted assignments of equal collections all get the same one, with whatever was added to it; leave out the hint'
    );
  }),

  rule('differs-shared-collection', ['call'], (node, facts, { owner, loop }) => {
    const fields = fieldsOf(node, facts);
    const isGiven = ({ name }: Field) =>
      node.args.some((it) => it.kind === 'keyword' && it.keyword.name === name);
    const field = fields && facts.memo(changedDefaults, fields).find((it) => !isGiven(it));
    const isRepeated = owner || loop || facts.uses.get(facts.keyOf(node.callee)!)?.[1];
    return (
      field && isRepeated && `all instances share the default of '${field.name}'; pass a new one to each`
    );
  }),

  rule('differs-positional-fields', ['call'], (node, facts) => {
    return (
      node.args[0]?.kind === 'positional' &&
      fieldsOf(node, facts) &&
      'a struct ignores arguments that are given by position; name each field'
    );
  }),

  rule('differs-none-field', ['none', 'variable', 'call'], (node, facts, place) => {
    const { parent } = place;
    if (parent!.node.kind !== 'struct' && parent!.node.kind !== 'assign' && !isField(place, facts))
      return undefined;
    const field = facts.memo(fieldsByValue, parent!.node).get(node);
    const isStrict =
      field?.hint.kind === 'named' &&
      (isNamed(field.hint, 'int', 'float', 'str', 'bool', 'list', 'dict') ||
        facts.program.typeNames.has(field.hint.name));
    return (
      isStrict &&
      facts.valueAt(node).kinds.includes('None') &&
      `the field '${field.name}' refuses None; add '| None' to its hint`
    );
  }),

  rule('differs-int-as-float', ['int'], (node, facts, place) => {
    const outer = place.parent!.node;
    if (outer.kind !== 'hinted' && outer.kind !== 'struct' && !isField(place, facts)) return undefined;
    // A total that starts as 0 soon becomes a float here too.
    const key = outer.kind === 'hinted' && facts.keyOf(outer.target);
    if (key && typeof key === 'object' && key.bindings > 1) return undefined;
    const hint = outer.kind === 'hinted' ? outer.hint : facts.memo(fieldsByValue, outer).get(node)?.hint;
    return (
      hint &&
      isNamed(hint, 'float') &&
      `the hint float turns this into ${node.value}.0, which prints differently; write ${node.value}.0`
    );
  }),
];
