/** The tables that the interchange tests move about. */
import { datetime, type Dtype, duration, list, struct } from "@isoframe/standard";
import type { NestedValue as Value, Table } from "../case/case.ts";
import { arbitraryTable } from "../generators/index.ts";

const INT64_EDGES = [-(2n ** 63n), 2n ** 63n - 1n, 2n ** 53n + 1n, -1n];
const FLOAT_EDGES = [NaN, -0, Infinity, -Infinity];

/** Four hard values for each dtype, under names that are awkward too. */
const EDGES: readonly (readonly [string, Dtype, readonly Value[]])[] = [
  ["b", "bool", [true, false, false, true]],
  ["2", "int8", [-128, 127, 0, -1]],
  ["1", "int16", [-32_768, 32_767, 0, -1]],
  ["a", "int32", [-(2 ** 31), 2 ** 31 - 1, 16_777_217, -1]],
  ["A", "int64", INT64_EDGES],
  ["", "uint8", [0, 255, 7, 128]],
  ["__proto__", "uint16", [0, 65_535, 7, 32_768]],
  ["a.b", "uint32", [0, 2 ** 32 - 1, 7, 2 ** 31]],
  ['say "x"', "uint64", [0n, 2n ** 64n - 1n, 2n ** 53n + 1n, 2n ** 63n]],
  ["f32", "float32", FLOAT_EDGES],
  ["f64", "float64", FLOAT_EDGES],
  ["tiny", "float64", [5e-324, 0.1, 0, Number.MAX_VALUE]],
  ["text", "string", ["", "\uFEFFżółw", "😀\0", "007"]],
  ["day", "date", [-719_162, 2_932_896, -1, 0]],
  ["ms", datetime("ms"), [-62_135_596_800_000n, 253_402_300_799_999n, -1n, 0n]],
  [
    "us",
    datetime("us", "America/New_York"),
    [1_710_054_000_000_001n, 253_402_300_799_999_999n, -1n, 0n],
  ],
  ["ns", datetime("ns", "+05:30"), [2n ** 62n + 1n, -(2n ** 62n) - 1n, -1n, 0n]],
  ["wait", duration("ms"), [2n ** 53n + 1n, 86_400_000n, -1n, 0n]],
  ["blink", duration("ns"), INT64_EDGES],
];

function edgeTable(arrange: (values: readonly Value[]) => readonly Value[]): Table {
  return EDGES.map(([name, dtype, values]) => ({ name, dtype, values: arrange(values) }));
}

/** With nulls and more than one byte of mask; with no null; with nothing else; with no rows. */
export const edgeTables: readonly Table[] = [
  edgeTable((values) => [values[0]!, null, ...values, null, null, ...values.slice(1)]),
  edgeTable((values) => values),
  edgeTable(() => [null]),
  edgeTable(() => []),
];

const JETS = list(
  struct({ pt: "float32", "a b": list("string"), seen: datetime("ns", "Asia/Tokyo") }),
);
const JET = { pt: NaN, "a b": ["é", null, ""], seen: 2n ** 62n + 1n };

/** With a null at every level, beside empty lists. */
export const nestedTable: Table = [
  {
    name: "jets",
    dtype: JETS,
    values: [
      [JET, null],
      null,
      [],
      [{ pt: null, "a b": null, seen: null }],
      [{ ...JET, "a b": [] }, JET],
    ],
  },
  {
    name: "met",
    dtype: struct({ big: "bool", ids: list(list("uint64")) }),
    values: [
      null,
      { big: true, ids: [[2n ** 64n - 1n], null, []] },
      { big: null, ids: null },
      null,
      { big: false, ids: [] },
    ],
  },
];

export const DTYPE_NAMES: readonly string[] = [
  ...new Set(EDGES.map(([, dtype]) => (typeof dtype === "string" ? dtype : dtype.kind))),
];

export const anyTable = arbitraryTable();
