import { reference, strict } from "@isoframe/reference";
import {
  col,
  concat,
  deserialize,
  INTERCHANGE,
  len,
  lit,
  scan,
  serialize,
} from "@isoframe/standard";
import { tableFromArrays } from "apache-arrow";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fromNative } from "../src/index.ts";

class Point {
  x = 1;
}
const cyclic = { name: "loop" };
cyclic.self = [cyclic, cyclic];

const anyValue = fc.oneof(
  fc.double(),
  fc.string(),
  fc.boolean(),
  fc.bigInt(),
  fc.date({ noInvalidDate: false }),
  fc.constantFrom(null, undefined, Buffer.from("a"), new Map(), new Point(), cyclic, Symbol("s")),
  fc.array(fc.integer()),
  fc.dictionary(fc.constantFrom("a", "b", "__proto__"), fc.jsonValue({ maxDepth: 1 })),
);
const kinds = [fc.double(), fc.string(), fc.bigInt(), fc.date(), fc.array(fc.string()), anyValue];
const anyRows = fc
  .tuple(fc.constantFrom(...kinds), fc.constantFrom(...kinds))
  .chain(([a, b]) =>
    fc
      .array(fc.record({ a, b }, { requiredKeys: [], noNullPrototype: true }), { minLength: 1 })
      .map((rows) => rows.map((row, id) => ({ id, ...row }))),
  );

/** Equal keys, and the very same value under each. */
function expectSameRows(found, expected) {
  expect(found.length).toBe(expected.length);
  found.forEach((row, at) => {
    expect(Object.keys(row).sort()).toEqual(Object.keys(expected[at]).sort());
    for (const key of Object.keys(row)) expect(Object.is(row[key], expected[at][key])).toBe(true);
  });
}

describe("rows", () => {
  it("come back as the same values, whatever they hold and however they move", async () => {
    const property = fc.asyncProperty(anyRows, async (rows) => {
      const frame = await fromNative(rows);
      const odd = frame.filter(col("id").mod(2).eq(1));
      const oddRows = rows.filter(({ id }) => id % 2 === 1);
      expectSameRows(await frame.toNative(), rows);
      expectSameRows(await odd.toNative(), oddRows);
      expectSameRows(await odd.sort("id", { ascending: false }).toNative(), oddRows.toReversed());
      expectSameRows(await (await odd.collect()).head(2).persist().toNative(), oddRows.slice(0, 2));
      const again = await fromNative(rows);
      expectSameRows(await concat([odd, again, odd]).toNative(), [...oddRows, ...rows, ...oddRows]);
      const keys = reference.fromColumns({ id: oddRows.map(({ id }) => id) });
      expectSameRows(await frame.join(keys, { on: "id" }).sort("id").toNative(), oddRows);
      expect((await odd.collect()).toRows({ exact: true }).length).toBe(oddRows.length);
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it("have null where a join found nothing", async () => {
    const tag = { b: 2 };
    const right = await fromNative([
      { id: 1, tag },
      { id: 3, tag: { c: 3 } },
    ]);
    const left = await fromNative([{ id: 1 }, { id: 2 }]);
    const join = (other) => left.join(other, { on: "id", how: "left" }).sort("id").toNative();
    expectSameRows(await join(right), [
      { id: 1, tag },
      { id: 2, tag: null },
    ]);
    expect(await join(right.filter(false))).toEqual([1, 2].map((id) => ({ id, tag: null })));
  });

  it("are not converted under a key that the program never names", async () => {
    // As a struct, this column would have 81 million cells.
    const rows = Array.from({ length: 9000 }, (_, id) => ({ id, tags: { [`k${id}`]: id } }));
    const before = process.memoryUsage().arrayBuffers;
    const moved = (await fromNative(rows))
      .filter(col("id").gt(1))
      .assign({ twice: col("id").mul(2).sub(col("id").mean()) })
      .join(reference.fromColumns({ id: [2, 3] }), { on: "id", how: "outer" })
      .sort("id")
      .rename({ tags: "kept" });
    expect((await moved.toNative())[0].kept).toBe(rows[2].tags);
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(5e7);
  });

  it("are copied, so that changing one afterwards changes no result", async () => {
    const rows = [{ a: 1, list: [{ x: 1 }], at: new Date(0) }];
    const original = structuredClone(rows);
    const frame = await fromNative(rows);
    rows[0].a = "changed";
    rows[0].list[0].x = "changed";
    rows[0].at.setTime(5);
    expect((await frame.collect()).toRows()).toEqual(original);
    expect(await frame.select("a").toNative()).toEqual([{ a: 1 }]);
  });

  it("give computed integers as numbers, unless they came as bigints or are too large", async () => {
    const frame = await fromNative([
      { id: 1n, big: 2n ** 60n },
      { id: 2n, big: 0n },
    ]);
    const result = frame.select(col("id").add(1), { n: len(), sum: col("big").add(1) });
    expect(await result.toNative()).toEqual([
      { id: 2n, n: 2, sum: 2n ** 60n + 1n },
      { id: 3n, n: 2, sum: 1n },
    ]);
  });

  it("stay rows through groups, strict backends and frames of no columns", async () => {
    const rows = [{ k: "a", v: { x: 1 } }];
    const frame = await fromNative(rows);
    const [[, group]] = (await frame.collect()).groupBy("k");
    expectSameRows(await group.toNative(), rows);
    expectSameRows(await strict(reference).fromNative(rows).toNative(), rows);
    expect(await frame.select().toNative()).toEqual([]);
    expect(await (await fromNative([])).select({ one: lit(1) }).toNative()).toEqual([{ one: 1 }]);
  });

  it("survive thousands of steps", async () => {
    let frame = await fromNative([1, 2].map((id) => ({ id, tag: { id } })));
    for (let step = 0; step < 3000; step++) frame = await frame.sliceRows(null, null, -1).collect();
    expect(frame.toColumns().tag).toEqual([{ id: 1 }, { id: 2 }]);
  });

  it("of an empty table take their columns from a schema, or from d3's header", async () => {
    const declared = await fromNative([], { schema: { city: "string" } });
    expect([declared.schema, await declared.toNative()]).toEqual([{ city: "string" }, []]);
    const parsed = await fromNative(Object.assign([], { columns: ["city"] }));
    expect(await parsed.filter(col("city").eq("Oslo")).toNative()).toEqual([]);
  });

  it.each([[[1]], [[null]], [[[1]]], [[new Map()]], [tableFromArrays({ a: [1] }).batches]])(
    "must each be a record (%#)",
    async (rows) => {
      await expect(fromNative(rows)).rejects.toThrow(/fromNative needs an object for each row/);
    },
  );
});

describe("columns", () => {
  const columns = () => ({
    id: Int16Array.of(1, 2, 3),
    bytes: Buffer.from([7, 8, 9]),
    big: BigUint64Array.of(1n, 2n, 3n),
    mixed: ["a", 1, undefined],
  });

  it("come back in arrays of their own types", async () => {
    const frame = (await fromNative(columns())).filter(col("id").gt(1));
    expect(await frame.toNative()).toStrictEqual({
      id: Int16Array.of(2, 3),
      bytes: Buffer.from([8, 9]),
      big: BigUint64Array.of(2n, 3n),
      mixed: [1, undefined],
    });
    const computed = frame.select(col("id").div(2), col("big").add(1), col("bytes").shift(1));
    expect(await computed.toNative()).toStrictEqual({
      id: Float64Array.of(1, 1.5),
      big: BigUint64Array.of(3n, 4n),
      bytes: [null, 8],
    });
  });

  it("come back in a Map if they came in one, and share no array with the caller", async () => {
    const given = new Map(Object.entries(columns()));
    const frame = await fromNative(given);
    for (const values of [...given.values(), ...(await frame.toNative()).values()])
      values.reverse();
    expect(await frame.toNative()).toStrictEqual(new Map(Object.entries(columns())));
  });

  it("may be named like the parts of other tables", async () => {
    const given = { fields: [1], columns: [2], length: [3], numRows: [4], $data: [5] };
    expect(await (await fromNative(given)).toNative()).toEqual(given);
  });

  it("must be equally long", async () => {
    await expect(fromNative({ a: [1], b: [] })).rejects.toMatchObject({ name: "ShapeError" });
  });
});

describe("a mix of strings, numbers and booleans", () => {
  const rows = [{ title: "Up" }, { title: 1917 }, { title: true }, { title: null }];
  const titles = { title: ["Up", "1917", "true", null] };

  it("is unknown, and becomes text by either way that the error advises", async () => {
    const frame = await fromNative(rows);
    expect(frame.schema).toEqual({ title: "unknown" });
    expect(() => frame.sort("title")).toThrow(/cast\("string"\), or declare it/);
    expect((await frame.cast({ title: "string" }).collect()).toColumns()).toEqual(titles);
    for (const source of [rows, frame]) {
      const declared = await fromNative(source, { schema: { title: "string" } });
      expect(await declared.toNative()).toEqual(titles.title.map((title) => ({ title })));
    }
  });

  it("becomes numbers by the way that the error advises", async () => {
    const frame = await fromNative([{ x: 1 }, { x: 2n }]);
    expect(() => frame.col("x").sum()).toThrow(/from the text with cast\("float64"\)/);
    expect(await frame.col("x").cast("string").cast("float64").sum().value()).toBe(3);
  });

  it("has no cast once an object is among the values", async () => {
    const withObject = await fromNative([...rows, { title: new Point() }]);
    for (const frame of [withObject, concat([await fromNative(rows), withObject])])
      expect(() => frame.cast({ title: "string" })).toThrow(/cannot be cast/);
  });

  it("is refused by the strict constructors, which point to fromNative", () => {
    expect(() => reference.fromRows(rows)).toThrow(/mixes kinds[^]*fromNative/);
    expect(() => reference.fromColumns({ a: [new Point()] })).toThrow(/fromNative/);
  });

  it("follows an untyped column in a concat", async () => {
    const both = concat([await fromNative([{ title: null }]), await fromNative(rows)]);
    expect(await both.toNative()).toEqual([{ title: null }, ...rows]);
  });
});

it("reads NaN as null at any depth, before it infers a dtype", async () => {
  const rows = [
    { s: "a", n: 1, list: [NaN, 1], record: { x: NaN } },
    { s: NaN, n: NaN, list: null, record: null },
  ];
  const expected = [
    { s: "a", n: 1, list: [null, 1], record: { x: null } },
    { s: null, n: null, list: null, record: null },
  ];
  const frame = await fromNative(rows, { nanAsNull: true });
  expect([frame.schema.s, (await frame.collect()).toRows()]).toEqual(["string", expected]);
  expect(await frame.toNative()).toEqual(rows);
  const typed = reference.fromRows([rows[0], { ...rows[1], s: null }]);
  const cleaned = await fromNative(typed, { nanAsNull: true });
  expect((await cleaned.collect()).toRows()).toEqual(expected);
});

it("binds an untyped column to the dtype that a serialized plan scans", async () => {
  const plan = serialize(scan("t", { note: "string" }).select(col("note").fillNull("none")));
  const frame = deserialize(plan, { t: await fromNative([{ note: null }]) });
  expect(await frame.toNative()).toEqual([{ note: "none" }]);
});

it("takes whatever toNative gives", async () => {
  const collected = await reference.fromColumns({ a: [1, 2] }).collect();
  const producer = { [INTERCHANGE]: () => collected[INTERCHANGE]() };
  for (const table of [await collected.toNative(), producer, [{ a: 1 }, { a: 2 }], { a: [1, 2] }]) {
    const native = await (await fromNative(table)).filter(col("a").gt(1)).toNative();
    expect(INTERCHANGE in native).toBe(table === producer);
    expect((await (await fromNative(native)).collect()).toRows()).toEqual([{ a: 2 }]);
  }
});
