import type { OperationTally, Result } from "@isoframe/reports/report";
import type { Execution, StepRecord, Way } from "@isoframe/standard/backend/contract";

type Tally = { -readonly [Key in keyof OperationTally]-?: OperationTally[Key] };

/** These move data in and out of the library, and are not operations of the standard. */
const CROSSINGS = new Set<StepRecord["kind"]>(["load", "read", "toNative", "materialize"]);

/** Gathers, over one test, the way in which each operation ran. */
export class WayLog {
  readonly #standard: boolean;
  readonly #tallies = new Map<string, Tally>();
  readonly #ways = new Set<Way>();
  readonly #corrections = new Set<string>();

  /** `standard` is whether the test lies outside the extensions. */
  constructor(standard: boolean) {
    this.#standard = standard;
  }

  add({ steps }: Execution): void {
    for (const step of steps) {
      for (const { way, corrections } of step.operations) {
        this.#ways.add(way);
        for (const id of corrections) this.#corrections.add(id);
      }
      if (!CROSSINGS.has(step.kind)) this.#tally(step);
    }
  }

  #tally({ kind, operations }: StepRecord): void {
    // A step that holds functions is emulated for their sake, so it is no suspect itself.
    const functions = operations.filter(({ operation }) => operation !== kind);
    const suspects = functions.length > 0 ? functions : operations;
    const keyOf = ({ operation, dtype }: (typeof operations)[number]): string =>
      `${operation} ${dtype}`;
    const suspectKeys = new Set(suspects.map(keyOf));
    for (const record of operations) {
      const { operation, dtype, way } = record;
      const key = keyOf(record);
      const tally = this.#tallies.get(key) ?? {
        operation,
        dtype,
        standard: this.#standard,
        native: 0,
        corrected: 0,
        composed: 0,
        emulated: 0,
        emulatedWithOthers: 0,
      };
      const alone = suspectKeys.size === 1 && suspectKeys.has(key);
      tally[way === "emulated" && !alone ? "emulatedWithOthers" : way] = 1;
      this.#tallies.set(key, tally);
    }
  }

  get operations(): OperationTally[] {
    return [...this.#tallies.values()];
  }

  get summary(): Pick<Result, "way" | "corrections"> {
    const way = (["emulated", "composed", "corrected", "native"] as const).find((each) =>
      this.#ways.has(each),
    );
    return {
      ...(way !== undefined && { way }),
      ...(this.#corrections.size > 0 && { corrections: [...this.#corrections].sort() }),
    };
  }
}
