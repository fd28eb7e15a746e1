import { Arbitrary, sample, Stream, Value, type Random } from 'fast-check';

/** Hands out fast-check's seeded source itself: one draw from it costs far less than a tree of arbitraries. */
class RandomSource extends Arbitrary<Random> {
  generate(random: Random): Value<Random> {
    return new Value(random, undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is Random {
    return false;
  }

  shrink(): Stream<Value<Random>> {
    return Stream.nil();
  }
}

export type Weighted<T> = readonly (readonly [weight: number, choice: T])[];

function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (const character of text) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  return hash >>> 0;
}

/** Every random choice of the fuzzer. A draw of 0 is always the simplest choice. */
export class Dice {
  readonly draws: number[] = [];

  /** Draws from a list are repeated, and then only zeros come. */
  constructor(
    private readonly source: Random | readonly number[],
    private turn = 0,
  ) {}

  /** The same arguments give the same choices. */
  static of(seed: number, turn: number, purpose: string): Dice {
    const [random] = sample(new RandomSource(), { seed: hashOf(`${seed} ${turn} ${purpose}`), numRuns: 1 });
    return new Dice(random!, hashOf(String(seed)) + turn);
  }

  /** Both ends are included. */
  between(least: number, most: number): number {
    return least + this.next(most - least, (random) => random.nextInt(0, most - least));
  }

  /** Not by chance: turn after turn, the choices that are made this way go through all their combinations. */
  inTurn<T>(choices: readonly T[]): T {
    const place = this.next(choices.length - 1, () => this.turn % choices.length);
    this.turn = Math.floor(this.turn / choices.length);
    return choices[place]!;
  }

  percent(chance: number): boolean {
    return this.between(0, 99) >= 100 - chance;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)]!;
  }

  pickIfAny<T>(choices: readonly T[]): T | undefined {
    return choices.length === 0 ? undefined : this.pick(choices);
  }

  weighted<T>(choices: Weighted<T>): T {
    let left = this.between(
      1,
      choices.reduce((total, [weight]) => total + weight, 0),
    );
    return choices.find(([weight]) => (left -= weight) <= 0)![1];
  }

  several<T>(least: number, most: number, make: (index: number) => T): T[] {
    const items: T[] = [];
    for (let count = this.between(least, most); items.length < count;) items.push(make(items.length));
    return items;
  }

  shuffled<T>(items: readonly T[]): T[] {
    const left = [...items];
    return items.map(() => left.splice(this.between(0, left.length - 1), 1)[0]!);
  }

  /** Each further item is a draw of its own, so that shrinking can cut one out. */
  repeated<T>(chance: number, most: number, make: () => T): T[] {
    const items: T[] = [];
    while (items.length < most && this.percent(chance)) items.push(make());
    return items;
  }

  /** It cannot be repeated from a list. */
  draw<T>(arbitrary: Arbitrary<T>): T {
    return arbitrary.generate(this.source as Random, undefined).value;
  }

  private next(most: number, fresh: (random: Random) => number): number {
    const { source, draws } = this;
    const draw = 'length' in source ? Math.min(most, source[draws.length] ?? 0) : fresh(source);
    draws.push(draw);
    return draw;
  }
}
