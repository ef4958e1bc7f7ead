/** Tables that `fromArrow` has made, of every Arrow type, bare and within others. */
import { col, datetime, duration, list, struct } from "@isoframe/standard";
import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import * as aq from "arquero";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { arquero } from "../src/index.ts";
import { expectRowsBack, PROGRAMS, VERBS, withKeys } from "./programs.ts";

const { TimeUnit, IntervalUnit } = flechette;
const DAY = 86_400_000;
const LENGTH = 13;
const same = (value) => value;
const days = fc.integer({ min: -9_000, max: 9_000 });
const instants = fc
  .tuple(days, fc.integer({ min: 1, max: DAY - 1 }))
  .map(([day, time]) => day * DAY + time);
const bytes = (length) => fc.uint8Array({ minLength: length, maxLength: length });
const quarters = fc.integer({ min: -400, max: 400 }).map((count) => count / 4);
const small = fc.integer({ min: 1, max: 11 });
const safe = fc.bigInt(0n, 2n ** 50n);

/** For each type: its dtype, what Flechette builds it from, and that in exact form. */
const LEAVES = {
  bool: [flechette.bool(), "bool", fc.boolean()],
  ...Object.fromEntries(
    ["int8", "int16", "int32", "uint8", "uint16", "uint32"].map((name) => [
      name,
      [flechette[name](), name, fc.nat(127)],
    ]),
  ),
  int64: [flechette.int64(), "int64", safe.map((value) => -value)],
  uint64: [flechette.uint64(), "uint64", safe],
  float16: [flechette.float16(), "float32", quarters],
  float32: [flechette.float32(), "float32", quarters],
  float64: [flechette.float64(), "float64", fc.double()],
  utf8: [flechette.utf8(), "string", fc.string()],
  largeUtf8: [flechette.largeUtf8(), "string", fc.string()],
  date32: [flechette.dateDay(), "date", days.map((day) => day * DAY), (time) => time / DAY],
  date64: [flechette.dateMillisecond(), "date", days.map((day) => day * DAY), (time) => time / DAY],
  timestamp: [
    flechette.timestamp(TimeUnit.MICROSECOND, "Asia/Tokyo"),
    datetime("us", "Asia/Tokyo"),
    instants,
    (time) => BigInt(time) * 1000n,
  ],
  duration: [
    flechette.duration(TimeUnit.SECOND),
    duration("ms"),
    fc.bigInt(0n, 10n ** 9n),
    (seconds) => seconds * 1000n,
  ],
  decimal: [flechette.decimal(10, 2), "unknown", quarters, (value) => value.toFixed(2)],
  time: [flechette.timeMillisecond(), "unknown", fc.nat(DAY - 1)],
  binary: [flechette.binary(), "unknown", bytes(3)],
  fixedBinary: [flechette.fixedSizeBinary(2), "unknown", bytes(2)],
  yearMonth: [
    flechette.interval(IntervalUnit.YEAR_MONTH),
    "unknown",
    small.map((n) => 13 * n),
    (months) => Int32Array.of(months / 12, months % 12),
  ],
  dayTime: [
    flechette.interval(IntervalUnit.DAY_TIME),
    "unknown",
    fc.tuple(small, small).map((pair) => Int32Array.from(pair)),
  ],
  monthDayNano: [
    flechette.interval(IntervalUnit.MONTH_DAY_NANO),
    "unknown",
    fc.tuple(small, small, small),
    ([months, count, nanoseconds]) => ({ months, days: count, nanoseconds: BigInt(nanoseconds) }),
  ],
};

/** For each container: its type, its dtype, and a row around one value. */
const CONTAINERS = {
  bare: [same, same, same],
  list: [flechette.list, list, (value) => [value, null]],
  fixedList: [(type) => flechette.fixedSizeList(type, 2), list, (value) => [null, value]],
  struct: [(v) => flechette.struct({ v }), (v) => struct({ v }), (v) => ({ v })],
  map: [
    (type) => flechette.map(flechette.utf8(), type),
    () => "unknown",
    (value) => new Map([["k", value]]),
  ],
};

/** Within an unknown value, a time is a `Date` or the ticks that were stored. */
function withinUnknown(leaf, dtype, value, exact) {
  if (dtype === "date" || dtype.kind === "datetime") return new Date(value);
  return leaf === "duration" ? value : exact(value);
}

const [given, types, schema, expected] = [{}, {}, {}, {}];
for (const [leaf, [type, dtype, arbitrary, exact = same]] of Object.entries(LEAVES)) {
  const values = fc.sample(arbitrary, { seed: leaf.length, numRuns: LENGTH });
  for (const [container, [typeAround, dtypeAround, around]] of Object.entries(CONTAINERS)) {
    const name = `${container} ${leaf}`;
    // Under a null list of a fixed size, Flechette writes offsets that Arrow does not allow.
    const mayBeNull = container !== "fixedList" || !/utf8|^binary/i.test(leaf);
    const rows = (read) =>
      values.map((value, row) => (row % 6 === 2 && mayBeNull ? null : around(read(value))));
    types[name] = typeAround(type);
    schema[name] = dtype === "unknown" ? dtype : dtypeAround(dtype);
    given[name] = rows(same);
    expected[name] = rows(
      container === "map" ? (value) => withinUnknown(leaf, dtype, value, exact) : exact,
    );
  }
}
const ipc = flechette.tableToIPC(flechette.tableFromArrays(given, { types, maxBatchRows: 5 }), {
  format: "stream",
});

const EVERY_OPTION = {
  useBigInt: true,
  useDate: false,
  useDecimalInt: true,
  useMap: true,
  useProxy: true,
};
const DOORS = {
  bytes: () => aq.fromArrow(ipc),
  "bytes, with every option": () => aq.fromArrow(ipc, EVERY_OPTION),
  Flechette: () => aq.fromArrow(flechette.tableFromIPC(ipc)),
  "Arrow JS": () => aq.fromArrow(arrow.tableFromIPC(ipc)),
};

/** Arrow JS gives views of its buffers for nested values, which are compared by what they show. */
function shown(value) {
  if (
    value === null ||
    typeof value !== "object" ||
    value instanceof Date ||
    ArrayBuffer.isView(value)
  )
    return value;
  return Symbol.iterator in value
    ? Array.from(value, shown)
    : shown(Object.entries(value.toJSON?.() ?? value));
}

describe.each(Object.entries(DOORS))("every Arrow type by way of %s", (_, open) => {
  const whole = withKeys(open());

  it.each(Object.entries(VERBS))(
    "has the generator's dtypes and values when %s",
    async (__, verb) => {
      const frame = await arquero.fromNative(verb(whole)).collect();
      expect(frame.schema).toMatchObject(schema);
      const found = frame.toColumns({ exact: true });
      for (const [name, values] of Object.entries(expected))
        expect(found[name], name).toEqual(found.id.map((id) => values[id]));
    },
  );

  it.each(Object.keys(PROGRAMS))("comes back as Arquero reads it after %s", async (program) => {
    const table = program.length % 2 === 0 ? whole : VERBS.filtered(whole);
    await expectRowsBack(table, program, (found, name, id) =>
      expect(shown(found), name).toEqual(shown(whole.get(name, id))),
    );
  });
});

describe.each([
  ["bytes", same],
  ["Arrow JS", arrow.tableFromIPC],
])("by way of %s", (_, open) => {
  const tableOf = (columns, columnTypes) =>
    aq.fromArrow(
      open(
        flechette.tableToIPC(
          flechette.tableFromArrays(columns, { types: columnTypes, maxBatchRows: 3 }),
          { format: "stream" },
        ),
      ),
    );

  it("a dictionary keeps its categories, in their order and with those that no row has", async () => {
    const size = ["small", null, "large", "medium", "large"];
    const table = tableOf(
      { size, k: [1, 2, 3, 4, 5] },
      { size: flechette.dictionary(flechette.utf8()) },
    );
    const frame = arquero.fromNative(table);
    expect((await frame.collect()).toColumns().size).toEqual(size);
    for (const rest of [
      frame.filter(col("k").gt(4)),
      arquero.fromNative(table.filter("d => d.k == 2")),
    ]) {
      expect(rest.schema.size).toBe("string");
      expect(rest.col("size").categories()).toEqual(["small", "large", "medium"]);
    }
  });

  it("a Date64 keeps its time of day", async () => {
    const at = [new Date("2024-03-01T10:30Z"), null];
    const source = new arrow.Table({ at: arrow.vectorFromArray(at, new arrow.DateMillisecond()) });
    const frame = arquero.fromNative(aq.fromArrow(open(arrow.tableToIPC(source))));
    expect((await frame.collect()).toColumns()).toEqual({ at });
  });

  it("a column of the Null type adapts", async () => {
    const frame = arquero.fromNative(tableOf({ none: [null] }, { none: flechette.nullType() }));
    expect((await frame.filter(col("none").eq("a")).toNative()).numRows()).toBe(0);
  });

  it("an integer that no number holds survives a sort", async () => {
    const frame = arquero.fromNative(tableOf({ n: [2n ** 60n + 1n, 1n], k: [2, 1] }, {}));
    expect((await frame.sort("k").toNative()).array("n")).toEqual([1n, 2n ** 60n + 1n]);
  });
});
