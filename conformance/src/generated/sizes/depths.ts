/** How many steps a plan has, and how deep an expression goes. Each one changes the answer. */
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
import { type Family, type GeneratedTest, POSITIONAL, testsOf } from "../generators/define.ts";
import { a, assigning, caseOf, numbered } from "../generators/families.ts";
import { inTurn, sweep } from "./ladders.ts";
import { columnOf, id } from "./tables.ts";

const SHALLOW = [3, 5, 9, 17, 33];
const DEEP = [...SHALLOW, 65, 257];

type Layer = (inner: Node, at: number) => Node;

const layered = (start: Node, depth: number, layer: Layer): Node =>
  range(depth).reduce(layer, start);

function tableOf(length: number): Table {
  return [
    columnOf("a", "int32", length, (row) => (row === 2 ? null : (row * 37) % 101)),
    columnOf("g", "int32", length, (row) => row % 3),
    numbered("id", range(length)),
  ];
}

/** A step that drops a row has one for each step to drop, and a few more. */
const plans = (depths: readonly number[], layer: Layer, dropsRows = false): Family =>
  sweep(depths, (depth) =>
    caseOf(layered(df, depth, layer), tableOf(dropsRows ? depth + 3 : 6), [
      numbered("g", [0, 1, 2]),
      numbered("y", [1, 10, 100]),
    ]),
  );

const expressions = (depths: readonly number[], layer: Layer): Family =>
  sweep(depths, (depth) => caseOf(assigning(layered(a, depth, layer)), tableOf(6)));

const adding: Layer = (frame, at) => call(frame, "assign", call(a, "add", at + 1));
const dropping: Layer = (frame, at) => call(frame, "filter", call(id, "ne", at));
const MIXED: readonly Layer[] = [
  adding,
  dropping,
  (frame, at) => call(frame, "sort", "id", { ascending: at % 2 === 0 }),
  (frame) => call(frame, "rename", { a: "g", g: "a" }),
  (frame) => call(frame, "sliceRows", 1),
];

export const depthTests: GeneratedTest[] = [
  ...testsOf("sizes/steps", [
    ["assign", "frame.assign", [plans(DEEP, adding)]],
    ["filter", "rows.filter", [plans(DEEP, dropping, true)]],
    [
      "mixed",
      "lazy.filter-order",
      [plans(DEEP, (frame, at) => inTurn(MIXED, at)(frame, at), true)],
    ],
    [
      "slices",
      "rows.slice",
      [
        plans(
          SHALLOW,
          (frame, at) => call(frame, "sliceRows", ...inTurn([[1], [0, -1]], at)),
          true,
        ),
      ],
      POSITIONAL,
    ],
    [
      "sorts",
      "sort.stable",
      [
        // The first sort decides between the rows that all the later ones leave tied.
        plans(SHALLOW, (frame, at) =>
          call(frame, "sort", at === 0 ? "a" : "g", { ascending: at % 2 === 1 }),
        ),
      ],
    ],
    [
      "joins",
      "join.left",
      [
        plans(SHALLOW.slice(0, -1), (frame, at) =>
          call(frame, "join", call(other, "rename", { y: `y${at}` }), {
            how: inTurn(["left", "inner"], at),
            on: "g",
          }),
        ),
      ],
    ],
    [
      "groups",
      "group.aggregate",
      [
        plans(SHALLOW, (frame) =>
          chain(frame, ["groupBy", "g"], ["aggregate", chain(a, ["max"], ["add", 1])]),
        ),
      ],
    ],
    [
      "concats",
      "rows.concat",
      [
        plans(SHALLOW, (frame, at) => {
          const row = call(call(df, "head", 1), "assign", call(a, "add", at));
          return callExport("concat", at % 2 === 0 ? [frame, row] : [row, frame]);
        }),
      ],
      POSITIONAL,
    ],
    [
      "scalars",
      "related.scalar",
      [
        plans(SHALLOW, (frame) =>
          call(df, "assign", call(a, "add", chain(frame, ["col", "a"], ["max"]))),
        ),
      ],
    ],
  ]),
  ...testsOf("sizes/nesting", [
    [
      "arithmetic",
      "arithmetic.integer",
      [
        expressions(DEEP, (inner, at) => call(inner, inTurn(["add", "add", "sub"], at), at + 1)),
        expressions(DEEP, (inner, at) => call(call(id, "mul", at), "sub", inner)),
      ],
    ],
    [
      "conditions",
      "math.when",
      [
        expressions(SHALLOW, (inner, at) =>
          call(callExport("when", call(id, "ne", at), call(inner, "add", 1)), "otherwise", id),
        ),
      ],
    ],
    [
      "shifts",
      "rows.shift",
      [expressions(SHALLOW, (inner, at) => chain(inner, ["shift", (-1) ** at], ["add", id]))],
      POSITIONAL,
    ],
    [
      "windows",
      "window.over",
      [
        expressions(SHALLOW.slice(0, -1), (inner) =>
          chain(inner, ["add", id], ["max"], ["over", col("g")]),
        ),
      ],
    ],
  ]),
];
