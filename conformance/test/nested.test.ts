import { readFileSync } from "node:fs";
import { reference } from "@isoframe/reference";
import { type Backend, list, struct } from "@isoframe/standard";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  call,
  callback,
  type Case,
  col,
  df,
  isCallback,
  isNode,
  partsOf,
} from "../src/case/case.ts";
import { caseFromJson, caseToJson } from "../src/case/json.ts";
import { printCase } from "../src/case/print.ts";
import { frameOf, runCase, tableOf } from "../src/case/run.ts";
import { nestedTests } from "../src/generated/nested/index.ts";
import { arbitraryTable } from "../src/generators/index.ts";
import { differenceBetween } from "../src/oracle/compare.ts";
import { expectationOf } from "../src/oracle/evaluate.ts";
import { runCode } from "./specification.ts";

const RUN = { seed: 3, runs: 2 };
const ORDERED = { hasSourceOrder: true };
const a = col("a");
const byId = (id: string) => nestedTests.find((test) => test.id === id)!;

const RECORD = struct(new Map().set("$n", "int64").set("2", "bool"));
const differences = callback("x", (x) =>
  call(
    a,
    "list.map",
    callback("y i", (y, i) =>
      call(call(call(x, "field", "$n"), "sub", call(y, "field", "$n")), "mul", i),
    ),
  ),
);
const PAIRS: Case = {
  tables: [
    [
      {
        name: "a",
        dtype: list(RECORD),
        values: [
          [
            { $n: 1n, 2: true },
            { $n: 5n, 2: null },
          ],
          [],
          null,
        ],
      },
    ],
  ],
  program: call(df, "select", call(a, "list.map", differences)),
};
const resultOf = (...values) => [{ name: "a", dtype: list(list("int64")), values }];
const PAIRED = [
  [0n, -4n],
  [0n, 0n],
];

describe("a case with callbacks", () => {
  it("prints as arrow functions that run as they stand", async () => {
    const code = printCase(PAIRS);
    expect(code).toContain('list(struct(new Map([["$n", "int64"], ["2", "bool"]])))');
    expect(code).toContain('col("a").list.map((x) => col("a").list.map((y, i) => x.field("$n")');
    const printed = await runCode(code.replace(/^await /m, "return "), { backend: reference });
    expect(await tableOf(printed as never)).toEqual(resultOf(PAIRED, [], null));
    expect(await runCase(reference, PAIRS)).toEqual({ table: resultOf(PAIRED, [], null) });
  });

  it("is stored as version 2", () => {
    const stored = JSON.parse(
      readFileSync(new URL("fixtures/case-v2.json", import.meta.url), "utf8"),
    );
    expect(caseFromJson(stored)).toEqual(PAIRS);
    expect(caseToJson(PAIRS)).toEqual(stored);
  });

  it("is shrunk to the element that matters", async () => {
    const lose = (value) => (Array.isArray(value) ? value.filter((item) => item !== null) : value);
    const losingNulls = {
      ...reference,
      fromColumns: (columns, options) =>
        reference.fromColumns({ ...columns, a: columns.a.map(lose) }, options),
    } as Backend;
    expect(await byId("nested/callbacks/three-deep").run(losingNulls, RUN)).toMatchObject({
      failure: { rows: 1, expected: "a: [[null]]", received: "a: [[]]" },
    });
  });
});

describe("the oracle", () => {
  const { frame } = expectationOf(PAIRS, ORDERED)!;

  it("gives each callback its own iterator", () => {
    expect(differenceBetween(frame!, resultOf(PAIRED, [], null))).toBeUndefined();
  });

  it.each([
    ["a null list for an empty one", [PAIRED, null, null]],
    ["an empty list for a null one", [PAIRED, [], []]],
    ["elements out of order", [PAIRED.toReversed(), [], null]],
    ["an element too many", [[...PAIRED, []], [], null]],
    [
      "a number for a bigint",
      [
        [
          [0, -4],
          [0, 0],
        ],
        [],
        null,
      ],
    ],
  ])("refuses %s", (_, values) => {
    expect(differenceBetween(frame!, resultOf(...values))?.kind).toBe("values");
  });

  it("refuses a struct with a field missing or added, and a dtype with its fields reordered", () => {
    const table = (value, dtype = RECORD) => [{ name: "a", dtype, values: [value] }];
    const whole = { $n: null, 2: null };
    const expected = expectationOf({ tables: [table(whole)], program: df }, ORDERED)!.frame!;
    expect(differenceBetween(expected, table(whole))).toBeUndefined();
    for (const value of [null, { $n: null }, { ...whole, more: null }])
      expect(differenceBetween(expected, table(value))?.kind).toBe("values");
    const reordered = struct({ 2: "bool", $n: "int64" });
    expect(differenceBetween(expected, table(whole, reordered))?.kind).toBe("dtype");
  });

  it("does not judge a variable that shrinking has taken out of its callback", () => {
    const program = call(df, "select", differences.body);
    expect(expectationOf({ ...PAIRS, program }, ORDERED)).toBeUndefined();
  });
});

describe("the generators", () => {
  it("give nested tables only when asked, and those survive a frame", async () => {
    const isFlat = (table) => table.every(({ dtype }) => !["list", "struct"].includes(dtype.kind));
    expect(fc.sample(arbitraryTable(), { seed: 1, numRuns: 50 }).every(isFlat)).toBe(true);
    const tables = fc.sample(arbitraryTable(undefined, { nested: true }), { seed: 1, numRuns: 30 });
    expect(tables.every(isFlat)).toBe(false);
    for (const table of tables) expect(await tableOf(frameOf(reference, table))).toEqual(table);
  });

  it("write programs that reach the list operations, and callbacks within callbacks", () => {
    const cases = [...byId("nested/programs/expressions").cases({ seed: 1, runs: 6 })];
    const parts = cases.flatMap(({ program }) => [...partsOf(program)]);
    const names = parts.filter(isNode).map((node) => node.name);
    for (const name of ["map", "filter", "sortBy", "fold", "get", "concat", "combinations"])
      expect(names).toContain(`list.${name}`);
    const bodies = parts.filter(isCallback).map(({ body }) => [...partsOf(body)]);
    expect(bodies.some((body) => body.some(isCallback))).toBe(true);
  });
});
