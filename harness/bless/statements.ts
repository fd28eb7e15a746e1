// Turns what the user says about a new test into its directives.

import { needsCheck } from '../judge/attempt.js';
import type { TestCase } from '../model/case.js';
import { UsageError } from '../model/usage-error.js';
import { withText } from '../suite/case.js';
import { DirectiveEditor, INVISIBLE } from './directive-editor.js';
import { reviseOutput } from './sequences.js';

export interface Statements {
  /** Each may hold several lines. */
  expectOutput?: string[];
  expectError?: string;
  xfail?: string;
  check?: boolean;
  strict?: boolean;
}

export function withStatements(test: TestCase, statements: Statements): TestCase {
  const { expectOutput, expectError, xfail, check, strict } = statements;
  const { expectations } = test;
  const editor = new DirectiveEditor(test);

  const isStated = expectOutput !== undefined || expectError !== undefined;
  if (xfail !== undefined) {
    if (!isStated)
      throw new UsageError('--xfail needs the right answer, as --expect-output or --expect-error');
    editor.addAtTop({ name: 'test-xfail', value: oneLine('--xfail', xfail) });
  }
  // A claim that the checker refutes is blessed into its type errors like any other.
  if ((check || strict) && !needsCheck(expectations)) {
    editor.addAtTop({ name: 'expect-well-typed', value: strict ? 'strict' : '' });
  } else if (strict && !expectations.strict) {
    editor.addAtTop({ name: 'test-strict', value: '' });
  }

  if (isStated) for (const old of expectations.errors) editor.remove(old);
  if (expectOutput) reviseOutput(editor, test, `${expectOutput.join('\n')}\n`);
  if (expectError !== undefined) {
    editor.addAtEnd({ name: 'expect-error', value: oneLine('--expect-error', expectError) });
  }
  return withText(test, editor.toString());
}

function oneLine(flag: string, text: string): string {
  const line = text.trim();
  if (line === '' || line.search(INVISIBLE) >= 0) throw new UsageError(`${flag} takes one line of text`);
  return line;
}
