// Statements of one line.

import { byWeight, operations } from '../operation.js';

const RAISES = { raises: true };

/** `<1>` is the variable or field, whose type is that of the row. */
export const UPDATES = [
  ...operations([], {
    int: ['<1> += <int>', '<1> -= <int>', '<1> *= <index>'],
    float: ['<1> += <N>', '<1> -= <N>', '<1> *= <index>', '<1> /= <divisor>'],
    str: ['<1> += <str>'],
  }),
  ...operations(['mutation'], { 'list[T]': ['<1> += <list[T]>'] }),
  ...operations(['extensions'], {
    int: ['<1> //= <divisor>', '<1> %= <divisor>', '<1> **= <exponent>'],
    float: ['<1> //= <floatDivisor>', '<1> %= <floatDivisor>'],
    str: ['<1> *= <times>'],
  }),
  ...operations(['extensions', 'mutation'], { 'list[T]': ['<1> *= <times>'] }),
  ...operations(['bitwise'], {
    int: ['<1> &= <int>', '<1> |= <int>', '<1> ^= <int>', '<1> <<= <count>', '<1> >>= <shift>'],
  }),
  ...operations(['bitwise', 'mutation'], {
    'set[E]': ['<1> |= <set[E]>', '<1> &= <set[E]>', '<1> -= <set[E]>', '<1> ^= <set[E]>'],
    'dict[K, T]': ['<1> |= <dict[K, T]>'],
  }),
];

export const STATEMENTS = byWeight([
  ...operations(
    [],
    { None: ['<var list[T]>.append(<fit T>)', '<var dict[K, T]>[<K>] = <fit T>'] },
    { weight: 5 },
  ),
  ...operations(
    [],
    {
      None: [
        '<var list[T]>[<index>] = <fit T>',
        '<var list[int]>[<index>] += <int>',
        '<var dict[K, str]>[<K>] += <str>',
      ],
    },
    RAISES,
  ),
  ...operations(['collection-methods'], {
    None: [
      ...[
        '<var list[T]>.extend(<list[T]>)',
        '<var list[T]>.insert(<bound>, <fit T>)',
        '<var list[T]>.reverse()',
      ],
      ...['<var list[O]>.sort()', '<var list[O]>.sort(reverse=<flag>)', '<var list[str]>.sort(key=len)'],
      ...['<var list[T]>.clear()', '<var list[str]>.extend(<str>)', '<var dict[K, T]>.update(<dict[K, T]>)'],
      ...[
        '<var dict[str, T]>.update(a=<T>)',
        '<var dict[K, T]>.update(<list[tuple[K, T]]>)',
        '<var dict[K, T]>.clear()',
      ],
      ...[
        '<var set[E]>.add(<E>)',
        '<var set[E]>.discard(<E>)',
        '<var set[E]>.update(<list[E]>)',
        '<var set[E]>.clear()',
      ],
      ...['intersection', 'difference', 'symmetric_difference'].map(
        (name) => `<var set[E]>.${name}_update(<set[E]>)`,
      ),
    ],
  }),
  ...operations(
    ['collection-methods'],
    { None: ['<var list[T]>.remove(<T>)', '<var set[E]>.remove(<E>)'] },
    RAISES,
  ),
  // These keys see only their argument: what a list holds while it is being sorted is not specified.
  ...operations(['collection-methods', 'lambdas'], {
    None: [
      '<var list[T]>.sort(key=lambda a :: len(str(a)))',
      '<var list[int]>.sort(key=lambda a :: a % <divisor>, reverse=<flag>)',
    ],
  }),
  ...operations(['slices', 'extensions'], {
    None: [
      '<var list[T]>[<bound>:<bound>] = <list[T]>',
      'del <var list[T]>[<bound>:<bound>]',
      'del <var list[T]>[::<step>]',
    ],
  }),
  ...operations(
    ['extensions'],
    {
      None: [
        'del <var list[T]>[<index>]',
        'del <var dict[K, T]>[<K>]',
        '<var list[T]>[::<step>] = <list[T]>',
      ],
    },
    RAISES,
  ),
  ...operations(['keywords'], { None: ['print(<T>, <U>, sep=<str>)', 'print(<T>, end=<part> + "\\n")'] }),
  ...operations([], { None: ['print()', 'print(<T>, <U>)', 'pass', 'log(<str>)', 'log(<str>, "debug")'] }),
  ...operations(
    ['exceptions'],
    {
      None: [
        'assert <bool>',
        'assert <T>, <str>',
        'raise <errorKind>(<str>)',
        ['raise <part>', 'raise RuntimeError(<0>)'],
      ],
    },
    RAISES,
  ),
]);
