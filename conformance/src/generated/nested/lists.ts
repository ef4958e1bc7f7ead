/** The operations under `.list`, one at a time. */
import { duration } from "@isoframe/standard";
import { call, type Callback, callback, callExport, chain, type Node } from "../../case/case.ts";
import { type GeneratedTest, OPEN_OVERFLOW, testsOf } from "../generators/define.ts";
import {
  among,
  everything,
  hard,
  nullable,
  plain,
  unbounded,
  withNulls,
} from "../generators/domains.ts";
import { a, assigning, b, c, rowwise } from "../generators/families.ts";
import {
  aspect,
  aspectsOver,
  field,
  FLAT_ELEMENTS,
  INTEGERS,
  listsOf,
  MATRICES,
  MOVED_ELEMENTS,
  NULLABLE_FLOATS,
  NULLABLE_INTEGERS,
  NULLABLE_POINTS,
  nullableLists,
  onList,
  refused,
  structsOf,
} from "./domains.ts";

const itself = callback("x", (x) => x);
const isLarge = callback("x", (x) => call(x, "gt", 1));
const FLAGS = nullableLists(nullable("bool"));

const NUMBERS: typeof FLAT_ELEMENTS = [
  ["plain", [INTEGERS, listsOf(plain("float64"))]],
  ["nulls", [NULLABLE_INTEGERS, NULLABLE_FLOATS]],
  ["floats", [withNulls(unbounded()), everything("float64"), plain("float32")].map(nullableLists)],
  ["integers", (["int8", "int32", "uint32", "int64", "uint64"] as const).map(hard).map(listsOf)],
];

const reductionTests = [
  ...testsOf("nested/len", [
    ...aspectsOver(MOVED_ELEMENTS, "nested.len", assigning(onList(a, "len"))),
    refused("nested.len", [plain("string")], onList(a, "len")),
  ]),
  ...testsOf(
    "nested/sum",
    [
      ...aspectsOver(NUMBERS, "nested.reductions", assigning(onList(a, "sum"))),
      aspect(
        "durations",
        "nested.reductions",
        [nullableLists(nullable(duration("us")))],
        assigning(onList(a, "sum")),
      ),
      [
        "overflow",
        "arithmetic.overflow",
        [
          rowwise([listsOf(among("int64", [2n ** 63n - 1n, 1n]))], assigning(onList(a, "sum")), {
            alone: 1,
          }),
        ],
        OPEN_OVERFLOW,
      ],
      refused(
        "nested.reductions",
        [FLAGS, MATRICES],
        onList(a, "sum"),
        onList(b, "sum"),
        onList(b, "min"),
        onList(a, "mean"),
      ),
    ],
    { extension: "nested" },
  ),
  ...testsOf(
    "nested/mean",
    aspectsOver(NUMBERS, "nested.reductions", assigning(onList(a, "mean"))),
  ),
  ...testsOf(
    "nested/min-max",
    aspectsOver(FLAT_ELEMENTS, "nested.reductions", assigning(onList(a, "min"), onList(a, "max"))),
  ),
  ...testsOf("nested/any-all", [
    ...aspectsOver(
      [
        ["plain", [listsOf(plain("bool"))]],
        ["nulls", [FLAGS]],
      ],
      "nested.reductions",
      assigning(onList(a, "any"), onList(a, "all")),
    ),
    aspect(
      "callback",
      "nested.reductions",
      [NULLABLE_INTEGERS],
      assigning(onList(a, "any", isLarge), onList(a, "all", isLarge)),
    ),
  ]),
];

const getTests = testsOf("nested/get", [
  ...aspectsOver(
    MOVED_ELEMENTS,
    "nested.get",
    assigning(onList(a, "first"), ...[1, -1, -4, 4].map((at) => onList(a, "get", at))),
  ),
  [
    "index-column",
    "nested.get",
    [
      among("int32", [0, 1, 3, 4, -1, -4, -5, null, 2 ** 31 - 1, -(2 ** 31)]),
      among("int64", [0n, -1n, 2n ** 32n, 2n ** 32n + 1n, -(2n ** 63n), null]),
      among("uint32", [0, 2 ** 32 - 1]),
      among("float64", [0, -0, 1, -2, 0.5, -0.5, NaN, Infinity, 2 ** 32, null]),
    ].map((index) => rowwise([NULLABLE_INTEGERS, index], assigning(onList(a, "get", b)))),
  ],
]);

const mapTests = testsOf("nested/map", [
  ...aspectsOver(MOVED_ELEMENTS, "nested.map", assigning(onList(a, "map", itself))),
  aspect(
    "sees-nulls",
    "nested.map",
    [NULLABLE_INTEGERS],
    assigning(
      onList(
        a,
        "map",
        callback("x", (x) => call(x, "isNull")),
      ),
      onList(
        a,
        "map",
        callback("x", (x) => chain(x, ["fillNull", 4], ["mul", 2])),
      ),
    ),
  ),
  aspect(
    "position",
    "nested.map",
    [NULLABLE_INTEGERS],
    assigning(
      onList(
        a,
        "map",
        callback("x i", (_, i) => i),
      ),
      onList(
        a,
        "map",
        callback("x i", (x, i) => call(x, "sub", onList(a, "get", call(i, "sub", 1)))),
      ),
    ),
  ),
  aspect(
    "element-unused",
    "nested.map",
    [NULLABLE_INTEGERS, nullable("string")],
    assigning(
      onList(
        a,
        "map",
        callback("x", () => 1),
      ),
      onList(
        a,
        "map",
        callback("x", () => b),
      ),
      onList(
        a,
        "map",
        callback("x", () => a),
      ),
    ),
  ),
  aspect(
    "inner-lists",
    "nested.map",
    [MATRICES],
    assigning(
      onList(
        a,
        "map",
        callback("row", (row) => onList(row, "sum")),
      ),
      onList(
        a,
        "map",
        callback("row", (row) =>
          onList(
            row,
            "map",
            callback("x", (x) => call(x, "add", onList(row, "len"))),
          ),
        ),
      ),
    ),
  ),
]);

const filterTests = testsOf("nested/filter", [
  ...aspectsOver(
    MOVED_ELEMENTS,
    "nested.filter",
    assigning(
      onList(
        a,
        "filter",
        callback("x", (x) => chain(x, ["isNull"], ["not"])),
      ),
      onList(
        a,
        "filter",
        callback("x i", (_, i) => call(i, "ne", 1)),
      ),
    ),
  ),
  aspect(
    "null-condition",
    "nested.filter",
    [NULLABLE_INTEGERS, nullable("bool")],
    assigning(
      onList(a, "filter", isLarge),
      onList(
        a,
        "filter",
        callback("x", () => b),
      ),
      onList(
        a,
        "filter",
        callback("x", () => false),
      ),
    ),
  ),
  aspect(
    "mask",
    "nested.filter",
    [NULLABLE_POINTS],
    assigning(
      onList(a, "filter", call(field(a, "x"), "gt", 1)),
      onList(field(a, "s"), "filter", call(field(a, "y"), "lt", field(a, "x"))),
    ),
  ),
  refused("nested.filter", [INTEGERS], onList(a, "filter", itself), onList(a, "filter", a)),
]);

function byKey(key: Callback): Record<string, Node[]> {
  return {
    "sort-by": [onList(a, "sortBy", key), onList(a, "sortBy", key, { ascending: false })],
    "min-by-max-by": [onList(a, "minBy", key), onList(a, "maxBy", key)],
  };
}

/** The payload tells apart elements whose keys tie. */
const TIED = nullableLists(
  withNulls(
    structsOf({
      key: among("float64", [0, NaN, -0, null, NaN, 1, 0, null, 1]),
      payload: among("int32", [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]),
    }),
  ),
);

const orderTests = Object.entries(byKey(itself)).flatMap(([name, onItself]) => {
  const by = (key: Callback): Node => assigning(...byKey(key)[name]!);
  return testsOf(`nested/${name}`, [
    ...aspectsOver(FLAT_ELEMENTS, "nested.order", assigning(...onItself)),
    aspect("ties", "nested.order", [TIED], by(callback("x", (x) => field(x, "key")))),
    aspect(
      "one-key",
      "nested.order",
      [NULLABLE_POINTS, nullable("int32")],
      by(callback("x", () => b)),
    ),
    aspect("lists", "nested.order", [MATRICES], by(callback("x", (x) => onList(x, "len")))),
    refused("nested.order", [NULLABLE_POINTS], ...onItself),
  ]);
});

const concatTests = testsOf("nested/concat", [
  ...MOVED_ELEMENTS.map(([name, [domain]]) =>
    aspect(name, "nested.concat", [domain!, domain!], assigning(onList(a, "concat", b, a))),
  ),
  aspect(
    "promotion",
    "nested.concat",
    [NULLABLE_INTEGERS, NULLABLE_FLOATS, nullable("int8")],
    assigning(onList(a, "concat", b), onList(a, "concat", callExport("list", [c]))),
  ),
  refused(
    "nested.concat",
    [INTEGERS, FLAGS, MATRICES],
    onList(a, "concat", b),
    onList(a, "concat", c),
  ),
]);

const combinationTests = testsOf("nested/combinations", [
  ...aspectsOver(MOVED_ELEMENTS, "nested.combinations", assigning(onList(a, "combinations", 2))),
  aspect(
    "sizes",
    "nested.combinations",
    [NULLABLE_INTEGERS],
    assigning(...[1, 3, 4, 6].map((size) => onList(a, "combinations", size))),
  ),
  aspect(
    "callback",
    "nested.combinations",
    [NULLABLE_POINTS, nullable("int32")],
    assigning(
      onList(
        a,
        "combinations",
        2,
        callback("p q", (p, q) => chain(field(p, "x"), ["sub", field(q, "y")], ["add", b])),
      ),
      onList(
        a,
        "combinations",
        3,
        callback("p q r", (p, _, r) => callExport("struct", { p, r })),
      ),
    ),
  ),
]);

export const listTests: GeneratedTest[] = [
  ...reductionTests,
  ...getTests,
  ...mapTests,
  ...filterTests,
  ...orderTests,
  ...concatTests,
  ...combinationTests,
];
