/** Operations that move or drop rows, on a column and on a frame. */
import { type Argument, isList, range, type Value } from "../../case/case.ts";
import { known, oneOf, requireTyped, Undetermined } from "../values/cells.ts";
import { asMask, splitOptions } from "../functions/comparison.ts";
import { isInteger } from "../values/dtypes.ts";
import { failure } from "../functions/elementwise.ts";
import {
  broadcast,
  cellAt,
  type Form,
  type FrameMethod,
  isTotallyOrdered,
  keptRows,
  listOf,
  type Method,
  namesOf,
  optionsOf,
  type OracleScope,
  orderedRows,
  pick,
  pickFrame,
  requireRows,
  requireTotalOrder,
  type Rows,
  rulesFor,
  type Series,
  sharedRows,
  unorderedRows,
} from "../values/model.ts";
import { groupsOf, keyValues, sortRows } from "../values/ordering.ts";

export function rowsWhere(masks: readonly Series[], rows: Rows): number[] {
  const spread = masks.map((mask) => broadcast(asMask(mask), rows));
  return range(rows.runs.length).filter((row) => keyValues(spread, row).every(Boolean));
}

/** Python's slice. It may not cut through rows whose order is undefined. */
function sliceOf(rows: Rows, args: readonly Argument[]): [number[], Rows] {
  const [start, stop, given] = args as (number | null | undefined)[];
  const [step, { length }] = [given ?? 1, rows.runs];
  const [lowest, highest] = step > 0 ? [0, length] : [-1, length - 1];
  const place = (bound: number | null | undefined, otherwise: number): number =>
    bound == null
      ? otherwise
      : Math.min(highest, Math.max(lowest, bound < 0 ? bound + length : bound));
  const end = place(stop, step > 0 ? highest : lowest);
  const positions: number[] = [];
  for (let row = place(start, step > 0 ? lowest : highest); (end - row) * step > 0; row += step)
    positions.push(row);
  const taken = new Set(positions);
  const cutsRun = rows.runs.some(
    (run, row) => run === rows.runs[row + 1] && taken.has(row) !== taken.has(row + 1),
  );
  if (cutsRun || !rows.hasOrder) throw new Undetermined("the order of the rows is not defined");
  const runs = positions.map((row) => Math.sign(step) * rows.runs[row]!);
  return [positions, { runs, hasOrder: true }];
}

function indicesFrom(given: Argument | undefined, scope: OracleScope): Series {
  if (!isList(given)) return scope.operand(given);
  const rows = orderedRows(given.length);
  return { name: undefined, dtype: "int64", rows, cells: given as Value[] };
}

function take(self: Series, indices: Series, { world }: OracleScope): Series {
  requireTotalOrder(requireRows(self));
  requireTyped(isInteger(indices.dtype) || indices.literal !== undefined);
  const cells = indices.cells.map(known).map((index) => {
    if (index === null) return null;
    const isInRange = Number(index) >= 0 && Number(index) < self.cells.length;
    return isInRange ? cellAt(self, Number(index)) : failure("ValueError", world);
  });
  return { ...self, cells, rows: indices.rows };
}

function rowsOfKeys(keys: readonly Series[]): Rows {
  const rows = sharedRows(keys.map(requireRows))!;
  requireTotalOrder(rows);
  return rows;
}

type Indices = (
  keys: readonly Series[],
  options: Argument | undefined,
  scope: OracleScope,
) => Series;

const INDICES: Record<string, Indices> = {
  sortedIndices(keys, options, { world }) {
    const rows = rowsOfKeys(keys);
    const cells = sortRows(keys, rows, options, world).positions.map(BigInt);
    return { name: keys[0]!.name, dtype: "int64", rows, cells };
  },
  uniqueIndices(keys, options) {
    const { skipNulls = true } = optionsOf<{ skipNulls: boolean }>(options);
    const cells = [...groupsOf(keys, rowsOfKeys(keys).runs.length).values()]
      .filter(([row]) => !skipNulls || !keyValues(keys, row!).includes(null))
      .map((members) => oneOf(members.map(BigInt)));
    const rows = { ...unorderedRows(cells.length), isResized: true };
    return { name: keys[0]!.name, dtype: "int64", rows, cells };
  },
};

export const positionForms: Record<string, Form> = rulesFor(
  INDICES,
  (indices): Form =>
    ({ receiver, args }, scope) => {
      const [columns, options] = splitOptions(args);
      const keys = [...listOf(receiver), ...columns].map((key) => scope.column(key));
      return indices(keys, options, scope);
    },
);

export const positionMethods: Record<string, Method> = {
  filter(self, [mask], scope) {
    const rows = requireRows(self);
    const kept = rowsWhere([scope.operand(mask)], rows);
    return pick(self, kept, { ...keptRows(rows, kept), isResized: true });
  },
  sort(self, [options], { world }) {
    const own = requireRows(self);
    const { positions } = sortRows([self], own, options, world);
    // Rows that tie hold the same value, so their order cannot be seen.
    const rows = isTotallyOrdered(own) ? own : { ...own, ...orderedRows(positions.length) };
    return { ...pick(self, positions, rows), keepsSign: false };
  },
  sliceRows(self, args) {
    const [positions, rows] = sliceOf(requireRows(self), args);
    return pick(self, positions, { ...rows, isResized: true });
  },
  take: (self, [indices], scope) => take(self, indicesFrom(indices, scope), scope),
  getValue: (self, [index], scope) => take(self, scope.operand(index), scope),
};

const sliceRows: FrameMethod = (frame, args) => pickFrame(frame, ...sliceOf(frame.rows, args));

export const positionFrameMethods: Record<string, FrameMethod> = {
  filter(frame, args, scope) {
    const masks = args.map((mask) => scope.column(mask));
    const kept = rowsWhere(masks, frame.rows);
    return pickFrame(frame, kept, keptRows(frame.rows, kept));
  },
  sort(frame, [given, options], scope) {
    const names = listOf(given).length > 0 ? listOf(given) : namesOf(frame);
    const keys = names.map((key) => broadcast(scope.column(key), frame.rows));
    const { ascending } = optionsOf<{ ascending: Argument }>(options);
    if (isList(ascending) && ascending.length !== keys.length)
      throw new Undetermined("each key needs one direction");
    const { positions, rows } = sortRows(keys, frame.rows, options, scope.world);
    return pickFrame(frame, positions, rows);
  },
  take(frame, [given], scope) {
    const indices = indicesFrom(given, scope);
    const rows = { ...requireRows(indices), isResized: false };
    return { rows, columns: frame.columns.map((one) => ({ ...take(one, indices, scope), rows })) };
  },
  sliceRows,
  head: (frame, [count = 5], scope) => sliceRows(frame, [0, count], scope),
  tail: (frame, [count = 5], scope) =>
    sliceRows(frame, count === 0 ? [0, 0] : [-(count as number)], scope),
};
