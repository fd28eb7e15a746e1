// Branches, loops and `try`.

import type { Expression, Handler, Statement } from '../../syntax/ast.js';
import { ended, factAt, merge, mergeFact, withFact, type Fact, type Flow } from '../program/flow.js';
import type { Frame, Loop } from '../program/frame.js';
import { display } from '../types/display.js';
import { joinAll, tupleItem } from '../types/lattice.js';
import { NEVER, type Member, type Type } from '../types/types.js';
import { assignTarget } from './assignments.js';
import { refusePromised } from './calls.js';
import { demandItem } from './collections.js';
import { checkCondition } from './conditions.js';
import { bindVariable } from './variables.js';

type Node<Kind> = Statement & { kind: Kind };
type Assignments = NonNullable<Frame['assignments']>;

/** Each pass carries a type one assignment further, and real loops need two or three. */
const MOST_PASSES = 16;

export function checkIf(frame: Frame, { branches, otherwise }: Node<'if'>): void {
  const ends: Flow[] = [];
  for (const { test, body } of branches) {
    const { whenTrue, whenFalse } = checkCondition(frame, test);
    ends.push(flowAfter(frame, whenTrue, body));
    frame.flow = whenFalse;
  }
  frame.checkBlock(otherwise);
  frame.flow = mergeAll([...ends, frame.flow]);
}

function flowAfter(frame: Frame, start: Flow, statements: Statement[]): Flow {
  frame.flow = start;
  frame.checkBlock(statements);
  return frame.flow;
}

/** By halves, since neighbours differ least, and a merge costs as much as its sides differ. */
function mergeAll(flows: Flow[], from = 0, to = flows.length): Flow {
  const middle = (from + to) >> 1;
  return middle === from ? flows[from]! : merge(mergeAll(flows, from, middle), mergeAll(flows, middle, to));
}

/** Only the outermost loop repeats. The others run once in each of its passes, however deep they are. */
export function checkLoop(frame: Frame, node: Node<'while' | 'for'>): void {
  const item = node.kind === 'for' ? demandItem(frame, frame.infer(node.iterable), node.iterable) : NEVER;
  if (frame.nest) return finishLoop(frame, node, passOver(frame, node, item));
  const { flow: entry, unit } = frame;
  const counts = [unit.problems, unit.uses, unit.inlays].map((list) => [list, list.length] as const);
  const nest = { start: node.start, returning: new Map(), hasGrown: true, isForced: false };
  frame.nest = nest;
  let exits!: Exits;
  for (let pass = 1; nest.hasGrown && pass <= 2 * MOST_PASSES; pass++) {
    for (const [list, count] of counts) list.length = count;
    Object.assign(nest, { hasGrown: false, isForced: pass > MOST_PASSES });
    frame.flow = entry;
    exits = passOver(frame, node, item);
  }
  if (nest.hasGrown) frame.program.unsettled.add(unit);
  frame.nest = undefined;
  finishLoop(frame, node, exits);
}

interface Exits {
  finished: Flow;
  breaks: Flow[];
}

function passOver(frame: Frame, node: Node<'while' | 'for'>, item: Type): Exits {
  const nest = frame.nest!;
  const returning = nest.returning.get(node);
  const head = returning ? merge(returning, frame.flow) : frame.flow;
  const outer = frame.loop;
  const loop: Loop = (frame.loop = { breaks: [], continues: [] });
  frame.flow = head;
  let finished: Flow | undefined;
  if (node.kind === 'for') assignTarget(frame, node.target, item, node.target);
  else ({ whenTrue: frame.flow, whenFalse: finished } = checkCondition(frame, node.test));
  frame.checkBlock(node.body);
  frame.loop = outer;
  const next = merge(head, mergeAll([...loop.continues, frame.flow]));
  nest.hasGrown ||= next !== head;
  nest.returning.set(node, next);
  return { finished: finished ?? next, breaks: loop.breaks };
}

function finishLoop(frame: Frame, { otherwise }: Node<'while' | 'for'>, { finished, breaks }: Exits): void {
  frame.flow = mergeAll([flowAfter(frame, finished, otherwise), ...breaks]);
}

export function checkJump(frame: Frame, kind: 'break' | 'continue'): void {
  // One outside a loop has been reported, and should not hide what follows it.
  if (!frame.loop) return;
  frame.loop[kind === 'break' ? 'breaks' : 'continues'].push(frame.flow);
  frame.flow = ended(frame.flow);
}

export function checkTry(frame: Frame, node: Node<'try'>): void {
  const isOutermost = !frame.assignments;
  frame.assignments ??= [];
  if (node.cleanup.length === 0) checkHandled(frame, node);
  else
    withCleanup(
      frame,
      () => checkHandled(frame, node),
      () => frame.checkBlock(node.cleanup),
    );
  if (isOutermost) frame.assignments = undefined;
}

/** The flow in which an error may come at any point since `entry`, when there had been `count` assignments. */
function interrupted(frame: Frame, entry: Flow, count: number): Flow {
  let flow: Flow = {
    ...entry,
    narrowings: entry.narrowings.filter((known) => frame.flow.narrowings.includes(known)),
  };
  for (const { slot, fact } of frame.assignments!.slice(count)) {
    flow = withFact(flow, slot, mergeFact(factAt(flow, slot), fact)!);
  }
  return flow;
}

function checkHandled(frame: Frame, { body, handlers, otherwise }: Node<'try'>): void {
  const entry = frame.flow;
  const count = frame.assignments!.length;
  frame.handlers += handlers.length;
  frame.checkBlock(body);
  frame.handlers -= handlers.length;
  const raised = interrupted(frame, entry, count);
  frame.checkBlock(otherwise);
  const ends = [frame.flow];
  for (const handler of handlers) {
    frame.flow = raised;
    checkHandler(frame, handler);
    ends.push(frame.flow);
  }
  frame.flow = mergeAll(ends);
}

/** The clean-up is checked once, for every way of reaching it. Each way then goes on with what it assigned. */
function withCleanup(frame: Frame, checkGuarded: () => void, checkCleanup: () => void): void {
  const { flow: entry, loop } = frame;
  const assignments = frame.assignments!;
  const jumps = loop ? [loop.breaks, loop.continues].map((list) => [list, list.length] as const) : [];
  const start = assignments.length;
  checkGuarded();
  const normal = frame.flow;
  const pending = jumps.map(([list, count]) => [list, list.splice(count)] as const);
  frame.flow = interrupted(frame, entry, start);
  const count = assignments.length;
  checkCleanup();
  const cleaned = frame.flow;
  const assigned = assignments.slice(count);
  for (const [list, flows] of pending)
    for (const flow of flows) list.push(afterCleanup(flow, cleaned, assigned));
  frame.flow = afterCleanup(normal, cleaned, assigned);
}

function afterCleanup(before: Flow, cleaned: Flow, assigned: Assignments): Flow {
  let flow: Flow = {
    isLive: before.isLive && cleaned.isLive,
    facts: before.facts,
    narrowings: cleaned.narrowings,
  };
  for (const { slot, fact: written } of assigned) {
    const fact = factAt(cleaned, slot) ?? written;
    const staysBound = factAt(flow, slot)?.isBound === true && written.isBound;
    flow = withFact(flow, slot, { ...fact, isBound: fact.isBound || staysBound });
  }
  return flow;
}

const UNBOUND: Fact = { type: NEVER, isBound: false };

function checkHandler(frame: Frame, { kinds, binding, body }: Handler): void {
  const caught = kinds.length > 0 ? joinAll(kinds.map((kind) => caughtBy(frame, kind))) : ANY_ERROR;
  if (!binding) return frame.checkBlock(body);
  const variable = frame.scope.declare(binding.name);
  const { loop } = frame;
  const jumps = loop ? [loop.breaks, loop.continues].map((list) => [list, list.length] as const) : [];
  bindVariable(frame, variable, caught);
  frame.noteBinding(variable, binding);
  frame.checkBlock(body);
  // However the handler ends, its name is unbound.
  frame.setFact(variable, UNBOUND);
  const slot = frame.unit.slotOf(variable);
  for (const [list, count] of jumps)
    list.push(...list.splice(count).map((flow) => withFact(flow, slot, UNBOUND)));
}

const ANY_ERROR: Member = { kind: 'error', name: 'Exception' };

function caughtBy(frame: Frame, node: Expression): Type {
  const type = frame.infer(node);
  const errorOf = (kind: Member): Type | undefined =>
    kind.kind === 'error-kind' ? { kind: 'error', name: kind.name } : undefined;
  const caught = frame.each(type, (member) =>
    member.kind === 'tuple' ? frame.each(tupleItem(member), errorOf) : errorOf(member),
  );
  return (
    caught ??
    frame.report(node, 'invalid-exception', `'except' needs a kind of error, found ${display(type)}`)
  );
}

export function checkRaise(frame: Frame, { value, cause }: Node<'raise'>): void {
  for (const node of [value, cause]) {
    if (!node) continue;
    const type = frame.infer(node);
    frame.eachReporting(type, (member) => {
      if (member.kind === 'error-kind') return refusePromised(frame, member.name, node) ?? NEVER;
      const isRaisable =
        member.kind === 'error' || member.kind === 'str' || (member.kind === 'None' && node === cause);
      return isRaisable
        ? NEVER
        : frame.report(
            node,
            'invalid-exception',
            `only an error or a str can be raised, found ${display(type)}`,
          );
    });
  }
  frame.flow = ended(frame.flow);
}
