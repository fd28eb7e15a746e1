// Statements of several lines, for what the grammar would rarely hit upon. Each is complete in itself.

import { idioms } from '../operation.js';
import { FUNCTION_IDIOMS } from './function-idioms.js';

const SPELLINGS = idioms(['spellings'], {
  'line breaks in brackets': `
    @a = [
        <P>,  # first

          <P>,
    ]
    print(@a,
      len(@a),)`,
  'comments in a block': `
    if <bool>:
    # not indented
        print("#", <T>)

            # too far indented
        print('a' "b")`,
  'triple quotes': `
    @a = """x "y"
      'z'\\t"""
    print(@a, '''\\'''', len(@a))`,
  escapes: 'print(len("\\101\\x41\\0\\a\\b\\f\\v"), "\\101", r"\\n\\\\", "\\\\n")',
  'number spellings': 'print(1_000, 0XfF, 1E2, 1., .5, 1_0.2_5, 00, 1e-2, -0)',
  docstring: `
    def @f()<returns int>:
        """Does nothing: # at all."""
        return <int>
    print(@f())`,
});

const VARIABLES = [
  ...idioms([], {
    'assigned in each branch': `
      if <bool>:
          @a = <P>
      elif <bool>:
          @a = <P>
      else:
          @a = <P>
      @b<: P> = @a
      print(@b)`,
    widening: `
      @a = <P>
      if <bool>:
          @a = <Y>
      print(@a)`,
    'hinted again': `
      @a<: P> = <P>
      print(@a)
      @a<: Y> = <Y>
      print(@a)`,
    'int for float': `
      @a<: float> = <int>
      print(@a)
      @a /= 2
      print(@a)`,
  }),
  ...idioms(['mutation'], {
    alias: `
      @a = <list[P]> + [<P>]
      @b = @a
      @c = @a + @a[:0]
      @b += [<P>]
      print(@a, @c, @a is @b, @a is @c)`,
    'shared rows': `
      @a = [[<P>]] * 2
      @a[0].append(<P>)
      print(@a)`,
    'filled later': `
      @a = []
      @a.append(<P>)
      @b<: P> = @a[0]
      print(@a, @b)`,
    'element widening': `
      @a = {"a": <P>}
      @a["b"] = <Y>
      print(@a)`,
  }),
  ...idioms(['mutation', 'builtins', 'collection-methods'], {
    'copies are shallow': `
      @a = [[<P>]]
      @b = [list(@a), @a.copy(), reversed(@a), @a[:], @a * 1]
      @a[0].append(<P>)
      @a.clear()
      print(@b)`,
    'sorted copies': `
      @a = [<O>, <O>, <O>]
      print(sorted(@a), reversed(@a), @a)`,
    'reinserted key': `
      @a = {"a": <P>, "b": <P>, "c": <P>}
      @a["a"] = @a.pop("a")
      @a["b"] = <P>
      print(@a)`,
    counting: `
      @a<: dict[K, int]> = {}
      for @k in <list[K]> * 2:
          @a[@k] = @a.get(@k, 0) + 1
      print(@a)`,
  }),
  ...idioms(
    ['scopes'],
    {
      'four scopes': `
      private:@a = <P>
      public:@a = <P>
      system:@a = <P>
      local:@a = <P>
      print(private:@a, public:@a, system:@a, @a, local:@a)`,
    },
    { topLevel: true },
  ),
  ...idioms(['unpacking'], {
    swap: `
      @a, @b = <P>, <P>
      @a, @b = @b, @a
      print(@a, @b)`,
    'swap of elements': `
      @a = [<P>, <P>, <P>]
      @a[0], @a[-1] = @a[-1], @a[0]
      print(@a)`,
    'nested targets': `
      for @a, (@b, @c) in [(<int>, <tuple[P, str]>)]:
          print(@c, @b, @a)`,
  }),
  ...idioms(['extensions'], {
    'chained assignment': `
      @a = @b = [<P>]; @a.append(<P>)
      if @b: print(@b)`,
    'bare hint': `
      @a: <type P>
      @a = <P>
      print(@a)`,
    'generator expression':
      'print(sum(@a * <index> for @a in <list[int]> if @a), any(@a > <N> for @a in <list[N]>))',
  }),
  ...idioms(['formats'], {
    'nested format': `
      @a = <float>
      @w = <width>
      print(f"{@a:{@w}.{@w // 3}f}|{{{@w}}}|{'x'!r:>{@w}}|{@w == 1}")`,
  }),
];

const CONTROL = [
  ...idioms(['comprehensions'], {
    'comprehension variable': `
      @a = <P>
      print([@a for @a in <list[T]>], @a)`,
  }),
  ...idioms(['loops', 'builtins'], {
    'loop variable': `
      @i = -1
      for @i in range(<times>):
          @i *= 2
      print(@i)`,
    accumulation: `
      @a = 0
      for @b in <list[N]>:
          @a += @b
      print(@a)`,
  }),
  ...idioms(['while', 'loops', 'builtins'], {
    'inner break': `
      for @i in range(3):
          for @j in range(3):
              if @j == <count>:
                  break
              if @i == <count>:
                  continue
              print(@i, @j)`,
    'while true': `
      @n = 0
      while True:
          @n += 1
          if @n > <count>:
              @a = <P>
              break
      print(@n, @a)`,
  }),
  ...idioms(['exceptions'], {
    'error message': [
      `
      try:
          raise <plainError>(<str>)
      except as @e:
          print(@e.type, @e.message, str(@e))`,
      `
      try:
          raise <0>(<1>)
      except Exception as @e:
          print(type(@e), str(@e), str(@e))`,
    ],
    'error hierarchy': `
      try:
          try:
              raise <errorKind>("x")
          except <caughtKind>:
              print("inner")
              raise
          finally:
              print("finally")
      except Exception as @e:
          print(type(@e), @e)`,
    'finally after a jump': `
      for @i in [1, 2, 3]:
          try:
              if @i == <count>:
                  continue
              if @i == <count>:
                  break
          finally:
              print(@i)`,
    'failed assertion': `
      try:
          assert <bool>, <str>
      except AssertionError as @e:
          print(@e)`,
  }),
  ...idioms(['exceptions', 'unpacking'], {
    'unpacking a list': `
      @c<: list[P]> = <list[P]>
      try:
          @a, @b = @c
          print(@b, @a)
      except ValueError:
          print("ValueError")`,
  }),
  ...idioms(['exceptions', 'extensions'], {
    'raise from': `
      try:
          try:
              print(1 // <times>)
          except ZeroDivisionError as @e:
              raise <plainError>(<str>) from @e
      except Exception as @f:
          print(type(@f), @f)`,
  }),
];

export const IDIOMS = [...SPELLINGS, ...VARIABLES, ...CONTROL, ...FUNCTION_IDIOMS];
