// What only the interpreter can catch: `any` hides the fault from the checker. These hints are never erased.

import type { Feature } from '../features.js';
import { idioms, type Text } from '../operation.js';

function caught(kind: string, before: string, attempt: string): string {
  return `${before}\ntry:\n    ${attempt}\nexcept ${kind}:\n    print("${kind}")`.trim();
}

const ONE = '@a: any = <T>';
const TWO = `${ONE}\n@b: any = <U>`;
const NEAR = '@a: any = <Y>';
/** Python's side of a run-time hint check. */
const CHECKED = caught('TypeError', '@a = <0>', 'print(hinted(@a, "<type P>"))');

const misuse = (attempt: string, before = ONE) => caught('TypeError', before, `print(${attempt})`);
const refused = (kind: string, before: string, attempt: string): Text => [
  caught(kind, before, attempt),
  `print("${kind}")`,
];
const group = (features: Feature[], rows: Record<string, Text>, topLevel = false) =>
  idioms(['any', ...features], rows, { topLevel });

export const DYNAMIC_IDIOMS = [
  ...group([], {
    'any holds anything': `${ONE}\nprint(@a)\n@a = <U>\nprint(@a)`,
    'None fits any': '@a: any = None\n@b: <type P> = @a\nprint(@b)',
  }),
  ...group(['functions', 'lambdas'], {
    'function as an argument':
      'def @f(g: any, value: any) -> any:\n    return g(g(value))\nprint(@f(lambda n<: int> :: n * <int>, <int>))',
  }),
  ...group(['mutation'], {
    'list that holds itself': '@a: list[any] = [<T>]\n@a.append(@a)\nprint(@a, len(@a))',
  }),
  ...group(['exceptions'], {
    'variable hint at run time': [caught('TypeError', NEAR, '@b: <type P> = @a\n    print(@b)'), CHECKED],
    'number hint at run time': [
      caught('TypeError', '@a: any = [1, 1.5, True, "1"][<index> % 4]', '@b: <type N> = @a\n    print(@b)'),
      caught('TypeError', '@a = [1, 1.5, True, "1"][<0> % 4]', 'print(hinted(@a, "<type N>"))'),
    ],
    'parameter hint at run time': [
      caught('TypeError', `${NEAR}\ndef @f(n: int, value: <type P>):\n    print(value)`, '@f(1, @a)'),
      CHECKED,
    ],
    'keyword hint at run time': [
      caught('TypeError', `${NEAR}\ndef @f(value: <type P>):\n    print(value)`, '@f(value=@a)'),
      CHECKED,
    ],
    'return hint at run time': [
      caught('TypeError', `${NEAR}\ndef @f() -> <type P>:\n    return @a`, 'print(@f())'),
      CHECKED,
    ],
    'operator on any': caught('(TypeError, ZeroDivisionError)', TWO, 'print(@a <operator> @b)'),
    'number and text': misuse('@a <operator> @b', '@a: any = <divisor>\n@b: any = <intText>'),
    'negation of any': misuse('-@a'),
    'length of any': misuse('len(@a)'),
    'absolute value of any': misuse('abs(@a)'),
    'rounding of any': misuse('round(@a)'),
    'range of any': misuse('range(@a)', '@a: any = [2, 2.0, "2", None][<index> % 4]'),
    'sum of any': misuse('sum(@a)', '@a: any = [<T>]'),
    'sorting of any': misuse('sorted([@a, @b])', TWO),
    'iteration of any': misuse('[@i for @i in @a]'),
    'index of any': misuse('[1, 2][@a]', '@a: any = [1, 1.0, "1", True, None][<count>]'),
    'key of any': misuse('{@a: 1}'),
    'join of any': misuse('"-".join(["a", @a])'),
    'format of any': caught('(TypeError, ValueError)', ONE, 'print(<floatFormat>.format(@a))'),
    'call of any': misuse('@a()'),
    'count of arguments': misuse(
      '@g(*range(<count>))',
      'def @f(a: int, b: int = 2):\n    return a - b\n@g: any = @f',
    ),
    'unknown keyword': misuse('@g(1, a=<int>)', 'def @f(a: int):\n    return a\n@g: any = @f'),
    'assignment into a tuple': caught('TypeError', '@a: any = <tuple[P]>', '@a[0] = 1'),
    'unknown method': refused('AttributeError', '@a: any = <O>', '@a.constructor()'),
  }),
  ...group(
    ['exceptions', 'structs'],
    {
      'field hint at run time': [
        caught('TypeError', `${NEAR}\nstruct @A:\n    x: <type P>`, 'print(@A(x=@a).x)'),
        CHECKED,
      ],
      'field assignment at run time': [
        caught(
          'TypeError',
          `${NEAR}\nstruct @A:\n    x: <type P>\n@b = @A(x=<P>)`,
          '@b.x = @a\n    print(@b.x)',
        ),
        CHECKED,
      ],
      'missing field': refused('TypeError', 'struct @A:\n    x: int\n    y: int\n@a: any = @A', '@a(x=1)'),
      'unknown field': refused('AttributeError', 'struct @A:\n    x: int\n@a: any = @A(x=1)', '@a.y = 2'),
    },
    true,
  ),
];
