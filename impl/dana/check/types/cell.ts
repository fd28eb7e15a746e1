import type { Site } from '../../../common/source.js';
import { NEVER, type Type } from './types.js';

/** Code that must be checked again when something that it has read grows. */
export interface Reader {
  wake(): void;
}

/** What a hint says of a cell. Equal types have equal spellings. */
interface Fixture {
  spelling: string;
  site?: Site;
}

/**
 * A type that can still grow: the elements of the collections built at one place in the source, a function's
 * result, or all that a variable is assigned. Every alias of a collection shares its cell, so a store through
 * one is seen through the others. A cell that comes from a hint is fixed.
 */
export class Cell {
  /** The collection was written with elements of different types, as a record is. */
  isMixed = false;
  /** Code that the checker cannot follow has the collection. */
  hasEscaped = false;
  /** It was handed to a hint that allows more than it held. */
  isLent = false;
  /** What the collection is built with, by whom, and the offset from which it may hold more. */
  initial: Type = NEVER;
  builder?: Reader;
  widenedAt = Infinity;
  /** The type at each index, for a short literal or a pair of `enumerate`, until something may have changed them. */
  shape?: Type[];
  /** For the values of a dict literal: the key that stands at each index of `shape`. */
  keys?: string[];
  private readers?: Set<Reader>;
  private mergedInto?: Cell;

  constructor(
    public type: Type = NEVER,
    readonly fixture?: Fixture,
  ) {}

  /** The cell that stands for this one. */
  get root(): Cell {
    let root = this.mergedInto;
    if (!root) return this;
    while (root.mergedInto) root = root.mergedInto;
    return (this.mergedInto = root);
  }

  read(reader: Reader): Type {
    if (!this.fixture) (this.readers ??= new Set()).add(reader);
    return this.type;
  }

  wakeReaders(): void {
    const { readers } = this;
    this.readers = undefined;
    readers?.forEach((reader) => reader.wake());
  }

  /** Forgets what holds only while nobody changes the collection. */
  loseShape(): void {
    if (!this.shape) return;
    this.shape = undefined;
    this.wakeReaders();
  }

  /** The caller grows `other` by this cell's type. */
  mergeInto(other: Cell): void {
    this.mergedInto = other;
    other.isMixed = true;
    other.hasEscaped ||= this.hasEscaped;
    other.builder = undefined;
    other.loseShape();
    this.wakeReaders();
  }
}
