/**
 * Groups that hold nothing but one extreme value. A reduction that starts from a value of its own,
 * such as the least finite number, is right until no row of a group improves on that start.
 */
import type { Dtype } from "@isoframe/standard";
import {
  call,
  type Case,
  chain,
  col,
  df,
  type Node,
  range,
  type Table,
  type Value,
} from "../../case/case.ts";
import { type Family, type GeneratedTest, POSITIONAL, testsOf } from "../generators/define.ts";
import { caseOf, named, numbered, selecting } from "../generators/families.ts";

const GROUPS = 4;
/** An engine may keep one method for short tables, and another from a thousand rows or so. */
const LENGTHS = [2 * GROUPS, 1_028];
const GREATEST_FLOAT32 = (2 - 2 ** -23) * 2 ** 127;

/** The value of each group. A null or a NaN anywhere in a column can change the method too. */
const COLUMNS: readonly (readonly [Dtype, readonly Value[]])[] = [
  ["float64", [-Infinity, Infinity, -Number.MAX_VALUE, Number.MAX_VALUE]],
  ["float64", [-Infinity, Infinity, NaN, null]],
  ["float32", [-Infinity, Infinity, -GREATEST_FLOAT32, GREATEST_FLOAT32]],
  ["int32", [-(2 ** 31), 2 ** 31 - 1, 0, null]],
  ["int64", [-(2n ** 63n), 2n ** 63n - 1n, 0n, null]],
  ["uint64", [0n, 2n ** 64n - 1n, 2n ** 63n, null]],
  ["string", ["", "\u{10ffff}", "a", null]],
];

const columns = COLUMNS.map((_, at) => col(`a${at}`));
const floats = columns.slice(0, 3);

function tableOf(length: number): Table {
  const groups = range(length).map((row) => row % GROUPS);
  return [
    numbered("g", groups),
    ...COLUMNS.map(([dtype, values], at) => ({
      name: `a${at}`,
      dtype,
      values: groups.map((group) => values[group]!),
    })),
  ];
}

function onEachLength(...programs: Node[]): Family[] {
  const edges = (): Case[] =>
    LENGTHS.map(tableOf).flatMap((table) => programs.map((program) => caseOf(program, table)));
  return [{ dtypes: COLUMNS.map(([dtype]) => dtype), edges }];
}

const each = (inputs: readonly Node[], ...names: string[]): Node[] =>
  inputs.flatMap((input) => names.map((name) => call(input, name)));
const grouped = (reductions: readonly Node[]): Node =>
  chain(df, ["groupBy", "g"], ["aggregate", ...named(reductions)]);
const lastOfEach = (windows: readonly Node[]): Node =>
  call(selecting(...windows.map((one) => call(one, "over", "g"))), "sliceRows", -GROUPS);

export const uniformGroupTests: GeneratedTest[] = testsOf("combined/uniform-groups", [
  // Floats are also tried alone, since one reduction can decide the method for all beside it.
  [
    "min-max",
    "reduce.min-max",
    onEachLength(...[floats, columns].map((some) => grouped(each(some, "min", "max")))),
  ],
  ["median", "reduce.median", onEachLength(grouped(each(floats, "median")))],
  ["over", "window.over", onEachLength(lastOfEach(each(floats, "min", "max"))), POSITIONAL],
  [
    "cumulative",
    "window.over",
    onEachLength(lastOfEach(each(floats.slice(0, 2), "cumulativeMin", "cumulativeMax"))),
    POSITIONAL,
  ],
]);
