// A wrong value is found only if it is printed.

import type { Scope } from './scope.js';
import { form } from './template.js';
import { apply, nameOf, pinned, type Expression, type Statement } from './tree.js';
import { typeOf } from './types.js';

const SORTED = form('sorted(<0>)');
const VALUES_A_LINE = 4;

/** Sets are printed sorted, since their order is not specified. */
export function printing(...values: Expression[]): Statement {
  const shown = (value: Expression) =>
    value.type.kind === 'set' ? apply(typeOf('list', ...value.type.args), SORTED, value) : value;
  return {
    kind: 'print',
    values: values.map((value) => shown({ ...value, pinned: value.type.kind === 'any' })),
  };
}

export function print(scope: Scope, ...values: Expression[]): void {
  scope.add(printing(...values));
}

/** Prints the last value of each variable that the block has declared. */
export function observe(scope: Scope): void {
  const declared = scope.statements.flatMap((it) => (it.kind === 'declare' ? it.targets : []));
  const visible = declared.flatMap(
    ({ name }) => scope.names.find((it) => it.name === name && !it.signature) ?? [],
  );
  for (let i = 0; i < visible.length; i += VALUES_A_LINE) {
    print(
      scope,
      ...visible
        .slice(i, i + VALUES_A_LINE)
        .map(nameOf)
        .map(pinned),
    );
  }
}
