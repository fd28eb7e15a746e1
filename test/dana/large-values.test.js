// Large values take other paths than the small ones of the suite. These programs are Python too, which is the judge.
import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import t from 'tap';
import { divideToFloat } from '../../build/impl/common/integers.js';
import { asFraction, floatPower } from '../../build/impl/dana/runtime/floats.js';
import { outcome } from './support.js';

const DICE = `
state = [1]
def roll(sides):
    state[0] = (state[0] * 6364136223846793005 + 1442695040888963407) % 2 ** 64
    return (state[0] >> 33) % sides
def pick(items):
    return items[roll(len(items))]
`;

const PROGRAMS = {
  'dicts and sets that grow and shrink': `
def key(most):
    n = roll(most)
    return pick([n, n * 1.0, -n / 4, n == 1, str(n), "😀" + str(n), (n % 9, n // 9), (n % 9 * 1.0, n // 9), (str(n), (n,)),
                 n * 2 ** 60, n * 2.0 ** 60, n * 2 ** 60 + 1, "x" * 600 + str(n), ("x" * 300 + "x" * 300) + str(n), None])
for most in [3, 20, 400]:
    d = {}
    s = set()
    for turn in range(4000):
        k = key(most)
        if roll(10) < (7 if turn % 2000 < 1000 else 1):
            d[k] = turn
            s.add(k)
        elif roll(4) == 0 and d:
            s.remove(d.popitem()[0])
        elif k in s:
            s.remove(k)
            print(d.pop(k), end=" ")
        if turn % 500 == 0:
            print([(repr(k)[-9:], d[k]) for k in d], len(s), s == set(d), len(s ^ {1, "2", (0, 1)}))
`,
  'long strings that are appended to and read by turns': `
for pieces in [["a", "bc", ""], ["a", "😀", "é" * 70], ["x" * 700, "y"]]:
    s = ""
    kept = []
    for turn in range(400):
        s = s + pick(pieces) + "." if roll(20) else pick(pieces) + s + "."
        at = roll(len(s))
        print(s[-1], s[at], s[-3:], s[at:at + 4], s.endswith("a."), s.startswith("a", at), end="")
        if turn % 50 == 0:
            kept.append(s + "!")
    print([(len(k), k[len(k) // 2], k[-2:], k < s, k == k[:5] + k[5:], k[::-1][::-1] == k) for k in kept])
    print({s: 1}["".join(list(s))], s in ["".join(list(s))], len(s.strip("a.😀")), len([c for c in s]))
`,
  'sorting by keys': `
items = [(roll(9) - 4, pick(["a", "B", "", "ab"]), (roll(7) - 3) / 2 * pick([1, -1]), roll(99)) for n in range(200)]
def whole(item):
    return item
def number(item):
    return item[0]
def mixed(item):
    return (item[1], item[2] if item[3] % 2 else item[0])
def huge(item):
    return (item[0] * 2 ** 50, item[3] % 3 + 2 ** 60)
def ragged(item):
    return item[:item[3] % 3]
for key in [whole, number, mixed, huge, ragged]:
    print(sorted(items, key=key), sorted(items, key=key, reverse=True))
`,
  'floats inside expressions that call themselves': `
def walk(x, depth):
    if depth == 0:
        return x / 3
    return x * 0.5 + walk(x + 1.25, depth - 1) * (x - 0.5) - x / 7 + (x * 2.0 < walk(x * 1.5, depth - 1))
print(walk(1.5, 6), [x * 0.5 + 1 for x in [1.0, 2.0]], [x * 0.5 for x in [1.0, 2.0]])
for turn in range(1500):
    x = (roll(2000000) - 1000000) / pick([8, 1000, 7, 1e9])
    print(round(x, roll(7)))
`,
  'bits of integers around 2 ** 53': `
def number():
    return (pick([1, 2 ** 31, 2 ** 32, 2 ** 52, 2 ** 53, 2 ** 63, 2 ** 64]) * pick([1, -1])) + roll(5) - 2
for turn in range(1500):
    a, b, n = number(), number(), pick([0, 1, 31, 32, 52, 53, 63, 64, 70])
    print(a & b, a | b, a ^ b, a << n, a >> n, a * b % (abs(b) + 1), (roll(9) - 4) ** n)
`,
};

t.test('a loop misses no key of a dict to which it adds one for a moment', async (t) => {
  const source = 'd = dict.fromkeys(range(900))\nfor n in range(500):\n  del d[n]\nseen = 0\n';
  t.equal(outcome(`${source}for k in d:\n  d["x"] = 1\n  del d["x"]\n  seen += 1\nprint(seen)`), '400');
});

// C's pow, and so CPython's, is sometimes wrong in the last digit.
t.test('a whole power of a float is the nearest double to the exact one', async (t) => {
  const bases = fc.oneof(
    fc.double({ min: 1e-16, max: 1e16, noNaN: true }),
    fc.integer({ min: 1, max: 1e6 }).map((n) => n / 8),
  );
  const property = fc.property(bases, fc.integer({ min: 1, max: 17 }), (base, exponent) => {
    const [top, bottom] = asFraction(base).map((part) => part ** BigInt(exponent));
    return floatPower(base, exponent) === divideToFloat(top, bottom);
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 5000 }));
});

for (const [name, body] of Object.entries(PROGRAMS)) {
  const source = DICE + body;
  const python = spawnSync('python3', ['-X', 'utf8', '-'], {
    input: source,
    encoding: 'utf8',
    maxBuffer: 1e8,
  });
  t.test(name, { skip: python.error && 'needs python3' }, async (t) => {
    t.equal(python.stderr, '');
    const [ours, theirs] = [outcome(source), python.stdout].map((text) => text.trimEnd().split(/\s/));
    const at = theirs.findIndex((word, index) => word !== ours[index]);
    t.same(at < 0 ? ours.length : ours.slice(at, at + 5), at < 0 ? theirs.length : theirs.slice(at, at + 5));
  });
}
