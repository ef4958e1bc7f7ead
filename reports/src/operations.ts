/** How much of a backend's work its library does. */
import { compareText, type OperationTally } from "./report.ts";

const EVERYDAY_DTYPES = new Set(["bool", "int32", "float64", "string", null]);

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
          },
    );
  }
  return [...sums].sort(([left], [right]) => compareText(left, right)).map(([, sum]) => sum);
}

/**
 * Whether an operation runs in the library. One that left it only in the company of others, and ran
 * in it elsewhere, is `"always"`: it was not the cause.
 */
export function runsInLibrary(tally: OperationTally): "always" | "sometimes" | "never" {
  if (tally.native + tally.corrected + (tally.composed ?? 0) === 0) return "never";
  return tally.emulated === 0 ? "always" : "sometimes";
}

/** Counts of distinct operation and dtype. */
export interface LibraryShare {
  readonly always: number;
  /** In the library for some options or values, and emulated for others. */
  readonly sometimes: number;
  readonly never: number;
  readonly total: number;
}

/** Over the standard's operations on bool, int32, float64 and string, and the steps on whole rows. */
export function libraryShare(tallies: readonly OperationTally[]): LibraryShare {
  const counted = tallies.filter(({ standard, dtype }) => standard && EVERYDAY_DTYPES.has(dtype));
  const share = { always: 0, sometimes: 0, never: 0, total: counted.length };
  for (const tally of counted) share[runsInLibrary(tally)]++;
  return share;
}
