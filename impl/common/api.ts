// What every reference implementation takes and gives. Results are plain data, so they cross threads.

import type { Counters } from './coverage.js';
import type { Limits } from './limits.js';
import type { Source, Span } from './source.js';

/** Lines and columns count from 1; a column counts code points. */
export interface Position {
  file: string;
  line: number;
  column: number;
}

/** A position with what it takes to show it: the text of its line and the width to underline. */
export interface Location extends Position {
  sourceLine: string;
  width: number;
}

/** A call in progress: where it was made, and the function it entered. */
export interface Call extends Location {
  callee: string;
}

/** `syntax` and `check` faults stop a program before any of it runs. */
export type Phase = 'syntax' | 'check' | 'run';

export interface Fault extends Location {
  phase: Phase;
  /** The prompt that found no reply. It is no part of the message, where an `expect-error` could match it. */
  prompt?: string;
  kind: string;
  message: string;
  /** Outermost call first. */
  calls: Call[];
  assertion?: Assertion;
}

/** What a failed `assert` saw. */
export interface Assertion {
  values: ShownValue[];
  /** The two sides of the `==` that failed, each as lines to diff. */
  diff?: [ShownValue, ShownValue];
}

export interface ShownValue {
  expression: string;
  value: string;
}

/** How a program ended. A bug in the implementation is none of these: it is thrown. */
export type Ending =
  | { type: 'ok' }
  | { type: 'error'; faults: [Fault, ...Fault[]] }
  | { type: 'limit'; limit: keyof Limits; fault: Fault }
  | { type: 'unsupported'; feature: string; advice?: string; fault: Fault }
  /** The host ended it, by throwing `Stop` from one of its callbacks. */
  | { type: 'stopped'; reason: string; fault: Fault };

export interface LogRecord {
  level: 'debug' | 'info' | 'warn' | 'error';
  message: string;
}

export interface SourceOptions {
  /** The program's path, written with `/`. Messages show it, and imports are found beside it. */
  file?: string;
  /** Further folders, written in the same way, in which imports are looked for. */
  importPaths?: readonly string[];
  limits?: Partial<Limits>;
  /** The text of a module, or undefined if there is no such file. A thrown Error becomes an import error. */
  readModule?: (path: string) => string | undefined;
  /** Tells a package that has no `__init__` file from a misspelt name, when nothing in it is imported. */
  isFolder?: (path: string) => boolean;
  /** Called every few thousand steps, so that the host can watch time and memory and throw `Stop`. */
  poll?: () => void;
}

export interface KeyedReply {
  part: string;
  reply: string;
}

export interface RunOptions extends SourceOptions {
  /** The replies of `reason()`, in order. */
  replies?: readonly string[];
  /** Tried before those: the reply to every prompt that contains `part`. */
  repliesFor?: readonly KeyedReply[];
  onPrompt?: (prompt: string) => void;
  /** Receives output as it is printed, in which case the result does not keep it. */
  onOutput?: (text: string) => void;
  /** The same for log records. */
  onLog?: (record: LogRecord) => void;
  /** Given to measure coverage. */
  counters?: Counters;
}

export interface RunResult {
  output: string;
  logs: LogRecord[];
  ending: Ending;
}

export interface Diagnostic extends Location {
  /** Stable and kebab-case. A refused source has `syntax-error`, `unsupported` or `limit`. */
  code: string;
  message: string;
  /** The place that explains it, such as the hint that was broken. */
  related?: Location & { message: string };
}

/** An inferred type, placed where an editor would insert it. */
export interface InlayHint extends Position {
  kind: 'variable' | 'parameter' | 'return';
  name: string;
  type: string;
}

/** What a name stands for where it is written. */
export interface Meaning extends Location {
  /** Mostly `name: type`. */
  summary: string;
  definitions: Location[];
}

export interface CheckOptions extends SourceOptions {
  strict?: boolean;
  /** Asked of each error that `strict` finds in an imported module. Where it says yes, the import does not report it. */
  isIgnored?(source: Source, span: Span, code: string): boolean;
  /** Asks about the name at an offset into `Source.text`. `tell` is not called if nothing is known of one. */
  focus?: { offset: number; tell(meaning: Meaning): void };
}

export interface CheckResult {
  diagnostics: Diagnostic[];
  hints: InlayHint[];
  /** Likely slips that break no rule. Absent if there are none. */
  warnings?: Diagnostic[];
}

/** The bare shape of a syntax tree, which is all that shrinking a program needs. */
export interface Outline extends Span {
  kind: 'block' | 'statement' | 'expression';
  children: Outline[];
}

/** A function that is named as a test. */
export interface TestFunction {
  name: string;
  /** The runner can call one that is `plain` or `imported`. The lines of the latter are those of its import. */
  kind: 'plain' | 'imported' | 'nested' | 'needs-arguments';
  /** That of its first decorator or its head. */
  line: number;
  /** The line of the next statement that is no part of it; Infinity if there is none. */
  nextLine: number;
  /** The number of blanks before its head. */
  indent: number;
}

/** A mistake in a test. With a `code`, it is only probably one. */
export interface Slip {
  code?: string;
  line: number;
  message: string;
  cure: string;
}

/** A test's file with lines added that print marks, from which the runner sees what ran. */
export interface MarkedProgram {
  text: string;
  /** The line of the file that one of `text` stands for; undefined for those that make the call. */
  lineOf(line: number): number | undefined;
  read(output: string): Marks;
}

export interface Marks {
  entered: Set<TestFunction>;
  /** Those that were left by an error, and those that returned False where no assert wanted that. */
  raised: TestFunction[];
  gaveFalse: TestFunction[];
  /** Absent if the top level did not get to its end. `output` is without marks. */
  call?: { output: string; isEntered: boolean; ending?: 'returned' | 'false' };
}

/** What can be told of a file's tests without parsing it. */
export interface TestOutline {
  /** In the order of the text. */
  functions: TestFunction[];
  slips: Slip[];
  /** The names that code can lead to, from these functions or else from the top level. It may give too many. */
  namesReached(from?: readonly TestFunction[]): Set<string>;
  /** The file's own run, with every test function marked. Those that are `skipped` return at once, and with `waits` none gets a thread. */
  observing(skipped: readonly TestFunction[], waits: boolean): MarkedProgram;
  /** Gives programs that run the top level, and then one call if there is one. They mark its callee and `helpers`. */
  driver(helpers: readonly TestFunction[]): (call?: TestCall) => MarkedProgram;
}

export interface TestCall {
  callee: TestFunction;
  code: string;
  imports: string[];
}

/** The values that a hint admits. A struct is named as the test's file can call it. */
export type Shape =
  | { kind: 'none' | 'bool' | 'int' | 'float' | 'str' }
  | { kind: 'list' | 'set' | 'any-tuple'; item: Shape }
  | { kind: 'dict'; key: Shape; value: Shape }
  | { kind: 'tuple' | 'union'; members: Shape[] }
  /** `parts` are its arguments, each after its keyword. A struct that holds itself is a cycle. */
  | { kind: 'call'; callee: string; parts: { keyword?: string; shape: Shape }[] };

/** The calls of a test function, with the imports that they need. */
export interface Calls {
  shape: Shape;
  imports: string[];
}

/** What a language needs for test functions and properties. */
export interface TestSupport {
  outlineOf(source: string, options: SourceOptions): TestOutline;
  /** Or why its hints do not tell them. */
  callsOf(source: string, name: string, options: SourceOptions): Calls | string;
}
