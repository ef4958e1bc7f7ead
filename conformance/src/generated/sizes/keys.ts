/** How many keys a step has, how many groups they make, and how many rows share one. */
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
  type Table,
} from "../../case/case.ts";
import { type Family, type GeneratedTest, POSITIONAL, testsOf } from "../generators/define.ts";
import { a, assigning, caseOf, named, numbered, selecting } from "../generators/families.ts";
import { coarsely, inTurn, sweep, telling } from "./ladders.ts";
import { columnOf, id, INTEGERS, numberedNames, scaled, SCALES, TEXTS } from "./tables.ts";

const DOWN = { ascending: false };
const KEY_COUNTS = [3, 4, 5, 8, 9, 17, 33, 65];
const NULL_KEY_COUNTS = [4, 5, 9];

/**
 * Rows that differ from a common one in a single key, by a lower value, a higher one or a null. The
 * common row comes first and last, so that no order is right by chance.
 */
function keyed(count: number, isMixed: boolean): Table {
  const changes = telling(count).flatMap((key) => [
    { key, to: key % 3 === 1 ? null : 0 },
    { key, to: 2 },
  ]);
  const columns = numberedNames(count).map((name, at) =>
    scaled(name, isMixed ? inTurn(SCALES, at) : INTEGERS, [
      1,
      ...changes.map(({ key, to }) => (key === at ? to : 1)),
      0,
      2,
      1,
    ]),
  );
  return [...columns, numbered("id", range(changes.length + 4))];
}

/** Every key holds a null: alone, beside others, and in all keys at once. Each row comes twice. */
function keyedWithNulls(count: number, isMixed: boolean): Table {
  const all = range(count);
  const nullKeys = [[], all, all.slice(1), all.slice(0, -1), ...all.map((key) => [key])];
  const rows = nullKeys.flatMap((keys) => [keys, keys]);
  const columns = numberedNames(count).map((name, at) =>
    scaled(
      name,
      isMixed ? inTurn(SCALES, at) : INTEGERS,
      rows.map((keys) => (keys.includes(at) ? null : 1)),
    ),
  );
  return [...columns, numbered("id", range(rows.length))];
}

/** Keys of one dtype can be packed into a number, and those of several cannot. Both are tried. */
function withKeys(programOf: (keys: string[], rung: number) => Node): Family {
  const family = sweep(KEY_COUNTS, (count, rung) => {
    const variants = count > 16 ? [true, false] : [rung % 2 === 0];
    return variants.map((isMixed) =>
      caseOf(programOf(numberedNames(count), rung + Number(isMixed)), keyed(count, isMixed)),
    );
  });
  const withNulls = (): Case[] =>
    NULL_KEY_COUNTS.map((count, rung) =>
      caseOf(programOf(numberedNames(count), rung + 1), keyedWithNulls(count, rung === 1)),
    );
  return { ...family, edges: (assumptions) => [...family.edges(assumptions), ...withNulls()] };
}

const directions = (keys: readonly string[]): boolean[] => keys.map((_, at) => at % 3 !== 1);
const nullsAt = (rung: number): string => inTurn(["last", "first"], rung >> 1);

function joining(how: string): Family {
  return withKeys((keys, rung) => {
    const right = chain(df, ["filter", chain(id, ["mod", 3], ["ne", 1])], ["rename", { id: "y" }]);
    if (rung % 4 !== 3 || how === "outer") return call(df, "join", right, { how, on: keys });
    const renamed = call(right, "rename", Object.fromEntries(keys.map((key) => [key, `r${key}`])));
    return call(df, "join", renamed, { how, leftOn: keys, rightOn: keys.map((key) => `r${key}`) });
  });
}

/** `count` distinct values of a, which come in no order. The last few come twice. */
function distinct(count: number, rung: number, scale = inTurn(SCALES, rung)): Table {
  const once = range(count).map((at) => (at * 7_919 + 1) % count);
  const counts = [...once, null, ...once.slice(-3), once[0]!];
  return [scaled("a", scale, counts), numbered("id", range(counts.length))];
}

const withGroups = (program: Node): Family =>
  sweep(coarsely(4_097, 5), (count, rung) => caseOf(program, distinct(count, rung)));

/** One group of `size` rows between two small ones. Its last row holds its greatest value. */
function withGroupOf(program: Node, most = 4_097): Family {
  return sweep(coarsely(most, 5), (size) =>
    caseOf(program, [
      columnOf("g", "int32", size + 3, (row) => (row === 0 || row > size ? row : 1)),
      columnOf("a", "int32", size + 3, (row) => {
        if (row === size) return 5_000;
        return row % 7 === 2 ? null : (row * 37) % 1_009;
      }),
      numbered("id", range(size + 3)),
    ]),
  );
}

/** A key that has `count` rows on one side, and one or two on the other. */
function matching(...hows: string[]): Family {
  return sweep(coarsely(1_025), (count, rung) => {
    const scale = inTurn(SCALES, rung);
    const many = [
      scaled("a", scale, [0, ...range(count).map(() => 1), 3]),
      numbered("id", range(count + 2)),
    ];
    const ones = count < 40 ? range(Math.min(count, 17)).map(() => 1) : [1];
    const few = [scaled("a", scale, [2, ...ones, 3]), numbered("y", range(ones.length + 2))];
    return [
      [many, few],
      [few, many],
    ].map((tables, side) =>
      caseOf(call(df, "join", other, { how: inTurn(hows, rung + side), on: "a" }), ...tables),
    );
  });
}

/** Runs of nulls of each length, with a value between them and a run at either end. */
function withNullRuns(...expressions: Node[]): Family {
  return sweep([coarsely(129), [257], [4_097]], (lengths, rung) => {
    const runs = lengths.map((length) => range(length).map(() => null));
    const counts = [null, 9, ...runs.flatMap((run, place) => [...run, place]), null];
    const table = [scaled("a", inTurn([INTEGERS, TEXTS], rung), counts)];
    return caseOf(selecting(...expressions), table);
  });
}

const REDUCTIONS = ["sum", "max", "mean", "median", "std", "nUnique", "len"];
const ranks = (...methods: string[]): Node[] =>
  methods.map((method, at) => call(col("g"), "rank", { method, descending: at % 2 === 1 }));

export const keyCountTests: GeneratedTest[] = [
  ...testsOf("sizes/keys", [
    [
      "sort",
      "sort.order",
      [
        withKeys((keys, rung) =>
          call(df, "sort", keys, { ascending: directions(keys), nullsPosition: nullsAt(rung) }),
        ),
      ],
    ],
    [
      "top",
      "sort.order",
      [withKeys((keys) => chain(df, ["sort", [...keys, "id"], DOWN], ["head", keys.length + 1]))],
    ],
    [
      "groups",
      "keys.collision",
      [withKeys((keys) => chain(df, ["groupBy", keys], ["aggregate", call(id, "sum")]))],
    ],
    ["inner-join", "join.inner", [joining("inner")]],
    ["left-join", "join.left", [joining("left")]],
    ["outer-join", "join.outer", [joining("outer")]],
    ["semi-anti", "reshape.semi-anti", [joining("semi"), joining("anti")]],
    [
      "over",
      "window.over",
      [
        withKeys((keys) => {
          const order = { orderBy: [...keys, "id"], ascending: [...directions(keys), true] };
          return selecting(
            id,
            chain(id, ["sum"], ["over", keys]),
            chain(id, ["shift"], ["over", [], order]),
          );
        }),
      ],
    ],
    [
      "unique",
      "reshape.unique",
      [
        withKeys((subset, rung) =>
          call(df, "unique", { subset, keep: inTurn(["first", "last", "none", "any"], rung) }),
        ),
      ],
      POSITIONAL,
    ],
    [
      "sorted-indices",
      "sort.indices",
      [withKeys((keys) => selecting(callExport("sortedIndices", keys)))],
      POSITIONAL,
    ],
    [
      "unique-indices",
      "keys.unique-indices",
      [withKeys((keys) => selecting(callExport("uniqueIndices", keys)))],
      POSITIONAL,
    ],
    [
      "pivot",
      "reshape.pivot",
      [
        withKeys((index) =>
          chain(
            df,
            ["assign", { on: call(id, "mod", 2) }],
            ["pivot", { on: "on", onValues: [0, 1], values: "id", index, aggregate: "max" }],
          ),
        ),
      ],
    ],
  ]),
  ...testsOf("sizes/distinct", [
    [
      "groups",
      "group.aggregate",
      [withGroups(chain(df, ["groupBy", "a"], ["aggregate", call(id, "max")]))],
    ],
    ["n-unique", "keys.n-unique", [withGroups(selecting(call(a, "nUnique"), call(a, "max")))]],
    [
      "windows",
      "window.over",
      [
        sweep(coarsely(1_025, 17), (count, rung) =>
          caseOf(
            assigning(chain(id, ["min"], ["over", "a"]), call(a, "rank", { method: "dense" })),
            distinct(count, rung),
          ),
        ),
      ],
    ],
    ["unique", "reshape.unique", [withGroups(call(df, "unique", { subset: "a", keep: "none" }))]],
    [
      "strings",
      "compare.strings",
      [
        sweep([17, 129, 257, 4_097], (count) => {
          const above = chain(df, ["filter", call(a, "gt", "key 00002")], ["rename", { id: "y" }]);
          const program = chain(df, ["join", above, { on: "a" }], ["sort", "a", DOWN]);
          return caseOf(program, distinct(count, 0, TEXTS));
        }),
      ],
    ],
  ]),
  ...testsOf("sizes/repeats", [
    [
      "group",
      "group.aggregate",
      [
        withGroupOf(
          chain(
            df,
            ["groupBy", "g"],
            ["aggregate", ...named(REDUCTIONS.map((one) => call(a, one)))],
          ),
        ),
      ],
    ],
    [
      "partition",
      "window.order-by",
      [
        withGroupOf(
          assigning(chain(a, ["cumulativeSum"], ["over", "g", { orderBy: "id", ...DOWN }])),
          1_025,
        ),
      ],
    ],
    [
      "ties",
      "window.rank",
      [withGroupOf(selecting(...ranks("average", "min", "max", "ordinal")), 1_025)],
      POSITIONAL,
    ],
    ["matches", "join.inner", [matching("inner", "inner", "left", "outer", "left")]],
    ["semi-anti", "reshape.semi-anti", [matching("semi", "semi", "anti")]],
    [
      "cross",
      "reshape.cross",
      [
        sweep([3, 17, 65, 1_025], (count) => {
          const tables = [
            [numbered("a", range(count))],
            [numbered("b", range(count < 99 ? 33 : 2))],
          ];
          const program = call(df, "join", other, { how: "cross" });
          return [caseOf(program, ...tables), caseOf(program, ...tables.toReversed())];
        }),
      ],
    ],
    [
      "nulls-filled",
      "window.fill",
      [withNullRuns(call(a, "forwardFill"), call(a, "backwardFill"))],
      POSITIONAL,
    ],
    [
      "nulls-skipped",
      "cumulative.nulls",
      [withNullRuns(call(a, "cumulativeMax"), call(a, "cumulativeMin"))],
      POSITIONAL,
    ],
  ]),
];
