/**
 * Steps on columns that an engine stores in a way of their own: as one value that stands for every
 * row, or in the pieces from which a concat made them.
 */
import type { Dtype } from "@isoframe/standard";
import {
  call,
  callExport,
  chain,
  df,
  type InputColumn,
  type NestedValue,
  type Node,
  other,
  range,
  type Step,
  type Table,
  type Value,
} from "../../case/case.ts";
import { type Family, type GeneratedTest, POSITIONAL, testsOf } from "../generators/define.ts";
import { a, caseOf, listed, named, numbered } from "../generators/families.ts";

const lit = (value: Value): Node => callExport("lit", value);
const stacked = (...frames: Node[]): Node => callExport("concat", frames);

const COMPARISONS = ["eq", "ne", "lt", "le", "gt", "ge"];
const OPERATIONS: readonly (readonly [Dtype, constant: Value, repeated: Value, string[]])[] = [
  ["float64", 7, 2, [...COMPARISONS, "add", "sub", "mul", "div", "floorDiv", "mod", "fillNull"]],
  ["string", "b", "a", [...COMPARISONS, "fillNull"]],
  ["bool", true, false, ["eq", "ne", "and", "or"]],
];

/** A constant on either side of a column that comes from a literal, a reduction or a lone row. */
const besideConstants: Family = {
  dtypes: OPERATIONS.map(([dtype]) => dtype),
  edges: () =>
    OPERATIONS.flatMap(([dtype, constant, repeated, names]) => {
      const results = names.flatMap((name) => [
        call(lit(constant), name, a),
        call(a, name, constant),
      ]);
      const reduced = chain(other, ["col", "a"], [dtype === "bool" ? "any" : "max"]);
      const frames = [
        call(df, "assign", { a: lit(repeated) }),
        call(df, "assign", { a: reduced }),
        call(other, "join", df, { on: "k" }),
      ];
      const tables = [
        [numbered("k", [1, 1, 1])],
        [numbered("k", [1]), { name: "a", dtype, values: [repeated] }],
      ];
      return frames.map((frame) =>
        caseOf(call(frame, "select", "k", ...named(results)), ...tables),
      );
    }),
};

const third: Node = { kind: "source", table: 2 };
const CUTS: readonly Step[] = [
  ["head", 4],
  ["sliceRows", 2, 5],
  ["sliceRows", -2],
  ["sliceRows", 7, 9],
  ["filter", call(a, "ne", 4)],
];

/** An engine that merges a concat into the one above it must keep what lay between them. */
function cutsBetweenConcats(): Family {
  const tables = range(3).map((at) => [numbered("a", [3 * at, 3 * at + 1, 3 * at + 2])]);
  const programs = CUTS.map((cut) => chain(stacked(other, third), cut)).flatMap((inner) => [
    stacked(df, inner),
    call(stacked(call(inner, "select", "a"), df), "head", 5),
  ]);
  return listed(...programs.map((program) => caseOf(program, ...tables)));
}

type Carried = readonly (readonly [Dtype, NestedValue])[];

const POINT: Dtype = { kind: "struct", fields: [{ name: "x", dtype: "int32" }] };
const FLAT: Carried = [
  ["int64", 5n],
  ["string", "a longer text than twelve bytes"],
  ["bool", false],
  ["date", 19_000],
];
const NESTED: Carried = [
  [POINT, { x: 1 }],
  [{ kind: "struct", fields: [{ name: "inner", dtype: POINT }] }, { inner: null }],
  [{ kind: "list", inner: POINT }, [{ x: null }, null]],
];

/** Each join, with a concat on either side whose pieces have no null, some, or nothing else. */
function joinsOfPieces(carried: Carried): Family {
  const piece = (keys: readonly number[], nullKeys: readonly number[]): Table => [
    numbered("k", keys),
    ...carried.map(([dtype, value], at): InputColumn => {
      const values = keys.map((key) => (nullKeys.includes(key) ? null : value));
      return { name: `c${at}`, dtype, values };
    }),
  ];
  const tables = [piece([0], []), piece([1, 2], [2]), piece([3, 4], [3, 4])];
  const pieces = stacked(df, other, third);
  const keys: Node = { kind: "source", table: 3 };
  const programs = ["inner", "left", "outer"].flatMap((how) => [
    call(keys, "join", pieces, { how, on: "k" }),
    call(pieces, "join", keys, { how, on: "k" }),
  ]);
  return listed(
    ...programs.map((program) => caseOf(program, ...tables, [numbered("k", [3, 9, 0, 2, 1])])),
  );
}

export const storageTests: GeneratedTest[] = testsOf("combined/storage", [
  ["repeated-value", "broadcast.scalar", [besideConstants]],
  ["cut-pieces", "rows.concat", [cutsBetweenConcats()], POSITIONAL],
  ["joined-pieces", "join.left", [joinsOfPieces(FLAT)]],
  ["joined-nested-pieces", "nested.carried", [joinsOfPieces(NESTED)]],
]);
