// Takes a parameter from a function, or a field from a struct, together with the arguments for it.

import { nameOf, type Binding, type Expression, type Statement } from '../generate/tree.js';
import { allExpressions, mapExpression, rewrite, statementsIn } from '../generate/walk.js';

type Definition = Extract<Statement, { kind: 'def' | 'struct' }>;

interface Removal {
  definition: Definition;
  replacement: Definition;
  place: number;
  name: string;
}

function removalsOf(definition: Statement): Removal[] {
  if (definition.kind === 'def') {
    const removals = definition.parameters.map(({ binding }, place) => {
      const parameters = definition.parameters.toSpliced(place, 1);
      const body = { ...definition.body, binds: definition.body.binds.filter((it) => it !== binding) };
      return { definition, replacement: { ...definition, parameters, body }, place, name: binding.name };
    });
    // A call may be chosen by the first, or be written as its method.
    return removals.slice(1);
  }
  if (definition.kind !== 'struct') return [];
  const signature = definition.binding.signature!;
  const fields = signature.parameters.length > 1 ? signature.parameters : [];
  return fields.map(({ name }, place) => {
    const binding = {
      ...definition.binding,
      signature: { ...signature, parameters: fields.toSpliced(place, 1) },
    };
    const replacement = { ...definition, binding, defaults: definition.defaults.toSpliced(place, 1) };
    return { definition, replacement, place, name };
  });
}

function removed(statements: Statement[], { definition, replacement, place, name }: Removal): Statement[] {
  const expression = (original: Expression): Expression => {
    const node = mapExpression(original, expression);
    if (node.kind === 'field' && node.name === name && node.object.type.text === definition.binding.name) {
      // An unknown name makes `pruned` drop the whole statement.
      return nameOf({ name: '(removed)', type: node.type });
    }
    if (node.kind !== 'call' || node.callee !== definition.binding) return node;
    const args = node.args.filter(({ keyword }, i) => (keyword ? keyword !== name : i !== place));
    return { ...node, callee: replacement.binding, args };
  };
  const statement = (node: Statement) => (node === definition ? [replacement] : undefined);
  return rewrite(rewrite(statements, { statement }), { expression });
}

/** The callees whose arguments must stay: those of pipelines, and of calls that may hold a planted fault. */
function fixedCallees(statements: Statement[]): Binding[] {
  const stages = statementsIn(statements).flatMap((node) => (node.kind === 'pipeline' ? node.stages : []));
  const pinned = allExpressions(statements).flatMap((node) =>
    node.kind === 'call' && node.pinned ? node.callee : [],
  );
  return [...stages.flatMap(({ callees }) => callees), ...pinned];
}

export function withLesserDefinitions(statements: Statement[]): (() => Statement[])[] {
  const fixed = fixedCallees(statements);
  const removals = statementsIn(statements).flatMap(removalsOf);
  return removals
    .filter(({ definition }) => !fixed.includes(definition.binding))
    .map((it) => () => removed(statements, it));
}
