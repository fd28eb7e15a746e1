// Warnings of what Aitomatic's Dana does differently. Each code is pinned on that interpreter by a program in
// test/differences/pins.yaml, from which docs/differences.md gets its table.

import type { Span } from '../../../common/source.js';
import { tokenize } from '../../syntax/lexer.js';
import type { Warning } from '../program/codes.js';
import type { Module } from '../program/modules.js';
import type { Program } from '../program/program.js';
import { BUILTIN_RULES } from './builtins.js';
import { CORE_RULES } from './core.js';
import { ERROR_RULES } from './errors.js';
import { add } from './helpers.js';
import { NAME_RULES } from './names.js';
import { OPERATOR_RULES } from './operators.js';
import { PROMISE_RULES } from './promises.js';
import type { DifferenceCode, Finding } from './rule.js';
import { SYNTAX_RULES } from './syntax.js';
import { scan, TEXT_RULES } from './text.js';
import { Values } from './values.js';

const TREE_RULES = [
  ...SYNTAX_RULES,
  ...PROMISE_RULES,
  ...OPERATOR_RULES,
  ...BUILTIN_RULES,
  ...CORE_RULES,
  ...ERROR_RULES,
  ...NAME_RULES,
];
const TREE_RULES_BY_KIND = byKind(TREE_RULES);
const TEXT_RULES_BY_KIND = byKind(TEXT_RULES);

export const DIFFERENCE_CODES = [...new Set([...TEXT_RULES, ...TREE_RULES].map(({ code }) => code))];

function byKind<Rule extends { kinds: string[] }>(rules: Rule[]): ReadonlyMap<string, Rule[]> {
  const map = new Map<string, Rule[]>();
  for (const rule of rules) for (const kind of rule.kinds) add(map, kind, rule);
  return map;
}

/** For a program whose types are solved. */
export function differencesOf(program: Program, entry: Module): Warning[] {
  const warnings: Warning[] = [];
  function warn(code: DifferenceCode, finding: Finding, subject: Span): void {
    if (!finding) return;
    const [span, text] = typeof finding === 'string' ? [subject, finding] : finding;
    warnings.push({ span, code, message: `on Aitomatic's Dana, ${text}` });
  }

  const facts = new Values(program, entry);
  for (const place of facts.places.slice(0, facts.entryEnd)) {
    const { node } = place;
    // The import of a predefined name is not written, and has no text.
    if (node.end === 0) continue;
    for (const rule of TREE_RULES_BY_KIND.get(node.kind) ?? [])
      warn(rule.code, rule.find(node, facts, place), node);
  }
  scan(entry.source.text, tokenize(entry.source, program.meter).tokens, (kind, spot, span) => {
    for (const rule of TEXT_RULES_BY_KIND.get(kind) ?? []) warn(rule.code, rule.find(spot), span);
  });
  return warnings;
}
