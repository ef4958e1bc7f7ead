/** How much of a backend's work its library does. */
import { compareText, type OperationTally } from "./report.ts";

/** Adds up the tallies of each operation and dtype, in a fixed order. */
export function sumTallies(tallies: readonly OperationTally[]): OperationTally[] {
  const sums = new Map<string, OperationTally>();
  for (const tally of tallies) {
    const key = `${tally.operation} ${tally.dtype ?? ""}`;
    const sum = sums.get(key);
    sums.set(
      key,
      sum === undefined
        ? tally
        : {
            ...sum,
            standard: sum.standard || tally.standard,
            native: sum.native + tally.native,
            corrected: sum.corrected + tally.corrected,
            composed: (sum.composed ?? 0) + (tally.composed ?? 0),
            emulated: sum.emulated + tally.emulated,
            emulatedWithOthers: sum.emulatedWithOthers + tally.emulatedWithOthers,
            displaced: (sum.displaced ?? 0) + (tally.displaced ?? 0),
          },
    );
  }
  return [...sums].sort(([left], [right]) => compareText(left, right)).map(([, sum]) => sum);
}

/**
 * Whether an operation runs in the library, be it native, corrected or composed. It is `"always"`
 * only if each step that took it out of the library is known to have left for another's sake.
 */
export function runsInLibrary(tally: OperationTally): "always" | "sometimes" | "never" {
  if (tally.native + tally.corrected + (tally.composed ?? 0) === 0) return "never";
  return tally.emulated + tally.emulatedWithOthers === 0 ? "always" : "sometimes";
}

/** Counts of distinct operation and dtype. */
export interface LibraryShare {
  readonly always: number;
  /** In the library for some options or values, and emulated for others. */
  readonly sometimes: number;
  readonly never: number;
  readonly total: number;
}

/** Over every function and step that the run met, on every dtype, in the extensions too. */
export function libraryShare(tallies: readonly OperationTally[]): LibraryShare {
  const share = { always: 0, sometimes: 0, never: 0, total: tallies.length };
  for (const tally of tallies) share[runsInLibrary(tally)]++;
  return share;
}

/**
 * Whether more than half of the operations always run in the library, which a green badge needs.
 * It is false for a backend with no steps, and for one whose steps are the reference's.
 */
export function doesMostOfItsWork({ always, total }: LibraryShare): boolean {
  return 2 * always > total;
}
