// `test-property`: calls are drawn as the text of a program, so that the smallest one that fails can be pasted.

import fc from 'fast-check';
import type { Calls, Shape } from '../../impl/common/api.js';
import type { TestCase } from '../model/case.js';
import { now } from '../model/clock.js';
import type { Judging } from '../model/implementation.js';
import type { Trial } from '../model/result.js';
import { judgementOf, RETURNED_FALSE } from './verdict.js';

const USUAL_CALLS = 100;
/** How many structs may lie inside each other before every collection is empty, and None is chosen. */
const DEEPEST = 4;

/**
 * Each as it is written in a string, where Aitomatic's parser would trip over a plain backslash or semicolon.
 * The few that are drawn often make equal strings likely.
 */
const CHARACTERS = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom('a', 'b', ' ', 'A', '0', ',') },
  {
    weight: 3,
    arbitrary: fc
      .integer({ min: 32, max: 126 })
      .map((code) => String.fromCharCode(code).replace(/["\\;]/, `\\x${code.toString(16)}`)),
  },
  { weight: 1, arbitrary: fc.constantFrom('\\n', '\\t', 'é', 'ß', 'İ', '中', '😀') },
);

export async function tryProperty(
  test: TestCase,
  { shape, imports }: Calls,
  { seed = 0, timeout }: Judging,
  tryCall: (call: string, test: TestCase) => Promise<Trial>,
): Promise<Trial> {
  // It is the property that is known to fail, and not each call.
  const each = { ...test, expectations: { ...test.expectations, xfail: undefined } };
  let last: Trial | undefined;
  let failed: { call: string; trial: Trial } | undefined;
  let shrinksUntil = 0;
  let duration = 0;

  async function holds(call: string): Promise<boolean> {
    if (failed && now() > shrinksUntil) return true;
    const trial = (last = await tryCall(call, each));
    const { verdict } = trial.result;
    duration += trial.result.duration;
    if (verdict === 'pass' || (failed && verdict !== failed.trial.result.verdict)) return true;
    if (!failed && verdict === 'fail') shrinksUntil = now() + (test.expectations.timeout ?? timeout) * 1000;
    failed = { call, trial };
    return false;
  }

  const numRuns = Number(test.expectations.property!.value) || USUAL_CALLS;
  const { failed: hasFailed, errorInstance } = await fc.check(fc.asyncProperty(textOf(shape, 0), holds), {
    seed,
    numRuns,
  });
  if (hasFailed && !failed) throw errorInstance;
  const { result, run } = failed?.trial ?? last!;
  if (result.verdict === 'skip') return { test, result };
  const replies = test.directives
    .filter(({ name }) => name.startsWith('mock-'))
    .map(({ span }) => test.text.slice(span.start, span.end));
  const check = result.reason?.endsWith(RETURNED_FALSE) ? 'assert ' : '';
  const call = failed && [...replies, ...imports, check + failed.call].join('\n');
  const failures = (result.failures ?? []).map((failure) => ({ ...failure, call, seed }));
  return {
    test,
    result: { ...result, ...judgementOf(test, failures), duration: Math.round(duration * 100) / 100 },
    imports: run?.imports,
  };
}

function textOf(shape: Shape, depth: number): fc.Arbitrary<string> {
  const isFull = depth > DEEPEST;
  const list = (item: () => fc.Arbitrary<string>) =>
    isFull ? fc.constant([]) : fc.array(item(), { maxLength: depth > 1 ? 3 : 10 });
  const tuple = (items: readonly string[]) => `(${items.join(', ')}${items.length === 1 ? ',' : ''})`;
  switch (shape.kind) {
    case 'none':
      return fc.constant('None');
    case 'bool':
      return fc.constantFrom('False', 'True');
    case 'int':
      return fc
        .oneof(fc.integer({ min: -20, max: 20 }), fc.integer({ min: -1000, max: 1000 }), fc.integer())
        .map(String);
    case 'float':
      return fc
        .oneof(
          fc.integer({ min: -10_000, max: 10_000 }).map((cents) => cents / 100),
          fc.double({ min: -1e15, max: 1e15, noNaN: true }),
        )
        .map((value) => String(value).replace(/^-?\d+(?=e|$)/, '$&.0'));
    case 'str':
      return fc.array(CHARACTERS).map((characters) => `"${characters.join('')}"`);
    case 'list':
      return list(() => textOf(shape.item, depth)).map((items) => `[${items.join(', ')}]`);
    case 'set':
      return list(() => textOf(shape.item, depth)).map((items) =>
        items[0] ? `{${[...new Set(items)].join(', ')}}` : 'set()',
      );
    case 'any-tuple':
      return list(() => textOf(shape.item, depth)).map(tuple);
    case 'dict': {
      const entry = () =>
        fc.tuple(textOf(shape.key, depth), textOf(shape.value, depth)).map((pair) => pair.join(': '));
      return list(entry).map((entries) => `{${entries.join(', ')}}`);
    }
    case 'tuple':
      return fc.tuple(...shape.members.map((member) => textOf(member, depth))).map(tuple);
    case 'union': {
      const members = shape.members.filter(({ kind }) => !isFull || kind !== 'call');
      return members[0] ? fc.oneof(...members.map((member) => textOf(member, depth))) : fc.constant('None');
    }
    case 'call': {
      // None fits every hint, and is the only end to a struct that always holds itself.
      if (depth > 2 * DEEPEST) return fc.constant('None');
      const parts = shape.parts.map(({ keyword, shape: part }) =>
        textOf(part, depth + 1).map((text) => (keyword ? `${keyword}=${text}` : text)),
      );
      return fc.tuple(...parts).map((texts) => `${shape.callee}(${texts.join(', ')})`);
    }
  }
}
