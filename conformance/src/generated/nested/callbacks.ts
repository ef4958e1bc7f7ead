/** Callbacks within callbacks, what they may read, and computed fields. */
import {
  call,
  callback,
  callExport,
  chain,
  col,
  df,
  type Node,
  other,
  range,
} from "../../case/case.ts";
import { type GeneratedTest, testsOf } from "../generators/define.ts";
import { among, nullable } from "../generators/domains.ts";
import { a, assigning, b, c, caseOf, listed, numbered, tableOf } from "../generators/families.ts";
import {
  aspect,
  aspectsOver,
  field,
  INTEGERS,
  listsOf,
  NULLABLE_FLOATS,
  NULLABLE_INTEGERS,
  NULLABLE_POINT,
  NULLABLE_POINTS,
  filter,
  map,
  onList,
  POINTS,
} from "./domains.ts";

const INTEGER = nullable("int32");

const scopeTests = testsOf("nested/callbacks", [
  aspect(
    "all-pairs",
    "nested.callbacks",
    [NULLABLE_INTEGERS],
    assigning(map(a, "x", (x) => map(a, "y", (y) => call(x, "sub", y)))),
  ),
  aspect(
    "constant-part",
    "nested.callbacks",
    [NULLABLE_INTEGERS, INTEGER],
    assigning(map(a, "x", (x) => call(x, "add", chain(b, ["max"], ["add", 1])))),
  ),
  aspect(
    "all-pairs-implied",
    "nested.callbacks",
    [NULLABLE_POINTS],
    assigning(
      map(a, "p", (p) => call(field(p, "x"), "sub", field(a, "x"))),
      map(a, "p", (p) => map(a, "q", (q) => call(field(p, "x"), "mul", field(q, "y")))),
    ),
  ),
  aspect(
    "two-collections",
    "nested.callbacks",
    [NULLABLE_INTEGERS, NULLABLE_FLOATS],
    assigning(
      map(a, "x", (x) => map(b, "y", (y) => call(x, "sub", y))),
      filter(a, "x", (x) =>
        onList(
          b,
          "any",
          callback("y", (y) => call(y, "gt", x)),
        ),
      ),
      map(a, "x", (x) =>
        onList(
          b,
          "minBy",
          callback("y", (y) => chain(y, ["sub", x], ["abs"])),
        ),
      ),
    ),
  ),
  aspect(
    "three-deep",
    "nested.callbacks",
    [NULLABLE_INTEGERS],
    assigning(
      map(a, "x", (x) =>
        map(
          filter(a, "y", (y) => call(y, "ge", x)),
          "y",
          (y) =>
            onList(
              map(a, "z", (z) => chain(x, ["mul", y], ["sub", z])),
              "sum",
            ),
        ),
      ),
    ),
  ),
  aspect(
    "outer-variable-only",
    "nested.callbacks",
    [NULLABLE_INTEGERS, NULLABLE_FLOATS],
    assigning(map(a, "x", (x) => map(b, "y", () => call(x, "neg")))),
  ),
  aspect(
    "column-of-the-row",
    "nested.callbacks",
    [NULLABLE_INTEGERS, INTEGER, NULLABLE_POINT],
    assigning(
      map(a, "x", (x) => chain(x, ["mul", b], ["add", field(c, "x")])),
      filter(a, "x", (x) => call(x, "ge", b)),
    ),
  ),
  aspect(
    "scalars",
    "nested.callbacks",
    [NULLABLE_INTEGERS, INTEGER],
    assigning(
      map(a, "x", (x) => call(x, "sub", call(b, "max"))),
      filter(a, "x", (x) => call(x, "lt", chain(a, ["list.len"], ["max"]))),
      map(a, "x", (x) => call(x, "add", chain(df, ["col", "b"], ["min"]))),
    ),
  ),
  aspect(
    "window",
    "nested.callbacks",
    [NULLABLE_INTEGERS, INTEGER],
    assigning(map(a, "x", (x) => call(x, "add", chain(a, ["list.len"], ["sum"], ["over", "b"])))),
  ),
  aspect(
    "in-groups",
    "nested.callbacks",
    [NULLABLE_INTEGERS, INTEGER],
    chain(
      df,
      ["groupBy", "b"],
      [
        "aggregate",
        {
          x: chain(
            filter(a, "x", (x) => call(x, "ge", chain(a, ["list.len"], ["min"]))),
            ["list.sum"],
            ["sum"],
          ),
        },
      ],
    ),
  ),
  aspect(
    "deep-body",
    "nested.callbacks",
    [INTEGERS],
    assigning(
      map(a, "x", (x) =>
        range(60).reduce(
          (sum, at) => call(sum, at % 2 === 0 ? "add" : "sub", at % 3 === 0 ? x : at),
          x,
        ),
      ),
    ),
  ),
  aspect(
    "long-chain",
    "nested.callbacks",
    [NULLABLE_INTEGERS],
    assigning(
      range(10).reduce<Node>(
        (list, at) =>
          map(
            filter(list, "x", (x) => call(x, "ne", 2 * at)),
            "x",
            (x) => call(x, "add", 1),
          ),
        a,
      ),
    ),
  ),
]);

const TEXTS = listsOf(among("string", ["7", "n/a", "-2", "", "10"]));
const isNumeral = (text: Node): Node => call(text, "isIn", ["7", "-2", "10"]);
const parsed = (text: Node): Node => call(text, "cast", "int32");

const droppedTests = testsOf("nested/dropped", [
  aspect(
    "by-list-filter",
    "nested.dropped",
    [TEXTS],
    assigning(
      parsed(filter(a, "x", isNumeral)),
      filter(filter(a, "x", isNumeral), "x", (x) => call(parsed(x), "gt", 0)),
      parsed(onList(a, "filter", isNumeral(a))),
    ),
  ),
  aspect(
    "by-frame-filter",
    "nested.dropped",
    [TEXTS],
    chain(df, ["filter", onList(isNumeral(a), "all")], ["assign", { x: map(a, "x", parsed) }]),
  ),
  aspect(
    "by-stopping",
    "nested.dropped",
    [among("int8", [1, 100, 127, -3, null])],
    assigning(
      callExport(
        "iterate",
        a,
        callback("n", (n) => chain(n, ["cast", "int32"], ["add", 40], ["cast", "int8"])),
        {
          while: callback("n", (n) => call(n, "lt", 80)),
          maxSteps: 10,
        },
      ),
    ),
  ),
]);

const withSize = call(a, "withComputed", {
  size: callback("p", (p) => chain(field(p, "x"), ["mul", field(p, "y")], ["abs"])),
});
const extended = call(df, "assign", withSize);
const size = field(a, "size");
const withMatches = chain(
  a,
  [
    "withComputed",
    { matched: callback("p", (p) => filter(b, "n", (n) => call(n, "le", field(p, "x")))) },
  ],
  [
    "withComputed",
    { hasMatch: callback("p", (p) => chain(field(p, "matched"), ["list.len"], ["gt", 0])) },
  ],
);
const points = [
  ...tableOf(
    [POINTS],
    POINTS.pool.map((list) => [list]),
  ),
  numbered("id", range(POINTS.pool.length)),
];

const computedTests = testsOf("nested/computed", [
  ...aspectsOver(
    [
      ["plain", [POINTS]],
      ["nulls", [NULLABLE_POINT, NULLABLE_POINTS]],
    ],
    "nested.computed",
    call(extended, "assign", { x: size, y: call(size, "add", field(a, "x")) }),
  ),
  aspect(
    "null-struct",
    "nested.computed",
    [NULLABLE_POINTS],
    assigning(
      field(
        call(a, "withComputed", {
          known: callback("p", (p) => call(field(p, "x"), "fillNull", 0)),
        }),
        "known",
      ),
    ),
  ),
  aspect(
    "after-list-operations",
    "nested.computed",
    [NULLABLE_POINTS],
    call(extended, "assign", {
      x: field(
        filter(a, "p", (p) => call(field(p, "size"), "gt", 2)),
        "size",
      ),
      y: field(
        onList(
          a,
          "maxBy",
          callback("p", (p) => field(p, "size")),
        ),
        "size",
      ),
      z: onList(
        a,
        "combinations",
        2,
        callback("p q", (p, q) => call(field(p, "size"), "sub", field(q, "size"))),
      ),
    }),
  ),
  aspect(
    "from-another",
    "nested.computed",
    [NULLABLE_POINTS, NULLABLE_INTEGERS],
    assigning(
      field(withMatches, "matched"),
      filter(withMatches, "e", (e) => field(e, "hasMatch")),
    ),
  ),
  [
    "after-frame-steps",
    "nested.computed",
    [
      listed(
        ...[
          call(extended, "filter", call(col("id"), "gt", 1)),
          call(extended, "explode", "a"),
          call(other, "join", extended, { on: "id" }),
          call(extended, "persist"),
        ].map((frame) =>
          caseOf(call(frame, "assign", { x: size }), points, [numbered("id", [3, 1, 3])]),
        ),
      ),
    ],
  ],
]);

export const callbackTests: GeneratedTest[] = [...scopeTests, ...droppedTests, ...computedTests];
