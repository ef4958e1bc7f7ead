/** Hand-written Arquero. Its expressions are text, which it accepts and no bundler rewrites. */
import { type ColumnTable, desc, from, op, rolling, table } from "arquero";
import { ARQUERO_QUERIES } from "../../tpch/arquero.ts";
import { LINES_PER_SCALE, type Tables } from "../../tpch/schema.ts";
import { SOUGHT_WORD, TOP_COUNT, WINDOW_SIZE } from "../ops/inputs.ts";
import type { OperationName } from "../ops/operations.ts";
import { type Columns, mapValues } from "../../cases/table.ts";
import type { HandWritten, Library } from "./library.ts";

type Code = (facts: ColumnTable, nulls: boolean, lookup: ColumnTable) => ColumnTable;

/** Arquero computes with null as with 0. */
function unlessNull(nulls: boolean, names: readonly string[], expression: string): string {
  const isNull = names.map((name) => `d.${name} == null`).join(" || ");
  return nulls ? `d => ${isNull} ? null : ${expression}` : `d => ${expression}`;
}

function groupBy(...keys: string[]): Code {
  return (facts) => facts.groupby(keys).rollup({ mean: op.mean("x"), size: op.count() });
}

const OPERATIONS: Record<OperationName, Code> = {
  "filter/float": (facts, nulls) =>
    facts.filter(nulls ? "d => d.x != null && d.x < 0.5" : "d => d.x < 0.5"),
  "filter/string": (facts) => facts.filter(`d => d.word === "${SOUGHT_WORD}"`),
  "arithmetic/float": (facts, nulls) =>
    facts.derive({ z: unlessNull(nulls, ["x", "y"], "d.x * d.y + d.x / 2") }).select("z"),
  "arithmetic/integer": (facts) => facts.derive({ z: "d => d.many * 3 + d.few" }).select("z"),
  "reduce/summary": (facts) =>
    facts.rollup({ sum: op.sum("x"), mean: op.mean("x"), min: op.min("x"), max: op.max("x") }),
  "reduce/deviation": (facts) => facts.rollup({ std: op.stdev("x") }),
  "reduce/filtered-product": (facts) =>
    facts.filter("d => d.x < 0.5").rollup({ sum: "d => op.sum(d.x * d.y)" }),
  "group-by/few-keys": groupBy("few"),
  "group-by/many-keys": groupBy("many"),
  "group-by/string-keys": groupBy("word"),
  "group-by/two-keys": groupBy("few", "word"),
  "sort/float": (facts, nulls) =>
    facts.orderby(nulls ? { key: "d => d.x == null ? Infinity : d.x" } : "x"),
  "sort/string-and-float": (facts) => facts.orderby("word", "x"),
  "top-k/float": (facts) => facts.orderby(desc("x")).slice(0, TOP_COUNT),
  "join/inner-small": (facts, _, lookup) => facts.join(lookup, "code"),
  "join/left-large": (facts, _, lookup) => facts.join_left(lookup, "many"),
  "window/group-mean": (facts, nulls) =>
    facts
      .groupby("few")
      .derive({ z: unlessNull(nulls, ["x"], "d.x / op.mean(d.x)") })
      .ungroup()
      .select("z"),
  "window/group-rank": (facts) =>
    facts.groupby("few").orderby("x").derive({ z: op.rank() }).ungroup().unorder().select("z"),
  "window/cumulative-sum": (facts, nulls) =>
    facts.derive({ z: rolling(unlessNull(nulls, ["x"], "op.sum(d.x)")) }).select("z"),
  "window/rolling-mean": (facts) =>
    facts.derive({ z: rolling("d => op.mean(d.x)", [1 - WINDOW_SIZE, 0]) }).select("z"),
};

function read(result: ColumnTable): Columns {
  return Object.fromEntries(result.columnNames().map((name) => [name, result.array(name)]));
}

export const library: Library<ColumnTable> = {
  load: ({ columns }) => table(columns),
  // `filter` and `orderby` give views, which `reify` turns into columns of their own.
  force: (result) => result.reify(),
  read,
  code: {
    ...mapValues(
      OPERATIONS,
      (code): HandWritten<ColumnTable> =>
        ({ facts, lookup }, { nulls }) =>
          code(facts!, nulls, lookup!),
    ),
    ...mapValues(
      ARQUERO_QUERIES,
      (query): HandWritten<ColumnTable> =>
        (tables, { rows }) =>
          query(tables as Tables<ColumnTable>, rows / LINES_PER_SCALE),
    ),
  },
  conversions: {
    fromRows: (rows) => from(rows),
    fromColumns: ({ columns }) =>
      table(mapValues(columns, (values) => (values as unknown[]).slice())),
    toRows: (stored) => stored.objects(),
    toColumns: read,
  },
};
