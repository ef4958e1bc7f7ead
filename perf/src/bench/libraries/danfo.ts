/**
 * Hand-written Danfo.js. Its frame arithmetic rounds to float32, so this uses that of a Series, and
 * plain JS on the values where the library has no operation that gives the right answer.
 */
import { DataFrame, merge, type Series, toJSON } from "danfojs";
import { SOUGHT_WORD, TOP_COUNT, WINDOW_SIZE } from "../ops/inputs.ts";
import type { OperationName } from "../ops/operations.ts";
import { type BenchTable, type Columns, mapValues } from "../../cases/table.ts";
import type { HandWritten, Library } from "./library.ts";

type Code = (facts: DataFrame, nulls: boolean, lookup: DataFrame) => DataFrame;

const valuesOf = (frame: DataFrame, name: string): number[] =>
  frame.column(name).values as number[];
const frameOfZ = (z: Series | unknown[]): DataFrame =>
  new DataFrame({ z: Array.isArray(z) ? z : z.values });
const hasX = (facts: DataFrame): boolean[] => valuesOf(facts, "x").map((x) => x !== null);

/** Danfo.js computes with null as with 0, so the nulls are put back afterwards. */
function nullWhereNull(result: Series, ...operands: Series[]): unknown[] {
  const inputs = operands.map(({ values }) => values as unknown[]);
  return result.values.map((value, row) =>
    inputs.some((input) => input[row] === null) ? null : value,
  );
}

function groupMeans(facts: DataFrame, nulls: boolean, keys: string[]): DataFrame {
  if (!nulls)
    return facts
      .groupby(keys)
      .agg({ x: ["mean", "count"] })
      .rename({ x_mean: "mean", x_count: "size" });
  const totals = facts
    .fillNa([0], { columns: ["x"] })
    .addColumn("present", hasX(facts).map(Number))
    .groupby(keys)
    .agg({ x: ["sum", "count"], present: "sum" });
  const counts = valuesOf(totals, "present_sum");
  return new DataFrame({
    ...Object.fromEntries(keys.map((key) => [key, valuesOf(totals, key)])),
    mean: valuesOf(totals, "x_sum").map((sum, row) =>
      counts[row] === 0 ? null : sum / counts[row]!,
    ),
    size: valuesOf(totals, "x_count"),
  });
}

function groupBy(...keys: string[]): Code {
  return (facts, nulls) => groupMeans(facts, nulls, keys);
}

function sortRows(
  facts: DataFrame,
  compare: (left: number[], right: number[]) => number,
): DataFrame {
  return new DataFrame((facts.values as number[][]).toSorted(compare), { columns: facts.columns });
}

const OPERATIONS: Record<OperationName, Code> = {
  "filter/float": (facts, nulls) =>
    facts.query(nulls ? facts.column("x").lt(0.5).and(hasX(facts)) : facts.column("x").lt(0.5)),
  "filter/string": (facts) => facts.query(facts.column("word").eq(SOUGHT_WORD as never)),
  "arithmetic/float"(facts, nulls) {
    const [x, y] = [facts.column("x"), facts.column("y")];
    const z = x.mul(y).add(x.div(2));
    return frameOfZ(nulls ? nullWhereNull(z, x, y) : z);
  },
  "arithmetic/integer": (facts) => frameOfZ(facts.column("many").mul(3).add(facts.column("few"))),
  "reduce/summary"(facts, nulls) {
    const x = nulls ? facts.column("x").dropNa() : facts.column("x");
    return new DataFrame({ sum: [x.sum()], mean: [x.mean()], min: [x.min()], max: [x.max()] });
  },
  "reduce/deviation": (facts) => new DataFrame({ std: [facts.column("x").std()] }),
  "reduce/filtered-product"(facts) {
    const kept = facts.query(facts.column("x").lt(0.5));
    return new DataFrame({ sum: [kept.column("x").mul(kept.column("y")).sum()] });
  },
  "group-by/few-keys": groupBy("few"),
  "group-by/many-keys": groupBy("many"),
  "group-by/string-keys": groupBy("word"),
  "group-by/two-keys": groupBy("few", "word"),
  "sort/float": (facts, nulls) =>
    nulls
      ? sortRows(
          facts,
          (left, right) => (left[1] ?? Number.MAX_VALUE) - (right[1] ?? Number.MAX_VALUE),
        )
      : facts.sortValues("x"),
  "sort/string-and-float": (facts) => facts.sortValues("x").sortValues("word"),
  "top-k/float": (facts, nulls) =>
    (nulls ? facts.query(hasX(facts)) : facts)
      .sortValues("x", { ascending: false })
      .head(TOP_COUNT),
  "join/inner-small": (left, _, right) => merge({ left, right, on: ["code"], how: "inner" }),
  "join/left-large": (left, _, right) => merge({ left, right, on: ["many"], how: "left" }),
  "window/group-mean"(facts, nulls) {
    const means = new Map(
      groupMeans(facts, nulls, ["few"]).values.map((row) => row as [number, number]),
    );
    const x = facts.column("x");
    const z = x.div(valuesOf(facts, "few").map((key) => means.get(key)!));
    return frameOfZ(nulls ? nullWhereNull(z, x) : z);
  },
  "window/group-rank"(facts) {
    const sorted = facts.sortValues("x");
    const counts = new Map<number, number>();
    const ranks = new Array<number>(facts.index.length);
    valuesOf(sorted, "few").forEach((key, at) => {
      counts.set(key, (ranks[sorted.index[at] as number] = (counts.get(key) ?? 0) + 1));
    });
    return frameOfZ(ranks);
  },
  "window/cumulative-sum"(facts, nulls) {
    const x = facts.column("x");
    return frameOfZ(nulls ? nullWhereNull(x.fillNa(0).cumSum(), x) : x.cumSum());
  },
  "window/rolling-mean"(facts) {
    const x = valuesOf(facts, "x");
    let total = 0;
    return frameOfZ(
      x.map(
        (value, row) =>
          (total += value - (row < WINDOW_SIZE ? 0 : x[row - WINDOW_SIZE]!)) /
          Math.min(row + 1, WINDOW_SIZE),
      ),
    );
  },
};

function load({ columns }: BenchTable): DataFrame {
  return new DataFrame(mapValues(columns, (values) => Array.from(values)));
}

function toColumns(frame: DataFrame): Columns {
  const rows = frame.values as unknown[][];
  return Object.fromEntries(frame.columns.map((name, at) => [name, rows.map((row) => row[at])]));
}

export const library: Library<DataFrame> = {
  load,
  // A merge writes NaN for a missing value, and no answer of the suite holds a NaN of its own.
  read: (result) =>
    mapValues(toColumns(result), (values) =>
      Array.from(values, (value) => (Number.isNaN(value) ? null : value)),
    ),
  code: mapValues(
    OPERATIONS,
    (code): HandWritten<DataFrame> =>
      ({ facts, lookup }, { nulls }) =>
        code(facts!, nulls, lookup!),
  ),
  conversions: {
    fromRows: (rows) => new DataFrame(rows),
    fromColumns: load,
    toRows: (stored) => toJSON(stored) as object[],
    toColumns,
  },
};
