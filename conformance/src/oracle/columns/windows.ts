/** Operations that give each row a value which depends on other rows. */
import type { Dtype } from "@isoframe/standard";
import { type Argument, range, type Value } from "../../case/case.ts";
import { arithmetic } from "../functions/arithmetic.ts";
import { cast } from "../functions/casts.ts";
import { type Cell, known, requireTyped } from "../values/cells.ts";
import { bitsOf, isNumeric, isUnsigned, totalOf } from "../values/dtypes.ts";
import {
  broadcast,
  type Form,
  keptRows,
  listOf,
  type Method,
  optionsOf,
  pickFrame,
  requireRows,
  requireTotalOrder,
  rulesFor,
  type Series,
} from "../values/model.ts";
import { compareValues, extreme, groupsOf, sortRows } from "../values/ordering.ts";
import { summedDtype, sumOf } from "./reductions.ts";
import { mean } from "./statistics.ts";
import { type Amount, runningProducts, runningSums } from "./totals.ts";

function inOrder(self: Series, dtype: Dtype, rule: (values: Value[]) => Cell[]): Series {
  const rows = requireRows(self);
  requireTotalOrder(rows);
  return { name: self.name, dtype, rows, cells: rule(self.cells.map(known)) };
}

const present = (values: readonly Value[]): Amount[] =>
  values.filter((value) => value !== null) as Amount[];

/** `totals` starts with the total of no values. A null stays null, and the total carries on. */
function cumulative(self: Series, dtype: Dtype, totals: (values: Amount[]) => Cell[]): Series {
  return inOrder(self, dtype, (values) => {
    const running = totals(present(values));
    let seen = 0;
    return values.map((value) => (value === null ? null : running[++seen]!));
  });
}

function scan(values: readonly Value[], step: (sofar: Value, value: Value) => Value): Value[] {
  let sofar: Value = null;
  return values.map((value) => (sofar = step(sofar, value)));
}

const fillForward = (values: readonly Value[]): Value[] => scan(values, (last, one) => one ?? last);

function shift(self: Series, offset: Argument = 1): Series {
  return inOrder(self, self.dtype, (values) =>
    values.map((_, row) => values[row - (offset as number)] ?? null),
  );
}

function rolling(
  self: Series,
  [size, options]: readonly Argument[],
  dtype: Dtype,
  rule: (window: Amount[]) => Cell,
): Series {
  const { minSamples = size as number } = optionsOf<{ minSamples: number }>(options);
  return inOrder(self, dtype, (values) => {
    const amounts = present(values);
    // The window is `amounts` from `start` to `end`. While it holds the same, so does its result.
    let [start, end] = [0, 0];
    let result: Cell = null;
    return values.map((value, row) => {
      const leaving = values[row - (size as number)] ?? null;
      if (value === null && leaving === null) return result;
      if (value !== null) end++;
      if (leaving !== null) start++;
      result = end - start < minSamples ? null : rule(amounts.slice(start, end));
      return result;
    });
  });
}

function rank(self: Series, [options]: readonly Argument[]): Series {
  const { method = "average", descending } = optionsOf<{ method: string; descending: boolean }>(
    options,
  );
  const rows = requireRows(self);
  if (method === "ordinal") requireTotalOrder(rows);
  const valueOf = (tie: readonly number[]): Value => known(self.cells[tie[0]!]!);
  const ties = [...groupsOf([self], self.cells.length).values()]
    .filter((tie) => valueOf(tie) !== null)
    .sort((a, b) => (descending ? -1 : 1) * compareValues(valueOf(a), valueOf(b)));
  const cells: Cell[] = self.cells.map(() => null);
  let before = 0;
  ties.forEach((tie, distinctBefore) => {
    const [min, max] = [before + 1, before + tie.length];
    tie.forEach((row, at) => {
      const place = { min, max, dense: distinctBefore + 1, ordinal: min + at }[method];
      cells[row] = place === undefined ? (min + max) / 2 : BigInt(place);
    });
    before = max;
  });
  return { name: self.name, dtype: method === "average" ? "float64" : "int64", rows, cells };
}

export const windowMethods: Record<string, Method> = {
  cumulativeSum(self, _, { world }) {
    const dtype = summedDtype(self);
    return cumulative(self, dtype, (values) => runningSums(values, dtype, world));
  },
  cumulativeProd(self, _, { world }) {
    requireTyped(isNumeric(self.dtype));
    const dtype = totalOf(self.dtype);
    return cumulative(self, dtype, (values) => runningProducts(values, dtype, world));
  },
  ...rulesFor(
    { cumulativeMin: -1, cumulativeMax: 1 } as const,
    (direction): Method =>
      (self) =>
        cumulative(self, self.dtype, (values) =>
          scan([null, ...values], (best, value) => extreme([best, value], direction)),
        ),
  ),
  forwardFill: (self) => inOrder(self, self.dtype, fillForward),
  backwardFill: (self) => inOrder(self, self.dtype, (all) => fillForward(all.reverse()).reverse()),
  shift: (self, [offset]) => shift(self, offset),
  diff(self, [offset], { world }) {
    const { dtype } = self;
    const signed = isUnsigned(dtype) ? (`int${Math.min(64, 2 * bitsOf(dtype))}` as Dtype) : dtype;
    const operand = cast(self, signed, world);
    return arithmetic("sub", operand, shift(operand, offset), world);
  },
  rank,
  rollingSum(self, args, { world }) {
    const dtype = summedDtype(self);
    return rolling(self, args, dtype, (window) => sumOf(window, dtype, world));
  },
  rollingMean(self, args) {
    requireTyped(isNumeric(self.dtype));
    return rolling(self, args, "float64", mean);
  },
};

export const windowForms: Record<string, Form> = {
  /** Evaluates the receiver on each group as a frame of its own. */
  over({ receiver, args: [partition, options] }, scope) {
    const { frame, world } = scope;
    const keys = listOf(partition).map((key) => scope.column(key));
    const orderBy = listOf(optionsOf<{ orderBy: Argument }>(options).orderBy);
    const onGroup = (members: number[]): { rows: number[]; result: Series } => {
      const group = pickFrame(frame, members, keptRows(frame.rows, members));
      const orderKeys = orderBy.map((key) => scope.within(group).column(key));
      const { positions, rows } =
        orderKeys.length === 0
          ? { positions: range(members.length), rows: group.rows }
          : sortRows(orderKeys, group.rows, options, world);
      const result = scope.within(pickFrame(group, positions, rows)).operand(receiver);
      return { rows: positions.map((at) => members[at]!), result: broadcast(result, rows) };
    };
    const cells: Cell[] = frame.rows.runs.map(() => null);
    for (const members of groupsOf(keys, cells.length).values()) {
      const { rows, result } = onGroup(members);
      rows.forEach((row, at) => (cells[row] = result.cells[at]!));
    }
    const { name, dtype } = onGroup([]).result;
    return { name, dtype, cells, rows: frame.rows };
  },
};
