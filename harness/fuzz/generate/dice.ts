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

/** Every random choice of the fuzzer. The same seed, run and purpose give the same choices. */
export class Dice {
  private readonly random: Random;

  constructor(seed: number, run: number, purpose: string) {
    let hash = 0x811c9dc5;
    for (const character of `${seed} ${run} ${purpose}`) {
      hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
    }
    this.random = sample(new RandomSource(), { seed: hash, numRuns: 1 })[0]!;
  }

  /** Both ends are included. */
  between(least: number, most: number): number {
    return this.random.nextInt(least, most);
  }

  percent(chance: number): boolean {
    return this.between(0, 99) < chance;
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

  draw<T>(arbitrary: Arbitrary<T>): T {
    return arbitrary.generate(this.random, undefined).value;
  }
}
