/** Nested columns in the steps of a frame: carried along, exploded, and counted into bins. */
import fc from "fast-check";
import {
  call,
  callback,
  callExport,
  type Case,
  chain,
  col,
  df,
  type NestedValue,
  type Node,
  other,
  range,
  type Table,
} from "../../case/case.ts";
import { arbitraryTable } from "../../generators/index.ts";
import { edgesOf } from "../../oracle/nested/nested-frames.ts";
import {
  type Aspect,
  type Family,
  type GeneratedTest,
  POSITIONAL,
  type TestOptions,
  testsOf,
} from "../generators/define.ts";
import { among, type AnyDomain, everything, nullable, plain } from "../generators/domains.ts";
import {
  a,
  b,
  caseOf,
  degenerate,
  listed,
  numbered,
  rowwise,
  shuffled,
  tableOf,
} from "../generators/families.ts";
import {
  aspect,
  aspectsOver,
  AWKWARD_RECORD,
  DEEP,
  field,
  FLAT_ELEMENTS,
  INTEGERS,
  listsOf,
  MATRICES,
  MOVED_ELEMENTS,
  NULLABLE_FLOATS,
  NULLABLE_INTEGERS,
  NULLABLE_POINT,
  NULLABLE_POINTS,
  onList,
} from "./domains.ts";

const id = col("id");
const isOdd = chain(id, ["mod", 2], ["eq", 1]);
const reversed = call(df, "sort", "id", { ascending: false });

/** Columns a, b, c and so on that go round their pools, and an id. */
function cycling(domains: readonly AnyDomain[], length: number): Table {
  const rows = range(length).map((row) => domains.map(({ pool }) => pool[row % pool.length]!));
  return [...tableOf(domains, rows), numbered("id", range(length))];
}

const MIXED = cycling([NULLABLE_INTEGERS, NULLABLE_POINT, DEEP], 9);
const IDS = [numbered("id", [5, 2, 40, 2, 0])];

function carried(name: string, programs: Node[], options: TestOptions = {}): Aspect {
  const cases = programs.map((program) => caseOf(program, MIXED, IDS));
  return [name, "nested.carried", [listed(...cases)], options];
}

const anyTable: Family = {
  dtypes: [INTEGERS.dtype, DEEP.dtype],
  edges: () => [caseOf(df, MIXED)],
  random: () =>
    arbitraryTable(undefined, { nested: true, maxRows: 5 }).map((table) => caseOf(df, table)),
};

const valueTests = testsOf("nested/values", [
  ...aspectsOver(
    [
      ...FLAT_ELEMENTS,
      ["structs", [NULLABLE_POINT, NULLABLE_POINTS]],
      ["deep", [MATRICES, DEEP]],
      ["awkward-names", [AWKWARD_RECORD]],
    ],
    "nested.values",
    call(df, "filter", callExport("lit", true)),
  ),
  ["any-dtype", "nested.values", [anyTable], { multiple: 5 }],
]);

const carriedTests = testsOf("nested/carried", [
  carried("filter", [call(df, "filter", isOdd), call(df, "filter", call(id, "lt", 0))]),
  carried("sort", [reversed, call(df, "sort", [onList(a, "len"), field(b, "s"), id])]),
  carried("slice", [call(reversed, "sliceRows", 2, 7), call(reversed, "sliceRows", -2, null, -3)]),
  carried(
    "join",
    ["inner", "left", "outer"].map((how) => call(other, "join", df, { how, on: "id" })),
  ),
  carried("concat", [
    callExport("concat", [call(df, "filter", isOdd), call(reversed, "head", 3), df]),
  ]),
  carried("positions", [
    chain(
      df,
      [
        "assign",
        onList(
          a,
          "map",
          callback("x at", (_, at) => at),
        ),
      ],
      ["sort", "id", { ascending: false }],
    ),
  ]),
  carried("take", [call(df, "take", [8, 0, 3, 3])], POSITIONAL),
  carried("rename", [chain(df, ["rename", { a: "b", b: "a" }], ["drop", "c"], ["persist"])]),
  carried(
    "computed-on-after",
    [
      call(reversed, "sliceRows", 2, 7),
      call(other, "join", df, { how: "left", on: "id" }),
      callExport("concat", [call(df, "filter", isOdd), df]),
    ].map((frame) =>
      call(frame, "assign", { x: call(a, "add", id), y: onList(a, "sum"), z: field(b, "s") }),
    ),
  ),
]);

const exploded = call(df, "explode", "a");
const explodeTests = testsOf("nested/explode", [
  ...aspectsOver(MOVED_ELEMENTS, "nested.explode", exploded, among("string", ["k", null])),
  aspect(
    "twice",
    "nested.explode",
    [MATRICES, NULLABLE_INTEGERS],
    chain(exploded, ["explode", "a"], ["explode", "b"]),
  ),
  [
    "after-sort",
    "nested.explode",
    [
      shuffled(
        [NULLABLE_INTEGERS],
        chain(reversed, ["explode", "a"], ["assign", { x: call(a, "shift") }]),
      ),
    ],
  ],
  aspect(
    "source-order",
    "nested.explode",
    [NULLABLE_POINTS, nullable("int32")],
    exploded,
    POSITIONAL,
  ),
  [
    "field-of-unmatched",
    "nested.explode",
    [
      listed(
        caseOf(
          chain(
            call(other, "join", call(df, "filter", call(id, "gt", 1)), { how: "left", on: "id" }),
            ["select", "id", { grid: field(col("c"), "grid") }],
            ["explode", "grid"],
          ),
          MIXED,
          IDS,
        ),
      ),
    ],
  ],
  aspect(
    "expression",
    "nested.explode",
    [NULLABLE_INTEGERS],
    call(df, "select", chain(a, ["mul", 2], ["explode"])),
  ),
  aspect(
    "column",
    "nested.explode",
    [NULLABLE_INTEGERS],
    { program: chain(df, ["col", "a"], ["explode"]), gives: "column" },
    POSITIONAL,
  ),
  aspect(
    "reduced",
    "nested.explode",
    [NULLABLE_INTEGERS, nullable("int32")],
    call(df, "assign", { x: call(b, "add", chain(a, ["explode"], ["sum"])) }),
  ),
  aspect(
    "grouped",
    "nested.explode",
    [NULLABLE_POINTS],
    chain(exploded, ["select", { s: field(a, "s"), x: field(a, "x") }], ["groupBy", "s"], ["sum"]),
  ),
  [
    "wrong-dtype",
    "nested.explode",
    [listed(...["b", "id"].map((name) => caseOf(call(df, "explode", name), MIXED)))],
  ],
]);

/** The float64 this many steps from the value, away from zero. */
function neighbour(value: number, steps: bigint): number {
  if (value === 0) return Number(steps) * Number.MIN_VALUE;
  const bits = new BigInt64Array(Float64Array.of(value).buffer);
  bits[0]! += steps;
  return new Float64Array(bits.buffer)[0]!;
}

function histogram(values: Node | string, bins: number, low: number, high: number): Node {
  return call(df, "histogram", values, { bins, range: [low, high] });
}

/** Each value comes a different number of times, so that two errors cannot cancel. */
function atEdges(bins: number, low: number, high: number): Case {
  const values = edgesOf(bins, low, high).flatMap((edge): NestedValue[] =>
    [-1n, 0n, 0n, 1n, 1n, 1n, 1n].map((steps) => neighbour(edge, steps)),
  );
  return caseOf(histogram("a", bins, low, high), [{ name: "a", dtype: "float64", values }]);
}

const besideEdges: Family = {
  dtypes: ["float64"],
  edges: () => [
    atEdges(10, 0, 1),
    atEdges(49, -0.3, 0.7),
    atEdges(7, 1e9, 1e9 + 0.1),
    atEdges(1, -1e300, 1e300),
  ],
  random: () =>
    fc
      .tuple(
        fc.integer({ min: 1, max: 40 }),
        fc.integer({ min: -999, max: 999 }),
        fc.integer({ min: 1, max: 999 }),
      )
      .map(([bins, low, width]) => atEdges(bins, low / 10, low / 10 + width / 7)),
};

const counted = histogram(a, 5, -2.5, 10);
const histogramTests = testsOf("nested/histogram", [
  [
    "plain",
    "nested.histogram",
    [plain("float64"), plain("int32")].map((domain) => rowwise([domain], counted)),
  ],
  [
    "lists",
    "nested.histogram",
    [NULLABLE_FLOATS, MATRICES].map((domain) => rowwise([domain], counted)),
  ],
  [
    "hard-values",
    "nested.histogram",
    [everything("float64"), listsOf(everything("float32")), everything("int64")].map((domain) =>
      rowwise([domain], counted),
    ),
  ],
  ["edges", "nested.histogram", [besideEdges], { multiple: 2.5 }],
  aspect(
    "expression",
    "nested.histogram",
    [NULLABLE_POINTS],
    histogram(call(field(a, "x"), "add", field(a, "y")), 4, 0, 8),
  ),
  ["degenerate", "nested.histogram", [degenerate([INTEGERS], counted)]],
  [
    "wrong-dtype",
    "nested.histogram",
    [listed(...[b, field(b, "s")].map((values) => caseOf(histogram(values, 2, 0, 1), MIXED)))],
  ],
]);

/** More rows than an engine's batch of 2,048 holds, and more elements than two of them. */
const MANY_ROWS = 2_100;
const LONG_LIST = 4_200;

function large(name: string, clause: string, domain: AnyDomain, program: Node): Aspect {
  const edges = (): Case[] => [caseOf(program, cycling([domain], MANY_ROWS))];
  return [name, clause, [{ dtypes: [domain.dtype], edges }]];
}

const longList: Family = {
  dtypes: [INTEGERS.dtype],
  edges() {
    const values = [[1], range(LONG_LIST).map((at) => (at * 7919) % 1009), null, [2]];
    const results = {
      x: onList(
        a,
        "sortBy",
        callback("x", (x) => x),
      ),
      y: chain(a, ["add", id], ["list.sum"]),
      z: onList(a, "get", LONG_LIST - 1),
    };
    return [
      caseOf(call(df, "select", "id", results), [
        { name: "a", dtype: INTEGERS.dtype, values },
        numbered("id", range(4)),
      ]),
    ];
  },
};

const scaleTests = testsOf("nested/scale", [
  large("carried", "nested.carried", NULLABLE_POINTS, call(reversed, "filter", isOdd)),
  large(
    "implied",
    "nested.implied",
    NULLABLE_INTEGERS,
    call(df, "select", "id", call(a, "add", id)),
  ),
  large(
    "callbacks",
    "nested.callbacks",
    NULLABLE_INTEGERS,
    call(
      df,
      "select",
      "id",
      onList(
        a,
        "filter",
        callback("x", (x) => call(x, "lt", call(id, "mod", 11))),
      ),
    ),
  ),
  large("explode", "nested.explode", NULLABLE_INTEGERS, call(reversed, "explode", "a")),
  large(
    "histogram",
    "nested.histogram",
    NULLABLE_INTEGERS,
    histogram(call(a, "add", id), 30, 0, 2000),
  ),
  ["long-list", "nested.order", [longList]],
]);

export const frameTests: GeneratedTest[] = [
  ...valueTests,
  ...carriedTests,
  ...explodeTests,
  ...histogramTests,
  ...scaleTests,
];
