import { col, concat, datetime } from "@isoframe/standard";
import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { duckdb } from "../src/index.ts";
import { asyncDatabase, blockingDatabase, columnsOf, upTo } from "./databases.ts";
import { drawOrNull, Instant, LEAVES, seeded, SOME_BYTES, WRAPPERS } from "./every-type.ts";

vi.setConfig({ testTimeout: 180_000, hookTimeout: 180_000 });

const ROWS = 7;

/** A column of each type in each wrapper. */
function generate(wrappers, seed) {
  const next = seeded(seed);
  return wrappers.flatMap((wrapper) =>
    LEAVES.map((leaf) => {
      const type = WRAPPERS[wrapper](leaf);
      const cells = upTo(ROWS).map(() => drawOrNull(type, next));
      return { name: `${wrapper} ${leaf.type}`, ...type, cells };
    }),
  );
}

async function createTable(connection, columns) {
  const definitions = columns.map(({ name, type }) => `"${name}" ${type}`);
  await connection.query(`CREATE OR REPLACE TABLE t (id INTEGER, ${definitions.join(", ")})`);
  const rows = upTo(ROWS).map((id) => `(${id}, ${columns.map(({ cells }) => cells[id].sql)})`);
  for (const row of rows) await connection.query(`INSERT INTO t VALUES ${row}`);
}

/** Within an "unknown" value an instant is a `Date` where that is exact, and otherwise its ticks. */
function instantAs({ ticks, perSecond }, hasDtype) {
  if (hasDtype) return ticks;
  if (typeof ticks === "number") return new Date(ticks * 86_400_000);
  const perMillisecond = BigInt(perSecond / 1000);
  return ticks % perMillisecond === 0n ? new Date(Number(ticks / perMillisecond)) : ticks;
}

function expected(value, hasDtype) {
  const inner = (one) => expected(one, hasDtype);
  if (value === SOME_BYTES) return expect.any(Uint8Array);
  if (value instanceof Instant) return instantAs(value, hasDtype);
  if (value instanceof Map) return new Map([...value].map(([key, one]) => [key, inner(one)]));
  if (Array.isArray(value)) return value.map(inner);
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, inner(one)]));
}

/** Flechette gives a list as a typed array only where its whole batch has no null. */
function plain(value) {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value, plain);
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, plain(one)]));
}

/** Flechette reads every type, from the bytes that the application's own Arrow JS writes. */
function contents(table) {
  const bytes =
    table instanceof flechette.Table ? flechette.tableToIPC(table) : arrow.tableToIPC(table);
  const read = flechette.tableFromIPC(bytes, {
    useBigInt: true,
    useDecimalInt: true,
    useBigIntTimestamp: true,
  });
  // A dictionary's id means nothing, and Arrow JS leaves out a name that is empty.
  const withoutIds = (key, value) => {
    if (key === "name") return value ?? "";
    return key === "id" ? undefined : value instanceof Map ? [...value] : value;
  };
  return read.schema.fields.map((field, at) => ({
    field: JSON.stringify(field, withoutIds),
    values: plain([...read.getChildAt(at)]),
  }));
}

/** What DuckDB itself sends for a query, without any copy of Arrow JS between. */
async function ownResult(connection, query) {
  const bytes = await connection.useUnsafe((bindings, id) => bindings.runQuery(id, query));
  return flechette.tableFromIPC(bytes);
}

const kept = (frame) => frame.filter(col("id").gt(1));
const inParis = datetime("ms", "Europe/Paris");

/** Each is a program, and the query that gives the same rows. */
const PROGRAMS = {
  filter: [kept, "FROM t WHERE id > 1"],
  "no rows": [(frame) => frame.filter(col("id").lt(0)), "FROM t WHERE id < 0"],
  "sort and head": [
    (frame) => frame.sort("id", { ascending: false }).head(4),
    "FROM t ORDER BY id DESC LIMIT 4",
  ],
  "join and rename": [
    (frame, db) =>
      frame
        .rename({ id: "key" })
        .join(db.fromColumns({ key: Int32Array.of(5, 2, 99) }), { on: "key", how: "outer" })
        .filter(col("key").gt(4))
        .sort("key")
        .drop("key"),
    "SELECT t.* EXCLUDE id FROM (VALUES (5), (6), (99)) AS k(key) LEFT JOIN t ON id = key ORDER BY key",
  ],
  "collect and concat": [
    async (frame) => concat([kept(await frame.collect()), frame.head(2)]),
    "FROM t WHERE id > 1 UNION ALL (FROM t LIMIT 2)",
  ],
  "an emulated step": [
    (frame) =>
      frame.filter(col("id").cast("int64").cast(inParis).dt.hour().eq(1).and(col("id").gt(1))),
    "FROM t WHERE id > 1",
  ],
  persist: [(frame) => kept(frame.persist()), "FROM t WHERE id > 1"],
};

function doorsOf(connection, db) {
  return {
    table: () => db.table("t"),
    sql: () => db.sql("FROM t"),
    "Arrow JS": async () => db.fromNative(await connection.query("FROM t")),
    Flechette: async () => db.fromNative(await ownResult(connection, "FROM t")),
  };
}

async function expectAsOwn(connection, db, open, programs) {
  for (const name of programs) {
    const [program, query] = PROGRAMS[name];
    const native = await (await program(await open(), db)).toNative();
    const own = contents(await ownResult(connection, query));
    const given = contents(native);
    expect(given.length, name).toBe(own.length);
    own.forEach((column, at) => expect(given[at], name).toEqual(column));
    expect(db.fromNative(native).columnNames.length).toBe(own.length);
  }
}

async function expectValues(frame, columns, key) {
  const read = await columnsOf(kept(frame), { exact: true });
  for (const { name, hasDtype, cells } of columns) {
    expect(frame.schema[name] !== "unknown", name).toBe(hasDtype);
    const values = cells.slice(2).map((cell) => expected(cell[key], hasDtype));
    expect(read[name], name).toEqual(values);
  }
}

const DOORS = ["table", "sql", "Arrow JS", "Flechette"];
const keyOf = (door) => (door === "table" || door === "sql" ? "value" : "inArrow");

describe("every type, on a blocking connection", () => {
  let database;
  beforeAll(async () => void (database = await blockingDatabase()));

  describe.each(Object.keys(WRAPPERS))("%s", (wrapper) => {
    const columns = generate([wrapper], 14);
    let db;
    beforeAll(async () => {
      await createTable(database.connection, columns);
      db = await duckdb(database.connection);
    });
    afterAll(() => db.close());

    it.each(DOORS)("is read rightly through %s", async (door) => {
      await expectValues(await doorsOf(database.connection, db)[door](), columns, keyOf(door));
    });

    it.each(DOORS)("comes back as DuckDB gives it through %s", async (door) => {
      const { connection } = database;
      // The other two doors lead to the same code after the first step.
      const programs = door === "table" || door === "Arrow JS" ? Object.keys(PROGRAMS) : ["filter"];
      await expectAsOwn(connection, db, doorsOf(connection, db)[door], programs);
    });
  });
});

describe("every type, on an async connection", () => {
  const columns = generate(["bare", "map"], 15);
  let database, db;
  beforeAll(async () => {
    database = await asyncDatabase();
    await createTable(database.connection, columns);
    db = await duckdb(database.connection);
  });
  afterAll(() => database.terminate());

  it.each(DOORS)("goes in and out through %s", async (door) => {
    const open = doorsOf(database.connection, db)[door];
    await expectValues(await open(), columns, keyOf(door));
    await expectAsOwn(database.connection, db, open, ["filter", "collect and concat"]);
  });
});
