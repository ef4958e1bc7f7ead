import type { Lowering } from "@isoframe/standard/contract/contract";
import { isFloat } from "@isoframe/standard/dtypes/dtype";
import type { Aggregation } from "@isoframe/standard/plan/expression";
import type { DataFrame } from "danfojs";
import { prefersAgg } from "../choices.ts";
import type { CorrectionId, DanfoContext } from "../corrections.ts";
import { distinctKeys } from "./keys.ts";
import { isMethodOfSeries, reducerOf } from "./reductions.ts";
import {
  type Cell,
  type Cells,
  cellsOf,
  columnName,
  type DanfoTable,
  discard,
  frameOf,
  hasNaN,
  hasNull,
  repeated,
  tableOf,
} from "../library/table.ts";

const GROUP_METHODS = ["sum", "mean", "min", "max", "count"] as const;
type GroupMethod = (typeof GROUP_METHODS)[number];

/** The columns of a table, split by a `groupby`. */
export class Groups {
  readonly #columns: readonly Cells[];
  readonly #keyCount: number;
  readonly #groupby: ReturnType<DataFrame["groupby"]>;
  readonly #groups: [label: string, columns: Record<string, Cells>][];

  /** There is at least one key and one row. `carried` are the columns that will be asked for. */
  constructor(keys: readonly Cells[], carried: readonly Cells[], context: DanfoContext) {
    const labels = distinctKeys(keys, "-", context);
    this.#keyCount = labels.length;
    this.#columns = [...labels, ...new Set(carried.filter((cells) => !labels.includes(cells)))];
    const frame = frameOf(this.#columns);
    this.#groupby = frame.groupby(labels.map((_, at) => columnName(at)));
    discard(frame);
    this.#groups = Object.entries(this.#groupby.groups);
  }

  get count(): number {
    return this.#groups.length;
  }

  /** The column's cells in each group. */
  split(cells: Cells): Cells[] {
    const name = columnName(this.#columns.indexOf(cells));
    return this.#groups.map(([, columns]) => columns[name]!);
  }

  /** The column's first cell in each group. */
  firsts(cells: Cells): Cells {
    return this.split(cells).map((group) => group[0] as Cell);
  }

  /** One of the library's grouped reductions, whose rows come in an order of their own. */
  reduce(cells: Cells, method: GroupMethod): Cells {
    const name = columnName(this.#columns.indexOf(cells));
    const rows = this.#groupby.col([name])[method]().values as Cell[][];
    const results = new Map(
      rows.map((row) => [row.slice(0, this.#keyCount).join("-"), row.at(-1)]),
    );
    return this.#groups.map(([label]) => results.get(label) as Cell);
  }
}

/** Whether a `Groupby` has this reduction. It has no notion of a missing value. */
function suitsAgg({ fn, input, dtype }: Aggregation, cells: Cells, context: DanfoContext): boolean {
  if (input === null || !isFloat(input.dtype) || dtype === "float32") return false;
  return (
    GROUP_METHODS.includes(fn as GroupMethod) &&
    !(hasNull(cells) && context.corrects("skip-nulls")) &&
    !((fn === "min" || fn === "max") && hasNaN(cells) && context.corrects("nan-propagates"))
  );
}

export const aggregate: Lowering<"aggregate", DanfoTable, CorrectionId> = (step, context) => {
  const reducers = step.columns.map((column) => reducerOf(column, context.within(column)));
  return (table) => {
    const keys = step.keys.map((key) => cellsOf(table, key));
    // `len` has no input, and any column has the length that it needs.
    const inputs = step.columns.map(({ input }) =>
      input ? cellsOf(table, input) : (keys[0] ?? repeated(0, table.length)),
    );
    if (keys.length === 0) {
      for (const column of step.columns)
        if (!isMethodOfSeries(column)) context.within(column).composes();
      const results = reducers.map((reduce, at) => reduce([inputs[at]!]));
      return tableOf(step.fields, results);
    }
    if (table.length === 0 && context.corrects("no-rows")) {
      const empty = step.fields.map(() => []);
      return tableOf(step.fields, empty);
    }
    const groups = new Groups(keys, [...keys, ...inputs], context);
    const results = step.columns.map((column, at) => {
      const own = context.within(column);
      if (prefersAgg(groups.count) && suitsAgg(column, inputs[at]!, own))
        return groups.reduce(inputs[at]!, column.fn as GroupMethod);
      own.composes();
      return reducers[at]!(groups.split(inputs[at]!));
    });
    return tableOf(step.fields, [...keys.map((key) => groups.firsts(key)), ...results]);
  };
};
