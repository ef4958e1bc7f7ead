/** What a join would take of the memory, which Polars does not ask before it allocates. */
import { checkJoinSize, joinBound, type JoinSide } from "@isoframe/standard/backend/join-size";
import type { Footprint } from "@isoframe/standard/backend/room";
import { ARRAY_TYPES, type Field } from "@isoframe/standard/data/column-data";
import type { Dtype } from "@isoframe/standard/dtypes/dtype";
import { isNested } from "@isoframe/standard/dtypes/nested";
import type { JoinStep } from "@isoframe/standard/plan/plan";
import { prefersUnchecked } from "../choices.ts";
import { frameOf, hashRows } from "../library/binding.ts";
import { columnOf, polarsName } from "../library/names.ts";
import { type Query, selectFrom } from "../library/query.ts";

/** Two row numbers, which are gathered in pieces and then put together. */
const BYTES_PER_PAIR = 16;
/** A string is a view of this size, and rows that repeat it share its text. */
const WIDEST_VALUE = 16;
/** The result, and what the next step or the reading makes of it. */
const COPIES = 2;

function hasOwnWidth({ dtype }: Field): boolean {
  return isNested(dtype) || dtype === "unknown";
}

function widthOf(dtype: Dtype): number {
  if (typeof dtype !== "string") return BigInt64Array.BYTES_PER_ELEMENT;
  const arrays: Partial<Record<string, { BYTES_PER_ELEMENT: number }>> = ARRAY_TYPES;
  return arrays[dtype]?.BYTES_PER_ELEMENT ?? WIDEST_VALUE;
}

/** A list is copied for each row that repeats it, so a side that has one is run and measured. */
function rowWidth(fields: readonly Field[], query: Query): number {
  const widths = fields.map((field) => {
    if (!hasOwnWidth(field)) return widthOf(field.dtype);
    const { rows } = query;
    const bytes = Number(rows.column(polarsName(field.name)).estimatedSize());
    return WIDEST_VALUE + bytes / Math.max(rows.height, 1);
  });
  return widths.reduce((total, width) => total + width, 0);
}

export function footprintOf({ inputs }: JoinStep, left: Query, right: Query): Footprint {
  const width = rowWidth(inputs[0].fields, left) + rowWidth(inputs[1].fields, right);
  return { library: "Polars", place: "memory", bytesPerRow: BYTES_PER_PAIR + COPIES * width };
}

/** Whether any keys would leave room. This runs neither side, unless it has to be measured. */
export function surelyFits(step: JoinStep, left: Query, right: Query): boolean {
  const bound = joinBound(step.how, left.mostRows, right.mostRows);
  // With so few rows nothing repeats, and no list need be measured.
  if (left.mostRows <= 1 && right.mostRows <= 1) return true;
  return bound < Infinity && prefersUnchecked(bound, footprintOf(step, left, right));
}

/** A 64-bit hash stands for each row's keys, and is many times quicker to count than a group is. */
function sideOf({ rows }: Query, keys: JoinStep["leftOn"]): JoinSide {
  return {
    length: rows.height,
    keys() {
      const hashes = hashRows(frameOf(selectFrom(rows, keys.map(columnOf))));
      const halves = new Int32Array(hashes.buffer, hashes.byteOffset, 2 * hashes.length);
      const [low, high] = [new Int32Array(hashes.length), new Int32Array(hashes.length)];
      for (let row = 0; row < hashes.length; row++) {
        low[row] = halves[2 * row]!;
        high[row] = halves[2 * row + 1]!;
      }
      return [low, high];
    },
  };
}

/** A bound on the join's rows, or a `LimitError`. A side that is run for this is not run again. */
export function checkedBound(step: JoinStep, left: Query, right: Query): number {
  const { how, leftOn, rightOn } = step;
  if (how === "semi" || how === "anti" || surelyFits(step, left, right))
    return joinBound(how, left.mostRows, right.mostRows);
  const footprint = footprintOf(step, left, right);
  return checkJoinSize(how, sideOf(left, leftOn), sideOf(right, rightOn), footprint);
}
