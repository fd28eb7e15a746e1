// What an implementation did with a program, before anyone has judged it.

import type { Diagnostic, Fault, InlayHint, LogRecord, Phase } from '../../impl/common/api.js';

export type { Call, Diagnostic, InlayHint, Location, LogRecord, Phase } from '../../impl/common/api.js';

/** The reference fills in every field; another implementation gives what it knows. */
export type ProgramError = Pick<Fault, 'message'> & Partial<Fault>;

/** The same for a checker. A diagnostic with no `file` is in the program itself. */
export type ReportedDiagnostic = Pick<Diagnostic, 'message'> & Partial<Diagnostic>;

/** The ways in which an implementation gives no answer about a program. */
export type Breakdown =
  | { type: 'limit'; error: ProgramError }
  /** The program raised an error, and the implementation went on as if it had not. */
  | { type: 'unread'; error: ProgramError }
  | { type: 'unsupported'; feature: string; advice?: string; error?: ProgramError }
  /** `error` tells where the program was when its time ran out. */
  | { type: 'timeout'; seconds: number; error?: ProgramError }
  /** `detail` may run over many lines: a stack, or the end of stderr. */
  | { type: 'crash'; message: string; detail?: string };

export type Ending =
  { type: 'ok' } | { type: 'error'; errors: [ProgramError, ...ProgramError[]] } | Breakdown;

interface Timed {
  /** Milliseconds, from an implementation in which a program may first wait for its turn. */
  duration?: number;
}

export interface Outcome extends Timed {
  output: string;
  logs: LogRecord[];
  /** What the model was asked, if the implementation tells. */
  prompts?: string[];
  ending: Ending;
  /** The absolute paths at which it looked for modules, if the implementation tells. */
  imports?: string[];
  /** The modules that it loaded, from one that tells only those. */
  modules?: string[];
}

export type CheckOutcome = Timed &
  (
    | {
        type: 'checked';
        diagnostics: ReportedDiagnostic[];
        hints: InlayHint[];
        warnings?: Diagnostic[];
        /** The code of each finding that `check-ignore` dropped. */
        ignored?: string[];
        imports?: string[];
      }
    | Breakdown
  );

/** Andy C++ names a phase where Dana names a kind: each phase here, and the kind that stands for it. */
const NDC_PHASES = new Map<string | undefined, [Phase, string]>([
  ['error[lexer]', ['syntax', 'SyntaxError']],
  ['error[parser]', ['syntax', 'SyntaxError']],
  ['error[resolver]', ['check', 'AnalysisError']],
  ['error[compiler]', ['check', 'AnalysisError']],
  ['error[vm]', ['run', 'RuntimeError']],
]);

export function phaseNamedBy(kind: string | undefined): Phase | undefined {
  return NDC_PHASES.get(kind)?.[0];
}

/** The error with a kind like Dana's. Stored tests of Andy C++ may expect that, but none is ever written. */
export function withUsualKind(error: ProgramError): ProgramError {
  const kind = NDC_PHASES.get(error.kind)?.[1];
  const isAssertion = kind === 'RuntimeError' && error.message.startsWith('failed asserting that');
  return kind ? { ...error, kind: isAssertion ? 'AssertionError' : kind } : error;
}

/** `Kind: message`, which is what `expect-error` searches. */
export function errorText({ kind, message }: ProgramError): string {
  return kind ? `${kind}: ${message}` : message;
}
