import type { OperationTally, Result } from "@isoframe/reports/report";
import type { Backend } from "@isoframe/standard";
import { runtimeOf } from "@isoframe/standard/api/recipes/internal";
import type {
  Execution,
  OperationRecord,
  StepRecord,
  Way,
} from "@isoframe/standard/contract/contract";
import type { ConformanceTest } from "../conformance-test.ts";
import { Compositions } from "./compositions.ts";

type Tally = { -readonly [Key in keyof OperationTally]-?: OperationTally[Key] };

/** These move data in and out of the library, and are not operations of the standard. */
const CROSSINGS = new Set<StepRecord["kind"]>(["load", "read", "toNative", "materialize"]);

function keyOf({ operation, dtype }: OperationRecord): string {
  return `${operation} ${dtype}`;
}

/** The operations for whose sake a step may have left the library. */
function suspectsOf({ kind, operations }: StepRecord): Set<string> {
  const named = operations.filter(({ isCause }) => isCause);
  // A step that has no keys and holds functions is nothing but those functions.
  const working = operations.filter(({ operation, dtype }) => operation !== kind || dtype !== null);
  return new Set([named, working, operations].find((each) => each.length > 0)?.map(keyOf));
}

/** Gathers, over one test, the way in which each operation ran. */
export class WayLog {
  readonly #test: Pick<ConformanceTest, "id" | "extension">;
  readonly #tallies = new Map<string, Tally>();
  readonly #ways = new Set<Way>();
  readonly #corrections = new Set<string>();
  readonly #compositions = new Compositions();

  constructor(test: Pick<ConformanceTest, "id" | "extension">) {
    this.#test = test;
  }

  /** Follows what is built and run on the backend, until the result is called. */
  watch(backend: Backend): () => void {
    // A backend need not come from `defineBackend`, nor from this version of it.
    const listeners = runtimeOf(backend)?.memberListeners;
    listeners?.add(this.#compositions);
    const stopObserving = backend.observe?.((execution) => this.#add(execution));
    return () => {
      listeners?.delete(this.#compositions);
      stopObserving?.();
    };
  }

  #add({ steps }: Execution): void {
    for (const step of steps) {
      for (const { operation, way, corrections } of step.operations) {
        this.#ways.add(way);
        if (way === "composed") this.#compositions.composedByEngine(operation);
        for (const id of corrections) this.#corrections.add(id);
      }
      if (!CROSSINGS.has(step.kind)) this.#tally(step);
    }
  }

  #tally(step: StepRecord): void {
    const suspects = suspectsOf(step);
    for (const record of step.operations) {
      const { operation, dtype, way } = record;
      const key = keyOf(record);
      const tally = this.#tallies.get(key) ?? {
        operation,
        dtype,
        standard: this.#test.extension === undefined,
        native: 0,
        corrected: 0,
        composed: 0,
        emulated: 0,
        emulatedWithOthers: 0,
        displaced: 0,
      };
      if (way !== "emulated") tally[way] = 1;
      else if (!suspects.has(key)) tally.displaced = 1;
      else tally[suspects.size === 1 ? "emulated" : "emulatedWithOthers"] = 1;
      this.#tallies.set(key, tally);
    }
  }

  get operations(): OperationTally[] {
    return [...this.#tallies.values()];
  }

  get #way(): Way {
    if (this.#ways.has("emulated")) return "emulated";
    if (this.#compositions.includeSubjectOf(this.#test.id)) return "composed";
    return this.#corrections.size > 0 ? "corrected" : "native";
  }

  get summary(): Pick<Result, "way" | "corrections"> {
    return {
      ...(this.#ways.size > 0 && { way: this.#way }),
      ...(this.#corrections.size > 0 && { corrections: [...this.#corrections].sort() }),
    };
  }
}
