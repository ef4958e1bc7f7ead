/** The arguments of what the other entries export. Those of the main entry are tested in `standard`. */
import { readFileSync } from "node:fs";
import { ValueError } from "isoframe";
import {
  arbitraryTable,
  arbitraryValue,
  assertPortable,
  formatReport,
  runSuite,
} from "isoframe/conformance";
import { duckdb } from "isoframe/duckdb";
import { reference, strict } from "isoframe/reference";
import { afterAll, expect, it } from "vitest";
import { functionsOf, type Member, refusalOf, TOO_MANY } from "../standard/test/members.ts";

const manifest = readFileSync(new URL("../package.json", import.meta.url), "utf8");
const { exports } = JSON.parse(manifest) as { exports: object };

const ENTRIES: Record<string, () => Promise<object>> = {
  "./reference": () => import("isoframe/reference"),
  "./arquero": () => import("isoframe/arquero"),
  "./danfo": () => import("isoframe/danfo"),
  "./duckdb": () => import("isoframe/duckdb"),
  "./arrow": () => import("isoframe/arrow"),
  "./polars": () => import("isoframe/polars"),
  "./auto": () => import("isoframe/auto"),
  "./backend": () => import("isoframe/backend"),
  "./conformance": () => import("isoframe/conformance"),
  "./vitest": () => import("isoframe/vitest"),
  "./footguns": () => import("isoframe/footguns"),
  "./eslint": () => import("isoframe/eslint"),
};

const ASYNC = /^(from|table|sql|duckdb|watch|runSuite|assertPortable|findUnnecessaryCorrections)$/;

const db = await duckdb();
afterAll(() => db.close());

async function expectRefusals(members: readonly Member[]): Promise<void> {
  for (const { label, name, call } of members) {
    const refusal = await refusalOf(() => call(...TOO_MANY));
    expect(refusal?.error, label).toBeInstanceOf(ValueError);
    expect(refusal!.error.message, label).toMatch(new RegExp(`^${name} takes .* "surplus"`));
    expect(refusal!.rejected, label).toBe(ASYNC.test(name) || label === "./auto.fromNative");
  }
}

it("covers every entry of the package", () => {
  expect(Object.keys(exports).sort()).toEqual(
    [".", "./package.json", ...Object.keys(ENTRIES)].sort(),
  );
});

it.each(Object.entries(ENTRIES))("%s refuses a surplus argument everywhere", async (path, load) => {
  const entry = await load();
  const backends = Object.values(entry).filter((value) => "fromRows" in Object(value));
  await expectRefusals([entry, ...backends].flatMap((object) => functionsOf(path, object)));
});

it("so does a backend that is made while the program runs", async () => {
  const backends = [db, db.withoutCorrections(), strict(reference)];
  const members = backends.flatMap((backend) => functionsOf(backend.name, backend));
  await expectRefusals(members.filter(({ name }) => name !== "close"));
});

it("lets a function be passed to a loop, and close() to a promise", async () => {
  expect(await Promise.all(["SELECT 1", "SELECT 2"].map(db.sql))).toHaveLength(2);
  expect(["bool", "date"].map(arbitraryValue as never)).toHaveLength(2);
  const other = await duckdb();
  await other.sql("SELECT 1").then(other.close);
  await expect(other.sql("SELECT 1")).rejects.toThrow("closed");
});

it("refuses a misspelt option of the suite", async () => {
  const portability = { backends: [reference, reference], schema: {}, tolerence: 1 };
  await expect(runSuite(reference, { filter: "nulls" } as never)).rejects.toThrow(
    'no option "filter"',
  );
  await expect(assertPortable(() => 1, portability)).rejects.toThrow('no option "tolerence"');
  expect(() => arbitraryTable(undefined, { rows: 3 } as never)).toThrow('no option "rows"');
  expect(() => formatReport({} as never, "html" as never)).toThrow('Use one of "text"');
});
