import { reference } from "@isoframe/reference";
import {
  col,
  datetime,
  duration,
  iterate,
  list,
  lit,
  struct,
  UnsupportedError,
  ValueError,
} from "@isoframe/standard";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { duckdb } from "../src/index.ts";
import { blockingDatabase, columnsOf, spyOn, upTo } from "./databases.ts";

vi.setConfig({ testTimeout: 180_000, hookTimeout: 180_000 });

let database, connection, db;
const emulated = [];

beforeAll(async () => {
  database = await blockingDatabase();
  connection = spyOn(database.connection);
  db = await duckdb(connection);
  db.observe(({ steps }) => emulated.push(...steps.flatMap((step) => step.emulated ?? [])));
});
afterAll(() => db.close());

const exact = (frame) => columnsOf(frame, { exact: true });

async function expectInLibrary(columns, schema, query) {
  emulated.length = 0;
  const run = (backend) => exact(query(backend.fromColumns(columns, { schema })));
  expect(await run(db)).toEqual(await run(reference));
  expect(emulated).toEqual([]);
}

describe("over several of DuckDB's vectors", () => {
  const schema = { k: "int32", l: list(struct({ x: "int32", s: "string", m: list("float64") })) };
  const item = (seed) =>
    seed % 11 === 0
      ? null
      : {
          x: seed % 7 === 0 ? null : (seed % 9) - 3,
          s: `a text too long to be inlined ${seed % 5}`,
          m: seed % 13 === 0 ? null : upTo(seed % 3).map((at) => at + seed / 4),
        };
  const k = upTo(2500);
  const lengthOf = (row) => (row === 1000 ? 2100 : row % 100 === 0 ? 40 : row % 5);
  const l = k.map((row) =>
    row % 17 === 0 ? null : upTo(lengthOf(row)).map((at) => item(row + at)),
  );
  const items = col("l");
  const x = (one) => one.field("x");
  const few = items.list.filter((_, at) => at.lt(4));

  it.each(
    Object.entries({
      "a stable sort": items.list.sortBy(x, { ascending: false }),
      "the least element": items.list.minBy(x),
      combinations: few.list.combinations(3, (a, b, c) => list([a.field("s"), c.field("s")])),
      "a guard in a guard": items.list.map((one) =>
        x(one).mod(col("k").sub(9)).floorDiv(x(one).mod(3)).cast("float64").sqrt().cast("string"),
      ),
      "a loop in a loop": few.list.map((a) =>
        few.list.fold(col("k"), (total, b) => total.add(x(a).mul(x(b)).fillNull(1))),
      ),
      "a fold of text": few.list.fold("", (text, one) => text.str.concat(one.field("s"))),
      "a fold of lists": few.field("m").list.fold(lit([0.5]), (all, m) => all.list.concat(m)),
      "a fold of structs": few.list.fold(struct({ n: col("k"), all: lit([1.5]) }), (state, one) =>
        struct({
          n: state.field("n").add(state.field("all").list.len()),
          all: one
            .field("m")
            .fillNull(lit([2.5]))
            .list.concat(state.field("all")),
        }),
      ),
      "a long iteration": iterate(col("k"), (n) => n.sub(7), {
        while: (n) => n.gt(0),
        maxSteps: 300,
      }),
      "an iteration of lists": iterate(
        list([col("k")]),
        (all) => all.list.concat(list([all.list.len()])),
        {
          while: (all) => all.list.len().lt(col("k").mod(20)),
          maxSteps: 17,
        },
      ),
    }),
  )("%s is right", (_, value) => expectInLibrary({ k, l }, schema, (df) => df.select({ value })));

  it("explode keeps the order of a sort, and of each list", () =>
    expectInLibrary({ k, l }, schema, (df) =>
      df
        .assign({ key: col("k").mod(3) })
        .sort("key")
        .explode("l")
        .assign({ n: col("k").cumulativeSum() }),
    ));
});

describe("a lambda", () => {
  const columns = { l: [[5, -7, null], [], null] };
  const schema = { l: list("int32") };
  const chain = (length, step) => (df) =>
    df.select(col("l").list.map((x) => upTo(length).reduce(step, x)));
  const guarded = (value, at) => value.mod(at + 1000).floorDiv(value.abs().mod(2).add(1));

  it("has SQL that grows in step with its guards", async () => {
    const sizeOf = (length) =>
      chain(length, guarded)(db.fromColumns(columns, { schema })).explain().length;
    expect(sizeOf(24)).toBeLessThan(2.5 * sizeOf(12));
    await expectInLibrary(columns, schema, chain(24, guarded));
  });

  const nest = (depth, x) =>
    depth === 0
      ? x
      : list([x])
          .list.map((inner) => nest(depth - 1, inner.add(x)))
          .list.first();

  it.each([
    ["long", chain(500, guarded), /too long a chain/],
    ["deep", (df) => df.select(col("l").list.map((x) => nest(10, x))), /so deep/],
  ])("is emulated where it is too %s for DuckDB", async (_, query, reason) => {
    const run = (backend) => exact(query(backend.fromColumns(columns, { schema })));
    expect(await run(db)).toEqual(await run(reference));
    expect(emulated.at(-1)).toMatch(reason);
  });

  it("raises the errors of its corrections, which name the column", async () => {
    const texts = db.fromColumns({ texts: [["1", "0x10"]] });
    const failure = texts.select(col("texts").cast(list("int32"))).collect();
    await expect(failure).rejects.toThrow(ValueError);
    await expect(failure).rejects.toThrow('column "texts" holds "0x10"');
  });

  it("hides no column with its parameter", () =>
    expectInLibrary({ ...columns, "#item1": [1, 2, 3] }, schema, (df) =>
      df.select({ l: col("l").list.map((x) => x.add(col("#item1"))) }),
    ));
});

describe("a constant that is null", () => {
  const none = lit(null).cast(list("int32"));
  const l = col("l");

  it.each(
    Object.entries({
      text: col("s").str.concat(lit(null).cast("string")),
      concat: l.list.concat(none),
      get: list([none.list.get(col("k")), l.list.get(lit(null).cast("int32"))]),
      map: none.list.map((x) => x.add(col("k")).cast("string")),
      filter: none.list.filter((x) => x.gt(0)).list.max(),
      order: struct({ sorted: none.list.sortBy((x) => x), least: none.list.minBy((x) => x) }),
      combinations: none.list.combinations(2),
      fold: none.list.fold("", (text, x) => text.str.concat(x.cast("string"))),
      "start of a fold": l.list.fold(lit(null).cast("int32"), (most, x) => most.fillNull(x)),
      "start of a loop": iterate(none, (all) => all.fillNull(l), { maxSteps: 2 }),
      "start of a fold of lists": list([l]).list.fold(none, (all, one) => all.fillNull(one)),
      field: lit(null)
        .cast(struct({ a: "string" }))
        .field("a"),
      "body of a lambda": l.list.map(() => none.list.sum()),
    }),
  )("keeps its type in the %s", (_, value) =>
    expectInLibrary({ k: [0], s: ["a"], l: [[1, 2]] }, { k: "int32", l: list("int32") }, (df) =>
      df.assign({ value }),
    ),
  );
});

describe("a user's own nested columns", () => {
  it("have a dtype if every leaf has one", async () => {
    const frame = await db.sql(`SELECT
      [1, NULL] AS list, [[1, 2]::TINYINT[2], NULL] AS fixed,
      {'a, b': 'x)'::ENUM('x)', 'y'''), 'q"[]': [TIMESTAMP_NS '1970-01-01 00:00:01'], 'select': NULL::STRUCT(t TIMESTAMP)} AS record`);
    expect(frame.schema).toEqual({
      list: list("int32"),
      fixed: list(list("int8")),
      record: struct({
        "a, b": "string",
        'q"[]': list(datetime("ns")),
        select: struct({ t: datetime("us") }),
      }),
    });
    expect(
      await exact(frame.assign({ more: col("fixed").list.first().list.concat(col("list")) })),
    ).toEqual({
      list: [[1, null]],
      fixed: [[[1, 2], null]],
      record: [{ "a, b": "x)", 'q"[]': [1_000_000_000n], select: null }],
      more: [[1, 2, 1, null]],
    });
  });

  it("are otherwise unknown, and keep their values", async () => {
    const frame = await db.sql(
      `SELECT [1.5, 2.25] AS prices, {'a': 1, 'b': [1.5]} AS record, MAP {1: [2]} AS map, row(1, 'a') AS unnamed`,
    );
    expect(new Set(Object.values(frame.schema))).toEqual(new Set(["unknown"]));
    expect((await columnsOf(frame)).prices).toEqual([["1.50", "2.25"]]);
  });

  it("compare text by code point, whatever its collation", async () => {
    const people = await db.sql(`SELECT {'name': name COLLATE NOCASE} AS person
      FROM (VALUES ('ann'), ('ANN'), (NULL)) AS t(name)`);
    expect(await columnsOf(people.select({ is: col("person").field("name").eq("ann") }))).toEqual({
      is: [true, false, null],
    });
  });

  it("are computed on in one query", async () => {
    const frame = await db.sql("SELECT range(n) AS l FROM range(4) AS t(n)");
    connection.statements.length = 0;
    const sums = frame.select(col("l").list.combinations(2, (a, b) => a.add(b))).explode("l");
    expect(await columnsOf(sums)).toEqual({ l: [1, 1, 2, 3] });
    expect(connection.statements).toHaveLength(1);
  });
});

describe("nested columns from JS", () => {
  const schema = { l: list(struct({ a: "int64", A: datetime("us", "Asia/Tokyo"), "": "bool" })) };
  const l = [[{ a: 2n ** 62n + 1n, A: 1001n, "": true }, null], null];

  it("go out with their own names and types", async () => {
    const native = await db.fromColumns({ l }, { schema }).toNative();
    const back = db.fromNative(native);
    expect(back.schema).toEqual(schema);
    expect(await exact(back)).toEqual({ l });
    expect(native.getChildAt(0).get(0).get(0).a).toBe(2n ** 62n + 1n);
  });

  it("cannot go out with a duration in them", async () => {
    const frame = db.fromColumns({ l: [[1]] }, { schema: { l: list(duration("ms")) } });
    await expect(frame.toNative()).rejects.toThrow(UnsupportedError);
  });

  it("outlast their temporary tables", async () => {
    const kept = db.fromColumns({ l }, { schema }).head(5).persist();
    await kept.collect();
    for (const n of upTo(17))
      await db
        .fromColumns({ l: [[n]] })
        .head(1)
        .collect();
    expect(await exact(kept.head(4))).toEqual({ l });
  });

  it("keep every bit in a database that rounds bigints", async () => {
    await db.close();
    db = await duckdb(database.reopen({ query: { castBigIntToDouble: true } }));
    expect(await exact(db.fromColumns({ l }, { schema }).head(2))).toEqual({ l });
  });
});
