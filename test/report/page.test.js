import { pathToFileURL } from 'node:url';
import t from 'tap';
import { MIXED } from '../functions/support.js';
import { findProgram, project } from '../support/project.js';
import { HOSTILE, HOSTILE_NAMES, hostileSuite, resultFile } from './fixtures.js';

const CHROMIUM = process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');

const RULES = [
  {
    id: 'hints.assign',
    chapter: 'hints',
    basis: 'documented',
    text: 'A hint is **checked**; see `scopes.read`.',
  },
  { id: 'hints.union', chapter: 'hints', basis: 'extension', text: 'Unions fit either side.' },
  {
    id: 'scopes.read',
    chapter: 'scopes',
    basis: 'established',
    text: '<script>alert(1)</script>\n\n<kbd><img src=x onerror=alert(1) [go](javascript:alert(1)) ![alt](x.png)',
  },
];
const SPEC = {
  rules: RULES,
  chapters: [
    { id: 'hints', title: 'Type hints' },
    { id: 'scopes', title: 'Scopes' },
  ],
  sources: { 'hints/int.na': 'x: int = 1\nprint(x)  # expect-output: 1\n' },
};

function conformanceRun(impl, verdict, more, keys) {
  const rows = [
    ['hints/float.na', 'pass', { rules: ['hints.assign'] }],
    ['hints/int.na', verdict, { rules: ['hints.assign'], ...more }],
    ['hints/union.na', impl === 'mine' ? 'skip' : 'pass', { rules: ['hints.union'] }],
    ['scopes/read.na', 'pass', { rules: ['scopes.read'] }],
  ];
  return resultFile(rows, { impl, ...SPEC, ...keys });
}

t.test('the HTML report', { skip: !CHROMIUM && 'Chromium is not installed' }, async (t) => {
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: ['--disable-gpu', '--disable-quic'],
  });
  t.teardown(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(30_000);
  const mishaps = [];
  page.on('pageerror', (error) => mishaps.push(error.message));
  page.on('console', (message) => mishaps.push(message.text()));
  page.on('dialog', (dialog) => (mishaps.push('a script ran'), dialog.dismiss()));
  page.on('request', (request) => request.isNavigationRequest() || mishaps.push(request.url()));

  const texts = (selector) => page.locator(selector).allTextContents();
  const rowIds = () => page.$$eval('tr[id]', (rows) => rows.map(({ id }) => id));
  const focused = () => page.locator(':focus').getAttribute('href');
  async function open(p, args) {
    p.run(['report', ...args, '--out-dir', 'out']);
    await page.goto(pathToFileURL(p.path('out/index.html')).href);
  }

  const failures = [{ type: 'output', expected: '1\n', actual: '1.0\n', line: 2 }];
  const sides = ['reference', 'mine'].map((impl) => ({ impl, behaviour: `${impl} says so\n` }));
  const disagreements = [{ file: 'scopes/read.na', reason: 'they differ', sides }];
  const two = project(t, {
    'a.json': conformanceRun('reference', 'pass'),
    'b.json': conformanceRun('mine', 'fail', { failures }, { disagreements }),
    'old.json': conformanceRun('mine', 'pass'),
  });

  await t.test('opens on the scores, then the matrix', async (t) => {
    await open(two, ['a.json', 'b.json', '--against', 'old.json']);
    t.same(await texts('.total strong'), ['100%', '66.6%']);
    t.same(await texts('.score:last-child dd.figure:not(.faint)'), ['50%', '100%', 'skipped']);
    t.same(await texts('thead th'), ['Rule', 'Basis', 'reference', 'mine']);
    t.same(await texts('.group th'), ['Type hints', 'Scopes']);
    t.same(await texts('td .chip'), ['✓2/2', '✕1/2', '✓1/1', '–skip', '✓1/1', '✓1/1']);
    t.same(await texts('.list li'), ['hints/int.na [mine] pass → fail', 'scopes/read.na']);
  });

  await t.test('filters by text, verdict, basis and chapter', async (t) => {
    const cases = [
      [() => page.getByRole('searchbox').fill('EITHER unions'), ['hints.union']],
      [() => page.getByRole('searchbox').fill('float.na'), ['hints.assign']],
      [() => page.getByRole('searchbox').fill('no such thing'), []],
      [() => page.locator('.tile').last().click(), ['scopes.read']],
      [() => page.getByLabel('Chapter').selectOption(''), RULES.map(({ id }) => id)],
      [() => page.getByLabel('Verdict').selectOption('fail'), ['hints.assign']],
      [() => page.getByLabel('Verdict').selectOption('differing'), ['hints.assign', 'scopes.read']],
      [() => page.getByLabel('Basis').selectOption('established'), ['scopes.read']],
    ];
    for (const [act, ids] of cases) {
      await act();
      t.same(await rowIds(), ids);
    }
    t.same(await texts('[role=status]'), ['1 of 3 rules']);
  });

  await t.test('a cell opens the rule, the diff and the program, by keyboard alone', async (t) => {
    await page.reload();
    for (const key of [
      '/',
      'Tab',
      'Tab',
      'Tab',
      'Tab',
      'ArrowDown',
      'ArrowRight',
      'ArrowRight',
      'ArrowUp',
      'Enter',
    ]) {
      await page.keyboard.press(key);
    }
    t.match(page.url(), /#hints\.assign&impl=mine$/);
    t.same(await texts('.prose strong'), ['checked']);
    t.same(await texts('.program summary'), ['✕failhints/int.na', '✓passhints/float.na']);
    t.same(await texts('.in-expected, .in-actual'), ['- 1 | 1\n', '+ 1 | 1.0\n']);
    t.same(await texts('.marked'), ['print(x)  # expect-output: 1\n']);
    await page.keyboard.press('Escape');
    await page.waitForURL(/index\.html$/);
    t.equal(await focused(), '#hints.assign&impl=mine');
  });

  await t.test("every rule has a link, and a rule's own HTML is only text", async (t) => {
    await page.goto(`${page.url()}#hints.assign`);
    await page.reload();
    t.same(
      await texts('dialog[open] [aria-current]'),
      ['✕mine'],
      'it opens on the implementation that fails',
    );
    await page.locator('.prose a').click();
    t.same(await texts('dialog[open] h2'), ['scopes.read']);
    t.match(await texts('.prose'), [
      /<script>alert\(1\)<\/script>[^]*<kbd><img src=x onerror=alert\(1\) go alt/,
    ]);
    t.same(await texts('.prose :not(p)'), []);
    t.same(await texts('.in-actual'), ['+ 1 | mine says so\n']);
  });

  await t.test('fits a phone, and follows a dark theme', async (t) => {
    const background = () =>
      page.$eval('body', (body) => body.ownerDocument.defaultView.getComputedStyle(body).backgroundColor);
    const brightness = async () => Number(/\d+/.exec(await background())[0]);
    t.ok((await brightness()) > 200);
    await page.emulateMedia({ colorScheme: 'dark' });
    t.ok((await brightness()) < 50);
    await page.setViewportSize({ width: 360, height: 640 });
    const overflows = await page.$$eval('html, .matrix, .panel', (all) =>
      all.map((each) => each.scrollWidth > each.clientWidth),
    );
    t.same(overflows, [false, false, false]);
  });

  await t.test('shows hostile names and output as text', async (t) => {
    const p = project(t, hostileSuite());
    p.run(['--reporter', 'json=run.json']);
    await open(p, ['run.json']);
    t.has(new Set(await texts('tr[id] th')), new Set(HOSTILE_NAMES.map(([, shown]) => shown)));
    const opened = await page.$$eval('td a', (links) =>
      links.map((link) => (link.click(), link.ownerDocument.querySelector('dialog[open] h2')?.textContent)),
    );
    t.same(opened, await rowIds(), 'each link opens its own program');
    await page.goto(`${page.url().split('#')[0]}#prints.na`);
    const rows = await texts('.in-actual');
    t.same(
      rows.map((row) => row.slice('+ 10 | '.length, -1)),
      HOSTILE.map(([, shown]) => shown),
    );
    t.same(await texts('main :is(script, img)'), []);
  });

  await t.test('shows 10,000 results without rules by folder, a batch at a time', async (t) => {
    const rows = Array.from({ length: 10_000 }, (_, index) => [
      `part-${index % 4}/${index}.na`,
      index === 9999 ? 'crash' : 'pass',
    ]);
    await open(project(t, { 'run.json': resultFile(rows) }), ['run.json']);
    t.same(await texts('.total strong'), ['99.9%']);
    t.same(await texts('.tile strong'), ['part-0', 'part-1', 'part-2', 'part-3']);
    t.equal((await rowIds()).length, 500);
    t.equal((await rowIds())[0], 'part-3/9999.na', 'failures come first');
    await page.locator('.matrix .more').click();
    t.equal((await rowIds()).length, 1000);
    await page.locator('[aria-label=Verdict]').selectOption('not-passing');
    t.same(await rowIds(), ['part-3/9999.na']);
  });

  await t.test('a run too large for the page keeps its scores and failures, and says so', async (t) => {
    const rows = Array.from({ length: 50 }, (_, index) => [
      `${index}.na`,
      index < 49 ? 'pass' : 'fail',
      { rules: ['hints.assign'] },
    ]);
    const sources = Object.fromEntries(rows.map(([file]) => [file, 'x = 1\n'.repeat(40_000)]));
    await open(project(t, { 'run.json': resultFile(rows, { ...SPEC, sources }) }), ['run.json']);
    t.same(await texts('.total strong, td .chip'), ['98%', '✕49/50', '–not run']);
    t.match(await texts('header p, [role=note]'), [
      /^50 programs/,
      /leaves out 14 programs, of which none failed/,
    ]);
  });

  await t.test('lists the test functions of a file, and names a flaky test', async (t) => {
    const p = project(t, { 'a.na': MIXED, 'b.json': resultFile([['b.na', 'pass', { flaky: true }]]) });
    p.run(['--reporter', 'json=a.json']);
    await open(p, ['a.json', 'b.json']);
    t.same(await texts('tr[id="b.na"] .tag'), ['flaky']);
    await page.locator('tr[id="a.na"] th a').click();
    await page.locator('.case').first().waitFor();
    t.same(await texts('.case h4'), [
      '✕fail test_sum',
      '✓pass test_right',
      '–skip test_later',
      '!xfail test_known',
    ]);
    t.match(await texts('.case pre'), [/where got → 2/, /not yet/, /a bug/]);
  });

  t.same(mishaps, [], 'no page gave an error, ran a foreign script or made a request');
});
