// A collection remembers that it fitted a hint, so every way of adding an element must make it forget.
import t from 'tap';
import { run } from '../../build/impl/ndc/index.js';

const CHANGES = {
  'List<Int> = [1]': ['push(x)', 'insert(0, x)', 'extend([x])', 'append([x])']
    .map((call) => `alias.${call}`)
    .concat('alias[0] = x', 'alias[0..0] = [x]', 'alias ++= [x]'),
  'List<List<Int>> = [[1]]': ['alias[0].push(x)', 'let row = [1]; alias.push(row); held; row.push(x)'],
  '(Int, List<Int>) = (1, [1])': ['alias[1].push(x)'],
  'Map<Int, Int> = %{:fn() => x, 1: 1}': [
    'alias[1] = x',
    'alias[x] = 1',
    'alias.insert(2, x)',
    'alias |= %{2: x}',
    'alias ~= %{2: x}',
    'alias[2]',
  ],
};

t.test('a hinted collection is refused once it holds a foreign element, and not before', async (t) => {
  for (const [declaration, changes] of Object.entries(CHANGES)) {
    for (const change of changes) {
      const endingWith = (x) =>
        run(`let x: Any = ${x}; let held: ${declaration}; let alias: Any = held; ${change}; held;`).ending;
      t.strictSame(endingWith('5'), { type: 'ok' }, change);
      t.match(endingWith('"five"').faults, [{ kind: 'error[vm]', message: /^mismatched types/ }], change);
    }
  }
});

t.test('reading a hinted collection does not search it each time', async (t) => {
  const source = 'let xs: List<Int> = [0]; for i in 0..5000 { xs.push(xs[i] + 1) } print(xs.last);';
  t.has(run(source, { limits: { steps: 10_000 } }), { output: '5000\n', ending: { type: 'ok' } });
});
