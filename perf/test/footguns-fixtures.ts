import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { watch } from "../src/footguns/index.ts";

export const MEASURES = ["a", "b", "c", "d"];

export function salesOn(backend, rows = 120) {
  const column = (value) => Array.from({ length: rows }, (_, row) => value(row));
  return backend.fromColumns({
    id: column((row) => row),
    shop: column((row) => `shop ${row % 4}`),
    a: column((row) => (row * 7) % 13),
    b: column((row) => row / 4),
    c: column((row) => row % 5),
    d: column((row) => 100 - row / 2),
  });
}

const sourceLine = ({ file, line }) => readFileSync(file, "utf8").split("\n")[line - 1];

/**
 * The bad program sets off the rule once, on the line that ends with `// flagged`. The good one sets
 * off no rule, and gives the same result.
 */
export async function expectMended(rule, bad, good, options = { ignore: ["emulated-step"] }) {
  const [before, after] = [await watch(bad, options), await watch(good, options)];
  const findings = before.findings.filter((finding) => finding.rule === rule);
  expect(findings.map(sourceLine)).toEqual([expect.stringMatching(/\/\/ flagged$/)]);
  expect(findings[0].rows ?? findings[0].milliseconds).toBeGreaterThan(0);
  expect(after.findings).toEqual([]);
  expect(after.result).toEqual(before.result);
  return findings[0];
}

export async function expectSilent(program) {
  expect((await watch(program, { ignore: ["emulated-step"] })).findings).toEqual([]);
}

export const rowsOf = async (frame) => (await frame.collect()).toRows();
