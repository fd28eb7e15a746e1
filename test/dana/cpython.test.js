// Expressions that mean the same in both languages, aimed at the places where JavaScript differs from Python.
import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import t from 'tap';
import { METHODS } from '../../build/impl/dana/runtime/methods/index.js';
import { outcome } from './support.js';

const pick = (text) => fc.constantFrom(...text.split(' '));
const join = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(''));
const wrap = (part) => join('(', part, ')');
const maybe = (part) => fc.oneof(fc.constant(''), fc.constant(''), part);

const small = wrap(pick('0 1 -1 2 -2 3 5 -5 8 100 -100 True'));
const int = wrap(
  pick('0 -1 7 -7 255 1234567 2**31 2**53 2**53+1 -2**53-1 2**53-1 10**20 -10**20 10**400 False'),
);
const float = wrap(
  pick(
    '0.0 -0.0 0.1 0.5 1.5 -2.5 1.0 0.125 2.675 1e16 1e15 1e-4 1e-5 1.5e300 5e-324 123456.789 -0.0004 1e21 1e23 ' +
      "9.995 999999.5 9007199254740992.0 float('inf') float('-inf') float('nan')",
  ),
);
const number = fc.oneof(int, float, small);
const text = fc
  .constantFrom(
    ...[
      '',
      'a',
      'aa',
      'aaa',
      'abc abc',
      '  a b  c ',
      'a,b,,c',
      ',',
      ' ',
      'Hello World',
      "o'neil mcD",
      '"q"',
      '$&',
    ],
    ...[
      'a\nb\r\nc\n',
      '\t x\ty',
      'é',
      '😀',
      'a😀b😀',
      'ß',
      'ǆx',
      'ΑΣ ΑΣ',
      'İ',
      'ﬁ',
      '\x1c\x85',
      '\xa0',
      '\ufeff',
      '\uffff',
    ],
    ...['12', '-12', '+1_0', '1.5', ' 7 ', '٣', '²', '½', '0x1f', '1e3', 'inf', '_a1', '__proto__'],
  )
  .map((value) => JSON.stringify(value));
const list = pick(
  "[] [1] [3,1,2,1] [1.0,1,True] ['b','😀','\\uffff'] [[1],[0,2]] [1,'a'] [None] [(1,2),(0,5)] [0,1,2,3,4,5,6]",
);
const tuple = pick("() (1,) (1,2) ('a','b') (1,(2,3)) (1.0,2) ([],)");
const dict = pick("{} {'a':1} {1:'x',2.5:'y',(1,2):3} {True:1,1.0:2,'b':None}");
const sequence = fc.oneof(text, list, tuple);
const value = fc.oneof(number, sequence, dict, fc.constant('None'));
const spec = join(
  ...[maybe(join(maybe(pick('* 0 😀')), pick('< > ^ ='))), maybe(pick('+ -')), maybe(pick('# 0 #0'))],
  ...[
    maybe(pick('1 5 8 9 12 20')),
    maybe(pick(', _')),
    maybe(pick('.0 .1 .2 .3 .17 .30')),
    maybe(pick('d b x X e f f g G %')),
  ],
);
const argumentList = (argument) => fc.array(argument, { maxLength: 3 }).map((texts) => texts.join(', '));
// Python checks these two methods' arguments only in some cases or versions.
const LAX = ['format_map', 'splitlines'];
const methodOf = (type) =>
  fc.constantFrom(...[...METHODS.get(type).keys()].filter((name) => !LAX.includes(name)));

const expression = fc.oneof(
  join(number, pick('+ - * / // % & | ^ < <= == !='), number),
  join(int, pick('** << >>'), pick('0 1 2 5 64')),
  join(value, pick('+ - < == >='), value),
  join(value, ' in ', fc.oneof(sequence, dict)),
  join('f"{', number, ':', spec, '}"'),
  join(
    '"%',
    maybe(pick('- 0 + #')),
    maybe(pick('6 10')),
    maybe(pick('.0 .2')),
    pick('s d r x e f g'),
    '" % ',
    number,
  ),
  {
    weight: 4,
    arbitrary: join(text, '.', methodOf('str'), '(', argumentList(fc.oneof(text, text, small)), ')'),
  },
  join('[[xs.', methodOf('list'), '(', argumentList(fc.oneof(small, list)), '), xs] for xs in [', list, ']]'),
  join(sequence, '[', maybe(number), ':', maybe(small), ':', maybe(small), ']'),
  join(sequence, '[', small, ']'),
  join(text, '.splitlines(', maybe(small), ')'),
  join(pick('len max min abs round int float bool sorted list str tuple dict all any'), wrap(value)),
  join(pick('round divmod'), '(', number, ', ', small, ')'),
);

const EVALUATE = `
import json, sys, warnings
warnings.simplefilter("ignore")
getattr(sys, "set_int_max_str_digits", int)(0)
def outcome(source):
    try:
        return repr(eval(source))
    except Exception as error:
        return type(error).__name__
json.dump([outcome(source) for source in json.loads(sys.stdin.buffer.read())], sys.stdout)
`;

const TWO_FAULTS = ['"{!x}".format()', '"{!x}".format(1)', '"{a!x}".format(1)'];
const sources = [...new Set([...fc.sample(expression, { seed: 1, numRuns: 6000 }), ...TWO_FAULTS])];
const python = spawnSync('python3', ['-c', EVALUATE], {
  input: JSON.stringify(sources),
  encoding: 'utf8',
  maxBuffer: 1e8,
});
const skip = python.error ? 'needs python3' : false;

t.test('values and kinds of error agree with CPython', { skip }, (t) => {
  const expected = JSON.parse(python.stdout);
  const actual = sources.map((source) => outcome(`print(repr(${source}))`).replace(/^(\w+Error): .*/s, '$1'));
  const differences = sources.flatMap((source, i) =>
    actual[i] === expected[i] ? [] : [[source, expected[i], actual[i]]],
  );
  t.same(differences, []);
  t.ok(expected.filter((result) => !result.endsWith('Error')).length > 2000, 'most of them give a value');
  t.end();
});
