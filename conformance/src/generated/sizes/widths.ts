/** How many columns, operands and frames a step is given. */
import {
  type Argument,
  call,
  callExport,
  chain,
  col,
  df,
  type NestedValue,
  type Node,
  range,
  type Table,
} from "../../case/case.ts";
import type { Dtype } from "@isoframe/standard";
import { type Family, type GeneratedTest, POSITIONAL, testsOf } from "../generators/define.ts";
import { a, assigning, caseOf, named, numbered, selecting } from "../generators/families.ts";
import { coarsely, inTurn, sweep, telling } from "./ladders.ts";
import { columnOf, id, INTEGERS, numberedNames, scaled, SCALES, TEXTS } from "./tables.ts";

const WIDTHS = [5, 17, 33, 65, 257];

/** Three rows, with other values and a null elsewhere in each column. */
function wide(count: number, isMixed: boolean): Table {
  const columns = numberedNames(count).map((name, at) =>
    scaled(
      name,
      isMixed ? inTurn(SCALES, at) : INTEGERS,
      range(3).map((row) => ((row + at) % 4 === 0 ? null : 3 * at + row)),
    ),
  );
  return [numbered("id", [1, 0, 1]), ...columns];
}

type Wide = (names: string[], rung: number) => Node;

const ofAnyDtype = (programOf: Wide, widths = WIDTHS): Family =>
  sweep(widths, (count, rung) => caseOf(programOf(numberedNames(count), rung), wide(count, true)));
const ofNumbers = (programOf: Wide): Family =>
  sweep(WIDTHS, (count, rung) => caseOf(programOf(numberedNames(count), rung), wide(count, false)));

const byName = (names: readonly string[], valueOf: (name: string) => Argument): Argument =>
  Object.fromEntries(names.map((name) => [name, valueOf(name)]));

/** Each row is decided by one column, which differs from the rest. In the last row none does. */
function diagonal(
  dtype: Dtype,
  valueAt: (column: number, deciding: number) => NestedValue,
  programOf: (names: string[]) => Node,
): Family {
  return sweep(coarsely(257, 3), (count) => {
    const deciding = [...telling(count), count];
    const names = numberedNames(count);
    const columns = names.map((name, at) =>
      columnOf(name, dtype, deciding.length, (row) => valueAt(at, deciding[row]!)),
    );
    return caseOf(programOf(names), [numbered("id", deciding), ...columns]);
  });
}

const across =
  (...functions: string[]) =>
  (names: string[]): Node =>
    selecting(id, ...functions.map((name) => callExport(name, ...names)));

/** The conditions overlap, so only the first that holds gives the right value. */
const branches = sweep(coarsely(257), (count, rung) => {
  const [, valueOf] = inTurn([TEXTS, INTEGERS], rung);
  const branch = (at: number): Argument[] => [call(a, "le", at), valueOf(at) as Argument];
  const cases = range(count)
    .slice(1)
    .reduce((sofar, at) => call(sofar, "when", ...branch(at)), callExport("when", ...branch(0)));
  const values = [...telling(count), count, null];
  return caseOf(assigning(call(cases, "otherwise", valueOf(count) as Argument)), [
    { name: "a", dtype: "int32", values },
  ]);
});

/** Separate tables, of which some have no rows. The last always has some. */
const stacks = sweep(coarsely(257, 3), (count, rung) => {
  const tables = range(count).map((table) => {
    const rows = range(table === count - 1 ? 2 : (table + 1) % 3);
    const counts = rows.map((row) => (table % 5 === 3 ? null : 2 * (count - table) + row));
    return [scaled("a", inTurn(SCALES, rung), counts)];
  });
  const frames = tables.map((_, table): Node => ({ kind: "source", table }));
  return caseOf(callExport("concat", frames), ...tables);
});

const pivots = sweep(coarsely(257, 3), (count, rung) => {
  const scale = inTurn([TEXTS, INTEGERS], rung);
  const counts = [...telling(count), count, count - 1];
  const onValues = scaled("on", scale, range(count)).values as Argument;
  const aggregate = inTurn(["sum", "max", "mean"], rung);
  return caseOf(call(df, "pivot", { on: "on", onValues, values: "id", index: "g", aggregate }), [
    scaled("on", scale, counts),
    columnOf("g", "int32", counts.length, (row) => row % 2),
    columnOf("id", "int32", counts.length, (row) => row + 1),
  ]);
});

const AGGREGATES = ["sum", "max", "mean", "nUnique", "min"];

export const widthTests: GeneratedTest[] = [
  ...testsOf("sizes/columns", [
    [
      "select",
      "frame.select",
      [ofAnyDtype((names) => call(df, "select", ...names.toReversed()), [...WIDTHS, 1_025])],
    ],
    [
      "assign",
      "frame.assign",
      [ofNumbers((names) => assigning(...names.map((name) => call(col(name), "add", id))))],
    ],
    ["drop", "frame.drop", [ofAnyDtype((names) => call(df, "drop", ...names))]],
    [
      "rename",
      "frame.rename",
      [
        ofAnyDtype((names) =>
          call(
            df,
            "rename",
            byName(names, (name) => `${name}'`),
          ),
        ),
      ],
    ],
    [
      "cast",
      "cast.to-string",
      [
        ofNumbers((names) =>
          call(
            df,
            "cast",
            byName(names, () => "string"),
          ),
        ),
      ],
    ],
    [
      "fill-null",
      "null.fill",
      [
        ofNumbers((columnNames, rung) =>
          call(df, "fillNull", 1, ...(rung % 2 === 0 ? [] : [{ columnNames }])),
        ),
      ],
    ],
    ["operators", "arithmetic.frame", [ofNumbers(() => call(df, "mul", 2))]],
    [
      "reductions",
      "reduce.frame",
      [ofNumbers(() => call(df, "sum")), ofAnyDtype(() => chain(df, ["groupBy", "id"], ["max"]))],
    ],
    [
      "aggregates",
      "group.aggregate",
      [
        ofNumbers((names) => {
          const totals = names.map((name, at) => call(col(name), inTurn(AGGREGATES, at)));
          return chain(df, ["groupBy", "id"], ["aggregate", ...named(totals)]);
        }),
      ],
    ],
    [
      "windows",
      "window.over",
      [
        ofNumbers((names) =>
          assigning(...names.slice(-65).map((name) => chain(col(name), ["max"], ["over", "id"]))),
        ),
      ],
    ],
    [
      "carried",
      "join.columns",
      [
        ofAnyDtype((names) => {
          const right = call(
            df,
            "rename",
            byName(names, (name) => `r${name}`),
          );
          return chain(
            callExport("concat", [df, call(df, "filter", call(id, "eq", 0))]),
            ["join", right, { how: "left", on: "id" }],
            ["sort", "id"],
          );
        }),
      ],
    ],
    [
      "unpivot",
      "reshape.unpivot",
      [
        ofNumbers(() => call(df, "unpivot", { index: "id" })),
        ofAnyDtype((index) => call(df, "unpivot", { index, on: "id" }), [17, 65]),
      ],
    ],
    ["pivot", "reshape.pivot", [pivots]],
  ]),
  ...testsOf("sizes/operands", [
    ["frames", "rows.concat", [stacks], POSITIONAL],
    ["branches", "math.when", [branches]],
    [
      "coalesce",
      "math.coalesce",
      [diagonal("int32", (at, deciding) => (at < deciding ? null : at), across("coalesce"))],
    ],
    [
      "horizontal",
      "math.horizontal",
      [
        diagonal(
          "int32",
          (at, deciding) => (at === deciding ? 1_000 + at : at === deciding - 1 ? -at : 1),
          across("sumHorizontal", "minHorizontal", "maxHorizontal"),
        ),
      ],
    ],
    [
      "any-all",
      "logic.horizontal",
      [
        diagonal(
          "bool",
          (at, deciding) => at === deciding,
          (names) =>
            selecting(
              id,
              callExport("anyHorizontal", ...names),
              callExport("allHorizontal", ...names.map((name) => call(col(name), "not"))),
            ),
        ),
      ],
    ],
    [
      "masks",
      "rows.filter",
      [
        diagonal(
          "bool",
          (at, deciding) => at !== deciding,
          (names) => chain(df, ["filter", ...names.map(col)], ["select", id]),
        ),
      ],
    ],
    [
      "drop-nulls",
      "rows.drop-nulls",
      [
        diagonal(
          "int32",
          (at, deciding) => (at === deciding ? null : at),
          (names) => {
            const options = names.length % 2 === 0 ? [{ columnNames: names }] : [];
            return chain(df, ["dropNulls", ...options], ["select", id]);
          },
        ),
      ],
    ],
    [
      "strings",
      "string.concat",
      [
        diagonal(
          "string",
          (at, deciding) => (at === deciding && at % 2 === 1 ? null : `${at},`),
          ([first, ...rest]) => selecting(id, call(col(first!), "str.concat", ...rest.map(col))),
        ),
      ],
    ],
  ]),
];
