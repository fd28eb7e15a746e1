// `# pragma: no cover`, as in coverage.py. It is read from the text alone, since not every module parses here.

import { statementsOf } from '../../impl/dana/index.js';
import { LANGUAGES } from '../config/languages.js';
import type { ModuleCoverage } from '../model/coverage.js';

const PRAGMA = /#\s*(?:pragma|PRAGMA)[:\s]?\s*(?:no|NO)\s*(?:cover|COVER)/;

/** A simple statement or the head of a block, with the lines that it spans. A decorator belongs to its `def`. */
interface LogicalLine {
  first: number;
  last: number;
  indent: number;
  keyword: string;
  isExcluded: boolean;
}

/** Without each marked statement, the block that it opens, and each branch of which one way leads there. */
export function withoutExcluded(module: ModuleCoverage, text: string): ModuleCoverage {
  if (!PRAGMA.test(text)) return module;
  const logical = logicalLines(text.replace(/\r\n?/g, '\n'));
  const excluded = new Set<number>();
  let blockIndent = Infinity;
  for (const each of logical) {
    if (each.indent <= blockIndent) blockIndent = each.isExcluded ? each.indent : Infinity;
    each.isExcluded = blockIndent < Infinity;
    for (let line = each.first; each.isExcluded && line <= each.last; line++) excluded.add(line);
  }

  const oneWay = new Set<number>();
  for (const [index, { first, last, indent, keyword }] of logical.entries()) {
    if (!['if', 'elif', 'while', 'for'].includes(keyword)) continue;
    let next = index + 1;
    while ((logical[next]?.indent ?? -1) > indent) next++;
    const otherwise =
      logical[next]?.indent === indent && logical[next + Number(logical[next]!.keyword === 'else')];
    if (!logical[index + 1]?.isExcluded && !(otherwise && otherwise.isExcluded)) continue;
    // The head's own pair comes before any in its test.
    const pair = module.branches.findIndex(({ line }) => line >= first && line <= last);
    if (pair >= 0) oneWay.add(pair).add(pair + 1);
  }
  const isKept = ({ line }: { line: number }) => !excluded.has(line);
  return {
    file: module.file,
    lines: module.lines.filter(isKept),
    branches: module.branches.filter((branch, index) => isKept(branch) && !oneWay.has(index)),
    functions: module.functions.filter(isKept),
  };
}

function logicalLines(text: string): LogicalLine[] {
  const comments = LANGUAGES.dana.comments(text);
  const marked = comments.filter(({ start, end }) => PRAGMA.test(text.slice(start, end)));
  const found: LogicalLine[] = [];
  for (const { start, line, indent, code } of statementsOf(text)) {
    const last = line + (text.slice(start, start + code.length).match(/\n/g)?.length ?? 0);
    const { first = line } = (found.at(-1)?.keyword === '@' && found.pop()) || {};
    const isExcluded = marked.some((comment) => first <= comment.line && comment.line <= last);
    found.push({ first, last, indent: indent.length, keyword: /^(?:@|\w*)/.exec(code)![0], isExcluded });
  }
  return found;
}
