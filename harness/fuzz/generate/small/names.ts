// Programs over so few names that everything meets: rebinding, shadowing, aliases, overloads, modules.

import type { Dice } from '../dice.js';
import { wild, type Sample } from '../sample.js';
import { grammar, Writer } from './grammar.js';

const COMMON = grammar(`
  literal = 1 || "a" || 1.5 || None || True
  plain = int || str || float || int | str || int | None
  maybe = len("a") || len("")
  statement = x9 <simple> || <compound>
  compound = if <maybe>:{ <statement+> }; || if <maybe>:{ <statement> }; else:{ <statement> }; || for i in range(<turns>):{ <statement+> ;; <jump> };
    || while true:{ <statement> ;; <jump> ;; break }; || for i in range(<turns>):{ <statement> ;; <jump> }; else:{ <statement> };
    || try:{ <statement> ;; <failing> ;; <statement> }; except ValueError:{ <statement> }; || try:{ <statement> ;; <jump> }; finally:{ <statement> };
    || def h():{ <statement+> }; <statement> ;; h()
  turns = 2 || 0 || 3
  jump = || || if <maybe>:{ break }; || if <maybe>:{ continue }; || if <maybe>:{ return };
  failing = int("a") || if <maybe>:{ raise ValueError() };
`);

const NAMES = grammar(
  `
  program = <prologue> ;; <statement+> ;; <statement+> ;; <use> ;; <use>
  prologue = <structs> ;; a = <literal> ;; <definition> ;; <definition> || <structs> ;; <definition> || <import> ;; <structs> ;; b = <literal> ;; <import> || <structs> ;; <import>
  module = <structs> ;; <binding> ;; <definition> ;; <statement+>
  structs = struct Pt: x: int ;; struct Qu: x: str || struct Pt: x: int ;; struct Qu:{ _p: Pt = Pt(1) ;; x: str = "a" }; || || <family> Pt: x: int ;; struct Qu: f: function[[], int] = lambda :: 1
  family = agent_blueprint || resource || workflow
  name = a || b || f || g || Pt || Qu || len || int || isinstance || type || _m || ValueError || str || __main__ || print || range
  variable = x6 a || x5 b || x2 private:a || <name>
  function = x7 f || x4 g || <name>
  struct = x6 Pt || x4 Qu || <name>
  hint = x3 <plain> || x4 <struct> || Pt | Qu || Pt | None || function[[], int] || list[<hint>] || _m.Pt || Shape
  instance = Pt(1) || Qu("a") || Qu() || _m.Pt(1) || <struct>(<literal>)
  value = x3 <literal> || x4 <variable> || x3 <instance> || x5 <call> || <function> || <value> if <maybe> else <value> || <value>.x || _m.<name> || lambda :: <value>
    || [<value> for <variable> in [<value>]] || [<value>][0] || <value> + <value> || (lambda <name>: <plain> :: <value>)(<literal>) || map(<function>, [<value>])
  call = <function>() || x3 <function>(<argument>) || x3 (<argument>).<function>() || <variable>() || <function>(a=<argument>) || _m.<function>(<argument>) || <function>(*(<argument>,))
  argument = <instance> || <literal> || <variable> || <instance> if <maybe> else <instance>
  parameters = || x3 a: <hint> || a: <hint> = <value> || b: <hint>, a: <plain> = <literal> || *a: <plain> || **b: <plain> || *, a: <hint>
  result = || || || -> <hint>
  body = return <value> || <statement+> ;; return <value> || <statement>
  definition = x5 def <function>(<parameters>) <result>:{ <body> }; || def (a: <hint>) <function>():{ <body> }; || <function> = lambda <parameters> :: <value>
    || def <function>(<parameters>) = <stage> | <stage> || @poet ;; def <function>(<parameters>):{ <body> };
  stage = x3 <function> || str || <function> as <variable> || [<function>, <function>] || <function>(<variable>) || noop($$, <value>)
  binding = x5 <variable> = <value> || <variable>: <hint> = <value> || <variable>: <hint> || <variable> += <value> || <variable>, <variable> = <value>, <value> || <value>.x = <value>
    || for <variable> in [<value>]:{ <statement> }; || try:{ int("a") }; except ValueError as <variable>:{ <statement> ;; <jump> }; || struct <struct>: x: <hint> = <value>
    || agent <struct>(Pt) || interface Shape: <function>() -> <plain> || <struct> = <struct>
  import = from _m import * || import _m || from _m import <name> || from _m import <name> as <name> || import _m as <name> || from _m import Pt, f
  use = r = <value> || r = <call> || s = <variable> || if isinstance(<variable>, <struct>):{ t = <variable> }; || if type(<variable>) != "<struct>":{ u = <variable> };
  simple = x4 <use> || x4 <binding> || x3 <definition> || <import>
`,
  COMMON,
);

const ALIASES = grammar(
  `
  program = <start> ;; <statement+> ;; <statement+> ;; r = xs ;; s = <item> ;; t = <item>
  start = xs = <fresh#1> ;; ys = <fresh#1> || xs = <fresh> ;; ys = xs || xs: <hint> = <fresh> ;; ys = <fresh> || struct Box: xs: <hint> ;; xs = <fresh> ;; ys = Box(xs).xs
  fresh = [1] || [] || [1, "a"] || [[1]] || {"a": 1} || {} || {"a": 1, "b": "a"} || {1} || set() || [(1, "a")] || ([1], "a") || {"a": [1]} || [lambda :: 1]
  hint = list[<part>] || dict[str, <part>] || set[<plain>] || list[<part>] | None || list[int] | list[str] || tuple[<part>, ...]
  part = x4 <plain> || list[<plain>] || tuple[int, <plain>] || function[[], <plain>] || LookupError || KeyError
  variable = xs || ys
  collection = x8 <variable> || <variable>[0] || <variable>["a"] || (<variable> if <maybe> else <variable>) || [<variable>][0] || (lambda :: <variable>)() || noop(<variable>)
  derived = <collection> || <fresh> || <collection>[:] || <collection>.copy() || <collection> + <collection> || <collection> * 2 || <collection> | <collection> || [*<collection>] || {**<collection>}
    || <builtin>(<collection>) || [v for v in <collection>] || <collection>.items() || <collection>.values() || zip(<collection>, <collection>) || dict.fromkeys("a", <collection>)
    || [<collection>, <collection>] || {"a": <collection>} || (<collection>, <value>) || sum([<collection>], <collection>) || max(<collection>, <collection>, key=len)
  builtin = list || sorted || reversed || enumerate || tuple || dict || set || iter
  value = x4 <literal> || <item> || [<literal>] || (1, <literal>) || lambda :: <literal> || KeyError() || IndexError() || <collection>
  item = <collection>[<index>] || <collection>[<index>] || <collection>.pop() || <collection>.get("a") || <collection>.get("c", <value>) || <collection>.setdefault("a", <value>)
    || [v for v in <collection>] || next(<collection>, <value>) || <collection>[<index>]() || <collection>.popitem() || sum(<collection>) || min(<collection>) || <collection>[1:]
  index = 0 || -1 || 1 || "a" || "b" || len("a")
  store = <collection>.<adding>(<value>) || <collection>[<index>] = <value> || <collection>.insert(0, <value>) || <collection>.<merging>(<derived>) || <variable> <update> <derived>
    || <collection>[:] = <derived> || <collection>[<index>] <update> <value> || <collection>.<moving>() || del <collection>[<index>] || <collection>.update(a=<value>)
    || put = <collection>.<adding> ;; put(<value>) || map(<collection>.<adding>, [<value>]) || list.append(<collection>, <value>) || <collection>.a = <value>
    || for v in [<collection>]:{ v.<adding>(<value>) }; || def put(v: <hint>):{ v[<index>] = <value> }; put(<collection>) || <collection>[0], v = <value>, 1
    || map(lambda v :: v.<adding>(<value>), [<collection>]) || def put(*v: <hint>):{ v[0].<adding>(<value>) }; put(<collection>)
  adding = append || append || add
  merging = extend || update || symmetric_difference_update
  update = += || += || |= || *= || ^= || /=
  moving = reverse || sort || pop || clear
  simple = x3 u = <item> || x6 <store> || x3 <variable> = <derived> || zs: <hint> = <derived> ;; ys = zs || v, *w = <collection> ;; p = v ;; q = w || v, w = <collection> ;; q = w
    || def give() -> <hint>:{ return <derived> }; ys = give()
`,
  COMMON,
);

export function names(dice: Dice): Sample {
  const writer = new Writer(NAMES, dice);
  const text = writer.program('<program>');
  if (!text.includes('_m')) return wild(text);
  return wild(text, 'dana', { '_m.na': writer.program('<module>').replace(/^.*_m.*[^:]$/gm, (line) => line.replace(/\S.*/, 'pass')) });
}

export const aliases = (dice: Dice): Sample => wild(new Writer(ALIASES, dice).program('<program>'));
