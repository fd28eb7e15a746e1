// What a call does besides giving its result, which decides whether it may be left to run on a thread.

import type { Call } from '../../syntax/ast.js';
import type { Node } from '../../syntax/walk.js';
import { methodName, words } from './helpers.js';
import { MUTATORS, type Place } from './survey.js';
import type { Effect, Values } from './values.js';

const FRESH = words('list dict set comprehension call binary slice');
const LONGEST_PATH = 20;

export function effectsOf(call: Call, facts: Values): Effect[] {
  const builtin = facts.builtinOf(call);
  if (builtin === 'print' || builtin === 'log') return ['prints'];
  if (builtin === 'reason') return ['asks the model'];
  return facts
    .functionsOf(call)
    .flatMap((node) =>
      facts.once(facts.effects, node, [], () => [
        ...new Set(facts.within(node).flatMap((it) => effectsAt(it, facts))),
      ]),
    );
}

function effectsAt(place: Place, facts: Values): Effect[] {
  const { node, attempt } = place;
  if (node.kind === 'assert') return attempt ? [] : ['asserts'];
  if (node.kind === 'raise') return attempt ? [] : ['may raise an error'];
  if (node.kind === 'call') {
    const isChange = MUTATORS.has(methodName(node)!) && !isOwn(node.callee, place, facts);
    return isChange ? ['changes something'] : effectsOf(node, facts);
  }
  const target = node.kind === 'assign' ? node.targets[0] : node.kind === 'update' ? node.target : undefined;
  const isLocal = !target || (target.kind === 'variable' && target.scope === 'local');
  return isLocal || isOwn(target, place, facts) ? [] : ['changes something'];
}

/** Whether it is part of a value that the function made itself, so that no caller sees it change. */
function isOwn(part: Node, { owner }: Place, facts: Values): boolean {
  for (let steps = 0; steps < LONGEST_PATH && ('object' in part || 'callee' in part); steps++)
    part = 'callee' in part ? part.callee : part.object;
  const key = facts.keyOf(part);
  if (typeof key !== 'object') return key === undefined;
  if (key.scope?.unit.body !== owner || facts.isParameter(part)) return false;
  const first = facts.stores.get(key)?.[0];
  return first?.depth === 0 && FRESH.includes(first.value.kind) && methodName(first.value) !== 'get';
}
