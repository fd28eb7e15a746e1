// `log` and `reason`.

import type { Call } from '../../syntax/ast.js';
import { rule, takerOf, type Rule } from './rule.js';
import type { Place } from './survey.js';
import type { Values } from './values.js';

/** The replies that it treats otherwise, each as a prompt asks for it and as a test scripts it. */
const REPLIES = [
  { kind: 'dict', asked: /\bJSON\b|format="list"/i, scripted: /^[[{]/, result: 'a reply in JSON stays text' },
  {
    kind: 'bool',
    asked: /\b(yes\W+(or\W+)?no|true\W+(or\W+)?false)\b/i,
    scripted: /^(yes|no|true|false|correct|wrong|right|valid|ok|okay)$/i,
    result: 'a reply such as "yes" becomes a bool',
  },
  {
    kind: 'float',
    asked: /\bhow many\b|\b\d to \d/i,
    scripted: /^-?[\d.]+$/,
    result: 'a reply of digits becomes a number',
  },
];

/** Whether it is a call of `log` that has this level, as it is written. */
function logsAt({ node }: Place, facts: Values, level: string): boolean {
  if (facts.builtinOf(node) !== 'log' || node.kind !== 'call') return false;
  const given = node.args[1]?.value;
  return (given ? given.kind === 'str' && given.value.toLowerCase() : 'info') === level;
}

/** One warning is enough for a program, and a module leaves the level to whoever imports it. */
function firstHiddenLog({ statements }: Values['entry'], facts: Values): Place['node'] | undefined {
  if (facts.isLibrary || facts.places.some((it) => facts.builtinOf(it.node) === 'log_level'))
    return undefined;
  const found = facts.places.find((it) => logsAt(it, facts, 'info'));
  if (!found || found.from < facts.entryEnd) return found?.node;
  return statements.find(({ kind, end }) => end > 0 && (kind === 'import' || kind === 'from'));
}

/** The kinds of reply that the file scripts and no hint takes. They show what its author expects of the model. */
function scriptedKinds({ source }: Values['entry'], facts: Values): string[] {
  const replies = [...source.text.matchAll(/# *mock-reason(?::|-for:.*=>)(.*)/g)].map((match) =>
    match[1]!.trim(),
  );
  if (facts.places.some((it) => facts.builtinOf(it.node) === 'reason' && isConverted(it))) return [];
  return REPLIES.filter(({ scripted }) => replies.some((reply) => scripted.test(reply))).map(
    ({ kind }) => kind,
  );
}

function isConverted({ parent }: Place): boolean {
  const { node } = parent!;
  return node.kind === 'hinted' && !(node.hint.kind === 'named' && node.hint.name === 'str');
}

/** The call as it is written, and what its prompt's variable first gets. */
function promptOf(node: Call, facts: Values): string {
  const stored = node.args[0] && facts.stores.get(facts.keyOf(node.args[0].value) ?? '')?.[0]?.value;
  return [node, stored ?? node]
    .map(({ start, end }) => facts.entry.source.text.slice(start, Math.min(end, start + 1000)))
    .join();
}

/** A number does as well as its digits where it is only shown, or given to `int`. */
function needsText(place: Place, facts: Values): boolean {
  const { node } = place.parent!;
  const uses = (node.kind === 'assign' &&
    facts.uses.get(facts.keyOf(node.targets[0]!) ?? '')?.slice(0, 8)) || [place];
  return uses.some(
    (use) => /^(attribute|compare)$/.test(use.parent!.node.kind) || takerOf(use, facts)?.name === 'float',
  );
}

export const CORE_RULES: Rule[] = [
  rule('differs-log-level', ['call'], (node, facts, place) => {
    const level = node.args[0]?.value;
    if (facts.builtinOf(node) === 'log_level' && level?.kind === 'str' && /^warning$/i.test(level.value))
      return 'log_level() refuses "warning"; write "warn"';
    return logsAt(place, facts, 'warn') && 'log() takes the level "warn" for "info"; write "warning"';
  }),

  rule('differs-log-hidden', ['call', 'import', 'from'], (node, facts) => {
    return (
      node === facts.memo(firstHiddenLog, facts.entry) &&
      'logs of the level "info" are hidden; call log_level("info") at the start of the program'
    );
  }),

  rule('differs-reply', ['call'], (node, facts, place) => {
    if (
      facts.builtinOf(node) !== 'reason' ||
      isConverted(place) ||
      facts.uses.has('system:__dana_desired_type')
    )
      return undefined;
    const [prompt, scripted] = [promptOf(node, facts), facts.memo(scriptedKinds, facts.entry)];
    const { kind, result } = REPLIES.find((it) => it.asked.test(prompt) || scripted.includes(it.kind)) ?? {};
    const matters =
      kind === 'float' ? needsText(place, facts) : kind === 'bool' || place.parent!.node.kind !== 'hinted';
    return kind && matters && `${result}; assign it with a hint, as in 'x: ${kind} = reason(…)'`;
  }),
];
