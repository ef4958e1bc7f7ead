import { reference } from "@isoframe/reference";
import { col, concat, len, list, struct } from "@isoframe/standard";
import pl from "nodejs-polars";
import { describe, expect, it } from "vitest";
import { polars } from "../src/index.ts";
import { castTo, enumType, typesOf } from "./generated-tables.ts";

const columnsOf = async (frame) => (await frame.collect()).toColumns();
const categorical = (values) => pl.DataFrame([pl.Series("c", values, pl.Categorical)]);
const enumOf = (categories, c) => pl.DataFrame({ c }).select(castTo("c", enumType(categories)));
const LEVELS = ["low", "medium", "high"];
const c = col("c");

describe("categories", () => {
  it("of an Enum are all that it declares, in their order, through moves and a collect", async () => {
    const native = enumOf(LEVELS, ["high", null, "low"]);
    for (const frame of [polars.fromNative(native), polars.fromNative(native.lazy())]) {
      expect(frame.col("c").categories()).toEqual(LEVELS);
      const moved = await frame.filter(c.eq("low")).rename({ c: "d" }).collect();
      expect(moved.col("d").categories()).toEqual(LEVELS);
      expect(frame.select(c.str.toUpperCase()).col("c").categories()).toBeNull();
    }
  });

  it("of a Categorical are its own, whatever other columns hold", () => {
    const other = categorical(["first", "foreign", "second"]);
    const frame = polars.fromNative(categorical(["second", null, "first", "second"]));
    expect(frame.col("c").categories()).toEqual(["second", "first"]);
    expect(polars.fromNative(other.head(0)).col("c").categories()).toEqual([]);
  });

  it("do not make a LazyFrame run until they are asked for", () => {
    const failing = categorical(["x"])
      .withColumns(castTo("c", "String").alias("s"))
      .lazy()
      .filter(pl.col("s").cast(pl.Int8, true).gt(0))
      .withColumns(castTo("s", enumType(["x"])));
    const frame = polars.fromNative(failing).sort("c").rename({ s: "t" });
    expect(frame.schema).toEqual({ c: "string", t: "string" });
    expect(frame.explain()).toContain("SORT");
    expect(() => frame.col("c").categories()).toThrow(/Polars could not run the query/);
  });
});

describe("an Enum", () => {
  const native = enumOf(LEVELS, ["high", "low", "high"]);
  const frame = polars.fromNative(native);
  const texts = polars.fromColumns({ c: ["low", "other"] });

  it("stays one as a group key", async () => {
    const groups = await frame.groupBy("c").aggregate(len()).toNative();
    expect(typesOf(groups).c).toEqual(typesOf(native).c);
  });

  it.each([
    ["is computed", () => frame.select(c.str.toUpperCase()), ["HIGH", "HIGH", "LOW"]],
    ["meets text", () => concat([frame.head(1), texts]), ["high", "low", "other"]],
    [
      "meets another Enum",
      () => concat([frame.head(1), polars.fromNative(enumOf(["x"], ["x"]))]),
      ["high", "x"],
    ],
    [
      "is the key of an outer join",
      () => frame.join(texts, { on: "c", how: "outer" }),
      ["high", "high", "low", "other"],
    ],
  ])("becomes text when it %s", async (_, query, expected) => {
    const result = await query().sort("c").toNative();
    expect(typesOf(result)).toEqual({ c: "String" });
    expect(result.toObject()).toEqual({ c: expected });
  });
});

describe("the Null type", () => {
  const native = pl.DataFrame({ id: [1, 2] }).withColumns(pl.lit(null).alias("c"));
  const frame = polars.fromNative(native);

  it("shows as float64, and adapts to what it meets", async () => {
    expect(frame.schema).toEqual({ id: "float64", c: "float64" });
    expect((await columnsOf(frame.filter(c.eq("a")))).id).toEqual([]);
    const both = concat([frame, polars.fromColumns({ id: [3], c: ["x"] })]);
    expect((await both.toNative()).toObject().c).toEqual([null, null, "x"]);
    expect((await frame.select(c.fillNull(1.5)).toNative()).toObject().c).toEqual([1.5, 1.5]);
  });

  it("is not that of a typed column of nulls", () => {
    const typed = polars.fromNative(native.withColumns(pl.col("c").cast(pl.Float64)));
    expect(() => typed.filter(c.eq("a"))).toThrow(expect.objectContaining({ name: "DTypeError" }));
  });

  it("leaves the other fields of a struct usable", async () => {
    const nested = polars.fromNative(pl.readJSON(Buffer.from('[{"c":{"x":"a","y":null,"z":[]}}]')));
    expect(nested.schema).toEqual({ c: struct({ x: "string", y: "float64", z: list("float64") }) });
    expect(await columnsOf(nested.select({ x: c.field("x") }))).toEqual({ x: ["a"] });
  });
});

it("reads NaN as null if asked, at any depth", async () => {
  const native = pl
    .DataFrame({
      x: [NaN, 1],
      all: [
        [NaN, 2],
        [3, 4],
      ],
    })
    .withColumns(
      pl.col("x").cast(pl.Float32).alias("single"),
      castTo("all", { Array: ["Float64", 2] }).alias("pair"),
      pl.struct([pl.col("x"), pl.col("all")]).alias("both"),
    );
  const expected = {
    x: [null, 1],
    all: [
      [null, 2],
      [3, 4],
    ],
    single: [null, 1],
    pair: [
      [null, 2],
      [3, 4],
    ],
    both: [
      { x: null, all: [null, 2] },
      { x: 1, all: [3, 4] },
    ],
  };
  for (const given of [native, native.lazy()])
    expect(await columnsOf(polars.fromNative(given, { nanAsNull: true }))).toEqual(expected);
  expect((await columnsOf(polars.fromNative(native))).x).toEqual([NaN, 1]);
});

it("carries a mixed column of another backend", async () => {
  const title = ["Up", 1917, null, true];
  const frame = await polars.from(reference.fromNative({ id: [0, 1, 2, 3], title }));
  const moved = frame.filter(col("id").gt(0)).sort("id", { ascending: false });
  expect((await columnsOf(moved)).title).toEqual([true, null, 1917]);
  const asText = moved.select(col("title").cast("string"));
  expect((await asText.toNative()).toObject().title).toEqual(["true", null, "1917"]);
  await expect(moved.toNative()).rejects.toThrow(/cannot hold .*"title"/);
});

describe("no column blocks its table:", () => {
  const wide = Object.fromEntries(Array.from({ length: 10_001 }, (_, at) => [`f${at}`, "a"]));
  let deep = "a";
  for (let depth = 0; depth < 40; depth++) deep = [deep];

  it.each([
    ["a struct of no fields", {}],
    ["a struct of more fields than a dtype has", wide],
    ["a list deeper than a dtype is", deep],
  ])("%s", async (_, odd) => {
    const rows = [1, 2].map((id) => ({ id, odd }));
    const native = pl.readJSON(Buffer.from(JSON.stringify(rows)));
    const frame = polars.fromNative(native).filter(col("id").gt(1));
    expect(frame.schema.odd).toBe("unknown");
    expect(JSON.parse((await frame.toNative()).writeJSON({ format: "json" }))).toEqual([rows[1]]);
    if (odd !== wide) expect((await frame.collect()).toRows()).toEqual([rows[1]]);
  });
});
