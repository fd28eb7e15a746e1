// Type faults that a checker must report, by the code that the reference gives them.
// `X` is a type that does not fit `P`, and `#!` marks the faulty line.

import type { Feature } from '../features.js';
import { idioms, operations, type Operation, type Traits } from '../operation.js';

export interface FaultKind extends Operation {
  code: string;
  /** Only `--strict` must report it. */
  strict: boolean;
}

const coded =
  (code: string, strict: boolean) =>
  (it: Operation): FaultKind => ({ ...it, code, strict });
const expressions = (code: string, features: Feature[], texts: string[]) =>
  operations(features, { any: texts }).map(coded(code, false));
const statements = (code: string, features: Feature[], rows: Record<string, string>, traits?: Traits) =>
  idioms(features, rows, traits).map(coded(code, false));
const strictly = (code: string, features: Feature[], rows: Record<string, string>) =>
  idioms(['generics', ...features], rows).map(coded(code, true));

const TOP = { topLevel: true };
const STRUCT = 'struct @A:\n    x: <type P>\n    y: int = 0\n';

/** Each is placed inside one of `SURROUNDINGS`. */
export const FAULTY_EXPRESSIONS: FaultKind[] = [
  ...expressions('invalid-operands', [], ['<str> + <N>', '<N> / <str>', '-<list[P]>', '<N> < <str>']),
  ...expressions(
    'invalid-argument',
    ['builtins'],
    ['len(<N>)', 'abs(<str>)', 'range(<float>)', 'sum(["a"])'],
  ),
  ...expressions('invalid-argument', ['string-methods'], ['<str>.split(<int>)', '<str>.join([1])']),
  ...expressions('argument-count', ['builtins'], ['len()', 'len(<str>, <str>)']),
  ...expressions(
    'unknown-keyword',
    ['python-builtins'],
    ['sorted(<list[O]>, backwards=True)', 'print(<P>, separator="")'],
  ),
  ...expressions('not-callable', [], ['<N>()', '<str>(<P>)', '<list[P]>()']),
  ...expressions('not-indexable', [], ['<N>[0]', '<bool>[0]', '<set[E]>[0]', '<N>[1:]']),
  ...expressions(
    'invalid-index',
    [],
    [
      ...[
        '<list[P]>[<str>]',
        '<list[P]>[<float>]',
        '<str>[<str>]',
        '<tuple[P, int]>[2]',
        '<tuple[P]>[-2]',
        '<str>[<str>:]',
      ],
    ],
  ),
  ...expressions('not-iterable', ['comprehensions'], ['[i for i in <N>]']),
  ...expressions('unhashable', ['dicts', 'sets'], ['{<list[P]>: 1}', '{<list[P]>}']),
  ...expressions('unknown-name', [], ['missing', 'missing(<P>)']),
  ...expressions(
    'unknown-method',
    [],
    ['<str>.append(<str>)', '<list[P]>.upper()', '<N>.split()', '<tuple[P]>.sort()'],
  ),
  ...expressions('unknown-field', [], ['<N>.missing', '<list[P]>.size']),
];

/** `<0>` is the faulty expression. */
export const SURROUNDINGS = [
  ...idioms([], {
    argument: 'print(<0>)  #!',
    'later argument': 'print(1, [2, <0>])  #!',
    initialiser: '@a = <0>  #!',
    'bare expression': '<0>  #!',
    'if test': 'if <0>:  #!\n    pass',
    'elif test': 'if 1 > 2:\n    pass\nelif <0>:  #!\n    pass',
    'else block': 'if 1 > 2:\n    pass\nelse:\n    print(<0>)  #!',
    'right of and': 'print(1 > 2 and <0>)  #!',
    negation: 'print(not <0>)  #!',
    equality: 'print(1 == <0>)  #!',
  }),
  ...idioms(['dicts'], { 'dict value': 'print({"a": <0>})  #!' }),
  ...idioms(['operators'], {
    'else arm': 'print(1 if 1 > 2 else <0>)  #!',
    'conditional test': 'print(1 if <0> else 2)  #!',
  }),
  ...idioms(['fstrings'], { 'f-string': 'print(f"""a{(<0>)}""")  #!' }),
  ...idioms(['while'], { 'while test': 'while <0>:  #!\n    break' }),
  ...idioms(['loops'], { 'loop body': 'for @i in [1]:\n    for @j in [2]:\n        print(<0>)  #!' }),
  ...idioms(['comprehensions'], {
    element: 'print([<0> for @i in [1]])  #!',
    filter: 'print([1 for @i in [1] if <0>])  #!',
  }),
  ...idioms(['keywords'], { default: 'def @f(@a<: any> = <0>):  #!\n    pass' }),
  ...idioms(['closures'], { 'uncalled function': 'def @f():\n    def @g():\n        return <0>  #!' }),
  ...idioms(['lambdas'], { 'lambda body': '@f = lambda :: <0>  #!' }),
  ...idioms(['exceptions'], {
    assertion: 'assert 1 < 2, <0>  #!',
    handler: 'try:\n    print(1)\nexcept ValueError:\n    print(<0>)  #!',
    finally: 'try:\n    print(1)\nfinally:\n    print(<0>)  #!',
  }),
];

export const FAULTY_STATEMENTS: FaultKind[] = [
  ...statements('type-mismatch', [], { initialiser: '@a<: P> = <X>  #!' }, { weight: 6 }),
  ...statements('type-mismatch', ['generics'], {
    'key written': '@a<: dict[str, P]> = {}\n@a[<int>] = <P>  #!',
    'element updated': '@a<: list[int]> = [1]\n@a[0] /= 2  #!',
  }),
  ...statements(
    'type-mismatch',
    ['structs'],
    { 'field default': 'struct @A:\n    x: <type P> = <X>  #!' },
    TOP,
  ),
  ...statements('missing-field', ['structs'], { 'missing field': `${STRUCT}@A(y=1)  #!` }, TOP),
  ...statements(
    'unknown-field',
    ['structs'],
    {
      'unknown field given': `${STRUCT}@A(x=<P>, z=1)  #!`,
      'unknown field read': `${STRUCT}print(@A(x=<P>).z)  #!`,
      'unknown field written': `${STRUCT}@a = @A(x=<P>)\n@a.z = 1  #!`,
    },
    TOP,
  ),
  ...statements(
    'unknown-method',
    ['methods'],
    {
      "another type's method": `${STRUCT}def @f(a: str):\n    pass\n@A(x=<P>).@f()  #!`,
    },
    TOP,
  ),
  ...statements('unknown-keyword', ['keywords'], {
    'unknown keyword': 'def @f(a<: int> = 1):\n    pass\n@f(b=1)  #!',
  }),
  ...statements('repeated-argument', ['keywords'], {
    'argument given twice': 'def @f(a<: int>):\n    pass\n@f(1, a=1)  #!',
  }),
  ...statements('invalid-operands', [], { 'update of a string': '@a = <str>\n@a += <N>  #!' }),
  ...statements('not-iterable', ['loops'], { 'loop over a number': 'for @i in <N>:  #!\n    pass' }),
  ...statements('not-assignable', ['tuples'], {
    'write to a tuple': '@a = <tuple[P]>\n@a[0] = <P>  #!',
    'write to a string': '@a = <str>\n@a[0] = "a"  #!',
  }),
  ...statements('unpack-arity', ['unpacking', 'generics'], {
    'too few targets': '@a, @b = <tuple[P, P, P]>  #!',
    'too many targets': '@a, @b, @c = <tuple[P, P]>  #!',
    'loop targets': 'for @a, @b in [(1, 2, <P>)]:  #!\n    pass',
  }),
  ...statements('unknown-type', [], { 'unknown type': '@a: Missing = <P>  #!' }),
  ...statements('unknown-name', ['functions'], {
    "another function's local": 'def @f():\n    @a = 1\nprint(@a)  #!',
  }),
  ...statements('unknown-name', ['scopes'], { 'another scope': 'private:@a = 1\nprint(public:@a)  #!' }),
  ...statements('type-arguments', ['generics'], {
    'arguments for a plain type': '@a: int[str] = 1  #!',
    'too few type arguments': '@a: dict[str] = {}  #!',
    'too many type arguments': '@a: list[int, int] = []  #!',
  }),
  ...statements('repeated-parameter', ['functions'], {
    'repeated parameter': 'def @f(a<: int>, a<: int>):  #!\n    pass',
  }),
  ...statements('outside-loop', ['functions'], { 'break outside a loop': 'def @f():\n    break  #!' }),

  ...strictly('missing-return', ['functions'], {
    'return in one branch': 'def @f(a<: int>)<returns P>:  #!\n    if a > 0:\n        return <P>',
    'return in a loop': 'def @f(a<: list[P]>)<returns P>:  #!\n    for i in a:\n        return i',
  }),
  ...strictly('implicit-any', ['functions'], { 'parameter without a hint': 'def @f(a):  #!\n    pass' }),
];
