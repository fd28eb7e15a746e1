// A whole run: the entry file, the modules that it imports, and how it ends.

import type { Call, Ending, Phase, RunResult } from '../../common/api.js';
import { asHalt, endingOf, SyntaxFault } from '../../common/halts.js';
import type { Source } from '../../common/source.js';
import { type DanaError, fail } from '../runtime/errors.js';
import type { Place, Runtime, RuntimeOptions } from '../runtime/runtime.js';
import { show } from '../runtime/show.js';
import { Module } from '../runtime/values.js';
import type { Statement } from '../syntax/ast.js';
import { addBoundNames } from '../syntax/bindings.js';
import { parse } from '../syntax/parser.js';
import { callValue } from './calls.js';
import { MethodTable } from './dispatch.js';
import { compileExpression } from './expressions.js';
import { Importer } from './imports.js';
import { type Execute, Scope } from './scope.js';
import { compileBlock } from './statements.js';

const MAIN = '__main__';

export function runProgram(text: string, options: RuntimeOptions, runtime: Runtime): RunResult {
  const source = runtime.begin(text, options);
  const methods = new MethodTable();
  const importer = new Importer(runtime, source.file, runImported);

  function topLevel(source: Source, module: Module): Scope {
    return new Scope(
      { runtime, methods, importer, source, module, compileExpression, compileBlock },
      '<module>',
    );
  }

  function runImported(source: Source, module: Module): void {
    const place = runtime.at;
    runtime.enter(place);
    const scope = topLevel(source, module);
    try {
      scope.block(read(scope))([]);
    } catch (error) {
      if (!(error instanceof SyntaxFault)) throw error;
      runtime.at = scope.place(error.site!.span);
      throw fail('SyntaxError', error.message);
    }
    runtime.leave();
    runtime.at = place;
  }

  let phase: Phase = 'syntax';
  try {
    const scope = topLevel(source, new Module(MAIN, runtime.scopes.local));
    const run = compileEntry(read(scope), scope);
    phase = 'run';
    run([]);
    return runtime.transcript.finish({ type: 'ok' });
  } catch (thrown) {
    return runtime.transcript.finish(describeEnding(thrown, phase, runtime));
  }
}

function read({ runtime, unit: { source, module } }: Scope): Statement[] {
  const { statements, implied, misuses } = parse(source, runtime.meter);
  if (misuses[0]) throw new SyntaxFault(misuses[0].message).at({ source, span: misuses[0] });
  // A host's context may have a value of its own under a predefined name.
  const isFree = (name: string) => module.variables.get(name) === undefined;
  return [...implied.filter((node) => [...addBoundNames([node], new Set())].every(isFree)), ...statements];
}

function compileEntry(statements: Statement[], scope: Scope): Execute {
  const block = scope.block(statements);
  const main = statements.findLast((node) => node.kind === 'def' && node.name.name === MAIN);
  if (!main) return block;
  return (frame) => {
    block(frame);
    scope.runtime.at = scope.place(main);
    return callValue(scope.runtime, scope.cellOf(MAIN).value ?? null, []);
  };
}

function describeEnding(thrown: unknown, phase: Phase, runtime: Runtime): Ending {
  const error = phase === 'run' ? runtime.catchable(thrown) : undefined;
  if (error) {
    try {
      return errorEnding(error, runtime);
    } catch (whileShowing) {
      // The error's own arguments can be too deep or too large to show.
      return describeEnding(whileShowing, phase, runtime);
    }
  }
  const halt = asHalt(thrown);
  const { source, span } = halt.site ?? runtime.at;
  return endingOf(halt, phase, source.locate(span), callsOf(runtime.trace()));
}

function errorEnding(error: DanaError, runtime: Runtime): Ending {
  const trace = error.trace!;
  const { source, span } = trace.at(-1)!;
  const message = show(error, runtime.meter);
  const assertion = error.explain?.();
  const seen = { ...source.locate(span), ...(assertion && { assertion }) };
  return {
    type: 'error',
    faults: [{ ...seen, phase: 'run', kind: error.kind.name, message, calls: callsOf(trace) }],
  };
}

function callsOf(trace: Place[]): Call[] {
  return trace
    .slice(0, -1)
    .map(({ source, span }, index) => ({ ...source.locate(span), callee: trace[index + 1]!.owner }));
}
