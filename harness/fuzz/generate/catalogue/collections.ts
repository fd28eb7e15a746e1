import { operations, type Text } from '../operation.js';

const COMMON = { weight: 3 };
const RAISES = { raises: true };
const each = (names: string, make: (name: string) => Text) => names.split(' ').map(make);

const LISTS = [
  ...operations([], { 'list[T]': ['<list[T]> + <list[T]>'], P: ['[<P>, <P>][0]', '[<P>, <P>][1]'] }, COMMON),
  ...operations([], { T: ['<list[T]>[<index>]', '<list[T]>[<int>]'] }, { ...RAISES, weight: 2 }),
  ...operations(['operators'], {
    'list[T]': ['<list[T]> * <times>', '<times> * <list[T]>'],
    P: ['(<list[P]> + [<P>])[-1]', '([<P>] + <list[P]>)[0]', '[<P>, <P>, <P>][-2]'],
    bool: ['<list[O]> < <list[O]>', '<list[int]> == <list[float]>'],
  }),
  ...operations(
    ['slices'],
    { 'list[T]': ['<list[T]>[<bound>:<bound>]', '<list[T]>[<index>:]', '<list[T]>[:<index>]'] },
    COMMON,
  ),
  ...operations(['slices', 'extensions'], {
    'list[T]': [
      '<list[T]>[::<step>]',
      '<list[T]>[<bound>:<bound>:<step>]',
      '<list[T]>[:<index>:<step>]',
      '<list[T]>[:]',
    ],
  }),
  ...operations(['slices', 'extensions'], { 'list[T]': ['<list[T]>[::<times>]'] }, RAISES),
  ...operations(
    ['builtins'],
    {
      int: ['len(<list[T]>)'],
      O: ['max([<O>, <O>, <O>])', 'min([<O>, <O>, <O>])'],
      'list[O]': ['sorted(<list[O]>)'],
      'list[T]': ['reversed(<list[T]>)'],
      'list[int]': ['range(<times>)', 'range(<index>, <bound>)', 'range(<bound>, <bound>, <step>)'],
    },
    COMMON,
  ),
  ...operations(['builtins'], {
    bool: [
      'all(<list[T]>)',
      'any(<list[T]>)',
      'all(<list[bool]>)',
      'any(<tuple[T, U]>)',
      'all([])',
      'any([])',
    ],
    'list[T]': ['list(<list[T]>)'],
    'list[int]': ['sorted([<int>, 10, <int>, 9])'],
    any: ['enumerate(<list[T]>)'],
  }),
  ...operations(
    ['builtins'],
    { O: ['max(<list[O]>)', 'min(<list[O]>)'], 'list[int]': ['range(<index>, <bound>, <times>)'] },
    RAISES,
  ),
  ...operations(['python-builtins'], {
    O: ['max(<O>, <O>)', 'min(<O>, <O>, <O>)', 'max(<list[O]>, default=<O>)', 'min(<list[O]>, default=<O>)'],
    'list[O]': ['sorted(<list[O]>, reverse=<flag>)'],
    'list[T]': [
      'sorted(<list[T]>, key=<function[T, O]>)',
      'sorted(<list[T]>, key=<function[T, int]>, reverse=<flag>)',
    ],
    'list[str]': [
      'sorted(<list[str]>, key=len)',
      'sorted(<list[str]>, key=len, reverse=True)',
      'sorted(<list[str]>, key=str.lower)',
    ],
    P: each('max min', (name) => `${name}([<P>, <P>, <P>], key=<function[P, int]>)`),
    int: ['max([<int>, <index>, <index>], key=abs)'],
    any: ['enumerate(<list[T]>, <index>)', 'enumerate(<str>, start=<int>)'],
  }),
  ...operations(['collection-methods'], { int: ['<list[T]>.count(<T>)'], 'list[T]': ['<list[T]>.copy()'] }),
  ...operations(
    ['collection-methods'],
    {
      int: ['<list[T]>.index(<T>)', '<list[int]>.index(<count>, <index>, <bound>)'],
      T: ['<var list[T]>.pop()', '<var list[T]>.pop(<index>)'],
    },
    RAISES,
  ),
  ...operations(['extensions'], {
    'list[tuple[T, U]]': ['zip(<list[T]>, <list[U]>)'],
    'list[tuple[int, str, T]]': ['zip(<list[int]>, <str>, <list[T]>)'],
    'list[P]': ['map(<function[T, P]>, <list[T]>)'],
    'list[str]': ['map(str, <list[T]>)'],
    'list[T]': ['filter(<function[T, bool]>, <list[T]>)'],
    any: [
      'tuple(<list[T]>)',
      'tuple(<str>)',
      'filter(None, <list[T]>)',
      'map(<function[T, U, P]>, <list[T]>, <list[U]>)',
    ],
  }),
];

const TUPLES = [
  ...operations([], { T: ['<tuple[T, U]>[0]', '<tuple[U, T]>[1]'] }),
  ...operations(['builtins'], {
    int: ['len(<tuple[T, U]>)'],
    O: ['max(<tuple[O, O]>)', 'min(<tuple[O, O, O]>)'],
    'list[P]': ['list(<tuple[P, P]>)', 'reversed(<tuple[P, P, P]>)'],
    'list[O]': ['sorted(<tuple[O, O, O]>)'],
    any: ['enumerate(<tuple[T, U]>)', 'list(<tuple[T, U]>)'],
  }),
  ...operations(['operators'], {
    'tuple[T, U]': ['<tuple[T]> + <tuple[U]>'],
    bool: [
      '<T> in <tuple[T, T]>',
      '<tuple[O, int]> <= <tuple[O, int]>',
      '<tuple[O]> < <tuple[O, int]>',
      '<tuple[P]> == [<P>]',
    ],
    any: ['<tuple[T, U]> * <times>', '<tuple[T]> + ()'],
  }),
  ...operations(['slices'], { any: ['<tuple[T, U, int]>[<index>:<bound>]', '<tuple[T, U]>[::<step>]'] }),
  ...operations(['operators'], { P: ['<tuple[P, P]>[<int> + 0]'] }, RAISES),
  ...operations(['collection-methods'], {
    int: ['<tuple[T, T, T]>.count(<T>)', '(<count>, 1, <count>).index(1)'],
  }),
];

const DICTS = [
  ...operations([], { P: ['{"a": <P>, "b": <P>}["b"]'] }),
  ...operations(
    ['operators'],
    { P: [['{"a": <P>, "b": <P>}.a', '{"a": <0>, "b": <1>}["a"]']] },
    { gradual: true },
  ),
  ...operations([], { T: ['<dict[K, T]>[<K>]'] }, { ...RAISES, weight: 2 }),
  ...operations(['builtins'], { int: ['len(<dict[K, T]>)'] }),
  ...operations(['operators'], {
    bool: [
      '<K> in <dict[K, T]>',
      '<K> not in <dict[K, T]>',
      '{"a": <count>, "b": 1} == {"b": 1, "a": <count>}',
    ],
    any: ['{<count>: <T>, 1.0: <T>, <bool>: <T>}', '{"b": <T>, "1": <T>, "0": <T>, <part>: <T>}'],
  }),
  ...operations(['python-builtins'], {
    'list[K]': ['list(<dict[K, T]>)', 'reversed(<dict[K, T]>)'],
    'list[O]': ['sorted([<O>, <O>], reverse=True)'],
    'list[str]': ['sorted(<dict[str, T]>)'],
  }),
  ...operations(['collection-methods'], {
    T: [
      '<dict[K, T]>.get(<K>, <T>)',
      '<var dict[K, T]>.pop(<K>, <T>)',
      '<var dict[K, T]>.setdefault(<K>, <T>)',
    ],
    'list[K]': [['<dict[K, T]>.keys()', 'list(<0>.keys())']],
    'list[T]': [['<dict[K, T]>.values()', 'list(<0>.values())']],
    'list[tuple[K, T]]': [['<dict[K, T]>.items()', 'list(<0>.items())']],
    'dict[K, T]': ['<dict[K, T]>.copy()'],
    'P | None': ['<dict[K, P]>.get(<K>)'],
    any: ['<dict[K, T]>.get(<K>)', 'dict.fromkeys(<list[K]>, <P>)'],
  }),
  ...operations(
    ['collection-methods'],
    { T: ['<var dict[K, T]>.pop(<K>)'], 'tuple[K, T]': ['<var dict[K, T]>.popitem()'] },
    RAISES,
  ),
  ...operations(['extensions'], {
    'dict[K, T]': ['dict(<list[tuple[K, T]]>)', 'dict(<dict[K, T]>)', 'dict(zip(<list[K]>, <list[T]>))'],
    'dict[str, P]': ['dict(a=<P>, b=<P>)'],
  }),
  ...operations(['bitwise'], { 'dict[K, T]': ['<dict[K, T]> | <dict[K, T]>'] }),
];

const SETS = [
  ...operations(['operators'], {
    bool: [
      '<E> in <set[E]>',
      '<float> in <set[int]>',
      ...each('== != < <= > >=', (sign) => `<set[E]> ${sign} <set[E]>`),
    ],
  }),
  ...operations(['python-builtins'], {
    int: ['len(<set[E]>)', 'len({<count>, 1.0, <bool>})'],
    'list[E]': ['sorted(<set[E]>)'],
    'set[E]': ['set(<list[E]>)'],
    any: ['{<E>}', 'set()'],
  }),
  ...operations(['collection-methods'], {
    'set[E]': [
      ...each('union intersection difference symmetric_difference', (name) => `<set[E]>.${name}(<set[E]>)`),
      ...each('union intersection difference', (name) => `<set[E]>.${name}(<list[E]>, <set[E]>)`),
      '<set[E]>.copy()',
    ],
    bool: each('issubset issuperset isdisjoint', (name) => `<set[E]>.${name}(<set[E]>)`),
    E: ['{<E>}.pop()'],
  }),
  ...operations(['bitwise'], { 'set[E]': each('| & - ^', (sign) => `<set[E]> ${sign} <set[E]>`) }),
];

export const COLLECTIONS = [...LISTS, ...TUPLES, ...DICTS, ...SETS];
