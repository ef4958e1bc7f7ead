import { readFileSync } from "node:fs";
import { reference } from "@isoframe/reference";
import * as isoframe from "@isoframe/standard";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { call, type Case, chain, col, df, range, rowCount } from "../src/case/case.ts";
import { caseFromJson, caseToJson } from "../src/case/json.ts";
import { printCase } from "../src/case/print.ts";
import { frameOf, runCase, tableOf } from "../src/case/run.ts";
import { shrink } from "../src/case/shrink.ts";
import { generatedTests } from "../src/generated/index.ts";
import { arbitraryColumn, arbitraryTable } from "../src/generators/index.ts";

const AsyncFunction = (async () => {}).constructor as FunctionConstructor;

function runPrinted(subject: Case): Promise<isoframe.DataFrame> {
  const body = printCase(subject).replace(/^await /m, "return await ");
  return new AsyncFunction("backend", ...Object.keys(isoframe), body)(
    reference,
    ...Object.values(isoframe),
  );
}

const AWKWARD: Case = {
  tables: [
    [
      { name: "b", dtype: "float64", values: [NaN, -0, -Infinity] },
      { name: "2", dtype: "int64", values: [2n ** 53n + 1n, null, 0n] },
      { name: "__proto__", dtype: "string", values: ["\0", "${1}\u2028", '"\\'] },
      { name: "$bigint", dtype: isoframe.datetime("ns", "+05:30"), values: [-1n, 0n, null] },
    ],
  ],
  program: chain(
    df,
    ["assign", { $date: call(col("$bigint"), "lt", new Date(0)) }],
    ["rename", { ["__proto__"]: "" }],
  ),
};

/** The first case of every tenth test. */
const SAMPLE = generatedTests
  .filter((_, at) => at % 10 === 0)
  .map((test) => {
    const [first] = test.cases({ seed: 1, runs: 1 });
    return first!;
  });

describe("a printed case", () => {
  it("reads like code that a person would write", () => {
    const tables = [[{ name: "a", dtype: "int32" as const, values: [null] }]];
    expect(printCase({ tables, program: call(df, "select", call(col("a"), "add", 1)) })).toBe(
      'const df = backend.fromColumns({ a: [null] }, { schema: { a: "int32" } });\n' +
        'await df.select(col("a").add(1)).collect();',
    );
  });

  it("runs as it stands, and does what the case does", async () => {
    for (const subject of [AWKWARD, ...SAMPLE.filter(({ gives }) => gives === undefined)]) {
      const printed = await runPrinted(subject)
        .then(tableOf)
        .then(
          (table) => ({ table }),
          (error) => ({ error }),
        );
      expect(printed).toEqual(await runCase(reference, subject));
    }
  });

  it("gives a long table by its pattern", () => {
    const scale = generatedTests.find(({ id }) => id === "scale/values/round-trip")!;
    const [first] = scale.cases({ seed: 1, runs: 1 });
    expect(printCase(first!).length).toBeLessThan(1000);
  });
});

describe("a stored case", () => {
  it("survives JSON", () => {
    for (const subject of [AWKWARD, ...SAMPLE]) {
      expect(caseFromJson(JSON.parse(JSON.stringify(caseToJson(subject))))).toEqual(subject);
    }
  });

  it("of version 1 can still be read", () => {
    const stored = readFileSync(new URL("fixtures/case-v1.json", import.meta.url), "utf8");
    expect(caseFromJson(JSON.parse(stored))).toEqual(AWKWARD);
  });

  it("of version 3 keeps its native tables and its repeats", () => {
    const stored = JSON.parse(
      readFileSync(new URL("fixtures/case-v3.json", import.meta.url), "utf8"),
    );
    const subject: Case = {
      tables: [[{ name: "a", dtype: "int64", values: [2n, null, 1n] }]],
      program: call(df, "sort", "a"),
      native: true,
      repeats: 3,
    };
    expect(caseFromJson(stored)).toEqual(subject);
    expect(caseToJson(subject)).toEqual(stored);
  });

  it("of another version, or of another shape, is refused", () => {
    expect(() => caseFromJson({ version: 4 })).toThrow(/version 4/);
    expect(() => caseFromJson({ version: 1, tables: [] })).toThrow(/lacks/);
  });
});

describe("shrinking", () => {
  const counting = (length: number): Case => ({
    tables: [["a", "b"].map((name) => ({ name, dtype: "int32", values: range(length) }))],
    program: call(df, "select", "a"),
  });
  const holding =
    (...needed: number[]) =>
    async ({ tables, program }: Case) =>
      program !== df && needed.every((value) => tables[0]![0]!.values.includes(value));

  it("keeps just the rows and columns that matter", async () => {
    const { tables } = await shrink(counting(200), holding(17, 140), 80);
    expect(tables).toEqual([[{ name: "a", dtype: "int32", values: [17, 140] }]]);
  });

  it("finds the length at which a fault begins", async () => {
    const { tables } = await shrink(
      counting(4500),
      async (one) => rowCount(one.tables[0]!) > 2048,
      80,
    );
    expect(rowCount(tables[0]!)).toBe(2049);
  });

  it("drops a table that the program does not use only if the case still fails", async () => {
    const subject = { ...counting(1), tables: [...counting(1).tables, ...counting(2).tables] };
    expect((await shrink(subject, async () => true, 80)).tables).toHaveLength(1);
    expect((await shrink(subject, async (one) => one.tables.length > 1, 80)).tables).toHaveLength(
      2,
    );
  });

  it("stops at its bound", async () => {
    let attempts = 0;
    await shrink(counting(200), async () => ++attempts < 0, 10);
    expect(attempts).toBe(10);
  });
});

describe("the generators", () => {
  it("give tables that a backend holds unchanged", async () => {
    const property = fc.asyncProperty(arbitraryTable(), async (table) => {
      expect(await tableOf(frameOf(reference, table))).toEqual(table);
    });
    await fc.assert(property, { seed: 1 });
  });

  it("favour hard values, unless asked not to", () => {
    const drawn = (options = {}) =>
      fc.sample(arbitraryColumn("float64", options), { seed: 1 }).flat();
    expect(drawn()).toEqual(expect.arrayContaining([null, NaN, -0, Infinity, Number.MIN_VALUE]));
    expect(drawn({ nulls: false, hard: false }).every(Number.isFinite)).toBe(true);
  });
});
