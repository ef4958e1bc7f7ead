/** The operations that may have given a wrong result. */
import type { StepRecord } from "@isoframe/standard/contract/contract";
import { ON_LOAN } from "@isoframe/standard/execution/loan";
import { type Case, isNode, partsOf } from "../case/case.ts";

/** Every program has these, so they are blamed only where there is nothing else. */
const CARRIERS = new Set(["select", "assign", "toNative"]);
const CARRYING_METHODS = new Set(["select", "assign", "col", "lit", "rename"]);
const UNBLAMED = new Set(["load", "read", "materialize"]);

/** Those that ran in the library, by the names that its engine knows them by. */
export function blamedOperations(steps: readonly StepRecord[]): string[] {
  const names = new Set<string>();
  for (const { kind, operations, emulated } of steps) {
    // An engine that borrows a lowering may still have changed the step or its result.
    const isEngines = emulated === null || emulated === ON_LOAN;
    if (!isEngines || UNBLAMED.has(kind)) continue;
    for (const { operation, dtype } of operations) {
      // Without keys, these two only carry their functions.
      const isBare = (operation === "aggregate" || operation === "window") && dtype === null;
      if (!isBare) names.add(operation);
    }
  }
  const telling = [...names].filter((name) => !CARRIERS.has(name));
  return (telling.length > 0 ? telling : [...names]).sort();
}

/** The same by the names of the API, for a backend that does not tell its steps. */
export function methodsIn({ program }: Case): string[] {
  const calls = [...partsOf(program)].filter(isNode).filter((node) => node.kind === "call");
  return [...new Set(calls.map(({ name }) => name))].filter((name) => !CARRYING_METHODS.has(name));
}
