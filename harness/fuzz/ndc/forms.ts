// The forms of Andy C++. The analyser gives each at most the type that names its rule, and so does a run.
//
//   <Int>        an expression of that type. T is the type that is wanted; T and U are otherwise any type
//   <~Int>       the same, but a program that is not careful often has another type here
//   <Block>      statements, and in a <Body> then a T; <loop X> and <fn X> are in the form's own loop or function
//   <let T>      a new variable, perhaps hinted; <new T> never is; <each T> and <param T> are the form's own
//   <var T>      a variable; <loose T> one without a hint, <hinted T> one with
//   <def T>      a new function from U to T; <callee T> is one, and <simple T> one whose U a run can check
//   <jump>       a `break`, `continue` or `return`
//   #name ...    the mechanism that a form uses, by which findings are told apart

import { grammar } from '../generate/small/grammar.js';

/** Filled in as text. No loop runs over what its body could lengthen. */
export const PIECES = grammar(`
  ring = + || - || *
  arithmetic = x4 <ring> || / || % || \\
  comparison = == || < || != || >= || not ==
  bits = & || | || ~
  distance = x3 1 || 62
  count = 1 || 2 || 0 || 5
  slice = 0..1 || 1.. || 0..=1 || -1.. || 0..0
  clause = x3 <each Int> in 0..2 || x2 <each U> in [<U>, <U>] || (<each Int>, <each String>) in [<Pair>, <Pair>] || <each String> in "ab"
  clauses = x5 <clause> || <clause>, if <loop Bool> || _ in 0..2, <clause>
  copy = <each Int> in [n for n in <var Ints>] || <each Number> in [n for n in <var Series>]
  turns = x4 for <clauses> { <loop Block> } || for <copy> { <loop Block> } || x2 { let n = 0; while n < 2 { n += 1; <loop Block> } }
    || { let n = 0; while { n += 1; n < 3 } and <loop Bool> { <loop Block> } }
  cutting = windows || chunks || permutations || subsequences
  pure = x5 || pure
  callback = fn(<param Int>) => <fn Any> || <simple Any>
  target = <var T> || <var List>[0] || [<target>] || (<target>, <target>) || abs
`);

export const FORMS = grammar(`
  Int = x6 <Int> <ring> <Int> || <Int> % 3 || <Int> <bits> <Int> || #shift <Int> << <distance> || <Int> >> <count> || len(<List>) || <String>.len || <Number> <=> <Number> || gcd(<Int>, <Int>)
  Float = x3 <Float> <ring> <Float> || <Float> / <Float> || float(<Number>)
  Number = x6 <Number> <arithmetic> <Number> || -<Number> || #power <Int> ^ <count> || abs(<Number>) || sum(<Numbers>) || #rounding floor(<Number>) || <Int> %% 3
  Bool = x3 <Number> <comparison> <Number> || <Any> == <Any> || x2 #logic <Bool> and <~Bool> || #logic <Bool> or <~Bool> || not <Bool> || <Any> in <List> || <Number> in (0..9)
    || is_some(<Option>) || <List>.contains_subsequence(<List>) || <Bool> <bits> <Bool>
  String = x2 <String> ++ <String> || <String>[0] || <String>[<slice>] || to_upper(<String>) || reversed(<String>) || string(len(<List>))
  Ints = x3 [<Int>, <Int>] || [<Int>] || x2 #comprehension [<loop Int> for <clauses>] || nums(<String>)
  Numbers = x2 [<Number>, <Number>] || #comprehension [<loop Number> for <clauses>]
  List = x2 [<Any>, <Any>] || <List> ++ <List> || x2 #indirect [<~Int>, <Int>].map(<callback>) || (0..3).filter(fn(<param Int>) => <fn Bool>) || sorted(<Numbers>) || reversed(<List>)
    || list(<Series>) || #comprehension [<loop Any> for <clauses>] || values(<Map>) || #indirect <var Ints>.map(<callback>)
    || list(enumerate(<Series>)) || <List>.<cutting>(<count>) || zip(<List>, <List>) || list(<Series>.take(<count>))
  Pair = (<Int>, <String>)
  Point = x2 (<Number>, <Number>) || <Point> <ring> <Point> || <Point> <arithmetic> <Number> || -<Point>
  Series = [<Number>]
  Map = %{0: <Int>} || x2 #default %{:<~Int>, 0: <loop Int> for _ in 0..<count>}
  Option = Some(<Any>) || first?(<List>) || <List>.get?(<count>)
  Any = x2 <List>[0] || <List>[<slice>] || <Numbers>[0] <ring> <Number> || <Map>[0] || <Pair>[1] || unwrap_or(<Option>, <Any>) || max(<Number>, <Number>) || clone(<Any>) || pop(<List>)
    || #indirect (fn(<param Int>) => <fn Any>)(<~Int>) || #indirect [<simple Any>][0](<~U>) || (0..2).fold(<Any>, fn(<param Any>, <param Int>) => <fn Any>)
    || #loop-value for <clauses> { <loop Block> } || #declaration-value fn <each Any>() => 1 || if <Bool> { <Any> }
  T = x2 if <Bool> { <T> } else { <T> } || x2 { <Body> } || x5 <callee T>(<U>) || <U>.<callee T>() || (fn() => <fn T>)() || x3 #jump if <Bool> { <jump> } else { <T> }
    || #recursion { fn r(n) { if n > 0 { r(n - 1); }; <fn Body> }; r(1) }

  Declaration = x9 let <let T> = <T>; || let <new Int>, <new String> = <Pair>; || let [<new T>, <new U>] = (<T>, <U>); || #alias let <let List> = <var Ints>; || x2 let <let T> = <loose T>;
    || x2 <pure> fn <def T>(<param U>)<result T> { <fn Body> }; || let <def T> = fn(<param U>) => <fn T>;
  Statement = x8 <turns>; || x2 if <Bool> { <Block> } else { <Block> }; || x3 print([<Any>]); || x4 <callee Any>(<U>); || x2 if <Bool> { <jump> }; || print(<Any> <> "!");
    || x3 <var T> = <T>; || x6 #retyping <loose T> = <~T>; || x3 #retyping <var Number> <arithmetic>= <Number>; || x2 <var Int> <ring>= <Int>; || <var Point> <ring>= <Number>; || <var Point> <ring>= <Point>; || <var Int> gcd= <Int>;
    || x2 #pattern [<var T>] = [<~T>]; || #pattern <var T>, <var U> = <~T>, <U>; || #pattern <var Int>, <var String> = <~Pair>;
    || x2 #store <List>.push(<~Int>); || #store <var Ints>[0] = <~Int>; || #store <var Numbers>.insert(0, <~Int>); || #store <var Ints>[0] <ring>= <~Int>; || #store <var Map>[0] = <~Int>;
    || #merge <var Ints>.extend(<~Ints>); || #merge <var Ints>[<slice>] = <Ints>; || #merge <var List> ++= <Ints>; || #merge <var Map>.remove(<Map>); || <var Map>[0];
    || #text <var String> ++= <String>; || #text <var String>[0] = "z"; || #text <var String>.append(<String>); || sort(<Numbers>);
    || #shadowing let <loose T> = <T>; || #store [<Ints>][0][0] <ring>= <Int>;
    || x2 #escape { let gs = []; for <clause> { let <each T> = <T>; gs.push(fn() => <fn Any>); <loop Block> }; for g in gs { print([g()]); }; };
  Careless = #target <target> = <Any>; || #target <target> += <Int>; || #target { let <target> = <Any>; }; || #target for <target> in [<Any>] { }; || #target fn(<target>) => 1;
    || #arity (fn(<param U>) => <fn Any>)(<U>, <Any>); || #arity <callee Any>(); || <callee Any>(<~U>); || let <let T> = <~T>; || #retyping <loose T> <bits>= <T>;
`);

/** Statements that the analyser must refuse, by the code of the error and its first words. `<wrong T>` is no T. */
export const FAULTS: [code: string, message: string, forms: readonly string[]][] = [
  [
    'mismatched-types',
    'mismatched types',
    grammar(`
  forms = let w: <hint T> = <wrong T>; || let w: <hint T> = if <Bool> { <T> } else { <wrong T> }; || let (w, _): (<hint T>, Any) = (<wrong T>, <Any>); || let w: List<<hint T>> = [<T>, <wrong T>];
    || x2 <hinted T> = <wrong T>; || fn() { <hinted T> = <wrong T>; }; || <hinted Int> /= <Int>; || <hinted Ints> ++= <Ints>; || #pattern [<hinted T>] = [<wrong T>];
    || fn() -> <hint T> => <wrong T>; || fn() -> <hint T> { for _ in 0..1 { return <wrong T> }; <fn T> }; || fn(w: <hint T>) { w = <wrong T>; }; || for w in [<wrong T>] { let v: <hint T> = w; };
    || { let w = <T>; if <Bool> { w = <wrong T>; }; let v: <hint T> = w; }; || #pattern { let w = <T>; [w] = [<wrong T>]; let v: <hint T> = w; };`)
      .forms!,
  ],
  [
    'undeclared-identifier',
    'Identifier w',
    ['{ { let w = <T>; }; w };', '{ for w in [<T>] { }; w };', 'w = <T>;'],
  ],
  ['not-unpackable', 'Invalid unpacking', ['let w, v = <Int>;', 'for (w, v) in [<Float>] { };']],
  ['not-indexable', 'Unable to index', ['<hinted Int>[0] = <T>;']],
  ['redefinition', 'Illegal redefinition', ['fn(w, w) => 1;', '{ fn w() => 1; fn w() => 2; };']],
];
