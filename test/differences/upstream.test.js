// The pins, on the real package. DANA_PYTHON names a Python that has it. When a release mends a difference, its
// pin fails here: take out the rule and the pin, and run scripts/differences.js.
import t from 'tap';
import { project } from '../support/project.js';
import { FILES, PROGRAMS } from './pins.js';

const needsDana = { skip: !process.env.DANA_PYTHON && "needs Aitomatic's Dana: set DANA_PYTHON" };
t.setTimeout(600_000);

t.test('each pin differs there, and each cure does not', needsDana, async (t) => {
  const files = PROGRAMS.map(({ file }) => file);
  const { document } = project(t, FILES).json([...files, '--impl', 'reference', '--impl', 'dana']);
  for (const { file, warning } of PROGRAMS) {
    const { sides } = document.disagreements.find((it) => it.file === file) ?? {};
    const verdicts = document.results.filter((it) => it.file === file).map(({ verdict }) => verdict);
    if (warning) t.ok(sides, `${file} still differs`);
    else
      t.strictSame({ verdicts, sides }, { verdicts: ['pass', 'pass'], sides: undefined }, `${file} is alike`);
  }
});
