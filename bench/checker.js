// Whether checking takes time in line with the program, whatever its shape.
// Each row is the CPU time for ten times the input over that for the input, so 10 is linear.
import { check } from '../build/impl/dana/index.js';
import { ordinary, range, repeated } from './programs.js';

const LINES = 100_000;
const ROUNDS = 3;

/** Each level hands a type to the one around it, and the innermost widens it. */
function nestedLoops(n, depth) {
  const levels = range(depth).flatMap((level) => [
    `${' '.repeat(level)}for turn${n}_${level} in range(2):`,
    `${' '.repeat(level + 1)}sum${n} = sum${n} + turn${n}_${level}`,
  ]);
  return [`sum${n} = 0`, ...levels, `${' '.repeat(depth)}sum${n} = sum${n} / 2`].join('\n');
}

function callChain(lines) {
  const count = lines / 2;
  const links = range(count).map((n) => `def step${n}(x: int):\n    return step${n + 1}(x) + 1`);
  return [...links, `def step${count}(x: int):\n    return x`, 'result: int = step0(1)'].join('\n');
}

const SHAPES = {
  'ordinary code': (lines) => repeated(lines, ordinary),
  'loops nested 10 deep': (lines) => repeated(lines, (n) => nestedLoops(n, 10)),
  'loops nested 150 deep': (lines) => repeated(lines, (n) => nestedLoops(n, 150)),
  'one chain of calls with inferred results': callChain,
  'one chain of method calls': (lines) => `text = ("a"\n${'    .strip()\n'.repeat(lines)})`,
  'one method for many structs': (lines) =>
    repeated(
      lines,
      (n) => `struct S${n}:\n    x: int\ndef size(s: S${n}):\n    return s.x\nS${n}(x=1).size()`,
    ),
  'one if with many elifs': (lines) =>
    `x = 1\nif x == 0:\n    pass\n${repeated(lines, (n) => `elif x == ${n}:\n    y${n} = x`)}`,
  'one loop with many exits': (lines) =>
    `for x in range(9):\n${repeated(lines, (n) => `    y${n} = x\n    if x == ${n}:\n        break`)}`,
};

function fastestMilliseconds(source, strict) {
  const times = range(ROUNDS).map(() => {
    const before = process.cpuUsage();
    const { diagnostics } = check(source, { strict });
    const { user, system } = process.cpuUsage(before);
    if (diagnostics.length > 0) throw new Error(`the program was refused: ${diagnostics[0].message}`);
    return (user + system) / 1000;
  });
  return Math.min(...times);
}

function report(name, shape, strict = false) {
  const large = fastestMilliseconds(shape(LINES), strict);
  const small = fastestMilliseconds(shape(LINES / 10), strict);
  const ratio = `${(large / small).toFixed(1)} times the time (${Math.round(large)} ms)`;
  console.log(`| check of 100,000 lines: ${name} | the same with 10,000 | ${ratio} |`);
}

for (const [name, shape] of Object.entries(SHAPES)) report(name, shape);
report('ordinary code, `--strict`', SHAPES['ordinary code'], true);
report('one chain of calls, `--strict`', callChain, true);
