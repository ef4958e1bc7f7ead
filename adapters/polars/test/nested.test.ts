import { reference } from "@isoframe/reference";
import { col, datetime, duration, list, lit, struct, when } from "@isoframe/standard";
import pl from "nodejs-polars";
import { describe, expect, it } from "vitest";
import { polars } from "../src/index.ts";
import { col as polarsColumn } from "../src/library/expr.ts";

const exact = async (frame) => (await frame.collect()).toColumns({ exact: true });
const castTo = (name, type) =>
  pl.Expr.deserialize(Buffer.from(JSON.stringify(polarsColumn(name).cast(type).inline())), "json");

describe("a user's own nested columns", () => {
  const native = pl
    .DataFrame({
      l: [
        [1, 2],
        [3, 4],
      ],
      s: ["x", null],
      n: [5, 6],
    })
    .select(
      "l",
      castTo("l", { Array: ["Int8", 2] }).alias("fixed"),
      pl
        .struct([
          pl.col("s").cast(pl.Categorical).alias("^s$"),
          pl.col("n").cast(pl.Int64).cast(pl.Datetime("ms", "Asia/Tokyo")).alias("at"),
          pl.col("l"),
        ])
        .alias("record"),
    );

  it.each([
    ["DataFrame", native],
    ["LazyFrame", native.lazy()],
  ])("have their dtypes in a %s", async (_, given) => {
    const frame = polars.fromNative(given);
    expect(frame.schema).toEqual({
      l: list("float64"),
      fixed: list("int8"),
      record: struct({ "^s$": "string", at: datetime("ms", "Asia/Tokyo"), l: list("float64") }),
    });
    expect(await exact(frame.tail(1).assign({ s: col("record").field("^s$") }))).toEqual({
      l: [[3, 4]],
      fixed: [[3, 4]],
      record: [{ "^s$": null, at: 6n, l: [3, 4] }],
      s: [null],
    });
  });
});

describe("toNative", () => {
  it("gives Polars' own lists and structs", async () => {
    const native = await polars.fromColumns({ jets: [[{ pt: 1.5 }, { pt: 2 }], []] }).toNative();
    const total = native.select(pl.col("jets").explode().struct.field("pt").sum());
    expect(total.toRecords()).toEqual([{ pt: 3.5 }]);
  });

  it("keeps every name, zone and bit", async () => {
    const fields = {
      "": "uint64",
      "*": datetime("ns", "Europe/Paris"),
      '§"*"': struct({ "^.*$": duration("us") }),
    };
    const schema = { l: list(struct(fields)) };
    const l = [
      [{ "": 2n ** 64n - 1n, "*": 2n ** 60n + 1n, '§"*"': { "^.*$": 3n } }, null],
      null,
      [],
    ];
    const back = polars.fromNative(await polars.fromColumns({ l }, { schema }).toNative());
    expect(back.schema).toEqual(schema);
    expect(await exact(back)).toEqual({ l });
  });

  it.each([list, (inner) => struct({ inner })])(
    "takes a dtype of the greatest depth",
    async (wrap) => {
      let [dtype, value] = [datetime("ms", "UTC"), 1n];
      for (let depth = 0; depth < 32; depth++)
        [dtype, value] = [wrap(dtype), wrap === list ? [value] : { inner: value }];
      const frame = polars.fromColumns({ a: [value, null], k: [1, 2] }, { schema: { a: dtype } });
      const chosen = frame.select({ a: when(col("k").gt(0), col("a")).otherwise(null) });
      expect(await exact(polars.fromNative(await chosen.toNative()))).toEqual({ a: [value, null] });
    },
  );
});

describe("in the library", () => {
  const columns = {
    k: [0, 1, -1, null, 7],
    l: [[1.5, null, NaN], [], null, [null], [-4, 9]],
    jets: [[{ pt: 3, s: "a" }, null], null, [], [{ pt: null, s: "B" }], [{ pt: 50, s: null }]],
  };
  const schema = { k: "int32" };
  const [k, l, jets] = [col("k"), col("l"), col("jets")];

  it.each(
    Object.entries({
      "a field of each element": jets.field("pt").mul(2).sqrt(),
      "a filter": jets.list.filter((jet) => jet.field("pt").gt(2)).field("s"),
      "a guarded function": l.list.map((x) => x.ge(x.mul(x))),
      "a filled null": l.fillNull(0),
      reductions: struct({ sum: l.list.sum(), min: l.list.min(), any: l.gt(0).list.any() }),
      "an element": l.list.get(k),
      "a concatenation": l.list.concat(jets.field("pt")),
      "a constant struct": struct({ a: lit(1), b: struct({ k, c: lit("x") }) }),
      "a choice of structs": when(k.gt(0), jets.list.first())
        .otherwise(null)
        .fillNull(struct({ pt: 1, s: lit("z") })),
      "a null list": lit(null).cast(list("float64")).list.concat(l),
      "an element of a null list": lit(null).cast(list("float64")).list.get(k),
    }),
  )("runs %s", async (_, value) => {
    const query = (backend) =>
      backend.fromColumns(columns, { schema }).tail(5).select({ k, value });
    expect(await exact(query(polars))).toEqual(await exact(query(reference)));
    expect(query(polars).explain()).not.toContain("emulated");
  });

  it.each(
    Object.entries({
      "a column": l.add(k),
      "no element": l.list.map(() => lit(1)),
      "an element that cannot matter": l.list.map((x) => when(lit(true), 1).otherwise(x)),
      "a condition that is always true": l.list.filter((x) => x.gt(0).or(true)),
      "a condition that is always false": l.list.map((x) => x.gt(0).and(false)),
      "a null operand": l.add(lit(null).cast("float64")),
      "a null before the element": l.list.map((x) => lit(1).fillNull(x)),
    }),
  )("is right for a lambda with %s", async (_, value) => {
    const query = (backend) => backend.fromColumns(columns, { schema }).select({ value });
    expect(await exact(query(polars))).toEqual(await exact(query(reference)));
  });
});
