import { reference } from "@isoframe/reference";
import { col, concat } from "@isoframe/standard";
import { beforeAll, expect, it } from "vitest";
import { blockingDatabase } from "../../duckdb/test/databases.ts";
import { compileStep } from "../src/steps.ts";
import { sqlOf, tinyBackend, tinyDialect } from "./tiny-dialect.ts";

let tiny;
beforeAll(async () => {
  const { connection } = await blockingDatabase();
  tiny = tinyBackend((statement) => connection.query(statement));
});

const left = (backend) => backend.fromColumns({ k: [1, 2, 2, 3, null], x: [5, 4, 3, 2, 1] });
const right = (backend) => backend.fromColumns({ k: [2, 2, 4, null] });

async function expectAsReference(program) {
  const rowsOn = async (backend) => (await program(backend).sort("x").collect()).toRows();
  expect(await rowsOn(tiny)).toEqual(await rowsOn(reference));
}

it.each(["semi", "anti"])("writes a %s join without one", async (how) => {
  const program = (backend) => left(backend).join(right(backend), { on: "k", how });
  expect(sqlOf(program(tiny))).toMatch(/GROUP BY "k".* JOIN /);
  expect(sqlOf(program(tiny))).not.toMatch(/SEMI|ANTI/);
  await expectAsReference(program);
});

it("keeps no positions of rows, and orders only by the last sort", async () => {
  const program = (backend) => concat([left(backend), left(backend).filter(col("x").gt(2))]);
  expect(sqlOf(program(tiny))).not.toMatch(/#|ORDER BY/);
  expect(sqlOf(left(tiny).sort("k").sort("x").head(2))).toBe(
    'SELECT "k", "x" FROM t ORDER BY "x" ASC NULLS LAST LIMIT 2',
  );
  await expectAsReference(program);
});

it("emulates a function that the dialect leaves out", async () => {
  for (const program of [
    (backend) => left(backend).assign({ y: col("x").abs() }),
    (backend) => left(backend).groupBy("k").aggregate(col("x").min()),
  ]) {
    expect(program(tiny).explain()).toMatch(/emulated: this SQL has no function for (abs|min)/);
    await expectAsReference(program);
  }
});

it("emulates lambdas and explode", () => {
  const lists = tiny.fromColumns({ a: [[1, 2]] });
  expect(lists.select(col("a").list.map((x) => x.add(1))).explain()).toContain(
    "emulated: this SQL has no lambdas",
  );
  expect(lists.explode("a").explain()).toContain("emulated: this SQL cannot make rows of a list");
});

it.each(["zip", "take"])("gives up a %s without positional joins, or without errors", (kind) => {
  const context = {
    emulate(reason) {
      throw new Error(reason);
    },
  };
  const compile = (more) => () => compileStep({ kind }, { ...tinyDialect, ...more }, context);
  expect(compile({})).toThrow(/by position/);
  expect(compile({ hasPositionalJoins: true })).toThrow(/raise an error/);
  expect(compile({ hasPositionalJoins: true, raise: () => undefined })).not.toThrow();
});
