// What looks like a test in an imported module, where nothing judges it.

import { isHelperModule } from '../../impl/common/source.js';
import { languageOf } from '../config/languages.js';
import { displayPath } from '../files/paths.js';
import type { TestCase, TestFile } from '../model/case.js';
import type { ResultDocument } from '../model/document.js';
import type { Warning } from '../model/warning.js';
import { readCase } from '../suite/case.js';
import { outlineOf } from '../suite/functions.js';

export async function slipsInModules(
  imported: Set<string>,
  tests: TestFile[],
  document: ResultDocument,
): Promise<Warning[]> {
  for (const { path } of tests) imported.delete(path);
  const languages = [...new Set(tests.map(({ language }) => language))];
  const warnings: Warning[] = [];
  for (const path of [...imported].sort()) {
    const language = languageOf(path, languages);
    if (!language) continue;
    const module = readCase({ path, file: displayPath(path), language });
    const {
      file,
      directives: [directive],
    } = module;
    if (directive) {
      const message = `'${directive.name}:' has no effect in an imported module`;
      warnings.push({
        code: 'directive-in-module',
        file,
        line: directive.line,
        message,
        cure: 'move it to a test',
      });
    }
    if (/\bassert\b/.test(module.text)) warnings.push(...(await unrunTests(module, document)));
  }
  return warnings;
}

async function unrunTests(module: TestCase, { results, sources }: ResultDocument): Promise<Warning[]> {
  const { file } = module;
  const outline = await outlineOf(module);
  if (!outline) return [];
  const tuples = outline.slips.flatMap(({ code, ...slip }) =>
    code ? [] : { code: 'assert-on-tuple', file, ...slip },
  );
  // Any other may be a test file that this run leaves out.
  const own = isHelperModule(file) ? outline.functions.filter(({ kind }) => kind === 'plain') : [];
  const isUsed = (name: string) =>
    module.text.split(name).length > 2 ||
    results.some(
      ({ file, cases }) => sources[file]?.includes(`${name}(`) || cases?.some((each) => each.name === name),
    );
  const idle = own.filter((each) => !isUsed(each.name) && outline.namesReached([each]).has('assert'));
  return [
    ...tuples,
    ...idle.map(({ name, line }) => ({
      code: 'never-called',
      file,
      line,
      message: `${name} is in a module, and no test calls it`,
      cure: 'move it to a test file, or rename it',
    })),
  ];
}
