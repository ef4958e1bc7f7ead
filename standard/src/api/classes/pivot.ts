import { isDate } from "../../data/from-values.ts";
import { ValueError } from "../../basics/errors.ts";
import {
  checkChoice,
  checkKey,
  checkKeys,
  checkNotEmpty,
  checkOptions,
} from "../../basics/arguments.ts";
import type { DataFrame } from "./dataframe.ts";
import { type Expr, makeExpr } from "./expr.ts";
import { columnRecipe } from "../recipes/recipe.ts";
import type { LiteralValue } from "./types.ts";

const AGGREGATES = [
  "sum",
  "mean",
  "median",
  "min",
  "max",
  "first",
  "last",
  "len",
  "count",
] as const;

export interface PivotOptions<Name extends string = string> {
  /** The column whose values name the new columns. */
  readonly on: Name;
  /** Those values. They are given, so that the schema is known without running anything. */
  readonly onValues: readonly LiteralValue[];
  /** The column that fills the new ones. */
  readonly values: Name;
  /** The columns that identify a row. By default, all but `on` and `values`. */
  readonly index?: Name | readonly Name[];
  /** How to reduce the rows that fall in one cell. */
  readonly aggregate: (typeof AGGREGATES)[number];
}

export function pivot(frame: DataFrame, options: PivotOptions): DataFrame {
  const { on, onValues, values, index, aggregate } = checkOptions("pivot", options, [
    "on",
    "onValues",
    "values",
    "index",
    "aggregate",
  ]);
  const column = (what: string, name: unknown): Expr =>
    makeExpr(columnRecipe(checkKey(`${what} of pivot`, name)));
  const [spread, filler] = [column("on", on), column("values", values)];
  const reduction = checkChoice("the aggregate of pivot", aggregate, AGGREGATES);
  if (!Array.isArray(onValues)) {
    throw new ValueError(
      "pivot needs onValues, the array of values that become columns.",
      "Collect the distinct values first if they are not known.",
    );
  }
  const cells = (onValues as readonly LiteralValue[]).map((value) => {
    const cell: Expr = filler.filter(spread.isIn([value]));
    return (cell[reduction] as () => Expr)().rename(
      isDate(value) ? value.toISOString() : String(value),
    );
  });
  const keys = checkKeys(
    "an index column of pivot",
    index ?? frame.columnNames.filter((name) => name !== on && name !== values),
  );
  checkNotEmpty("pivot", cells, "value in onValues");
  return keys.length === 0 ? frame.select(cells) : frame.groupBy(keys).aggregate(cells);
}
