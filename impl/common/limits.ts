import { LimitExceeded } from './halts.js';

export interface Limits {
  /** Characters in a source file. */
  source: number;
  /** Levels of brackets, blocks and operators in the source. */
  nesting: number;
  callDepth: number;
  /** Characters of output and logs. */
  output: number;
  /** Elements or characters in one value. */
  size: number;
  /** Decimal digits in one integer. */
  digits: number;
  /** Loop turns, calls and bulk work. Unlike a time-out, it ends a program at the same place on every run. */
  steps: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  source: 16 * 1024 * 1024,
  nesting: 200,
  callDepth: 1000,
  output: 16 * 1024 * 1024,
  size: 50_000_000,
  digits: 1_000_000,
  steps: Infinity,
};

const EXCESSES: Record<keyof Limits, (most: string) => string> = {
  source: (most) => `the source is longer than ${most} characters`,
  nesting: (most) => `the source is nested more than ${most} levels deep`,
  callDepth: (most) => `calls are nested more than ${most} deep`,
  output: (most) => `the output is longer than ${most} characters`,
  size: (most) => `a value would hold more than ${most} elements or characters`,
  digits: (most) => `an integer would have more than ${most} digits`,
  steps: (most) => `the program took more than ${most} steps`,
};

const STEPS_BETWEEN_POLLS = 4096;
const ELEMENTS_PER_STEP = 16;

/** Holds one run to its limits, and lets the host look in at intervals. */
export class Meter {
  readonly limits: Limits;
  private stepsLeft: number;
  private fuel = 0;

  constructor(
    limits: Partial<Limits> = {},
    private readonly poll?: () => void,
  ) {
    this.limits = Object.assign({}, DEFAULT_LIMITS, limits);
    this.stepsLeft = this.limits.steps;
  }

  /** Counts one loop turn or call. */
  step(): void {
    if (--this.fuel < 0) this.refuel();
  }

  /** Counts an operation that touches this many elements. */
  work(elements: number): void {
    this.fuel -= Math.ceil(elements / ELEMENTS_PER_STEP);
    if (this.fuel < 0) this.refuel();
  }

  /** Call before building a value of this many elements or characters. */
  allocate(size: number): void {
    this.checkSize(size);
    this.work(size);
  }

  /** For a value that grows to this size without being copied. */
  checkSize(size: number): void {
    if (size > this.limits.size) throw this.exceeded('size');
  }

  /** `scale` is how many of the things counted make one unit of the limit. */
  exceeded(limit: keyof Limits, scale = 1): LimitExceeded {
    const most = String(this.limits[limit] * scale).replace(/\B(?=(\d{3})+$)/g, ',');
    const key = limit === 'callDepth' ? 'call-depth' : limit;
    return new LimitExceeded(limit, `${EXCESSES[limit](most)} (the '${key}' limit)`);
  }

  private refuel(): void {
    this.stepsLeft += this.fuel;
    if (this.stepsLeft < 0) throw this.exceeded('steps');
    this.fuel = Math.min(this.stepsLeft, STEPS_BETWEEN_POLLS);
    this.stepsLeft -= this.fuel;
    this.poll?.();
  }
}
