// Branches, loops and `try`.

import type { Expression, Handler, Statement } from '../../syntax/ast.js';
import { ended, factAt, merge, mergeFact, withFact, type Fact, type Flow } from '../program/flow.js';
import type { Frame, Loop } from '../program/frame.js';
import { display } from '../types/display.js';
import { tupleItem } from '../types/lattice.js';
import { NEVER, withOrigin, type Member, type Type } from '../types/types.js';
import { assignTarget } from './assignments.js';
import { refusePromised } from './calls.js';
import { demandItem } from './collections.js';
import { checkCondition } from './conditions.js';
import { forgetAfterCall, forgetPart } from './paths.js';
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
  // A union then lists its members in the order in which they were assigned.
  frame.flow = mergeAll(otherwise.length > 0 ? [...ends, frame.flow] : [frame.flow, ...ends]);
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
  const counts = [unit.problems, unit.warnings, unit.uses, unit.inlays].map(
    (list) => [list, list.length] as const,
  );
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
  frame.forgotten ??= [];
  if (node.cleanup.length === 0) checkHandled(frame, node);
  else checkWithCleanup(frame, node);
  if (isOutermost) frame.assignments = frame.forgotten = undefined;
}

/** Gives a function for the flow in which an error has come at some point between now and its call. */
function watchForErrors(frame: Frame): () => Flow {
  const { flow: entry, assignments = [], forgotten = [] } = frame;
  const [assignmentCount, forgottenCount] = [assignments.length, forgotten.length];
  return () => {
    const current = frame.flow;
    frame.flow = entry;
    for (const part of new Set(forgotten.splice(forgottenCount))) {
      if (part === undefined) forgetAfterCall(frame);
      else forgetPart(frame, part);
    }
    let { flow } = frame;
    frame.flow = current;
    for (const { slot, fact } of assignments.slice(assignmentCount)) {
      flow = withFact(flow, slot, mergeFact(factAt(flow, slot), fact)!);
    }
    return flow;
  };
}

/** How many `break`s and `continue`s the loop around this point has met. */
function countJumps({ loop }: Frame): number[] {
  return [loop?.breaks.length ?? 0, loop?.continues.length ?? 0];
}

function rewriteJumps({ loop }: Frame, from: number[], to: number[], rewrite: (flow: Flow) => Flow): void {
  for (const [which, flows] of (loop ? [loop.breaks, loop.continues] : []).entries()) {
    for (let index = from[which]!; index < to[which]!; index++) flows[index] = rewrite(flows[index]!);
  }
}

function checkHandled(frame: Frame, { body, handlers, otherwise }: Node<'try'>): void {
  const interrupted = watchForErrors(frame);
  frame.handlers += handlers.length;
  frame.checkBlock(body);
  frame.handlers -= handlers.length;
  let raised = interrupted();
  frame.checkBlock(otherwise);
  const ends = [frame.flow];
  for (const handler of handlers) {
    frame.flow = raised;
    frame.at = handler.start;
    const caught = caughtBy(frame, handler.caught);
    // The next handler is tried after this one's kinds were evaluated.
    raised = frame.flow;
    checkHandler(frame, handler, caught);
    ends.push(frame.flow);
  }
  frame.flow = mergeAll(ends);
}

/** The clean-up is checked once, for every way of reaching it. Each way then goes on with what it assigned. */
function checkWithCleanup(frame: Frame, node: Node<'try'>): void {
  const interrupted = watchForErrors(frame);
  const jumpsBefore = countJumps(frame);
  checkHandled(frame, node);
  const jumpsAfter = countJumps(frame);
  const normal = frame.flow;
  const count = frame.assignments!.length;
  const cleaned = flowAfter(frame, interrupted(), node.cleanup);
  const assigned = frame.assignments!.slice(count);
  rewriteJumps(frame, jumpsBefore, jumpsAfter, (flow) => afterCleanup(flow, cleaned, assigned));
  frame.flow = afterCleanup(normal, cleaned, assigned);
}

function afterCleanup(before: Flow, cleaned: Flow, assigned: Assignments): Flow {
  const deadEnds = Math.max(before.deadEnds, cleaned.deadEnds);
  let flow: Flow = { ...before, deadEnds, narrowings: cleaned.narrowings };
  for (const { slot, fact: written } of assigned) {
    const fact = factAt(cleaned, slot) ?? written;
    const staysBound = factAt(flow, slot)?.isBound === true && !written.isEmpty;
    flow = withFact(flow, slot, { ...fact, isBound: fact.isBound || staysBound });
  }
  return flow;
}

const UNBOUND: Fact = { type: NEVER, isBound: false, isEmpty: true };

function checkHandler(frame: Frame, { binding, body }: Handler, caught: Type): void {
  if (!binding) return frame.checkBlock(body);
  const variable = frame.scope.declare(binding.name);
  const jumpsBefore = countJumps(frame);
  bindVariable(frame, variable, caught);
  frame.noteBinding(variable, binding);
  frame.checkBlock(body);
  // However the handler ends, its name is unbound.
  frame.setFact(variable, UNBOUND);
  forgetPart(frame, binding.name);
  const slot = frame.unit.slotOf(variable);
  rewriteJumps(frame, jumpsBefore, countJumps(frame), (flow) => ({
    ...withFact(flow, slot, UNBOUND),
    narrowings: flow.narrowings.filter(({ parts }) => !parts.includes(binding.name)),
  }));
}

function caughtBy(frame: Frame, node: Expression | undefined): Type {
  if (!node) return { kind: 'error', name: frame.isStrict ? 'BaseException' : 'Exception' };
  const type = frame.infer(node);
  const errorOf = (kind: Member): Type | undefined =>
    kind.kind === 'error-kind' ? { kind: 'error', name: kind.name } : undefined;
  const caught = frame.each(type, (member) =>
    member.kind === 'tuple'
      ? frame.each(withOrigin(tupleItem(member), 'declared'), errorOf)
      : errorOf(member),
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
