// What `for` statements and comprehensions run over.

import { instantiate, chooseOperation, operations, byWeight, type Operation } from './operation.js';
import type { Scope } from './scope.js';
import type { Binding, Clause, Expression } from './tree.js';
import { ANY, type Type } from './types.js';

// Here a row's type is that of the elements. A `function` stands for a pair that is unpacked.
const FRESH_ITERABLES = byWeight([
  ...operations([], { P: ['[<P>, <P>]'] }),
  ...operations(['builtins'], { int: ['range(<count>)', 'range(<times>, <count>)'] }, { weight: 2 }),
  ...operations(['builtins'], {
    int: ['range(<bound>, <bound>, <step>)'],
    T: ['reversed(<list[T]>)'],
    O: ['sorted(<list[O]>)'],
    'function[int, T]': ['enumerate(<list[T]>)'],
    'function[int, str]': ['enumerate(<str>)'],
  }),
  ...operations(['operators'], { str: ['<str>'], P: ['<tuple[P, P]>'] }),
  ...operations(['slices'], { T: ['<list[T]>[:<count>]'] }),
  ...operations(['python-builtins'], { E: ['sorted(<set[E]>)'] }),
  ...operations(['collection-methods'], {
    K: [['<dict[K, T]>.keys()', 'list(<0>.keys())']],
    T: [['<dict[K, T]>.values()', 'list(<0>.values())']],
    'function[K, T]': [['<dict[K, T]>.items()', 'list(<0>.items())']],
  }),
  ...operations(['extensions'], {
    'function[T, U]': ['zip(<list[T]>, <list[U]>)'],
    'function[int, T]': ['enumerate(<list[T]>, <index>)'],
  }),
]).map((it) => ({ ...it, needs: it.needs.filter((feature) => feature !== 'lambdas') }));

/** These may be a variable's own collection, which must then not change. */
const LIVE_ITERABLES: Operation[] = [
  ...operations([], { T: ['<list[T]>', '<list[T]>'], K: ['<dict[K, T]>'] }),
];

interface Iteration extends Clause {
  live: boolean;
}

export function iteration(scope: Scope, depth: number): Iteration {
  const fresh = scope.dice.percent(65) ? chooseOperation(scope, FRESH_ITERABLES) : undefined;
  const chosen = fresh ?? chooseOperation(scope, LIVE_ITERABLES) ?? LIVE_ITERABLES[0]!;
  const made = instantiate(scope, chosen, depth);
  const elements: readonly Type[] = made.type.kind === 'function' ? made.type.args : [made.type];
  const targets = elements.map((type): Binding => ({ name: scope.fresh('i'), type }));
  const iterable: Expression = { ...made, type: ANY, pinned: true };
  return { targets, iterable, live: !fresh };
}
