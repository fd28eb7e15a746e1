// Programs over so few names that everything meets: rebinding, shadowing, aliases, overloads, modules.

import type { Dice } from '../dice.js';
import { wild, type Sample } from '../sample.js';
import { grammar, withOwnProbes, Writer } from './grammar.js';

const COMMON = grammar(`
  literal = 1 || "a" || 1.5 || None || True
  plain = int || str || float || int | str || int | None
  maybe = len("a") || len("")
  statement = x9 <simple> || <compound>
  compound = if <maybe>:{ <statement+> }; || if <maybe>:{ <statement> }; else:{ <statement> };
    || for i in range(<turns>):{ <statement+> ;; <jump> };
    || while true:{ <statement> ;; if <maybe>:{ break }; <statement> ;; break };
    || for i in range(<turns>):{ <statement> ;; <jump> }; else:{ <statement> };
    || try:{ <statement> ;; <failing> ;; <statement> }; except ValueError:{ <statement> };
    || for i in range(2):{ try:{ <statement> ;; <jump> }; finally:{ <statement> }; <statement> };
    || def h():{ <statement+> }; <statement> ;; h()
  turns = 2 || 0 || 3
  jump = || || if <maybe>:{ break }; || if <maybe>:{ continue };
  failing = int("a") || if <maybe>:{ raise ValueError() };
`);

const NAMES = grammar(
  `
  program = x2 <prologue> ;; <statement+> ;; <use> ;; <use>
    || <import> ;; <prologue> ;; <statement> ;; <import> ;; <foreign> ;; <use>
    || <import> ;; <statement> ;; <import> ;; <use> ;; <foreign>
    || def h():{ <import> ;; <use> ;; <foreign> }; <statement> ;; h()
    || struct Pt: x: int ;; def h():{ <forStruct> ;; <forStruct> ;; r = <f>(Pt(1)) }; h() ;; <structs> ;; h()
  prologue = <structs> ;; a = <literal> ;; b = <instance> ;; <forStruct> ;; <thunk>
  module = struct Pt: x: int ;; struct Qu: x: str ;; a = <literal> ;; b = Pt(1) ;; def f(a: Pt):{ return <literal> }; def g():{ return <variable#1> }; <inModule>
  inModule = || <variable#1> = <literal> || x2 <forStruct> || def h():{ <variable#1> = 1 };
    || if <maybe>:{ <variable#1> = 1 }; || <binding>
  structs = x3 struct Pt: x: int ;; struct Qu: x: str
    || struct Pt: x: int ;; struct Qu:{ x: str ;; _p: Pt = Pt(1) };
    || <family> Pt: x: int ;; struct Qu:{ x: str ;; f: function[[], int] = lambda :: 1 };
  family = agent_blueprint || resource || workflow
  name = a || b || f || g || Pt || Qu || len || int || isinstance || type || ValueError || str || __main__
    || log || c
  variable = x8 a || x8 b || x2 private:a || c || <name>
  f = x12 f || g || upper || len || <name>
  g = x12 g || f || <name>
  struct = x8 Pt || x6 Qu || <name>
  hint = x5 <struct> || Pt | Qu || Pt | None || x2 <plain>
  instance = Pt(x=1) || Qu(x="a") || <struct>(x=<literal>)
  state = private:a || system:__dana_desired_type || __name__
  value = <literal> || <state> || [<variable> for i in "ab" for <variable> in [<value>]] || x5 <literal>
    || x4 <variable> || x3 <instance> || x4 <call> || <value> if <maybe> else <literal> || [<variable>] || b.x
    || [<value> for <variable> in [<value>]] || (lambda <variable>: int :: <value>)(1)
  call = x3 <g>() || x3 <f>(<argument>) || x3 (<argument>).<f>() || <f>(a=<argument>)
    || map(<f>, [<argument>]) || (<g> if <maybe> else lambda :: 1)()
  argument = x3 <instance> || <literal> || x2 b || <instance> if <maybe> else <instance>
  result = x5 || -> <plain> || -> <hint>
  body = x3 return <literal> || x2 return <value> || <statement> ;; return <value> || <statement>
  forStruct = x4 def <f>(a: <hint>) <result>:{ <body> };
    || x2 def <f>(a: <struct#1>) -> <struct#1>:{ <binding> ;; return a };
    || def <f>(a: <struct>):{ return a.x }; || def (a: <hint>) <f>():{ <body> };
    || <f> = lambda a: <hint> :: <value> || def <f>(a: <hint>) = <stage> | <stage>
    || @poet ;; def <f>(a: <hint>):{ <body> }; || def <f>(*a: <hint>, **b: <plain>):{ return [a, b] };
  thunk = x4 def <g>() <result>:{ <body> }; || <g> = lambda :: <value>
    || def <g>(a: <plain> = <value>):{ <body> };
  stage = x3 <f> || str || noop as <variable> || [<f>, str] || noop(<variable>) || noop($$, <value>)
  binding = x6 <variable> = <value> || x2 <variable>: <plain> = <value> || <variable>: <hint>
    || <variable> += <literal> || <variable>, <variable> = <value>, <value> || b.x = <literal>
    || for <variable> in [<value>]:{ <statement> };
    || try:{ int("a") }; except ValueError as <variable>:{ <statement> };
    || struct <struct>: x: <plain> = <value> || agent <struct>(Pt)
    || interface Shape: <f>() -> <plain> ;; <variable>: Shape = b || x2 <struct> = <struct> || <name> = <name>
  import = x2 from _m import * || from _m import f, g, Qu || import _m.<name> || import _m
    || from _m import <name> || from _m import <name> as <name> || import _m as <name> || from _m import Pt, f
  foreign = r = _m.<variable> || r = _m.<call> || r = _m.<instance>.<f>() || r = <f>(_m.<instance>)
    || r = _m.b.<f>() || w: <hint> = _m.b || if isinstance(_m.b, <struct>):{ r = _m.b.x };
  use = r = <value> || if isinstance(<state#1>, <class>):{ r = <state#1> }; || x3 r = <call>
    || x2 r = <variable> || if isinstance(b, <struct>):{ r = b.x };
    || if type(<variable#1>) != "<struct>":{ r = <variable#1> };
  class = str || int
  simple = x4 <use> || x5 <binding> || x2 <forStruct> || x2 <thunk>
`,
  COMMON,
);

const ALIASES = grammar(
  `
  program = <start> ;; <statement+> ;; r = xs ;; r = <item> ;; r = <item>
  start = xs = <fresh#1> ;; ys = <fresh#1> || xs = <fresh> ;; ys = xs || xs: <hint> = <empty> ;; ys = <fresh>
    || struct Box: xs: <hint> ;; xs = <fresh> ;; ys = Box(xs).xs
  part = x5 <plain> || int | str | None || list[<plain>] || tuple[int, <plain>] || function[[], <plain>]
    || <error> || int | <error>
  error = LookupError || KeyError
  variable = xs || ys
  collection = x9 <variable> || (<variable> if <maybe> else <variable>) || [<variable>][0]
    || (lambda :: <variable>)() || noop(<variable>) || {"a": <variable>}["a"] || max(xs, ys, key=len)
  value = x8 <literal> || <item> || [<literal>] || (1, <literal>) || (lambda :: <literal>) || KeyError()
    || IndexError()
  simple = x3 r = <item> || x6 <store> || x2 <variable> = <derived> || zs: <hint> = <derived> ;; ys = zs
    || def give() -> <hint>:{ return <derived> }; ys = give()
    || def put(xs: <hint>, ys: <hint>):{ <store> }; put(<collection>, <collection>)
    || def put(*v: <hint>):{ xs = v[0] ;; <store> }; put(<collection>) || r = [w for w in <collection>]
`,
  COMMON,
);

const COLLECTIONS = [
  `
  empty = []
  fresh = [1] || [] || [1, "a"] || [<literal#1>] || [[1]] || [lambda :: 1] || [KeyError()]
    || [<literal>, <literal>]
  hint = x4 list[<part>] || list[<part>] | None || list[int] | list[str]
  derived = x3 <collection> || <fresh> || <collection>[:] || <collection>.copy()
    || <collection> + <collection> || <collection> * 2 || [*<collection>] || list(<collection>)
    || reversed(<collection>) || [v for v in <collection>] || sum([<collection>], <collection>)
    || sum([], <collection>) || enumerate(<collection>)[0]
  index = 0 || -1 || 1 || len("")
  item = x4 <collection>[<index>] || <collection>.pop() || next(<collection>, <value>)
    || <collection>[<index>]() || sum(<collection>) || min(<collection>) || <collection>[1:]
  store = x2 <collection>.append(<value>) || x2 <collection>[<index>] = <value>
    || <collection>.insert(0, <value>) || <collection>.extend(<derived>) || <variable> += <derived>
    || <variable> *= 2 || <collection>[:] = <derived> || <collection>[<index>] /= 2 || <collection>.reverse()
    || <collection>.sort(key=str) || del <collection>[0] || <collection>[0].append(<value>)
    || put = <collection>.append ;; put(<value>) || map(<collection>.append, [<value>])
    || list.append(<collection>, <value>) || for v in [<collection>]:{ v.append(<value>) };
    || <collection>[0], v = <value>, 1 || map(lambda v :: v.append(<value>), [<collection>])
    || v, *w = <collection> ;; r = v ;; r = w`,
  `
  empty = {}
  fresh = {"a": 1} || {} || {"a": 1, "b": "a"} || {"a": <literal#1>} || {"a": [1]} || dict(a=<literal>)
  hint = x4 dict[str, <part>] || dict[str | int, <part>] || dict[str, <part>] | None
  derived = x3 <collection> || <fresh> || <collection>.copy() || <collection> | <collection>
    || {**<collection>, "b": <value>} || dict(<collection>.items()) || dict.fromkeys("ab", <value>)
    || {v: w for v, w in <collection>.items()}
  index = "a" || "a" || "b" || "A".lower() || 1
  item = x4 <collection>[<index>] || <collection>.pop(<index>, <value>) || <collection>.get(<index>)
    || <collection>.get(<index>, <value>) || <collection>.setdefault(<index>, <value>)
    || <collection>.popitem() || <collection>.values() || <collection>.keys()
    || <collection>.setdefault(<index>)
  store = x3 <collection>[<index>] = <value> || <collection>.update(<derived>) || <variable> |= <derived>
    || <collection>.update(a=<value>) || <collection>.a = <value> || <collection>[<index>] /= 2
    || del <collection>["a"] || <collection>["a"].append(<value>)
    || put = <collection>.update ;; put(<derived>) || <collection>.update([(<index>, <value>)])`,
  `
  empty = set()
  fresh = {1} || set() || {1, "a"}
  hint = set[<plain>]
  derived = x3 <collection> || <fresh> || <collection> <operator> <collection>
    || <collection>.<combining>(<collection>) || set(<collection>) || {*<collection>}
  operator = & || ^ || - || |
  combining = union || intersection || difference || symmetric_difference
  item = <collection>.pop() || list(<collection>) || sum(<collection>) || sorted(<collection>)
  store = x2 <collection>.add(<literal>) || <variable> <operator>= <derived>
    || <collection>.<merging>([<literal>])
  merging = update || symmetric_difference_update || intersection_update`,
].map((rules) => grammar(rules, ALIASES));

export function names(dice: Dice): Sample {
  const writer = new Writer(NAMES, dice);
  const text = withOwnProbes(writer.program('<program>'));
  if (!text.includes('_m')) return wild(text);
  const [module, part] = [writer.program('<module>'), /import _m\.(\w+)/.exec(text)?.[1]];
  return wild(
    text,
    'dana',
    part ? { '_m/__init__.na': module, [`_m/${part}.na`]: 'x = 1\n' } : { '_m.na': module },
  );
}

export const aliases = (dice: Dice): Sample =>
  wild(withOwnProbes(new Writer(COLLECTIONS[dice.pick([0, 0, 0, 1, 1, 2])]!, dice).program('<program>')));
