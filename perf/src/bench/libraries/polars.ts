/** Hand-written Polars, through its lazy API. */
import pl, { type DataFrame, type LazyDataFrame } from "nodejs-polars";
import { SOUGHT_WORD, TOP_COUNT, WINDOW_SIZE } from "../ops/inputs.ts";
import type { OperationName } from "../ops/operations.ts";
import { type BenchTable, type Columns, mapValues } from "../../cases/table.ts";
import type { HandWritten, Library } from "./library.ts";

type Code = (facts: LazyDataFrame, lookup: LazyDataFrame) => LazyDataFrame;

const TYPES = { int32: pl.Int32, float64: pl.Float64, string: pl.String };
const [x, y] = [pl.col("x"), pl.col("y")];

const typeOf = (dtype: unknown): (typeof TYPES)[keyof typeof TYPES] =>
  TYPES[dtype as keyof typeof TYPES];

function groupBy(...keys: string[]): Code {
  return (facts) => facts.groupBy(keys, false).agg(x.mean().alias("mean"), pl.len().alias("size"));
}

const OPERATIONS: Record<OperationName, Code> = {
  "filter/float": (facts) => facts.filter(x.lt(0.5)),
  "filter/string": (facts) => facts.filter(pl.col("word").eq(pl.lit(SOUGHT_WORD))),
  "arithmetic/float": (facts) => facts.select(x.mul(y).add(x.div(2)).alias("z")),
  "arithmetic/integer": (facts) =>
    facts.select(pl.col("many").mul(pl.lit(3).cast(pl.Int32)).add(pl.col("few")).alias("z")),
  "reduce/summary": (facts) =>
    facts.select(
      x.sum().alias("sum"),
      x.mean().alias("mean"),
      x.min().alias("min"),
      x.max().alias("max"),
    ),
  "reduce/deviation": (facts) => facts.select(x.std().alias("std")),
  "reduce/filtered-product": (facts) => facts.filter(x.lt(0.5)).select(x.mul(y).sum().alias("sum")),
  "group-by/few-keys": groupBy("few"),
  "group-by/many-keys": groupBy("many"),
  "group-by/string-keys": groupBy("word"),
  "group-by/two-keys": groupBy("few", "word"),
  "sort/float": (facts) => facts.sort({ by: "x", nullsLast: true }),
  "sort/string-and-float": (facts) => facts.sort(["word", "x"]),
  "top-k/float": (facts) =>
    facts.sort({ by: "x", descending: true, nullsLast: true }).head(TOP_COUNT),
  "join/inner-small": (facts, lookup) => facts.join(lookup, { on: "code" }),
  "join/left-large": (facts, lookup) => facts.join(lookup, { on: "many", how: "left" }),
  "window/group-mean": (facts) => facts.select(x.div(x.mean().over("few")).alias("z")),
  "window/group-rank": (facts) => facts.select(x.rank("min").over("few").alias("z")),
  "window/cumulative-sum": (facts) => facts.select(x.cumSum().alias("z")),
  "window/rolling-mean": (facts) =>
    facts.select(x.rollingMean({ windowSize: WINDOW_SIZE, minPeriods: 1 }).alias("z")),
};

function load({ columns, schema }: BenchTable): DataFrame {
  return pl.DataFrame(
    Object.entries(columns).map(([name, values]) =>
      pl.Series(name, values as never, typeOf(schema[name])),
    ),
  );
}

function read(result: DataFrame): Columns {
  return result.toObject();
}

export const library: Library<DataFrame> = {
  load,
  read,
  code: mapValues(
    OPERATIONS,
    (code): HandWritten<DataFrame> =>
      ({ facts, lookup }) =>
        code(facts!.lazy(), lookup?.lazy() as LazyDataFrame).collectSync(),
  ),
  conversions: {
    fromRows: (rows, schema) => pl.readRecords([...rows], { schema: mapValues(schema, typeOf) }),
    fromColumns: load,
    toRows: (stored) => stored.toRecords(),
    toColumns: read,
  },
};
