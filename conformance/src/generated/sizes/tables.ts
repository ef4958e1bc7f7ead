/** Tables of any length, whose last row changes the answer of whatever reads them. */
import { datetime, type Dtype } from "@isoframe/standard";
import {
  type Case,
  col,
  type InputColumn,
  type NestedValue,
  type Node,
  partsOf,
  range,
  type Table,
} from "../../case/case.ts";
import { caseOf } from "../generators/families.ts";

interface Recipe {
  readonly dtype: Dtype;
  readonly at: (row: number) => NestedValue;
  /** The value of the last row, where it is unlike the others. */
  readonly last?: NestedValue;
}

/** From 0 to 96 in no order. The period is prime, so it lines up with no block. */
const scattered = (row: number): number => (row * 37 + 11) % 97;
const WORDS = ["b", "", "a longer text than twelve bytes", null, "é😀", "B", "ab"];

const RECIPES = {
  id: { dtype: "int32", at: (row) => row },
  /** Distinct, and in no order. */
  u: { dtype: "int32", at: (row) => (row * 7_919 + 5_000) % 10_007, last: 20_000 },
  i: { dtype: "int32", at: (row) => (row % 7 === 3 ? null : scattered(row) - 40), last: 1_000 },
  f: { dtype: "float64", at: (row) => (row % 5 === 1 ? null : scattered(row) / 4), last: -99.5 },
  w: {
    dtype: "int64",
    at: (row) => (row % 11 === 2 ? null : 2n ** 40n + BigInt(scattered(row))),
    last: 2n ** 53n + 1n,
  },
  s: { dtype: "string", at: (row) => WORDS[row % WORDS.length]!, last: "😀 the last " },
  t: { dtype: "bool", at: (row) => (row % 3 === 1 ? null : false), last: true },
  d: { dtype: "date", at: (row) => (row % 5 === 2 ? null : 19_000 + 9 * scattered(row)), last: -1 },
  m: {
    dtype: datetime("us"),
    at: (row) => (row % 3 === 2 ? null : 1_700_000_000_123_456n + BigInt(row % 97) * 10n ** 11n),
    last: -1n,
  },
  /** Null in the last row alone. */
  n: { dtype: "int32", at: (row) => 1 + (row % 3), last: null },
  /** Null in every row but the last. */
  z: { dtype: "float64", at: () => null, last: 2.5 },
  /** A value in one row of 31. */
  sparse: { dtype: "int32", at: (row) => (row % 31 === 0 ? 1 + scattered(row) : null), last: 500 },
  /** Three groups, of which one is null. */
  g: { dtype: "int32", at: (row) => (row % 3 === 2 ? null : row % 3) },
  /** As g, with the last row in a group of its own. */
  k: { dtype: "int32", at: (row) => (row % 3 === 2 ? null : row % 3), last: 7 },
  l: {
    dtype: { kind: "list", inner: "int32" },
    at: (row) => [[1], null, [], [2, null], []][row % 5]!,
    last: [7, 8, 9],
  },
} satisfies Record<string, Recipe>;

export const { id, u, i, f, w, s, t, d, m, n, z, sparse, g, k, l } = Object.fromEntries(
  Object.keys(RECIPES).map((name): [string, Node] => [name, col(name)]),
) as Record<keyof typeof RECIPES, Node>;

export function columnOf(
  name: string,
  dtype: Dtype,
  length: number,
  at: (row: number) => NestedValue,
): InputColumn {
  return { name, dtype, values: range(length).map((row) => at(row)) };
}

/** The program on a table of those columns above that it names. */
export function onRows(length: number, program: Node, ...others: Table[]): Case {
  const parts = new Set(partsOf(program));
  const table = Object.entries<Recipe>(RECIPES)
    .filter(([name]) => parts.has(name))
    .map(([name, { dtype, at, last }]) =>
      columnOf(name, dtype, length, (row) =>
        row === length - 1 && last !== undefined ? last : at(row),
      ),
    );
  return caseOf(program, table, ...others);
}

/** A dtype, and distinct rising values of it for the whole numbers from 0. */
export type Scale = readonly [dtype: Dtype, valueOf: (count: number) => NestedValue];

export const INTEGERS: Scale = ["int32", (count) => 3 * count - 5];
export const TEXTS: Scale = ["string", (count) => `key ${String(count).padStart(5, "0")}`];
export const FLOATS: Scale = ["float64", (count) => count / 2 - 1];
export const WIDE_INTEGERS: Scale = ["int64", (count) => 2n ** 53n + BigInt(count)];
export const DATES: Scale = ["date", (count) => 18_000 + count];
export const SCALES = [INTEGERS, TEXTS, FLOATS, WIDE_INTEGERS, DATES];

export function scaled(
  name: string,
  [dtype, valueOf]: Scale,
  counts: readonly (number | null)[],
): InputColumn {
  return { name, dtype, values: counts.map((count) => (count === null ? null : valueOf(count))) };
}

/** c0, c1 and so on. */
export function numberedNames(count: number, prefix = "c"): string[] {
  return range(count).map((at) => `${prefix}${at}`);
}
