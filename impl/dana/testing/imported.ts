// The test functions that a file takes from a module, by name or with `*`.

import type { SourceOptions } from '../../common/api.js';
import { isHelperModule } from '../../common/source.js';
import { findRoot, joinPath, type ModuleFile, readModuleFile } from '../runtime/module-paths.js';
import { asserts, definitionsOf, isTest, type Statement, statementsOf } from './statements.js';

export interface ImportedTest {
  /** As the importing file calls it. */
  name: string;
  isSync: boolean;
  /** The path of the module that defines it. */
  home: string;
  by: Statement;
}

const FROM = /^from\s+(\.*)\s*([\p{ID_Continue}.]*)\s+import\b([^]*)/u;
const HAS_DIRECTIVES = /#\s*(expect|mock|test)-/i;

export function importedTests(statements: Statement[], options: SourceOptions): ImportedTest[] {
  const entry = options.file ?? '';
  const byModule = new Map<string, Omit<ImportedTest, 'by'>[]>();

  function importedBy(importer: string, code: Statement[]): ImportedTest[] {
    return code.flatMap((by) => {
      const [, dots = '', path = '', list = ''] = (by.indent === '' && FROM.exec(by.code)) || [];
      const module = /\*|\btest_/.test(list)
        ? load(dots.length, path.split('.').filter(Boolean), importer)
        : undefined;
      const names = list.split(/[,()]/).map((item) => item.trim().split(/\s+as\s+/));
      return (module ? testsIn(module) : []).flatMap((test) =>
        names.flatMap(([name, alias = test.name]) =>
          name === '*' || name === test.name ? { ...test, name: alias, by } : [],
        ),
      );
    });
  }

  function testsIn({ path, text }: ModuleFile) {
    if (!byModule.has(path)) {
      // This ends a cycle of imports.
      byModule.set(path, []);
      const code = statementsOf(text);
      // A module that can be run as a test may need its own directives, and an application's `test_mode()` is no test.
      const isHelper = isHelperModule(path);
      const own = definitionsOf(code).filter(
        (it) =>
          isTest(it) &&
          it.head.indent === '' &&
          it.parameters.length === 0 &&
          (isHelper || (asserts(it) && !HAS_DIRECTIVES.test(text))),
      );
      byModule.set(path, [
        ...importedBy(path, code),
        ...own.map(({ name, isSync }) => ({ name, isSync, home: path })),
      ]);
    }
    return byModule.get(path)!;
  }

  function load(dots: number, parts: string[], importer: string): ModuleFile | undefined {
    try {
      const root = findRoot({ dots, parts, start: 0, end: 0 }, [], importer, entry, options);
      return root === undefined ? undefined : readModuleFile(joinPath(root, ...parts), options);
    } catch {
      // The run reports a module that cannot be read.
      return undefined;
    }
  }

  // One function may come by two ways.
  return [...new Map(importedBy(entry, statements).map((it) => [`${it.name} ${it.home}`, it])).values()];
}
