/**
 * The conformance suite uses a handful of rows. These tables are long enough for radix passes,
 * dictionaries, growing hash tables and blocked sums, and are checked against plain JavaScript.
 */
import { col, len, lit, when } from "@isoframe/standard";
import { describe, expect, it } from "vitest";
import { reference } from "../src/index.ts";

const LENGTH = 5003;

function random(seed) {
  return () => ((seed = (Math.imul(seed, 1664525) + 1013904223) | 0) >>> 0) / 2 ** 32;
}

const pick = (items) => (next) => items[Math.floor(next() * items.length)];
const below = (next, bound) => Math.floor(next() * bound);

const KINDS = {
  "few integers": ["int32", (next) => below(next, 40)],
  "integers around zero": ["int16", (next) => below(next, 3000) - 1500],
  "scattered integers": ["int32", (next) => Math.imul(below(next, 2000), 0x9e3779b1)],
  "extreme integers": ["int32", pick([-(2 ** 31), -1, 0, 1, 2 ** 31 - 1])],
  uint32: ["uint32", (next) => Math.imul(below(next, 2000), 0x9e3779b1) >>> 0],
  "small int64": ["int64", (next) => BigInt(below(next, 100) - 50)],
  "large int64": [
    "int64",
    (next) => (BigInt(below(next, 9) - 4) << 60n) + BigInt(below(next, 200)) * 30_000_000n,
  ],
  uint64: ["uint64", (next) => BigInt.asUintN(64, BigInt(below(next, 100) - 50))],
  "whole floats": ["float64", (next) => below(next, 500) - 250],
  fractions: ["float64", (next) => below(next, 3000) / 7 - 200],
  "close floats": ["float64", (next) => -1 - below(next, 900) * 2 ** -31],
  "special floats": ["float32", pick([NaN, -Infinity, -1.5, 0, 2 ** -149, Infinity])],
  bools: ["bool", pick([true, false])],
  "few strings": ["string", pick(["", "a", "a\0", "abc", "abcd", "é", "\u03fe"])],
  "many strings": ["string", (next) => `customer-${below(next, 4000)}`],
  "wide strings": [
    "string",
    (next) => [0, 1, 2].map(() => pick(["", "a", "\u03ff", "\uffff", "😀", "😁"])(next)).join(""),
  ],
};

function generate(kind, seed, nullShare, length = LENGTH) {
  const next = random(seed);
  return Array.from({ length }, () => (next() < nullShare ? null : KINDS[kind][1](next)));
}

function order(a, b) {
  if (typeof a === "string") return Buffer.compare(Buffer.from(a), Buffer.from(b));
  if (Number.isNaN(a) || Number.isNaN(b)) return Number.isNaN(a) - Number.isNaN(b);
  return a < b ? -1 : +(a > b);
}

function rowsByKey(rows, keyOf) {
  const groups = new Map();
  for (const row of rows) {
    if (!groups.has(keyOf(row))) groups.set(keyOf(row), []);
    groups.get(keyOf(row)).push(row);
  }
  return groups;
}

const columnsOf = async (frame) => (await frame.collect()).toColumns({ exact: true });
const listOf = async (frame, name) => [...(await columnsOf(frame))[name]];
const valuesOf = (frame, expression) => listOf(frame.select({ out: expression }), "out");

const cases = Object.keys(KINDS).flatMap((kind) =>
  [0, 0.2].map((nullShare) => ({ kind, nullShare })),
);

describe.each(cases)("$kind, $nullShare of them null", ({ kind, nullShare }) => {
  const dtype = KINDS[kind][0];
  const key = generate(kind, 1, nullShare);
  const other = generate("integers around zero", 2, nullShare);
  const rows = key.map((_, row) => row);
  const frame = reference.fromColumns(
    { key, other, row: rows },
    { schema: { key: dtype, other: "int16", row: "int32" } },
  );

  it.each([
    [true, "last"],
    [false, "first"],
    [false, "last"],
  ])(
    "sorts stably, and finds the top rows (ascending %s, nulls %s)",
    async (ascending, nullsPosition) => {
      const by = (values) => (a, b) => {
        const nulls = (values[a] === null) - (values[b] === null);
        if (values[a] === null || values[b] === null)
          return nullsPosition === "last" ? nulls : -nulls;
        return (ascending ? 1 : -1) * order(values[a], values[b]);
      };
      const expected = rows.toSorted((a, b) => by(key)(a, b) || by(other)(a, b));
      const sorted = frame.sort(["key", "other"], { ascending, nullsPosition });
      expect(await listOf(sorted, "row")).toEqual(expected);
      for (const limit of [0, 1, 25, 312, 313]) {
        expect(await listOf(sorted.head(limit), "row")).toEqual(expected.slice(0, limit));
      }
    },
  );

  it.each([[["key"]], [["key", "other"]]])("groups by %j", async (names) => {
    const groups = [...rowsByKey(rows, (row) => `${key[row]}|${names[1] && other[row]}`).values()];
    const row = col("row");
    const aggregated = frame.groupBy(names).aggregate({
      first: row.min(),
      last: row.max(),
      size: len(),
      sum: row.sum(),
      mean: row.mean(),
      median: row.median(),
      present: col("other").count(),
    });
    expect(
      (
        await aggregated
          .drop(...names)
          .sort("first")
          .collect()
      ).toRows(),
    ).toEqual(
      groups.map((members) => {
        const sum = members.reduce((a, b) => a + b);
        const size = members.length;
        return {
          first: members[0],
          last: members.at(-1),
          size,
          sum,
          mean: sum / size,
          median: (members[(size - 1) >> 1] + members[size >> 1]) / 2,
          present: members.filter((member) => other[member] !== null).length,
        };
      }),
    );
  });

  it.each([[["key"]], [["other", "key"]], [["key", "row"]]])(
    "gives each group its keys %j",
    async (names) => {
      const columns = { key, other, row: rows };
      const grouped = await columnsOf(frame.groupBy(names).aggregate({ first: col("row").min() }));
      for (const name of names)
        expect([...grouped[name]]).toEqual(Array.from(grouped.first, (row) => columns[name][row]));
    },
  );

  it.each([[["key"]], [["key", "other"]]])("joins on %j, from either side", async (on) => {
    const copied = rows.filter((row) => row % 401 === 0).concat(0, 802);
    const short = reference
      .fromColumns(
        {
          key: copied.map((row) => key[row]),
          other: copied.map((row) => other[row]),
          copy: copied.map((_, at) => at),
        },
        { schema: { key: dtype, other: "int16" } },
      )
      .select(...on, "copy");
    const same = (values, a, b) => values[a] !== null && Object.is(values[a], values[b]);
    const expected = rows.flatMap((row) =>
      copied.flatMap((source, copy) =>
        same(key, row, source) && (!on[1] || same(other, row, source)) ? { row, copy } : [],
      ),
    );
    for (const joined of [frame.join(short, { on }), short.join(frame, { on })]) {
      expect((await joined.select("row", "copy").sort(["row", "copy"]).collect()).toRows()).toEqual(
        expected,
      );
    }
    const matched = new Set(expected.map(({ row }) => row));
    expect(await listOf(frame.join(short, { on, how: "semi" }).sort("row"), "row")).toEqual([
      ...matched,
    ]);
    const unmatched = copied.length - new Set(expected.map(({ copy }) => copy)).size;
    const sizeOf = async (how) => (await listOf(short.join(frame, { on, how }), "copy")).length;
    expect(await sizeOf("anti")).toBe(unmatched);
    expect(await sizeOf("left")).toBe(expected.length + unmatched);
    expect(await sizeOf("outer")).toBe(expected.length + unmatched + LENGTH - matched.size);
    expect(await listOf(frame.join(short, { on, how: "anti" }).sort("row"), "row")).toEqual(
      rows.filter((row) => !matched.has(row)),
    );
  });

  it("compares with a value", async () => {
    const relations = {
      eq: (a, b) => a === b,
      lt: (a, b) => a < b,
      le: (a, b) => a <= b,
      gt: (a, b) => a > b,
      ge: (a, b) => a >= b,
    };
    for (const value of [...new Set(key)].filter((one) => one !== null).slice(0, 6)) {
      for (const [name, holds] of Object.entries(relations)) {
        const expected = key.map((one) =>
          one === null
            ? null
            : dtype === "string"
              ? holds(order(one, value), 0)
              : holds(one, value),
        );
        expect(await valuesOf(frame, col("key")[name](value))).toEqual(expected);
      }
    }
  });

  it("filters by several conditions, and groups what is left", async () => {
    for (const bound of [-1400, 0, 1400]) {
      const kept = rows.filter(
        (row) => other[row] !== null && other[row] < bound && row % 3 === 0 && key[row] !== null,
      );
      const filtered = frame.filter(
        col("other").lt(bound).and(col("row").mod(3).eq(0)).and(col("key").isNull().not()),
      );
      expect(await listOf(filtered, "key")).toEqual(kept.map((row) => key[row]));
      expect(await valuesOf(filtered, col("key").nUnique())).toEqual([
        BigInt(new Set(kept.map((row) => key[row])).size),
      ]);
    }
  });

  it("moves values and their nulls between rows", async () => {
    for (const offset of [3, -11, 64]) {
      expect(await valuesOf(frame, col("key").shift(offset))).toEqual(
        rows.map((row) => key[row - offset] ?? null),
      );
    }
    const chosen = when(col("other").gt(0), col("key")).otherwise(col("key").shift(1));
    expect(await valuesOf(frame, chosen)).toEqual(
      rows.map((row) => key[other[row] > 0 ? row : row - 1] ?? null),
    );
  });
});

describe("sizes at which a kernel changes its method", () => {
  it("counts more distinct keys than a cached hash table holds", async () => {
    const x = Float64Array.from({ length: 90_000 }, (_, row) => (row % 70_001) + 0.5);
    const frame = reference.fromColumns({ x });
    expect(await frame.col("x").nUnique().value()).toBe(70_001);
    expect((await frame.groupBy("x").size().filter(col("size").eq(2)).collect()).shape[0]).toBe(
      19_999,
    );
  });

  it.each(["float64", "int32"])(
    "computes a long %s formula as it does a short one",
    async (dtype) => {
      const [a, b] = [col("a"), col("b")];
      const formula = a.sub(b.mul(a.add(3).sub(b.mul(b)))).mul(lit(2, dtype).sub(b));
      for (const length of [4096, 4097, 8195]) {
        const columns = {
          a: generate("few integers", 3, 0.1, length),
          b: generate("few integers", 4, 0.1, length),
        };
        const frame = reference.fromColumns(columns, { schema: { a: dtype, b: dtype } });
        const values = await valuesOf(frame, formula.add(0));
        expect(values).toEqual(
          columns.a.map((x, row) => {
            const y = columns.b[row];
            return x === null || y === null ? null : (x - y * (x + 3 - y * y)) * (2 - y) + 0;
          }),
        );
        expect(await valuesOf(frame, formula.add(lit(null, dtype)).count())).toEqual([0n]);
      }
    },
  );

  it("sorts stably more rows than the cache holds", async () => {
    const next = random(5);
    // Nearly all share their top digit, so that part is split in its turn.
    const x = Int32Array.from({ length: 70_003 }, (_, row) =>
      row % 100 === 0 ? below(next, 2 ** 32) : below(next, 30_000),
    );
    const row = x.map((_, at) => at);
    const sorted = await listOf(reference.fromColumns({ x, row }).sort("x"), "row");
    expect(sorted.join()).toBe([...row].sort((a, b) => x[a] - x[b]).join());
  });

  it("finds an extreme, or a NaN, wherever it lies", async () => {
    for (let place = 0; place < 11; place++) {
      const around = (value) =>
        Array.from({ length: 11 }, (_, row) => (row === place ? value : row % 5 === 4 ? null : 5));
      const frame = reference.fromColumns({ low: around(2), high: around(7), nan: around(NaN) });
      const found = await frame
        .select(col("low").min(), col("high").max(), col("nan").min())
        .collect();
      expect(found.toRows()).toEqual([{ low: 2, high: 7, nan: NaN }]);
    }
  });

  it("reduces a long column with and without nulls", async () => {
    for (const nullShare of [0, 0.2]) {
      const x = generate("fractions", 6, nullShare);
      const present = x.filter((value) => value !== null);
      const mean = present.reduce((a, b) => a + b) / present.length;
      const squares = present.reduce((sum, value) => sum + (value - mean) ** 2, 0);
      const column = reference.fromColumns({ x }).col("x");
      expect(await column.mean().value()).toBeCloseTo(mean, 9);
      expect(await column.var().value()).toBeCloseTo(squares / (present.length - 1), 7);
    }
  });

  it("sums integers exactly beyond 2^53", async () => {
    const length = 2 ** 22 + 3;
    const frame = reference.fromColumns({ x: new Uint32Array(length).fill(2 ** 32 - 1) });
    expect(await valuesOf(frame, col("x").sum())).toEqual([BigInt(length) * (2n ** 32n - 1n)]);
  });

  it("sums floats with an error that does not grow with the length", async () => {
    const length = 1_000_000;
    const frame = reference.fromColumns({
      x: new Float64Array(length).fill(0.1),
      key: Int8Array.from({ length }, (_, row) => row & 1),
    });
    // Adding one at a time is out by more than 1e-7 in each of these.
    expect(await frame.col("x").sum().value()).toBeCloseTo(100_000, 8);
    expect((await listOf(frame.groupBy("key").sum(), "x"))[0]).toBeCloseTo(50_000, 8);
    expect((await valuesOf(frame, col("x").cumulativeSum())).at(-1)).toBeCloseTo(100_000, 8);
  });

  it("computes on repeated strings once, but casts only those that a filter keeps", async () => {
    const text = Array.from({ length: 20_000 }, (_, row) => ["1", "22", "oops", null][row % 4]);
    const frame = reference.fromColumns({ text });
    expect(await valuesOf(frame, col("text").str.toUpperCase().fillNull("-").str.length())).toEqual(
      text.map((one) => one?.length ?? 1),
    );
    expect(await valuesOf(frame, col("text").str.startsWith("2"))).toEqual(
      text.map((one) => one?.startsWith("2") ?? null),
    );
    const numbers = frame.filter(col("text").ne("oops"));
    expect(await valuesOf(numbers, col("text").cast("int32").sum())).toEqual([5000n * 23n]);
  });
});
