import { type ColumnData, isValid } from "@isoframe/standard/data/column-data";
import { type Dtype, isFloat } from "@isoframe/standard/dtypes/dtype";
import { bigintsOf, floatsOf, fromBigints, fromNumbers } from "../column/lanes.ts";
import type { Groups } from "../keys/groups.ts";

/** The product of each group's values, and on each row the product so far. Integers wrap. */
export function products(
  column: ColumnData,
  groups: Groups,
  dtype: Dtype,
): Record<"totals" | "running", ColumnData> {
  const { ids, mask, size, length } = groups;
  const { validity } = column;
  if (isFloat(dtype)) {
    const floats = floatsOf(column);
    const totals = new Float64Array(size).fill(1);
    const running = new Float64Array(length);
    for (let row = 0; row < length; row++) {
      if (isValid(validity, row)) running[row] = totals[ids[row & mask]!]! *= floats[row]!;
    }
    return { totals: fromNumbers(dtype, totals), running: fromNumbers(dtype, running, validity) };
  }
  const bigints = bigintsOf(column);
  const totals = new BigInt64Array(size).fill(1n);
  const running = new BigInt64Array(length);
  for (let row = 0; row < length; row++) {
    const group = ids[row & mask]!;
    if (isValid(validity, row))
      running[row] = totals[group] = BigInt.asIntN(64, totals[group]! * bigints[row]!);
  }
  return { totals: fromBigints(dtype, totals), running: fromBigints(dtype, running, validity) };
}
