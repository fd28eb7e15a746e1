// Programs that tempt a checker to be unsound. Most end in a type fault when they run, and must be refused
// under `--strict`; with some types they are harmless, and then may be accepted.

import { idioms } from '../operation.js';

/** Fails at run time unless `@a` fits P. */
const USE = '@z<: P> = @a';
const YES = '<count> + 1 > 0';
const NO = '<count> + 1 < 0';

const FLOW = idioms([], {
  'changed in a branch': `@a = <P>\nif ${YES}:\n    @a = <Y>\n${USE}`,
  'changed in else': `@a = <P>\nif ${NO}:\n    pass\nelif ${NO}:\n    @a = <P>\nelse:\n    @a = <Y>\n${USE}`,
  'not changed back': `@a = <Y>\nif ${NO}:\n    @a = <P>\n${USE}`,
  'changed in a later turn': `@a = <P>\nfor @i in range(2):\n    ${USE}\n    @a = <Y>`,
  'changed two turns later': `@a = <P>\n@b = <P>\nfor @i in range(3):\n    ${USE}\n    @a = @b\n    @b = <Y>`,
  'changed before break': `@a = <P>\nwhile True:\n    @a = <Y>\n    if ${YES}:\n        break\n    @a = <P>\n${USE}`,
  'changed before continue': `@a = <P>\nfor @i in [1]:\n    @a = <Y>\n    if ${YES}:\n        continue\n    @a = <P>\n${USE}`,
  'loop that never runs': `@a = <Y>\nfor @i in range(0):\n    @a = <P>\n${USE}`,
  'while that never runs': `@a = <Y>\nwhile ${NO}:\n    @a = <P>\n${USE}`,
  'loop else passed over': `@a = <Y>\nfor @i in [1]:\n    break\nelse:\n    @a = <P>\n${USE}`,
  'changed before a raise': `@a = <P>\ntry:\n    @a = <Y>\n    print(1 // 0)\n    @a = <P>\nexcept ZeroDivisionError:\n    ${USE}`,
  'changed before finally': `@a = <Y>\ntry:\n    print([1][1])\n    @a = <P>\nfinally:\n    ${USE}`,
  'unset in a branch': `if ${NO}:\n    @a = <P>\nprint(@a)`,
  'unset loop variable': 'for @a in range(0):\n    pass\nprint(@a)',
  'unset after a raise': 'try:\n    @a = 1 // 0\nexcept ZeroDivisionError:\n    pass\nprint(@a)',
  'unset error': 'try:\n    raise "x"\nexcept as @e:\n    pass\nprint(@e)',
  'unset shared variable': `if ${NO}:\n    private:@a = 1\nprint(private:@a)`,
  'read before written': 'print(@a)\n@a = <P>',
  'bare hint': '@a<: P>\nprint(@a)',
  'comprehension variable leaks': 'print([@i for @i in [1]])\nprint(@i)',
});

const FUNCTIONS = idioms([], {
  'called too early': '@f()\ndef @f():\n    pass',
  'reads a later variable': 'def @f():\n    return @a\n@f()\n@a = <P>',
  'calls a later function': 'def @f():\n    return @g()\n@f()\ndef @g():\n    return 1',
  'closure sees a change': `@a = <P>\ndef @f():\n    ${USE}\n@a = <Y>\n@f()`,
  'lambda sees a change': '@b = <P>\n@f = lambda :: @b\n@b = <Y>\n@z<: P> = @f()',
  'call changes a shared variable':
    'private:@a = <P>\ndef @f():\n    private:@a = <Y>\n@f()\n@z<: P> = private:@a',
  'falls off the end': `def @f()<returns int>:\n    if ${NO}:\n        return 1\nprint(@f() + 1)`,
  'inferred None': `def @f():\n    if ${NO}:\n        return 1\nprint(@f() + 1)`,
  'breaks out to the end': 'def @f()<returns int>:\n    while True:\n        break\nprint(@f() + 1)',
  'second return': `def @f():\n    if ${NO}:\n        return <P>\n    return <Y>\n@z<: P> = @f()`,
  'first return': `def @f():\n    if ${YES}:\n        return <Y>\n    return <P>\n@z<: P> = @f()`,
  'None default': 'def @f(a<: int> = None):\n    return a + 1\n@f()',
  redefined: 'def @f(a<: P>):\n    pass\ndef @g():\n    @f(<P>)\ndef @f(a<: Y>):\n    pass\n@g()',
  'either function': `@f = lambda a<: P> :: 1\nif ${YES}:\n    @f = lambda a<: Y> :: 1\n@f(<P>)`,
  'hinted function': '@f: function[[], <type P>] = lambda :: <Y>\n@z<: P> = @f()',
  'hinted parameter of a function': '@f: function[[<type Y>], int] = lambda a<: P> :: 1\n@f(<Y>)',
  'key function': 'print(sorted(<list[Y]>, key=lambda a<: P> :: 1))',
  'unorderable keys': 'print(sorted([1, 2], key=lambda a :: <P>))',
  'star arguments': 'def @f(a<: P>, b<: P>):\n    pass\n@f(*<list[P]>)',
  'rest parameters': 'def @f(*a<: int>):\n    return a[0] + 1\n@f(<P>)',
  'pipeline stage': 'def @f(a<: P>):\n    return <Y>\ndef @g(a<: P>) = @f | @f\n@g(<P>)',
});

const ALIASES = idioms([], {
  'alias appends': '@a = [<P>]\n@b = @a\n@b.append(<Y>)\n@z<: P> = @a[-1]',
  'alias writes': '@a = {"a": <P>}\n@b = [@a]\n@b[0]["a"] = <Y>\n@z<: P> = @a["a"]',
  'hinted alias': '@a<: list[P]> = [<P>]\n@b = @a\n@b[0] = <Y>\n@z<: P> = @a[0]',
  'wider alias': '@a = [1]\n@b<: list[int | str]> = @a\n@b.append("a")\nprint(sum(@a))',
  'empty list with two hints':
    '@a = []\n@b<: list[P]> = @a\n@c<: list[Y]> = @a\n@c.append(<Y>)\n@z<: P> = @b[0]',
  'alias as floats': '@a<: list[int]> = [1]\n@b<: list[float]> = @a\n@b[0] = 0.5\nprint(range(@a[0]))',
  'callee appends':
    '@a<: list[int]> = []\ndef @f(b<: list[int | None]>):\n    b.append(None)\n@f(@a)\nprint(sum(@a))',
  'closure appends': '@a = [<P>]\ndef @f():\n    @a.append(<Y>)\n@f()\n@z<: P> = @a[-1]',
  'extended in place': '@a = [<P>]\n@b = @a\n@b += [<Y>]\n@z<: P> = @a[-1]',
  'default of get': '@z<: P> = {"a": <P>}.get("b", <Y>)',
  'joined lists': '@z<: P> = ([<P>] + [<Y>])[1]',
  'mixed display': '@z<: P> = [<P>, <Y>][1]',
  'tuple by a variable': '@i = 1\n@z<: P> = (<P>, <Y>)[@i]',
  'either arm': `@z<: P> = <P> if ${NO} else <Y>`,
  'missing key as a field': 'print({"a": 1}.b)',
});

const NARROWING = idioms([], {
  'narrowed then assigned':
    'def @f(a<: int | str>):\n    if isinstance(a, int):\n        a = "a"\n        print(a + 1)\n@f(1)',
  'else of None':
    'def @f(a<: int | None>):\n    if a is not None:\n        return 0\n    return a + 1\n@f(None)',
  'or does not narrow': `def @f(a<: int | None>):\n    if a is not None or ${YES}:\n        print(a + 1)\n@f(None)`,
  'else of and': `def @f(a<: int | str>):\n    if isinstance(a, int) and ${NO}:\n        return\n    print(a + "a")\n@f(1)`,
  'false is not None': 'def @f(a<: int | None>):\n    if not a:\n        b<: None> = a\n@f(0)',
  'int in a float':
    'def @f(a<: float | str>):\n    if not isinstance(a, float):\n        print(a + "a")\n@f(1)',
  'bool is an int': 'def @f(a<: bool | str>):\n    if isinstance(a, int):\n        b<: int> = a\n@f(True)',
  'narrowed in a closure':
    '@a<: int | None> = 1\nif @a is not None:\n    @f = lambda :: @a + 1\n    @a = None\n    @f()',
  'call undoes narrowing':
    'private:@a<: int | None> = 1\ndef @f():\n    private:@a = None\nif private:@a is not None:\n    @f()\n    print(private:@a + 1)',
  'narrowed element':
    '@a<: list[int | None]> = [1, None]\nif @a[0] is not None:\n    @a.reverse()\n    print(@a[0] + 1)',
  'negative power': '@n = <index>\nprint(range(2 ** @n))',
  'and gives a bool': '@z<: int> = <int> and <int>',
  'rounding keeps a float': 'print(range(round(<float>, 0)))',
  'mixed maximum': 'print(range(max(1, 2.5)), range(sum([1, 0.5])))',
});

const STRUCTS = idioms(
  [],
  {
    'narrowed field': `
      struct @A:
          x: int | None
      @a = @A(x=1)
      @b = @a
      if @a.x is not None:
          @b.x = None
          print(@a.x + 1)`,
    'field of one member':
      'struct @A:\n    x: int\nstruct @B:\n    y: int\nfor @a in [@A(x=1), @B(y=1)]:\n    print(@a.x)',
    'method of one member':
      'struct @A:\n    x: int\nstruct @B:\n    x: int\ndef (a: @A) @f():\n    pass\nfor @a in [@A(x=1), @B(x=1)]:\n    @a.@f()',
    'result by dispatch':
      'struct @A:\n    x: int\nstruct @B:\n    x: int\ndef @f(a: @A):\n    return <Y>\ndef @f(b: @B):\n    return <P>\n@z<: P> = @A(x=1).@f()',
    'struct used too early': '@A(x=1)\nstruct @A:\n    x: int',
  },
  { topLevel: true },
);

export const HAZARDS = [...FLOW, ...FUNCTIONS, ...ALIASES, ...NARROWING, ...STRUCTS];
