/**
 * The order of rows through programs over several frames. An engine may run their parts in any
 * order, and then be right by chance, so each program is run several times.
 */
import type { Extension } from "@isoframe/standard";
import {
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
} from "../case/case.ts";
import { type Aspect, type GeneratedTest, POSITIONAL, testsOf } from "./generators/define.ts";
import { listed, numbered } from "./generators/families.ts";

const REPEATS = 4;

const third: Node = { kind: "source", table: 2 };
const [v, g] = [col("v"), col("g")];
const thirdValues = call(third, "col", "v");

/** No value of v comes twice, and they neither rise nor fall. */
function tablesOf(length: number): Table[] {
  return [length, length + 1, 3].map((rows, table) => [
    numbered(
      "v",
      range(rows).map((row) => 3 * ((row * 37 + 11 * (2 - table)) % 101) + table),
    ),
    numbered(
      "g",
      range(rows).map((row) => (row + table) % 3),
    ),
  ]);
}

const stacked = (...frames: Node[]): Node => callExport("concat", frames);

/** Frames whose order comes from somewhere else than one table. */
const STARTS: readonly Node[] = [
  stacked(df, other),
  stacked(other, third, df),
  stacked(call(df, "sort", "v", { ascending: false }), stacked(third, call(other, "head", -1))),
  stacked(chain(df, ["groupBy", "g"], ["max"], ["select", "v", "g"], ["sort", "v"]), other),
];

/** The steps that bring in another frame or other rows, and must leave the order as it is. */
const MIDDLES: readonly (readonly [aspect: string, Step[], Extension?])[] = [
  ["nothing", [["select", "v", "g"]]],
  [
    "foreign-scalar",
    [
      ["filter", call(v, "gt", call(thirdValues, "min"))],
      ["assign", call(v, "sub", call(thirdValues, "max"))],
    ],
  ],
  [
    "own-scalar",
    [
      ["filter", call(v, "lt", call(v, "max"))],
      ["assign", call(v, "sub", call(v, "min"))],
    ],
  ],
  ["foreign-column", [["filter", chain(v, ["isIn", call(thirdValues, "add", 1)], ["not"])]]],
  ["window", [["assign", { g: chain(v, ["max"], ["over", "g"]) }]], "windows"],
  ["rank", [["assign", { g: call(g, "rank", { method: "dense" }) }]], "windows"],
  ["unique", [["unique", { subset: ["v"], keep: "last" }]], "reshape"],
];

/** The steps whose result rests on the order. */
const ENDS: readonly Step[] = [
  ["head", 1],
  ["sliceRows", 2, -1, 2],
  ["assign", { before: call(v, "shift"), total: call(v, "cumulativeSum") }],
  ["sort", "g"],
  ["take", [3, 0]],
];

/** Each start meets each end, or each second one where the aspect has two steps to try. */
function casesOf(middles: readonly Step[]): Case[] {
  return STARTS.flatMap((start, s) =>
    ENDS.flatMap((end, e): Case[] => {
      if (s > 0 && (s + e) % 2 === 1) return [];
      const tables = tablesOf((s + e) % 3 === 2 ? 70 : 4);
      return middles.map((middle) => ({
        tables,
        program: chain(start, middle, end),
        repeats: s === 0 ? 2 * REPEATS : REPEATS / 2,
        native: e === 3,
      }));
    }),
  );
}

const joined = chain(df, ["join", call(third, "rename", { v: "w" }), { how: "left", on: "g" }]);
const joinedThenStacked = stacked(chain(joined, ["sort", "v"], ["drop", "w"]), other);

const repeated = (...programs: Node[]): Case[] =>
  [4, 70].flatMap((length) =>
    programs.map((program) => ({ tables: tablesOf(length), program, repeats: REPEATS })),
  );
const aboveLeast = call(STARTS[0]!, "filter", call(v, "gt", call(thirdValues, "min")));

export const orderTests: GeneratedTest[] = testsOf(
  "order/several-frames",
  [
    ...MIDDLES.map(([aspect, middles, extension]): Aspect => [
      aspect,
      "rows.order",
      [{ dtypes: ["int32"], edges: () => casesOf(middles) }],
      extension === undefined ? {} : { extension },
    ]),
    [
      "join",
      "rows.order",
      [listed(...repeated(...ENDS.slice(0, 3).map((end) => chain(joinedThenStacked, end))))],
    ],
    [
      "first-last",
      "aggregation.first-last",
      [
        listed(
          ...repeated(
            call(aboveLeast, "select", { first: call(v, "first"), last: call(v, "last") }),
            chain(aboveLeast, ["groupBy", "g"], ["aggregate", call(v, "first")]),
          ),
        ),
      ],
    ],
  ],
  POSITIONAL,
);
