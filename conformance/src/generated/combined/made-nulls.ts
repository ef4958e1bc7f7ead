/**
 * Each way in which a step makes a null from values, followed by each kind of step that must see
 * it. No input holds a null, so an engine that remembers that of a column must forget it here.
 */
import {
  call,
  callExport,
  type Case,
  chain,
  col,
  df,
  type InputColumn,
  type Node,
  other,
  range,
  type Step,
} from "../../case/case.ts";
import {
  type Aspect,
  type GeneratedTest,
  POSITIONAL,
  type TestOptions,
  testsOf,
} from "../generators/define.ts";
import { caseOf, named, numbered } from "../generators/families.ts";

const SHORT = 7;
const LONG = 4_099;

const [x, g] = [col("x"), col("g")];
const lookup = call(other, "rename", { x: "g", y: "x" });
const keys = call(df, "select", "g");
const lookedUp = call(keys, "join", lookup, { how: "left", on: "g" });
const withX = (value: Node): Node => call(df, "select", { x: value });
const oneNull = chain(other, ["filter", call(x, "lt", 0)], ["select", call(x, "max")]);
const stacked = (count: number): Node =>
  callExport("concat", [withX(x), ...range(count).map(() => call(other, "select", "x")), oneNull]);

/** Frames with a column x of a few positive numbers and some nulls. */
const MAKERS: readonly (readonly [name: string, clause: string, Node, TestOptions?])[] = [
  ["left-join", "join.left", lookedUp],
  ["outer-join", "join.outer", call(lookup, "join", keys, { how: "outer", on: "g" })],
  ["groups", "reduce.empty", chain(lookedUp, ["groupBy", "g"], ["aggregate", call(x, "max")])],
  ["scalar", "broadcast.scalar", call(df, "assign", { x: chain(oneNull, ["col", "x"], ["min"]) })],
  ["concat", "rows.concat", stacked(31)],
  ["shift", "rows.shift", withX(call(x, "shift", -2)), POSITIONAL],
  [
    "take",
    "rows.take",
    call(withX(x), "take", call(withX(call(g, "shift")), "col", "x")),
    POSITIONAL,
  ],
  ["when", "math.when", withX(call(callExport("when", call(g, "gt", 0), x), "otherwise", null))],
  ["rolling", "window.rolling", withX(call(x, "rollingSum", 3)), POSITIONAL],
];

/** As an operand, under a reduction, and as the key of a group and of a join. */
const READERS: readonly (readonly Step[])[] = [
  [
    ["assign", { missing: call(x, "isNull") }],
    ["groupBy", "missing"],
    ["aggregate", ...named([call(x, "min"), call(x, "len")])],
  ],
  [["groupBy", "x"], ["size"]],
  [
    ["select", "x"],
    ["join", other, { how: "left", on: "x" }],
  ],
];

function caseOn(length: number, program: Node): Case {
  const column = (name: string, valueAt: (row: number) => number): InputColumn =>
    numbered(name, range(length).map(valueAt));
  return caseOf(
    program,
    [column("g", (row) => row % 3), column("x", (row) => 1 + (row % 2))],
    // A null that is taken for a zero finds a match.
    [numbered("x", [0, 1]), numbered("y", [1, 2])],
  );
}

function casesOf(maker: Node): Case[] {
  const programs = READERS.map((reader) => chain(maker, ...reader));
  return [...programs.map((program) => caseOn(SHORT, program)), caseOn(LONG, programs[0]!)];
}

/** A result that is right only within a tolerance can be no key, but its nulls can be counted. */
function countingInexact(): Case[] {
  const names = ["mean", "median", "var", "std"];
  const results = names.map((name) => chain(x, [name], ["rename", name]));
  const counts = names.map((name) => call(col(name), "count"));
  const program = chain(
    lookedUp,
    ["groupBy", "g"],
    ["aggregate", ...results],
    ["select", ...counts],
  );
  return [caseOn(SHORT, program)];
}

export const madeNullTests: GeneratedTest[] = testsOf("scale/made-nulls", [
  ...MAKERS.map(([name, clause, maker, options]): Aspect => [
    name,
    clause,
    [{ dtypes: ["int32"], edges: () => casesOf(maker) }],
    options,
  ]),
  ["statistics", "aggregation.count", [{ dtypes: ["int32"], edges: countingInexact }]],
]);
