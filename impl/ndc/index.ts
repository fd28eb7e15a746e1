// The typed core of Andy C++. A program is analysed as a whole, and runs only if no error was found.

import type { CheckOptions, CheckResult, Diagnostic, Ending, Fault, InlayHint } from '../common/api.js';
import type { RunOptions, RunResult } from '../common/api.js';
import { asHalt, diagnosticOf, endingOf } from '../common/halts.js';
import { Meter } from '../common/limits.js';
import { Source } from '../common/source.js';
import { Transcript } from '../common/transcript.js';
import { analyse } from './check/analyser.js';
import type { Hint, Problem } from './check/context.js';
import { execute } from './eval/compiler.js';
import { Machine } from './eval/machine.js';
import { RuntimeFault } from './runtime/values.js';
import type { Program } from './syntax/ast.js';
import { parse } from './syntax/parser.js';
import { showType } from './types/type.js';

const DEFAULT_FILE = '<input>';
const START = { start: 0, end: 0 };

export function run(text: string, options: RunOptions = {}): RunResult {
  const source = new Source(options.file ?? DEFAULT_FILE, text);
  const meter = new Meter(options.limits, options.poll);
  const transcript = new Transcript(meter, options);
  let program: Program | undefined;
  try {
    program = parse(source, meter);
    const [first, ...others] = analyse(program, source, meter).problems.map((problem) =>
      faultOf(problem, source),
    );
    if (first) return transcript.finish({ type: 'error', faults: [first, ...others] });
  } catch (error) {
    const halt = asHalt(error);
    return transcript.finish(
      endingOf(halt, program ? 'check' : 'syntax', source.locate(halt.site?.span ?? START)),
    );
  }
  return transcript.finish(runAnalysed(program, source, new Machine(meter, transcript)));
}

/** There is only one set of rules, so `strict` changes nothing. */
export function check(text: string, options: CheckOptions = {}): CheckResult {
  const source = new Source(options.file ?? DEFAULT_FILE, text);
  const meter = new Meter(options.limits, options.poll);
  try {
    const { problems, hints } = analyse(parse(source, meter), source, meter);
    return {
      diagnostics: problems.map((problem) => diagnosticOfProblem(problem, source)),
      hints: hints.map((hint) => inlayHintOf(hint, source)),
    };
  } catch (error) {
    const halt = asHalt(error);
    return { diagnostics: [diagnosticOf(halt, source.locate(halt.site?.span ?? START))], hints: [] };
  }
}

function runAnalysed(program: Program, source: Source, machine: Machine): Ending {
  try {
    execute(program, machine);
    return { type: 'ok' };
  } catch (error) {
    const location = source.locate(machine.site);
    const calls = machine.calls.map(({ site, callee }) => ({ ...source.locate(site), callee }));
    if (!(error instanceof RuntimeFault)) return endingOf(asHalt(error), 'run', location, calls);
    const { kind, message, perhapsUnsupported } = error;
    return {
      type: 'error',
      faults: [{ ...location, phase: 'run', kind, message, calls, perhapsUnsupported }],
    };
  }
}

function faultOf({ span, message, perhapsUnsupported }: Problem, source: Source): Fault {
  return {
    ...source.locate(span),
    phase: 'check',
    kind: 'AnalysisError',
    message,
    calls: [],
    perhapsUnsupported,
  };
}

function diagnosticOfProblem(problem: Problem, source: Source): Diagnostic {
  const { span, message, related } = problem;
  const code = problem.perhapsUnsupported === undefined ? problem.code : 'unknown-function';
  const diagnostic = { ...source.locate(span), code, message };
  if (!related) return diagnostic;
  return { ...diagnostic, related: { ...source.locate(related.span), message: related.message } };
}

function inlayHintOf({ kind, name, offset, type }: Hint, source: Source): InlayHint {
  const { file, line, column } = source.locate({ start: offset, end: offset });
  return { file, line, column, kind, name, type: showType(type) };
}
