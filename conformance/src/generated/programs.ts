/** Whole programs, which is where steps that are right alone can be wrong together. */
import { call, callExport, chain, col, df, type Node, other, type Table } from "../case/case.ts";
import {
  type Aspect,
  type Family,
  type GeneratedTest,
  POSITIONAL,
  testsOf,
} from "./generators/define.ts";
import { a, caseOf, listed, numbered } from "./generators/families.ts";
import {
  assigned,
  joinedWith,
  randomProgram,
  type StepMaker,
  STEPS,
} from "./generators/random-program.ts";

const { filter, assign, select, rename, sort, slice, ordered, aggregate, join } = STEPS;

const WINDOWS: StepMaker[] = [
  (frame, author) => assigned(frame, author, call(author.reduction(), "over", author.names())),
  (frame, author) => {
    const name = author.pick("cumulativeSum", "shift", "diff", "forwardFill", "rank");
    return assigned(
      frame,
      author,
      chain(author.number(0), [name], ["over", author.name(), { orderBy: author.names() }]),
    );
  },
];

const choosing: StepMaker = (frame, author) =>
  assigned(
    frame,
    author,
    call(callExport("when", author.condition(1), author.number(1)), "otherwise", author.number(0)),
  );

const THINNING: StepMaker[] = [
  (frame, author) =>
    call(frame, "unique", { subset: author.names(), keep: author.pick("first", "last", "none") }),
  (frame, author) => joinedWith(frame, author, author.pick("semi", "anti")),
];

function chains(steps: readonly StepMaker[]): Family[] {
  const dtypes = ["int32", "int64", "float64", "string", "bool"] as const;
  return [{ dtypes, edges: () => [], random: (assumptions) => randomProgram(steps, assumptions) }];
}

const LEFT: Table = [
  numbered("a", [4, 1, 3, 2, 5]),
  numbered("g", [1, 1, 2, 2, 3]),
  { name: "s", dtype: "string", values: ["7", "x", "8", "", "9"] },
];
const RIGHT: Table = [numbered("a", [3, 4, 6]), numbered("y", [30, 40, 60])];

const large = call(a, "gt", 2);
const parsed = call(col("s"), "cast", "int32");
const byA = call(df, "sort", "a");
const noMatch = call(col("y"), "isNull");

function fixedChains(aspect: string, clause: string, ...programs: Node[]): Aspect {
  return [aspect, clause, [listed(...programs.map((program) => caseOf(program, LEFT, RIGHT)))]];
}

export const programTests: GeneratedTest[] = [
  ...testsOf(
    "programs/chains",
    [
      ["projections", "lazy.filter-order", chains([filter, assign, select, rename, STEPS.drop])],
      ["joins", "lazy.filter-order", chains([join, filter, filter, assign, STEPS.dropNulls])],
      ["groups", "group.aggregate", chains([aggregate, filter, assign, join])],
      ["sorted", "rows.order", chains([sort, sort, slice, filter, ordered, select])],
      ["every-step", "lazy.repeatable", chains(Object.values(STEPS)), { multiple: 20 }],
      ["source-order", "rows.order", chains(Object.values(STEPS)), { ...POSITIONAL, multiple: 20 }],
      ["windows", "window.over", chains([...WINDOWS, filter, sort, assign]), POSITIONAL],
      ["conditions", "math.when", chains([choosing, filter, join, aggregate]), { multiple: 5 }],
      ["reshaping", "reshape.unique", chains([...THINNING, filter, sort, slice]), POSITIONAL],
    ],
    { multiple: 10 },
  ),
  ...testsOf("programs/filter", [
    fixedChains(
      "after-reduction",
      "lazy.filter-order",
      chain(df, ["assign", { x: call(a, "sum") }], ["filter", large]),
      chain(df, ["filter", large], ["filter", call(a, "gt", call(a, "min"))]),
      chain(df, ["groupBy", "g"], ["aggregate", call(a, "min")], ["filter", large]),
    ),
    fixedChains(
      "after-window",
      "lazy.filter-order",
      chain(byA, ["assign", { x: call(a, "cumulativeSum") }], ["filter", large]),
    ),
    fixedChains(
      "after-slice",
      "lazy.filter-order",
      chain(byA, ["head", 3], ["filter", large]),
      chain(byA, ["filter", large], ["head", 2]),
    ),
    fixedChains(
      "after-replacing",
      "lazy.filter-order",
      chain(df, ["assign", call(a, "sub", 2)], ["filter", large]),
      chain(df, ["rename", { a: "g", g: "a" }], ["filter", large]),
    ),
    fixedChains(
      "after-join",
      "lazy.filter-order",
      ...["left", "outer"].flatMap((how) =>
        [noMatch, call(col("y"), "gt", 30), call(col("g"), "gt", 1)].map((mask) =>
          chain(df, ["join", other, { how, on: "a" }], ["filter", mask]),
        ),
      ),
    ),
    fixedChains(
      "before-cast",
      "lazy.dropped-rows",
      chain(df, ["filter", large], ["select", parsed]),
      chain(df, ["filter", large], ["filter", call(parsed, "gt", 7)]),
      chain(df, ["join", other, { on: "a" }], ["filter", call(parsed, "gt", 7)]),
    ),
  ]),
];
