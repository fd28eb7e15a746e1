// The functions of Dana's own library that need no import.

import { add, floorDivide, floorModulo, type Int, multiply, subtract } from '../../common/integers.js';
import { fail } from '../runtime/errors.js';
import { dictOf } from '../runtime/methods/dict.js';
import { METHODS } from '../runtime/methods/index.js';
import {
  ANY,
  FUNCTION,
  INT,
  invalidArguments,
  KEYWORDS,
  many,
  native,
  NUMBER,
  optional,
  STR,
} from '../runtime/native.js';
import { applyBinary } from '../runtime/operators.js';
import { attempt, Failure, type Runtime } from '../runtime/runtime.js';
import { toStr } from '../runtime/strings.js';
import { Callable, isTrue, type Keywords, Tuple, typeName, type Value } from '../runtime/values.js';
import { MODEL_FUNCTIONS } from './model.js';

/** Names of that library which the reference leaves out. */
export const LEFT_OUT: ReadonlySet<string> = new Set(
  `use get_resource cast feedback context_aware_reason basic_max basic_min basic_sum
   apply_poet poet_call poet_decorator log_calls log_with_prefix repeat validate_args
   ConfigResource KnowledgeBaseResource MemoryResource`.split(/\s+/),
);

// agents.case
export const CASE = native(
  'case(*branches, given)',
  [many(ANY), optional(ANY)],
  (runtime, branches, given) => {
    const valueOf = (part: Value) =>
      part instanceof Callable ? part.call(runtime, given === undefined ? [] : [given]) : part;
    for (const [index, branch] of branches.entries()) {
      const [test, result] = branch instanceof Tuple && branch.items.length === 2 ? branch.items : [];
      if (test === undefined) {
        if (index === branches.length - 1) return valueOf(branch);
        throw invalidArguments('case', `expected a pair of a test and a branch, got ${typeName(branch)}`);
      }
      if (isTrue(valueOf(test))) return valueOf(result as Value);
    }
    throw fail('ValueError', 'no test of case() holds, and it has no fallback');
  },
);

/** What `@poet` makes of a function. */
class Retrying extends Callable {
  constructor(
    private readonly original: Callable,
    private readonly attempts: Int,
  ) {
    super(original.name);
  }

  call(runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    const place = runtime.at;
    for (let tried = 1; ; tried++) {
      runtime.at = place;
      runtime.meter.step();
      const result = attempt(runtime, (given) => this.original.call(runtime, given, keywords), args.slice());
      if (!(result instanceof Failure)) {
        runtime.poetResults.set(
          result,
          dictOf(Object.entries({ function_name: toStr(this.name), version: 'v1', enhanced: true })),
        );
        return result;
      }
      if (tried >= this.attempts) throw result.error;
    }
  }
}

export const UNWRAP = native('unwrap(self)', [ANY], (_, result) => result);

// agents.poet
const POET = native(
  'poet(domain, *, retries, **options)',
  [optional(ANY), optional(INT), KEYWORDS],
  (_, domain, retries = 1) => {
    if (domain instanceof Callable) return new Retrying(domain, retries);
    return native('poet(function)', [FUNCTION], (_, original) => new Retrying(original, retries));
  },
);

export const LIBRARY_FUNCTIONS = [
  ...MODEL_FUNCTIONS,
  CASE,
  POET,
  // agents.helpers
  native('noop(*values)', [many(ANY)], (_, values) => (values.length > 1 ? new Tuple(values) : values[0])),
  native('is_odd(n)', [INT], (_, n) => floorModulo(n, 2) === 1),
  native('is_even(n)', [INT], (_, n) => floorModulo(n, 2) === 0),
  native('sum_range(start, end)', [INT, INT], ({ meter }, start, end) => {
    const count = add(subtract(end, start, meter), 1, meter);
    return count > 0 ? floorDivide(multiply(add(start, end, meter), count, meter), 2) : 0;
  }),
  native('factorial(n)', [INT], ({ meter }, n) => {
    if (n < 0) throw fail('ValueError', 'factorial() is not defined for negative values');
    let product: Int = 1;
    for (let factor = 2; factor <= n; factor++) {
      meter.step();
      product = multiply(product, factor, meter);
    }
    return product;
  }),
  ...['title_case', 'capitalize_words'].map((name) =>
    native(`${name}(text)`, [STR], (runtime, text) =>
      METHODS.get('str')!.get('title')!.call(runtime, [text]),
    ),
  ),
  ...['one', 'two', 'three', 'four'].map((word, index) =>
    native(`add_${word}(x)`, [NUMBER], ({ meter }, x) => applyBinary('+', x, index + 1, meter)),
  ),
];
