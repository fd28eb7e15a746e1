// Andy C++. A program is analysed as a whole, and runs only if no error was found.

import type { CheckOptions, CheckResult, Diagnostic, Ending, Fault, InlayHint } from '../common/api.js';
import type { RunOptions, RunResult } from '../common/api.js';
import { asHalt, diagnosticOf, endingOf, SyntaxFault } from '../common/halts.js';
import { Meter } from '../common/limits.js';
import { Source } from '../common/source.js';
import { Transcript } from '../common/transcript.js';
import { analyse } from './check/analyser.js';
import type { Hint, Problem } from './check/context.js';
import { execute } from './eval/compiler.js';
import { Machine } from './eval/machine.js';
import { RuntimeFault } from './runtime/values.js';
import type { Block } from './syntax/ast.js';
import { LexerFault } from './syntax/lexer.js';
import { parse } from './syntax/parser.js';
import { showType } from './types/type.js';

export { CODES as codes } from './check/context.js';

const DEFAULT_FILE = '<input>';
const START = { start: 0, end: 0 };

export function run(text: string, options: RunOptions = {}): RunResult {
  const source = new Source(options.file ?? DEFAULT_FILE, text);
  const meter = new Meter(options.limits, options.poll);
  const transcript = new Transcript(meter, options);
  let program: Block | undefined;
  try {
    program = parse(source, meter);
    const [first, ...others] = analyse(program, meter).problems.map((problem) => faultOf(problem, source));
    if (first) return transcript.finish({ type: 'error', faults: [first, ...others] });
  } catch (error) {
    const halt = asHalt(error);
    const location = source.locate(halt.site?.span ?? START);
    if (!(halt instanceof SyntaxFault))
      return transcript.finish(endingOf(halt, program ? 'check' : 'syntax', location));
    const kind = halt instanceof LexerFault ? 'error[lexer]' : 'error[parser]';
    const fault: Fault = { ...location, phase: 'syntax', kind, message: halt.message, calls: [] };
    return transcript.finish({ type: 'error', faults: [fault] });
  }
  return transcript.finish(runAnalysed(program, source, new Machine(meter, transcript)));
}

/** There is only one set of rules, so `strict` changes nothing. */
export function check(text: string, options: CheckOptions = {}): CheckResult {
  const source = new Source(options.file ?? DEFAULT_FILE, text);
  const meter = new Meter(options.limits, options.poll);
  try {
    const { problems, hints, focused } = analyse(parse(source, meter), meter, options.focus?.offset);
    if (focused) {
      const { name, type, bindings } = focused;
      const definitions = bindings.map(({ declaration }) => source.locate(declaration));
      options.focus!.tell({
        ...source.locate(name),
        summary: `${name.name}: ${showType(type)}`,
        definitions,
      });
    }
    return {
      diagnostics: problems.map((problem) => diagnosticOfProblem(problem, source)),
      hints: hints.map((hint) => inlayHintOf(hint, source)),
    };
  } catch (error) {
    const halt = asHalt(error);
    return { diagnostics: [diagnosticOf(halt, source.locate(halt.site?.span ?? START))], hints: [] };
  }
}

function runAnalysed(program: Block, source: Source, machine: Machine): Ending {
  try {
    execute(program, machine);
    return { type: 'ok' };
  } catch (error) {
    const location = source.locate(machine.site);
    const calls = machine.calls.map(({ site, callee }) => ({ ...source.locate(site), callee }));
    if (!(error instanceof RuntimeFault)) return endingOf(asHalt(error), 'run', location, calls);
    return {
      type: 'error',
      faults: [{ ...location, phase: 'run', kind: 'error[vm]', message: error.message, calls }],
    };
  }
}

function faultOf({ code, span, message }: Problem, source: Source): Fault {
  const kind = code === 'misplaced-jump' ? 'error[compiler]' : 'error[resolver]';
  return { ...source.locate(span), phase: 'check', kind, message, calls: [] };
}

function diagnosticOfProblem({ code, span, message, related }: Problem, source: Source): Diagnostic {
  const diagnostic = { ...source.locate(span), code, message };
  if (!related) return diagnostic;
  return { ...diagnostic, related: { ...source.locate(related.span), message: related.message } };
}

function inlayHintOf({ kind, name, offset, type }: Hint, source: Source): InlayHint {
  const { file, line, column } = source.locate({ start: offset, end: offset });
  return { file, line, column, kind, name, type: showType(type) };
}
