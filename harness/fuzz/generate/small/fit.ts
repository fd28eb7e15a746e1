// A pair of hints, in each place where one must fit the other. The specification's rules are modelled here afresh.

import type { Dice } from '../dice.js';
import type { Sample } from '../sample.js';
import { parseType, type Type } from '../types.js';
import { grammar, laidOut, Writer } from './grammar.js';

const HINTS = grammar(`
  hint = x3 <single> || <single> | <single> || <single> | None || <plain> | <plain> | <plain>
  single = x5 <plain> || x3 list[<hint>] || set[<key>] || dict[<key>, <hint>] || tuple[<hint>]
    || tuple[<hint>, <hint>] || tuple[<hint>, ...] || function[[<hint>], <hint>] || function[[], <hint>]
    || <loose>
  plain = int || str || float || bool || Pt || Qu || None || <error>
  error = KeyError || LookupError || Exception
  key = int || str || float || int | str
  loose = any || list || dict || tuple || set || function
`);

/** `v` is a value of the first hint, T the second, and `#!` marks the line of a misfit. */
const PLACES = grammar(`
  place = w: T = v #! || w: T ;; w = v #! || w: T ;; if len("a"):{ w = v #! }; || w: T ;; w, u = v, 1 #!
    || w: T ;; for w in [v]: pass #! || private:w: T = v #! || private:w: T ;; def g():{ private:w = v #! };
    || def g(w: T):{ w = v #! }; || def g(w: T):{ pass }; g(v) #!
    || def g(u: int = 1, *, w: T):{ pass }; g(w=v) #! || def g(w: T):{ pass }; g(*(v,)) #!
    || def g(w: T = v): pass #! || g = lambda w: T :: 1 ;; g(v) #!
    || def g(h: function[[T], int]):{ h(v) #! }; || def g(u: int, w: T):{ pass }; (1).g(v) #!
    || def g() -> T:{ return v #! }; || def g():{ return v }; w: T = g() #!
    || g: function[[], T] = lambda :: v #!
    || def g(u: int):{ return v }; def h(w: T):{ pass }; def p(u: int) = g | h #!
    || def g(u: int):{ return v }; def p(u: int) -> T = g #! || w: list[T] = [v] #!
    || w: dict[str, T] = {"a": v} #! || w: tuple[int, T] = (1, v) #! || w: tuple[T, ...] = (v, v) #!
    || w: list[list[T]] = [[v for u in "a"]] #! || w: dict[str, T] = {u: v for u in "a"} #!
    || w: T = v if len("a") else v #! || w: list[T] = <copy> #! || w: list[T] = [] ;; <listStore> #!
    || w: dict[str, T] = {} ;; <dictStore> #! || struct Box: w: T ;; Box(<named>v) #!
    || struct Box: w: T ;; def g(b: Box):{ b.w = v #! };
    || struct Box: w: T ;; struct Lid: _b: Box ;; def g(l: Lid):{ l.w = v #! };
    || <family> Box: w: T ;; Box(w=v) #! || agent_blueprint Box: w: T ;; agent One(Box):{ w = v #! };
  copy = [v] + [v] || [v] * 2 || [v][:] || list([v]) || [v].copy() || [*[v]] || reversed([v]) || list((v,))
  listStore = w.append(v) || w.insert(0, v) || w.extend([v]) || w += [v] || w[0] = v || w[:] = [v]
    || w = w + [v]
  dictStore = w["a"] = v || w.setdefault("a", v) || w.update({"a": v}) || w.update(a=v) || w |= {"a": v}
    || w.update([("a", v)])
  named = || w=
  family = agent_blueprint || resource || workflow
`);

const BUILT = [
  ['[v]', 'list[T]'],
  ['{"a": v}', 'dict[str, T]'],
  ['(v, 1)', 'tuple[T, int]'],
] as const;
const ERRORS = ['KeyError', 'LookupError', 'Exception'];
const membersOf = (type: Type) => (type.kind === 'union' ? type.args : [type]);
const isOpen = ({ args }: Type) => args[1]?.text === '...';

function fits(from: Type, to: Type, strict: boolean): boolean {
  if (membersOf(to).some(({ kind }) => kind === 'any') || membersOf(from).some(({ kind }) => kind === 'any'))
    return true;
  if (from.kind === 'union') return from.args.every((it) => fits(it, to, strict));
  if (from.kind === 'None' && !strict) return true;
  if (to.kind === 'union') return to.args.some((it) => fits(from, it, strict));
  if (from.kind !== to.kind) return from.kind === 'int' && to.kind === 'float';
  if (from.kind === 'struct')
    return (
      from.text === to.text ||
      (ERRORS.includes(from.text) && ERRORS.indexOf(from.text) < ERRORS.indexOf(to.text))
    );
  if (from.args.length === 0 || to.args.length === 0) return true;
  if (from.kind === 'tuple' && isOpen(to))
    return from.args.every((it) => it.text === '...' || fits(it, to.args[0]!, strict));
  if (from.args.length !== to.args.length || (from.kind === 'tuple' && isOpen(from))) return false;
  return from.args.every((one, i) => {
    const [forward, backward] = [fits(one, to.args[i]!, strict), fits(to.args[i]!, one, strict)];
    if (from.kind === 'function') return i === from.args.length - 1 ? forward : backward;
    return forward && (from.kind === 'tuple' || backward);
  });
}

/** Mostly the same hint with one part changed, since two that are drawn apart rarely come close. */
function near(hint: string, writer: Writer, dice: Dice): string {
  if (dice.percent(20)) return writer.fill('<hint>');
  // The same words, with a bracket on the other side of a member.
  const regrouped = hint.replace(/ \| (\w+)\](?!,)/, '] | $1');
  if (regrouped !== hint && dice.percent(40)) return regrouped;
  const word = dice.pickIfAny([...hint.matchAll(/\b(int|str|float|bool|Pt|Qu|None|\w+Error|Exception)\b/g)]);
  if (!word || dice.percent(15)) return dice.percent(50) ? `${hint} | ${writer.fill('<single>')}` : hint;
  const isKey = /(set|dict)\[(\w+ \| )?$/.test(hint.slice(0, word.index));
  const other = writer.fill(
    isKey ? '<key>' : dice.pick(['<plain>', 'float', `${word[0]} | <plain>`, '<loose>']),
  );
  return hint.slice(0, word.index) + other + hint.slice(word.index + word[0].length);
}

const structsFor = (text: string) =>
  [...new Set(text.match(/\b(Pt|Qu)\b/g))].map((it) => `struct ${it}: x: int ;; `).join('');

export function fitOfHints(dice: Dice): Sample {
  const bare = new Writer(PLACES, dice).fill('<place!>');
  // A collection that is built in place has the type that is expected there.
  const [built, around] = dice.percent(25) ? dice.pick(BUILT) : ['v', 'T'];
  const place = bare.replace(/\bv\b/g, built).replace(/\bT\b/g, around);
  const writer = new Writer(HINTS, dice, 3);
  const first = writer.fill('<hint>');
  const pair = [first, near(first, writer, dice)];
  const [from, to] = (dice.percent(50) ? pair.reverse() : pair) as [string, string];
  const [outside, inside] = place
    .match(/^((?:(?:struct|agent_blueprint|resource|workflow) .*? ;; )*)(.*)/)!
    .slice(1) as [string, string];
  const marked = laidOut(
    `${structsFor(from + ' ' + to)}${outside}def f(v: ${from}):{ ${inside} };`.replace(/\bT\b/g, to),
  );
  const text = marked.replaceAll(' #!', '');
  const line = marked.slice(0, marked.indexOf('#!')).split('\n').length;

  const [one, other] = [parseType(from), parseType(to)];
  const isVague =
    /\b(list|dict|tuple|set|function)\b(?!\[)/.test(`${from} ${to}`) ||
    /agent One|private:w: T ;;/.test(place);
  const isPlain = /^w: T = v #/.test(place) && !/\||any/.test(from + to) && !isVague;
  const misfit = {
    line,
    code: 'type-mismatch',
    message: isPlain ? `mismatched types: found ${from} but expected ${to}` : '',
  };
  // Within a collection, the default mode is lenient about these, and how far `any` reaches is left open.
  if (
    /(list|dict)\[.*(function|Error|Exception|None|any|(list|dict|tuple|set)\b(?!\[))/.test(`${from}\n${to}`)
  ) {
    const isMisfit = !isVague && !text.includes('any') && !fits(one, other, true);
    return { language: 'dana', text, fault: isMisfit ? { ...misfit, strict: true } : undefined };
  }
  if (!fits(one, other, false)) return { language: 'dana', text, fault: { ...misfit, strict: false } };
  if (isVague) return { language: 'dana', text, accepted: 'default' };
  if (fits(one, other, true)) return { language: 'dana', text, accepted: 'strict' };
  return { language: 'dana', text, accepted: 'default', fault: { ...misfit, strict: true } };
}

const VALUES = {
  int: '1',
  str: '"a"',
  float: '1.5',
  bool: 'True',
  None: 'None',
  list: '[1]',
  dict: '{}',
  tuple: '(1,)',
  set: '{1}',
  Pt: 'Pt(1)',
  Qu: 'Qu(1)',
  function: 'len',
};

const CHECKED_HINTS = { ...HINTS, error: ['int'] };

/** Where a hint is checked while the program runs, `V` being the value. */
const CHECKS = grammar(`
  check = w: T = V || private:w: T = V || w = [0] ;; w[0]: T = V || def g(w: T):{ pass }; g(V)
    || def g(u, w: T):{ pass }; g(w=V, u=1) || def g(u, *, w: T = V):{ pass }; g(1)
    || def g(u, v, t, w: T):{ pass }; g(1, 2, *(3, V)) || g = lambda w: T :: 1 ;; g(V)
    || map(lambda w: T :: 1, [V]) || def g() -> T:{ return V }; g()
    || def g() -> T:{ try:{ return V }; finally:{ pass }; }; g() || def p(u) -> T = noop ;; p(V)
    || def p(w: T) = noop ;; p(V) || def g(w: T):{ pass }; for u in [None, None, V]:{ g(u) };
    || for u in [None, V]:{ w: T = u }; || struct Box: w: T ;; Box(V) || struct Box: w: T = V ;; Box()
    || struct Box: w: T ;; b = Box(None) ;; b.w = V
    || struct Box: w: T ;; struct Lid: _b: Box ;; Lid(Box(None)).w = V
    || agent_blueprint Box: w: T = None ;; agent One(Box):{ w = V }; || resource Box: w: T ;; Box(w=V)
    || workflow Box: w: T ;; Box(V)
`);

export function fitOfValues(dice: Dice): Sample {
  const check = new Writer(CHECKS, dice).fill('<check!>');
  const [kind, value] = dice.inTurn(Object.entries(VALUES));
  const hint = dice.percent(25) ? kind : new Writer(CHECKED_HINTS, dice).fill('<hint>');
  const written = /^[a-zP-Q]\w+$/.test(hint) && dice.percent(10) ? `"${hint}"` : hint;
  const text = laidOut(structsFor(`${hint} ${value}`) + check.replace('T', written).replace(/\bV\b/, value));
  const outer = membersOf(parseType(hint)).map((it) => parseType(it.text.split('[')[0]!));
  const passes = outer.some((it) => fits(parseType(kind), it, false));
  return { language: 'dana', text, expected: { output: '', error: passes ? undefined : 'TypeError' } };
}
