import { reference } from "@isoframe/reference";
import { col, concat, datetime, duration } from "@isoframe/standard";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { duckdb } from "../src/index.ts";
import { blockingDatabase, columnsOf, spyOn, upTo } from "./databases.ts";

vi.setConfig({ testTimeout: 180_000, hookTimeout: 180_000 });

let spy, db;
beforeAll(async () => {
  spy = spyOn((await blockingDatabase()).connection);
  db = await duckdb(spy);
  spy.query("CREATE TABLE t AS SELECT range::INTEGER AS k, range / 2 AS x FROM range(9)");
});

async function statementsOf(frame) {
  spy.statements.length = 0;
  await frame.collect();
  return [...spy.statements];
}

async function expectAsReference(program) {
  const exact = { exact: true };
  expect(await columnsOf(program(db), exact)).toEqual(await columnsOf(program(reference), exact));
}

describe("the query of a plan", () => {
  it("orders a shift of text, for which an empty OVER reads unset memory", async () => {
    const frame = db.fromColumns({ n: [1], s: ["x"] });
    const shiftOf = async (name) => (await statementsOf(frame.select(col(name).shift(30)))).join();
    expect(await shiftOf("n")).toContain('lag("n", 30) OVER ()');
    expect(await shiftOf("s")).toContain('lag("s", 30) OVER (ORDER BY');
  });

  it("is one statement, in which a shared step is computed once", async () => {
    const shared = (await db.table("t")).assign({ y: col("x").exp() });
    const means = shared.groupBy("k").aggregate(col("y").mean().rename("mean"));
    const frame = shared
      .join(means, { on: "k" })
      .filter(col("y").ge(col("y").median()))
      .sort("k")
      .head(2);
    const statements = await statementsOf(frame);
    expect(statements).toHaveLength(1);
    expect(statements[0].match(/exp\(/g)).toHaveLength(1);
    expect(statements[0]).toContain("AS MATERIALIZED");
  });

  it("is shown by explain(), which runs nothing", async () => {
    const frame = (await db.table("t")).filter(col("x").gt(1));
    spy.statements.length = 0;
    expect(frame.explain()).toMatch(/corrected: nan-comparison[^]*FROM "t"[^]*WHERE "x" > 1e0/);
    expect(spy.statements).toEqual([]);
  });

  it("is one SELECT for a filter, a computed column and a group-by", async () => {
    const totals = (await db.table("t"))
      .filter(col("k").gt(1))
      .assign({ y: col("k").mul(2).abs() })
      .groupBy("x")
      .aggregate(col("y").max(), col("y").mean().rename("mean"));
    expect(
      totals
        .explain()
        .split(/Query for.*\n/)[1]
        .trim()
        .split("\n"),
    ).toEqual([
      'SELECT "x", max(abs("k" * 2)) AS "y", avg(abs("k" * 2)) AS "mean"',
      'FROM "t"',
      'WHERE "k" > 1',
      'GROUP BY "x"',
    ]);
    expect((await statementsOf(totals)).join().match(/SELECT(?! 1$)/g)).toHaveLength(1);
  });

  it("computes what may fail for no row that is dropped, and loses no error to a branch", async () => {
    const [a, b] = [col("a"), col("b")];
    const cast = (frame) => frame.assign({ b: a.cast("uint8") });
    const frameOn = (backend) => backend.fromColumns({ a: Int32Array.of(-1, 2, 300) });
    const kept = (backend) => cast(frameOn(backend).filter(a.gt(0).and(a.lt(9))));
    await expectAsReference((backend) => kept(backend).groupBy("b").aggregate(a.sum()));
    await expectAsReference((backend) => kept(backend).filter(b.gt(1)));
    const skipping = cast(frameOn(db)).select(a.ne(2).or(b.gt(1)));
    await expect(skipping.collect()).rejects.toMatchObject({ name: "OverflowError" });
  });

  it("does not take an output for a stored column that has been dropped", async () => {
    spy.query("CREATE TABLE losing AS SELECT 1 AS a, 2 AS c0");
    // The query calls its first output c0.
    const frame = await db.table("losing");
    spy.query("ALTER TABLE losing DROP COLUMN c0");
    await expect(frame.collect()).rejects.toThrow(/lost a column/);
  });

  it("has no guard that the data shows to be needless, and no needless ORDER BY", async () => {
    const sql = async (a) =>
      (await statementsOf(db.fromColumns({ a }).sort("a").select(col("a").median())))[0];
    expect(await sql([1, 2])).not.toMatch(/isnan|ORDER BY/);
    expect(await sql([1, NaN])).toContain("isnan");
  });

  it("grows in step with the depth of guarded expressions", async () => {
    const nested = (backend, depth) =>
      backend.fromColumns({ a: Int32Array.of(-5, 7) }).filter(
        upTo(depth)
          .reduce((sofar) => sofar.mod(col("a")).floorDiv(col("a")), col("a"))
          .ge(0),
      );
    expect(nested(db, 20).explain().length).toBeLessThan(4 * nested(db, 10).explain().length);
    await expectAsReference((backend) => nested(backend, 20));
  });

  it("runs in stages when it is very deep or has very many inputs", async () => {
    await expectAsReference((backend) =>
      upTo(400)
        .reduce(
          (frame) => frame.assign({ a: col("a").add(col("a")) }),
          backend.fromColumns({ a: [3, 1] }),
        )
        .filter(col("a").gt(0)),
    );
    await expectAsReference((backend) =>
      concat(upTo(300).map((a) => backend.fromColumns({ a: [a] }))),
    );
  });

  it("runs a long chain of windows, which DuckDB could not plan at once", async () => {
    const step = (frame) => frame.assign({ a: col("a").cumulativeSum().over("g") }).sort("a");
    await expectAsReference((backend) =>
      upTo(40).reduce(step, backend.fromColumns({ a: [3, 1, 2], g: [0, 1, 0] })),
    );
  });

  it("is refused at once if it is both very wide and deep", async () => {
    const names = upTo(6000).map((at) => `c${at}`);
    const frame = db.fromColumns(new Map(names.map((name) => [name, [1]])));
    const total = names.map((name) => col(name)).reduce((sofar, column) => sofar.add(column));
    await expect(frame.select(total).collect()).rejects.toMatchObject({ name: "LimitError" });
  });

  it("names the column in an error", async () => {
    const frame = db.fromColumns({
      small: Int8Array.of(1),
      large: Int32Array.of(2 ** 31 - 1),
      text: ["x"],
    });
    await expect(frame.select(col("small").add(1), col("large").add(1)).collect()).rejects.toThrow(
      /from column "large" does not fit/,
    );
    await expect(frame.cast({ text: "int8" }).collect()).rejects.toThrow(/column "text" holds "x"/);
  });
});

describe("rows that span many of DuckDB's chunks", () => {
  const k = Int32Array.from(upTo(20_000));
  // DuckDB holds back a chunk that a filter has left nearly empty, and lets a fuller one pass it.
  const mask = upTo(k.length).map((row) => row % ((row >> 11) % 2 === 0 ? 200 : 2) === 0);
  const uneven = (backend) =>
    backend.fromColumns({ k, g: k.map((n) => (n * 7) % 11), mask }).filter(col("mask"));

  it.each(
    Object.entries({
      "a long isIn": (frame) => frame.filter(col("g").isIn(upTo(8))),
      "a broadcast": (frame) => frame.filter(col("g").gt(col("g").mean())),
      "a rolling window": (frame) => frame.select(col("k").rollingSum(3)),
      "a partition": (frame) => frame.assign({ total: col("k").cumulativeSum().over("g") }),
      "a zip and a take": (frame) =>
        frame.select(col("g").sort(), col("k").take(col("k").sortedIndices().sort()).max()),
      "a concat": (frame) =>
        concat([frame.sort("g"), frame, frame.tail(3000)]).select(col("k").cumulativeSum()),
      "a stepped slice": (frame) => frame.sliceRows(null, null, -3),
    }),
  )("stay in order through %s", async (_, steps) => {
    await expectAsReference((backend) => steps(uneven(backend)));
  });
});

it("keeps the order of a whole table that is filtered by one of its totals", async () => {
  const k = Int32Array.from(upTo(20_000));
  const g = k.map((row) => +(row % ((row >> 11) % 2 === 0 ? 200 : 2) === 0));
  await expectAsReference((backend) =>
    backend
      .fromColumns({ k, g })
      .filter(col("g").eq(col("g").max()))
      .assign({ total: col("k").cumulativeSum() }),
  );
});

describe("values", () => {
  const hostile = [
    'x"); drop table t; --',
    "'; --",
    "${1}",
    "a\0b",
    "\\",
    "$$",
    "?",
    "\u00a0",
    "",
    "rowid",
    "#row1",
    "😀",
  ];

  it.each([1, 20])("are only ever data, as are names (%i copies)", async (copies) => {
    const values = upTo(copies).flatMap(() => hostile);
    for (const text of hostile) {
      await expectAsReference((backend) =>
        backend
          .fromColumns({ [text]: values })
          .assign({
            is: col(text).eq(text),
            has: col(text).str.contains(text),
            both: col(text).str.replace("a", text),
          })
          .sort(text),
      );
    }
    expect((await columnsOf(await db.table("t"))).k).toHaveLength(9);
  });

  it.each([1, 200])("are refused if they hold a lone surrogate (%i rows)", async (rows) => {
    const frame = db.fromColumns({ s: upTo(rows).map(() => "a\ud800") });
    await expect(frame.collect()).rejects.toThrow(/in column "s" has a lone surrogate/);
  });

  it("of every dtype survive an upload", async () => {
    const samples = [
      ["bool", true, false],
      ["int8", -128, 127],
      ["uint16", 0, 65_535],
      ["int64", -(2n ** 63n), 2n ** 63n - 1n],
      ["uint64", 0n, 2n ** 64n - 1n],
      ["float32", NaN, -0],
      ["float64", 5e-324, -Infinity],
      ["string", "\ufeffé", "x".repeat(5000)],
      ["date", -719_162, 2_932_896],
      [datetime("ns", "+05:30"), -(2n ** 63n), 1n],
      [duration("ms"), 2n ** 63n - 1n, -1n],
    ];
    const columns = samples.map(([, ...ends], at) => [
      `c${at}`,
      upTo(99).map((row) => ends[row % 3] ?? null),
    ]);
    const schema = Object.fromEntries(samples.map(([dtype], at) => [`c${at}`, dtype]));
    await expectAsReference((backend) => backend.fromColumns(new Map(columns), { schema }));
  });

  it("are written as JavaScript writes them, for every power of two and of ten", async () => {
    const a = [
      ...upTo(2098).map((at) => 2 ** (at - 1074)),
      ...upTo(600).map((at) => Number(`-1e${at - 300}`)),
    ];
    expect(await columnsOf(db.fromColumns({ a }).cast({ a: "string" }))).toEqual({
      a: a.map(String),
    });
  });
});

describe("DuckDB by itself", () => {
  const a = col("a");
  const sevens = { a: Int32Array.of(-7) };

  it.each([
    ["has NaN equal to itself", { a: [NaN] }, a.eq(a), true],
    ["has NaN above 1", { a: [NaN] }, a.gt(1), true],
    ["divides toward zero", sevens, a.floorDiv(2), -3],
    ["gives a remainder the dividend's sign", sevens, a.mod(2), -1],
    ["sums no values to null", { a: [null] }, a.sum(), null],
    ["takes A for a", { a: [1], A: [2] }, col("A").rename("a"), 1],
    ["still adds", { a: [1] }, a.add(1), 2],
  ])("%s", async (_, columns, expression, value) => {
    const frame = db.withoutCorrections().fromColumns(columns).select(expression);
    expect(await columnsOf(frame)).toEqual({ a: [value] });
  });

  it.each([
    ["gives a sum of integers as a decimal", sevens, a.sum(), /Decimal/],
    ["throws on the deviation of a NaN", { a: [NaN, 1] }, a.std(), /out of range/],
    ["throws on the root of -1", { a: [-1] }, a.sqrt(), /square root/],
    ["cannot parse an empty name", { "": [1] }, col(""), /zero-length/],
  ])("%s", async (_, columns, expression, message) => {
    const frame = db.withoutCorrections().fromColumns(columns).select(expression);
    await expect(frame.collect()).rejects.toThrow(message);
  });
});
