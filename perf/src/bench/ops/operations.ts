/** Each operation of the `ops` suite through the public API, with its answer by plain loops. */
import { col, type DataFrame, len } from "@isoframe/standard";
import type { Identity } from "../../cases/digest.ts";
import type { Columns } from "../../cases/table.ts";
import { type FactName, SOUGHT_WORD, TOP_COUNT, WINDOW_SIZE } from "./inputs.ts";
import * as loops from "./loops.ts";

type Facts = Readonly<Record<Exclude<FactName, "word">, loops.Numbers> & { word: string[] }>;

export interface Operation extends Identity {
  readonly columns: readonly FactName[];
  /** The key of the second table, if it has one. */
  readonly lookup?: "code" | "many";
  /** Whether it is also run on input with nulls. */
  readonly withNulls?: boolean;
  query(facts: DataFrame, lookup: DataFrame): DataFrame;
  expected(facts: Facts, lookup: Columns): Columns;
}

const [x, y] = [col("x"), col("y")];

function where(columns: Columns, keeps: (row: number) => boolean): Columns {
  return loops.pick(columns, loops.positions(columns).filter(keeps));
}

function groupBy(keys: readonly FactName[], withNulls: boolean): Operation {
  return {
    columns: [...keys, "x"],
    keys,
    withNulls,
    query: (facts) => facts.groupBy(keys).aggregate({ mean: x.mean(), size: len() }),
    expected: (facts) => loops.groupMeans(facts, keys),
  };
}

const definitions = {
  "filter/float": {
    columns: ["id", "x", "y"],
    withNulls: true,
    query: (facts) => facts.filter(x.lt(0.5)),
    expected: (facts) => where(facts, (row) => (facts.x[row] ?? 1) < 0.5),
  },
  "filter/string": {
    columns: ["id", "word", "x"],
    query: (facts) => facts.filter(col("word").eq(SOUGHT_WORD)),
    expected: (facts) => where(facts, (row) => facts.word[row] === SOUGHT_WORD),
  },
  "arithmetic/float": {
    columns: ["x", "y"],
    withNulls: true,
    query: (facts) => facts.select({ z: x.mul(y).add(x.div(2)) }),
    expected: ({ x, y }) => ({
      z: Array.from(x, (value, row) =>
        value === null || y[row] === null ? null : value * y[row]! + value / 2,
      ),
    }),
  },
  "arithmetic/integer": {
    columns: ["few", "many"],
    query: (facts) => facts.select({ z: col("many").mul(3).add(col("few")) }),
    expected: ({ few, many }) => ({ z: Array.from(many, (value, row) => value! * 3 + few[row]!) }),
  },
  "reduce/summary": {
    columns: ["x"],
    withNulls: true,
    query: (facts) => facts.select({ sum: x.sum(), mean: x.mean(), min: x.min(), max: x.max() }),
    expected: ({ x }) => ({
      sum: [loops.sum(x)],
      mean: [loops.mean(x)],
      min: [loops.present(x).reduce((least, value) => Math.min(least, value))],
      max: [loops.present(x).reduce((most, value) => Math.max(most, value))],
    }),
  },
  "reduce/deviation": {
    columns: ["x"],
    query: (facts) => facts.select({ std: x.std() }),
    expected: ({ x }) => ({ std: [loops.deviation(x)] }),
  },
  "reduce/filtered-product": {
    columns: ["x", "y"],
    query: (facts) => facts.filter(x.lt(0.5)).select({ sum: x.mul(y).sum() }),
    expected: ({ x, y }) => ({
      sum: [loops.sum(Array.from(x, (value, row) => (value! < 0.5 ? value! * y[row]! : 0)))],
    }),
  },
  "group-by/few-keys": groupBy(["few"], true),
  "group-by/many-keys": groupBy(["many"], true),
  "group-by/string-keys": groupBy(["word"], true),
  "group-by/two-keys": groupBy(["few", "word"], false),
  "sort/float": {
    columns: ["id", "x"],
    keys: ["id"],
    sortedBy: ["x"],
    withNulls: true,
    query: (facts) => facts.sort("x"),
    expected: (facts) => loops.pick(facts, loops.positions(facts).sort(loops.byValue(facts.x))),
  },
  "sort/string-and-float": {
    columns: ["word", "x"],
    query: (facts) => facts.sort(["word", "x"]),
    expected(facts) {
      const groups = loops.groupsOf(facts, ["word"]);
      groups.sort(([left], [right]) => (facts.word[left!]! < facts.word[right!]! ? -1 : 1));
      return loops.pick(
        facts,
        groups.flatMap((rows) => rows.sort(loops.byValue(facts.x))),
      );
    },
  },
  "top-k/float": {
    columns: ["id", "x"],
    withNulls: true,
    query: (facts) => facts.sort("x", { ascending: false }).head(TOP_COUNT),
    expected: (facts) =>
      loops.pick(
        facts,
        loops.positions(facts).sort(loops.byValue(facts.x, -1)).slice(0, TOP_COUNT),
      ),
  },
  "join/inner-small": {
    columns: ["id", "code"],
    lookup: "code",
    keys: ["id"],
    withNulls: true,
    query: (facts, lookup) => facts.join(lookup, { on: "code" }),
    expected(facts, lookup) {
      const joined = loops.withWeights(facts, lookup, "code");
      return where(joined, (row) => joined.weight![row] !== null);
    },
  },
  "join/left-large": {
    columns: ["id", "many"],
    lookup: "many",
    keys: ["id"],
    query: (facts, lookup) => facts.join(lookup, { how: "left", on: "many" }),
    expected: (facts, lookup) => loops.withWeights(facts, lookup, "many"),
  },
  "window/group-mean": {
    columns: ["few", "x"],
    withNulls: true,
    query: (facts) => facts.select({ z: x.div(x.mean().over("few")) }),
    expected: (facts) => ({
      z: loops.overGroups(facts, "few", (values) => {
        const mean = loops.mean(values)!;
        return values.map((value) => (value === null ? null : value / mean));
      }),
    }),
  },
  "window/group-rank": {
    columns: ["few", "x"],
    query: (facts) => facts.select({ z: x.rank({ method: "min" }).over("few") }),
    expected: (facts) => ({
      z: loops.overGroups(facts, "few", (values) => {
        const ranks = new Map<number | null, number>();
        const ascending = Float64Array.from(loops.present(values)).sort();
        ascending.forEach((value, at) => ranks.has(value) || ranks.set(value, at + 1));
        return values.map((value) => ranks.get(value) ?? null);
      }),
    }),
  },
  "window/cumulative-sum": {
    columns: ["x"],
    withNulls: true,
    query: (facts) => facts.select({ z: x.cumulativeSum() }),
    expected({ x }) {
      let total = 0;
      return { z: Array.from(x, (value) => (value === null ? null : (total += value))) };
    },
  },
  "window/rolling-mean": {
    columns: ["x"],
    query: (facts) => facts.select({ z: x.rollingMean(WINDOW_SIZE, { minSamples: 1 }) }),
    expected({ x }) {
      const all = Array.from(x);
      return {
        z: all.map((_, row) => loops.mean(all.slice(Math.max(0, row + 1 - WINDOW_SIZE), row + 1))),
      };
    },
  },
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof definitions;

export const OPERATIONS: Readonly<Record<OperationName, Operation>> = definitions;
