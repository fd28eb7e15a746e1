// Ways to keep a test function from running, and ways of running one that look like them. Each has what its file
// must come to, on every implementation: the verdicts of the file and its cases, and then any warnings.
import { lines } from '../support/project.js';
import { summaryOf } from './support.js';

const FAILS = 'def test_a():\n    assert 1 == 2';
const PASSES = 'def test_a():\n    assert 1 == 1';
const PORT = 'def test_port(n):\n    assert n > 0';
const indented = (text) => text.replace(/^/gm, '    ');
const [RUNS, REFUSED] = ['fail: test_a fail', 'invalid: test_a invalid'];

const MODULES = {
  '_off.na': 'ON = False',
  '_passing.na': PASSES,
  '_failing.na': FAILS,
  '_again.na': 'from _failing import *',
  '_helper.na': 'sync def test_mode():\n    return False',
  '_data.na': 'test_data = [1]',
};

export const UNRUN = {
  'under-a-switch-from-a-module': [RUNS, 'from _off import ON', FAILS, 'if ON:', '    test_a()'],
  'in-a-loop-over-nothing': [RUNS, FAILS, 'for each in []:', '    test_a()'],
  'in-a-handler': [RUNS, FAILS, 'try:', '    x = 1', 'except as e:', '    test_a()'],
  'in-the-other-arm': [RUNS, FAILS, 'x = 1 if len("a") else test_a()'],
  'in-an-empty-comprehension': [RUNS, FAILS, 'x = [test_a() for each in []]'],
  'passed-and-dropped': [RUNS, FAILS, 'def register(f):', '    return 1', 'x = register(test_a)'],
  'in-a-table': [RUNS, FAILS, 'tests = {"a": test_a}', 'print(len(tests))'],
  'as-a-keyword': [RUNS, FAILS, 'def f(test_a=1):', '    return 1', 'x = f(test_a=2)'],
  'as-a-field': [RUNS, 'struct S:', '    test_a: int', FAILS, 'x = S(test_a=1).test_a'],
  'in-its-own-message': [RUNS, 'def test_a():', '    assert 1 == 2, "test_a() is wrong"'],
  'after-main-returns': [
    RUNS,
    FAILS,
    'def __main__():',
    '    if len("a"):',
    '        return 1',
    '    test_a()',
  ],
  'after-a-docstring': [
    RUNS,
    'def test_a():',
    '    """def test_b():',
    'is only text"""',
    '    assert 1 == 2',
  ],
  'with-a-long-head': [RUNS, 'def test_a(', '    n: int = 1) -> bool:', '    return n == 2'],
  'with-tabs': [RUNS, 'def test_a():', '\tassert 1 == 2'],
  'imported-with-a-star': [RUNS, 'from _failing import *'],
  'imported-by-name': [RUNS, 'from _failing import test_a'],
  'imported-twice-over': [RUNS, 'from _again import *'],
  'imported-and-not-called': [RUNS, 'from _failing import test_a', 'if len(""):', '    test_a()'],
  'in-a-false-block': [REFUSED, 'if len(""):', indented(FAILS)],
  'in-a-true-block': [REFUSED, 'if len("a"):', indented(FAILS)],
  'in-another-function': [REFUSED, 'def suite():', indented(FAILS), '    return 1', 'x = suite()'],
  'in-another-test': ['invalid: test_b pass, test_a invalid', 'def test_b():', '    x = 1', indented(FAILS)],
  'as-a-method': [REFUSED, 'struct S:', '    n: int', 'def (s: S) test_a():', '    assert 1 == 2'],
  'with-a-fixture': [REFUSED, 'def test_a(cart):', '    assert len(cart) == 9'],
  'with-a-fixture-and-a-mention': [REFUSED, 'def test_a(cart):', '    assert len(cart) == 9', 'x = [test_a]'],
  'replaced-by-an-import': [`${REFUSED} never-called`, FAILS, 'from _passing import *'],
  'replaced-in-a-block': [REFUSED, FAILS, 'if len("a"):', indented(PASSES)],
  'replaced-after-a-property': [
    REFUSED,
    'def test_a(n: int):',
    '    # test-property: 2',
    '    assert n != n',
    'def test_a(n: int):',
    '    assert n == n',
  ],
  'replaced-by-one-that-is-called': [REFUSED, FAILS, PASSES, 'test_a()'],
  'replaced-by-a-decorator': [
    REFUSED,
    'def other():',
    '    return 1',
    'sync def off(f):',
    '    return other',
    '@off',
    FAILS,
  ],
  'after-an-expected-error': [REFUSED, FAILS, '1 / 0  # expect-error: ZeroDivisionError', 'test_a()'],
  'a-helper-that-its-test-misses': [
    'invalid: test_b pass, test_port invalid',
    PORT,
    'def test_b():',
    '    for n in []:',
    '        test_port(n)',
  ],
  'on-a-tuple': ['invalid', 'def test_a():', '    assert (1 == 2,', '            "unequal")'],
  'on-a-tuple-in-brackets': ['invalid', 'assert ((1 == 2, "unequal"))'],
  'a-property-in-another-test': [
    'invalid',
    'def test_b():',
    '    def test_a(n: int):',
    '        # test-property: 2',
    '        assert n != n',
  ],
  'on-a-tuple-at-the-top': ['invalid', 'assert(1 == 2, "unequal")'],
  'with-two-counts': [
    'invalid',
    'def test_a(n: int):',
    '    # test-property: 1',
    '    # test-property: 9',
    '    assert n == n',
  ],
  'its-false-is-dropped': ['pass lost-failure', 'def test_a():', '    return 1 == 2', 'test_a()'],
  'its-false-is-printed': [
    'pass lost-failure',
    'def test_a():',
    '    if 1 != 2:',
    '        return False',
    '    return True',
    'print(test_a())',
  ],
  'its-error-is-caught': [
    'pass lost-failure',
    `sync ${FAILS}`,
    'try:',
    '    test_a()',
    'except as e:',
    '    print("failed")',
  ],
  'its-own-assert-is-caught': [
    'pass: test_a pass lost-failure',
    'def test_a():',
    '    try:',
    '        assert 1 == 2',
    '    except as e:',
    '        pass',
  ],
  'a-helpers-error-is-caught': [
    'pass lost-failure',
    `sync ${PORT}`,
    'try:',
    '    test_port(0)',
    'except as e:',
    '    print("failed")',
  ],
  'a-helpers-false-is-dropped': [
    'pass lost-failure',
    'def test_eq(a, b):',
    '    return a == b',
    'test_eq(1, 2)',
  ],
  ...Object.fromEntries(
    ['testTotal', 'tset_a', 'Test_b', 'total_test', 'test'].map((name) => [
      `named-${name}`,
      ['pass never-called', `def ${name}():`, '    return 1 == 2'],
    ]),
  ),
  'named-otherwise': ['pass never-called', 'def should_add():', '    assert 1 == 2'],
};

export const RUN = {
  'called-by-its-file': [
    'pass',
    'def test_a():',
    '    print(1)  # expect-output: 1',
    '    return True',
    'assert test_a() == True',
  ],
  'called-by-main': ['pass', PASSES, 'def __main__():', '    test_a()'],
  'called-from-a-list': ['pass', PASSES, 'for each in [test_a]:', '    each()'],
  'imported-and-called': ['pass', 'from _passing import test_a', 'test_a()'],
  'called-and-not': ['pass: test_b pass', PASSES, 'def test_b():', '    assert 2 == 2', 'test_a()'],
  'a-helper-of-the-file': ['pass', PORT, 'test_port(80)'],
  'a-helper-of-a-test': ['pass: test_b pass', PORT, 'def test_b():', '    test_port(80)'],
  'a-helper-of-a-skipped-test': [
    'skip: test_b skip',
    PORT,
    'def test_b():',
    '    # test-skip: later',
    '    test_port(80)',
  ],
  'a-helper-inside-a-test': ['pass: test_b pass', 'def test_b():', indented(PORT), '    test_port(80)'],
  'skipped-with-a-fixture': [
    'skip: test_a skip',
    'def test_a(cart):',
    '    # test-skip: later',
    '    assert 1 == 2',
  ],
  'skipped-inside-another': [
    'pass: test_b pass, test_a skip',
    'def test_b():',
    '    x = 1',
    indented(FAILS),
    '        # test-skip: later',
  ],
  'its-false-is-wanted': ['pass', 'sync def test_mode():', '    return False', 'assert not test_mode()'],
  'an-imported-helper': [
    'pass: test_b pass',
    'from _helper import test_mode',
    'def test_b():',
    '    assert not test_mode()',
  ],
  'an-error-that-is-awaited': [
    'pass',
    'try:',
    '    assert int("a") == 1',
    'except as e:',
    '    print("refused")  # expect-output: refused',
  ],
  'imported-data': ['pass', 'from _data import test_data', 'assert test_data == [1]'],
  'the-truth-of-a-tuple': ['pass', 'assert (0, 0)', 'x = 1', 'assert (x, 2) == (1, 2)'],
};

export function filesOf(table) {
  const programs = Object.entries(table).map(([name, [, ...texts]]) => [`${name}.na`, lines(...texts)]);
  return { ...MODULES, ...Object.fromEntries(programs) };
}

export const wantedOf = (table) =>
  Object.fromEntries(Object.entries(table).map(([name, [wanted]]) => [`${name}.na`, wanted]));

export function outcomesOf({ results, warningDetails = [] }) {
  const codesOf = (result) =>
    warningDetails.filter(({ file }) => file === result.file).map(({ code }) => code);
  return Object.fromEntries(
    results.map((result) => [result.file, [summaryOf(result), ...codesOf(result)].join(' ')]),
  );
}
