/** Columns that left Polars, and go back as the very series that they were read from. */
import type { ColumnOrigin } from "@isoframe/standard/data/column-data";
import { wholeOrigin } from "@isoframe/standard/data/origin";
import { frameOf, numberSeries, type Series } from "../library/binding.ts";
import { nth } from "../library/expr.ts";
import { computeFrom } from "../library/query.ts";
import { exactType } from "./native-types.ts";

/** Tells this adapter's columns from those of other libraries. */
const ownSeries = new WeakSet<object>();

export function seriesOrigin(series: Series): ColumnOrigin {
  ownSeries.add(series);
  return wholeOrigin({ length: series.len(), column: series });
}

/** A new series of the origin's rows; `undefined` unless all lie in series of one type. */
export function originalSeries({ parts, rows }: ColumnOrigin): Series | undefined {
  if (!parts.every(({ column }) => column !== undefined && ownSeries.has(column))) return undefined;
  const all = parts.map(({ column }) => column as Series);
  if (all.length > 1 && new Set(all.map((one) => JSON.stringify(exactType(one)))).size > 1)
    return undefined;
  const frames = all.map((series) => Object.assign(frameOf([series]), { columns: [""] }));
  const whole = frames.reduce((above, below) => above.vstack(below)).getColumns()[0]!;
  if (rows === null) return whole;
  // The cast turns -1 into null. Taking no rows from an array of several chunks makes Polars panic.
  const positions = computeFrom(numberSeries("", rows), nth(0).cast("UInt32"));
  return whole.rechunk(false).takeWithSeries(positions);
}
