/** The suite's small tables, on the kernels that the reference otherwise keeps for large ones. */
import { runSuite } from "@isoframe/conformance";
import { expect, it, vi } from "vitest";
import { reference } from "../src/index.ts";

const chooser = vi.hoisted(() => ({ answer: () => true, asked: new Set(), names: [] }));

vi.mock("../src/choices.ts", async (importOriginal) => {
  const answer = () => chooser.answer();
  const special = {
    BLOCK_ROWS: 8,
    STRETCH_ROWS: 5,
    prefersAddressing: (span) => answer() && span <= 2 ** 16,
    prefersKeysAsIds: (least) => answer() && least <= 2 ** 16,
    grownCapacity: (capacity) => (answer() ? 4 : 2) * capacity,
    digitBits: () => (answer() ? 7 : 3),
    topSampleSize: (limit, length) =>
      answer() && limit <= length ? Math.min(limit + 2, length) : undefined,
  };
  const entries = Object.keys(await importOriginal()).map((name) => {
    const choice = special[name] ?? answer;
    if (typeof choice !== "function") return [name, choice];
    chooser.names.push(name);
    return [name, (...args) => (chooser.asked.add(name), choice(...args))];
  });
  return Object.fromEntries(entries);
});

let state = 1;
const atRandom = () => (state = (Math.imul(state, 1664525) + 1013904223) | 0) < 0;

it.each([
  ["yes", () => true],
  ["no", () => false],
  ["yes or no at random", atRandom],
])("passes the suite if every choice is answered with %s", async (_, answer) => {
  chooser.answer = answer;
  // The large tables would take long in blocks of 8 rows, and the wire and interchange run no kernel.
  const report = await runSuite(reference, { grep: "^(?!.*(scale|limits|wire|interchange)/)" });
  const { results } = report.runs[0];
  expect(results.length).toBeGreaterThan(1500);
  expect(results.filter(({ status }) => status !== "pass")).toEqual([]);
  if (answer === atRandom) expect([...chooser.asked].sort()).toEqual(chooser.names.sort());
});
