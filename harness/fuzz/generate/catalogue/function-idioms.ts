// Idioms of functions and structs.

import { idioms } from '../operation.js';

const FUNCTIONS = [
  ...idioms(['functions'], {
    'order of evaluation': `
      def @f(n<: int>)<returns int>:
          print(n)
          return n
      print(@f(1) - @f(2) * @f(3), [@f(4), @f(5)], @f(0) > 0 and @f(6) > 0, @f(7) > 0 or @f(8) > 0)`,
    'defined later': `
      def @f()<returns P>:
          return @g()
      def @g()<returns P>:
          return <P>
      print(@f())`,
    'locals stay local': `
      @a = <P>
      def @f():
          @a = <Y>
          return @a
      print(@f(), @a)`,
    'return from a loop': `
      def @f(items<: list[P]>, last<: P>)<returns P>:
          for item in items:
              if item:
                  return item
          return last
      print(@f(<list[P]>, <P>))`,
    'no return': `
      def @f(n<: int>):
          if n > 1:
              return
          print(n)
      print(@f(<count>))`,
  }),
  ...idioms(['functions', 'builtins'], {
    'built-in overridden': `
      def @f():
          def len(value<: P>)<returns P>:
              return value
          return len(<P>)
      print(@f(), len("ab"))`,
  }),
  ...idioms(['functions', 'operators'], {
    'chain evaluates once': `
      def @f(n<: int>)<returns int>:
          print(n)
          return n
      print(@f(<count>) < @f(<count>) <= @f(<count>), @f(1) if @f(<times>) else @f(2))`,
    'target evaluates once': `
      def @f(n<: int>)<returns int>:
          print(n)
          return n
      @a = [<int>, <int>]
      @a[@f(1)] += @f(2)
      @a[@f(0)] = @f(3)
      print(@a)`,
  }),
  ...idioms(['keywords'], {
    'star parameters': `
      def @f(first<: P>, *rest<: int>, last<: int> = 0, **named<: str>):
          print(first, rest, last, named)
      @f(<P>)
      @f(<P>, <int>, <int>, b=<str>, last=<int>, a=<str>)`,
    'default evaluates once': `
      def @f(item<: P>, items<: list[P]> = [])<returns list[P]>:
          items.append(item)
          return items
      print(@f(<P>))
      print(@f(<P>), @f(<P>, []))`,
  }),
  ...idioms(['keywords', 'extensions'], {
    'star arguments': `
      def @f(a<: int>, b<: P>, c<: str> = "c"):
          print(a, b, c)
      @f(*<tuple[int, P]>)
      print(*<list[T]>)`,
  }),
  ...idioms(
    ['keywords', 'extensions'],
    { 'keywords from a dict': 'print(<T>, <U>, **{"sep": <part>})' },
    { gradual: true },
  ),
  ...idioms(['recursion'], {
    'mutual recursion': `
      def @f(n<: int>)<returns bool>:
          return n == 0 or @g(n - 1)
      def @g(n<: int>)<returns bool>:
          return n != 0 and @f(n - 1)
      print(@f(<width>))`,
    'double recursion': `
      def @f(n<: int>)<returns int>:
          return <int> if n < 2 else @f(n - 1) + n * @f(n - 2)
      print(@f(<count>))`,
  }),
  ...idioms(['closures'], {
    'returned closure': `
      def @f(kept<: P>):
          def inner(n<: int>):
              return [kept] * n
          return inner
      @a = @f(<P>)
      print(@f(<P>)(1), @a(2))`,
    'closure sees a later value': `
      @a = <P>
      def @f():
          return @a
      @a = <P>
      print(@f())`,
    "not the caller's locals": `
      @a = <P>
      def @f():
          return @a
      def @g(@a<: P>):
          return [@f(), @a]
      print(@g(<P>))`,
  }),
  ...idioms(['lambdas'], {
    'lambda default': `
      @f = lambda a<: int>, b<: int> = <int> :: a - b
      print(@f(<int>), @f(1, <int>), @f(b=1, a=<int>), (lambda :: <T>)())`,
  }),
  ...idioms(['lambdas', 'functions', 'generics'], {
    'function hint': `
      def @f(g: function[[<type P>], <type O>], value<: P>)<returns O>:
          return g(value)
      def @g(a<: P>, b<: int> = 1)<returns O>:
          return <O>
      print(@f(@g, <P>), @f(lambda a :: <O>, <P>))`,
    'wider function': `
      @f: function[[int], float | str] = lambda a<: float> :: round(a)
      @g: function[[<type list[P]>], int] = len
      print(@f(<index>), @g(<list[P]>))`,
    'list of functions': `
      @a: list[function[[int], <type P>]] = [lambda n :: <P>, lambda n<: int> :: <P>]
      for @f in @a:
          print(@f(1))`,
  }),
  ...idioms(['generics', 'tuples', 'builtins'], {
    'tuple of any length': `
      @a: tuple[<type P>, ...] = (<P>, <P>)
      @a = @a + (<P>,)
      @b<: P> = @a[-1]
      print(@a, @b, len(@a))`,
  }),
  ...idioms(['lambdas', 'comprehensions'], {
    'lambdas share a variable': 'print([@f() for @f in [lambda :: @i for @i in <list[P]>]])',
  }),
  ...idioms(['functions', 'exceptions'], {
    'finally after a return': `
      def @f(n<: int>)<returns int>:
          try:
              return 6 // n
          finally:
              if n < 2:
                  return -1
      print(@f(<count>))`,
  }),
  ...idioms(['functions', 'spellings'], {
    'sync def': ['sync def @f():\n    return <T>\nprint(@f())', 'def @f():\n    return <0>\nprint(@f())'],
  }),
];

const DEFINITIONS = [
  ...idioms(
    ['structs'],
    {
      'struct identity': [
        `
      struct @A:
          x: <type P>
      struct @B:
          x: <type P>
      @a = @A(x=<P>)
      print(@a == @A(x=@a.x), @a == @B(x=@a.x), type(@a), isinstance(@a, @B))`,
        `
      @A = struct("@A", x=None)
      @B = struct("@B", x=None)
      @a = @A(x=<0>)
      print(@a == @A(x=@a.x), @a == @B(x=@a.x), type(@a), isinstance(@a, @B))`,
      ],
    },
    { topLevel: true },
  ),
  ...idioms(
    ['structs', 'keywords', 'mutation'],
    {
      'fresh field default': [
        `
      struct @A:
          items: <type list[P]> = []
      @a = @A()
      @a.items.append(<P>)
      print(@a, @A())`,
        `
      @A = struct("@A", items=lambda: [])
      @a = @A()
      @a.items.append(<0>)
      print(@a, @A())`,
      ],
    },
    { topLevel: true },
  ),
  ...idioms(
    ['structs', 'unions', 'while'],
    {
      'linked structs': [
        `
      struct @A:
          x: <type P>
          next: @A | None
      @a: @A | None = @A(x=<P>, next=@A(x=<P>, next=None))
      while @a is not None:
          print(@a.x)
          @a = @a.next`,
        `
      @A = struct("@A", x=None, next=None)
      @a = @A(x=<0>, next=@A(x=<1>, next=None))
      while @a is not None:
          print(@a.x)
          @a = @a.next`,
      ],
    },
    { topLevel: true },
  ),
  ...idioms(
    ['dispatch', 'loops'],
    {
      'dispatch in a loop': [
        `
      struct @A:
          x: <type P>
      struct @B:
          y: int
      def @f(a: @A):
          return 0
      def @f(b: @B):
          return b.y
      def @f(a: @A):
          return a.x
      for @i in [@A(x=<P>), @B(y=<int>), @A(x=<P>)]:
          print(@f(@i), @i.@f())`,
        'for @i in [<0>, <1>, <2>]:\n    print(@i, @i)',
      ],
    },
    { topLevel: true },
  ),
  ...idioms(
    ['pipelines'],
    {
      'pipeline of several': [
        `
      def @f(a<: int>, b<: int> = 1)<returns int>:
          return a * 2 - b
      def @g(a<: int>)<returns int>:
          return a + <index>
      def @h(n<: int>) = @g as first | @f(3) | @f(first, $$) | @f(first) | [@f, @g]
      print(@h(<int>))`,
        `
      @f = lambda a, b=1: a * 2 - b
      @a = @f(<1> + <0>)
      print([@f(@a), @a + <0>])`,
      ],
    },
    { topLevel: true },
  ),
];

export const FUNCTION_IDIOMS = [...FUNCTIONS, ...DEFINITIONS];
