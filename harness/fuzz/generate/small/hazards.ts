// A place, a test of it, where the test stands, and something that undoes what the test has shown.
// Each `r = ...` shows what a checker believes there.

import type { Dice } from '../dice.js';
import { wild, type Sample } from '../sample.js';
import { grammar, laidOut, withOwnProbes, Writer } from './grammar.js';

const HAZARD = grammar(`
  hazard = <setup> ;; <carrier> ;; <guarded> || <setup> ;; <carrier> ;; def main():{ <guarded> }; main()
    || <setup> ;; <carrier> ;; <guarded> ;; <statement>
  union = int | str | None || float | str | None || int | bool | str | None || int | str | list[int] | None
  good = 1
  bad = x4 "a" || x4 None || True || 1.5 || 0
  test = x6 <simple> || <simple> and <aside> || <aside> and <simple> || not (<negative> or not <aside>)
    || <simple> or <aside> || <negative> || <simple> == <aside>
  simple = isinstance(<place>, <class>) || <place> is not None || <place> != None
    || type(<place>) == "<class>" || <place> || type(<place>) in ["int", "bool"]
    || isinstance(<place>, (int, <class>)) || None != <place> != <aside> || <place> == <good>
    || type(<place>) in ["int", <aside>]
  negative = <place> is None || not isinstance(<place>, <class>) || not <place> || type(<place>) != "<class>"
    || isinstance(<place>, str)
  class = int || int || float || bool
  aside = x3 <call> || True || len("") || <place>
  guarded = if <test>:{ <statement> ;; <use> }; || if <test>:{ <statement> }; else:{ <statement> }; <use>
    || if <negative>:{ pass }; elif <aside>:{ <statement> ;; <use> };
    || if <negative>:{ raise "a" }; <statement> ;; <use> || assert <test> ;; <statement> ;; <use>
    || <place> = <good> ;; <statement> ;; <use> || while <test>:{ <statement> ;; <use> ;; break };
    || while <negative>:{ <place> = <good> ;; <statement> ;; break }; else:{ <use> }; <use>
    || r = <reading> if <test> else 1 || r = 1 if <negative> else <reading>
    || r = [<reading> for n in "ab" if <test>] || r = [<reading> for n in "ab" if <test> for o in "ab"]
    || r = [<place> for n in "ab" if <test> if <aside>]
  use = r = <reading>
  reading = x4 <place> || x3 (<call>, <place>) || x2 (<place>, <call>) || [(<place>, <call>) for n in "ab"]
    || [<place> for n in "ab" if <call>] || {n: <place> for n in [<call>]} || (lambda :: <place>)()
    || noop(<call>, <place>) || <place> if <call> else 1
  step = <undo> || <call>
  statement = x2 <undo> || x2 <call> || <use> || if <aside>:{ <step> }; || for n in "ab":{ <use> ;; <step> };
    || for n in "ab":{ <step> ;; <jump> ;; <place> = <good> }; || for n in "":{ pass }; else:{ <step> };
    || try:{ <step> ;; <failing> ;; <place> = <good> }; except:{ <use> };
    || try:{ <step> }; finally:{ <step> }; || for n in "ab":{ <use> ;; try:{ <jump> }; finally:{ <step> }; };
    || h = lambda :: <place> ;; <step> ;; r = h() || def h():{ <use> }; <step> ;; h()
    || def h(v: int = g()):{ pass }; || <place> = (<call>, <good>)[1]
  jump = break || continue || if <aside>:{ break };
  failing = [1][2] || raise "a" || assert not <call>
  carrier = def g() -> int:{ <undo> ;; return 1 }; INDIRECT
  call = x4 g() || k() || "a".way() || p(1) || Made().v || len(map(lambda v :: g(), [1]))
    || max([1], key=lambda v :: g()) || len(f"{g()}") || [g][0]() || case((g, 1), 1) || [g() for v in "a"]
    || (lambda v: int = g() :: 1) || {g(): 1}
  undo = x3 <place> = <bad> || x4 <change> || <place>, o = <bad>, 1 || o = <place> = <bad>
    || for <place> in [<bad>]:{ pass }; || <root> = <other> || for <root> in [<other>]:{ pass };
    || <place> /= 2
`);

const PLACES = [
  `
  setup = x: <union> = <good> || x = <good> if len("a") else <bad>
  place = x
  root = x
  other = <bad>
  change = def x():{ pass }; || try:{ raise "a" }; except as x:{ pass }; || *x, = "a" || local:x = <bad>
    || x: str = "a" || struct x: v: int`,
  `
  setup = <scope#1>:x: <union> = <good> || <scope#1>:x = <good>
  scope = private || public || system
  place = <scope#1>:x
  root = <place>
  other = <bad>
  change = import _m`,
  `
  setup = struct Box: x: <union> ;; b = Box(<good>) ;; c = b ;; struct Lid: _b: Box ;; l = Lid(b)
  place = <holder#1>.x
  holder = b || l || l._b
  root = b
  other = Box(<bad>)
  change = c.x = <bad> || l.x = <bad> || l._b = <other> || [b][0].x = <bad> || l = Lid(<other>)`,
  `
  setup = xs: list[<union>] = [<good>, <bad>, <bad>] ;; ys = xs ;; i = 0
    || xs = [<good>, <bad>, <bad>] ;; ys = [xs][0] ;; i = 0 || xs = (<good>, <bad>) ;; i = 0
  place = xs[<index#1>]
  index = 0 || i || -3
  root = xs
  other = [<bad>]
  change = <list>.<method> || del <list>[0] || <list>[:1] = [] || <list>[0] = <bad> || i += 1
    || for i in [1]:{ pass }; || next(<list>) || <list> *= 0 ;; <list> += [<bad>] || [<list>.reverse][0]()
  method = reverse() || pop(0) || insert(0, <bad>) || remove(1) || sort(key=str)
  list = xs || ys`,
  `
  setup = d: dict[str, <union>] = {"a": <good>, "b": <bad>} ;; e = d ;; key = "a"
    || d = {"a": <good>, "b": <bad>} ;; e = d ;; key = "a"
  place = d[<index#1>]
  index = "a" || key
  root = d
  other = {"a": <bad>}
  change = <dict>.update(a=<bad>) || <dict> |= <other> || <dict>.a = <bad> || <dict>[key] = <bad> || key = "b"
    || <dict>.pop("a") ;; <dict>.setdefault("a", <bad>)
  dict = d || e`,
  `
  setup = import _m
  scope = private
  place = _m.x
  root = o
  other = <bad>
  change = _m.change() || _m.x = <bad>`,
].map((rules) => grammar(rules, HAZARD));

/** Ways to call `g` without naming it. Each is defined only if it is used. */
const INDIRECT = Object.entries({
  'k(': 'def k() -> int:{ return g() };',
  '.way(': 'def (v: str) way() -> int:{ return g() };',
  ' p(1)': 'def p(v: int) = (lambda w: int :: g()) | abs ;;',
  'Made(': 'struct Made: v: int = g() ;;',
});

export function hazard(dice: Dice): Sample {
  const writer = new Writer(dice.inTurn(PLACES), dice, 1);
  const whole = writer.fill('<hazard>');
  const needed = INDIRECT.filter(([use]) => whole.includes(use)).map(([, definition]) => definition);
  const text = withOwnProbes(laidOut(whole.replace('INDIRECT', needed.join(' '))));
  if (!text.includes('_m')) return wild(text);
  const module = 'x: <union> = <good> ;; <scope#1>:x = <bad> ;; def change():{ x = <bad> };';
  return wild(text, 'dana', { '_m.na': writer.program(module) });
}
