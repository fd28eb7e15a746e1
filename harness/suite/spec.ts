// Reads a specification: a README that links to the chapters in order, and a heading for each rule.

import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../files/text.js';
import { BASES, type Basis, type Chapter, type Rule } from '../model/document.js';

export interface Spec {
  chapters: Chapter[];
  rules: Rule[];
}

const RULE_HEADING = new RegExp(`^#+ \`([^\`]+)\` \\((${BASES.join('|')})\\)\\s*$`);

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
    for (const { heading, lines } of sections) {
      const [, rule, basis] = RULE_HEADING.exec(heading) ?? [];
      if (rule)
        spec.rules.push({ id: rule, chapter: id, basis: basis as Basis, text: lines.join('\n').trim() });
    }
  }
  return spec;
}

function sectionsOf(markdown: string): { heading: string; lines: string[] }[] {
  const sections: { heading: string; lines: string[] }[] = [];
  let isFenced = false;
  for (const line of markdown.split(/\r?\n/)) {
    if (/^\s*```/.test(line)) isFenced = !isFenced;
    // Inside a fence, `# ...` is a comment of the example.
    if (!isFenced && /^#+ /.test(line)) sections.push({ heading: line, lines: [] });
    else sections.at(-1)?.lines.push(line);
  }
  return sections;
}
