import {
  copyFileSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import type { Program } from '../../model/implementation.js';

/** A temporary twin of a program's folder, so that a command that is given a candidate finds its imports. */
export class Workspace {
  private readonly folder = mkdtempSync(join(tmpdir(), 'dana-reduce-'));
  private readonly path: string;

  constructor(private readonly original: Program) {
    const source = original.path ?? resolve(original.file);
    this.path = join(this.folder, basename(source));
    // A second Ctrl-C exits without unwinding.
    process.once('exit', this.remove);
    const neighbours = /\bimport\b/.test(original.text) ? readdirSync(dirname(source)) : [];
    for (const name of neighbours) {
      if (name !== basename(source)) mirror(join(dirname(source), name), join(this.folder, name));
    }
  }

  /** It replaces the candidate before it. */
  candidate(text: string, timeout: number): Program {
    writeFileSync(this.path, text);
    return { ...this.original, path: this.path, text, timeout };
  }

  readonly remove = (): void => {
    process.off('exit', this.remove);
    rmSync(this.folder, { recursive: true, force: true });
  };
}

/** On Windows a symbolic link needs a privilege, but a junction to a folder does not. */
function mirror(original: string, twin: string): void {
  const isFile = process.platform === 'win32' && statSync(original, { throwIfNoEntry: false })?.isFile();
  if (isFile) copyFileSync(original, twin);
  else symlinkSync(original, twin, 'junction');
}
