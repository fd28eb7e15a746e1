// The types of generated Andy C++, by the names that the forms use.

interface Type {
  hint: string;
  /** The first is the plainest. */
  literals: string[];
  /** What each of its values prints as inside a list. No generated string holds a quote. */
  printed: string;
  /** The types that may stand for it, besides itself. */
  takes: string[];
}

const INT = String.raw`-?\d+`;
const NUMBER = String.raw`(-?[\d./]+|-?inf|NaN)([-+](\d[\d.]*|inf|NaN)i)?`;
const STRING = '"[^"]*"';
const listOf = (item: string) => String.raw`\[(${item}(,${item})*)?\]`;

function type(hint: string, literals: string, printed: string, takes = ''): Type {
  return { hint, literals: literals.split(' | '), printed, takes: takes.split(' ') };
}

/** A list of integers may be known as a list of anything, so that only an integer can safely be stored in one. */
export const TYPES: Record<string, Type> = {
  Int: type('Int', '1 | 0 | 2 | 3 | 7 | 9223372036854775807', INT),
  Float: type('Float', '0.5 | 2.0 | 1.25', String.raw`-?([\d.]+|inf|NaN)`),
  Number: type('Number', '1 | 0.5 | -3 | 1 / 2', NUMBER, 'Int Float'),
  Bool: type('Bool', 'true | false', 'true|false'),
  String: type('String', '"a" | "b c" | "12"', STRING),
  Ints: type('List<Int>', '[1] | [3, 2] | [0, 1, 2]', listOf(INT)),
  Numbers: type('List<Number>', '[1] | [0.5] | [2, 0.5]', listOf(NUMBER), 'Ints'),
  List: type('List<Any>', '[1] | [] | ["a", 1]', String.raw`\[.*\]`, 'Ints Numbers'),
  Pair: type('(Int, String)', '(1, "a")', String.raw`\(${INT},${STRING}\)`),
  Point: type('Tuple<Number, Number>', '(1, 2) | (0.5, 3)', String.raw`\(${NUMBER},${NUMBER}\)`),
  Series: type(
    'Sequence<Number>',
    '[1] | (1, 2)',
    String.raw`[[(](${NUMBER}(,${NUMBER})*)?[\])]`,
    'Ints Numbers Point',
  ),
  // Every map has the one key 0, since entries come in no fixed order.
  Map: type('Map<Int, Int>', '%{0: 1}', String.raw`%\{(0: ${INT})?\}`),
  Option: type('Option<Any>', 'None | Some(1)', String.raw`None|Some\(.*\)`),
  Any: type(
    'Any',
    '1 | "a" | 0.5 | ()',
    '.*',
    'Int Float Number Bool String Ints Numbers List Pair Point Option',
  ),
};

export const SCALARS = ['Int', 'Float', 'Bool', 'String'];

export function fits(name: string, wanted: string): boolean {
  return name === wanted || (TYPES[wanted]?.takes.includes(name) ?? false);
}

const SHOWN = Object.values(TYPES).map(({ hint, printed }) => ({
  start: `${hint} [`,
  value: new RegExp(`^(${printed})\\]$`),
}));

/** A hinted variable is shown as `HINT [VALUE]`. Gives the first such line whose value belies its hint. */
export function brokenHint(output: string): string | undefined {
  return output
    .split('\n')
    .find((line) =>
      SHOWN.some(({ start, value }) => line.startsWith(start) && !value.test(line.slice(start.length))),
    );
}
