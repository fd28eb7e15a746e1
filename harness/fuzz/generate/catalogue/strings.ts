import { operations } from '../operation.js';

const RAISES = { raises: true };
const each = (names: string, make: (name: string) => string) => names.split(' ').map(make);

export const STRINGS = [
  ...operations([], { str: ['<str> + <str>'] }, { weight: 4 }),
  ...operations(['builtins'], { int: ['len(<str>)'], str: ['str(<T>)'] }, { weight: 3 }),
  ...operations(['builtins'], { 'list[str]': ['list(<str>)', 'reversed(<str>)'], any: ['enumerate(<str>)'] }),
  ...operations(['operators'], {
    str: ['<str> * <times>', '<times> * <str>', '(<str> + <part>)[0]', '(<part> + <str>)[-1]'],
    bool: ['<part> in <str>', '<str> in <str>', '<part> not in <str>', '<str> < <str>', '<char> > <char>'],
  }),
  ...operations(['operators'], { str: ['<str>[<index>]', '<str>[<int>]'] }, RAISES),
  ...operations(
    ['slices'],
    { str: ['<str>[<bound>:<bound>]', '<str>[<index>:]', '<str>[:<index>]'] },
    { weight: 2 },
  ),
  ...operations(['slices', 'extensions'], {
    str: ['<str>[::<step>]', '<str>[<bound>:<bound>:<step>]', '<str>[<int>:<int>]', '<str>[<index>::<step>]'],
  }),
  ...operations(['python-builtins'], { 'list[str]': ['sorted(<str>)'], 'set[str]': ['set(<str>)'] }),
  ...operations(['python-builtins'], { str: ['max(<str>)', 'min(<str>)'] }, RAISES),
  ...operations(['string-methods'], {
    str: [
      ...each(
        'upper lower title capitalize swapcase casefold strip lstrip rstrip',
        (name) => `<str>.${name}()`,
      ),
      ...each('strip lstrip rstrip removeprefix removesuffix', (name) => `<str>.${name}(<part>)`),
      ...each('center ljust rjust zfill', (name) => `<str>.${name}(<width>)`),
      ...each('center ljust rjust', (name) => `<str>.${name}(<width>, <char>)`),
      ...['<str>.strip(<str>)', '(" " + <str> + "  ").strip()', '<intText>.zfill(<width>)'],
      ...[
        '<str>.replace(<part>, <str>)',
        '<str>.replace(<str>, <part>)',
        '<str>.replace(<part>, <str>, <times>)',
      ],
      ...[
        '(<part> * 3).replace("a", <str>)',
        '<str>.join(<list[str]>)',
        '<part>.join(<str>)',
        '<part>.join(<tuple[str, str]>)',
      ],
      ...['<lines>.expandtabs()', '<lines>.expandtabs(<count>)'],
    ],
    int: [
      ...each('find rfind count', (name) => `<str>.${name}(<part>)`),
      ...each('find rfind count', (name) => `<str>.${name}(<str>, <index>)`),
      ...each('find rfind count', (name) => `(<str> + "aba").${name}(<part>, <bound>, <bound>)`),
      '(<str> + "aaa").count("aa")',
    ],
    bool: [
      ...each('isalpha isdigit isalnum isspace isupper islower istitle', (name) => `<str>.${name}()`),
      ...each('isdecimal isnumeric isascii isidentifier isprintable', (name) => `<str>.${name}()`),
      ...each('startswith endswith', (name) => `<str>.${name}(<part>)`),
      ...each('startswith endswith', (name) => `<str>.${name}(<tuple[str, str]>)`),
      ...each('startswith endswith', (name) => `<str>.${name}(<str>, <index>, <bound>)`),
    ],
    'list[str]': [
      ...each('split rsplit', (name) => `<str>.${name}()`),
      ...each('split rsplit', (name) => `<str>.${name}(<part>)`),
      ...each('split rsplit', (name) => `(<str> + "a,b, a").${name}(<part>, <times>)`),
      ...each('split rsplit', (name) => `(<str> + "  a b ").${name}(None, <times>)`),
      ...[
        '<str>.split(sep=<part>, maxsplit=<times>)',
        '<lines>.split()',
        '<lines>.splitlines()',
        '<lines>.splitlines(<flag>)',
      ],
    ],
    'tuple[str, str, str]': each('partition rpartition', (name) => `<str>.${name}(<part>)`),
  }),
  ...operations(
    ['string-methods'],
    {
      int: ['<str>.index(<part>)', '<str>.rindex(<part>)', '<str>.index(<str>, <index>, <bound>)'],
      'list[str]': ['<str>.split(<str>)'],
      'tuple[str, str, str]': ['<str>.partition(<str>)'],
      str: ['"{} {1}".format(<int>, <int>)', '"{2}".format(<int>)', '"{a}".format(b=<int>)'],
    },
    RAISES,
  ),
  ...operations(['string-methods', 'formats'], {
    str: [
      ...['<intFormat>.format(<int>)', '<floatFormat>.format(<float>)', '<strFormat>.format(<str>)'],
      ...[
        '"{} {{{!r}}}".format(<T>, <U>)',
        '"{1}{0}{1}".format(<T>, <str>)',
        '"{a}:{b:{w}}".format(b=<int>, a=<T>, w=<width>)',
      ],
      ...['<floatFormat>.format(<extreme>)', '"{k}".format_map({"k": <T>})'],
    ],
  }),
  ...operations(['string-methods', 'formats'], { str: ['"{0[0]}".format([<P>])'] }, { gradual: true }),
  ...operations(['formats', 'extensions'], {
    str: [
      '<intPercent> % <int>',
      '<floatPercent> % <float>',
      '<strPercent> % <str>',
      '"%s%% %r" % (<T>, <U>)',
    ],
  }),
  ...operations(['extensions'], { str: ['repr(<T>)', 'repr(<str>)', 'chr(<code>)'], int: ['ord(<char>)'] }),
];
