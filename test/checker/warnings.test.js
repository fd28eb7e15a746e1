// No directive sees a warning, so the conformance suite cannot pin them.
import t from 'tap';
import { check } from '../../build/impl/dana/check/index.js';

const SETTING = 'struct Point:\n    x: int\ndef run(name: str, names: list[str], unknown: any):\n    ';

const WARNED = {
  'assert-on-tuple': ['assert (name == "a", "wrong name")', 'assert (False,), "never"', 'assert (*names, 1)'],
  'type-as-name': [
    'type(name) == str',
    'int != type(name)',
    'type(name) is list',
    'type(name) in (int, float)',
    'type(name) == Point',
    'type(name) == ValueError',
    'kind = type(name)\n    kind == int',
  ],
  'logic-as-value': [
    'who = name or "guest"',
    'return unknown or []',
    'print(names and names[0])',
    'print(f"{name or 0}")',
    'sorted(names, key=lambda each :: each or "z")',
    'for each in [1, "a"]:\n        name = str(name or each)',
  ],
};

const SILENT = [
  'assert (name == "a"), "wrong name"',
  'assert (name, 1) == ("a", 1)',
  'assert (*names,)',
  'assert ()',
  'type(name) == "str"',
  'type(name) == type(unknown)',
  'unknown == int',
  'system:__dana_desired_type == Point',
  'if name or names:\n        pass',
  'assert name and names',
  'name or print("no name")',
  'empty = not (name or names)',
  'given = bool(name or names)',
  'given: bool | None = name or names',
  'long = name and len(name) > 3',
  'either = name or unknown',
  'filter(lambda each :: each and name, names)',
];

for (const strict of [false, true]) {
  const outcome = (code) => {
    const { diagnostics, warnings = [] } = check(SETTING + code, { strict });
    return [...diagnostics, ...warnings]
      .map(({ code }) => code)
      .filter((code) => !code.startsWith('differs-'));
  };
  t.test(`each slip has one warning, and other code none${strict ? ', under --strict' : ''}`, async (t) => {
    for (const [warning, slips] of Object.entries(WARNED))
      for (const slip of slips) t.strictSame(outcome(slip), [warning], slip);
    for (const code of SILENT) t.strictSame(outcome(code), [], code);
  });
}
