// Programs that are Python too, and print the path that they take.

import type { Dice } from '../dice.js';
import type { Sample } from '../sample.js';
import { grammar, Writer } from './grammar.js';
import { VALUES } from './operations.js';
import { editableInPython, inPython } from './python.js';

/** `t` prints a value as it passes, and `n` gives the next of a row of numbers. */
const HELPERS = {
  t: 'def t(v):\n    print(v)\n    return v\n',
  n: 'row = [0]\ndef n():\n    row[0] += 1\n    return row[0] * 7 % 5 - 1\n',
};

const CONTROL = grammar(`
  program = <step+>
    || def f():{ <step+> }; for k in range(3):{ try:{ print(f()) }; except Exception as e:{ print(type(e)) }; };
  step = x4 print(<digit>) || <failing> || break || continue || return || return t(<digit>) || x5 <compound>
  digit = 1 || 2 || 3 || 4 || 5 || 6
  test = n() > 0 || n() < 2 || True || False || n() || not n() || n() > 0 and t(1) || n() < 1 or t(0)
    || 0 < n() < 3 || n() % 2 == 0
  kind = ValueError || KeyError || LookupError || Exception || (KeyError, ValueError) || RuntimeError
    || AssertionError
  failing = raise ValueError("a") || raise KeyError || raise || raise KeyError(1) from None
    || assert <test>, t("b") || assert <test> || raise IndexError(1, 2) from ValueError()
  items = [1, 2] || range(3) || "ab" || [] || {1: 2, 3: 4} || range(5, 0, -2) || (1,) || t([1, 2])
    || enumerate("a")
  otherwise = || else:{ <step> };
  compound = if <test>:{ <step+> }; <otherwise> || if <test>:{ <step> }; elif <test>:{ <step> }; <otherwise>
    || for i in <items>:{ print(i) ;; <step+> }; <otherwise>
    || while n() < 3 and len(row) < 20:{ row.append(0) ;; <step+> }; <otherwise>
    || try:{ <step+> }; except <kind>:{ <step+> }; <otherwise> || try:{ <step+> }; finally:{ <step+> };
    || try:{ <step+> }; except (KeyError, ValueError, AssertionError) as e:{ print(type(e), e.args) ;; <step> }; except:{ <step> }; <otherwise> finally:{ <step> };
`);

/** A jump that has nothing to leave becomes `pass`. */
function withoutStrayJumps(text: string): string {
  const heads: string[] = [];
  return text.replace(/^( *)(\w+).*/gm, (line, margin: string, word: string) => {
    heads.splice(margin.length / 4, Infinity, word);
    const needed =
      word === 'return' ? ['def'] : word === 'break' || word === 'continue' ? ['for', 'while'] : [word];
    return heads.some((head) => needed.includes(head)) ? line : `${margin}pass`;
  });
}

const STATE = grammar(`
  program = <start> ;; <step+> ;; <step+> ;; print(a, b, xs, d)
    || <start> ;; def f(a, b, xs, d):{ <step+> ;; return a, b, xs, d }; print(f(a, b, xs, d), f(<atom>, <atom>, [], {}))
  start = a, b, xs, d = <number>, <number>, [1, 2, 3], {1: 2, "a": 3}
  number = 1 || 2 || 0 || -3 || 2.5 || True || 9007199254740991 || -0.0
  atom = a || b || <number> || t(<number>) || x2 <variable> || "a" || None
  variable = a || b
  value = x4 <atom> || x3 <value> <operator> <value> || (<value> <operator> <value>) || -<variable>
    || xs[<index>] || d[<key>] || <value> if <value> else <value> || (not <value>) || t(<value>)
    || len([<value>, <value>]) || (<value> < <value> <= <value>) || (<value> and <value>)
    || (<value> or <value>) || <atom> ** 2 || sum([v * <atom> for v in xs if <value>])
    || (lambda v, w=<atom> :: v <operator> w)(<value>) || len({t(<number>): t(1), <key>: <value>})
    || max(<value>, <value>) || (<value> in xs) || [a for a in xs][<index>]
  operator = + || - || * || + || - || / || // || % || < || == || >= || != || & || |
  index = 0 || -1 || t(1) || 5 || <variable>
  key = 1 || "a" || t(1.0) || 2 || <variable>
  target = x3 <variable> || xs[<index>] || t(xs)[t(0)] || d[<key>]
  simple = x3 <target> = <value> || x2 <target> <update> <value> || <target>, <target> = <value>, <value>
    || <target> = <target> = <value> || print(<value>) || xs.append(<value>) || del xs[<index>], d[<key>]
    || <variable>, *xs = xs || xs += [<value>] || print(<value>, [ ;; <value>, ;; <value>])
  update = += || -= || *= || //= || /= || %=
  step = x2 <simple> || x5 try:{ <simple> }; except Exception as e:{ print(type(e), a, b, xs, d) };
    || for a in [<number>, <atom>, <number>]:{ <step+> };
    || for <target> in range(<small>, <small>):{ <step> }; || if <value>:{ <step> }; else:{ <step> };
    || for v in xs:{ print(v) ;; if len(xs) < 6:{ <step> }; }; || for v in d:{ <resize> }; || <closures>
    || <sharing>
  small = 0 || 2 || -1 || 3
  resize = d[v] = 0 || d[(v,)] = 0 || del d[v]
  closures = gs = [lambda :: v for v in xs] ;; print([g() for g in gs])
    || def g(v=[]):{ v.append(a) ;; return v }; print(g(), g())
    || def g(v):{ def h(w):{ return lambda :: [v, w, b] }; v = [v] ;; return h }; print(g(1)(2)())
    || def g(v):{ return v if v < 2 else g(v - 1) + g(v - 2) }; print(g(6))
    || def g(v):{ print(v) ;; return lambda w :: lambda :: [v, w()] }; @g(1) ;; @g(2) ;; def h():{ return a }; print(h())
  sharing = ys = [xs, d] ;; ys.append((ys,)) ;; print(ys, ys == ys, ys in [ys])
    || e2 = {1: xs} ;; e2[2] = e2 ;; print(e2) || ys = xs ;; ys *= 2 ;; xs = xs[:4]
    || ys = {k: k for k in range(40)} ;; for k in range(<small>, 35):{ ys.pop(k, 0) }; ys[1] = 1 ;; print(ys, ys.popitem())
    || print(sorted([(k * 7 % 11, -k) for k in range(70)], key=lambda v :: v[0], reverse=<number> > 0))
`);

const BINDING = grammar(`
  program = a = b = c = d = 0 ;; def f(<parameters>):{ return [a, b, c, d] }; <call+>
    || a = b = c = d = 0 ;; f = lambda <parameters> :: [a, b, c, d] ;; <call+>
  parameters = <first> || || x3 <first>, <second> || x3 <first>, <second>, <third>
    || x2 <first>, <second>, <third>, <fourth><comma>
  first = x4 a || a=5 || *a || *
  second = x3 b || x2 b=6 || *b || * || **b || a
  third = c || x3 c=7 || *c || **c || *
  fourth = d || d=8 || x2 **d
  comma = || ,
  positional = 1 || 2 || 3 || *[1, 2] || *"" || *<spread>
  keyword = a=1 || b=2 || c=3 || d=4 || e=5 || **{"b": 1} || **{"c": 1, "e": 2} || **<spread>
  spread = {} || 1 || {1: 2} || "ab"
  arguments = x4 <positional,> || <keyword> || x3 <positional>, <keyword>
    || <positional>, <positional>, <keyword>, <keyword><comma> || <keyword>, *[1]
  call = try:{ print(f(<arguments>)) }; except TypeError:{ print("refused") };
`);

const SPELLING = grammar(
  String.raw`
  program = print([<literal>]) || print([<string>]) || a, w = <shown>, 6 ;; print([<fstring>])
    || a, b, c = 7, 2, [3] ;; print(<chain>) || a, b, c = 7, 2, [3, 4] ;; <statement> ;; print(a, b, c)
    || <layout>
  literal = <run> || <run>.<run> || .<run> || <run>. || <run><e><run> || <run>.<run><e><digit>
    || 0<radix><run> || 0<radix><run><hex> || <digit>.5.is_integer()
  run = <digit> || 0 || 1 || <run><run> || <run>_<run> || <run><slip>
  slip = 0 || 0 || _ || __1 || a
  e = e || E || e- || e+
  radix = x || X || o || O || b || B || x_
  hex = f || A || g
  string = <quoted> || <quoted> || <quoted> <quoted> || <stringPrefix>"""<piece>"<piece>\x0a<piece>"""
  quoted = <stringPrefix>"<piece><piece>" || <stringPrefix>'<piece><piece>'
  stringPrefix = || || || r || R || u || f || F || rf || fR
  piece = a || <letter> || \<escape> || # || {{ || 7 || é
  escape = a || b || f || v || n || \ || 0 || 12 || 101 || 377 || 8 || x4 || x41 || xg1 || u00e9 || u12
    || U0001F600 || U0010FFFF || U00110000 || q || \x20
  fstring = f"<part><part>" || f'''<part>''' "a" f"<part>" || rf"\n<part>"
  part = {a} || x4 {<inner><debug><conversion><formatting>} || b || {{ || }} || \t || { || } || {} || {a!}
    || {a!x} || {a b}
  inner = a || [a, w][0] || a || (a, w)[1] || w + 1 || w != 1 || w == 1 || w <= 1 || 'a' || { 1: a}[1] || a, w
    || f'{w}' || 1 if a else 2 || '}'
  debug = || || || = || =
  formatting = || || : || :<align><width> || :>{w} || :{'*'}^{w}
  chain = <operand> || x4 <operand> <binary> <chain> || <operand> if <chain> else <chain> || not <chain>
  operand = a || b || 3 || <unary><operand> || c[0] || (<chain>) || b ** <unary>b || b ** b ** b
  unary = - || + || ~
  binary = + || - || * || // || % || >> || & || ^ || | || < || == || != || >= || and || or || in c ==
    || not in c != || is not None == || + - || * not
  statement = <targets> = <values> || <targets> = <targets> = <values> || <single> += <values>
    || del <deleted> || for <targets> in <values>: pass || a = 1; b = 2<semicolon>
    || a = [<values> for <targets> in [(1, 2)]] || a = <display> || a = c[<subscript>] || <misplaced>
    || a = max(<passed>)
  target = a || b || c[0] || (a) || c[:1] || 1 || a + 1 || len(c) || None || True || "a" || *a || (a, b)
    || [a, *b] || -a
  single = a || c[0] || (a) || 1 || a, b || [a] || len(c)
  targets = <target> || <target>, <target> || <target>, || *a, *b
  values = 1, 2 || 1 || (1, 2), || *c, || *c, 1 || c || 1, 2, || (1, 2), (3, 4) || 1,, 2 || 1 2 || *c
  deleted = c[0] || c[0], c[0] || c[:1] || 1 || len(c) || c[0],
  semicolon = || ; || ; ;
  display = [<values>] || (<values>) || {1: <values>} || {1: 2, **{3: 4},} || {1: 2, 3} || {1, 2: 3}
    || [*c for a in c] || {**{} for a in c} || [1 || (1] || [1 for a in c if a if a for b in c]
    || [a for a in 1, 2] || {a: b for a in c}
  subscript = 0 || : || :: || 1: || :1 || ::-1 || 0:1:1 || 0:1:1:1 || || 0, || -1
  passed = 1, 2 || 1, 2, || v for v in c || v for v in c, 1 || c, key=abs || key=abs, c || c, key=abs, key=abs
    || *c || , || c, 1=2 || **{}, *c
  misplaced = break || continue || return || else: pass || if a: || try: pass || def g(): break
    || for a in c:{ def g(): continue }; || while a: break ;; else: continue
    || try: pass ;; except: pass ;; except KeyError: pass || try: pass ;; else: pass
    || try: pass ;; finally: pass || if = 1 || a = 1 + || a $ b || @len ;; a = 1 || assert || raise from a
    || ifa = é1 = _ = 1
  layout = if True:<eol><indent#1>print(1)<eol><line><eol><line><eol>print(3)<end>
  line = <indent#1>print(2) || <indent#1>print(2) || <indent># a || <indent> || <indent>print(2)
    || <indent#1>print(2,<eol><indent>3) || <indent#1>print(2) + \<eol><indent>1
    || <indent#1>if 1:<eol><indent#1><indent>print(4) || else: print(5) || <indent#1>a = [ # a<eol>]
  indent = \x01 || \x01\x01 || \x02 || \x01\x01\x01\x01
  eol = \x0a || \x0a || \x01\x0a || \x01# a\x0a || \x0d\x0a
  end = || <eol>
`,
  VALUES,
);

const RAW: Record<string, string> = { '\\x01': ' ', '\\x02': '\t', '\\x0a': '\n', '\\x0d': '\r' };

function traced(text: string): Sample {
  const needed = Object.entries(HELPERS).filter(([name]) => new RegExp(`\\b${name}\\(`).test(text));
  return editableInPython(needed.map(([, helper]) => helper).join('') + text);
}

export const control = (dice: Dice) =>
  traced(withoutStrayJumps(new Writer(CONTROL, dice, 4).program('<program>')));
export const state = (dice: Dice) => traced(new Writer(STATE, dice).program('<program>'));
export const binding = (dice: Dice) => traced(new Writer(BINDING, dice).program('<program>'));
export const spelling = (dice: Dice) =>
  inPython(new Writer(SPELLING, dice, 3).program('<program!>').replace(/\\x0[12ad]/g, (it) => RAW[it]!));
