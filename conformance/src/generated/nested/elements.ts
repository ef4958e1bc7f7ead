/** Structs, and the operations on flat values as they reach into lists. */
import type { Dtype } from "@isoframe/standard";
import {
  type Argument,
  call,
  callback,
  callExport,
  chain,
  df,
  type Node,
} from "../../case/case.ts";
import { AWKWARD_NAMES } from "../../generators/pools.ts";
import { type GeneratedTest, OPEN_OVERFLOW, testsOf } from "../generators/define.ts";
import {
  among,
  type AnyDomain,
  everything,
  hard,
  NEW_YORK,
  nullable,
  plain,
  positive,
  unbounded,
  withNulls,
} from "../generators/domains.ts";
import { a, assigning, b, c, rowwise, selecting } from "../generators/families.ts";
import {
  aspect,
  aspectsOver,
  AWKWARD_RECORD,
  DEEP,
  field,
  FLAT_ELEMENTS,
  HALVES,
  INTEGERS,
  listsOf,
  MATRICES,
  NULLABLE_FLOATS,
  NULLABLE_INTEGERS,
  NULLABLE_POINT,
  NULLABLE_POINTS,
  nullableLists,
  onList,
  POINT,
  POINTS,
  refused,
  structsOf,
} from "./domains.ts";

const [x, y, s] = ["x", "y", "s"].map((name) => field(a, name)) as [Node, Node, Node];
const INTEGER = nullable("int32");

function choosing(condition: Node, chosen: Argument, otherwise: Argument): Node {
  return call(callExport("when", condition, chosen), "otherwise", otherwise);
}

function each(receiver: Node, names: string, ...args: Argument[]): Node[] {
  return names.split(" ").map((name) => call(receiver, name, ...args));
}

const fieldTests = testsOf("nested/field", [
  ...aspectsOver(
    [
      ["plain", [POINT, POINTS]],
      ["nulls", [NULLABLE_POINT, NULLABLE_POINTS]],
      ["lists-of-lists", [nullableLists(NULLABLE_POINTS)]],
    ],
    "nested.field",
    assigning(x, y, s),
  ),
  aspect(
    "deep",
    "nested.field",
    [nullableLists(DEEP)],
    assigning(field(field(a, "points"), "s"), field(field(a, "origin"), "x"), field(a, "grid")),
  ),
  [
    "awkward-names",
    "nested.field",
    [AWKWARD_RECORD, listsOf(AWKWARD_RECORD)].map((domain) =>
      rowwise([domain], assigning(...AWKWARD_NAMES.map((name) => field(a, name)))),
    ),
  ],
  refused("nested.field", [INTEGERS, INTEGER], x, field(b, "x")),
]);

const buildTests = testsOf("nested/build", [
  aspect(
    "struct",
    "nested.build",
    [INTEGER, NULLABLE_INTEGERS, NULLABLE_POINT],
    assigning(
      callExport("struct", { a, b, c, one: 1 }),
      field(callExport("struct", { first: "a", second: "b" }), "second"),
    ),
  ),
  aspect(
    "struct-of-nulls",
    "nested.build",
    [INTEGER],
    assigning(call(callExport("struct", { a }), "isNull")),
  ),
  aspect(
    "awkward-names",
    "nested.build",
    [INTEGER],
    assigning(
      callExport(
        "struct",
        Object.fromEntries(AWKWARD_NAMES.map((name, at) => [name, call(a, "add", at)])),
      ),
    ),
  ),
  aspect(
    "list",
    "nested.build",
    [INTEGER, withNulls(HALVES), NULLABLE_INTEGERS],
    assigning(
      callExport("list", [a, b]),
      callExport("list", [a, 1, null]),
      callExport("list", [c, c]),
    ),
  ),
  aspect(
    "constants",
    "nested.build",
    [INTEGER],
    assigning(
      ...[NULLABLE_INTEGERS, NULLABLE_POINT].flatMap(({ dtype, pool }) =>
        [pool[0]!, pool[1]!, pool.at(-1)!].map((value) => callExport("lit", value, dtype)),
      ),
      call(callExport("lit", [1, null, 3], INTEGERS.dtype), "mul", a),
    ),
  ),
  aspect(
    "in-callback",
    "nested.build",
    [NULLABLE_POINTS],
    assigning(
      onList(
        a,
        "map",
        callback("p", (p) =>
          callExport("struct", { p, both: callExport("list", [field(p, "x"), field(p, "y")]) }),
        ),
      ),
    ),
  ),
  refused(
    "nested.build",
    [INTEGER, INTEGERS, plain("string")],
    callExport("list", [a, b]),
    callExport("list", [a, c]),
  ),
]);

const pairsOf = (first: AnyDomain): AnyDomain => nullableLists(structsOf({ x: first, y: first }));

const impliedTests = testsOf("nested/implied", [
  ...aspectsOver(
    FLAT_ELEMENTS.slice(0, 2).map(([name, [domain]]) => [name, [domain!]]),
    "nested.implied",
    assigning(...each(a, "add mul div mod", 3), ...each(a, "neg abs")),
  ),
  aspect(
    "value-of-the-row",
    "nested.implied",
    [NULLABLE_INTEGERS, INTEGER],
    assigning(call(a, "sub", b), call(b, "sub", a), call(a, "lt", b), call(a, "floorDiv", b)),
  ),
  aspect(
    "scalar",
    "nested.implied",
    [NULLABLE_INTEGERS, INTEGER],
    assigning(call(a, "add", call(b, "max")), call(a, "sub", onList(a, "min"))),
  ),
  aspect(
    "one-collection",
    "nested.implied",
    [NULLABLE_POINTS],
    assigning(
      call(x, "add", x),
      chain(x, ["mul", y], ["sub", call(x, "neg")]),
      call(call(x, "gt", 0), "and", call(s, "eq", "cat")),
      call(
        x,
        "add",
        onList(
          a,
          "map",
          callback("p", (p) => field(p, "y")),
        ),
      ),
    ),
  ),
  aspect(
    "lists-of-lists",
    "nested.implied",
    [MATRICES, INTEGER],
    assigning(
      call(a, "add", a),
      call(a, "mul", b),
      call(
        a,
        "sub",
        onList(
          a,
          "map",
          callback("row", (row) => onList(row, "max")),
        ),
      ),
    ),
  ),
  [
    "hard-numbers",
    "nested.implied",
    [withNulls(unbounded()), everything("float32"), everything("int64"), everything("uint8")].map(
      (domain) => rowwise([pairsOf(domain)], assigning(...each(x, "eq lt ge floorDiv mod", y))),
    ),
  ],
  [
    "overflow",
    "arithmetic.overflow",
    [rowwise([listsOf(hard("int32"))], assigning(call(a, "add", a)), { alone: 1 })],
    { ...OPEN_OVERFLOW, extension: "nested" },
  ],
  aspect(
    "logic",
    "nested.implied",
    [pairsOf(nullable("bool")), nullable("bool")],
    assigning(...each(x, "and or", y), ...each(x, "and or", b), call(x, "not")),
  ),
  aspect(
    "membership",
    "nested.implied",
    [NULLABLE_INTEGERS, INTEGER],
    assigning(call(a, "isIn", [1, 10, null]), call(a, "isBetween", b, 3)),
  ),
  aspect(
    "math",
    "nested.implied",
    [nullableLists(withNulls(positive("float64"))), HALVES],
    assigning(...each(a, "sqrt log cos round"), call(a, "atan2", b), call(a, "clip", 1, 5)),
  ),
  aspect(
    "horizontal",
    "nested.implied",
    [NULLABLE_POINTS, INTEGER],
    assigning(...["sumHorizontal", "maxHorizontal"].map((name) => callExport(name, x, y, b))),
  ),
  aspect(
    "strings",
    "nested.implied",
    [nullableLists(everything("string")), among("string", ["-", null])],
    assigning(
      ...each(a, "str.length str.toUpperCase"),
      call(a, "str.contains", "a"),
      call(a, "str.concat", b),
      call(a, "lt", "b"),
    ),
  ),
  aspect(
    "times",
    "nested.implied",
    [nullableLists(nullable(NEW_YORK)), plain(NEW_YORK)],
    assigning(...each(a, "dt.year dt.hour"), call(a, "dt.truncate", "day"), call(a, "sub", b)),
  ),
  refused(
    "nested.implied",
    [NULLABLE_POINTS, NULLABLE_POINT],
    call(s, "add", 1),
    call(a, "eq", a),
    call(b, "lt", b),
    call(b, "neg"),
  ),
]);

const choiceTests = testsOf("nested/nulls", [
  ...aspectsOver(
    [["is-null", [NULLABLE_INTEGERS, NULLABLE_POINT, MATRICES]]],
    "nested.nulls",
    assigning(...each(a, "isNull count nullCount len")),
  ),
  aspect("drop-nulls", "nested.nulls", [NULLABLE_INTEGERS, NULLABLE_POINT], call(df, "dropNulls")),
  aspect(
    "fill-elements",
    "nested.nulls",
    [NULLABLE_INTEGERS, INTEGER, MATRICES],
    assigning(call(a, "fillNull", 9), call(a, "fillNull", b), call(c, "fillNull", 9)),
  ),
  aspect(
    "fill-nan",
    "nested.implied",
    [nullableLists(withNulls(unbounded()))],
    assigning(call(a, "isNaN"), call(a, "fillNaN", 0), call(a, "fillNaN", null)),
  ),
  aspect(
    "fill-whole",
    "nested.nulls",
    [NULLABLE_INTEGERS, NULLABLE_INTEGERS, NULLABLE_POINT],
    assigning(
      call(a, "fillNull", []),
      call(a, "fillNull", [7, null]),
      call(a, "fillNull", b),
      call(c, "fillNull", { x: 1, y: null, s: "none" }),
    ),
  ),
]);

const whenTests = testsOf("nested/when", [
  aspect(
    "whole-lists",
    "nested.choice",
    [NULLABLE_INTEGERS, NULLABLE_FLOATS, nullable("bool")],
    assigning(choosing(c, a, b), choosing(c, a, null), callExport("coalesce", a, b)),
  ),
  aspect(
    "whole-structs",
    "nested.choice",
    [NULLABLE_POINT, NULLABLE_POINT, nullable("bool")],
    assigning(choosing(c, a, b), choosing(c, null, b), callExport("coalesce", a, b)),
  ),
  aspect(
    "elements",
    "nested.choice",
    [NULLABLE_POINTS, INTEGER],
    assigning(
      choosing(call(x, "gt", 1), x, y),
      choosing(call(x, "gt", 1), a, null),
      choosing(call(b, "gt", 1), x, 0),
      callExport("coalesce", x, b),
    ),
  ),
]);

const WIDER: Dtype = structsOf({ s: plain("string"), y: plain("int64"), x: plain("string") }).dtype;

const castTests = testsOf("nested/cast", [
  aspect(
    "elements",
    "nested.cast",
    [NULLABLE_FLOATS, MATRICES],
    assigning(call(a, "cast", "int32"), call(a, "cast", INTEGERS.dtype), call(b, "cast", "string")),
  ),
  aspect(
    "fields",
    "nested.cast",
    [NULLABLE_POINT, NULLABLE_POINTS],
    assigning(call(a, "cast", WIDER), call(b, "cast", WIDER)),
  ),
  [
    "out-of-range",
    "nested.cast",
    [
      rowwise([listsOf(among("int32", [1, 300]))], selecting(call(a, "cast", "int8")), {
        alone: 1,
      }),
    ],
  ],
  refused(
    "nested.cast",
    [NULLABLE_POINT, INTEGER],
    call(a, "cast", "string"),
    call(a, "cast", AWKWARD_RECORD.dtype),
    call(b, "cast", INTEGERS.dtype),
  ),
]);

export const elementTests: GeneratedTest[] = [
  ...fieldTests,
  ...buildTests,
  ...impliedTests,
  ...choiceTests,
  ...whenTests,
  ...castTests,
  ...testsOf("nested/across-rows", [
    refused("nested.opaque", [INTEGERS, POINT], ...each(a, "sum min nUnique"), call(b, "max")),
  ]),
];
