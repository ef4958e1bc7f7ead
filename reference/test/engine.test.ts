import { execFileSync } from "node:child_process";
import { col, lit } from "@isoframe/standard";
import { describe, expect, it } from "vitest";
import { firstDayOf, monthOf } from "../src/functions/calendar.ts";
import { reference } from "../src/index.ts";

const column = { dtype: "int32", length: 2, values: Int32Array.of(1, 2), validity: null };
const tableOf = (one, dtype = one.dtype) => ({
  fields: [{ name: "a", dtype }],
  columns: [one],
  length: 2,
});

describe("native tables", () => {
  it("hands on a column that is not computed on, without reading it", async () => {
    let reads = 0;
    const counted = {
      ...column,
      get values() {
        reads++;
        return column.values;
      },
    };
    const frame = reference.fromNative(tableOf(counted));
    reads = 0;
    const { columns } = await frame
      .assign({ b: lit(1) })
      .select("b", "a")
      .toNative();
    expect(reads).toBe(0);
    expect(columns[1] === counted).toBe(true);
  });

  it("gives plain columns, with a mask only where a row is null", async () => {
    const frame = reference.fromColumns({ a: [1, null, 2] }, { schema: { a: "int32" } });
    expect((await frame.dropNulls().toNative()).columns).toStrictEqual([column]);
  });

  it.each([
    ["a.csv", /needs an array of rows, .* or \{ fields, columns, length \}/],
    [{ ...tableOf(column), columns: [] }, /1 fields, but 0 columns/],
    [{ ...tableOf(column), fields: [{ dtype: "int32" }] }, /field 0 .* name/],
    [tableOf(column, "int"), /"int" is not a dtype/],
    [tableOf(column, "date"), /must have dtype date/],
    [tableOf({ ...column, values: [1, 2] }), /values of type Int32Array/],
    [tableOf({ ...column, values: Int32Array.of(1) }), /1 values, but the table has 2 rows/],
    [tableOf({ ...column, validity: new Uint8Array(0) }), /a bit for each row/],
    [tableOf({ ...column, dtype: "string", values: ["x", null] }), /holds null in row 1/],
    [tableOf({ ...column, dtype: "bool", values: Uint8Array.of(0, 2) }), /holds 2 in row 1/],
  ])("says what is wrong with a malformed one (%#)", (native, message) => {
    expect(() => reference.fromNative(native)).toThrow(message);
    // A table that was refused is not remembered as checked.
    expect(() => reference.fromNative(native)).toThrow(message);
  });
});

describe("limits", () => {
  it("runs thousands of row selections whose columns are read only at the end", async () => {
    const a = Array.from({ length: 9000 }, (_, row) => row);
    let frame = reference.fromColumns({ a });
    for (let step = 0; step < 8999; step++) frame = frame.sliceRows(1, null);
    expect((await frame.collect()).toRows()).toEqual([{ a: 8999 }]);
  });

  it("filters, sorts and groups by ten thousand columns", async () => {
    const names = Array.from({ length: 10_000 }, (_, at) => `c${at}`);
    const frame = reference.fromColumns(
      Object.fromEntries(names.map((name) => [name, [2, 0, 1, 2]])),
    );
    const result = frame.filter(col("c0").gt(0)).groupBy(names).size().sort(names);
    expect((await result.collect()).toRows().map(({ c9999, size }) => [c9999, size])).toEqual([
      [1, 1],
      [2, 2],
    ]);
  });

  it("refuses a join with more rows than it can address", async () => {
    const key = new Int8Array(50_000);
    const joined = reference
      .fromColumns({ key })
      .join(reference.fromColumns({ key }), { on: "key" });
    await expect(joined.collect()).rejects.toMatchObject({ name: "LimitError" });
  });
});

it("agrees with Date on both ends of every month from the year -400 to 10000", () => {
  const wrong = [];
  for (let month = -4800; month < 120_000; month++) {
    const day = new Date(0).setUTCFullYear(0, month, 1) / 86_400_000;
    if (firstDayOf(month) !== day || monthOf(day) !== month || monthOf(day - 1) !== month - 1)
      wrong.push(month);
  }
  expect(wrong).toEqual([]);
});

it("runs where code cannot be made from strings", () => {
  const script = `
    import { col } from "@isoframe/standard";
    import { reference } from "@isoframe/reference";
    const frame = reference.fromRows([{ k: "a", x: 1 }, { k: "b", x: 2 }, { k: "a", x: 3 }]);
    const totals = frame.groupBy("k").aggregate({ total: col("x").mul(2).sum() });
    const result = frame.join(totals, { on: "k" }).filter(col("k").eq("a")).sort("x");
    console.log(JSON.stringify((await result.select(col("total").cumulativeSum()).collect()).toRows()));
  `;
  const flags = ["--disallow-code-generation-from-strings", "--import=tsx", "--input-type=module"];
  const output = execFileSync(process.execPath, [...flags, "--eval", script], {
    cwd: import.meta.dirname,
    encoding: "utf8",
  });
  expect(JSON.parse(output)).toEqual([{ total: 8 }, { total: 16 }]);
});

it("gives the same zero each time for the median of both zeros", async () => {
  const median = reference
    .fromColumns({ a: [0, -0, 0, -0, -0] })
    .col("a")
    .median();
  for (let run = 0; run < 50; run++) expect(await median.value()).toBe(0);
});
