import { createRequire } from "node:module";
import { reference } from "@isoframe/reference";
import { col, concat } from "@isoframe/standard";
import * as f from "@uwdata/flechette";
import * as current from "apache-arrow";
import { describe, expect, it } from "vitest";
import { backendFor } from "../src/for-table.ts";
import { arrow, fromIPC, toIPC } from "../src/index.ts";
import { drawOrNull, fieldFor, LEAVES, seeded, WRAPPERS } from "./arrow-samples.ts";

const require = createRequire(import.meta.url);
const older = createRequire(require.resolve("@duckdb/duckdb-wasm"))("apache-arrow");
const ROWS = 13;
const KEYS = Array.from({ length: ROWS }, (_, row) => row);
const LOSSLESS = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };
const { list, struct, map, fixedSizeList, dictionary } = WRAPPERS;

const SHAPES = {
  bare: (leaf) => leaf,
  ...WRAPPERS,
  "list of struct": (leaf) => list(struct(leaf)),
  "map of list": (leaf) => map(list(leaf)),
  "fixedSizeList of struct": (leaf) => fixedSizeList(struct(leaf)),
  "struct of dictionary": (leaf) => struct(dictionary(leaf)),
  "dictionary of list": (leaf) => dictionary(list(leaf)),
};

function generate(shape, seed, keeps = () => true) {
  const random = seeded(seed);
  return LEAVES.map(SHAPES[shape])
    .filter(keeps)
    .map((sample) => ({ ...sample, values: KEYS.map(() => drawOrNull(sample, random)) }));
}

function flechetteTable(samples, options) {
  const build = (values, type) => f.columnFromArray(values, type, { ...options, maxBatchRows: 5 });
  const columns = samples.map(({ values, type }) =>
    build(
      values.map(({ given }) => given),
      type,
    ),
  );
  const fields = [
    f.field("key", f.int32(), false),
    ...samples.map((one) => fieldFor(one.name, one)),
  ];
  const schema = { fields, metadata: new Map([["source", "a test"]]) };
  return new f.Table(schema, [build(KEYS, f.int32()), ...columns], options.useProxy);
}

/** Each program, with the keys of the rows that it gives from those of its input. */
const PROGRAMS = [
  [(frame) => frame, (keys) => keys],
  [(frame) => frame.filter(col("key").mod(3).ne(1)), (keys) => keys.filter((key) => key % 3 !== 1)],
  [(frame) => frame.filter(col("key").lt(0)), () => []],
  [
    (frame) => frame.sort("key", { ascending: false }).head(4).collect(),
    (keys) => keys.toReversed().slice(0, 4),
  ],
  [
    (frame) =>
      concat([frame.filter(col("key").gt(8)), frame.rename({ key: "k" }).rename({ k: "key" })]),
    (keys) => [...keys.filter((key) => key > 8), ...keys],
  ],
  [
    (frame) => frame.join(arrow.fromColumns({ key: Int32Array.of(4, 9, 9) }), { on: "key" }),
    () => [4, 9, 9],
  ],
];

function expectValues(frame, samples, keys) {
  const columns = frame.toColumns({ exact: true });
  expect(columns.key).toEqual(keys);
  for (const { name, values, hasDtype } of samples) {
    expect(frame.schema[name] !== "unknown", name).toBe(hasDtype);
    expect(columns[name], name).toEqual(
      keys.map((key) => values[key][hasDtype ? "exact" : "opaque"]),
    );
  }
}

/** What a library gives for a value or a schema, without its wrappers. */
const text = (value) =>
  JSON.stringify(value, function (key, converted) {
    const part = this[key];
    if (key === "id" || key === "typeIdToChildIndex") return undefined;
    if (part instanceof Date) return `date ${part.getTime()}`;
    if (part instanceof Map) return { entries: [...part] };
    if (ArrayBuffer.isView(part)) return [...part];
    return typeof part === "bigint" || typeof part === "number"
      ? `${typeof part} ${part}`
      : converted;
  });

/**
 * `cells` gives a column as its library reads it, and `fields` the schema. `open` makes a frame, and
 * a result must equal the rows of `table` that it keeps.
 */
async function expectRoundTrips({ table, samples, keys = KEYS, open, cells, fields, isOwn }) {
  const before = samples.map(({ name }) => cells(table, name));
  for (const [program, keysOf] of PROGRAMS) {
    const frame = await program(await open(table));
    const [kept, result] = [keysOf(keys), await frame.toNative()];
    expectValues(await frame.collect(), samples, kept);
    expectValues(await (await open(result)).collect(), samples, kept);
    expect(isOwn(result)).toBe(true);
    expect(fields(result)).toEqual(fields(table));
    samples.forEach(({ name }, at) => {
      if (before[at] === undefined) return;
      expect(cells(result, name), name).toEqual(kept.map((key) => before[at][keys.indexOf(key)]));
    });
  }
}

const flechetteDoor = {
  open: (table) => backendFor(table).fromNative(table),
  cells: (table, name) => Array.from(table.getChild(name), text),
  fields: ({ schema, factory }) => [...schema.fields.map(text), schema.metadata, factory],
  isOwn: (result) => result instanceof f.Table,
};

const typesIn = (type) => [
  type,
  ...[type.dictionary ?? [], (type.children ?? []).map((child) => child.type)]
    .flat()
    .flatMap(typesIn),
];
const holds = (test) => (sample) => typesIn(sample.type).some(test);
const not = (test) => (sample) => !test(sample);

/** Flechette's builder leaves out the offsets under a null, and then misreads the row after it. */
const isMisbuilt = (shape) => shape.startsWith("fixedSizeList");
/** Flechette's encoder leaves out the fields within a dictionary. */
const isMisencoded = (shape) => shape === "dictionary of list" || isMisbuilt(shape);

/** The samples as IPC bytes. Where Flechette would write them wrongly, they are written here. */
async function bytesFor(shape, samples, format = "stream") {
  const table = flechetteTable(samples, LOSSLESS);
  if (!isMisencoded(shape)) return f.tableToIPC(table, { format });
  return toIPC(await arrow.from(table), { format });
}

describe.each(Object.keys(SHAPES))("every type, %s", (shape) => {
  const seed = Object.keys(SHAPES).indexOf(shape);

  it("comes back as Flechette built it", async () => {
    const samples = generate(shape, seed);
    const options = {
      ...LOSSLESS,
      useDate: seed % 2 === 0,
      useProxy: seed % 3 === 0,
      useMap: seed < 8,
    };
    const cells = isMisbuilt(shape) ? () => undefined : flechetteDoor.cells;
    await expectRoundTrips({
      ...flechetteDoor,
      cells,
      samples,
      table: flechetteTable(samples, options),
    });
  });

  it("comes back as Flechette read it from IPC, with plain numbers", async () => {
    const samples = generate(
      shape,
      seed,
      not(({ name }) => /int64|duration ns/.test(name)),
    );
    const table = f.tableFromIPC(await bytesFor(shape, samples), { useDate: seed % 2 === 1 });
    await expectRoundTrips({ ...flechetteDoor, samples, table });
  });

  it("comes back as IPC bytes", async () => {
    const samples = generate(shape, seed);
    const format = seed % 2 === 0 ? "file" : "stream";
    const bytes = await bytesFor(shape, samples, format);
    expectValues(await reference.from(bytes), samples, KEYS);
    const read = (some) => f.tableFromIPC(some, LOSSLESS);
    const frame = await fromIPC(bytes).filter(col("key").gt(2)).collect();
    const [before, after] = [read(bytes), read(toIPC(frame, { format }))];
    expect(flechetteDoor.fields(after)).toEqual(flechetteDoor.fields(before));
    for (const { name } of samples)
      expect(flechetteDoor.cells(after, name), name).toEqual(
        flechetteDoor.cells(before, name).slice(3),
      );
  });

  it.each(
    [
      ["21", current],
      ["17", older],
    ].filter(([version]) => shape !== "runs" && (version === "21" || shape !== "largeList")),
  )("is read from slices of Arrow JS %s, and comes back", async (version, library) => {
    const samples = generate(shape, seed);
    // Arrow JS 17 cannot write 64-bit offsets.
    const written = samples
      .map(({ name }) => name)
      .filter((name) => version === "21" || !/large[UB]/.test(name));
    const whole = library.tableFromIPC(await bytesFor(shape, samples));
    const misreads = ({ typeId, unit }) =>
      version === "17" && typeId === f.Type.Interval && unit === 2;
    await expectRoundTrips({
      table: whole.slice(3, 12),
      keys: KEYS.slice(3, 12),
      samples,
      open: flechetteDoor.open,
      cells: (table, name) =>
        holds(misreads)(samples.find((sample) => sample.name === name))
          ? undefined
          : Array.from({ length: table.numRows }, (_, row) => text(table.getChild(name).get(row))),
      fields: ({ schema }) => [
        ...schema.fields.map((field) => JSON.parse(text(field))),
        schema.metadata,
      ],
      isOwn: (result) =>
        result.constructor === library.Table &&
        library.util.compareSchemas(whole.schema, result.schema) &&
        library.tableFromIPC(library.tableToIPC(result.select(written))).numRows === result.numRows,
    });
  });
});

it.each(["bare", "list", "fixedSizeList", "struct", "map", "dictionary", "list of struct"])(
  "every type that Arrow JS builds itself, %s, has the values that it was given",
  async (shape) => {
    const samples = generate(shape, 99);
    const read = current.tableFromIPC(await bytesFor(shape, samples));
    // Its builders throw for some types and change the values of others, which is not our subject.
    const built = samples.flatMap((sample) => {
      const column = read.getChild(sample.name);
      const cellsOf = (vector) => KEYS.map((row) => vector.get(row));
      try {
        const given = cellsOf(column).map((cell) =>
          cell instanceof current.Vector ? [...cell] : cell,
        );
        const vector = current.vectorFromArray(given, column.type);
        return text(cellsOf(vector)) === text(cellsOf(column)) ? [{ ...sample, vector }] : [];
      } catch {
        return [];
      }
    });
    // A vector has no metadata, by which a UUID is known.
    const kept = built.filter(({ metadata, name }) => !metadata && !name.includes("uuid"));
    expect(kept.length).toBeGreaterThan(20);
    const columns = Object.fromEntries(kept.map(({ name, vector }) => [name, vector]));
    const table = new current.Table({ key: current.makeVector(Int32Array.from(KEYS)), ...columns });
    const result = await arrow.fromNative(table).filter(col("key").gt(1)).toNative();
    expectValues(await arrow.from(result), kept, KEYS.slice(2));
  },
);
