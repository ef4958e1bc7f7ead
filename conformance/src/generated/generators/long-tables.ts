/** Tables long enough to cross the batches of 1,024, 2,048 or 4,096 rows that engines work in. */
import type { Dtype } from "@isoframe/standard";
import fc from "fast-check";
import {
  type Case,
  type InputColumn,
  type NestedValue,
  type Node,
  partsOf,
  range,
} from "../../case/case.ts";
import type { Family } from "./define.ts";
import { caseOf, numbered } from "./families.ts";

const ROWS = 4_500;
/** Beyond what 15 bits can count, and several of the longer blocks that a formula is run in. */
export const MANY_ROWS = 33_003;

const POINT: Dtype = {
  kind: "struct",
  fields: [
    { name: "x", dtype: "int32" },
    { name: "s", dtype: "string" },
  ],
};

/**
 * Each column repeats a pattern, so that a failing table prints in one line. The lengths are
 * prime, so no batch starts at the same place in a pattern as another.
 */
const PATTERNS: Readonly<Record<string, readonly [Dtype, readonly NestedValue[]]>> = {
  i: ["int32", [3, null, -7, 12, 0, 2_000_000_000, 5]],
  f: ["float64", [0.5, -2.25, null, 16_777_217, 3]],
  s: [
    "string",
    ["b", "", null, "😀", "a", "a longer text than twelve bytes", "B", "b", "ab", "c", "é"],
  ],
  t: ["bool", [true, null, false]],
  w: ["int64", [2n ** 50n + 1n, -(2n ** 50n), null, ...range(10).map(BigInt)]],
  // An engine that looks only at its first batch finds neither a null nor a NaN in these.
  lateNull: ["int32", range(4_201).map((row) => (row < 4_200 ? 1 : null))],
  lateNaN: ["float64", range(4_201).map((row) => (row < 4_200 ? 1 : NaN))],
  u: ["string", ["7", "7", "n/a", "-12", null, "7", "n/a"]],
  rare: ["string", range(97).map((row) => (row === 50 ? "n/a" : `${row % 10}`))],
  l: [{ kind: "list", inner: "int32" }, [[1, 2], [], null, [3, null, 4], [5]]],
  r: [
    { kind: "struct", fields: [{ name: "x", dtype: "int32" }] },
    [{ x: 1 }, null, { x: null }, { x: 4 }, { x: 9 }, { x: 2 }, { x: 0 }],
  ],
  g: ["float64", [3, -0.125, 1e10, 7.5, null, 0.1, -6]],
  points: [
    { kind: "list", inner: POINT },
    [
      [{ x: 1, s: "a" }, null, { x: null, s: "b" }],
      null,
      [{ x: 4, s: null }],
      [],
      [
        { x: 2, s: "c" },
        { x: 7, s: "d" },
      ],
    ],
  ],
  mostlyNull: ["int32", range(211).map((row) => (row === 100 ? 1 : null))],
  k: ["int32", range(97).map((key) => (key === 50 ? null : (key * 31) % 97))],
};

/** The table holds `id` and those of the patterns that the program names. */
export function patterned(rows: number, program: Node, ...more: InputColumn[][]): Family {
  const parts = new Set(partsOf(program));
  const used = Object.entries(PATTERNS).filter(([name]) => parts.has(name));
  const assemble = (length: number, phase: number): Case => {
    const columns = used.map(([name, [dtype, pattern]]) => {
      return {
        name,
        dtype,
        values: range(length).map((row) => pattern[(row + phase) % pattern.length]!),
      };
    });
    return caseOf(program, [numbered("id", range(length)), ...columns], ...more);
  };
  return {
    dtypes: ["int32", ...used.map(([, [dtype]]) => dtype)],
    edges: () => [assemble(rows, 0)],
    random: () =>
      fc
        .tuple(fc.integer({ min: 2_049, max: 9_000 }), fc.nat(96))
        .map((drawn) => assemble(...drawn)),
  };
}

export function large(program: Node, ...more: InputColumn[][]): Family {
  return patterned(ROWS, program, ...more);
}
