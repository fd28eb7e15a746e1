// One file that the editor holds: what is known of it, and the work under way to know more.

import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  InlayHintKind,
  type InlayHint,
  type Position,
  type Range,
  type TextEdit,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { Refusal } from '../bless/refusal.js';
import { settle } from '../bless/settle.js';
import { displayPath, realPathOf } from '../files/paths.js';
import { programOf } from '../judge/attempt.js';
import { tryCase } from '../judge/trial.js';
import type { Language } from '../model/language.js';
import type { CheckOutcome, InlayHint as Inferred } from '../model/outcome.js';
import type { Trial } from '../model/result.js';
import { UsageError } from '../model/usage-error.js';
import { parseCase } from '../suite/case.js';
import { checkFindings, directiveFindings, finding, locate, testFindings } from './diagnostics.js';
import type { Finding, Snapshot } from './diagnostics.js';
import { carrier, editBetween, linesOf, offsetOf, positionOf, wholeLine } from './positions.js';
import { isTest, projectOf, referenceOn } from './project.js';
import type { Threads } from './threads.js';

/** How long a request waits for the check of the latest text, before it makes do with an earlier one. */
const MOST_WAIT_MS = 300;

export interface Workspace {
  folders: string[];
  checks: Threads;
  runs: Threads;
  unsaved(): Record<string, string>;
  publish(file: Snapshot, findings: Finding[]): void;
  /** Has the editor ask for hints again. Absent if it cannot be told to. */
  refreshHints?: () => void;
}

export class OpenFile {
  private latest?: Snapshot;
  /** The real paths at which its last check looked for modules. */
  private imports = new Set<string>();
  private findings: Finding[] = [];
  /** The last text that could be parsed. */
  private good?: Snapshot & { hints: Inferred[] };
  private tested?: { lines: string[]; findings: Finding[] };
  private checking?: { control: AbortController; done: Promise<void>; changed: Set<string> };
  private testing?: AbortController;
  /** The editor shows hints that it has no reason to ask for again. */
  private owesHints = false;

  constructor(
    private readonly document: TextDocument,
    private readonly path: string | undefined,
    readonly language: Language,
    private readonly workspace: Workspace,
  ) {}

  /** As importers know it. A text that is no file has none. */
  get realPath(): string | undefined {
    return this.path && realPathOf(this.path);
  }

  get text(): string {
    return this.document.getText();
  }

  get now(): Snapshot {
    const { text, path, language } = this;
    const { uri, version } = this.document;
    if (this.latest?.version === version && this.latest.test.text === text) return this.latest;
    const test = { ...parseCase(displayPath(this.place), text, language), path };
    return (this.latest = { uri, version, test, lines: linesOf(text) });
  }

  private get place(): string {
    return (
      this.path ?? join(this.workspace.folders[0] ?? process.cwd(), `untitled${this.language.extensions[0]}`)
    );
  }

  importsFrom(realPath: string): boolean {
    return this.imports.has(realPath);
  }

  /** A check under way may be the first to import that file, so it must ask again when it has ended. */
  noteChangeOf(realPath: string): void {
    if (this.importsFrom(realPath)) this.recheck();
    else this.checking?.changed.add(realPath);
  }

  /** For a cause outside its own text. */
  recheck(): void {
    this.owesHints = true;
    this.check();
  }

  check(): void {
    this.checking?.control.abort();
    const control = new AbortController();
    const changed = new Set<string>();
    const snapshot = this.now;
    const done = this.unlessAborted(control.signal, () => this.checkOn(snapshot, control.signal)).then(
      (found) => {
        if (control.signal.aborted) return;
        if ([...changed].some((path) => this.importsFrom(path))) return this.recheck();
        this.checking = undefined;
        this.findings = [...directiveFindings(snapshot), ...found];
        this.publish();
        if (this.owesHints) this.workspace.refreshHints?.();
        this.owesHints = false;
      },
    );
    this.checking = { control, done, changed };
  }

  async test(): Promise<void> {
    const { signal } = this.restartTesting();
    const snapshot = this.now;
    const findings = await this.unlessAborted(signal, async () => {
      const { reference, config, fault } = await this.open(this.workspace.runs, signal);
      if (fault || !this.path || !(await isTest(snapshot.test, config))) return [];
      return testFindings(snapshot, await tryCase(snapshot.test, reference, config));
    });
    if (signal.aborted) return;
    this.tested = { lines: snapshot.lines, findings };
    this.publish();
  }

  /** Throws a `Refusal` where `--bless` would. `apply` tells whether the editor took the edit. */
  async bless(apply: (edit: TextEdit, file: Snapshot) => Promise<boolean>): Promise<void> {
    const { signal } = this.restartTesting();
    const snapshot = this.now;
    const { test } = snapshot;
    const { reference, config, fault } = await this.open(this.workspace.runs, signal);
    if (fault) throw new Refusal(fault);
    let trial: Trial | undefined;
    try {
      trial = await tryCase(test, reference, config);
      // A test function that cannot be blessed keeps its failure, and does not hold up the others.
      if (trial.result.verdict !== 'pass')
        trial = await settle(trial, reference, { ...config, onRefusal() {} });
    } catch (error) {
      if (!signal.aborted) throw error;
    }
    if (!trial || signal.aborted || this.now !== snapshot)
      throw new Refusal('the file was changed while the test ran');
    const { text } = trial.test;
    if (text !== test.text && !(await apply(editBetween(test.text, text), snapshot))) return;
    const lines = linesOf(text);
    this.tested = { lines, findings: testFindings({ ...snapshot, lines }, trial) };
    this.publish();
  }

  close(): void {
    this.checking?.control.abort();
    this.testing?.abort();
  }

  async hints({ start, end }: Range): Promise<InlayHint[]> {
    await this.checked(this.good && this.workspace.refreshHints ? MOST_WAIT_MS : undefined);
    this.owesHints ||= this.checking !== undefined;
    if (!this.good) return [];
    const { lines, hints } = this.good;
    const carry = carrier(lines, this.now.lines);
    return hints.flatMap(({ line, column, kind, type }) => {
      const position = carry(positionOf(lines[line - 1]!, line, column));
      if (!position || position.line < start.line || position.line > end.line) return [];
      return { position, label: kind === 'return' ? ` -> ${type}` : `: ${type}`, kind: InlayHintKind.Type };
    });
  }

  /** What the name at a position means, by the last text that could be parsed. */
  async meaningAt(position: Position, signal: AbortSignal) {
    await this.checked();
    const { good, now } = this;
    const at = good && carrier(now.lines, good.lines)(position);
    if (!at) return undefined;
    const { reference, config } = await this.open(this.workspace.checks, signal);
    const options = { strict: good.test.expectations.strict, focus: offsetOf(good.lines, at) };
    const { meaning } = await reference.check(programOf(good.test, config.timeout), options);
    if (!meaning) return undefined;
    const carry = carrier(good.lines, now.lines);
    const definitions = meaning.definitions.flatMap((definition) => {
      const { uri, range } = locate(good, definition);
      const moved = uri === good.uri ? movedTo(range, carry(range.start)) : range;
      return moved ? { uri, range: moved } : [];
    });
    return { summary: meaning.summary, range: movedTo(locate(good, meaning).range, position), definitions };
  }

  /** All that stands on these lines, also a failure that is shown only as the checker's finding. */
  async findingsIn({ start, end }: Range): Promise<Finding[]> {
    await this.checked(MOST_WAIT_MS);
    const all = [...(this.checking ? [] : this.findings), ...this.failures()];
    return all.filter(({ range }) => range.start.line >= start.line && range.start.line <= end.line);
  }

  private async checkOn(snapshot: Snapshot, signal: AbortSignal): Promise<Finding[]> {
    const { test, lines } = snapshot;
    const { reference, config, fault } = await this.open(this.workspace.checks, signal);
    // A test's own time-out is often short on purpose, and meant for its run.
    const program = { ...programOf(test, config.timeout), timeout: config.timeout };
    const outcome = await reference.check(program, {
      strict: test.expectations.strict,
      ignore: config.checkIgnore,
    });
    if (outcome.type === 'checked') {
      this.imports = new Set(outcome.imports);
      if (!isRefused(outcome)) this.good = { ...snapshot, hints: outcome.hints };
    }
    return [
      ...(fault ? [finding(wholeLine(lines), 'config', fault)] : []),
      ...checkFindings(snapshot, outcome),
    ];
  }

  private async open(threads: Threads, signal: AbortSignal) {
    const project = await projectOf(this.place, this.workspace.folders);
    return { ...project, reference: referenceOn(threads, project.config, this.workspace.unsaved(), signal) };
  }

  /** Work that nobody awaits shows what went wrong with it in the file. */
  private async unlessAborted(signal: AbortSignal, work: () => Promise<Finding[]>): Promise<Finding[]> {
    try {
      return await work();
    } catch (error) {
      if (signal.aborted) return [];
      const top = wholeLine(this.now.lines);
      if (error instanceof UsageError) return [finding(top, 'config', error.message)];
      return [finding(top, 'crash', `${String(error)} (this is a bug in dana-test)`)];
    }
  }

  private restartTesting(): AbortController {
    this.testing?.abort();
    return (this.testing = new AbortController());
  }

  private async checked(mostMs?: number): Promise<void> {
    const caughtUp = async () => {
      while (this.checking && !this.checking.control.signal.aborted) await this.checking.done;
    };
    await (mostMs === undefined || !this.checking ? caughtUp() : Promise.race([caughtUp(), sleep(mostMs)]));
  }

  /** A failure moves with its line, and goes when that is edited. */
  private failures(): Finding[] {
    if (!this.tested?.findings.length) return [];
    const carry = carrier(this.tested.lines, this.now.lines);
    return this.tested.findings.flatMap((failure) => {
      const range = movedTo(failure.range, carry(failure.range.end));
      return range ? { ...failure, range } : [];
    });
  }

  private publish(): void {
    // The findings are of an earlier text, and the check will publish when it ends.
    if (this.checking) return;
    const byLine = new Map<number, string[]>();
    for (const { range, message } of this.findings)
      byLine.set(range.start.line, [...(byLine.get(range.start.line) ?? []), message]);
    const isNews = ({ range, message }: Finding) =>
      !byLine.get(range.start.line)?.some((known) => message.endsWith(known));
    this.workspace.publish(this.now, [...this.findings, ...this.failures().filter(isNews)]);
  }
}

/** A source that the checker gave up on has one diagnostic, and no hints. */
function isRefused({ diagnostics, hints }: CheckOutcome & { type: 'checked' }): boolean {
  return hints.length === 0 && ['syntax-error', 'unsupported', 'limit'].includes(diagnostics[0]?.code ?? '');
}

/** The same part of another line. */
function movedTo({ start, end }: Range, place: Position | undefined): Range | undefined {
  return place && { start: { ...start, line: place.line }, end: { ...end, line: place.line } };
}
