// Every operator, built-in and method, with the edge values of what it takes.

import type { Dice } from '../dice.js';
import { grammar, Writer } from './grammar.js';

/** No set here has two elements, since their order is not specified. */
export const VALUES = grammar(String.raw`
  small = 1 || 0 || 2 || -1 || 3 || -2 || 4 || 5 || -3 || 7 || 10 || -7 || True || False
  bound = x6 <small> || None || 100 || -100
  int = x4 <small> || 255 || 256 || -128 || 15 || 25 || 1000 || 1234567 || <sign><digit><digit><digit>
    || x4 <sign><huge>
  huge = 2147483648 || 2147483647 || 4294967296 || 9007199254740991 || 9007199254740992 || 9007199254740993
    || 9223372036854775807 || 9223372036854775808 || 94906267 || (10 ** <scale>) || (2 ** <scale> <plus> 1)
    || (5 * 10 ** <scale>)
  scale = 15 || 16 || 17 || 21 || 22 || 23 || 31 || 32 || 52 || 53 || 54 || 63 || 64 || 100 || 308 || 309
    || 1023 || 1024
  plus = + || -
  sign = || || -
  digit = 1 || 2 || 3 || 4 || 5 || 6 || 7 || 8 || 9
  float = 1.5 || x8 <sign><size> || x3 <sign><digit>.<digit><digit>5
    || x3 <sign><digit>.<digit>e<sign><exponent> || float("<special>")
  size = 1.0 || 0.0 || 0.5 || 2.5 || 2.0 || 0.1 || 0.125 || 9.5 || 9.995 || 99.99 || 100.0 || 1234.5678
    || 999999.5 || 1e16 || 1e15 || 1e21 || 1e22 || 0.0001 || 0.00001 || 5e-324 || 2.2250738585072014e-308
    || 1.7976931348623157e308 || 9007199254740992.0
  exponent = 1 || 3 || 4 || 5 || 6 || 7 || 15 || 16 || 17 || 20 || 100 || 307
  special = inf || -inf || nan
  number = <int> || <float>
  letter = a || b || a || A || Z || \x20 || \x20 || , || 1 || 0 || - || _ || \n || \t || é || ß || 😀 || <rare>
  rare = + || ' || \" || \\ || \r || \r\n || \x0b || \x1c || \x85 || \xa0 || \u2028 || \0 || \x7f || \x80 || ÿ
    || Ā || Σ || ς || ǅ || ǆ || İ || ﬁ || ² || ½ || ٣ || 五 || \uffff || \U00010000 || \U000e0001 || \u0301
    || \ue000 || \u200b
  text = "ab" || "" || "<letter>" || x2 "<letter><letter><letter>"
    || x3 "<letter><letter><letter><letter><letter><letter>" || "abab" || " a  b " || "Ab cD"
  part = "a" || "" || x3 "<letter>" || "<letter><letter>" || "ab" || " " || ","
  parts = x3 <part> || (<part>, <part>) || ()
  chars = x4 <part> || None
  character = "a" || x6 "<letter>" || <part>
  digits = <digit> || 0 || <digit><digits> || 0<digits> || <digits>_<digits> || <digits><digits><digits>
    || <oddDigit>
  oddDigit = _ || __1 || ٣ || ９ || f || z || Z || ² || 9007199254740993
  numeral = "<digits>" || x3 "<pad><signs><digits><pad>" || x2 "<signs><prefix><digits>"
    || x3 "<pad><signs><decimal><pad>"
  decimal = <digits>.<digits> || .<digits> || <digits>. || <digits>e<signs><digits>
    || <digits>.<digit>E<signs><digit> || inf || Infinity || NaN || . || e1
  pad = || || \x20 || \n || \xa0
  signs = || || - || + || --
  prefix = 0x || 0b || 0o || 0X || 0B || 0x_
  modest = <digit> || 0 || -1 || 100
  base = 10 || 0 || 2 || 8 || 16 || 36 || 1 || 37 || -1 || 7
  point = 97 || 0 || -1 || 127 || 233 || 65535 || 65536 || 1114111 || 1114112 || True
  key = x3 <small> || x2 <part> || 1.0 || -0.0 || 2.5 || None || (<small>, <part>) || (1.0,) || (1,) || ()
    || "1" || 9007199254740992 || 9007199254740992.0 || ((1,), None)
  item = x6 <key> || [<small,>] || ([],) || {<key>: 1}
  numbers = [<small,>] || [<number,>] || [<float,>] || [0.1, 0.2, 0.3, <float>, <small>]
    || [1e16, 1.0, -1e16, <number>]
  list = [1, 2, 3] || x2 [<small,>] || [<item,>] || [<part,>] || [0, 1, 2, 3, 4, 5]
    || [[<small,>], [<small,>]] || [(<small>, <part>), (<small>, <part>), (1, "a")]
  tuple = (1, 2) || () || (<item>,) || (<small>, <small>, <small>) || (<item>, <item>)
  entry = <key>: <item>
  dict = {"a": 1} || x3 {<entry,>} || {1: 2, "a": 3, (1,): 4}
  set = {1} || set() || {<key>}
  sets = {1, 2} || set() || x3 {<digit>, <digit>, <digit>} || {1, 2, 3} || {1}
  others = x3 <sets> || [<digit,>] || (1, 2) || {1: 2}
  sequence = <list> || <text> || <tuple>
  iterable = x2 <list> || <text> || <tuple> || <dict> || <set> || <numbers>
  texts = [<part,>] || <text> || (<part>, <part>) || {"a": 1, "b": 2}
  pair = (<key>, <item>) || [<key>, <item>] || <part> || <tuple>
  pairs = <dict> || [<pair,>]
  function = str || len || abs || bool || (lambda v :: 0) || (lambda v :: -v) || (lambda v :: v[0])
    || (lambda v :: [v]) || (lambda v, w :: (w, v))
  ordering = x6 <function> || None
  flag = True || False
  class = int || float || str || bool || list || dict || tuple || set || (int, str) || (list, (float, bool))
    || () || ValueError
  error = ValueError("a") || KeyError("a") || IndexError() || OSError("a") || KeyError(1, "b")
    || ZeroDivisionError([1])
  value = <small> || <float> || <text> || None || <flag> || <list> || <tuple> || <dict> || {1} || set()
  spec = "<code>" || x6 "<align><signed><alternate><zero><width><grouping><precision><code>"
    || x2 "<align><width>" || x2 "<precision><code>" || "<zero><width><grouping><code>"
  zSpec = "<signed>z<precision><code>"
  align = || || || < || > || ^ || = || *< || 0> || 😀^ || 0= || x=
  signed = || || || + || - || \x20
  alternate = || || || #
  zero = || || 0
  width = || || 1 || 4 || 5 || 8 || 9 || 12
  grouping = || || || , || _
  precision = || || || .0 || .1 || .2 || .3 || .6 || .17 || .25 || .
  code = || || f || e || g || d || s || % || x || X || b || o || c || n || E || F || G || q
  shown = x2 <int> || x3 <float> || <text> || <value>
  percent = %<flags><flags><width><precision><percentCode>
  flags = || || || - || + || 0 || # || \x20
  percentCode = s || d || f || r || a || c || i || u || o || x || X || e || E || F || g || G || % || q || ld
  template = "<percent>" || "a<percent>b<percent>" || "%%<percent>" || "%(a)<width><percentCode>"
    || "%(a)s%(b)r" || "a" || "a%" || "%s %s"
  starred = "%<flags>*.*<percentCode>" || "%*d%<percentCode>" || "%.*s%s"
  filling = x3 <shown> || (<shown>,) || x2 (<small>, <shown>) || {"a": <shown>, "b": 1} || ()
  field = {} || {<argument>} || {<argument><conversion>} || {<argument><conversion>:<align><width>}
    || {<argument>:{<argument>}} || {{ || }} || a || <brace>
  brace = { || } || {0 || {!} || {!x} || {0[} || {0.}
  argument = || || 0 || 1 || 2 || a || b || 0[0] || a[a] || [1] || a[0]
  conversion = || !r || !s || !a
  fields = "<field>" || "<field><field>" || "<field> <field><field>"
`);

/** `name=` may be passed by position or keyword, and `name:=` by keyword alone. `a` is the first value. */
const OPERATIONS = grammar(String.raw`
  operation = <number> <arithmetic!> <number> || <int> <arithmetic!> <int> || <float> <arithmetic!> <float>
    || <int> <bitwise!> <int> || <int> <shift!> <small> || <int> <shift!> <scale> || <int> ** <digit>
    || <digit>.5 ** <digit> || "%.14g" % <number> ** <small> || type(<small> ** <small>)
    || "%.12g" % <size> ** <float> || <digit> ** <scale> || <unary!><number>
    || <number> <comparison!> <number> || <text> <comparison!> <text> || <list> <comparison!> <list>
    || <tuple> <comparison!> <tuple> || <dict> <comparison!> <dict> || <sets> <comparison!> <sets>
    || <value> <operator!> <value> || <small> <comparison!> <small> <comparison> <small>
    || <item> <within!> <iterable> || <part> <within!> <text> || <value> <logic!> <value> || not <value>
    || <value> is None || <value> is not None || <flag> is <flag> || <sequence> + <sequence>
    || <sequence> * <small> || <small> * <sequence> || <dict> | <dict> || sorted(<sets> <algebra!> <sets>)
    || <value> if <value> else <value> || <sequence>[<small>] || <sequence>[<bound>:<bound>]
    || <sequence>[<bound>:<bound>:<bound>] || <sequence>[::<small>] || <sequence>[:<bound>] || <dict>[<key>]
    || [*<iterable>, <item>] || (<item>, *<iterable>) || {**<dict>, <key>: 1} || {<key>: 1, <key>: 2}
    || len({<key>, <key>, *<iterable>}) || [v for v in <iterable> if v] || {v: w for v, w in <pairs>}
    || len({v for v in <iterable>}) || [(v, w) for v in <iterable> for w in <iterable>]
    || <template> % <filling> || <template> % <filling> || "<percent>" % <shown> || "<percent>" % <shown>
    || <fields>.format(<iterable>, <small>, a:=<dict>) || <fields>.format_map(<dict>)
    || <starred> % (<small>, <small>, <shown>) || format(<shown>, <spec>) || format(<float>, <spec>)
    || format(<int>, <spec>) || format(<float>, <zSpec>) || "{:{}}".format(<shown>, <spec>)
    || <convert!>(<value>) || <convert!>(<number>) || <convert!>(<text>) || <convert!>(<error>)
    || int(<numeral>, base=<base>) || int(<numeral>) || float(<numeral>) || round(<number>, ndigits=<bound>)
    || round(<float>, <small>) || divmod(<number>, <number>) || pow(<small>, <digit>, <bound>)
    || pow(<int>, <modest>, <int>) || <radix!>(<int>) || ord(<character>) || chr(<point>)
    || sum(<numbers>, start=<number>) || sum(<list>, <sequence>) || sum([<tuple>, <tuple>], <tuple>)
    || <extreme!>(<iterable>, key:=<ordering>, default:=<item>)
    || <extreme!>(<number>, <number>, <number>, key:=<ordering>) || <extreme!>(<iterable>, default:=<item>)
    || sorted(<iterable>, key:=<ordering>, reverse:=<flag>) || sorted(<iterable>, reverse:=<flag>)
    || <consumer!>(<iterable>) || len(set(<iterable>)) || enumerate(<iterable>, start=<small>)
    || range(<small>, <small>, <small>) || zip(<iterable>, <iterable>, strict:=<flag>)
    || dict(<pairs>, a:=<item>) || map(<function>, <iterable>, <iterable>) || filter(<ordering>, <iterable>)
    || next(iter(<iterable>), <item>) || isinstance(<value>, <class>) || isinstance(<error>, <kind!>)
    || print(<value>, <value>, sep:=<chars>, end:=<chars>) || <error>.args || <helper!>(<small>)
    || sum_range(<small>, <small>) || title_case(<text>) || noop(<item>, <item>) || <text>.<plain!>()
    || <character>.<plain!>() || <text>.<strip!>(<chars>) || <text>.<cut!>(<part>)
    || <text>.<split!>(sep=<chars>, maxsplit=<small>) || <text>.splitlines(keepends=<flag>)
    || <part>.join(<texts>) || <text>.<search!>(<part>, <bound>, <bound>)
    || <text>.<affix!>(<parts>, <bound>, <bound>) || <text>.replace(<part>, <part>, <small>)
    || <text>.<justify!>(<small>, <character>) || <numeral>.zfill(<small>)
    || <text>.expandtabs(tabsize=<small>) || str.<plain!>(<text>) || list.count(<list>, <item>)
    || <list>.<withItem!>(<item>) || <list>.extend(<iterable>) || <list>.insert(<small>, <item>)
    || <list>.pop(<small>) || <list>.<bare!>() || <list>.sort(key:=<ordering>, reverse:=<flag>)
    || <list>.index(<item>, <small>, <small>) || <tuple>.index(<item>, <small>, <small>)
    || <tuple>.count(<item>) || list(<dict>.<view!>()) || <dict>.<lookup!>(<key>, <item>)
    || <dict>.update(<pairs>, a:=<item>) || <dict>.<dictBare!>() || dict.fromkeys(<iterable>, <item>)
    || sorted(<sets>.<combine!>(<others>, <others>)) || <sets>.<change!>(<others>, <others>)
    || <sets>.<relation!>(<others>) || <sets>.<element!>(<digit>) || <set>.<setBare!>()
    || <float>.is_integer() || <number>.<ofNumber!>() || <int>.<ofInt!>() || <list>[<small>] = <item>
    || <dict>[<key>] = <item> || <list>[<bound>:<bound>] = <iterable>
    || <list>[<bound>:<bound>:<bound>] = <iterable> || del <list>[<small>] || del <dict>[<key>]
    || del <list>[<bound>:<bound>:<bound>] || <list>[<small>] <update!> <small> || <dict>[<key>] += <small>
    || <number> <update!> <number> || <list> += <iterable> || <sequence> *= <small> || <dict> |= <dict>
    || <sets> <algebra!>= <sets> || <value> <update!> <value> || <targets!> = <iterable>
  arithmetic = + || - || * || / || // || %
  bitwise = & || ^ || |
  algebra = <bitwise> || -
  shift = << || >>
  unary = - || + || ~
  comparison = == || != || < || <= || > || >=
  within = in || not in
  logic = and || or
  operator = <arithmetic> || <arithmetic> || <comparison> || <bitwise> || <within> || <shift>
  update = += || -= || *= || /= || //= || %= || &= || ^=
  convert = str || repr || int || float || bool || abs || len || type || round
  radix = bin || oct || hex
  extreme = max || min
  consumer = list || tuple || reversed || all || any || len
  kind = Exception || LookupError || ArithmeticError || ValueError || KeyError || IOError || BaseException
    || RuntimeError
  helper = is_odd || is_even || factorial || add_one || add_two || add_three || add_four
  plain = upper || lower || swapcase || casefold || capitalize || title || isalpha || isdecimal || isdigit
    || isnumeric || isalnum || isspace || isupper || islower || istitle || isascii || isprintable
    || isidentifier
  strip = strip || lstrip || rstrip
  cut = removeprefix || removesuffix || partition || rpartition
  split = split || rsplit
  search = find || rfind || index || rindex || count
  affix = startswith || endswith
  justify = ljust || rjust || center
  withItem = append || remove || count
  bare = clear || reverse || copy || sort
  view = keys || values || items
  lookup = get || pop || setdefault
  dictBare = popitem || clear || copy
  combine = union || intersection || difference || symmetric_difference
  change = update || intersection_update || difference_update || symmetric_difference_update
  relation = issubset || issuperset || isdisjoint
  element = add || remove || discard
  setBare = pop || clear || copy
  ofNumber = as_integer_ratio || conjugate
  ofInt = bit_length || bit_count
  targets = r, s || r, *s || *s, r || s, *r, t || (r, s), t || [r] || r, (s, *t)
`);

interface Operation {
  /** With `$0`, `$1` and so on for its values. */
  text: string;
  /** For each of those, its rule in `VALUES`. */
  takes: string[];
}

const CHANGING =
  /^\$0\.(append|extend|insert|pop|popitem|remove|clear|reverse|sort|setdefault|add|discard|\w*update)\(/;
const HOLE = /<(\w+)>/g;
const CALL = /^(.*?[\w>]\()(<\w+>(?:, (?:\w+:?=)?<\w+>)*|(?:\w+:?=<\w+>(?:, )?)*)(\)+)$/;

/** Some arguments are left out, one may be too many, and those that have names may use them. */
function withArguments(call: string, dice: Dice): string {
  const [, head, list, tail] = CALL.exec(call) ?? [];
  if (list === undefined) return call;
  const all = list.split(', ').filter(Boolean);
  const most = dice.percent(35) ? dice.between(Math.min(1, all.length), all.length) : all.length;
  const args = all.slice(0, most);
  if (args.length === all.length && head !== 'int(' && dice.percent(2)) args.push('<small>');
  if (dice.percent(2)) args.length = 0;
  const firstNamed = args.length - dice.between(0, args.length);
  const written = args.map((arg, i) => (i < firstNamed ? arg.replace(/^\w+=/, '') : arg).replace(':=', '='));
  return head + [...written, ...(dice.percent(1) ? ['other=<small>'] : [])].join(', ') + tail;
}

export function drawOperation(dice: Dice): Operation {
  const takes: string[] = [];
  const template = withArguments(new Writer(OPERATIONS, dice).fill('<operation!>'), dice);
  return { text: template.replace(HOLE, (_, rule: string) => `$${takes.push(rule) - 1}`), takes };
}

export const isStatement = ({ text }: Operation) => /^del | [^ =<>!]*= /.test(text);

/** Whether it changes its first value. */
export const changes = (operation: Operation) =>
  isStatement(operation) ? /^(del )?\$0/.test(operation.text) : CHANGING.test(operation.text);

/** The operation on these values, each in brackets where it needs them. */
export function applied({ text }: Operation, values: string[]): string {
  return text.replace(/\$(\d)(?=(\.|\[| \*\*)?)/g, (_, place: string, after?: string) => {
    const value = values[Number(place)]!;
    return after && /^[-\d]/.test(value) ? `(${value})` : value;
  });
}
