/** What the tests on long tables otherwise leave at its default: options, growth and repeats. */
import {
  call,
  callExport,
  chain,
  col,
  df,
  type Node,
  other,
  range,
  type Table,
} from "../../case/case.ts";
import {
  type Aspect,
  type Family,
  type GeneratedTest,
  POSITIONAL,
  type TestOptions,
  testsOf,
} from "../generators/define.ts";
import { caseOf, named, numbered, selecting } from "../generators/families.ts";
import { patterned } from "../generators/long-tables.ts";

const ROWS = 4_099;
/** Its square is just beyond 4,096. */
const SIDE = 65;
const REPEATS = 24;

const [id, i, f, k, t] = [col("id"), col("i"), col("f"), col("k"), col("t")];
const REVERSED = { ascending: false, nullsPosition: "first" };

/** A thin sample of the rows shows any that are out of place, and is quick to read back. */
const sampled = (frame: Node): Node => call(frame, "sliceRows", null, null, -61);

function onLongTable(program: Node, repeats?: number): Family {
  const { dtypes, edges } = patterned(ROWS, program);
  return {
    dtypes,
    edges: (assumptions) =>
      edges(assumptions).map((subject) => (repeats ? { ...subject, repeats } : subject)),
  };
}

const inGroups = (...expressions: Node[]): Family[] => [
  onLongTable(sampled(selecting(...expressions.map((one) => call(one, "over", k))))),
];

const optionAspects: Aspect[] = [
  [
    "rank",
    "window.rank",
    inGroups(
      ...["average", "dense", "ordinal"].map((method) =>
        call(i, "rank", { method, descending: true }),
      ),
    ),
  ],
  [
    "rolling",
    "window.rolling",
    inGroups(call(i, "rollingMean", 5, { minSamples: 2 }), call(f, "diff", -3)),
  ],
  [
    "order-by",
    "window.order-by",
    [
      onLongTable(
        sampled(selecting(chain(id, ["shift", 2], ["over", t, { orderBy: f, ...REVERSED }]))),
      ),
    ],
  ],
  [
    "reductions",
    "reduce.keep-nulls",
    [
      onLongTable(
        chain(
          df,
          ["groupBy", "k"],
          [
            "aggregate",
            ...named([call(i, "max", { skipNulls: false }), call(f, "var", { correction: 0 })]),
          ],
        ),
      ),
    ],
  ],
];

/** Two short tables, of which every row matches every other. */
function squared(program: Node): Family[] {
  const side = (name: string): Table => [
    numbered(
      "k",
      range(SIDE).map(() => 1),
    ),
    numbered(name, range(SIDE)),
  ];
  return [{ dtypes: ["int32"], edges: () => [caseOf(program, side("x"), side("y"))] }];
}

const growthAspects: Aspect[] = [
  ["cross", "reshape.cross", squared(call(df, "join", call(other, "drop", "k"), { how: "cross" }))],
  ["matches", "join.left", squared(call(df, "join", other, { how: "left", on: "k" }))],
];

/** Steps that keep the order, which an engine may run on several parts of a long table at once. */
const ORDER_KEEPING: readonly (readonly [name: string, Node, TestOptions?])[] = [
  ["filter", call(df, "filter", call(i, "ne", 0))],
  ["scalar", call(df, "assign", call(id, "sub", call(id, "max")))],
  ["concat", callExport("concat", [call(df, "head", 2_050), df])],
  ["take", call(df, "take", call(df, "col", "id"))],
  ["window", call(df, "assign", chain(i, ["max"], ["over", k])), { extension: "windows" }],
];

export const longTableTests: GeneratedTest[] = [
  ...testsOf("scale/options", optionAspects, POSITIONAL),
  ...testsOf("scale/growth", growthAspects),
  ...testsOf(
    "scale/repeated",
    ORDER_KEEPING.map(([name, frame, options]): Aspect => [
      name,
      "rows.order",
      [onLongTable(sampled(frame), REPEATS)],
      options,
    ]),
    POSITIONAL,
  ),
];
