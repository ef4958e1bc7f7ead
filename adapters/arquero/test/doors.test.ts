/** Tables that Arquero itself has made, of every kind of value that it holds. */
import { readFileSync } from "node:fs";
import { col, concat, datetime, list, struct } from "@isoframe/standard";
import * as aq from "arquero";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { arquero } from "../src/index.ts";
import { expectRowsBack, PROGRAMS, VERBS, withKeys } from "./programs.ts";

class Point {
  x = 1;
}
const cyclic = () => {
  const node = { next: null };
  return Object.assign(node, { next: node });
};
const anyDate = fc.date({ noInvalidDate: true });

/** For each kind of value: its dtype, and how to make one. */
const KINDS = {
  number: ["float64", fc.double()],
  string: ["string", fc.string()],
  boolean: ["bool", fc.boolean()],
  bigint: ["int64", fc.bigInt(-9n, 2n ** 62n)],
  date: [datetime("ms"), anyDate],
  list: [list("float64"), fc.array(fc.double(), { minLength: 1 })],
  record: [
    struct({ a: "string", b: "bool" }),
    fc.tuple(fc.string(), fc.boolean()).map(([a, b]) => ({ a, b })),
  ],
  hugeBigint: ["unknown", fc.bigInt(2n ** 64n, 2n ** 90n)],
  buffer: ["unknown", fc.string().map((text) => Buffer.from(text))],
  map: ["unknown", fc.nat().map((key) => new Map([[key, 1]]))],
  instance: ["unknown", fc.nat().map(() => new Point())],
  cyclic: ["unknown", fc.nat().map(cyclic)],
  symbol: ["unknown", fc.string().map(Symbol)],
  function: ["unknown", fc.nat().map((n) => () => n)],
  empty: ["unknown", fc.nat().map(() => ({}))],
  listOfMixes: ["unknown", fc.tuple(fc.nat(), fc.string())],
};
const TYPED = {
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
};
const LENGTH = 24;
const MISSING = [null, undefined, new Date(NaN)];
const isMissing = (value) => MISSING.includes(value);

function generate(seed) {
  const columns = {};
  const schema = {};
  for (const [name, [dtype, arbitrary]] of Object.entries(KINDS)) {
    const values = fc.sample(arbitrary, { seed, numRuns: LENGTH });
    columns[name] = values.map((value, row) => ((row + seed) % 5 === 0 ? MISSING[row % 3] : value));
    schema[name] = dtype;
  }
  columns.mix = columns.string.map((text, row) => (row % 3 === 0 ? row : text));
  schema.mix = "unknown";
  const numbers = fc.sample(fc.nat(127), { seed, numRuns: LENGTH });
  for (const [dtype, Values] of Object.entries(TYPED)) {
    columns[dtype] = Values.from(numbers, dtype.endsWith("int64") ? BigInt : Number);
    schema[dtype] = dtype;
  }
  return { columns, schema };
}

describe.each(Object.entries(VERBS))("JS values in a table that is %s", (_, verb) => {
  const { columns, schema } = generate(_.length);
  const table = verb(withKeys(aq.table(columns)));

  it.each(Object.keys(PROGRAMS))("come back as they came after %s", async (program) => {
    await expectRowsBack(table, program, (found, name, id) =>
      expect(found).toBe(columns[name][id]),
    );
  });

  it("have the generator's dtypes and values", async () => {
    const frame = await arquero.fromNative(table).collect();
    expect(frame.schema).toMatchObject(schema);
    const found = frame.toColumns({ exact: true });
    for (const [name, values] of Object.entries(columns)) {
      const exact = (value) => (name === "date" ? BigInt(value.getTime()) : value);
      const expected = found.id.map((id) => (isMissing(values[id]) ? null : exact(values[id])));
      expect(found[name], name).toEqual(expected);
    }
  });
});

/** The plan of a concat is built from the dtypes of all columns. */
const BLIND_PROGRAMS = Object.keys(PROGRAMS).filter((name) => name !== "concat");

describe("a column that the program never names", () => {
  it.each(BLIND_PROGRAMS)("is not looked into by %s", async (program) => {
    let reads = 0;
    const count =
      (method) =>
      (...args) => (reads++, Reflect[method](...args));
    const spy = {
      get: count("get"),
      ownKeys: count("ownKeys"),
      getPrototypeOf: count("getPrototypeOf"),
    };
    const watched = Array.from(
      { length: LENGTH },
      (_, row) => new Proxy({ [`key${row}`]: row }, spy),
    );
    const result = await (
      await PROGRAMS[program].run(arquero.fromNative(withKeys(aq.table({ watched }))))
    ).toNative();
    expect(reads).toBe(0);
    expect(watched.includes(result.get("watched", 0))).toBe(true);
  });

  it("is not read at all by a filter, which shares it", async () => {
    const unread = { length: 2, at: () => expect.unreachable() };
    const frame = arquero.fromNative(aq.table({ unread, k: [1, 2] }));
    const result = await frame.filter(col("k").gt(1)).toNative();
    expect(result.column("unread")).toBe(unread);
  });
});

describe("a column with no visible value", () => {
  const table = aq.table({ s: ["a", null], at: [new Date(0), null], n: [1n, null], k: [1, 2] });

  it.each([["d => d.k > 2"], ["d => d.k > 1"]])(
    "has the dtype of the rows that %s hides",
    async (test) => {
      const frame = arquero.fromNative(table.filter(test));
      expect(frame.schema).toEqual({ s: "string", at: datetime("ms"), n: "int64", k: "float64" });
      const kept = frame.filter(col("s").eq("a").or(col("n").gt(0)).or(col("at").dt.year().gt(0)));
      expect((await kept.toNative()).numRows()).toBe(0);
    },
  );

  it("adapts if there is no hidden one either", async () => {
    const notes = arquero.fromNative(aq.table({ note: [undefined] }));
    const both = concat([notes, arquero.fromNative(aq.table({ note: ["x"] }))]);
    expect((await both.collect()).toColumns()).toEqual({ note: [null, "x"] });
    expect((await notes.filter(col("note").eq("a")).toNative()).numRows()).toBe(0);
    const none = arquero.fromNative(aq.from([]), { schema: { city: "string" } });
    expect((await none.toNative()).columnNames()).toEqual(["city"]);
  });
});

describe("nanAsNull", () => {
  const columns = {
    x: [NaN, 1],
    f: Float32Array.of(NaN, 1),
    s: [NaN, "a"],
    n: [NaN, 1n],
    at: [NaN, new Date(1)],
    l: [[NaN], [1]],
  };
  const read = {
    x: [null, 1],
    f: [null, 1],
    s: [null, "a"],
    n: [null, 1],
    at: [null, new Date(1)],
    l: [[null], [1]],
  };
  const columnsOf = async (table, options?) =>
    (await arquero.fromNative(table, options).collect()).toColumns();

  it("reads NaN as null among values of any kind, for that call alone", async () => {
    const table = aq.table(columns);
    expect((await columnsOf(table)).x).toEqual([NaN, 1]);
    expect(await columnsOf(table, { nanAsNull: true })).toEqual(read);
    const back = await arquero.fromNative(table, { nanAsNull: true }).toNative();
    expect((await columnsOf(back)).x).toEqual(back.array("x"));
  });

  it("keeps the dtypes of a table from toNative", async () => {
    const schema = { x: "float32", l: list("float32"), k: "int8" };
    const table = await arquero
      .fromColumns({ x: [NaN], l: [[NaN]], k: [1] }, { schema })
      .toNative();
    expect(arquero.fromNative(table, { nanAsNull: true }).schema).toEqual(schema);
    expect(await columnsOf(table, { nanAsNull: true })).toEqual({ x: [null], l: [[null]], k: [1] });
  });
});

it("does not give the values that came in for a column that a cast has changed", async () => {
  const frame = arquero.fromNative(aq.table({ at: [new Date(5)] }));
  expect((await frame.select(col("at").cast("int64")).toNative()).array("at")).toEqual([5]);
});

it("gives one kind of value for a column that came as two", async () => {
  const numbers = arquero.fromColumns({ n: [2] }, { schema: { n: "int64" } });
  const table = await concat([arquero.fromNative(aq.table({ n: [1n] })), numbers]).toNative();
  expect(table.array("n")).toEqual([1n, 2n]);
});

it("makes null for the rows that a join or a take leaves without a value", async () => {
  const right = arquero.fromNative(aq.table({ k: [1], n: Int8Array.of(7), o: [cyclic()] }));
  const joined = arquero
    .fromColumns({ k: [1, 2] })
    .join(right, { on: "k", how: "left" })
    .sort("k");
  expect((await joined.select("n").toNative()).array("n")).toEqual([7, null]);
  expect((await joined.select(col("n").add(1)).toNative()).array("n")).toEqual([8, null]);
  expect((await right.take([null, 0]).toNative()).object(0)).toEqual({ k: null, n: null, o: null });
});

it.each([
  ["movies.json", (text) => aq.from(JSON.parse(text)), "IMDB Rating"],
  ["airports.csv", (text) => aq.fromCSV(text), "latitude"],
])("filters %s as Arquero does", async (file, parse, name) => {
  const url = new URL(`../../../node_modules/vega-datasets/data/${file}`, import.meta.url);
  const table = parse(readFileSync(url, "utf8"));
  const result = await arquero.fromNative(table).filter(col(name).gt(8)).toNative();
  expect(result.objects()).toEqual(table.filter(aq.escape((row) => row[name] > 8)).objects());
});
