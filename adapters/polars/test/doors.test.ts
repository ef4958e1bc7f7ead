import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { col, concat } from "@isoframe/standard";
import * as arrow from "@uwdata/flechette";
import pl from "nodejs-polars";
import { afterAll, describe, expect, it } from "vitest";
import { polars } from "../src/index.ts";
import { arrayOf, contentsOf, generate, LEAVES, listOf, structOf } from "./generated-tables.ts";

const folder = mkdtempSync(join(tmpdir(), "isoframe-polars-"));
afterAll(() => rmSync(folder, { recursive: true }));
let files = 0;

function saved(bytes) {
  const path = join(folder, String(files++));
  writeFileSync(path, bytes);
  return path;
}

const [id, theirId] = [col("id"), pl.col("id")];
const keys = [7, 2, 100, 2];

/** Each program beside the library's own. None names a column but `id`. */
const PROGRAMS = {
  filter: [(ours) => ours.filter(id.gt(2)), (own) => own.filter(theirId.gt(2))],
  "a filter that keeps nothing": [(ours) => ours.filter(id.lt(0)), (own) => own.head(0)],
  "sort and head": [
    (ours) => ours.sort("id", { ascending: false }).head(5),
    (own) => own.sort("id", true).head(5),
  ],
  "a left join": [
    (ours) => polars.fromColumns({ id: keys }).join(ours, { on: "id", how: "left" }).sort("id"),
    (own) => pl.DataFrame({ id: keys }).join(own, { on: "id", how: "left" }).sort("id"),
  ],
  "a join that matches nothing": [
    (ours) => ours.join(polars.fromColumns({ id: [100] }), { on: "id" }),
    (own) => own.head(0),
  ],
  concat: [
    (ours, again) => concat([ours.filter(id.gt(5)), again()]),
    (own) => own.filter(theirId.gt(5)).vstack(own),
  ],
  rename: [(ours) => ours.rename({ id: "row" }), (own) => own.rename({ id: "row" })],
  "an emulated step": [
    (ours) => ours.filter(id.mod(3).gt(0)),
    (own) => own.filter(theirId.modulo(3).gt(0)),
  ],
  collect: [
    async (ours) => (await ours.collect()).filter(id.gt(2)),
    (own) => own.filter(theirId.gt(2)),
  ],
  "a concat with collected rows": [
    async (ours) => concat([(await ours.collect()).head(2), ours]),
    (own) => own.head(2).vstack(own),
  ],
  "a second trip": [async (ours) => polars.fromNative(await ours.toNative()), (own) => own],
};

async function checkProgram(name, native, types) {
  const [ours, theirs] = PROGRAMS[name];
  const adopt = () => polars.fromNative(native);
  const result = await (await ours(adopt(), adopt)).toNative();
  // The library's own join panics on some arrays that lie in several chunks.
  const own = (native.collectSync?.() ?? native).rechunk();
  expect(contentsOf(result, types), name).toEqual(contentsOf(theirs(own), types));
}

async function check(native, expected, types, programs = Object.keys(PROGRAMS)) {
  const found = (await polars.fromNative(native).collect()).toColumns();
  const rows = (native.collectSync?.() ?? native).getColumn("id").toArray();
  expect(Object.keys(found)).toEqual(Object.keys(expected));
  for (const [name, values] of Object.entries(expected))
    expect(found[name], name).toEqual(rows.map((row) => values[row]));
  for (const name of programs) await checkProgram(name, native, types);
}

const [text, time] = ["String", "Time"].map((type) => LEAVES.find(({ name }) => name === type));
const SHAPES = {
  bare: (leaf) => leaf,
  "in a list": listOf,
  "in an array": arrayOf,
  "in a struct": (leaf) => structOf({ value: leaf, "^note$": text }),
  "beside a time in a struct": (leaf) => structOf({ value: leaf, "*": time, all: arrayOf(leaf) }),
  "in a list of structs of arrays": (leaf) => listOf(structOf({ key: text, value: arrayOf(leaf) })),
  "in an array of arrays of lists": (leaf) => arrayOf(arrayOf(listOf(leaf))),
};

const DOORS = {
  lazy: (frame) => frame.lazy().filter(theirId.neq(1)),
  filtered: (frame) => frame.filter(theirId.neq(4)),
  sliced: (frame) => frame.slice(3, 7),
  empty: (frame) => frame.head(0),
  stacked: (frame) => frame.slice(6, 6).vstack(frame.slice(1, 4)),
  concatenated: (frame) =>
    pl.concat([frame.tail(3), frame.head(8)], { how: "vertical", rechunk: false }),
  joined: (frame) => frame.join(pl.DataFrame({ id: [9, 3, 0, 7] }), { on: "id" }),
  readIPC: (frame) => pl.readIPC(frame.writeIPC()),
  scanIPC: (frame) => pl.scanIPC(saved(frame.writeIPC())),
  readParquet: (frame) => pl.readParquet(frame.writeParquet()),
  scanParquet: (frame) => pl.scanParquet(saved(frame.writeParquet())),
};

describe.each(Object.entries(SHAPES))("every type, %s,", (shapeName, shape) => {
  const types = LEAVES.map(shape);
  const { frame, expected } = generate(types, 12, shapeName.length);

  it.each(Object.keys(PROGRAMS))("comes back from %s", (program) =>
    checkProgram(program, DOORS.stacked(frame), types),
  );

  it.each(Object.keys(DOORS))("is read and comes back from a frame that is %s", (door) =>
    check(DOORS[door](frame), expected, types, ["filter"]),
  );

  it("is read and comes back where every value is null", () => {
    const nulls = Object.fromEntries(types.map(({ name }) => [name, [null, null, null, null]]));
    const ids = { id: [0, 1, 2, 3] };
    const native = pl.DataFrame(ids).join(frame.head(0), { on: "id", how: "left" });
    return check(native, { ...ids, ...nulls }, types, ["filter", "collect"]);
  });
});

describe("the library's readers and constructors", () => {
  const ids = [0, 1, 2, 3];
  const csv =
    'id,n,x,s,b,none,day\n0,1,0.5,a,true,,2020-01-02\n1,,,,,,\n2,-3,1e3,"x,y",false,,1969-12-31\n3,4,2,7,true,,\n';
  const fromCsv = {
    id: ids,
    n: [1, null, -3, 4],
    x: [0.5, null, 1000, 2],
    s: ["a", null, "x,y", "7"],
    b: [true, null, false, true],
    none: [null, null, null, null],
    day: [new Date("2020-01-02"), null, new Date("1969-12-31"), null],
  };
  const fromJson = {
    id: ids,
    none: [null, null, null, null],
    empty: [[], [], null, []],
    tags: [["a"], [], null, ["b", null]],
    point: [{ x: 1.5, y: null }, null, { x: null, y: null }, { x: 2.5, y: null }],
  };
  const records = ids.map((row) =>
    Object.fromEntries(Object.entries(fromJson).map(([name, values]) => [name, values[row]])),
  );
  const lines = records.map((record) => JSON.stringify(record)).join("\n");
  const asFloat = (frame) => frame.withColumns(theirId.cast(pl.Float64));

  it.each([
    ["readCSV", () => pl.readCSV(Buffer.from(csv), { tryParseDates: true }), fromCsv],
    ["scanCSV", () => pl.scanCSV(saved(csv), { parseDates: true }), fromCsv],
    ["readJSON", () => pl.readJSON(Buffer.from(JSON.stringify(records))), fromJson],
    ["readJSON of lines", () => pl.readJSON(Buffer.from(lines), { format: "lines" }), fromJson],
    ["scanJson", () => pl.scanJson(saved(lines)), fromJson],
  ])("%s", (_, read, expected) => check(asFloat(read()), expected, []));

  it("Series", () => {
    const expected = {
      id: ids,
      n: [1, null, -3, 4],
      big: [1, 2, 3, 4],
      kind: ["b", "a", null, "b"],
      at: [new Date(0), null, new Date(-1), new Date(1e12)],
      list: [[1, 2], [], [3], [4]],
      point: ids.map((x) => ({ x, s: `s${x}` })),
    };
    const native = pl.DataFrame([
      pl.Series("id", ids),
      pl.Series("n", expected.n, pl.Int16),
      pl.Series("big", BigUint64Array.of(1n, 2n, 3n, 4n)),
      pl.Series("kind", expected.kind, pl.Categorical),
      ...["at", "list", "point"].map((name) => pl.Series(name, expected[name])),
    ]);
    return check(native, expected, []);
  });

  it("readIPC of Arrow's maps, dictionaries and narrow types", () => {
    const columns = {
      id: [ids, arrow.float64()],
      map: [
        [new Map([["a", 1]]), new Map(), new Map(), new Map([["b", null]])],
        arrow.map(arrow.utf8(), arrow.int32()),
      ],
      word: [["b", null, "a", "b"], arrow.dictionary(arrow.utf8(), arrow.int8())],
      prices: [[[1.5, -2.25], null, [], [null]], arrow.list(arrow.decimal(9, 2))],
      pair: [ids.map((row) => Uint8Array.of(row, 255)), arrow.fixedSizeBinary(2)],
      clock: [[1, null, 3600, 0], arrow.timeSecond()],
    };
    const table = arrow.tableFromColumns(
      Object.entries(columns).map(([name, [values, type]]) => [
        name,
        arrow.columnFromArray(values, type),
      ]),
    );
    const expected = {
      id: ids,
      map: [[{ key: "a", value: 1 }], [], [], [{ key: "b", value: null }]],
      word: columns.word[0],
      prices: [["1.50", "-2.25"], null, [], [null]],
      pair: columns.pair[0],
      clock: [1_000_000_000n, null, 3_600_000_000_000n, 0n],
    };
    return check(
      pl.readIPC(Buffer.from(arrow.tableToIPC(table, { format: "file" }))),
      expected,
      [],
    );
  });
});
