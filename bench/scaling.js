// Work that a careless interpreter does in quadratic time. Each row is the time for ten times the size
// over that for the size, so 10 is linear and 100 quadratic.
import { run } from '../build/impl/dana/index.js';

const ROUNDS = 5;
const repeat = (count, pieceAt, separator) =>
  Array.from({ length: count }, (_, i) => pieceAt(i)).join(separator);

const WORKS = [
  ['appending to a string', 2_000_000, (n) => `s = ""\nfor i in range(${n}):\n  s += "é"\nprint(s[-1])`],
  [
    'appending to a string beyond the BMP',
    2_000_000,
    (n) => `s = ""\nfor i in range(${n}):\n  s = f"{s}😀"\nprint(s[-1])`,
  ],
  [
    'appending to a string and reading it',
    2_000_000,
    (n) => `s = "a"\nfor i in range(${n}):\n  s += s[-1] if s.endswith("b") else s[i // 2]`,
  ],
  [
    'the same beyond the BMP',
    200_000,
    (n) => `s = "😀"\nfor i in range(${n}):\n  s += s[-1] if s.endswith("b") else s[i // 2]`,
  ],
  [
    'finding each piece of a string that was appended to',
    1_000_000,
    (n) => `s = ""\nfor i in range(${n}):\n  s += "a,"\nat = 0\nwhile at >= 0:\n  at = s.find(",", at + 1)`,
  ],
  ['appending to a list', 2_000_000, (n) => `xs = []\nfor i in range(${n}):\n  xs.append(i)\n  xs += [i]`],
  [
    'indexing a long non-ASCII string',
    2_000_000,
    (n) => `s = "é😀" * ${n / 2}\nfor i in range(len(s)):\n  s[i]`,
  ],
  [
    'emptying a dict and a set',
    500_000,
    (n) => `d = dict.fromkeys(range(${n}))\nu = set(d)\nwhile d:\n  d.popitem()\n  u.pop()`,
  ],
  ['lines in a file', 100_000, (n) => repeat(n, (i) => `v${i} = len("line") + ${i}`, '\n')],
  ['terms in a flat expression', 200_000, (n) => `print(${repeat(n, (i) => i, ' + ')})`],
];

function bestTime(source) {
  let best = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    const { ending } = run(source);
    best = Math.min(best, performance.now() - start);
    if (ending.type !== 'ok') throw new Error(JSON.stringify(ending));
  }
  return best;
}

for (const [name, size, program] of WORKS) {
  const ratio = bestTime(program(size)) / bestTime(program(size / 10));
  console.log(
    `| ${name}, ${size.toLocaleString('en')} | a tenth of that | ${ratio.toFixed(1)} times the time |`,
  );
}
