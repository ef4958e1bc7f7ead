/** Callbacks within callbacks, what they may read, loops, and computed fields. */
import {
  type Argument,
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
import { type GeneratedTest, testsOf } from "../define.ts";
import { among, nullable, plain } from "../domains.ts";
import { a, assigning, b, c, caseOf, listed, numbered, tableOf } from "../families.ts";
import {
  aspect,
  aspectsOver,
  field,
  INTEGERS,
  listsOf,
  MATRICES,
  NULLABLE_FLOATS,
  NULLABLE_INTEGERS,
  NULLABLE_POINT,
  NULLABLE_POINTS,
  nullableLists,
  onList,
  POINTS,
  refused,
  structsOf,
} from "./domains.ts";

const INTEGER = nullable("int32");

function map(list: Node, name: string, body: (element: Node) => Node): Node {
  return onList(list, "map", callback(name, body));
}

function filter(list: Node, name: string, body: (element: Node) => Node): Node {
  return onList(list, "filter", callback(name, body));
}

const scopeTests = testsOf("nested/callbacks", [
  aspect(
    "all-pairs",
    "nested.callbacks",
    [NULLABLE_INTEGERS],
    assigning(map(a, "x", (x) => map(a, "y", (y) => call(x, "sub", y)))),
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
    { weight: 0 },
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
    { weight: 0 },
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

function fold(initial: Argument, step: (state: Node, element: Node) => Node): Node {
  return onList(a, "fold", initial, callback("state x", step));
}

const digits = fold(0, (state, x) => chain(state, ["mul", 10], ["add", x]));

const foldTests = testsOf("nested/fold", [
  ...aspectsOver(
    [
      ["plain", [INTEGERS]],
      ["nulls", [NULLABLE_INTEGERS, NULLABLE_FLOATS]],
    ],
    "nested.fold",
    assigning(digits),
  ),
  aspect(
    "initial-column",
    "nested.fold",
    [NULLABLE_INTEGERS, INTEGER],
    assigning(
      fold(b, (state, x) => call(x, "sub", state)),
      fold(b, (state, x) => chain(state, ["fillNull", 1], ["add", call(x, "fillNull", b)])),
    ),
  ),
  aspect(
    "null-initial",
    "nested.fold",
    [NULLABLE_INTEGERS],
    assigning(fold(null, (state, x) => callExport("coalesce", x, state))),
  ),
  aspect(
    "widening",
    "nested.fold",
    [INTEGERS, plain("int8")],
    assigning(fold(b, (state, x) => chain(state, ["add", x], ["div", 2]))),
  ),
  aspect(
    "other-dtype",
    "nested.fold",
    [NULLABLE_POINTS],
    assigning(
      fold("", (state, p) => call(state, "str.concat", call(field(p, "s"), "fillNull", "?"))),
      fold(0, (state, p) => call(state, "add", call(field(p, "y"), "fillNull", 1))),
      fold(false, (state) => call(state, "not")),
    ),
  ),
  aspect(
    "struct-state",
    "nested.fold",
    [NULLABLE_FLOATS],
    assigning(
      fold(callExport("struct", { count: 0, last: 0 }), (state, x) =>
        callExport("struct", { count: call(field(state, "count"), "add", 1), last: x }),
      ),
    ),
  ),
  aspect(
    "list-state",
    "nested.fold",
    [NULLABLE_INTEGERS],
    assigning(
      fold(callExport("lit", [], INTEGERS.dtype), (state, x) =>
        onList(callExport("list", [x]), "concat", state),
      ),
    ),
  ),
  aspect(
    "within-callback",
    "nested.fold",
    [MATRICES, INTEGER],
    assigning(
      map(a, "row", (row) =>
        onList(
          row,
          "fold",
          onList(row, "len"),
          callback("state x", (state, x) => chain(x, ["sub", state], ["add", b])),
        ),
      ),
    ),
  ),
  refused(
    "nested.fold",
    [INTEGERS],
    fold("", (_, x) => x),
  ),
]);

function iterate(
  initial: Argument,
  step: (state: Node) => Node,
  maxSteps: number,
  goesOn?: (state: Node) => Node,
): Node {
  const condition = goesOn === undefined ? {} : { while: callback("state", goesOn) };
  return callExport("iterate", initial, callback("state", step), { maxSteps, ...condition });
}

/** Chains that end, that go round for ever, and that point outside their list. */
const FAMILIES = nullableLists(
  structsOf({ parent: among("int32", [-1, 0, 1, 2, 3, 0, 9, null]), name: plain("string") }),
);
const parentOf = (child: Node): Node => field(child, "parent");
const halved = (state: Node): Node => call(state, "floorDiv", 2);

const iterateTests = testsOf("nested/iterate", [
  ...aspectsOver(
    [
      ["plain", [plain("int32")]],
      ["nulls", [INTEGER]],
    ],
    "nested.iterate",
    assigning(iterate(a, halved, 8, (state) => call(state, "gt", 1))),
  ),
  aspect(
    "bound",
    "nested.iterate",
    [INTEGER],
    assigning(...[0, 1, 5].map((steps) => iterate(a, (state) => call(state, "add", 3), steps))),
  ),
  aspect(
    "column-of-the-row",
    "nested.iterate",
    [INTEGER, INTEGER],
    assigning(
      iterate(
        0,
        (state) => call(state, "add", a),
        6,
        (state) => call(state, "lt", b),
      ),
    ),
  ),
  aspect(
    "widening",
    "nested.iterate",
    [INTEGER],
    assigning(iterate(a, (state) => call(state, "div", 2), 3)),
  ),
  aspect(
    "parents",
    "nested.iterate",
    [FAMILIES],
    assigning(
      map(a, "p", (p) =>
        iterate(
          p,
          (q) => onList(a, "get", parentOf(q)),
          6,
          (q) => call(parentOf(q), "ge", 0),
        ),
      ),
    ),
  ),
  aspect(
    "list-state",
    "nested.iterate",
    [NULLABLE_INTEGERS],
    assigning(
      iterate(
        a,
        (state) => filter(state, "x", (x) => call(x, "lt", onList(state, "max"))),
        3,
        (state) => chain(state, ["list.len"], ["gt", 1]),
      ),
    ),
  ),
  refused(
    "nested.iterate",
    [INTEGER],
    iterate(a, halved, 2, halved),
    iterate(a, (state) => call(state, "gt", 1), 2),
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

export const callbackTests: GeneratedTest[] = [
  ...scopeTests,
  ...droppedTests,
  ...foldTests,
  ...iterateTests,
  ...computedTests,
];
