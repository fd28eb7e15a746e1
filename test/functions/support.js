import { referenceImplementation } from '../../build/harness/implementations/reference/reference.js';
import { tryCase } from '../../build/harness/judge/trial.js';
import { parseCase } from '../../build/harness/suite/case.js';
import { lines } from '../support/project.js';

export const reference = referenceImplementation();

export const trialOf = (texts, options = {}, implementation = reference) =>
  tryCase(parseCase('a.na', lines(...texts)), implementation, { timeout: 60, ...options });

/** Such as `fail: test_a pass, test_b fail`. */
export function summaryOf({ verdict, cases }) {
  return cases ? `${verdict}: ${cases.map(({ name, verdict }) => `${name} ${verdict}`).join(', ')}` : verdict;
}

/** A file with one test function of each verdict that a report shows in its own way. */
export const MIXED = lines(
  'def test_sum():',
  '    got = 1 + 1',
  '    assert got == 3',
  'def test_right():',
  '    print(1)  # expect-output: 1',
  'def test_later():',
  '    # test-skip: not yet',
  '    assert False',
  'def test_known():',
  '    # test-xfail: a bug',
  '    assert False',
);

/** An implementation that fails the first time that it is given a program with `flake` in it. */
export const FLAKY_FILES = {
  'dana-test.yaml': 'implementations: { sh: { command: [sh, flaky.sh, "{file}"], probe: false } }',
  'flaky.sh': 'grep -q flake "$1" && [ ! -e seen ] && touch seen && exit 1; exit 0\n',
  'flaky.na': 'flake\n',
};
