// `--bless`: writes a test's new expectations to its file, and shows the change.

import { Refusal } from '../bless/refusal.js';
import { settle, type SettleOptions } from '../bless/settle.js';
import { writeAtomically } from '../files/atomic.js';
import { causeOf, decode, encode, readText, UnreadableFile } from '../files/text.js';
import type { TestCase } from '../model/case.js';
import type { Implementation } from '../model/implementation.js';
import { allPartsOf, type Trial } from '../model/result.js';
import { renderDiff } from '../report/explain.js';
import { keepStart, visible } from '../report/text/visible.js';
import { stderr } from './terminal.js';

const LONGEST_REFUSAL = 400;

/** Gives the trial to report: that of the rewritten file, or the same one if the file stays as it is. */
export async function blessTrial(
  trial: Trial,
  implementation: Implementation,
  options: SettleOptions,
): Promise<Trial> {
  const { test, result } = trial;
  if (!allPartsOf(result).some((part) => part.verdict === 'fail' && !options.isExcused?.(part))) return trial;
  const onRefusal = (why: string) =>
    show(`not blessed: ${visible(`${test.file}: ${keepStart(why, LONGEST_REFUSAL)}`)}\n`);
  try {
    const settled = await settle(trial, implementation, { ...options, onRefusal });
    save(test, settled.test.text);
    show(`blessed ${visible(test.file)}\n${renderDiff(test.text, settled.test.text, stderr.color)}`);
    return settled;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    onRefusal(error.message);
    return trial;
  }
}

function save({ file, path = file, text: before, encoding }: TestCase, after: string): void {
  try {
    const now = readText(path).text;
    // Two links may lead to one file, which the first has then blessed.
    if (now === after) return;
    if (now !== before) throw new Refusal('the file was changed while the test ran');
    const bytes = encode(after, encoding);
    // UTF-16 without a byte-order mark is recognised by its share of ASCII, which the new text may lack.
    if (decode(bytes, path).text !== after) throw new Refusal('it would not read back; save it as UTF-8');
    writeAtomically(path, bytes);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(error instanceof UnreadableFile ? error.why : `cannot be written: ${causeOf(error)}`);
  }
}

function show(text: string): void {
  const overProgressLine = stderr.isTerminal ? '\r\x1b[K' : '';
  stderr.write(`${overProgressLine}${text}`);
}
