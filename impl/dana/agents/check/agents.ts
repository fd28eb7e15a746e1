// `agent`, and whether a value has the methods of an interface.

import type { Argument, Frame } from '../../check/program/frame.js';
import type { Struct } from '../../check/program/scopes.js';
import { checkTypeName } from '../../check/rules/hints.js';
import { forgetAfterCall } from '../../check/rules/paths.js';
import { callOnReceiver, topLevelMethods } from '../../check/rules/sugar.js';
import { assignName } from '../../check/rules/variables.js';
import { display } from '../../check/types/display.js';
import { fits } from '../../check/types/fits.js';
import { grow } from '../../check/types/lattice.js';
import { NEVER, type Member, type Signature, type Type } from '../../check/types/types.js';
import type { AgentDefinition, Attribute, Identifier } from '../../syntax/ast.js';
import { FAMILY_METHODS } from '../methods.js';
import { contractOf } from './contracts.js';

/** An agent has its blueprint's type. */
export function checkAgent(frame: Frame, { name, making }: AgentDefinition): void {
  // Settings and defaults run in the order of the fields, so any of them may come after a call in another.
  if (frame.isStrict) forgetAfterCall(frame);
  const blueprint = frame.attempt(() => frame.infer(making.callee)) ?? NEVER;
  const type = frame.holds(
    blueprint,
    (member) => member.kind === 'constructor' && member.struct.family === 'agent',
  )
    ? frame.infer(making)
    : frame.report(making, 'type-mismatch', 'an agent needs an agent_blueprint');
  checkTypeName(frame, name);
  assignName(frame, name, type);
}

/** With `only`, it asks about that one method, as a call at this place would find it. */
export function breachOf(frame: Frame, found: Member, wanted: Struct, only?: string): string | undefined {
  const isSame = (other: Member) =>
    other === found || (other.kind === 'struct' && found.kind === 'struct' && other.struct === found.struct);
  if (frame.comparing.some(([other, contract]) => contract === wanted && isSame(other))) return undefined;
  if (frame.isStrict && found.kind !== 'struct') return 'it is no struct';

  frame.comparing.push([found, wanted]);
  const { flow } = frame;
  const breaches = [...contractOf(frame, wanted).values()]
    .filter(({ signature }) => signature.name === (only ?? signature.name))
    .map(({ signature }) => breachIn(frame, found, signature, wanted));
  frame.flow = flow;
  frame.comparing.pop();
  const breach = breaches.find((each) => each);
  if (!breach && frame.isStrict) grow(wanted.admitted, structsBehind(frame, found));
  return breach;
}

function structsBehind(frame: Frame, value: Member): Type {
  return value.kind === 'struct' && value.struct.contract ? frame.read(value.struct.admitted) : value;
}

/** Calls the method as a holder of the interface would. */
function breachIn(frame: Frame, found: Member, signature: Signature, wanted: Struct): string | undefined {
  const { name, parameters, returns } = signature;
  const span = { start: frame.at, end: frame.at };
  const member = { name, ...span };
  const node: Attribute = { kind: 'attribute', object: { kind: 'none', ...span }, member, ...span };
  const args = parameters
    .filter(({ kind }) => kind === 'plain' || kind === 'positional')
    .map(({ type }): Argument => ({ kind: 'positional', span, type }));

  const { problems } = frame.unit;
  const count = problems.length;
  const result = callOnReceiver(frame, node, found, {
    span: wanted.identifier,
    args,
    expected: returns.type,
  });
  const [problem] = problems.splice(count);
  if (problem?.code === 'unknown-method' || (frame.isStrict && !isOwnMethod(frame, found, member))) {
    return `it has no method '${name}'`;
  }
  if (problem)
    return `its method '${name}' does not take (${args.map(({ type }) => display(type!)).join(', ')})`;
  return fits(frame, result, returns.type)
    ? undefined
    : `its method '${name}' gives ${display(result)}, not ${display(returns.type)}`;
}

/** A general function is a method only where its name is in reach, which it may not be where the value goes. */
function isOwnMethod(frame: Frame, found: Member, identifier: Identifier): boolean {
  const { name } = identifier;
  if (found.kind !== 'struct') return false;
  const { fields, family } = found.struct;
  if (fields.has(name) || contractOf(frame, found.struct).has(name)) return true;
  return (
    (family !== undefined && FAMILY_METHODS[family].has(name)) ||
    topLevelMethods(frame, identifier, found).length > 0
  );
}
