# Each `differs-…` warning, pinned on Aitomatic's Dana. scripts/differences.js writes the manual's table from this.
#   example, there, instead   the row of that table
#   setup                     comes before each program of the entry
#   pins                      `differs` gets the warning, and does something else there; its `cure` does neither
#   alike                     programs that come close, but get no warning and do the same on both
# A loop that only passes time makes a thread lose its race for certain. Any program may import shop.na.

differs-format:
  example: '`f"{x:.2f}"`, `f"{x!r}"`, `f"{{"`, `f"""…"""`'
  there: Prints `x:.2f`; braces and quotes come out wrong
  instead: '`"{:.2f}".format(x)`'
  setup: x = 1.5
  pins:
    - differs: print(f"{x:.2f}")
      cure: print("{:.2f}".format(x))
    - differs: print(f"{x!r}")
      cure: print("{!r}".format(x))
    - differs: print(f"{{{x}}}")
      cure: print("{" + f"{x}" + "}")
    - differs: print(f"""is {x}""")
      cure: print("""is {}""".format(x))
  alike:
    - print(f"{x} {[x][0:1]} {x != 1} {'{:.1f}'.format(x)}")

differs-escape:
  example: '`"a\nb"`, `"say \"hi\""`'
  there: The backslash stays in the text
  instead: The character itself, in other or triple quotes
  pins:
    - differs: print("a\nb")
      cure: |-
        print("""a
        b""")
    - differs: print("a\tb")
      cure: print("a" + "{:c}".format(9) + "b")
    - differs: print("say \"hi\"")
      cure: print('say "hi"')
  alike:
    - print(r"a\nb", "\d")

differs-syntax:
  example: '`a, b = pair`, `return 1, 2`, `sum(x for x in xs)`, `{k: 1 for k in ks}`, `del`, `//=`, `*args`, `a | b`, `for … else`, `1_000` and more'
  there: A syntax error
  instead: What the warning says
  setup: |-
    xs = [1, 2]
    n = 3
  pins:
    - differs: a, b = xs
      cure: |-
        a = xs[0]
        b = xs[1]
    - differs: a = b = 1
      cure: |-
        a = 1
        b = 1
    - differs: 'a: int'
      cure: 'a: int = 0'
    - differs: n %= 2
      cure: n = n % 2
    - differs: del xs[0]
      cure: xs.pop(0)
    - differs: a = 1, 2
      cure: a = (1, 2)
    - differs: |-
        for i, (a, b) in enumerate([xs]):
            print(a)
      cure: |-
        for i, pair in enumerate([xs]):
            print(pair[0])
    - differs: print(sum(x for x in xs))
      cure: print(sum([x for x in xs]))
    - differs: 'print({x: 1 for x in xs})'
      cure: 'print({(x: 1) for x in xs})'
    - differs: print([x for x in xs if x if n])
      cure: print([x for x in xs if x and n])
    - differs: print([1 if x else 0 for x in xs])
      cure: print([(1 if x else 0) for x in xs])
    - differs: print([*xs, 3])
      cure: print(xs + [3])
    - differs: 'print({**{"a": 1}})'
      cure: 'print({"a": 1}.copy())'
    - differs: print(*xs)
      cure: print(xs[0], xs[1])
    - differs: |-
        def first(*all):
            return all[0]
      cure: |-
        def first(all):
            return all[0]
    - differs: |-
        def first(a, b,):
            return a
      cure: |-
        def first(a, b):
            return a
    - differs: print(sorted({1} | {2}))
      cure: print(sorted({1}.union({2})))
    - differs: |-
        for x in xs:
            pass
        else:
            print(n)
      cure: |-
        for x in xs:
            pass
        print(n)
    - differs: |-
        try:
            pass
        finally:
            print(n)
      cure: |-
        try:
            pass
        except:
            raise
        finally:
            print(n)
    - differs: from shop import (price)
      cure: from shop import price
    - differs: 'a: tuple[int, ...] = (1, 2)'
      cure: 'a: tuple = (1, 2)'
    - differs: print("a ;b")
      cure: print("a " + ";b")
    - differs: 'if n: print(n)'
      cure: |-
        if n:
            print(n)
    - differs: print(1_000)
      cure: print(1000)
    - differs: print("a" "b")
      cure: print("a" + "b")
    - differs: print(f"{"a"}")
      cure: print(f"{'a'}")
    - differs: |-
        a = 1 + \
            2
      cure: |-
        a = (1 +
            2)
  alike:
    - 'print(xs[::-1], {(1, 2): 3}[1, 2], [(x, n) for x in xs])'
    - |-
      for (a, b) in [xs]:
          private:a = a

differs-reserved-word:
  example: A variable or field called `agent`, `resource`, `workflow`, `system` and so on
  there: A syntax error
  instead: Another name
  pins:
    - differs: resource = 1
      cure: supply = 1
  alike:
    - |-
      agent Helper
      private:n = 1
      sync def one():
          return 1

differs-comment:
  example: A comment line in a struct or before `else`; a comment after `[` or a last comma
  there: A syntax error, or the comment is passed as an argument
  instead: The comment elsewhere
  pins:
    - differs: |-
        struct Item:
            # in grams
            size: int
      cure: |-
        struct Item:
            size: int  # in grams
    - differs: |-
        if True:
            pass
        # the rest
        else:
            pass
      cure: |-
        if True:
            pass
        else:  # the rest
            pass
    - differs: |-
        xs = [
            1,  # one
        ]
      cure: |-
        xs = [
            1  # one
        ]
    - differs: |-
        print(1,  # one
            2)
      cure: |-
        # one
        print(1, 2)
  alike:
    - |-
      xs = [
          1,  # one
          2,
      ]
      if xs:
          # inside
          pass
      # after

differs-promise:
  example: '`round(f(), 2)`, `len(f())`, `d[f()]`, `x: float = f()`'
  there: A wrong value or an error
  instead: '`sync def f`'
  pins:
    - differs: |-
        def same(x):
            return x
        print(round(same(1.234), 2))
      cure: |-
        sync def same(x):
            return x
        print(round(same(1.234), 2))
    - differs: |-
        def same(x):
            return x
        print({"a": 1}.get(same("a")))
      cure: |-
        sync def same(x):
            return x
        print({"a": 1}.get(same("a")))
    - differs: |-
        def same(x):
            return x
        print(same("a") in {"a": 1})
      cure: |-
        sync def same(x):
            return x
        print(same("a") in {"a": 1})
    - differs: |-
        def same(x):
            return x
        print([1, 2][same(0)])
      cure: |-
        sync def same(x):
            return x
        print([1, 2][same(0)])
    - differs: |-
        def same(x):
            return x
        x: float = same(1.5)
        print(x)
      cure: |-
        sync def same(x):
            return x
        x: float = same(1.5)
        print(x)
    - differs: |-
        def same(x):
            return x
        print("{:.1f}".format(same(1.5)))
      cure: |-
        sync def same(x):
            return x
        print("{:.1f}".format(same(1.5)))
    - differs: |-
        def same(x):
            return x
        def outer():
            return same([1])
        xs = outer()
        print(len(xs))
      cure: |-
        sync def same(x):
            return x
        def outer():
            return same([1])
        xs = outer()
        print(len(xs))
    - differs: |-
        def same(x):
            return x
        struct Item:
            size: int
        item = Item(size=1)
        item.size = same(2)
        print(item)
      cure: |-
        sync def same(x):
            return x
        struct Item:
            size: int
        item = Item(size=1)
        item.size = same(2)
        print(item)
    - differs: |-
        # mock-reason: hello
        agent Helper
        print(len(Helper.chat("hi")))
      cure: |-
        # mock-reason: hello
        agent Helper
        reply = Helper.chat("hi")
        print(len(reply))
  alike:
    - |-
      def same(x):
          return x
      xs = same([1])
      print(len(xs), same(1) + 1, same("a").upper(), [same(1)], same(1) in [1])
    - |-
      from shop import price
      print(round(price(1.234), 2))
    - |-
      struct Item:
          size: int
      def (item: Item) half():
          return item.size / 2
      print(round(Item(size=1).half(), 1))

differs-promise-is:
  example: '`f() is None`, also through a variable'
  there: '`False`, so `assert f() is not None` cannot fail'
  instead: '`f() == None`'
  pins:
    - differs: |-
        def find():
            return None
        print(find() is None)
      cure: |-
        def find():
            return None
        print(find() == None)
    - differs: |-
        def find():
            return None
        found = find()
        try:
            assert found is not None
        except:
            print("failed")
      cure: |-
        def find():
            return None
        found = find()
        try:
            assert found != None
        except:
            print("failed")
  alike:
    - |-
      def one():
          return 1
      best = one()
      print(best is None)

differs-promise-held:
  example: '`[f(x) for x in xs]`, `xs.append(f())` or `d[k] = f()`, then printed or joined'
  there: The promises are shown, and `join` fails
  instead: '`sync def f`'
  pins:
    - differs: |-
        def same(x):
            return x
        print([same(x) for x in [1]])
      cure: |-
        sync def same(x):
            return x
        print([same(x) for x in [1]])
    - differs: |-
        def same(x):
            return x
        rows = []
        rows.append({"a": same(1)})
        print(rows)
      cure: |-
        sync def same(x):
            return x
        rows = []
        rows.append({"a": same(1)})
        print(rows)
    - differs: |-
        def same(x):
            return x
        def words():
            return [same(x) for x in ["a"]]
        print(" ".join(words()))
      cure: |-
        sync def same(x):
            return x
        def words():
            return [same(x) for x in ["a"]]
        print(" ".join(words()))
  alike:
    - |-
      def same(x):
          return x
      xs = [same(x) for x in [1, 2]]
      print(sum(xs), xs == [1, 2])
      for x in xs:
          print(x)

differs-not-awaited:
  example: '`f()` as a statement, or `x = f()` in a `try`'
  there: 'The caller goes on: output comes late, and a failed `assert` or an error is lost'
  instead: '`sync def f`'
  pins:
    - differs: |-
        def report():
            for i in range(3000):
                pass
            print("first")
        report()
        print("after")
      cure: |-
        sync def report():
            for i in range(3000):
                pass
            print("first")
        report()
        print("after")
    - differs: |-
        def fill(xs):
            for i in range(3000):
                pass
            xs.append(1)
            return True
        xs = []
        ok = fill(xs)
        print(xs)
      cure: |-
        sync def fill(xs):
            for i in range(3000):
                pass
            xs.append(1)
            return True
        xs = []
        ok = fill(xs)
        print(xs)
    - differs: |-
        def count(xs):
            for i in range(3000):
                pass
            return len(xs)
        xs = []
        n = count(xs)
        xs.append(1)
        print(n)
      cure: |-
        sync def count(xs):
            for i in range(3000):
                pass
            return len(xs)
        xs = []
        n = count(xs)
        xs.append(1)
        print(n)
    - differs: |-
        def verify():
            assert 1 == 2
        try:
            verify()
            print("passed")
        except:
            print("failed")
      cure: |-
        sync def verify():
            assert 1 == 2
        try:
            verify()
            print("passed")
        except:
            print("failed")
  alike:
    - |-
      def report():
          print("first")
          return 1
      n = report()
      print(n)
      report()
    - |-
      def build():
          xs = []
          xs.append(1)
          return xs
      a = build()
      b = build()
      print(a, b)

differs-recursion:
  example: '`fib(n - 1) + fib(n - 2)`'
  there: Hangs when its threads run out
  instead: '`sync def fib`'
  pins:
    - differs: |-
        def fib(n):
            if n < 2:
                return n
            return fib(n - 1) + fib(n - 2)
        print(fib(11))
      cure: |-
        sync def fib(n):
            if n < 2:
                return n
            return fib(n - 1) + fib(n - 2)
        print(fib(11))

differs-chained-comparison:
  example: '`180 <= t <= 220`'
  there: '`True` for `t = 300`'
  instead: '`180 <= t and t <= 220`'
  setup: t = 300
  pins:
    - differs: print(180 <= t <= 220)
      cure: print(180 <= t and t <= 220)

differs-short-circuit:
  example: '`len(xs) > 0 and xs[0] == 1`'
  there: Both sides are evaluated
  instead: A nested `if`
  setup: |-
    xs = []
    d = {}
  pins:
    - differs: |-
        if len(xs) > 0 and xs[0] == 1:
            pass
      cure: |-
        if len(xs) > 0:
            if xs[0] == 1:
                pass
    - differs: print("a" in d and d["a"] > 1)
      cure: print(d.get("a", 0) > 1)
    - differs: |-
        x = d.get("a")
        print(x is None or x < 1)
      cure: |-
        x = d.get("a")
        print(True if x is None else x < 1)
    - differs: |-
        n = 0
        print(n != 0 and 1 / n > 1)
      cure: |-
        n = 0
        print(1 / n > 1 if n != 0 else False)
  alike:
    - |-
      def skips(line):
          return not line or line.startswith("#")
      print(skips(""), len(xs) > 0 and len(d) > 0)

differs-power:
  example: '`-2 ** 2`'
  there: '`4`'
  instead: '`-(2 ** 2)`'
  pins:
    - differs: print(-2 ** 2)
      cure: print(-(2 ** 2))

differs-slice:
  example: '`text[:100]` of a shorter text; `xs[1:]` of one element'
  there: A `ValueError`
  instead: '`text[:min(100, len(text))]`'
  setup: text = "abc"
  pins:
    - differs: print(text[:100])
      cure: print(text[:min(100, len(text))])
    - differs: |-
        for i in range(3):
            print(text[i + 1:])
      cure: |-
        for i in range(3):
            print(text[i + 1:] if i + 1 < len(text) else "")
  alike:
    - |-
      if len(text) > 20:
          print(text[:20])
      print(text[:2], text[-5:], text[:-1])

differs-text-as-condition:
  example: '`if text:`'
  there: '`False` for `"0"`, `"off"` and any text with `no` or `bad` in it'
  instead: '`if text != "":`'
  setup: text = "north"
  pins:
    - differs: |-
        if text:
            print(text)
      cure: |-
        if text != "":
            print(text)
  alike:
    - print(not text, 1 if text else 2)

differs-missing-function:
  example: '`zip`, `dict`, `tuple`, `map`, `filter`, `divmod`, `repr`, `ord` and more'
  there: No such function
  instead: A loop or an operator
  pins:
    - differs: print(list(zip([1], [2])))
      cure: print([([1][i], [2][i]) for i in range(1)])
    - differs: print(divmod(7, 2))
      cure: print((7 // 2, 7 % 2))
  alike:
    - |-
      def zip(x):
          return x
      print(zip(1))

differs-keyword-ignored:
  example: '`sorted(xs, reverse=True)`, `max(xs, key=f)`'
  there: The keyword is ignored
  instead: '`xs.sort(…)`, or a loop'
  setup: xs = [1, 2]
  pins:
    - differs: print(sorted(xs, reverse=True))
      cure: |-
        xs.sort(reverse=True)
        print(xs)

differs-argument:
  example: '`sorted(d)`, `max(d.values())`, `list(d)`, `enumerate(xs, 1)`, `round(5, 2)`, `float(1.5)`'
  there: A wrong value or an error
  instead: '`sorted(list(d.keys()))`, `round(x * 1.0, 2)`'
  setup: 'd = {"a": 1}'
  pins:
    - differs: print(sorted(d))
      cure: print(sorted(list(d.keys())))
    - differs: print(max(d.values()))
      cure: print(max(list(d.values())))
    - differs: |-
        for n, x in enumerate(["a"], 1):
            print(n)
      cure: |-
        for n, x in enumerate(["a"]):
            print(n + 1)
    - differs: print(round(5, 2))
      cure: print(round(5 * 1.0, 2))
    - differs: print(float(1.5))
      cure: print(1.5 * 1.0)
    - differs: print(bool(None))
      cure: print(True if None else False)
  alike:
    - |-
      total = 0
      for x in [1.25]:
          total += x
      print(round(total, 1), sum(d.values()), float("1"))

differs-not-a-list:
  example: '`print(d.keys())`, `range(2) == [0, 1]`'
  there: A view or an iterator, not a list
  instead: '`list(d.keys())`'
  pins:
    - differs: |-
        keys = {"a": 1}.keys()
        print(keys)
      cure: |-
        keys = list({"a": 1}.keys())
        print(keys)
  alike:
    - |-
      for i in range(2):
          print(i in range(1), ", ".join({"a": 1}.keys()))

differs-type-test:
  example: '`isinstance(x, int)`, `type(point)`'
  there: '`False`; `"Struct[Point]"`'
  instead: '`isinstance(x, "int")`; a field that tells the struct'
  setup: |-
    struct Item:
        kind: str = "Item"
  pins:
    - differs: print(isinstance(1, int))
      cure: print(isinstance(1, "int"))
    - differs: print(type(Item()))
      cure: print(Item().kind)
    - differs: print(isinstance(Item(), Item))
      cure: print(Item().kind == "Item")

differs-set-order:
  example: Printing a set, or looping over it
  there: Another order
  instead: '`sorted(s)`'
  pins:
    - differs: print(list({3, 1, 2}))
      cure: print(sorted(list({3, 1, 2})))

differs-name-taken:
  example: Your own `def save`, `store`, `start`, `format` or `is_even`, or one that an imported module also has
  there: The other function is called
  instead: Another name
  pins:
    - differs: |-
        def is_even(x):
            return "mine"
        print(is_even(1))
      cure: |-
        def evenness(x):
            return "mine"
        print(evenness(1))
    - differs: |-
        import shop
        def price(x):
            return 0
        print(price(1))
      cure: |-
        import shop
        def cost(x):
            return 0
        print(cost(1))
    - differs: |-
        struct Item:
            size: int
        struct Box:
            size: int
        def label(it: Item):
            return 1
        def label(it: Box):
            return 2
        print(label(Item(size=1)))
      cure: |-
        struct Item:
            size: int
        struct Box:
            size: int
        def label(it: Item):
            return 1
        def label(it: Box):
            return 2
        print(Item(size=1).label())

differs-function-value:
  example: '`xs.sort(key=len)`'
  there: The built-in function is `None`
  instead: '`key=lambda x :: len(x)`'
  setup: xs = ["aa", "b"]
  pins:
    - differs: |-
        xs.sort(key=len)
        print(xs)
      cure: |-
        xs.sort(key=lambda x :: len(x))
        print(xs)

differs-call:
  example: '`make(1)(2)`, `"text".my_function()`'
  there: An error or a wrong value
  instead: A variable for the function; `my_function("text")`
  pins:
    - differs: 'print((lambda x :: x)(1))'
      cure: |-
        keep = lambda x :: x
        print(keep(1))
    - differs: |-
        def same(x):
            return x
        print("a".same())
      cure: |-
        def same(x):
            return x
        print(same("a"))

differs-log-level:
  example: '`log(text, "warn")`, `log_level("warning")`'
  there: Logged as `info`; an error
  instead: '`log(text, "warning")`, `log_level("warn")`'
  pins:
    - differs: log("low", "warn")
      cure: log("low", "warning")
    - differs: log_level("warning")
      cure: log_level("warn")

differs-log-hidden:
  example: '`log(text)`'
  there: Hidden
  instead: '`log_level("info")` first'
  pins:
    - differs: log("ready")
      cure: |-
        log_level("info")
        log("ready")

differs-reply:
  example: '`x = reason(…)`'
  there: '`"yes"` becomes a bool and `"4"` a number, while JSON stays text'
  instead: '`x: bool = reason(…)`'
  pins:
    - differs: |-
        # mock-reason: yes
        x = reason("Answer yes or no")
        print(x)
      cure: |-
        # mock-reason: yes
        x: bool = reason("Answer yes or no")
        print(x)
    - differs: |-
        # mock-reason: {"a": 1}
        x = reason("Extract it")
        print(x["a"])
      cure: |-
        # mock-reason: {"a": 1}
        x: dict = reason("Extract it")
        print(x["a"])
    - differs: |-
        # mock-reason: 0.5
        print(float(reason("Score it")))
      cure: |-
        # mock-reason: 0.5
        x: float = reason("Score it")
        print(x)
  alike:
    - |-
      # mock-reason: 4
      x = reason("Score it")
      print(int(x) + 1)

differs-raise:
  example: '`raise ValueError("x")`'
  there: An error that there is no such function
  instead: '`raise "x"`'
  pins:
    - differs: |-
        try:
            raise ValueError("low")
        except as e:
            print(e.message)
      cure: |-
        try:
            raise "low"
        except as e:
            print(e.message)

differs-except:
  example: '`except Exception:`; `except ValueError:` around a call'
  there: Not caught
  instead: '`except:` or `except as e:`'
  pins:
    - differs: |-
        try:
            raise "low"
        except Exception:
            pass
      cure: |-
        try:
            raise "low"
        except:
            pass
    - differs: |-
        try:
            int("a")
        except ValueError:
            pass
      cure: |-
        try:
            int("a")
        except:
            pass
  alike:
    - |-
      try:
          print({}["a"])
      except KeyError:
          print("none")

differs-error-text:
  example: '`f"{e}"`; `e.message` of an error from a call'
  there: The text also has the kind, the place or the calls
  instead: '`e.message`; `"…" in e.message`'
  pins:
    - differs: |-
        try:
            raise "low"
        except as e:
            print(f"{e}")
      cure: |-
        try:
            raise "low"
        except as e:
            print(e.message)
    - differs: |-
        sync def fail():
            raise "low"
        try:
            fail()
        except as e:
            print(e.message)
      cure: |-
        sync def fail():
            raise "low"
        try:
            fail()
        except as e:
            print("low" in e.message)

differs-handler-variable:
  example: An assignment under `except as e:`
  there: Lost when the handler ends
  instead: '`except:`, or a list or dict'
  setup: |-
    failures = 0
    try:
        raise "low"
  pins:
    - differs: |-
        except as e:
            failures += 1
        print(failures)
      cure: |-
        except:
            failures += 1
        print(failures)
  alike:
    - |-
      except as e:
          text = e.message
          print(text)

differs-try-jump:
  example: '`break`, `continue` or `raise` in a handler; `break` or `continue` under a bare `except:`'
  there: The first error comes back, or the jump is caught
  instead: A flag that is tested after the `try`
  pins:
    - differs: |-
        for i in [1, 2]:
            try:
                raise "low"
            except:
                continue
      cure: |-
        for i in [1, 2]:
            failed = False
            try:
                raise "low"
            except:
                failed = True
            if failed:
                continue
    - differs: |-
        for i in [1, 2]:
            try:
                break
            except:
                print(i)
      cure: |-
        for i in [1, 2]:
            try:
                done = True
            except:
                print(i)
            if done:
                break
    - differs: |-
        try:
            try:
                raise "a"
            except:
                raise "b"
        except as e:
            print(e.message)
      cure: |-
        try:
            try:
                raise "a"
            except:
                failed = True
            if failed:
                raise "b"
        except as e:
            print(e.message)

differs-nested-def:
  example: A `def` inside a function
  there: It cannot be called
  instead: A `def` at the top level, or a lambda
  pins:
    - differs: |-
        def outer():
            def inner():
                return 1
            return inner()
        print(outer())
      cure: |-
        def inner():
            return 1
        def outer():
            return inner()
        print(outer())

differs-local-prefix:
  example: '`local:x = 1` in a function'
  there: The statement is moved out of the function
  instead: '`x = 1`'
  pins:
    - differs: |-
        def one():
            local:x = 1
            return x
        print(one())
      cure: |-
        def one():
            x = 1
            return x
        print(one())

differs-default:
  example: '`def f(n=LIMIT)`'
  there: The default is `None`
  instead: The value itself
  pins:
    - differs: |-
        LIMIT = 2
        def cap(n=LIMIT):
            return n
        print(cap())
      cure: |-
        def cap(n=2):
            return n
        print(cap())

differs-implicit-return:
  example: A function that can reach its end
  there: Gives the last value assigned, or its docstring
  instead: '`return None`'
  pins:
    - differs: |-
        def find(x):
            """Looks for it."""
            if x:
                return x
        print(find(0))
      cure: |-
        def find(x):
            """Looks for it."""
            if x:
                return x
            return None
        print(find(0))

differs-context:
  example: A parameter or global called `context`
  there: The interpreter's own state
  instead: Another name
  pins:
    - differs: |-
        def ask(context):
            return context
        print(ask(1))
      cure: |-
        def ask(facts):
            return facts
        print(ask(1))

differs-caller-variable:
  example: A global with the name of a variable of the caller
  there: The function reads the caller's
  instead: Another name
  setup: from shop import price
  pins:
    - differs: |-
        RATE = 5
        print(price(1))
      cure: |-
        FEE = 5
        print(price(1))
  alike:
    - |-
      from shop import RATE
      print(price(RATE))

differs-leaked-variable:
  example: '`[x for x in xs]` or `lambda x :: …` where `x` is in use'
  there: '`x` is overwritten'
  instead: Another name
  setup: x = 3
  pins:
    - differs: |-
        xs = [x for x in [1]]
        print(x)
      cure: |-
        xs = [y for y in [1]]
        print(x)
  alike:
    - |-
      xs = [x for x in [1]]
      for x in xs:
          print(x)

differs-shared-collection:
  example: '`xs: list = []`; a field `items: list = []`'
  there: Each time, it is the same list
  instead: '`xs = []`; `Box(items=[])`'
  pins:
    - differs: |-
        a: list = []
        b: list = []
        a.append(1)
        print(b)
      cure: |-
        a = []
        b = []
        a.append(1)
        print(b)
    - differs: |-
        struct Box:
            items: list = []
        Box().items.append(1)
        print(Box().items)
      cure: |-
        struct Box:
            items: list = []
        Box(items=[]).items.append(1)
        print(Box(items=[]).items)
  alike:
    - |-
      a: list = []
      a.append(1)
      print(a)

differs-positional-fields:
  example: '`Point(1, 2)`'
  there: The arguments are ignored
  instead: '`Point(x=1, y=2)`'
  setup: |-
    struct Item:
        size: int
  pins:
    - differs: print(Item(1))
      cure: print(Item(size=1))

differs-none-field:
  example: '`None` in a field hinted `str`'
  there: An error
  instead: '`str | None`'
  pins:
    - differs: |-
        struct Item:
            note: str = None
        print(Item())
      cure: |-
        struct Item:
            note: str | None = None
        print(Item())

differs-int-as-float:
  example: '`x: float = 1`; an int in a `float` field'
  there: Becomes `1.0`
  instead: '`1.0`'
  pins:
    - differs: |-
        x: float = 1
        print(x)
      cure: |-
        x: float = 1.0
        print(x)
    - differs: |-
        struct Item:
            size: float
        print(Item(size=1))
      cure: |-
        struct Item:
            size: float
        print(Item(size=1.0))
  alike:
    - |-
      total: float = 0
      total += 1.5
      print(total)
