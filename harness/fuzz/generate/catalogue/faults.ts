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
  ...expressions(
    'invalid-operands',
    [],
    [
      ...[
        '<str> + <N>',
        '<N> + <str>',
        '<str> - <str>',
        '<str> * <float>',
        '<str> * <str>',
        '<N> / <str>',
        '-<str>',
      ],
      ...[
        '<list[P]> + <int>',
        '<list[P]> - <list[P]>',
        '<list[P]> * <float>',
        '<list[P]> + <tuple[P]>',
        '-<list[P]>',
      ],
      ...[
        '<N> < <str>',
        '<str> >= <list[str]>',
        '<dict[K, P]> + <dict[K, P]>',
        '<dict[K, P]> < <dict[K, P]>',
      ],
    ],
  ),
  ...expressions(
    'invalid-operands',
    ['operators'],
    [
      ...[
        '<str> // <int>',
        '<N> % <str>',
        '<str> ** 2',
        '<N> in <str>',
        '<P> in <N>',
        '1 < 2 < <str>',
        '+<str>',
      ],
    ],
  ),
  ...expressions(
    'invalid-operands',
    ['bitwise'],
    ['<float> & <int>', '<int> << <float>', '~<float>', '<set[E]> | <list[E]>'],
  ),
  ...expressions(
    'invalid-argument',
    ['builtins'],
    [
      ...[
        'len(<N>)',
        'len(<bool>)',
        'sum(<N>)',
        'abs(<str>)',
        'abs(<list[N]>)',
        'round(<str>)',
        'round(<float>, <float>)',
      ],
      ...[
        'int(<list[P]>)',
        'float(<list[P]>)',
        'range(<str>)',
        'range(<float>)',
        'range(1, <float>)',
        'sum(["a"])',
      ],
      ...['sorted', 'reversed', 'enumerate', 'list', 'all', 'any', 'max', 'min'].map(
        (name) => `${name}(<N>)`,
      ),
    ],
  ),
  ...expressions(
    'invalid-argument',
    ['string-methods'],
    [
      ...[
        '<str>.split(<int>)',
        '<str>.replace(<str>, <N>)',
        '<str>.startswith(<N>)',
        '<str>.join([1])',
        '<str>.center(<str>)',
      ],
      '<str>.find(<list[str]>)',
    ],
  ),
  ...expressions(
    'invalid-argument',
    ['collection-methods'],
    ['<list[P]>.pop(<str>)', '<list[P]>.extend(<N>)'],
  ),
  ...expressions(
    'invalid-argument',
    ['extensions'],
    ['zip(<list[P]>, <N>)', 'ord(<int>)', 'chr(<str>)', 'divmod(<str>, 2)'],
  ),
  ...expressions(
    'argument-count',
    ['builtins'],
    ['len()', 'len(<str>, <str>)', 'abs()', 'range(1, 2, 3, 4)', 'round(1.5, 1, 1)'],
  ),
  ...expressions(
    'argument-count',
    ['string-methods'],
    ['<str>.upper(<int>)', '<str>.replace(<str>)', '<list[P]>.append()'],
  ),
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
  ...statements('type-mismatch', [], {
    'float for int': '@a<: int> = <float>  #!',
    'bool for int': '@a<: int> = <bool>  #!',
    'int for bool': '@a<: bool> = <int>  #!',
    'quotient for int': '@a<: int> = <int> / <divisor>  #!',
    'mixed sum for int': '@a<: int> = <int> + <float>  #!',
    'comparison for int': '@a<: int> = <int> < <int>  #!',
    'locked variable': '@a<: P> = <P>\n@a = <X>  #!',
    'locked in a branch': '@a<: P> = <P>\nif 1 < 2:\n    @a = <X>  #!',
    'locked under /=': '@a<: int> = <int>\n@a /= 2  #!',
    'locked under +=': '@a<: int> = <int>\n@a += <float>  #!',
    'inferred variable': '@a = <X>\n@b<: P> = @a  #!',
    'widened variable': '@a = <P>\nif 1 < 2:\n    @a = <X>\n@b<: P> = @a  #!',
  }),
  ...statements('type-mismatch', ['scopes'], {
    'locked shared variable': 'private:@a<: P> = <P>\nprivate:@a = <X>  #!',
  }),
  ...statements('type-mismatch', ['generics'], {
    'list element': '@a<: list[P]> = [<P>, <X>]  #!',
    'dict value': '@a<: dict[str, P]> = {"a": <P>, "b": <X>}  #!',
    'dict key': '@a<: dict[str, P]> = {<int>: <P>}  #!',
    'set element': '@a<: set[int]> = {<str>}  #!',
    'tuple element': '@a<: tuple[int, P]> = (1, <X>)  #!',
    'long tuple': '@a<: tuple[P]> = (<P>, <P>)  #!',
    'short tuple': '@a<: tuple[P, P]> = (<P>,)  #!',
    'invariant list': '@a<: list[int]> = [1]\n@b<: list[float]> = @a  #!',
    'invariant dict': '@a<: dict[str, int]> = {}\n@b<: dict[str, float]> = @a  #!',
    'element read': '@a<: P> = <list[X]>[0]  #!',
    'value read': '@a<: P> = <dict[str, X]>["a"]  #!',
    'tuple read': '@a<: P> = <tuple[P, X]>[1]  #!',
    'tuple read from the end': '@a<: P> = <tuple[P, X]>[-1]  #!',
    'element written': '@a<: list[P]> = [<P>]\n@a[0] = <X>  #!',
    'value written': '@a<: dict[str, P]> = {}\n@a["a"] = <X>  #!',
    'key written': '@a<: dict[str, P]> = {}\n@a[<int>] = <P>  #!',
    'element updated': '@a<: list[int]> = [1]\n@a[0] /= 2  #!',
    appended: '@a<: list[P]> = []\n@a.append(<X>)  #!',
    extended: '@a<: list[P]> = []\n@a += [<X>]  #!',
    'loop variable': 'for @i in <list[X]>:\n    @a<: P> = @i  #!',
    'widened in a loop': '@a = <P>\nfor @i in [1, 2]:\n    @b<: P> = @a  #!\n    @a = <X>',
    comprehension: '@a<: list[P]> = [@i for @i in <list[X]>]  #!',
    'conditional arm': '@a<: P> = <P> if 1 < 2 else <X>  #!',
  }),
  ...statements('type-mismatch', ['unions'], {
    'no member fits': '@a<: int | None> = <str>  #!',
    'union for a member': 'def @f(a<: int | str>):\n    b<: int> = a  #!',
    'narrowed the other way':
      'def @f(a<: int | str>):\n    if not isinstance(a, int):\n        b<: int> = a  #!',
    'narrowing has ended':
      'def @f(a<: int | str>):\n    if isinstance(a, int):\n        print(a)\n    b<: int> = a  #!',
  }),
  ...statements('type-mismatch', ['functions'], {
    argument: 'def @f(a<: int>, b<: P>):\n    pass\n@f(1, <X>)  #!',
    return: 'def @f()<returns P>:\n    return <X>  #!',
    'early return': 'def @f(a<: int>)<returns P>:\n    if a > 0:\n        return <X>  #!\n    return <P>',
    'hinted result': 'def @f()<returns X>:\n    return <X>\n@a<: P> = @f()  #!',
    'inferred result': 'def @f():\n    return <X>\n@a<: P> = @f()  #!',
    'locked parameter': 'def @f(a<: P>):\n    a = <X>  #!',
  }),
  ...statements('type-mismatch', ['generics', 'lambdas'], {
    'result of a function': '@f: function[[int], <type P>] = lambda n<: int> :: <X>  #!',
    'parameter of a function': '@f: function[[<type X>], int] = lambda a<: P> :: 1  #!',
    'arity of a function': '@f: function[[int], int] = lambda :: 1  #!',
    'call through a hint': 'def @f(g: function[[<type P>], int]):\n    g(<X>)  #!',
    'element of any number': '@a: tuple[<type P>, ...] = (<P>, <X>)  #!',
  }),
  ...statements('type-mismatch', ['keywords'], {
    'keyword argument': 'def @f(a<: int> = 0, b<: P> = <P>):\n    pass\n@f(b=<X>)  #!',
    default: 'def @f(a<: P> = <X>):  #!\n    pass',
  }),
  ...statements('type-mismatch', ['recursion'], {
    'recursive call': 'def @f(n<: int>)<returns int>:\n    return @f(<str>)  #!',
  }),
  ...statements('type-mismatch', ['lambdas'], {
    'lambda argument': '@f = lambda a<: P> :: a\n@f(<X>)  #!',
    'lambda result': '@f = lambda :: <X>\n@a<: P> = @f()  #!',
  }),
  ...statements(
    'type-mismatch',
    ['pipelines'],
    {
      'pipeline stage':
        'def @f(a<: int>)<returns X>:\n    return <X>\ndef @g(a<: P>):\n    pass\ndef @h(a<: int>) = @f | @g  #!',
    },
    TOP,
  ),
  ...statements(
    'type-mismatch',
    ['structs'],
    {
      'field value': `${STRUCT}@A(x=<X>)  #!`,
      'field written': `${STRUCT}@a = @A(x=<P>)\n@a.x = <X>  #!`,
      'field updated': `${STRUCT}@a = @A(x=<P>)\n@a.y /= 2  #!`,
      'field default': 'struct @A:\n    x: <type P> = <X>  #!',
      'another struct': 'struct @A:\n    x: int\nstruct @B:\n    x: int\n@a: @A = @B(x=1)  #!',
    },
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
  ...statements('argument-count', ['functions'], {
    'too few arguments': 'def @f(a<: P>, b<: int>):\n    pass\n@f(<P>)  #!',
    'too many arguments': 'def @f(a<: P>):\n    pass\n@f(<P>, 1)  #!',
  }),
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

  ...strictly('type-mismatch', [], {
    'None for a type': '@a<: P> = None  #!',
    'None in a list': '@a<: list[P]> = [None]  #!',
  }),
  ...strictly('type-mismatch', ['unions', 'functions'], {
    'optional for a type': 'def @f(a<: P | None>)<returns P>:\n    return a  #!',
    'missing key': '@a<: P> = <dict[str, P]>.get("a")  #!',
  }),
  ...strictly('invalid-operands', ['unions', 'functions'], {
    'optional operand': 'def @f(a<: int | None>):\n    print(a + 1)  #!',
  }),
  ...strictly('missing-return', ['functions'], {
    'return in one branch': 'def @f(a<: int>)<returns P>:  #!\n    if a > 0:\n        return <P>',
    'return in a loop': 'def @f(a<: list[P]>)<returns P>:  #!\n    for i in a:\n        return i',
  }),
  ...strictly('unbound-variable', ['functions'], {
    'assigned in one branch': 'def @f(a<: int>):\n    if a > 0:\n        @b = 1\n    print(@b)  #!',
    'assigned in a loop': 'def @f(a<: list[int]>):\n    for i in a:\n        @b = 1\n    print(@b)  #!',
  }),
  ...strictly('implicit-any', ['functions'], { 'parameter without a hint': 'def @f(a):  #!\n    pass' }),
];
