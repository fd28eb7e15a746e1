// What the reference leaves out is named. It is never an error of the program or an answer.
import t from 'tap';
import { check, run } from '../../build/impl/ndc/index.js';

t.test('a function that is left out is analysed, and refused when it is reached', async (t) => {
  const features = {
    'read_file("a")': "the function 'read_file'",
    '["a"].map(sha1)': "the function 'sha1'",
    '"a".matches("a+")': "the function 'matches'",
    'tan(1i)': "'tan' of a complex number",
    'let p = ("a", "b"); p matches= "a"': "the function 'matches'",
  };
  for (const [source, feature] of Object.entries(features)) {
    t.match(run(`print(1); ${source};`), { output: '1\n', ending: { type: 'unsupported', feature } }, source);
    t.strictSame(check(source).diagnostics, [], source);
  }
});
