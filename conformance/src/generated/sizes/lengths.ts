/** Each family of operation on tables whose lengths straddle the powers of two. */
import {
  call,
  callExport,
  chain,
  df,
  type Node,
  other,
  partsOf,
  type Step,
} from "../../case/case.ts";
import { type Aspect, type GeneratedTest, POSITIONAL, testsOf } from "../generators/define.ts";
import { named, numbered, selecting } from "../generators/families.ts";
import { inTurn, straddling, sweep } from "./ladders.ts";
import { d, f, g, i, id, k, l, m, n, onRows, s, t, u, w, z } from "./tables.ts";

const DOWN = { ascending: false };
const LOOKUP = [numbered("k", [7, 1, 9]), numbered("y", [70, 10, 90])];

const each = (column: Node, names: string): Node[] =>
  names.split(" ").map((name) => call(column, name));
const from = (columns: Node[], ...steps: Step[]): Node =>
  chain(call(df, "select", ...columns), ...steps);
const lookUp = (how: string): Node => from([k], ["join", other, { how, on: "k" }]);
const lookedUp = (how: string): Node => call(other, "join", from([k]), { how, on: "k" });

/** A name, a clause, and programs that take turns. */
type Operation = readonly [name: string, clause: string, programs: Node[], level?: 1];

const OPERATIONS: readonly Operation[] = [
  ["values", "values.kept", [from([i, f, s, t, w, d, n, z])]],
  [
    "elementwise",
    "null.propagate",
    [
      selecting(call(f, "mul", n), call(n, "isNull"), call(t, "or", call(z, "lt", 0))),
      selecting(call(i, "add", n), call(s, "gt", "b"), call(z, "fillNull", f)),
      selecting(call(i, "cast", "string"), call(i, "isIn", [1_000, 5]), call(w, "neg")),
    ],
  ],
  [
    "math",
    "math.when",
    [
      selecting(call(callExport("when", t, f), "otherwise", z), call(f, "round", 1)),
      selecting(callExport("coalesce", z, f), callExport("maxHorizontal", i, n)),
    ],
  ],
  [
    "reductions",
    "reduce.skip-nulls",
    [
      selecting(
        ...each(i, "sum max median nUnique len"),
        ...each(f, "sum min mean var"),
        ...each(t, "any"),
        call(n, "min", { skipNulls: false }),
        call(s, "max"),
      ),
    ],
  ],
  [
    "aggregations",
    "aggregation.count",
    [selecting(...each(n, "count nullCount last"), call(z, "count"), call(u, "quantile", 0.999))],
    1,
  ],
  [
    "groups",
    "group.aggregate",
    [
      chain(df, ["groupBy", "k"], ["aggregate", ...named(each(i, "sum max len"))]),
      chain(df, ["groupBy", "g", "s"], ["aggregate", ...named(each(f, "mean min median"))]),
    ],
  ],
  [
    "sort",
    "sort.stable",
    [
      from([f, id], ["sort", "f"]),
      from([s, i], ["sort", "s", DOWN]),
      from([u], ["sort", "u", DOWN]),
    ],
    1,
  ],
  ["top", "sort.order", [from([u], ["sort", "u", DOWN], ["head", 3])]],
  [
    "filter",
    "rows.filter",
    [from([i, t], ["filter", call(t, "or", call(i, "gt", 40))]), from([n, z], ["dropNulls"])],
  ],
  [
    "slices",
    "rows.slice",
    [
      callExport("concat", [
        from([u], ["sliceRows", -2]),
        from([u], ["sliceRows", null, null, -29]),
        from([u], ["take", chain(df, ["col", "id"], ["filter", call(df, "col", "t")])]),
      ]),
    ],
    1,
  ],
  ["concat", "rows.concat", [callExport("concat", [from([i]), from([i], ["head", 2])])], 1],
  [
    "joins",
    "join.left",
    [
      lookUp("left"),
      lookedUp("inner"),
      from([u], ["join", from([u, n]), { how: "outer", on: "u" }]),
    ],
  ],
  ["semi-anti", "reshape.semi-anti", [lookUp("semi"), lookedUp("anti")]],
  [
    "cumulative",
    "cumulative.nulls",
    [selecting(call(i, "cumulativeSum"), call(f, "cumulativeMin"), call(s, "shift", -1))],
    1,
  ],
  [
    "windows",
    "window.over",
    [
      selecting(call(i, "rollingSum", 2, { minSamples: 1 }), call(z, "backwardFill")),
      selecting(call(f, "rank"), call(n, "forwardFill")),
      selecting(chain(i, ["max"], ["over", g]), call(f, "diff")),
    ],
    1,
  ],
  [
    "reshape",
    "reshape.unique",
    [
      from([k, id], ["unique", { subset: ["k"], keep: "last" }]),
      from([i, n], ["unpivot"]),
      from([g, k, i], ["pivot", { on: "k", onValues: [0, 7], values: "i", aggregate: "max" }]),
    ],
    1,
  ],
  [
    "strings",
    "string.length",
    [
      selecting(call(s, "str.length"), call(s, "str.toUpperCase")),
      selecting(call(s, "str.contains", "last"), call(s, "str.concat", s)),
    ],
  ],
  [
    "time",
    "calendar.truncate",
    [selecting(call(d, "dt.truncate", "month")), selecting(call(m, "dt.hour"), call(d, "dt.year"))],
  ],
  ["lists", "nested.explode", [from([l], ["explode", "l"]), selecting(call(l, "list.len"), l)]],
];

function aspectsAt(lengths: readonly number[]): Aspect[] {
  return OPERATIONS.map(([name, clause, programs, level]) => {
    const others = [...partsOf(programs)].includes(other) ? [LOOKUP] : [];
    // The variants move on by one at each power of two, so each meets n - 1, n and n + 1.
    const family = sweep(lengths, (length, rung) =>
      onRows(length, inTurn(programs, rung + Math.floor(rung / 3)), ...others),
    );
    return [name, clause, [family], level === undefined ? {} : POSITIONAL];
  });
}

export const lengthTests: GeneratedTest[] = [
  ...testsOf("sizes/lengths", aspectsAt(straddling(4, 256))),
  ...testsOf("scale/lengths", aspectsAt(straddling(512, 4_096))),
];
