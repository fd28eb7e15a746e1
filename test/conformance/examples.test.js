// Every fenced `dana` or `ndc` block of the specification and the manual is an annotated program.
// One that is marked `fails` shows a failure, and manual.test.js runs it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'glob';
import { marked } from 'marked';
import t from 'tap';
import { referenceImplementation } from '../../build/harness/implementations/reference/reference.js';
import { parseCase } from '../../build/harness/suite/case.js';
import { LANGUAGES } from '../../build/harness/config/languages.js';
import { lines, ROOT } from '../support/project.js';
import { failuresOn } from './support.js';

const PAGES = ['README.md', 'docs/**/*.md', 'conformance/**/*.md'];

function examplesIn(page, markdown) {
  const examples = [];
  marked.walkTokens(marked.lexer(markdown), ({ type, lang, text }) => {
    const [language, mark] = type === 'code' && lang ? lang.split(' ') : [];
    if (!Object.hasOwn(LANGUAGES, language) || mark === 'fails') return;
    examples.push(parseCase(`${page}, example ${examples.length + 1}`, `${text}\n`, LANGUAGES[language]));
  });
  return examples;
}

t.test('a wrong example is found, also in a list', async (t) => {
  const page = lines(
    ...['```dana', 'print(1)  # expect-output: 1', '```', '```text', 'no program', '```'],
    ...['- item', '  ```dana', '  print(1)  # expect-output: 2', '  ```'],
  );
  const failures = await failuresOn(referenceImplementation(), examplesIn('page.md', page));
  t.equal(failures.length, 1);
  t.match(failures[0], 'page.md, example 2: fail');
});

t.test('every example does what it says', async (t) => {
  const examples = globSync(PAGES, { cwd: ROOT, posix: true })
    .sort()
    .flatMap((page) => examplesIn(page, readFileSync(join(ROOT, page), 'utf8')));
  t.ok(examples.length > 10, `${examples.length} examples`);
  t.strictSame(await failuresOn(referenceImplementation(), examples), []);
});
