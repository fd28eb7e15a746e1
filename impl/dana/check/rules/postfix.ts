// Chains of calls, attributes, indexes and slices. They are walked in a loop, since a chain can be any length.

import { CORE_FUNCTIONS } from '../../runtime/builtins/index.js';
import type { Attribute, Call, Expression, Index, Slice } from '../../syntax/ast.js';
import { expectedByMethod } from '../library/methods.js';
import type { Argument, Frame } from '../program/frame.js';
import { contentsOf, valueOf } from '../types/contents.js';
import { display } from '../types/display.js';
import { ANY, BOOL, membersOf, OBJECT, type Signature, type Type } from '../types/types.js';
import { hasMethod, memberOf, readAttribute, readIndex, readSlice } from './access.js';
import { calledWith, slotFor, typeOfArgument } from './arguments.js';
import { constructorOf } from './calls.js';
import { demandItem } from './collections.js';
import { chooseCase, generalOf, noteHandedOn, takesFirst } from './overloads.js';
import { forgetAfterCall, isPlain, narrowedAt } from './paths.js';
import { callOnReceiver } from './sugar.js';
import { readVariable, sight } from './variables.js';

type Step = Attribute | Call | Index | Slice;

/** What a literal should be as the argument at a position or under a keyword, given the arguments before it. */
type Guide = (key: number | string, earlier: Argument[]) => Type | undefined;

export function inferPostfix(frame: Frame, last: Step, expected?: Type): Type {
  const steps: Step[] = [];
  let base: Expression = last;
  while (
    base.kind === 'attribute' ||
    base.kind === 'call' ||
    base.kind === 'index' ||
    base.kind === 'slice'
  ) {
    steps.push(base);
    base =
      base.kind !== 'call'
        ? base.object
        : base.callee.kind === 'attribute'
          ? base.callee.object
          : base.callee;
  }
  const first = steps.at(-1)!;
  const isCalled = first.kind === 'call' && first.callee === base;
  let type: Type;
  if (isCalled && base.kind === 'lambda') type = callAtOnce(frame, base, steps.pop() as Call);
  else type = isCalled ? inferCallee(frame, base) : frame.infer(base);
  for (const step of steps.reverse()) {
    type = inferStep(frame, step, type, step === last ? expected : undefined);
    if (type === OBJECT && !frame.isStrict) type = ANY;
    frame.program.types.set(step, type);
  }
  return type;
}

/** A lambda that is called where it stands, as in a pipeline, takes the types of its arguments. */
function callAtOnce(frame: Frame, lambda: Expression, node: Call): Type {
  const args = evaluateArguments(frame, node, () => undefined);
  const types = args.map((argument) => typeOfArgument(frame, argument));
  const known = args.every(({ kind }) => kind === 'positional') ? types : [];
  return frame.call(frame.infer(lambda, calledWith(known)), { span: node, args });
}

function inferCallee(frame: Frame, node: Expression): Type {
  if (node.kind !== 'variable') return frame.infer(node);
  const isCore = node.scope === 'local' && CORE_FUNCTIONS.has(node.name);
  return isCore ? { kind: 'builtin', name: node.name } : readVariable(frame, node);
}

function inferStep(frame: Frame, step: Step, object: Type, expected: Type | undefined): Type {
  switch (step.kind) {
    case 'attribute': {
      const type = readAttribute(frame, object, step.member);
      if (membersOf(object).some(({ kind }) => kind === 'module')) noteHandedOn(frame, type, step);
      const narrowed = narrowedAt(frame, step, type);
      frame.program.focus?.member(frame.unit, step.member, narrowed, object);
      return narrowed;
    }
    case 'index':
      return narrowedAt(frame, step, readIndex(frame, step, object, frame.infer(step.index)));
    case 'slice':
      return readSlice(frame, step, object, expected);
    case 'call':
      return inferCall(frame, step, object, expected);
  }
}

/** `subject` is the receiver of a method call, or else the function. */
function inferCall(frame: Frame, node: Call, subject: Type, expected: Type | undefined): Type {
  const { callee } = node;
  const isMethod = callee.kind === 'attribute';
  // A chain of calls may run over several lines, so a method's call starts at its name.
  const span = isMethod ? callee.member : node;
  const guide: Guide = isMethod
    ? (key) => guideMethod(frame, callee, subject, key)
    : (key, earlier) => guideCall(frame, subject, key, earlier[0]?.type);
  const invocation = { span, expected, args: evaluateArguments(frame, node, guide) };
  const result = isMethod
    ? callOnReceiver(frame, callee, subject, invocation)
    : frame.call(subject, invocation);
  // A lambda that no parameter took is still checked.
  for (const argument of invocation.args) if (!argument.wasCalled) typeOfArgument(frame, argument, ANY);
  return result;
}

function evaluateArguments(frame: Frame, call: Call, guide: Guide): Argument[] {
  const args: Argument[] = [];
  for (const argument of call.args) {
    const { kind, value: node } = argument;
    if (kind === '*' || kind === '**') {
      for (const part of spread(frame, kind, node)) args.push(part);
      continue;
    }
    const keyword = argument.kind === 'keyword' ? argument.keyword : undefined;
    const expected = takesGuidance(node) ? guide(keyword?.name ?? args.length, args) : undefined;
    // A lambda is checked later, but its defaults run now.
    if (node.kind === 'lambda' && node.parameters.some(({ default: value }) => value && !isPlain(value)))
      forgetAfterCall(frame);
    args.push({
      kind,
      span: node,
      node,
      keyword,
      type: node.kind === 'lambda' ? undefined : frame.infer(node, expected),
    });
  }
  // As at run time, a `*` argument after a keyword still goes before it.
  const isNamed = ({ kind }: Argument) => Number(kind === 'keyword' || kind === '**');
  return call.args.some(({ kind }) => kind === '*') ? args.sort((a, b) => isNamed(a) - isNamed(b)) : args;
}

const GUIDED = new Set([
  'list',
  'set',
  'dict',
  'tuple',
  'comprehension',
  'conditional',
  'binary',
  'call',
  'slice',
  'and',
  'or',
]);

/** Whether the expression can build a collection, whose type then follows what is expected, or may be meant as a bool. */
export function takesGuidance(node: Expression): boolean {
  return GUIDED.has(node.kind);
}

/** A spread argument has the type of its elements. A tuple of known length stands for that many arguments. */
function spread(frame: Frame, kind: '*' | '**', node: Expression): Argument[] {
  const type = frame.infer(node);
  if (kind === '*' && type.kind === 'tuple' && !type.rest) {
    return (type.picked ?? type.items).map((item) => ({ kind: 'positional', span: node, type: item }));
  }
  if (kind === '*') return [{ kind, span: node, type: demandItem(frame, type, node) }];
  const values = frame.each(type, (member) => {
    const hasNames =
      member.kind === 'dict' && frame.holds(contentsOf(frame, member.key), (key) => key.kind === 'str');
    return hasNames ? valueOf(frame, member.value) : undefined;
  });
  const complain = () => `the argument after ** must be a dict with str keys, found ${display(type)}`;
  return [{ kind, span: node, type: values ?? frame.report(node, 'invalid-argument', complain()) }];
}

function guideCall(
  frame: Frame,
  callee: Type,
  key: number | string,
  first: Type | undefined,
): Type | undefined {
  const [member] = membersOf(callee);
  if (member?.kind === 'builtin' && member.name === 'bool') return BOOL;
  let signature: Signature | undefined;
  if (member?.kind === 'constructor') signature = constructorOf(frame, member.struct);
  if (member?.kind === 'overloads') {
    const [value] = first ? membersOf(first) : [];
    signature = value && chooseCase(member, value);
    if (!member.general) signature ??= member.latest.signature;
  }
  const general = generalOf(member);
  if (general?.kind === 'function') signature ??= general.signature;
  return signature && slotFor(signature.parameters, key)?.type;
}

function guideMethod(frame: Frame, node: Attribute, receiver: Type, key: number | string): Type | undefined {
  const { name } = node.member;
  const member = membersOf(receiver).find(({ kind }) => kind !== 'None');
  if (!member) return undefined;
  if (hasMethod(member, name))
    return typeof key === 'number' ? expectedByMethod(member, name, key) : undefined;
  const held = member.kind === 'dict' ? undefined : memberOf(frame, member, node.member);
  const guided = held && guideCall(frame, held, key, undefined);
  if (guided || member.kind === 'module') return guided;
  const shifted = typeof key === 'number' ? key + 1 : key;
  const visible = sight(frame, name, frame.scope)?.type;
  const byName = visible && guideCall(frame, visible, shifted, member);
  if (byName) return byName;
  const units = frame.program.topLevelDefinitions.get(name);
  const method = units?.findLast(({ type }) => type && takesFirst(type.signature, member));
  return method && guideCall(frame, method.type!, shifted, member);
}
