import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { checkJoinSize } from "../src/backend/join-size.ts";
import { KeyCounts, surelyRepeatsAtMost } from "../src/backend/key-counts.ts";
import { roomFor } from "../src/backend/room.ts";

const POOLS = [
  [0, -0, NaN, 1, 0.5, Infinity, null],
  [0n, 2n ** 63n, 2n ** 63n + 1n, -1n, null],
  ["", "a", "ab", "b", null],
  [true, false, null],
];
const isEqual = (a, b) => a.every((value, at) => value !== null && [value].includes(b[at]));
const sides = fc.subarray(POOLS, { minLength: 1, maxLength: 2 }).chain((pools) => {
  const row = fc.tuple(...pools.map((pool) => fc.constantFrom(...pool)));
  const rows = fc.array(row, { minLength: 1, maxLength: 40, size: "max" });
  return fc.tuple(rows, rows);
});
const keysOf = (rows) => rows[0].map((_, at) => rows.map((row) => row[at]));
const sideOf = (rows) => ({ length: rows.length, keys: () => keysOf(rows) });

/** So wide that there is room for just this many rows. */
function footprintFor(rows) {
  const probe = { library: "It", place: "heap", bytesPerRow: 1024 };
  return { ...probe, bytesPerRow: (1024 * roomFor(probe)) / (rows + 0.5) };
}

function joinedRows(how, left, right) {
  const matches = (row, others) => others.filter((other) => isEqual(row, other)).length;
  const kept = how === "inner" ? 0 : 1;
  const ofLeft = left.reduce((total, row) => total + Math.max(matches(row, right), kept), 0);
  return ofLeft + (how === "outer" ? right.filter((row) => !matches(row, left)).length : 0);
}

it.each(["inner", "left", "outer"])("refuses just the %s joins that do not fit", (how) => {
  const property = fc.property(sides, fc.integer({ min: -3, max: 3 }), ([left, right], spare) => {
    const rows = joinedRows(how, left, right);
    const room = Math.max(rows + spare, 1);
    const check = () => checkJoinSize(how, sideOf(left), sideOf(right), footprintFor(room));
    if (rows > room)
      expect(check).toThrow(`this join would have ${rows} rows, and It has room for ${room} such`);
    else expect(check()).toBeGreaterThanOrEqual(rows);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

it("reads no keys if the lengths suffice, and only the shorter side's if those do", () => {
  const side = (length) => ({ length, keys: vi.fn(() => [Array.from({ length }, (_, at) => at)]) });
  const [long, short] = [side(100), side(10)];
  checkJoinSize("inner", long, short, footprintFor(1_000));
  expect(short.keys).not.toHaveBeenCalled();
  checkJoinSize("inner", long, short, footprintFor(999));
  expect(short.keys).toHaveBeenCalledOnce();
  expect(long.keys).not.toHaveBeenCalled();
});

it("tells many keys apart", () => {
  const keys = [Float64Array.from({ length: 50_000 }, (_, at) => at * 2 ** 20)];
  const counts = new KeyCounts(keys);
  expect(surelyRepeatsAtMost(keys, 64)).toBe(true);
  expect(counts.match(keys).pairs).toBe(50_000);
});
