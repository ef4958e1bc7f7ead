/** The two ways in which kernels read a column of lists. */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import { isList } from "@isoframe/standard/dtypes/nested";
import { gather, Gathered, gatherMask, Repeated } from "./gather.ts";
import { intersect, type Mask, spreadMask } from "./null-mask.ts";
import { positions, sequence } from "./positions.ts";
import { viewRows } from "./view.ts";
import { offsetsOf } from "./nested-layout.ts";

/** For kernels that visit every element: `offsets` run from 0 to the end of `elements`. */
export interface Lists {
  readonly offsets: Int32Array;
  readonly elements: ColumnData;
  readonly validity: Mask;
}

function shifted(offsets: Int32Array, distance: number): Int32Array {
  const result = new Int32Array(offsets.length);
  for (let at = 0; at < result.length; at++) result[at] = offsets[at]! + distance;
  return result;
}

export function listsOf(column: ColumnData): Lists {
  const { validity } = column;
  const [offsets, elements] = [offsetsOf(column), column.children![0]!];
  const first = offsets[0]!;
  return {
    offsets: first === 0 ? offsets : shifted(offsets, -first),
    elements: viewRows(elements, first, offsets[column.length]!),
    validity,
  };
}

/**
 * For kernels that look into lists where they lie: row `i` is list number `rows[i]` of `offsets`.
 * A lambda sees its row's list once for each element, and copying that would take quadratic time.
 */
export interface Spans extends Lists {
  readonly rows: Int32Array;
}

export function spansOf(column: ColumnData): Spans {
  const within = (source: ColumnData, rows: Int32Array, validity: Mask): Spans => ({
    offsets: offsetsOf(source),
    elements: source.children![0]!,
    rows,
    validity,
  });
  const { length } = column;
  if (column instanceof Repeated)
    return within(column.single, new Int32Array(length), spreadMask(column.single, length));
  const pending = column instanceof Gathered ? column.pending : undefined;
  if (pending === undefined) return within(column, sequence(length), column.validity);
  const { source, rows } = pending;
  const validity = intersect(rows.validity, gatherMask(source, rows.values));
  return within(source, rows.values, validity);
}

/** The column with nulls also in the rows that `mask` leaves out. */
export function masked(column: ColumnData, mask: Mask): ColumnData {
  if (mask === null) return column;
  const { dtype, length } = column;
  if (isList(dtype)) return gather(column, positions(sequence(length), mask));
  const { values, children } = column;
  const validity = intersect(mask, column.validity);
  return { dtype, length, values, validity, ...(children && { children }) };
}
