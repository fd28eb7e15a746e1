// Where it matters that a call gives a promise. values.ts says which do.

import type { Call, Expression, Statement } from '../../syntax/ast.js';
import { effectsOf } from './effects.js';
import { isInside, methodName, words } from './helpers.js';
import { isField, isShown, operationOf, rule, takerOf, textOf, VALUES, type Rule } from './rule.js';
import { MUTATORS, type Place } from './survey.js';
import type { Value, Values } from './values.js';

/** The built-ins that wait for a promise, and the methods that only keep, compare or iterate it. */
const TOLERANT = words(
  'print log str max min reason llm noop case .append .extend .update .join .count .index .remove .remember .solve .plan .reason .chat',
);
const KEEPS_SECOND = words('.get .setdefault .insert .pop');
const CONVERTED_HINTS = words('int float str bool list dict tuple set');

function cure(name: string | undefined, facts: Values): string {
  const isOwn = facts.program.topLevelDefinitions.has(name!);
  return isOwn ? `write 'sync def ${name}'` : 'put the result in a variable first, and test for None with ==';
}

/** What goes wrong with a promise where it stands. */
function misuseOf(place: Place, facts: Values): string | false | undefined {
  const { node } = place;
  const parent = place.parent!.node;
  const taker = takerOf(place, facts);
  const operation = operationOf(place);
  if (taker?.name === '.format' && parent.kind === 'call')
    return /{[^}]*:/.test(textOf(parent.callee, facts)) && 'a format refuses it';
  if (taker) {
    const isTolerant =
      TOLERANT.includes(taker.name) || (taker.position === 1 && KEEPS_SECOND.includes(taker.name));
    return !isTolerant && `${taker.name.replace('.', '')}() does not see the value in it`;
  }
  if (operation?.isLeft && operation.operator.endsWith('in'))
    return !facts.is(operation.other, 'list', 'tuple') && "'in' does not find it";
  if (operation?.operator === '%' && !operation.isLeft)
    return /%[\d.]*[df]/.test(textOf(operation.other, facts)) && 'a format refuses it';
  if ((parent.kind === 'index' || parent.kind === 'slice') && parent.object !== node)
    return 'it does not work as an index or key';
  if (parent.kind === 'attribute' && facts.targets.has(parent)) return 'a field that is set on it is lost';
  if (parent.kind === 'assign' && parent.value === node)
    return parent.targets[0]!.kind === 'attribute' && 'a hinted field refuses it';
  if (parent.kind === 'hinted' && parent.value === node)
    return (
      parent.hint.kind === 'named' && CONVERTED_HINTS.includes(parent.hint.name) && 'the hint refuses it'
    );
  // A struct takes one promise off each of its arguments.
  return isField(place, facts) && facts.valueAt(node as Expression).promises > 1 && 'a field refuses it';
}

function heldPromise({ items }: Value, depth: number): Value | undefined {
  return !items || depth === 0 ? undefined : items.promises > 0 ? items : heldPromise(items, depth - 1);
}

/** The statement that follows, in the same block or after the `if` that it ends. */
function nextOf(statement: Statement, facts: Values): Statement | undefined {
  const { to, parent } = facts.placeOf(statement);
  const next = to < facts.entryEnd ? facts.places[to] : undefined;
  const isLast = parent && (!next || !isInside(next.node, parent.node));
  return isLast && parent.node.kind !== 'if' ? undefined : next?.statement;
}

/** The first nodes of a statement, without its blocks. */
function headOf(statement: Statement | undefined, facts: Values): Place[] {
  const from = statement ? facts.placeOf(statement).from : facts.entryEnd;
  return facts.places.slice(from, from + 40).filter((place) => place.statement === statement);
}

/** The argument of a call that the next statement changes in place. */
function changedArgument({ args }: Call, next: Place[], facts: Values): Place | undefined {
  const changes = next.some(({ node }) =>
    node.kind === 'call'
      ? MUTATORS.has(methodName(node)!) || effectsOf(node, facts).includes('changes something')
      : node.kind !== 'variable' && facts.targets.has(node),
  );
  const keys = changes
    ? args.map(({ value }) => facts.is(value, 'list', 'dict', 'set', 'struct') && facts.keyOf(value))
    : [];
  return next.find(({ node }) => node.kind === 'variable' && keys.includes(facts.keyOf(node) ?? ''));
}

/** Whether the caller goes on while the call still runs. `isWaited` tells if a variable is read in time. */
function isLeftRunning(
  call: Call,
  place: Place,
  facts: Values,
  isWaited: (name: string) => boolean,
): boolean {
  const parent = place.parent!.node;
  if (parent.kind === 'assign')
    return parent.targets.some((it) => it.kind !== 'variable' || !isWaited(it.name));
  if (parent.kind === 'comprehension') return parent.value === call;
  return parent.kind === 'expression' || takerOf(place, facts)?.name === '.append';
}

/** Nothing runs after the last statement of a program or of its main function, and its result is waited for. */
function endsProgram({ statement, owner, loop }: Place, facts: Values): boolean {
  const isMain = !owner || /^(main|__main__)$/.test(owner.name.name);
  return isMain && !loop && statement.kind === 'expression' && !nextOf(statement, facts);
}

export const PROMISE_RULES: Rule[] = [
  rule('differs-promise', ['variable', 'call', 'index', 'conditional'], (node, facts, place) => {
    const misuse = misuseOf(place, facts);
    if (!misuse || facts.targets.has(node)) return undefined;
    const { promises, promisedBy: name } = facts.valueAt(node);
    return promises > 0 && `this is a promise from '${name}', and ${misuse}; ${cure(name, facts)}`;
  }),

  rule('differs-promise-is', ['compare'], ({ first, rest: [operation] }, facts, { statement }) => {
    if (!operation!.operator.startsWith('is')) return undefined;
    const { promises, promisedBy, isPromisedNone } = facts.valueAt(first);
    const isOfNone = operation!.operand.kind === 'none';
    // Such an assert is there for the day when the function does give None.
    const cannotFail =
      statement.kind === 'assert' && operation!.operator === 'is not' && isOfNone && !!promisedBy;
    if (!cannotFail && !(isOfNone ? isPromisedNone : promises > 0)) return undefined;
    const result = cannotFail
      ? 'so this assert cannot fail'
      : `so '${operation!.operator}' is always ${operation!.operator === 'is' ? 'False' : 'True'}`;
    return `'${promisedBy}' gives a promise, which is never ${textOf(operation!.operand, facts)} itself, ${result}; compare with == or !=`;
  }),

  rule('differs-promise-held', [...VALUES], (node, facts, place) => {
    const parent = place.parent!.node;
    const clause = parent.kind === 'comprehension' ? parent.clauses[0] : undefined;
    const isUnpacked = clause?.iterable === node && clause.target.kind === 'unpack';
    const isMisused =
      isShown(place, facts) ||
      /^(\.join|set)$/.test(takerOf(place, facts)?.name ?? '') ||
      (node.kind === 'comprehension' && node.builds === 'set');
    const held = (isMisused || isUnpacked) && heldPromise(facts.valueAt(node), isMisused ? 3 : 1);
    return (
      held &&
      `this holds promises from '${held.promisedBy}', which are shown, joined and hashed in place of their values; ${cure(held.promisedBy, facts)}`
    );
  }),

  rule('differs-not-awaited', ['call'], (node, facts, place) => {
    const name = facts.threadsOf(node)[0]?.name.name;
    if (!name) return undefined;
    const { attempt, statement, loop } = place;
    const effects = effectsOf(node, facts);
    if (attempt) {
      const isRead = (variable: string) => {
        const use = facts.nextUse(place.scope.find(variable), facts.placeOf(statement).to);
        return !!use && isInside(use.node, attempt.body);
      };
      if (place.parent!.node.kind === 'return' || isLeftRunning(node, place, facts, isRead))
        return `'${name}' runs on a thread, so its error comes where the result is read, or never, and this 'try' misses it; write 'sync def ${name}'`;
    }
    const isDropped = statement.kind === 'expression' && statement.value === node;
    // Calls that overlap take a test's scripted replies in any order.
    const matters = (effect: string) =>
      effect === 'asks the model'
        ? !!loop && facts.entry.source.text.includes('mock-reason:')
        : isDropped || effect === 'prints' || effect === 'changes something';
    const effect = effects.includes('asserts') && isDropped ? 'asserts' : effects.find(matters);
    const next = headOf(nextOf(statement, facts), facts);
    const isWaited = (variable: string) =>
      next.some(({ node: it }) => it.kind === 'variable' && it.name === variable);
    if (endsProgram(place, facts) || !isLeftRunning(node, place, facts, isWaited)) return undefined;
    const changed = changedArgument(node, next, facts);
    const result = !effect
      ? changed && `it may see the next statement's change to '${textOf(changed.node, facts)}'`
      : effect === 'asserts' || effect === 'may raise an error'
        ? `it ${effect}, and a failure is lost`
        : `it ${effect} late or out of order`;
    return (
      result &&
      `'${name}' runs on a thread that nothing waits for here, so ${result}; write 'sync def ${name}'`
    );
  }),

  rule('differs-recursion', ['binary'], ({ first, rest }, facts, { owner }) => {
    const recurs = (node: Expression) => node.kind === 'call' && facts.threadsOf(node).includes(owner!);
    return (
      recurs(first) &&
      recurs(rest[0]!.operand) &&
      `each of these calls holds a thread while it waits, so the program hangs once they run out; write 'sync def ${owner!.name.name}'`
    );
  }),
];
