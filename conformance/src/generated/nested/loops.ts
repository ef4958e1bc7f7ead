/** `list.fold` and `iterate`. */
import {
  type Argument,
  call,
  callback,
  callExport,
  chain,
  type Node,
  type Options,
} from "../../case/case.ts";
import { type GeneratedTest, testsOf } from "../generators/define.ts";
import { among, nullable, plain } from "../generators/domains.ts";
import { a, assigning, b } from "../generators/families.ts";
import {
  aspect,
  aspectsOver,
  field,
  INTEGERS,
  MATRICES,
  NULLABLE_FLOATS,
  NULLABLE_INTEGERS,
  NULLABLE_POINTS,
  nullableLists,
  filter,
  map,
  onList,
  refused,
  structsOf,
} from "./domains.ts";

const INTEGER = nullable("int32");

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
  const condition: Options = goesOn === undefined ? {} : { while: callback("state", goesOn) };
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

export const loopTests: GeneratedTest[] = [...foldTests, ...iterateTests];
