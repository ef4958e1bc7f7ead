/** Operations that keep, move or stack whole rows. */
import fc from "fast-check";
import {
  type Argument,
  call,
  callExport,
  type Case,
  chain,
  col,
  df,
  type Node,
  other,
  range,
  type Step,
  type Table,
} from "../../case/case.ts";
import { forAnyDtype } from "./comparison.ts";
import {
  type Aspect,
  type Family,
  type GeneratedTest,
  POSITIONAL,
  testsOf,
} from "../generators/define.ts";
import {
  type Domain,
  everything,
  nullable,
  plain,
  unbounded,
  withNulls,
} from "../generators/domains.ts";
import {
  a,
  b,
  caseOf,
  combinations,
  degenerate,
  listed,
  numbered,
  rowwise,
  selecting,
  shuffled,
  tableOf,
} from "../generators/families.ts";

const id = col("id");
const sorted = call(df, "sort", "id", { ascending: false });

function counted(length: number): Table {
  const labels = range(length).map((row) => (row % 3 === 1 ? null : `r${row}`));
  return [{ name: "a", dtype: "string", values: labels }, numbered("id", range(length))];
}

/** The program for each of the listed arguments, and then for random ones. */
function withArguments(
  program: (args: Argument[]) => Node,
  edges: readonly Argument[][],
  random?: fc.Arbitrary<Argument[]>,
): Family {
  const assemble = (args: Argument[], length = 6): Case => caseOf(program(args), counted(length));
  return {
    dtypes: ["int32", "string"],
    edges: () => [...edges.map((args) => assemble(args)), assemble(edges[0]!, 0)],
    ...(random && { random: () => fc.tuple(random, fc.nat(9)).map((drawn) => assemble(...drawn)) }),
  };
}

const bound = fc.option(fc.integer({ min: -10, max: 10 }));
const SLICES: Readonly<Record<string, [Argument[][], fc.Arbitrary<Argument[]>]>> = {
  plain: [
    [[1, 4], [0, 0], [2], [null, 3], [4, 100], [5, 2], [7, 9]],
    fc.tuple(fc.nat(9), fc.nat(9)),
  ],
  "negative-bounds": [
    [[-2], [1, -1], [-4, -1], [-100, 2], [-1, -3], [-4, 4], [0, -100]],
    fc.tuple(bound, bound),
  ],
  steps: [
    [
      [null, null, 2],
      [1, 5, 3],
      [-5, -1, 2],
      [0, 6, 10],
    ],
    fc.tuple(bound, bound, fc.integer({ min: 1, max: 4 })),
  ],
  "negative-steps": [
    [
      [null, null, -1],
      [4, 1, -2],
      [100, -100, -4],
      [-2, null, -1],
      [1, 4, -1],
      [null, 0, -1],
    ],
    fc.tuple(bound, bound, fc.integer({ min: -4, max: -1 })),
  ],
};
const COUNTS = [[2], [], [0], [-2], [100], [-100]];
const step =
  (start: Node, name: string) =>
  (args: Argument[]): Node =>
    call(start, name, ...args);

function taking(domain: Domain, program: (positions: Argument) => Node): Family {
  const rows = combinations([domain]);
  const positions = [...range(rows.length).reverse(), 0, 0];
  return listed(caseOf(program(positions), tableOf([domain], rows)));
}

const POSITIONS = [[[]], [[null, 2, null]], [[null]]];
const OUT_OF_RANGE = [[[6]], [[0, -1]], [[2n ** 32n]]];
const takeColumn = ([positions]: Argument[]): Node => selecting(call(a, "take", positions!));
const stacked = (...frames: Node[]): Node => callExport("concat", frames);
const none = call(df, "filter", false);

function concatenating(domain: Domain): Family {
  const rows = combinations([domain]);
  const parts = [rows.slice(0, 3), rows.toReversed()];
  return listed(caseOf(stacked(df, other, df), ...parts.map((part) => tableOf([domain], part))));
}

const MIXED = [nullable("int32"), withNulls(unbounded()), nullable("string")];
const pivoting = (aggregate: string, more: object = { index: "a" }): Step => [
  "pivot",
  { on: "b", onValues: ["cat", "dog", "absent", null], values: "c", aggregate, ...more },
];
const WIDE = [nullable("bool"), nullable("string"), nullable("int32")];

export const rowTests: GeneratedTest[] = [
  ...testsOf("rows/filter", [
    ...forAnyDtype("rows.filter", (domain) =>
      rowwise([domain, plain("bool")], call(df, "filter", b)),
    ),
    [
      "null-mask",
      "rows.filter",
      [
        rowwise([nullable("bool"), plain("int32")], call(df, "filter", a)),
        rowwise([nullable("int32")], call(df, "filter", chain(a, ["lt", 2], ["not"]))),
      ],
    ],
    [
      "several-masks",
      "rows.filter",
      [rowwise([nullable("bool"), nullable("int32")], call(df, "filter", "a", call(b, "gt", 0)))],
    ],
    [
      "single-mask",
      "broadcast.scalar",
      [true, false, callExport("lit", null), chain(a, ["max"], ["gt", 0])].map((mask) =>
        rowwise([plain("int32")], call(df, "filter", mask)),
      ),
    ],
    ["empty", "rows.filter", [degenerate([plain("bool")], call(df, "filter", a))]],
    [
      "keeps-order",
      "rows.order",
      [shuffled([nullable("bool"), plain("string")], call(df, "filter", a))],
      POSITIONAL,
    ],
    [
      "keeps-sorted-order",
      "rows.order",
      [
        shuffled(
          [nullable("bool"), plain("string")],
          chain(
            sorted,
            ["filter", a],
            ["assign", { x: id }],
            ["drop", "id"],
            ["rename", { b: "y" }],
          ),
        ),
      ],
    ],
    [
      "column",
      "broadcast.length-changing",
      [
        rowwise(
          [nullable("int32"), nullable("bool")],
          selecting(chain(a, ["filter", b], ["add", call(a, "max")]), call(a, "min")),
        ),
      ],
    ],
  ]),
  ...testsOf("rows/dropNulls", [
    ["every-column", "rows.drop-nulls", [rowwise(MIXED, call(df, "dropNulls"))]],
    [
      "named-columns",
      "rows.drop-nulls",
      [rowwise(MIXED, call(df, "dropNulls", { columnNames: ["b"] }))],
    ],
  ]),
  ...testsOf("rows/sliceRows", [
    ...Object.entries(SLICES).map(([aspect, slices]): Aspect => [
      aspect,
      "rows.slice",
      [withArguments(step(sorted, "sliceRows"), ...slices)],
      { multiple: 3 },
    ]),
    [
      "source-order",
      "rows.slice",
      [withArguments(step(df, "sliceRows"), [[1, 4], [-2], [null, null, -2]], SLICES.steps![1])],
      POSITIONAL,
    ],
    [
      "twice",
      "rows.slice",
      [
        withArguments(
          (args) => chain(sorted, ["sliceRows", 1, 5], ["sliceRows", ...args]),
          [[1, 9], [-1], [null, null, -1]],
          SLICES.steps![1],
        ),
      ],
    ],
    [
      "column",
      "rows.slice",
      [
        withArguments(
          (args) => call(sorted, "select", call(a, "sliceRows", ...args)),
          [[1, 4], [-2], [4, 0, -2]],
          SLICES.steps![1],
        ),
      ],
    ],
  ]),
  ...testsOf("rows/head", [
    ["counts", "rows.slice", [withArguments(step(sorted, "head"), COUNTS)]],
  ]),
  ...testsOf("rows/tail", [
    ["counts", "reshape.tail", [withArguments(step(sorted, "tail"), COUNTS)]],
  ]),
  ...testsOf(
    "rows/take",
    [
      ...forAnyDtype("rows.take", (domain) =>
        taking(domain, (positions) => call(df, "take", positions)),
      ),
      ["null-positions", "rows.take", [withArguments(step(df, "take"), POSITIONS)]],
      ["out-of-range", "rows.take", [withArguments(step(df, "take"), OUT_OF_RANGE)]],
      [
        "column",
        "rows.take",
        [
          taking(everything("float64"), (positions) => takeColumn([positions])),
          withArguments(takeColumn, [...POSITIONS, ...OUT_OF_RANGE]),
        ],
      ],
      [
        "computed-positions",
        "rows.take",
        [call(a, "sortedIndices"), call(id, "floorDiv", 2)].map((positions) =>
          shuffled([nullable("string")], call(df, "take", positions)),
        ),
      ],
    ],
    POSITIONAL,
  ),
  ...testsOf(
    "rows/getValue",
    [
      [
        "positions",
        "rows.take",
        [
          withArguments(
            ([at]) => selecting(call(a, "getValue", at!)),
            [[0], [1], [5], [6], [null]],
          ),
        ],
      ],
    ],
    POSITIONAL,
  ),
  ...testsOf("rows/concat", [
    ...forAnyDtype("rows.concat", concatenating),
    [
      "keeps-order",
      "rows.concat",
      [concatenating(nullable("string")), shuffled([plain("int32")], stacked(sorted, df))],
      POSITIONAL,
    ],
    [
      "empty-parts",
      "rows.concat",
      [stacked(none, df, none), stacked(none, none), stacked(df)].map((program) =>
        rowwise([nullable("bool")], program),
      ),
    ],
  ]),
  ...testsOf("reshape/unpivot", [
    [
      "plain",
      "reshape.unpivot",
      [
        rowwise(
          [plain("string"), plain("int32"), plain("int32")],
          call(df, "unpivot", { index: "a" }),
        ),
      ],
    ],
    [
      "mixed-dtypes",
      "reshape.unpivot",
      [
        rowwise(
          MIXED,
          call(df, "unpivot", { on: ["b", "a"], index: "c", variableName: "it's", valueName: "" }),
        ),
      ],
    ],
    [
      "order",
      "reshape.unpivot",
      [rowwise([nullable("string"), nullable("string")], call(df, "unpivot"))],
      POSITIONAL,
    ],
    [
      "empty",
      "reshape.unpivot",
      [degenerate([plain("int32"), plain("int32")], call(df, "unpivot"))],
    ],
  ]),
  ...testsOf("reshape/pivot", [
    ...["sum", "mean", "median", "min", "max", "first", "last", "len", "count"].map(
      (name): Aspect => [name, "reshape.pivot", [shuffled(WIDE, chain(sorted, pivoting(name)))]],
    ),
    [
      "default-index",
      "reshape.pivot",
      [
        rowwise(WIDE, chain(df, pivoting("max", {}))),
        rowwise(WIDE, chain(df, ["drop", "a"], pivoting("sum", {}))),
      ],
    ],
  ]),
];
