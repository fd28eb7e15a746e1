// Runs the commands of the README and the manual as a reader would: each page in a folder of its own, from top to bottom.
// - A line of an `sh` block must exit with 0, or with 1 if its comment begins with "fails".
// - A `text` block is part of what the `sh` block before it prints.
// - A block that follows "as `name`:" or "in `name`:" is saved as that file.
import { execFile } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { globSync } from 'glob';
import { marked } from 'marked';
import t from 'tap';
import { CLI, environment, lines, project, ROOT } from '../support/project.js';

const MANUAL = ['README.md', 'docs/*.md', 'examples/*/README.md'];
const NO_COMMANDS = ['dana', 'ndc', 'yaml', 'json', 'js', 'ts', 'lua', 'python', 'markdown'];
const RUNNABLE = /^(dana-test|echo|printf|cat|export)\b/;

/** The commands that are not run, by what they need. */
const NEEDS = {
  'the npm registry': /^npm (ci|install) /,
  'the checkout to itself, since it rebuilds': /^(npm (run build|run wheel|pack)|\.ci\/run)\b/,
  'its peers, and minutes': /\bnpm run bench\b/,
  PyPI: /\bpip (install|download) /,
  "Aitomatic's Dana": /--impl dana\b/,
  'the real Andy C++': /--impl ndc\b/,
  Lua: /--impl lua\b/,
  Python: /--impl cpython\b|^python[\d.]* -m venv |^\. \.venv\/bin\/activate/,
  "the reader's own interpreter": /--impl mine\b/,
};

const pages = (patterns) => globSync(patterns, { cwd: ROOT, posix: true }).sort();
const read = (page) => readFileSync(join(ROOT, page), 'utf8');

function tokensOf(markdown, ...types) {
  const tokens = [];
  marked.walkTokens(
    marked.lexer(markdown),
    (token) => void (types.includes(token.type) && tokens.push(token)),
  );
  return tokens;
}

const tools = project(t, { 'dana-test': lines('#!/bin/sh', `exec "${process.execPath}" "${CLI}" "$@"`) });
chmodSync(tools.path('dana-test'), 0o755);
/** Where `init` finds Dana, every command would run on it too. */
const NO_DANA = { DANA_PYTHON: tools.path('no-python') };
const env = environment({ PATH: tools.dir + delimiter + process.env.PATH, ...NO_DANA });

function shell(command, cwd) {
  return new Promise((resolve) => {
    const child = execFile('sh', ['-c', `exec 2>&1; ${command}`], { cwd, env }, (_, output) =>
      resolve({ status: child.exitCode, output }),
    );
    child.stdin.end();
  });
}

/** Follows a page in a project's folder, and returns what did not go as it says. */
async function follow(markdown, folder) {
  const faults = [];
  let file, printed;
  for (const { type, lang, text } of tokensOf(markdown, 'paragraph', 'code')) {
    if (type === 'paragraph') file = /\b(?:as|in)\s`([\w./-]+)`:$/.exec(text)?.[1];
    else if (lang === 'sh') {
      printed = '';
      for (const command of text.split('\n')) {
        if (Object.values(NEEDS).some((pattern) => pattern.test(command))) continue;
        if (!RUNNABLE.test(command)) {
          faults.push(`neither run nor listed in NEEDS: ${command}`);
          continue;
        }
        const { status, output } = await shell(command, folder.dir);
        if (status !== (/# fails\b/.test(command) ? 1 : 0))
          faults.push(`exit code ${status}: ${command}\n${output}`);
        printed += output;
      }
    } else if (lang === 'text') {
      if (printed?.includes(`${text}\n`) === false) faults.push(`not printed: ${text}\nbut:\n${printed}`);
    } else if (!NO_COMMANDS.includes(lang?.split(' ')[0])) faults.push(`a block of unknown kind: ${text}`);
    else if (file) folder.write(file, `${text}\n`);
    if (type === 'code') file = undefined;
  }
  return faults;
}

/** As GitHub makes them. */
function anchorsOf(markdown) {
  return tokensOf(markdown, 'heading').map(({ text }) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

function brokenLinks(page, markdown) {
  const links = tokensOf(markdown, 'link', 'image').map(({ href }) => href);
  return links.filter((href) => {
    if (/^\w+:/.test(href)) return false;
    const [path, anchor] = href.split('#');
    const target = join(dirname(page), path);
    if (!existsSync(join(ROOT, target))) return true;
    return anchor !== undefined && !anchorsOf(path ? read(target) : markdown).includes(anchor);
  });
}

t.jobs = 3;

t.test('a wrong page is found', async (t) => {
  const page = lines(
    ...['Save this as `a.na`:', '```dana', 'print(1)', '```'],
    ...['```sh', 'cat a.na', 'cat b.na', 'cat a.na  # fails', 'make', 'npm ci && npm test', '```'],
    ...['```text', 'print(1)', '```', '```text', 'print(2)', '```', '```console', 'ls', '```'],
  );
  t.strictSame(
    (await follow(page, project(t))).map((fault) => fault.split('\n')[0]),
    [
      'exit code 1: cat b.na',
      'exit code 0: cat a.na  # fails',
      'neither run nor listed in NEEDS: make',
      'not printed: print(2)',
      'a block of unknown kind: ls',
    ],
  );
  const links = '# `--a` b\n[1](#--a-b) [2](#a) [3](ci.md#shards) [4](ci.md#none) ![5](none.png)';
  t.strictSame(brokenLinks('docs/page.md', links), ['#a', 'ci.md#none', 'none.png']);
});

const initialised = project(t);
initialised.run(['init'], { env: NO_DANA });

for (const page of pages(MANUAL)) {
  t.test(`the commands of ${page}`, async (t) => {
    const folder = project(t);
    const start = page.startsWith('docs/') ? initialised.dir : join(ROOT, dirname(page));
    if (page !== 'README.md') cpSync(start, folder.dir, { recursive: true });
    t.strictSame(await follow(read(page), folder), []);
  });
}

t.test('every link leads somewhere', async (t) => {
  const all = pages([...MANUAL, 'reports/*.md', 'conformance/spec/*.md']);
  t.ok(all.includes('docs/commands.md'));
  t.strictSame(
    all.flatMap((page) => brokenLinks(page, read(page)).map((href) => `${page}: ${href}`)),
    [],
  );
});
