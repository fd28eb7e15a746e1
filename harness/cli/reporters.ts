// From `--reporter NAME[=FILE]` to the places where reports are written.

import { accessSync, constants, mkdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { didYouMean } from '../../impl/common/suggest.js';
import { CONFIG_NAMES } from '../config/config.js';
import { BUILT_IN, languageOf } from '../config/languages.js';
import { displayPath, realPathOf } from '../files/paths.js';
import { headOf, writing } from '../files/text.js';
import type { Language } from '../model/language.js';
import type { Reporter, Sink } from '../model/reporter.js';
import { UsageError } from '../model/usage-error.js';
import type { ReporterOptions } from '../report/options.js';
import { createReporter, REPORTER_NAMES } from '../report/reporters.js';
import { stderr, stdout } from './terminal.js';

/** These are lines for a log. Any other report is a document, which must have its stream to itself. */
const FOR_THE_LOG: readonly string[] = ['pretty', 'github'];

/** The files that a command reads. */
type Inputs = readonly (string | undefined)[];

interface Sinks<Name> {
  sinks: { name: Name; sink: Sink }[];
  /** Writes the files. */
  close(): Promise<void>;
}

/** Adds `pretty` if nothing else goes to the terminal, and `github` inside GitHub Actions. */
export function openSinks<Name extends string>(
  specs: readonly string[] = [],
  names: readonly Name[],
  inputs: Inputs,
  languages: readonly Language[],
): Sinks<Name> {
  const wanted = [...new Set(specs)].map((spec) => parseSpec(spec, names));
  const add = (name: string) =>
    wanted.push(...names.filter((known) => known === name).map((known) => ({ name: known })));
  if (wanted.every(({ path }) => path)) add('pretty');
  if (process.env.GITHUB_ACTIONS === 'true' && !wanted.some(({ name }) => name === 'github')) add('github');

  const [document, second] = wanted.filter(({ name, path }) => !path && !FOR_THE_LOG.includes(name));
  if (document && second) {
    throw new UsageError(
      `the ${document.name} and ${second.name} reports cannot both go to stdout; write one to a file with --reporter ${second.name}=FILE`,
    );
  }

  const files = new Map<string, string[]>();
  const sinks = wanted.map(({ name, path }): { name: Name; sink: Sink } => {
    if (!path) return { name, sink: document && document.name !== name ? stderr : stdout };
    if (files.has(path)) throw new UsageError(`two reports cannot both be written to '${displayPath(path)}'`);
    refuseOverwriting(path, inputs, languages);
    prepareFile(path);
    const parts: string[] = [];
    files.set(path, parts);
    return {
      name,
      sink: {
        write: (text: string) => void parts.push(text),
        isTerminal: false,
        color: false,
        columns: 100,
        isFile: true,
      },
    };
  });

  async function close(): Promise<void> {
    for (const [path, parts] of files) await writeFile(path, parts.join(''));
  }
  return { sinks, close };
}

/** All the reporters that were asked for, as one. */
export async function openReporters(
  specs: readonly string[] | undefined,
  inputs: Inputs,
  options: ReporterOptions,
  languages = BUILT_IN,
): Promise<Reporter> {
  const { sinks, close } = openSinks(specs, REPORTER_NAMES, inputs, languages);
  const reporters = await Promise.all(sinks.map(({ name, sink }) => createReporter(name, sink, options)));
  return {
    start: (plan) => reporters.forEach((reporter) => reporter.start?.(plan)),
    result: (result, source) => reporters.forEach((reporter) => reporter.result?.(result, source)),
    disagreement: (disagreement) => reporters.forEach((reporter) => reporter.disagreement?.(disagreement)),
    async finish(document) {
      for (const reporter of reporters) await reporter.finish(document);
      await close();
    },
  };
}

function parseSpec<Name extends string>(spec: string, names: readonly Name[]): { name: Name; path?: string } {
  const [, written = '', file] = /^([^=]*)(?:=(.*))?$/s.exec(spec)!;
  const name = names.find((known) => known === written);
  if (!name) {
    const advice = didYouMean(written, names) || `; the reporters are ${names.join(', ')}`;
    throw new UsageError(`unknown reporter '${written}'${advice}`);
  }
  if (file === '') throw new UsageError(`--reporter ${spec} needs a file name after the '='`);
  return { name, path: file === undefined || file === '-' ? undefined : resolve(file) };
}

function refuseOverwriting(path: string, inputs: Inputs, languages: readonly Language[]): void {
  const real = realPathOf(path);
  const refuse = (what: string) => {
    throw new UsageError(`a report in '${displayPath(path)}' would write over ${what}`);
  };
  if (languageOf(path, languages) ?? languageOf(real, languages)) refuse('a program');
  if (CONFIG_NAMES.some((name) => name === basename(real))) refuse('a config');
  if (/^[\s{]*["']?known-failures["']?\s*:/m.test(headOf(real))) refuse('a baseline');
  if (inputs.some((input) => input && realPathOf(input) === real)) refuse('a file that this command reads');
}

/** Makes a folder for reports, so that a run does not find out at its end that it cannot write them. */
export function prepareFolder(folder: string): void {
  writing(folder, () => {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  });
}

function prepareFile(path: string): void {
  const stats = writing(path, () => statSync(path, { throwIfNoEntry: false }));
  if (stats?.isDirectory()) throw new UsageError(`cannot write to '${displayPath(path)}': it is a folder`);
  if (stats) writing(path, () => accessSync(path, constants.W_OK));
  if (!stats || stats.isFile()) prepareFolder(dirname(path));
}

export async function writeFiles(folder: string, files: Record<string, string>): Promise<void> {
  const { discardBadges, refuseForeignFiles } = await import('./stale.js');
  refuseForeignFiles(folder, Object.keys(files));
  prepareFolder(folder);
  discardBadges(folder);
  for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text);
}

export async function writeFile(path: string, text: string): Promise<void> {
  const { writeAtomically } = await import('../files/atomic.js');
  writing(path, () => writeAtomically(path, text));
}
