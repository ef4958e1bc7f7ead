/** The frame operations that choose, compute or reduce columns. */
import type { Dtype } from "@isoframe/standard";
import { type Argument, call, callExport, col, isList, isOptions, range } from "../../case/case.ts";
import { Undetermined } from "../values/cells.ts";
import { isFloat } from "../values/dtypes.ts";
import {
  columnOf,
  type Frame,
  frameFrom,
  type FrameMethod,
  keptRows,
  listOf,
  namesOf,
  optionsOf,
  type OracleScope,
  orderedRows,
  pick,
  pickFrame,
  renamed,
  type Series,
  sharedRows,
  unorderedRows,
} from "../values/model.ts";
import { presence } from "../values/nested-cells.ts";
import { groupsOf, keyValues } from "../values/ordering.ts";

const REDUCTIONS = "any all min max sum prod mean median std var".split(" ");
const OPERATORS =
  "add sub mul div floorDiv mod pow eq ne lt le gt ge and or not neg abs isNull isNaN".split(" ");

function selection(args: readonly Argument[], scope: OracleScope): Series[] {
  const columns: Series[] = [];
  for (const item of args) {
    if (isList(item)) {
      columns.push(...selection(item, scope));
    } else if (isOptions(item)) {
      for (const [name, one] of Object.entries(item))
        columns.push(renamed(scope.column(one), name));
    } else {
      const series = scope.column(item);
      columns.push(series.name === undefined ? renamed(series, "literal") : series);
    }
  }
  return columns;
}

export const select: FrameMethod = (_, args, scope) => {
  const columns = selection(args, scope);
  const shared = sharedRows(columns.map((column) => column.rows)) ?? orderedRows(1);
  const rows = { runs: shared.runs, hasOrder: shared.hasOrder, isResized: false };
  const onRows = ({ name, dtype, cells, keepsSign, literal }: Series): Series => {
    return { name, dtype, rows, cells, keepsSign, literal };
  };
  return { rows, columns: frameFrom(columns, shared).columns.map(onRows) };
};

const assign: FrameMethod = (frame, args, scope) => {
  if (args.length === 0) return frame;
  const { columns } = frameFrom(selection(args, scope), frame.rows);
  const byName = new Map([...frame.columns, ...columns].map((column) => [column.name, column]));
  return frameFrom([...byName.values()], frame.rows);
};

/** Evaluates the expressions on each group as a frame of its own. */
export const aggregate: FrameMethod = (frame, args, scope) => {
  const keys = frame.keys!.map((name) => columnOf(frame, name));
  const groups = [...groupsOf(keys, frame.rows.runs.length).values()];
  const rows = unorderedRows(groups.length);
  // The group of no rows is there for the names and dtypes.
  const [shapes, ...results] = [[], ...groups].map((members) =>
    selection(args, scope.within(pickFrame(frame, members, keptRows(frame.rows, members)))),
  );
  if (shapes!.some((shape) => shape.rows !== undefined))
    throw new Undetermined("aggregate needs one value for each group");
  const firsts = groups.map(([row]) => row!);
  return frameFrom(
    [
      ...keys.map((key) => ({ ...pick(key, firsts, rows), keepsSign: false })),
      ...shapes!.map(({ name, dtype }, at) => {
        return { name, dtype, rows, cells: results.map((group) => group[at]!.cells[0]!) };
      }),
    ],
    rows,
  );
};

function chosenNames(frame: Frame, options: Argument | undefined): string[] {
  return optionsOf<{ columnNames: string[] }>(options).columnNames ?? namesOf(frame);
}

function onEach(names: readonly string[], method: string, args: readonly Argument[]): Argument[] {
  return names.map((name) => call(col(name), method, ...args));
}

function forAll(names: readonly string[], rule: (name: string) => FrameMethod): object {
  return Object.fromEntries(names.map((name) => [name, rule(name)]));
}

export const frameMethods: Record<string, FrameMethod> = {
  select,
  assign,
  persist: (frame) => frame,
  drop(frame, args) {
    const dropped = args.flat().map((name) => columnOf(frame, name));
    const kept = frame.columns.filter((column) => !dropped.includes(column));
    return frameFrom(kept, frame.rows);
  },
  rename(frame, [mapping]) {
    const pairs = Object.entries(mapping as Record<string, string>);
    const names = new Map(pairs.map(([from, to]) => [columnOf(frame, from), to]));
    const columns = frame.columns.map((one) => renamed(one, names.get(one) ?? one.name!));
    return frameFrom(columns, frame.rows);
  },
  cast(frame, [dtypes], scope) {
    const pairs = Object.entries(dtypes as Record<string, Dtype>);
    const casts = pairs.map(([name, dtype]) => call(col(name), "cast", dtype));
    return assign(frame, casts, scope);
  },
  dropNulls(frame, [options]) {
    const columns = chosenNames(frame, options).map((name) => presence(columnOf(frame, name)));
    const kept = range(frame.rows.runs.length).filter(
      (row) => !keyValues(columns, row).includes(null),
    );
    return pickFrame(frame, kept, keptRows(frame.rows, kept));
  },
  fillNull: (frame, [value, options], scope) =>
    assign(frame, onEach(chosenNames(frame, options), "fillNull", [value!]), scope),
  fillNaN(frame, [value, options], scope) {
    const floats = chosenNames(frame, options).filter((name) =>
      isFloat(columnOf(frame, name).dtype),
    );
    return assign(frame, onEach(floats, "fillNaN", [value!]), scope);
  },
  groupBy: (frame, keys) => ({ ...frame, keys: listOf(keys).flat() as string[] }),
  ...forAll(OPERATORS, (name) => (frame, args, scope) => {
    const series = args.map((operand) => scope.operand(operand));
    if (series.some(({ rows }) => rows !== undefined)) throw new Undetermined("not a single value");
    return assign(frame, onEach(namesOf(frame), name, args), scope);
  }),
  ...forAll(
    REDUCTIONS,
    (name) => (frame, args, scope) => select(frame, onEach(namesOf(frame), name, args), scope),
  ),
};

export const groupMethods: Record<string, FrameMethod> = {
  aggregate,
  size: (frame, _, scope) => aggregate(frame, [{ size: callExport("len") }], scope),
  ...forAll(REDUCTIONS, (name) => (frame, args, scope) => {
    const others = namesOf(frame).filter((column) => !frame.keys!.includes(column));
    return aggregate(frame, onEach(others, name, args), scope);
  }),
};
