/** The shapes of query for which an engine may have a quicker way, once the table is long. */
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
} from "../case/case.ts";
import { type Family, type GeneratedTest, testsOf } from "./generators/define.ts";
import { assigning, caseOf, numbered, selecting } from "./generators/families.ts";
import { large, MANY_ROWS, patterned } from "./generators/long-tables.ts";
import { field, map, onList } from "./nested/domains.ts";

const [id, f, g, k, l] = [col("id"), col("f"), col("g"), col("k"), col("l")];
const points = col("points");

/** Operands on either side, a literal first, and a right side that is deeper than the left. */
function formulas(x: Node, y: Node): Node[] {
  const nested = call(call(x, "sub", y), "mul", call(x, "add", call(y, "mul", call(y, "sub", 1))));
  return [
    nested,
    call(callExport("lit", 3), "sub", chain(x, ["mul", 2], ["add", y])),
    chain(x, ["sub", call(y, "max")], ["mul", 2]),
  ];
}

/** They fall on every bit of a byte of rows, on the first and the last row, and on no row. */
const WANTED = [-3, 0, 9, 18, 27, 36, 45, 54, 63, 63, 2_047, 2_048, 4_097, 4_498, 4_499, 4_600];
const FEW = [numbered("id", WANTED), numbered("y", range(WANTED.length))];

/** A long table and a short one that few of its rows match, on either side. */
function withFew(how: string, long: Node = df, short: Node = other): Family[] {
  const options = { how, on: "id" };
  return [call(long, "join", short, options), call(short, "join", long, options)].map((joined) =>
    large(joined, FEW),
  );
}

const withKey = (frame: Node, key: Node): Node => call(frame, "assign", { id: key });
const asFloat = call(id, "cast", "float64");
/** A sample of the keys would be all whole numbers, and this one must not be taken for 4,097. */
const oneFraction = call(
  callExport("when", call(id, "eq", 4_097), call(asFloat, "add", 0.5)),
  "otherwise",
  asFloat,
);
/** Each key as it is, but for one that has the same low 32 bits. */
const oneWide = chain(id, ["eq", 4_097], ["cast", "int64"], ["mul", 2 ** 32], ["add", id]);

/** Beyond what 16 bits can count, in no order, and with ties. */
function scattered(): Case[] {
  const keys = range(66_000).map((row) => ((row * 7_919) % 65_521) * 17 - 500_000);
  return [caseOf(call(df, "sort", "a"), [numbered("a", keys)])];
}

/** Three keys of thousands of values each, whose combinations no array has room for. */
const THREE_KEYS = ["id", "p", "q"];
const threeKeyed = call(df, "select", "id", {
  p: call(id, "mod", 4_001),
  q: call(id, "mod", 3_001),
});
/** From the least int32 to the greatest. */
const extreme = call(
  callExport("when", chain(id, ["mod", 2], ["eq", 0]), call(id, "add", -(2 ** 31))),
  "otherwise",
  chain(id, ["sub", 1], ["neg"], ["add", 2 ** 31 - 1]),
);

/** Lists that between them hold more elements than a block of rows does. */
const MANY_LISTS = 28_001;
const longBody = (x: Node): Node => chain(x, ["add", id], ["mod", 1_009], ["mul", 2], ["neg"]);
const shortly = (value: Node): Node => chain(value, ["add", 1], ["mul", 2], ["neg"]);

export const shortcutTests: GeneratedTest[] = [
  ...testsOf("scale/formulas", [
    [
      "floats",
      "arithmetic.float",
      [large(assigning(...formulas(f, g), chain(f, ["mul", g], ["div", 3])))],
    ],
    [
      "integers",
      "arithmetic.integer",
      [large(call(assigning(...formulas(id, k)), "sort", "id", { ascending: false }))],
    ],
    [
      "mixed",
      "arithmetic.float",
      [
        large(
          assigning(chain(id, ["mul", 3], ["add", f], ["mul", 2]), chain(f, ["neg"], ["add", g])),
        ),
      ],
    ],
  ]),
  ...testsOf("scale/few-matches", [
    [
      "inner",
      "join.inner",
      [...withFew("inner"), ...withFew("inner", df, call(other, "filter", call(id, "lt", 100)))],
    ],
    ["left", "join.left", withFew("left")],
    ["outer", "join.outer", withFew("outer")],
    ["semi-anti", "reshape.semi-anti", [...withFew("semi"), ...withFew("anti")]],
    [
      "odd-key",
      "join.inner",
      [
        ...withFew("inner", withKey(df, oneFraction), withKey(other, asFloat)),
        ...withFew("inner", withKey(df, oneWide), withKey(other, call(id, "cast", "int64"))),
        ...withFew("inner", withKey(df, asFloat), withKey(other, oneFraction)),
        ...withFew(
          "inner",
          ...([df, other].map((side) => withKey(side, call(id, "cast", "string"))) as [Node]),
        ),
      ],
    ],
  ]),
  ...testsOf("scale/sort", [
    ["many-rows", "sort.order", [{ dtypes: ["int32"], edges: scattered }]],
    ["whole-range", "sort.order", [large(call(withKey(df, extreme), "sort", "id"))]],
  ]),
  ...testsOf("scale/many-combinations", [
    ["groups", "keys.collision", [large(chain(threeKeyed, ["groupBy", THREE_KEYS], ["size"]))]],
    ["join", "join.inner", [large(call(threeKeyed, "join", threeKeyed, { on: THREE_KEYS }))]],
  ]),
  ...testsOf("scale/nested", [
    [
      "callback",
      "nested.callbacks",
      [patterned(MANY_LISTS, selecting(onList(map(l, "x", longBody), "sum")))],
    ],
    [
      "lists-in-formula",
      "nested.callbacks",
      [
        patterned(
          MANY_ROWS,
          selecting(
            shortly(onList(field(points, "x"), "sum")),
            shortly(onList(onList(callExport("list", [l, l]), "get", 1), "max")),
            callExport("list", [shortly(id)]),
          ),
        ),
      ],
    ],
  ]),
];
