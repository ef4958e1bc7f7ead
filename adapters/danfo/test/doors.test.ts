/** Frames that Danfo.js itself has made, of every kind of value that it holds. */
import { createReadStream, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { col, concat, datetime, list, struct } from "@isoframe/standard";
import * as dfd from "danfojs";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { danfo } from "../src/index.ts";

class Point {
  x = 1;
}
const cyclic = () => {
  const node = { next: null };
  return Object.assign(node, { next: node });
};

/** For each kind of value: its dtype, and how to make one. */
const KINDS = {
  integer: ["float64", fc.integer()],
  number: ["float64", fc.double()],
  string: ["string", fc.string()],
  digits: ["string", fc.nat().map((n) => `00${n}`)],
  boolean: ["bool", fc.boolean()],
  date: [datetime("ms"), fc.date({ noInvalidDate: true })],
  list: [list("string"), fc.array(fc.string(), { minLength: 1 })],
  record: [
    struct({ a: "string", b: "bool" }),
    fc.tuple(fc.string(), fc.boolean()).map(([a, b]) => ({ a, b })),
  ],
  buffer: ["unknown", fc.string().map((text) => Buffer.from(text))],
  map: ["unknown", fc.nat().map((key) => new Map([[key, 1]]))],
  instance: ["unknown", fc.nat().map(() => new Point())],
  cyclic: ["unknown", fc.nat().map(cyclic)],
};
const LENGTH = 24;
const id = Array.from({ length: LENGTH }, (_, row) => row);
const MISSING = [null, undefined, NaN];

function generate(seed) {
  const columns = { id };
  const schema = {};
  for (const [name, [dtype, arbitrary]] of Object.entries(KINDS)) {
    columns[name] = fc.sample(arbitrary, { seed, numRuns: LENGTH });
    columns[`${name} or none`] = columns[name].map((value, row) =>
      (row + seed) % 4 === 0 ? MISSING[row % 3] : value,
    );
    schema[name] = schema[`${name} or none`] = dtype;
  }
  columns.mix = columns.string.map((text, row) => (row % 3 === 0 ? row : text));
  return { columns, schema: { ...schema, mix: "unknown" } };
}

const VERBS = {
  plain: (frame) => frame,
  queried: (frame) => frame.query(frame.column("id").ne(1)),
  sliced: (frame) => frame.iloc({ rows: ["1:20"] }),
  sorted: (frame) => frame.sortValues("id", { ascending: false }),
  merged: (left) =>
    dfd.merge({
      left,
      right: new dfd.DataFrame({ id: id.slice(2), extra: id.slice(2) }),
      on: ["id"],
      how: "left",
    }),
  concatenated: (frame) => dfd.concat({ dfList: [frame.tail(4), frame.head(20)], axis: 0 }),
};

const descending = (ids) => ids.toSorted((left, right) => right - left);
const above = (ids) => ids.filter((each) => each > 2);
const labels = () => danfo.fromColumns({ key: [7, 4, 4, 99] });

/** Programs that only move rows, each with the ids of the rows that it must give. */
const PROGRAMS = {
  filter: [(frame) => frame.filter(col("id").gt(2)), above],
  sort: [(frame) => frame.sort("id", { ascending: false }), descending],
  head: [(frame) => frame.assign({ one: 1 }).head(5), (ids) => ids.slice(0, 5)],
  join: [
    (frame) => frame.join(labels(), { leftOn: "id", rightOn: "key" }).sort("id"),
    () => [4, 4, 7],
  ],
  concat: [
    (frame) => concat([frame.filter(col("id").gt(2)), frame]),
    (ids) => [...above(ids), ...ids],
  ],
  rename: [(frame) => frame.rename({ id: "key" }).rename({ key: "id" }), (ids) => ids],
  "an emulated step": [
    (frame) => {
      const filtered = frame.filter(col("id").log().gt(1));
      expect(filtered.explain()).toContain("emulated");
      return filtered.sort("id", { ascending: false });
    },
    (ids) => descending(above(ids)),
  ],
  "collect()": [
    async (frame) =>
      (await frame.filter(col("id").gt(2)).collect()).sort("id", { ascending: false }),
    (ids) => descending(above(ids)),
  ],
};

const cellsOf = (frame, name) => frame.values.map((row) => row[frame.columns.indexOf(name)]);
const labelOf = (frame, name) => frame.dtypes[frame.columns.indexOf(name)];
const columnsOf = async (frame) => (await frame.collect()).toColumns();

async function expectOwnFilter(native, name, least) {
  const ours = await danfo.fromNative(native).filter(col(name).gt(least)).toNative();
  // Danfo.js takes the entries of the index for positions.
  const theirs = native.resetIndex().query(native.column(name).gt(least).values);
  expect([ours.columns, ours.dtypes]).toEqual([theirs.columns, theirs.dtypes]);
  expect(ours.values).toEqual(theirs.values);
}

describe.each(Object.entries(VERBS))("a frame that is %s", (made, verb) => {
  const { columns, schema } = generate(made.length);
  const native = verb(new dfd.DataFrame(columns));
  const ids = cellsOf(native, "id");

  it.each([2, 99])("is filtered by id > %i as Danfo.js does it", (least) =>
    expectOwnFilter(native, "id", least),
  );

  it.each(Object.entries(PROGRAMS))(
    "comes back as it came after %s",
    async (_, [run, idsAfter]) => {
      const result = await (await run(danfo.fromNative(native))).toNative();
      const expected = idsAfter(ids);
      for (const name of native.columns) {
        const [found, given] = [cellsOf(result, name), cellsOf(native, name)];
        expect(found).toHaveLength(expected.length);
        expected.forEach((each, row) => expect(found[row], name).toBe(given[ids.indexOf(each)]));
        expect(labelOf(result, name), name).toBe(labelOf(native, name));
      }
      expect((await danfo.fromNative(result).collect()).shape[0]).toBe(expected.length);
    },
  );

  it("has the generator's dtypes and values", async () => {
    const frame = danfo.fromNative(native);
    expect(frame.schema).toMatchObject(schema);
    const found = await columnsOf(frame);
    for (const [name, dtype] of Object.entries(schema)) {
      const read = (value) => (dtype !== "float64" && Number.isNaN(value) ? null : (value ?? null));
      expect(found[name], name).toEqual(ids.map((each) => read(columns[name][each])));
    }
  });
});

describe("a frame from a reader", () => {
  const data = new URL("../../../node_modules/vega-datasets/data", import.meta.url);
  const server = createServer(({ url }, response) =>
    response.end(readFileSync(new URL(`${data}${url}`))),
  );
  beforeAll(() => new Promise((listening) => server.listen(0, "127.0.0.1", listening)));
  afterAll(() => server.close());
  const urlOf = (file) => `http://127.0.0.1:${server.address().port}/${file}`;

  it("is filtered as Danfo.js does it, though a column of the CSV is mixed", async () => {
    const native = await dfd.readCSV(createReadStream(new URL(`${data}/airports.csv`), "utf8"), {
      skipEmptyLines: true,
    });
    expect(danfo.fromNative(native).schema.iata).toBe("unknown");
    await expectOwnFilter(native, "latitude", 40);
  });

  it("is filtered as Danfo.js does it, from JSON and after a groupby", async () => {
    const native = await dfd.readJSON(urlOf("movies.json"));
    await expectOwnFilter(native, "IMDB Rating", 8);
    await expectOwnFilter(
      native.groupby(["MPAA Rating"]).agg({ "IMDB Votes": "count" }),
      "IMDB Votes_count",
      50,
    );
  });
});

/** The plan of a concat is built from the dtypes of all columns. */
const BLIND_PROGRAMS = Object.keys(PROGRAMS).filter((name) => name !== "concat");

it.each(BLIND_PROGRAMS)("%s does not look into a column that it never names", async (program) => {
  let reads = 0;
  const count =
    (method) =>
    (...args) => (reads++, Reflect[method](...args));
  const spy = {
    get: count("get"),
    ownKeys: count("ownKeys"),
    getPrototypeOf: count("getPrototypeOf"),
  };
  const watched = id.map((row) => new Proxy({ [`key${row}`]: row }, spy));
  const native = new dfd.DataFrame({ id, watched });
  const frame = danfo.fromNative(native);
  reads = 0;
  const result = await (await PROGRAMS[program][0](frame)).toNative();
  expect(reads).toBe(0);
  expect(watched.includes(cellsOf(result, "watched")[0])).toBe(true);
});

describe("a column with no values", () => {
  const native = new dfd.DataFrame({
    k: [1, 2],
    s: ["a", NaN],
    b: [true, false],
    at: [new Date(0), new Date(1)],
    maybe: [true, null],
  });

  it("has the dtype that the frame states, or adapts", async () => {
    const frame = danfo.fromNative(native.query(native.column("k").gt(2)));
    expect(frame.schema).toEqual({
      k: "float64",
      s: "string",
      b: "bool",
      at: datetime("ms"),
      maybe: "float64",
    });
    expect((await frame.filter(col("s").eq("a").and(col("maybe"))).toNative()).shape).toEqual([
      0, 5,
    ]);
    expect(() => frame.filter(col("k").eq("a"))).toThrow(
      expect.objectContaining({ name: "DTypeError" }),
    );
  });

  it("is a string column of nulls if only the marks for missing are left", async () => {
    const frame = danfo.fromNative(native.tail(1)).select("s");
    expect([frame.schema, await columnsOf(frame)]).toEqual([{ s: "string" }, { s: [null] }]);
  });

  it("keeps its dtype through toNative", async () => {
    const frame = danfo.fromNative(new dfd.DataFrame({ code: ["001"], l: [["a"]] }));
    expect(danfo.fromNative(await frame.head(0).toNative()).schema).toEqual(frame.schema);
  });
});

it("reads NaN among numbers as null on request, and gives it back as it came", async () => {
  const frame = danfo.fromNative(new dfd.DataFrame({ x: [NaN, 1], l: [[NaN], [1]] }), {
    nanAsNull: true,
  });
  expect(await columnsOf(frame)).toEqual({ x: [null, 1], l: [[null], [1]] });
  expect(await columnsOf(frame.select(col("x").sum()))).toEqual({ x: [1] });
  expect(cellsOf(await frame.toNative(), "x")).toEqual([NaN, 1]);
});
