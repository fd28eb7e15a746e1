// `expect-output-regex`. A pattern can take longer than any program, so it is held to the time-out too.

import { createContext, Script } from 'node:vm';
import type { TestCase } from '../model/case.js';
import { now } from '../model/clock.js';
import type { Failure } from '../model/failure.js';
import { linePattern } from '../model/directive-values.js';
import { comparableOutput } from './match.js';

/** Tells whether a line matches a pattern, whole; or nothing, once its calls have taken `seconds` in all. */
export function lineMatcher(seconds: number): (pattern: string, line: string) => boolean | undefined {
  const deadline = now() + seconds * 1000;
  let context: object | undefined;
  const script = new Script('pattern.test(line)');
  return (source, line) => {
    const timeout = Math.min(Math.ceil(deadline - now()), 2 ** 31);
    if (timeout <= 0) return undefined;
    context = Object.assign(context ?? createContext(), { pattern: linePattern(source), line });
    try {
      return script.runInContext(context, { timeout }) as boolean;
    } catch {
      return undefined;
    }
  };
}

/** The test with plain lines in place of its patterns: the line that each matches, or else one that differs. */
export function withPatternsResolved(test: TestCase, output: string, seconds: number): TestCase | Failure {
  const { expectations } = test;
  if (!expectations.output.some(({ name }) => name === 'expect-output-regex')) return test;
  const lines = comparableOutput(test, output).actual.split('\n').slice(0, -1);
  const matches = lineMatcher(seconds);
  const resolved = [];
  let place = 0;
  for (const directive of expectations.output) {
    const { name, value } = directive;
    const line = lines[place];
    place += value.split('\n').length;
    if (name !== 'expect-output-regex') resolved.push(directive);
    else {
      const holds = line !== undefined && matches(value, line);
      if (holds === undefined) {
        return {
          type: 'timeout',
          seconds,
          line: directive.line,
          error: { message: 'in a pattern', line: directive.line },
        };
      }
      const unmet = line === `/${value}/` ? `/${value}/ (a pattern)` : `/${value}/`;
      resolved.push({ ...directive, value: holds ? line! : unmet });
    }
  }
  return { ...test, expectations: { ...expectations, output: resolved } };
}
