/** The frame operations that stack, spread or thin out rows. */
import { type Argument, call, col, type Value } from "../../case/case.ts";
import { known, oneOf, requireTyped, Undetermined } from "../values/cells.ts";
import { isSame } from "../values/dtypes.ts";
import { aggregate, select } from "./frames.ts";
import {
  columnOf,
  type Frame,
  frameFrom,
  type FrameMethod,
  keptRows,
  listOf,
  namesOf,
  optionsOf,
  pickFrame,
  requireTotalOrder,
  unorderedRows,
} from "../values/model.ts";
import { groupsOf, keyOf } from "../values/ordering.ts";
import { constant, unify } from "../functions/promotion.ts";

export function concat(frames: readonly Frame[]): Frame {
  const [first] = frames as [Frame];
  if (frames.some((frame) => keyOf(namesOf(frame)) !== keyOf(namesOf(first))))
    throw new Undetermined("concat needs the same names");
  let last = -1;
  const runs = frames.flatMap(({ rows }) =>
    rows.runs.map((run, row) => (run === rows.runs[row - 1] ? last : ++last)),
  );
  const hasOrder = frames.every((frame) => frame.rows.hasOrder);
  const rows = hasOrder ? { runs, hasOrder } : unorderedRows(runs.length);
  const columns = first.columns.map((column, at) => {
    const parts = frames.map((frame) => frame.columns[at]!);
    requireTyped(parts.every(({ dtype }) => isSame(dtype, column.dtype)));
    const keepsSign = parts.every((part) => part.keepsSign);
    return { ...column, rows, keepsSign, cells: parts.flatMap((part) => part.cells) };
  });
  return { columns, rows };
}

const unique: FrameMethod = (frame, [options]) => {
  const { subset = namesOf(frame), keep = "any" } = optionsOf<{ subset: Argument; keep: string }>(
    options,
  );
  const keys = listOf(subset).map((name) => columnOf(frame, name));
  const groups = [...groupsOf(keys, frame.rows.runs.length).values()];
  if (keep === "any") {
    const rows = unorderedRows(groups.length);
    const columns = frame.columns.map((column) => {
      const cells = groups.map((members) => oneOf(members.map((row) => known(column.cells[row]!))));
      return { ...column, rows, cells, keepsSign: false };
    });
    return { columns, rows };
  }
  if (keep !== "none") requireTotalOrder(frame.rows);
  const kept = groups
    .filter((members) => keep !== "none" || members.length === 1)
    .map((members) => members.at(keep === "last" ? -1 : 0)!)
    .sort((a, b) => a - b);
  return pickFrame(frame, kept, keptRows(frame.rows, kept));
};

interface UnpivotOptions {
  readonly on: Argument;
  readonly index: Argument;
  readonly variableName: string;
  readonly valueName: string;
}

const unpivot: FrameMethod = (frame, [options], { world }) => {
  const given = optionsOf<UnpivotOptions>(options);
  const { variableName = "variable", valueName = "value" } = given;
  const index = listOf(given.index).map((name) => columnOf(frame, name));
  const on =
    given.on === undefined
      ? frame.columns.filter((column) => !index.includes(column))
      : listOf(given.on).map((name) => columnOf(frame, name));
  if (on.length === 0) throw new Undetermined("unpivot needs a column");
  return concat(
    unify(on, world).map((values) => {
      const variable = { ...constant(values.name!, "string"), name: variableName };
      return frameFrom([...index, variable, { ...values, name: valueName }], frame.rows);
    }),
  );
};

interface PivotOptions {
  readonly on: string;
  readonly onValues: readonly Value[];
  readonly values: string;
  readonly index: Argument;
  readonly aggregate: string;
}

const pivot: FrameMethod = (frame, [options], scope) => {
  const { on, onValues, values, index, aggregate: reduction } = optionsOf<PivotOptions>(options);
  if (on === undefined || values === undefined || !onValues || !reduction)
    throw new Undetermined("pivot lacks an option");
  const cells = onValues.map((value) => {
    const inCell = call(col(values), "filter", call(col(on), "isIn", [value]));
    return call(call(inCell, reduction), "rename", String(value));
  });
  const keys = listOf(index ?? namesOf(frame).filter((name) => name !== on && name !== values));
  if (keys.length === 0) return select(frame, cells, scope);
  return aggregate({ ...frame, keys: keys as string[] }, cells, scope);
};

export const reshapeMethods: Record<string, FrameMethod> = { unique, unpivot, pivot };
