// Reads a specification: a README that links to the chapters in order, and a heading for each rule.

import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { displayPath } from '../files/paths.js';
import { readText } from '../files/text.js';
import { BASES, type Chapter, type Rule } from '../model/document.js';
import { UsageError } from '../model/usage-error.js';

export interface Spec {
  chapters: Chapter[];
  rules: Rule[];
}

/** A heading that starts with an id in backticks, and holds no other words, is meant as a rule. */
const RULE_HEADING = /^#+ +`(?<id>[^`\s,]+)`\s*(?:\((?<basis>[^)]*)\))?\s*$/;
const BARE_HEADING = new RegExp(`^#+ +(?<id>[\\w.-]+) +\\((?<basis>${BASES.join('|')})\\)\\s*$`);

export function readSpec(folder: string): Spec {
  const read = (name: string) => readText(join(folder, `${name}.md`)).text;
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  const present = names.filter((name) => name.endsWith('.md')).map((name) => name.slice(0, -'.md'.length));
  const index = present.includes('README') ? read('README') : '';
  const linked = Array.from(index.matchAll(/\]\((?:\.\/)?([\w-]+)\.md\)/g), (link) => link[1]!);
  const ids = [...new Set([...linked, ...present])].filter((id) => id !== 'README' && present.includes(id));

  const spec: Spec = { chapters: [], rules: [] };
  for (const id of ids) {
    const sections = sectionsOf(read(id));
    spec.chapters.push({ id, title: sections[0]?.heading.replace(/^#+ /, '') ?? id });
    for (const { heading, line, lines } of sections) {
      const { id: rule, basis: written } =
        (RULE_HEADING.exec(heading) ?? BARE_HEADING.exec(heading))?.groups ?? {};
      if (!rule || (written === undefined && !rule.includes('.'))) continue;
      const refuse = (why: string) =>
        new UsageError(`${displayPath(join(folder, `${id}.md`))}:${line}: the rule '${rule}' ${why}`);
      const basis = BASES.find((each) => each === written);
      if (!basis) throw refuse(`needs one of ${BASES.map((each) => `(${each})`).join(', ')} after its id`);
      if (spec.rules.some((other) => other.id === rule)) throw refuse('is stated twice');
      spec.rules.push({ id: rule, chapter: id, basis, text: lines.join('\n').trim() });
    }
  }
  if (spec.rules.length === 0) {
    throw new UsageError(
      `no rule is stated in '${displayPath(folder)}': a rule is a heading such as ### \`print.line\` (documented), in a .md file there`,
    );
  }
  return spec;
}

interface Section {
  heading: string;
  line: number;
  lines: string[];
}

function sectionsOf(markdown: string): Section[] {
  const sections: Section[] = [];
  let isFenced = false;
  for (const [index, line] of markdown.split(/\r\n?|\n/).entries()) {
    if (/^\s*```/.test(line)) isFenced = !isFenced;
    // Inside a fence, `# ...` is a comment of the example.
    if (!isFenced && /^#+ /.test(line)) sections.push({ heading: line, line: index + 1, lines: [] });
    else sections.at(-1)?.lines.push(line);
  }
  return sections;
}
