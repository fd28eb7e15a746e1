// methods.number

import { fromBig, type Int } from '../../../common/integers.js';
import { asFraction } from '../floats.js';
import { INT, native, NUMBER } from '../native.js';
import { floatToInt } from '../numbers.js';
import { Float, Tuple } from '../values.js';

const bitsOf = (value: Int) => (value === 0 ? '' : value.toString(2).replace('-', ''));

export const NUMBER_METHODS = [
  native('is_integer(self)', [NUMBER], (_, x) => !(x instanceof Float) || Number.isInteger(x.value)),
  native('as_integer_ratio(self)', [NUMBER], (_, x) => {
    if (!(x instanceof Float)) return new Tuple([x, 1]);
    // It refuses infinities and NaN.
    floatToInt(x.value);
    return new Tuple(asFraction(x.value).map(fromBig));
  }),
  native('conjugate(self)', [NUMBER], (_, x) => x),
];

export const INT_METHODS = [
  ...NUMBER_METHODS,
  native('bit_length(self)', [INT], (_, x) => bitsOf(x).length),
  native('bit_count(self)', [INT], (_, x) => bitsOf(x).replaceAll('0', '').length),
];
