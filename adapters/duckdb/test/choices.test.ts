/**
 * The suite with every choice forced one way and then the other. By default each run takes a fixed
 * spread of the tests; with ISOFRAME_ALL_CHOICES=1 it takes them all.
 */
import { allIds } from "@isoframe/conformance/runner/catalogue";
import { expect, it, vi } from "vitest";
import * as shipped from "../src/choices.ts";
import { blockingDatabase } from "./databases.ts";

/** For each choice: its least and its most. Expressions and rounds cannot grow without a bound. */
const RANGES = {
  MAX_INLINE_CELLS: [0, 2048],
  MAX_INLINE_TEXT: [0, Infinity],
  MAX_TABLES: [1, Infinity],
  MAX_BLOCKS: [0, 400],
  MAX_NESTING: [0, 14],
  MAX_BRANCHES: [2, 128],
  MAX_GROWTH: [0, 4096],
  MAX_REPEATED_LENGTH: [0, 1024],
  MAX_COPIED_LENGTH: [0, 8192],
  MAX_FUSED_DEPTH: [0, 100],
  MAX_WRITTEN_POWER: [0, 64],
  ROUND_LENGTH: [8, 256],
  MAX_EXACT_DIGITS: [0, 15],
  JOINED_LIST_LENGTH: [0, 5],
  SAMPLE_RATIO: [1, 4096],
  MAX_SAMPLED_LIMIT: [0, 5000],
  MAX_UNCOUNTED_ROWS: [0, Infinity],
};
const at = (end) =>
  Object.fromEntries(Object.entries(RANGES).map(([name, range]) => [name, range[end]]));

/** None of these may change an answer. */
const OTHER_SETTINGS = `
  SET preserve_insertion_order = false;
  SET default_order = 'DESC';
  SET default_null_order = 'NULLS_FIRST';
  SET old_implicit_casting = true;
  SET errors_as_json = true;
  SET arrow_large_buffer_size = true;
  SET scalar_subquery_error_on_multiple_rows = false`;

const runsAll = Boolean(process.env.ISOFRAME_ALL_CHOICES);
const STRIDE = runsAll ? 1 : 15;
/** These are large or deep on purpose, and would take minutes with a table for each step. */
const isSuitable = (id) => !/(scale|limits)\//.test(id);

it("has a range for every choice", () => {
  expect(Object.keys(RANGES).sort()).toEqual(Object.keys(shipped).sort());
});

it.for([
  ["every choice at its least", 0, at(0)],
  ["every choice at its most", 1, at(1)],
  // Stages would hide how the steps of one query bear on one another.
  [
    "stored tables, a sampled top-k and other settings",
    2,
    { MAX_INLINE_CELLS: 0, SAMPLE_RATIO: 1 },
    OTHER_SETTINGS,
  ],
])(
  "passes the suite with %s",
  { timeout: runsAll ? 3_600_000 : 600_000 },
  async ([, turn, choices, settings]) => {
    vi.resetModules();
    vi.doMock("../src/choices.ts", () => ({ ...shipped, ...choices }));
    const { duckdb } = await import("../src/index.ts");
    const { runSuite } = await import("@isoframe/conformance");
    const connection = settings && (await blockingDatabase()).connection;
    connection?.query(settings);
    const db = await duckdb(connection);

    const ids = [...allIds].filter(isSuitable).filter((_, index) => (index + turn) % STRIDE === 0);
    const grep = `^(${ids.map((id) => id.replace(/[^\w/-]/g, "\\$&")).join("|")})$`;
    const [{ results }] = (await runSuite(db, { grep })).runs;
    await db.close();
    expect(results.length).toBeGreaterThan(1500 / STRIDE);
    expect(results.filter(({ status }) => status !== "pass")).toEqual([]);
  },
);
