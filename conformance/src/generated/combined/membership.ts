/** Hard values among many candidates, where an engine turns from comparisons to a set or a join. */
import type { Dtype } from "@isoframe/standard";
import { call, type Case, other, range, type Value } from "../../case/case.ts";
import { type Aspect, type GeneratedTest, testsOf } from "../generators/define.ts";
import { everything } from "../generators/domains.ts";
import { a, assigning, caseOf } from "../generators/families.ts";

const FILLERS: readonly (readonly [dtype: Dtype & string, valueAt: (at: number) => Value])[] = [
  ["float64", (at) => 1_000.25 + at],
  ["int64", (at) => BigInt(1_000 + at)],
  ["string", (at) => `filler ${at}`],
];

/** Each hard value is a candidate of one of two lists, and must be found in that one alone. */
function casesOf(dtype: Dtype, valueAt: (at: number) => Value): Case[] {
  const { pool } = everything(dtype);
  const table = [{ name: "a", dtype, values: pool }];
  const candidates = (count: number, half: number): Value[] => [
    ...range(count).map(valueAt),
    ...pool.filter((_, at) => at % 2 === half),
  ];
  return [0, 1].flatMap((half) => [
    caseOf(
      assigning(...[70, 4_097].map((count) => call(a, "isIn", candidates(count, half)))),
      table,
    ),
    caseOf(assigning(call(a, "isIn", call(other, "col", "b"))), table, [
      { name: "b", dtype, values: candidates(1_025, half) },
    ]),
  ]);
}

export const membershipTests: GeneratedTest[] = testsOf(
  "combined/is-in",
  FILLERS.map(([dtype, valueAt]): Aspect => [
    dtype,
    "keys.is-in",
    [{ dtypes: [dtype], edges: () => casesOf(dtype, valueAt) }],
  ]),
);
