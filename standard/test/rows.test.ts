import { reference } from "@isoframe/reference";
import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { keepUnpacked, packColumn } from "../src/data/column-data.ts";

const LONG = 1500;
const repeated = (values) => Array.from({ length: LONG }, (_, row) => values[row % values.length]);
const rowsOf = (columns) =>
  Array.from({ length: LONG }, (_, row) =>
    Object.entries(columns).map(([name, values]) => [name, values[row]]),
  );

describe("toRows on a long frame", () => {
  const columns = Object.fromEntries([
    ["7", repeated([1.5, null, NaN, -0])],
    ["__proto__", repeated(["a", null, ""])],
    ['"}; throw 1; //', repeated([true, null])],
    ["\\\u2028\n`${0}`\ud800", repeated([new Date(5), null])],
    ["", repeated([[1, 2], null, []])],
    ["constructor", repeated([3])],
  ]);
  afterEach(() => vi.unstubAllGlobals());

  async function rowsByNewCopy() {
    vi.resetModules();
    const { reference: fresh } = await import("@isoframe/reference");
    return (await fresh.fromColumns(columns).collect()).toRows();
  }

  it("keeps any name as a plain property, in a loop that is compiled once", async () => {
    const compile = vi.fn(Function);
    vi.stubGlobal("Function", compile);
    const frame = await reference.fromColumns(columns).collect();
    for (const rows of [frame.toRows(), frame.toRows()]) {
      expect(rows.map(Object.entries)).toEqual(rowsOf(columns));
      expect(rows.every((row) => Object.getPrototypeOf(row) === Object.prototype)).toBe(true);
    }
    expect(compile).toHaveBeenCalledOnce();
  });

  it("gives the same rows where the runtime refuses to compile", async () => {
    const refuse = vi.fn(function () {
      throw new EvalError("Code generation from strings disallowed");
    });
    vi.stubGlobal("Function", Object.assign(refuse, { prototype: Function.prototype }));
    expect((await rowsByNewCopy()).map(Object.entries)).toEqual(rowsOf(columns));
    expect(refuse).toHaveBeenCalledOnce();
  });

  it("does not try where a content security policy could report it", async () => {
    const compile = vi.fn(Function);
    vi.stubGlobal("Function", compile);
    vi.stubGlobal("SecurityPolicyViolationEvent", class {});
    expect((await rowsByNewCopy()).map(Object.entries)).toEqual(rowsOf(columns));
    expect(compile).not.toHaveBeenCalled();
  });

  it("keeps apart frames that differ only in their nulls or their dtypes", async () => {
    for (const x of [repeated([1]), repeated([1, null]), repeated(["a", null]), repeated([2n])]) {
      const frame = await reference.fromColumns({ x }).collect();
      expect(frame.toRows({ exact: true }).map((row) => row.x)).toEqual(x);
    }
  });
});

describe("fromRows", () => {
  const kinds = [
    fc.integer(),
    fc.constantFrom(0.5, -0, NaN, 2 ** 31),
    fc.constantFrom("", "a"),
    fc.constantFrom(1n, true, new Date(0), new Date(NaN)),
    fc.constantFrom(null, undefined, "absent"),
  ];
  const cells = fc
    .subarray(kinds, { minLength: 1, maxLength: 3 })
    .chain((some) => fc.array(fc.oneof(...some), { minLength: 1, maxLength: 12 }));
  const dtypes = fc.constantFrom(undefined, "float64", "int32", "string", "int64", "bool");

  async function outcomeOf(build) {
    try {
      const frame = await build().collect();
      return [frame.schema.x, frame.col("x").toValues({ exact: true })];
    } catch (error) {
      return String(error);
    }
  }

  it("gives what fromColumns does, values or error, whatever kinds a key holds in turn", async () => {
    const property = fc.asyncProperty(cells, dtypes, async (given, dtype) => {
      const options = { schema: dtype && { x: dtype } };
      const x = [...given.map((cell) => (cell === "absent" ? null : cell)), null];
      const rows = [...given.map((cell) => (cell === "absent" ? {} : { x: cell })), { x: null }];
      expect(await outcomeOf(() => reference.fromRows(rows, options))).toEqual(
        await outcomeOf(() => reference.fromColumns({ x }, options)),
      );
    });
    await fc.assert(property, { seed: 42, numRuns: 2000 });
  });

  describe("on many rows", () => {
    const names = ["7", "__proto__", '"]); throw 1; //', "\\\u2028\n`${0}`\ud800", "", "x"];
    const rowAt = (row, keys = names) =>
      Object.fromEntries(keys.map((key) => [key, row % 7 === 3 ? null : `${key} ${row}`]));
    const ODD_ROWS = {
      "a key less": (row) => rowAt(row, names.slice(0, -1)),
      "a key more": (row) => rowAt(row, [...names, "y"]),
      "another key": (row) => rowAt(row, names.with(-1, "y")),
      "its keys reversed": (row) => rowAt(row, names.toReversed()),
      "an inherited key": (row) =>
        Object.setPrototypeOf(rowAt(row, names.slice(0, -1)), { x: "inherited" }),
      "a hidden key": (row) => Object.defineProperty(rowAt(row), "x", { enumerable: false }),
      "no prototype": (row) => Object.setPrototypeOf(rowAt(row), null),
      "no keys": () => ({}),
    };
    const PLACES = [
      (row) => row === 0,
      (row) => row === 1 || row === LONG - 1,
      (row) => row % 100 === 50,
      (row) => row % 2 === 1,
    ];
    afterEach(() => vi.unstubAllGlobals());

    it.each(Object.entries(ODD_ROWS))("reads a row with %s, wherever it is", async (_, odd) => {
      for (const isOdd of PLACES) {
        const rows = Array.from({ length: LONG }, (_, row) => (isOdd(row) ? odd : rowAt)(row));
        const maps = rows.map((row) => new Map(Object.entries(row)));
        const keys = new Set(rows.flatMap(Object.keys));
        const frame = await reference.fromRows(rows).collect();
        expect(frame.columnNames).toEqual([...keys]);
        for (const key of keys)
          expect(frame.col(key).toValues()).toEqual(maps.map((row) => row.get(key) ?? null));
      }
    });

    it("compiles one loop for their keys", async () => {
      const compile = vi.fn(Function);
      vi.stubGlobal("Function", compile);
      const rows = repeated([{ onlyHere: 1 }, { onlyHere: null }]);
      for (const frame of [reference.fromRows(rows), reference.fromRows(rows)])
        expect((await frame.collect()).col("onlyHere").toValues()).toEqual(repeated([1, null]));
      expect(compile).toHaveBeenCalledOnce();
    });

    it.each([
      [null, /row 1200 is null/],
      [[1], /row 1200 is/],
      [{ x: "a" }, /mixes kinds of value: row 1200/],
    ])("names the row that holds %j", (bad, message) => {
      expect(() => reference.fromRows(repeated([{ x: 1 }]).with(1200, bad))).toThrow(message);
    });
  });
});

describe("keepUnpacked", () => {
  it("gives a column that can be copied like any other", () => {
    const values = [1.5, null, NaN];
    expect({ ...keepUnpacked("float64", values) }).toEqual(packColumn("float64", values));
  });

  it.each([
    ["float64", [1, "2"]],
    ["float64", [undefined]],
    ["string", ["a", 1]],
    ["bool", [1]],
    ["int32", [1]],
  ])("leaves %s values such as %j to be packed", (dtype, values) => {
    expect(keepUnpacked(dtype, values)).toBeUndefined();
  });
});
