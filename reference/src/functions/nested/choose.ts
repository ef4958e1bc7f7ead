/** `when` and `coalesce` among whole lists or structs. */
import { type ColumnData, isValid } from "@isoframe/standard/data/column-data";
import { truthOf } from "../../column/bits.ts";
import { gather } from "../../column/gather.ts";
import { complement, countValid } from "../../column/null-mask.ts";
import { positions, rowsIn } from "../../column/positions.ts";
import { stack } from "../../column/splice.ts";
import type { NestedKernels } from "./kernel.ts";

/** Rows that have their values, and those values. */
export interface Part {
  readonly rows: Int32Array;
  readonly values: ColumnData;
}

/** One column from parts that hold each of its rows once, each part in ascending order. */
export function merge(parts: readonly Part[]): ColumnData {
  if (parts.length === 1) return parts[0]!.values;
  const stacked = stack(parts.map(({ values }) => values));
  const places = new Int32Array(stacked.length);
  let place = 0;
  for (const { rows } of parts)
    for (let at = 0; at < rows.length; at++) places[rows[at]!] = place++;
  return gather(stacked, positions(places));
}

function choose(picks: Uint8Array, first: ColumnData, second: ColumnData): ColumnData {
  const { length } = first;
  const count = countValid(picks, length);
  if (count === 0 || count === length) return isValid(picks, 0) ? first : second;
  const part = (column: ColumnData, mask: Uint8Array): Part => {
    const rows = rowsIn(mask, length);
    return { rows, values: gather(column, positions(rows)) };
  };
  return merge([part(first, picks), part(second, complement(picks))]);
}

export const choices: NestedKernels<"when" | "coalesce"> = {
  when: ([condition, first, second]) => choose(truthOf(condition), first, second),
  coalesce: ([column, filler]) =>
    column.validity === null ? column : choose(column.validity, column, filler),
};
