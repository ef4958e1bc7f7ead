/** The tables of the `ops` suite. */
import type { Shape } from "@isoframe/reports/benchmarks";
import { type Random, randomStream } from "../../cases/random.ts";
import type { BenchTable } from "../../cases/table.ts";

const FEW_KEYS = 100;
const WORDS = Array.from({ length: 1000 }, (_, at) => `word${String(at).padStart(3, "0")}`);
const NULL_SHARE = 0.1;

export const SOUGHT_WORD = "word042";
export const TOP_COUNT = 100;
export const WINDOW_SIZE = 10;

interface Recipe {
  readonly dtype: "int32" | "float64" | "string";
  /** Whether it has nulls in the variant of a case that has any. */
  readonly nullable?: boolean;
  value(random: Random, row: number, shape: Shape): number | string;
}

const manyKeys = ({ rows, groups }: Shape): number => groups ?? Math.ceil(rows / 10);

const FACTS = {
  id: { dtype: "int32", value: (_, row) => row },
  x: { dtype: "float64", nullable: true, value: (random) => random.fraction() },
  y: { dtype: "float64", nullable: true, value: (random) => 100 * random.fraction() },
  few: { dtype: "int32", value: (random) => random.between(0, FEW_KEYS - 1) },
  many: { dtype: "int32", value: (random, _, shape) => random.between(0, manyKeys(shape) - 1) },
  word: { dtype: "string", value: (random) => random.pick(WORDS) },
  code: { dtype: "int32", nullable: true, value: (random) => random.between(0, 1099) },
} satisfies Record<string, Recipe>;

export type FactName = keyof typeof FACTS;

function generate(
  recipes: [string, Recipe][],
  shape: Shape,
  seed: number,
  nulls = false,
): BenchTable {
  const columns = recipes.map(([name, { dtype, nullable, value }]) => {
    const random = randomStream(seed, name);
    const hasNulls = nulls && nullable === true;
    const values: { [row: number]: unknown; length: number } =
      hasNulls || dtype === "string"
        ? []
        : new { int32: Int32Array, float64: Float64Array }[dtype](shape.rows);
    for (let row = 0; row < shape.rows; row++)
      values[row] = hasNulls && random.fraction() < NULL_SHARE ? null : value(random, row, shape);
    return [name, values] as const;
  });
  return {
    schema: Object.fromEntries(recipes.map(([name, { dtype }]) => [name, dtype])),
    columns: Object.fromEntries(columns),
  };
}

export function facts(
  names: readonly FactName[],
  shape: Shape,
  seed: number,
  nulls: boolean,
): BenchTable {
  return generate(
    names.map((name) => [name, FACTS[name]]),
    shape,
    seed,
    nulls,
  );
}

/** A weight for each of the first 1,000 values of `code`, or for every other value of `many`. */
export function lookup(key: "code" | "many", shape: Shape, seed: number): BenchTable {
  const [rows, step] = key === "code" ? [1000, 1] : [Math.ceil(manyKeys(shape) / 2), 2];
  const recipes: [string, Recipe][] = [
    [key, { dtype: "int32", value: (_, row) => step * row }],
    ["weight", FACTS.x],
  ];
  return generate(recipes, { rows }, seed);
}

/** Float columns named `c0` onward. */
export function wideTable(shape: Shape, seed: number): BenchTable {
  const names = Array.from({ length: shape.columns ?? 1 }, (_, at) => `c${at}`);
  return generate(
    names.map((name) => [name, FACTS.x]),
    shape,
    seed,
  );
}
