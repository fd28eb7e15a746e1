import { literal } from './literals.js';
import type { Scope } from './scope.js';
import { form } from './template.js';
import { apply, nameOf, pinned, type Binding, type Expression } from './tree.js';
import { BOOL, typeOf, type Type } from './types.js';

const IS_NONE = [form('<0> is None'), form('<0> is None'), form('<0> == None')];
const IS_NOT_NONE = [form('<0> is not None'), form('<0> is not None'), form('<0> != None')];
const IS_INSTANCE = [
  form('isinstance(<0>, <1>)'),
  form('isinstance(<0>, <1>)'),
  form('isinstance(<0>, (<1>,))'),
  form('type(<0>) == "<1>"'),
  form('type(<0>) in ["<1>", "function"]'),
];
const IS_NOT_INSTANCE = [form('not isinstance(<0>, <1>)'), form('type(<0>) != "<1>"')];

/** A test, and its variable as seen where the test holds and where it fails. */
interface Narrowing {
  test: Expression;
  holds: Binding;
  fails: Binding;
}

export function narrowing(scope: Scope): Narrowing | undefined {
  const { dice } = scope;
  const variable = dice.pickIfAny(
    scope.names.filter((it) => it.type.kind === 'union' && it.owner === scope.frame),
  );
  if (!variable || variable.name.includes(':')) return undefined;

  // A `float` may hold an int, which `isinstance` does not call a float.
  const member = dice.pick(variable.type.args.filter(({ kind }) => kind !== 'float'));
  const others = typeOf('union', ...variable.type.args.filter((it) => it !== member));
  const view = (type: Type): Binding => ({ ...variable, type, narrowed: true });
  const negated = dice.percent(member.kind === 'None' ? 60 : 25);
  const [plain, negative] = member.kind === 'None' ? [IS_NONE, IS_NOT_NONE] : [IS_INSTANCE, IS_NOT_INSTANCE];
  const typeName = literal(member, member.kind === 'struct' ? member.text : member.kind);
  const operands = [nameOf(variable), typeName].map(pinned);
  return {
    test: pinned(apply(BOOL, dice.pick(negated ? negative : plain), ...operands)),
    holds: view(negated ? others : member),
    fails: view(negated ? member : others),
  };
}
