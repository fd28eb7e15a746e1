// Tests that cannot fail, as far as that shows in their text.

import type { Slip } from '../../common/api.js';
import {
  asserts,
  blockAfter,
  type Definition,
  isTest,
  itemsOf,
  type Statement,
  wordsOf,
} from './statements.js';

/** Such as `testTotal`, `Test_b`, `tset_a` and `total_test`. */
const NEARLY_A_TEST = /^_*([Tt]ests?|TESTS?)(?![a-z])|^t[tes]{2,4}_|^etst_|_test$/;
const ASSERT = /(?:^|[:;]\s*)assert\s*\(/;
/** An assert, or a call of a test function that gets no marks at its exits. */
const CHECK = /^assert\b|\btest_\w*\(\s*[^\s)]|\.test_\w*\(/;
const CATCHES_ALL = /^except\s*(Exception\s*)?(as\s+\w+\s*)?:\s*(pass)?$/;

/** `assert (0, 0)` is about a tuple's truth. With a condition in it, it was meant to have a message. */
export function assertOnTuple({ code, line }: Statement): Slip | [] {
  const found = ASSERT.exec(code);
  if (!found) return [];
  let inside = itemsOf(code, found.index + found[0].length);
  if (!/^\s*($|[;,])/.test(code.slice(inside.end))) return [];
  for (let only; !inside.hasComma && (only = inside.items[0])?.startsWith('(');) {
    inside = itemsOf(only, 1);
    if (inside.end < only.length) return [];
  }
  if (!inside.hasComma || /^(-?[\d.]+|"+|None|)$/.test(inside.items[0] ?? '')) return [];
  return {
    line,
    message: 'this assert is on a tuple, so it cannot fail',
    cure: 'write it without the outer brackets',
  };
}

/** `reached` gives the names that the file or its tests can lead to. */
export function misnamed(definitions: Definition[], reached: () => ReadonlySet<string>): Slip[] {
  const isMeant = (it: Definition) =>
    NEARLY_A_TEST.test(it.name) || (it.parameters.length === 0 && asserts(it));
  const suspects = definitions.filter((it) => !it.head.indent && !isTest(it) && isMeant(it));
  const names = suspects[0] && reached();
  return suspects
    .filter(({ name }) => !names!.has(name))
    .map(({ name, head }) => ({
      code: 'never-called',
      line: head.line,
      message: `${name} looks like a test, but nothing calls it`,
      cure: "start its name with 'test_', or call it",
    }));
}

/** A check in a `try` whose first handler takes every error, and at most prints something that nobody compares. */
export function swallowed(statements: Statement[], comparesOutput: boolean): Slip[] {
  const isIdle = ({ code }: Statement) => code === 'pass' || (!comparesOutput && /^(print|log)\(/.test(code));
  return statements.flatMap((statement, index) => {
    if (!/^try\s*:$/.test(statement.code)) return [];
    const body = blockAfter(statements, index);
    const handler = index + body.length + 1;
    const check = body.find(({ code }) => CHECK.test(code) && !/\bdef\b/.test(code));
    if (
      !check ||
      !CATCHES_ALL.test(statements[handler]?.code ?? '') ||
      !blockAfter(statements, handler).every(isIdle)
    )
      return [];
    const message = `this cannot fail the test, since the 'except' on line ${statements[handler]!.line} takes its error`;
    return { code: 'lost-failure', line: check.line, message, cure: "move it out of the 'try'" };
  });
}

/** A call, as a statement, of a test function with parameters that can only fail by its result. */
export function droppedResults(statements: Statement[], definitions: Definition[]): Slip[] {
  const answers = (it: Definition) =>
    it.body.some(({ code }) => /^return\b.*(==|!=|<|>|\bFalse\b)/s.test(code));
  const names = new Set(
    definitions
      .filter((it) => isTest(it) && it.parameters[0] && answers(it) && !asserts(it))
      .map(({ name }) => name),
  );
  return (names.size > 0 ? statements : []).flatMap((statement) => {
    const [name = ''] = wordsOf([statement]);
    if (!names.has(name) || !statement.code.startsWith(`${name}(`)) return [];
    return {
      code: 'lost-failure',
      line: statement.line,
      message: `nothing looks at the result of ${name}`,
      cure: "put 'assert' before it",
    };
  });
}
