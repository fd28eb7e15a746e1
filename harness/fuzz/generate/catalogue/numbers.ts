// Arithmetic, comparison and logic. Float `**` is absent but for exact cases: its last digit is not specified.

import { operations } from '../operation.js';

const COMMON = { weight: 3 };
const RAISES = { raises: true };

export const NUMBERS = [
  ...operations(
    [],
    {
      int: ['<int> + <int>', '<int> - <int>', '<int> * <int>', '-<int>'],
      float: [
        '<float> + <N>',
        '<N> - <float>',
        '<float> * <N>',
        '<N> / <divisor>',
        '<N> / <floatDivisor>',
        '-<float>',
      ],
      bool: [
        ...['<N> < <int>', '<int> <= <N>', '<float> > <N>', '<N> >= <N>', '<O> < <O>', '<O> >= <O>'],
        ...[
          '<T> == <T>',
          '<T> != <T>',
          '<int> == <float>',
          '<bool> and <bool>',
          '<bool> or <bool>',
          'not <bool>',
        ],
      ],
    },
    COMMON,
  ),
  ...operations(
    ['operators'],
    {
      int: ['<int> // <divisor>', '<int> % <divisor>', '<int> ** <exponent>'],
      float: ['<N> // <floatDivisor>', '<N> % <floatDivisor>'],
      bool: ['<int> < <int> < <int>', '<T> in <list[T]>'],
      T: ['<T> if <bool> else <T>'],
    },
    COMMON,
  ),
  ...operations(['operators'], {
    int: ['+<int>', '-<int> ** <exponent>', '<bool> + <int>', '<bool> * <bool>', '-<bool>'],
    float: ['<float> // <divisor>', '<float> % <divisor>', '+<float>', '<bool> / <divisor>'],
    bool: [
      ...[
        '<N> <= <N> != <int>',
        '<int> == <int> == <int>',
        '<float> > <int> >= <int> > <int>',
        '<O> <= <O>',
        '<O> > <O>',
      ],
      ...[
        '<T> == <U>',
        '<bool> == <int>',
        '<bool> < <bool>',
        '<T> is None',
        '<T> is not None',
        '<bool> is True',
      ],
      ...['not <T>', '<T> not in <list[T]>', '<float> in <list[int]>', '<bool> in <list[int]>'],
      ['<T> and <U>', 'bool(<0> and <1>)'],
      ['<T> or <U>', 'bool(<0> or <1>)'],
    ],
    T: ['<T> if <U> else <T>'],
    any: ['2 ** -<count>', '2 ** <count> ** 2', '<index> ** 2.0', '0.5 ** <index>', '<T> if <bool> else <U>'],
  }),
  ...operations(
    ['operators'],
    {
      int: ['<int> // <int>', '<int> % <times>'],
      float: ['<N> / <times>', '<float> // <times>', '<N> % <float>', '<N> / <float>'],
      any: ['0 ** <index>', '0.0 ** <index>'],
    },
    RAISES,
  ),
  ...operations(['bitwise'], {
    int: [
      '<int> & <int>',
      '<int> | <int>',
      '<int> ^ <int>',
      '~<int>',
      '<int> << <shift>',
      '<int> >> <shift>',
    ],
    any: ['<bool> & <bool>', '<bool> | <int>', '<bool> ^ <bool>'],
  }),
  ...operations(['bitwise'], { int: ['<int> << <index>', '<int> >> <index>'] }, RAISES),
  ...operations(
    ['builtins'],
    {
      N: ['abs(<N>)'],
      int: ['round(<float>)', 'int(<float>)', 'sum(<list[int]>)'],
      float: ['round(<float>, <count>)', 'float(<int>)', 'sum(<list[float]>)'],
    },
    COMMON,
  ),
  ...operations(['builtins'], {
    int: ['round(<int>)', 'round(<count> + 0.5)', 'int(<bool>)', 'int(<intText>)', 'sum(<tuple[int, int]>)'],
    float: ['float(<bool>)', 'float(<floatText>)'],
    bool: ['bool(<N>)', 'bool(<str>)', 'bool(<list[T]>)', 'bool(<dict[K, T]>)'],
    any: [
      'sum([<int>, <float>, <int>])',
      'max([<int>, <float>])',
      'min([<float>, <int>])',
      'sorted([<float>, <int>, <N>])',
    ],
  }),
  ...operations(['python-builtins'], {
    int: [
      'round(<int>, <digits>)',
      'int(<int>)',
      'sum(<list[int]>, <int>)',
      'sum(<list[bool]>)',
      'sum(<set[int]>)',
    ],
    float: [
      'round(<float>, <digits>)',
      'float(<float>)',
      'sum(<list[float]>, <float>)',
      'float(str(<float>))',
    ],
    bool: ['bool(<T>)', 'bool(<set[E]>)', 'isinstance(<T>, <typeName>)', 'isinstance(<T>, int)'],
    str: ['type(<T>)'],
    any: [
      'abs(<bool>)',
      'max(<count>, 2.0)',
      'min(1.0, <count>)',
      'int()',
      'float()',
      'bool()',
      'str()',
      'list()',
    ],
  }),
  ...operations(
    ['python-builtins'],
    { int: ['int(<numberText>)', 'int(<str>)'], float: ['float(<numberText>)'] },
    RAISES,
  ),
  ...operations(['extensions'], {
    int: ['pow(<int>, <exponent>)'],
    'tuple[int, int]': ['divmod(<int>, <divisor>)'],
    'tuple[float, float]': ['divmod(<float>, <floatDivisor>)'],
    bool: ['isinstance(<T>, "str")', 'isinstance(<T>, (int, <typeName>))'],
    any: ['pow(<int>, <count>, <divisor>)'],
  }),
  ...operations(
    ['extensions'],
    { int: ['int(<numberText>, <base>)'], any: ['divmod(<N>, <times>)'] },
    RAISES,
  ),
  // Infinities and NaN go straight to the output: stored, they would make results depend on identity.
  ...operations(['edge-values', 'builtins'], {
    any: [
      ...[
        '<extreme> + <extreme>',
        '<extreme> * <N>',
        '<extreme> / <floatDivisor>',
        '-<extreme>',
        'abs(<extreme>)',
      ],
      ...['<extreme> < <extreme>', '<extreme> >= <int>', '<extreme> == <extreme>', 'bool(<extreme>)'],
      ...[
        '2 ** 53 + <index> == 9007199254740992.0',
        '2 ** 53 + <index> > 9007199254740992.0',
        '10 ** 400 > <extreme>',
      ],
      ...['(10 ** 400 + <int>) / 10 ** 399', '9007199254740991 + <count> - <count>', '0 * <index> * 1.0'],
    ],
  }),
  ...operations(
    ['edge-values', 'builtins'],
    {
      any: [
        ...['int(<extreme>)', 'round(<extreme>)', 'round(<extreme>, <digits>)', '<extreme> % <extreme>'],
        ...[
          '<extreme> // <extreme>',
          'float(<index> * 10 ** 308)',
          '10 ** 400 * <float>',
          '10.0 ** 400',
          '10 ** 400 / <int>',
        ],
      ],
    },
    RAISES,
  ),
];
