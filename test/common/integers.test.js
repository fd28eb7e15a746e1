import fc from 'fast-check';
import t from 'tap';
import * as integers from '../../build/impl/common/integers.js';
import { Meter } from '../../build/impl/common/limits.js';

const meter = new Meter();
const edges = [0n, 1n, -1n, 2n ** 31n, 2n ** 53n - 1n, 2n ** 53n, -(2n ** 53n), 1n - 2n ** 53n];
const big = fc.oneof(
  fc.constantFrom(...edges),
  fc.bigInt(-9n, 9n),
  fc.bigInt(-(2n ** 54n), 2n ** 54n),
  fc.bigInt(),
);
const canonical = (value) => (Number.isSafeInteger(Number(value)) ? Number(value) : value);

t.test('arithmetic agrees with BigInt, in the canonical form', async (t) => {
  const property = fc.property(big, big, (a, b) => {
    const [x, y] = [canonical(a), canonical(b)];
    const results = [
      [integers.add(x, y, meter), a + b],
      [integers.subtract(x, y, meter), a - b],
      [integers.multiply(x, y, meter), a * b],
    ];
    if (b !== 0n) {
      const rest = ((a % b) + b) % b;
      results.push([integers.floorModulo(x, y), rest], [integers.floorDivide(x, y), (a - rest) / b]);
    }
    return results.every(([actual, expected]) => Object.is(actual, canonical(expected)));
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 5000 }));
});

t.test('the digit limit is exact', async (t) => {
  const small = new Meter({ digits: 30 });
  t.equal(integers.subtract(10n ** 30n - 2n, -1, small), 10n ** 30n - 1n);
  t.throws(() => integers.add(10n ** 30n - 1n, 1, small), /more than 30 digits/);
  t.throws(() => integers.power(9, 9 ** 9, meter), /more than 1,000,000 digits/);
});
