/** A contestant within its own process. It holds one case at a time, and runs it when asked. */
import type { BenchmarkSuite, Shape } from "@isoframe/reports/benchmarks";
import type { Case } from "../cases/case.ts";
import { type Digest, digestOf } from "../cases/digest.ts";
import { collectGarbage, watchPeak } from "./memory.ts";
import type { Prepared, Side } from "./sides.ts";
import { SUITES } from "./suites.ts";

export interface Assignment {
  readonly suite: BenchmarkSuite;
  readonly case: string;
  readonly shape: Shape;
  readonly seed: number;
}

function caseOf({ suite, case: id }: Assignment): Case {
  return SUITES[suite].cases.find((each) => each.id === id)!;
}

export class Player {
  readonly #side: Side;
  readonly #idleBytes = process.memoryUsage.rss();
  #current: { readonly case: Case; readonly prepared: Prepared } | undefined;
  #firstResult: unknown;

  constructor(side: Side) {
    this.#side = side;
  }

  release(): void {
    this.#current?.prepared.release?.();
    this.#current = undefined;
  }

  /** Loads the input into new tables, of which no cache can know anything. */
  async prepare(assignment: Assignment): Promise<null> {
    this.release();
    const each = caseOf(assignment);
    const { shape, seed } = assignment;
    this.#current = {
      case: each,
      prepared: await this.#side(each, each.input(shape, seed), shape),
    };
    await collectGarbage();
    return null;
  }

  async runFirst(): Promise<{ milliseconds: number; peakBytes: number }> {
    const peak = watchPeak();
    const start = performance.now();
    this.#firstResult = await this.#current!.prepared.run();
    const milliseconds = performance.now() - start;
    return { milliseconds, peakBytes: Math.max(0, peak() - this.#idleBytes) };
  }

  /** The answer of the first run. What reading it leaves behind is not charged to a sample. */
  async answer(): Promise<Digest> {
    const { case: each, prepared } = this.#current!;
    const digest = digestOf(await prepared.read(this.#firstResult), each);
    this.#firstResult = undefined;
    await collectGarbage();
    return digest;
  }

  async collectGarbage(): Promise<null> {
    await collectGarbage();
    return null;
  }

  /** Runs the case until this long has passed, and so at least once. */
  async sample(leastMilliseconds: number): Promise<{ milliseconds: number; runs: number }> {
    const { prepared } = this.#current!;
    const start = performance.now();
    for (let runs = 1; ; runs++) {
      await prepared.run();
      const milliseconds = performance.now() - start;
      if (milliseconds >= leastMilliseconds) return { milliseconds, runs };
    }
  }

  /** The right answer: by the case's own loops, or else this player's. */
  async judge(assignment: Assignment): Promise<Digest> {
    const each = caseOf(assignment);
    if (each.expected)
      return digestOf(each.expected(each.input(assignment.shape, assignment.seed)), each);
    await this.prepare(assignment);
    await this.runFirst();
    return this.answer();
  }
}
