/** Each kind of operation on a long table. */
import {
  call,
  callExport,
  chain,
  col,
  df,
  type Node,
  type Options,
  other,
  range,
} from "../case/case.ts";
import {
  type Aspect,
  type Family,
  type GeneratedTest,
  POSITIONAL,
  testsOf,
} from "./generators/define.ts";
import { assigning, caseOf, listed, named, numbered, selecting } from "./generators/families.ts";
import { large, MANY_ROWS, patterned } from "./generators/long-tables.ts";
import { field } from "./nested/domains.ts";

const [id, i, f, s, t, w] = ["id", "i", "f", "s", "t", "w"].map(col) as [
  Node,
  Node,
  Node,
  Node,
  Node,
  Node,
];

const reducing = (column: Node, names: string): Node[] =>
  names.split(" ").map((name) => call(column, name));
const TOTALS = [
  ...reducing(id, "sum min max mean median std nUnique len"),
  ...reducing(f, "sum mean"),
  ...reducing(i, "sum"),
  ...reducing(w, "sum"),
];
const lookup = [numbered("k", [...range(90), 5, 200]), numbered("y", range(92))];
const shifted = chain(df, ["select", { id: call(id, "add", 7), y: id }]);
const DOWN = { ascending: false };
const u = col("u");
const topOf = (key: string, count: number, options: Options): Family =>
  large(chain(df, ["sort", [key, "id"], options], ["head", count]));
/** Two keys of a few hundred values each, of whose pairs only a small share occur. */
const sparse = chain(df, [
  "select",
  { g: call(id, "mod", 211), h: chain(id, ["add", i], ["mod", 149]), id },
]);
const spread = call(sparse, "assign", call(col("g"), "mul", 3));
const spreadLookup = chain(spread, ["filter", call(id, "lt", 700)], ["rename", { id: "y" }]);
const formula = (start: Node): Node =>
  chain(start, ["mod", 1_009], ["add", 3], ["mul", 2], ["neg"]);
const wide = (key: Node): Node => chain(key, ["cast", "int64"], ["mul", 1_000_003]);

/** The last day of February and the day after it, through the calendar's cycle of 400 years. */
const LEAP_DAYS = range(400).flatMap((year) => {
  const march = Date.UTC(1_800 + year, 2, 1) / 86_400_000;
  return [march - 1, march];
});

const SCALE: Readonly<Record<string, readonly Aspect[]>> = {
  values: [
    ["round-trip", "values.kept", [large(call(df, "select", "id", "i", "f", "s", "t", "w"))]],
  ],
  elementwise: [
    ["arithmetic", "arithmetic.float", [large(assigning(call(f, "add", id)))]],
    ["integers", "arithmetic.integer", [large(assigning(call(w, "sub", id)))]],
    ["nulls", "null.propagate", [large(assigning(call(i, "lt", f), call(s, "isNull")))]],
    ["late-null", "null.propagate", [large(assigning(call(col("lateNull"), "add", 1)))]],
    ["cast", "cast.to-string", [large(assigning(call(w, "cast", "string")))]],
    [
      "is-in",
      "keys.is-in",
      [large(assigning(call(id, "isIn", chain(df, ["col", "id"], ["mul", 2]))))],
    ],
    ["logic", "logic.kleene", [large(assigning(call(t, "or", call(s, "gt", "a"))))]],
    ["broadcast", "broadcast.scalar", [large(assigning(call(id, "sub", call(id, "max"))))]],
  ],
  formulas: [
    [
      "numbers",
      "null.propagate",
      [patterned(MANY_ROWS, call(df, "select", ...named([formula(f), formula(id)])))],
    ],
    [
      "after-sort",
      "broadcast.scalar",
      [
        patterned(
          MANY_ROWS,
          chain(df, ["sort", "id", DOWN], ["select", formula(call(id, "sub", call(id, "max")))]),
        ),
      ],
    ],
    [
      "strings",
      "cast.to-string",
      [
        patterned(
          MANY_ROWS,
          selecting(call(formula(id), "cast", "string"), formula(call(s, "str.length"))),
        ),
      ],
    ],
  ],
  nested: [
    [
      "formula",
      "nested.field",
      [
        patterned(
          MANY_ROWS,
          selecting(formula(call(field(col("r"), "x"), "add", call(col("l"), "list.len")))),
        ),
      ],
    ],
  ],
  // An engine may encode strings that repeat, and then compute once for each distinct one.
  strings: [
    [
      "compared",
      "compare.strings",
      [
        large(
          assigning(call(u, "lt", s), call(u, "eq", "7"), call(u, "ne", "n/a"), call(u, "ge", "7")),
        ),
      ],
    ],
    ["mapped", "string.length", [large(assigning(call(u, "str.length"), call(u, "isIn", ["7"])))]],
    [
      "constant",
      "string.case",
      [
        large(
          chain(
            df,
            ["filter", call(id, "ne", 5)],
            ["assign", { c: call(call(u, "fillNull", "x"), "str.slice", 9) }],
            ["assign", call(col("c"), "str.toUpperCase")],
          ),
        ),
      ],
    ],
    [
      "cast-after-filter",
      "lazy.dropped-rows",
      [
        large(
          chain(
            df,
            ["filter", call(col("rare"), "ne", "n/a")],
            ["assign", call(col("rare"), "cast", "int32")],
          ),
        ),
      ],
    ],
    [
      "compared-after-sort",
      "compare.strings",
      [
        large(
          chain(
            df,
            ["sort", "id", DOWN],
            ["assign", { x: call(u, "isNull"), y: call(u, "eq", "7") }],
          ),
        ),
      ],
    ],
  ],
  calendar: [
    [
      "leap-days",
      "time.components",
      [
        listed(
          caseOf(assigning(call(col("a"), "dt.month"), call(col("a"), "dt.day")), [
            { name: "a", dtype: "date", values: LEAP_DAYS },
          ]),
        ),
      ],
    ],
  ],
  reductions: [
    [
      "sum",
      "reduce.sum",
      [large(selecting(...[id, i, f, w].map((column) => call(column, "sum"))))],
    ],
    ["min-max", "reduce.min-max", [large(selecting(call(id, "max"), chain(id, ["neg"], ["min"])))]],
    ["mean", "reduce.mean", [large(selecting(call(id, "mean"), call(f, "mean")))]],
    ["median", "reduce.median", [large(selecting(call(id, "median")))]],
    ["variance", "reduce.variance", [large(selecting(call(id, "std"), call(f, "var")))]],
    ["n-unique", "keys.n-unique", [large(selecting(call(id, "nUnique"), call(s, "nUnique")))]],
    [
      "late-null",
      "reduce.skip-nulls",
      [large(selecting(...reducing(col("lateNull"), "min nUnique")))],
    ],
    ["late-nan", "reduce.nan", [large(selecting(...reducing(col("lateNaN"), "max sum median")))]],
    ["len", "reduce.len", [large(selecting(callExport("len")))]],
    [
      "any-all",
      "reduce.any-all",
      [large(selecting(chain(id, ["gt", 4_200], ["any"]), chain(id, ["lt", 4_200], ["all"])))],
    ],
  ],
  groups: [
    [
      "few",
      "group.aggregate",
      [large(chain(df, ["groupBy", "k"], ["aggregate", ...named(TOTALS)]))],
    ],
    [
      "many",
      "group.aggregate",
      [
        large(
          chain(
            df,
            ["assign", { g: call(id, "mod", 4_201) }],
            ["groupBy", "g"],
            ["aggregate", call(id, "max")],
          ),
        ),
      ],
    ],
    [
      "sparse-keys",
      "keys.collision",
      [large(chain(sparse, ["groupBy", "g", "h"], ["aggregate", call(id, "max")]))],
    ],
    [
      "wide-keys",
      "group.size",
      [large(chain(df, ["select", wide(call(id, "mod", 4_201))], ["groupBy", "id"], ["size"]))],
    ],
    ["several-keys", "group.size", [large(chain(df, ["groupBy", "s", "t"], ["size"]))]],
  ],
  sort: [
    ["numbers", "sort.order", [large(call(df, "sort", ["f", "id"], DOWN))]],
    ["stable", "sort.stable", [large(call(df, "sort", "s"))], POSITIONAL],
    ["head", "sort.order", [large(chain(df, ["sort", ["k", "id"], DOWN], ["head", 50]))]],
    ["head-of-none", "rows.slice", [topOf("i", 0, {})]],
    [
      "head-of-ties",
      "sort.order",
      [
        topOf("i", 20, {}),
        topOf("i", 20, DOWN),
        topOf("s", 1, DOWN),
        large(chain(df, ["sort", "id"], ["head", 30])),
      ],
    ],
    [
      "head-of-nulls",
      "sort.nulls",
      [topOf("mostlyNull", 40, {}), topOf("k", 60, { nullsPosition: "first" })],
    ],
  ],
  joins: [
    ["inner", "join.inner", [large(call(df, "join", other, { on: "k" }), lookup)]],
    ["left", "join.left", [large(call(df, "join", other, { how: "left", on: "k" }), lookup)]],
    [
      "several-keys",
      "join.null-keys",
      [large(call(spread, "join", spreadLookup, { on: ["g", "h"] }))],
    ],
    ["outer", "join.outer", [large(call(df, "join", shifted, { how: "outer", on: "id" }))]],
  ],
  rows: [
    ["filter", "rows.filter", [large(call(df, "filter", t, call(s, "ne", "a")))]],
    ["order", "rows.order", [large(call(df, "filter", t))], POSITIONAL],
    [
      "slice",
      "rows.slice",
      [large(chain(df, ["select", "id", "s"], ["sliceRows", 2_045, -3, 3]))],
      POSITIONAL,
    ],
    [
      "take",
      "rows.take",
      [large(chain(df, ["select", "id", "i"], ["take", call(call(id, "max"), "sub", id)]))],
      POSITIONAL,
    ],
    [
      "concat",
      "rows.concat",
      [large(callExport("concat", [call(df, "filter", t), df]))],
      POSITIONAL,
    ],
  ],
  windows: [
    [
      "cumulative-sum",
      "cumulative.sum-prod",
      [large(assigning(call(i, "cumulativeSum"), call(f, "cumulativeSum")))],
      POSITIONAL,
    ],
    [
      "cumulative-min",
      "cumulative.min-max",
      [large(assigning(call(id, "cumulativeMin")))],
      POSITIONAL,
    ],
    [
      "shift",
      "rows.shift",
      [large(assigning(call(id, "shift", 3), call(s, "shift", -1)))],
      POSITIONAL,
    ],
    ["rolling", "window.rolling", [large(assigning(call(id, "rollingSum", 3)))], POSITIONAL],
    ["rank", "window.rank", [large(assigning(call(f, "rank")))]],
    ["over", "window.over", [large(assigning(chain(id, ["sum"], ["over", "k"])))]],
  ],
};

export const scaleTests: GeneratedTest[] = Object.entries(SCALE).flatMap(([operation, aspects]) =>
  testsOf(`scale/${operation}`, aspects),
);
