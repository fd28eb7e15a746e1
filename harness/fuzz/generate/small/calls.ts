// Definitions, and one call or access that may or may not suit them. The checker and the interpreter must agree on which.

import type { Dice } from '../dice.js';
import type { Sample } from '../sample.js';
import { grammar, Writer } from './grammar.js';

const CALLS = grammar(`
  program = <function> || <struct> || <dispatch> || <pipeline> || <agent> || <module> || <statement>
  hint = int || int || str || float || int | str || Pt
  value = 1 || 1 || 1 || "a" || 1.5 || Pt(1)
  result = 1 || "a" || 1.5 || (1, "a") || Pt(1)
  a = a: <hint> || a: int = 1 || a
  b = b: <hint> || b: int = 1 || b = 1
  parameters = <a> || || a: <hint>, <b> || <a>, b: int = 1, c: str = "a" || <a>, *, <b> || <a>, *c || *c, <b>
    || <a>, **d || *c, **d
  positional = <value> || || <value>, <value> || *(<value>,) || 1, *(<value>, <value>) || *()
  keywords = a=<value> || b=<value> || b=<value>, a=<value> || c=<value> || e=1
  arguments = x3 <positional> || <keywords> || x2 <value>, <keywords>

  function = def f(<parameters>):{ return <result> }; r = <calling>
    || f = lambda <parameters> :: <result> ;; r = f(<arguments>)
    || @poet(retries=2) ;; def f(<parameters>):{ return <result> }; r = <calling>
    || struct Box: g: function ;; def f(<parameters>):{ return <result> }; q = Box(f).g
    || def f(<parameters>):{ return <result> }; r = {"g": f}["g"](<arguments>)
    || def (z: <hint>) f(<parameters>):{ return <result> }; r = (<value>).f(<arguments>)
    || def f():{ def g(<parameters>):{ return <result> }; return g }; r = f()(<arguments>)
  calling = x3 f(<arguments>) || x2 (<value>).f(<arguments>) || map(f, [<value>])
    || map(f, [<value>], [<value>]) || sorted([1, 1], key=f) || filter(f, [<value>])

  fields = a: <hint> || a: <hint> ;; b: int = 1 || a: int = 1 ;; b: <hint> || pass
  struct = <family> Box:{ <fields> }; r = Box(<naming>) || <boxes> ;; r = <holder>.<field>
    || <boxes> ;; <holder>.<field> = <value> || <boxes> ;; <holder>.<field> += <value>
    || <boxes> ;; def (z: <receiver>) f(<a>):{ return <result> }; r = <holder>.f(<positional>)
    || <boxes> ;; r = <holder>.<field>()
  family = struct || resource || agent_blueprint || workflow
  naming = <keywords> || a=<value> || || a=<value>, b=<value>
  boxes = struct Box:{ a: int = 1 ;; g: function[[], int] = lambda :: 1 }; struct Lid:{ <delegate>: Box = Box() ;; b: str = "a" ;; _q: Pt = Pt(1) }; struct Top: _l: Lid = Lid()
  delegate = _d || _d || d
  holder = Box() || Lid() || Top()
  field = a || b || x || g || _d || e
  receiver = Box || Lid || Pt || Box | Lid || int

  dispatch = struct Qu: x: int ;; <overload+> ;; r = <dispatched>
    || struct Qu: x: int ;; <overload> ;; def g():{ <overload> ;; return <dispatched> }; r = g()
  overload = def <name#1>(a: <first>):{ return <result> }; || def (a: <first>) <name#1>():{ return <result> };
    || def <name#1>(a: <first>, b: int):{ return <result> };
  name = f || f || len || upper
  first = Pt || Qu || Pt | Qu || int || str
  subject = Pt(1) || Qu(1) || 1 || "a"
  dispatched = <name#1>(<subject>) || (<subject>).<name#1>() || <name#1>(a=<subject>)
    || (<subject>).<name#1>(1) || map(<name#1>, [<subject>]) || <name#1>()

  pipeline = def f(a: <hint>):{ return <result> }; def g(a: <hint>, b: <hint>):{ return <result> }; def p(<given>) = <stages> ;; r = p(<passed>)
  given = a: int, b: str
  passed = 1, "a"
  stages = <stage> || <stage> | <stage> || <stage> as c | <captured> || (<stage> | <stage>) | <stage>
  stage = f || g || str || g(<value>) || g(b) || g(<value>, $$) || g(b=$$, a=1) || [f, str] || [f, g] || f()
    || len || (lambda v: <hint> :: <result>)
  captured = g(c, 1) || g(b=c) || f(c) || <stage>

  agent = <agents> ;; r = <member>
    || agent_blueprint Box: a: <hint> ;; agent One(<blueprint>):{ <setting> }; r = One.<agentField>
    || r = <library> || interface Shape:{ f(<a>) -> <hint> }; r = 1
    || agent_blueprint Box: a: int = 1 ;; agent One(Box) ;; def f(z: Box):{ return <result> }; r = <one>.f()
  agents = agent_blueprint Box: a: int = 1 ;; o = Box() || agent o || resource Box: a: int = 1 ;; o = Box()
    || workflow Box: a: int = 1 ;; o = Box() || o = FSM() || o = BasicAgent
    || agent_blueprint Box: a: int = 1 ;; agent o(Box)
  member = o.<agentField> || x2 o.<bareMethod>() || x2 o.<textMethod>("a") || o.<bareMethod>(1, 2, 3)
    || o.<textMethod>() || o.remember("a", 1)
  agentField = a || name || state || description || fsm || domain || current_state || states || transitions
    || e
  bareMethod = start || stop || initialize || cleanup || is_running || get_execution_state
    || get_execution_history || clear_conversation_memory || get_conversation_stats
  textMethod = solve || plan || chat || set_execution_state
  blueprint = Box || Box || Box || Pt
  setting = a = <value> || a = 1 ;; name = <value> || e = 1 || pass
  one = One || One() || Box() || Pt(1)
  library = llm(<value>) || set_model(<value>) || case((True, <value>), 1)
    || case((False, 1), lambda :: <value>) || case(<value>, 1) || log(<value>, level="info")
    || log_level("warn", <value>)

  module = <import> ;; r = <imported>
  import = import _m || import _m as m || from _m import f, Qu || from _m import * || from _m import f as g
    || import _p.q || from _p import q as m || from _p.q import f || from ._m import Qu || from _m import _v
    || from _m import e || import _n || from _p import e || from ._p.q import *
  imported = <prefix>f(<value>) || <prefix>Qu(<value>) || <prefix>Qu(1).way() || <prefix>v || <prefix>_v
    || <prefix>g(1) || <prefix>e || __name__
  prefix = || || _m. || m. || _p.q. || _p.

  statement = raise <raised> || try:{ raise "a" }; except <caught>:{ pass }; except:{ pass };
    || try:{ raise ValueError() from <raised> }; except ValueError:{ pass };
    || try:{ raise "a" }; except as e:{ r = e.<errorField> }; || for v in <value>:{ pass };
    || for v, w in [<result>]:{ r = w }; || r = f"{<value>:<format>}" || r = <value>()
    || <scope>v = <result> ;; r = <scope>v || r = (1, "a", 1.5)[<position>] || r = [1, "a"][<index>]
    || r = {"a": 1, "b": "a"}<entry> || u, *v, r = <spread> || r = isinstance(1, <caught>)
  raised = <value> || KeyError || KeyError() || Pt || None || len
  caught = KeyError || (KeyError, ValueError) || <value> || (KeyError, <value>) || Pt || int || KeyError()
  errorField = type || message || e
  format = d || .1f || >5 || s
  scope = || private: || public: || local:
  index = 0 || 1 || -1 || -2
  position = x4 <index> || 1: || :-1 || ::-1 || 1:2
  entry = ["a"] || ["b"] || .b
  spread = (1, "a") || (1, "a", 1.5) || (*(1, 1), "a") || <value>
`);

const MODULE =
  'struct Qu: x: int\nv = 1.5\n_v = 1\ndef f(a: int):\n    return "a"\ndef (q: Qu) way():\n    return (1, "a")\n';
const MODULES = { '_m.na': MODULE, '_p/q.na': MODULE };

export function call(dice: Dice): Sample {
  const body = new Writer(CALLS, dice).program('<program!>');
  const text = /\bPt\b/.test(body) ? `struct Pt: x: int\n${body}` : body;
  // Either branch of a `case` may be its result, and a field may hold less than its hint allows.
  const mayInfer = /case\(|agent One/.test(text) ? ['int', 'float', 'str'] : [];
  const modules = text.includes('import') ? MODULES : undefined;
  const sample = (it: string, isCut: boolean): Sample => ({
    language: 'dana',
    text: it,
    modules,
    cases: { texts: [it], allMustWork: true, mayInfer, isCut },
    edited: (other) => sample(other, true),
  });
  return sample(text, false);
}
