// The one place where the files that users write become text.

import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import type { Encoding } from '../model/case.js';
import { UsageError } from '../model/usage-error.js';
import { displayPath } from './paths.js';

export interface Decoded {
  /** Without its byte-order mark, but with its line breaks as they were saved. */
  text: string;
  encoding: Encoding;
}

/** A file that gives no text. `why` names the cause without the file. */
export class UnreadableFile extends UsageError {
  constructor(
    file: string,
    readonly why: string,
    readonly line?: number,
  ) {
    super(`${file}${line === undefined ? '' : `:${line}`}: ${why}`);
  }
}

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of its path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ELOOP: 'it is a loop of symbolic links',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'the name is too long',
};

/** An error of the file system in plain words. */
export function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

/** Runs an action that writes to `path`, and makes its failure a usage error. */
export function writing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof UsageError) throw error;
    const isFile = (error as NodeJS.ErrnoException).code === 'EEXIST';
    throw new UsageError(
      `cannot write to '${displayPath(path)}': ${isFile ? 'it is a file' : causeOf(error)}`,
    );
  }
}

export function readText(path: string): Decoded {
  try {
    return decode(readFileSync(path), path);
  } catch (error) {
    if (error instanceof UnreadableFile) throw error;
    throw new UnreadableFile(displayPath(path), `cannot be read: ${causeOf(error)}`);
  }
}

/** Enough of a file to tell what it is. Empty if it is no regular file that can be read. */
export function headOf(path: string): string {
  let file: number | undefined;
  try {
    if (!statSync(path).isFile()) return '';
    const bytes = Buffer.alloc(4096);
    return bytes.toString('utf8', 0, readSync((file = openSync(path, 'r')), bytes));
  } catch {
    return '';
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export function decode(bytes: Buffer, path: string): Decoded {
  const refuse = (why: string, line?: number) =>
    new UnreadableFile(displayPath(path), `${why}; save it as UTF-8`, line);
  const encoding = detectEncoding(bytes);
  if (encoding === 'utf-32') throw refuse('the file is in UTF-32');

  if (encoding.startsWith('utf-8')) {
    const text = bytes.toString('utf8');
    const offset = text.includes('\uFFFD') ? firstDifference(bytes, Buffer.from(text)) : undefined;
    if (offset === undefined) return { text: withoutMark(text), encoding };
    const line = bytes.toString('latin1', 0, offset).split(/\r\n?|\n/).length;
    throw refuse('the file is not valid UTF-8 (it may be in a legacy encoding such as Windows-1252)', line);
  }

  if (bytes.length % 2 === 1) throw refuse('the file is not valid UTF-16: it ends in half a character');
  const text = (encoding.startsWith('utf-16be') ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
  if (/\p{Surrogate}/u.test(text))
    throw refuse('the file is not valid UTF-16: it holds half a surrogate pair');
  return { text: withoutMark(text), encoding };
}

export function encode(text: string, encoding: Encoding): Buffer {
  const marked = encoding.endsWith('-bom') ? `\uFEFF${text}` : text;
  if (encoding.startsWith('utf-8')) return Buffer.from(marked);
  const bytes = Buffer.from(marked, 'utf16le');
  return encoding.startsWith('utf-16be') ? bytes.swap16() : bytes;
}

function detectEncoding(bytes: Buffer): Encoding | 'utf-32' {
  const start = bytes.toString('hex', 0, 4);
  if (/^(fffe|..00)0000|^0000(feff|00)/.test(start)) return 'utf-32';
  if (start.startsWith('efbbbf')) return 'utf-8-bom';
  if (start.startsWith('fffe')) return 'utf-16le-bom';
  if (start.startsWith('feff')) return 'utf-16be-bom';
  if (!bytes.includes(0)) return 'utf-8';

  // Without a mark, UTF-16 shows in its ASCII characters, which have a zero for every other byte.
  const zeros = [0, 0];
  bytes.forEach((byte, index) => (zeros[index % 2]! += byte === 0 ? 1 : 0));
  const [even = 0, odd = 0] = zeros;
  if (Math.abs(even - odd) < bytes.length / 10) return 'utf-8';
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function withoutMark(text: string): string {
  return text.startsWith('\uFEFF') ? text.slice(1) : text;
}

function firstDifference(a: Buffer, b: Buffer): number | undefined {
  return a.equals(b) ? undefined : b.findIndex((byte, index) => byte !== a[index]);
}
