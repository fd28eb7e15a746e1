// Known failures: a listed test that fails is `xfail`, and one that passes is `xpass`.

import { existsSync, mkdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { didYouMean } from '../../impl/common/suggest.js';
import { extensionsOf, languageOf } from '../config/languages.js';
import { whileLocked, writeAtomically } from '../files/atomic.js';
import { displayPath } from '../files/paths.js';
import { encode, readText, writing, type Decoded } from '../files/text.js';
import type { TestCase } from '../model/case.js';
import { describeFailure, type Failure } from '../model/failure.js';
import type { Language } from '../model/language.js';
import {
  allPartsOf,
  composed,
  idOf,
  isWell,
  parseId,
  withParts,
  type Part,
  type Result,
  type Trial,
  type Verdict,
} from '../model/result.js';
import { UsageError } from '../model/usage-error.js';
import {
  entryName,
  EXCUSABLE,
  readKnownFailures,
  withChange,
  type Change,
  type Excusable,
  type KnownFailure,
  type KnownFailures,
} from './baseline-file.js';

interface BaselineOptions {
  /** Whether the file is to follow the run, rather than the run be judged by the file. */
  update: boolean;
  /** The folder that entries are relative to. */
  root: string;
  languages: readonly Language[];
  allowUnsupported?: boolean;
}

/** An entry for a wrong answer does not cover these. */
const GRAVE: readonly Verdict[] = ['timeout', 'crash'];

export function openBaseline(path: string, options: BaselineOptions): Baseline {
  if (existsSync(path)) return new Baseline(path, readKnownFailures(path), options);
  if (options.update) return new Baseline(path, new Map(), options);
  throw new UsageError(`there is no baseline '${displayPath(path)}'; --update-baseline creates it`);
}

class Baseline {
  /** For each implementation that has run. */
  private readonly changes = new Map<string, Change>();
  /** The test functions of each file that has run. */
  private readonly functions = new Map<string, string[]>();
  private readonly doubted = new Set<string>();

  constructor(
    private readonly path: string,
    private readonly known: KnownFailures,
    private readonly options: BaselineOptions,
  ) {}

  excuses(trial: Trial, { impl, name, verdict }: Part): boolean {
    const entry = this.known.get(impl)?.get(this.idFor(trial, name));
    return entry !== undefined && covers(entry, verdict);
  }

  /** The result under this baseline; when updating from a trusted implementation, under it as it will be. */
  apply(trial: Trial, isTrusted: boolean): Result {
    const { test, result, isPartial } = trial;
    const { impl, cases } = result;
    const file = this.nameOf(test);
    if (!this.changes.has(impl)) this.changes.set(impl, { pinned: new Map(), removed: [] });
    if (!isTrusted) this.doubted.add(impl);
    if (!isPartial && result.verdict !== 'invalid')
      this.functions.set(file, cases?.map(({ name }) => name) ?? []);
    const judge = (part: Part) => this.judge(part, idOf({ file, name: part.name }), isTrusted);
    if (!cases) return judge(result);

    const parts = allPartsOf(result);
    const covered = parts.filter(
      ({ name }) => this.idFor(trial, name) === file && this.known.get(impl)?.has(file),
    );
    const failing = covered.filter(({ verdict }) => isExcusable(verdict));
    const worst = failing[0] && judge({ ...composed(failing), name: undefined });
    const judged = parts.map((part): Part => {
      if (!covered.includes(part)) return judge(part);
      if (!worst) return part.name === undefined && !isPartial ? judge(part) : part;
      if (!failing.includes(part)) return part;
      const entry = this.known.get(impl)!.get(file)!;
      return worst.verdict === 'xfail' || covers(entry, part.verdict)
        ? known(part, entry)
        : worseThanKnown(part, entry);
    });
    return withParts(result, judged);
  }

  /** A file's entry covers its functions too, unless its top level fails, for which an update writes that entry. */
  private idFor({ test, result: { impl }, topLevelVerdict }: Trial, name?: string): string {
    const file = this.nameOf(test);
    const [own, entries] = [idOf({ file, name }), this.known.get(impl)];
    return entries?.has(file) && !entries.has(own) && !(topLevelVerdict && isExcusable(topLevelVerdict))
      ? file
      : own;
  }

  private judge(result: Part, id: string, isTrusted: boolean): Part {
    const { verdict, impl } = result;
    const update = this.options.update && isTrusted;
    const change = this.changes.get(impl)!;
    const entry = this.known.get(impl)?.get(id);
    // One that passes only now and then is still known to fail.
    if (entry && verdict === 'pass' && !result.flaky) {
      if (!update) return unexpectedPass(result, entry.reason);
      change.removed.push(id);
    }
    if (!isExcusable(verdict)) return result;
    if (!entry && (!update || isWell(verdict, this.options.allowUnsupported))) return result;
    if (update && (!entry || (entry.verdict ?? verdict) !== verdict)) change.pinned.set(id, verdict);
    else if (entry && !covers(entry, verdict)) return worseThanKnown(result, entry);
    return known(result, entry);
  }

  /** Writes the file if it is being updated, and gives what the user should know. */
  finish(): string[] {
    const { update } = this.options;
    const withheld = update ? [...this.doubted] : [];
    for (const impl of withheld) this.changes.delete(impl);
    const notes = [...this.changes].flatMap(([impl, change]) => [
      ...this.staleEntries(impl),
      ...(update ? describeChange(impl, change, this.known.get(impl)) : this.misspelledName(impl)),
    ]);
    notes.push(...withheld.map((impl) => `not updated for ${impl}, whose results cannot be trusted`));
    if (update && (this.changes.size > 0 || withheld.length === 0)) this.write();
    return notes.map((note) => `${displayPath(this.path)}: ${note}`);
  }

  private nameOf({ path, file }: TestCase): string {
    return entryName(displayPath(path ?? resolve(file), this.options.root));
  }

  private staleEntries(impl: string): string[] {
    const { languages } = this.options;
    return [...(this.known.get(impl)?.keys() ?? [])].flatMap((id) => {
      const listed = `'${id}' is listed for ${impl}, but`;
      const { file: test, name } = parseId(id);
      const functions = this.functions.get(test);
      if (name && functions && !functions.includes(name))
        return `${listed} the file has no such test function${didYouMean(name, functions)}`;
      if (!languageOf(test, languages))
        return `${listed} an entry must name one ${extensionsOf(languages)} file`;
      const exists = [test, test.normalize('NFD')].some((name) =>
        existsSync(resolve(this.options.root, name)),
      );
      return exists ? [] : `${listed} the file is missing; remove or correct its line`;
    });
  }

  private misspelledName(impl: string): string[] {
    const unused = [...this.known.keys()].filter((name) => !this.changes.has(name));
    if (this.known.has(impl) || unused.length === 0) return [];
    return [`nothing is listed for ${impl}${didYouMean(impl, unused)}`];
  }

  private write(): void {
    const isUpToDate = [...this.changes.values()].every(isEmpty) && existsSync(this.path);
    if (isUpToDate) return;
    writing(this.path, () => {
      mkdirSync(dirname(this.path), { recursive: true });
      whileLocked(this.path, () => this.rewrite());
    });
  }

  /** Reads the file afresh, since another shard or a person may have written to it while the tests ran. */
  private rewrite(): void {
    const file = displayPath(this.path);
    const old = existsSync(this.path) ? readText(this.path) : undefined;
    const { text: oldText, encoding }: Decoded = old ?? { text: '', encoding: 'utf-8' };
    let text = oldText;
    for (const [impl, change] of this.changes) {
      if (old && isEmpty(change)) continue;
      const edited = withChange(text, impl, change);
      if (edited === undefined) {
        throw new UsageError(
          `${file}: the entries for ${impl} cannot be changed alone; write them out without YAML anchors`,
        );
      }
      text = edited;
    }
    if (text !== old?.text) writeAtomically(this.path, encode(text, encoding));
  }
}

function isEmpty({ pinned, removed }: Change): boolean {
  return pinned.size + removed.length === 0;
}

function isExcusable(verdict: Verdict): verdict is Excusable {
  return EXCUSABLE.some((each) => each === verdict);
}

function covers({ verdict: known }: KnownFailure, verdict: Verdict): boolean {
  return isExcusable(verdict) && ((known ?? verdict) === verdict || !GRAVE.includes(verdict));
}

function known(result: Part, entry?: KnownFailure): Part {
  return { ...result, verdict: 'xfail', reason: entry?.reason || `in the baseline: ${result.reason}` };
}

function worseThanKnown(result: Result, { verdict }: KnownFailure): Result {
  const failure: Failure = { type: 'unexcused', known: verdict! };
  return { ...result, failures: [...(result.failures ?? []), failure] };
}

function unexpectedPass(result: Result, why: string): Result {
  const advice = 'it is in the baseline, from which --update-baseline removes it';
  const failure: Failure = { type: 'unexpected-pass', why: why ? `${why} (${advice})` : advice };
  return { ...result, verdict: 'xpass', reason: describeFailure(failure), failures: [failure] };
}

const MOST_NAMED = 10;

function describeChange(
  impl: string,
  { pinned, removed }: Change,
  known?: Map<string, KnownFailure>,
): string[] {
  const tell = (verb: string, tests: string[]) =>
    tests.length > MOST_NAMED
      ? [`${verb} ${tests.length} tests for ${impl}`]
      : tests.map((test) => `${verb} ${test} for ${impl}`);
  const listed = (wasKnown: boolean) =>
    [...pinned.keys()].filter((test) => (known?.has(test) ?? false) === wasKnown);
  const notes = [
    ...tell('added', listed(false)),
    ...tell('changed the verdict of', listed(true)),
    ...tell('removed', removed),
  ];
  return notes.length > 0 ? notes : [`nothing to change for ${impl}`];
}
