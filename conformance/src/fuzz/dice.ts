/** The random choices behind one program, which follow from a seed alone. */
import fc from "fast-check";
import { range } from "../case/case.ts";

export class Dice {
  #state: number;

  constructor(seed: number) {
    this.#state = seed | 0;
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    let mixed = (this.#state = (this.#state + 0x9e3779b9) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  between(least: number, most: number): number {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)]!;
  }

  /** Up to `count` of the items, in a random order. */
  some<Item>(items: readonly Item[], count: number): Item[] {
    const rest = [...items];
    return range(Math.min(count, items.length)).map(
      () => rest.splice(this.between(0, rest.length - 1), 1)[0]!,
    );
  }

  /** A size up to about `2 ** bits`, most often small, and half of the time beside a power of two. */
  size(bits: number): number {
    const power = 2 ** Math.min(this.between(0, bits), this.between(1, 2 * bits));
    return this.chance(0.5) ? power + this.between(-1, 1) : this.between(power >> 1, power);
  }

  draw<Value>(arbitrary: fc.Arbitrary<Value>, count: number): Value[] {
    return fc.sample(arbitrary, { seed: this.between(0, 2 ** 30), numRuns: count, unbiased: true });
  }
}
