import type { Variable } from '../syntax/ast.js';
import { NOTHING, type Cell, type Frame, type Stretch, type Value } from '../runtime/values.js';

export type Code = (frame: Frame) => Value;
export type Store = (frame: Frame, value: Value) => void;

export const GIVES_UNIT: Code = () => NOTHING;

export function stretch(): Stretch {
  return { effects: [], exit: () => undefined };
}

/**
 * Where one function keeps its variables. Each has a slot of the frame, which holds its value or, if a
 * closure captures it, a cell. Every run of a declaration makes a new cell, so each turn of a loop has its own.
 */
export class Layout {
  /** For each captured variable, how the function around this one finds its cell. */
  readonly captures: ((outer: Frame) => Cell)[] = [];
  frameSize = 1;
  private readonly slots = new Map<Variable, number>();
  private readonly captureIndexes = new Map<Variable, number>();

  constructor(private readonly outer?: Layout) {}

  /** Gives the variable the next slot. */
  declare(variable: Variable): Store {
    const slot = this.frameSize++;
    this.slots.set(variable, slot);
    if (variable.captured) return (frame, value) => void (frame[slot] = { value });
    return (frame, value) => void (frame[slot] = value);
  }

  read(variable: Variable): Code {
    const slot = this.slots.get(variable);
    if (slot === undefined) {
      const index = this.capture(variable);
      return (frame) => (frame[0] as Cell[])[index]!.value;
    }
    return variable.captured ? (frame) => (frame[slot] as Cell).value : (frame) => frame[slot] as Value;
  }

  write(variable: Variable): Store {
    const slot = this.slots.get(variable);
    if (!variable.captured) return (frame, value) => void (frame[slot!] = value);
    const cell = this.cell(variable);
    return (frame, value) => void (cell(frame).value = value);
  }

  private cell(variable: Variable): (frame: Frame) => Cell {
    const slot = this.slots.get(variable);
    if (slot !== undefined) return (frame) => frame[slot] as Cell;
    const index = this.capture(variable);
    return (frame) => (frame[0] as Cell[])[index]!;
  }

  private capture(variable: Variable): number {
    if (!this.captureIndexes.has(variable)) {
      this.captureIndexes.set(variable, this.captures.push(this.outer!.cell(variable)) - 1);
    }
    return this.captureIndexes.get(variable)!;
  }
}
