import { type Argument, call, callExport, chain, col, df, type Node } from "../../case/case.ts";
import {
  type Aspect,
  type Family,
  type GeneratedTest,
  POSITIONAL,
  type TestOptions,
  testsOf,
} from "../generators/define.ts";
import {
  among,
  comparable,
  type Domain,
  hard,
  LARGE_INTEGERS,
  LONG_STRINGS,
  nullable,
  plain,
  PLAIN_NUMBERS,
  TIMES,
  unbounded,
  withNulls,
} from "../generators/domains.ts";
import { a, assigning, b, degenerate, selecting, shuffled } from "../generators/families.ts";

const UP = { ascending: true };
const DOWN = { ascending: false };
const NULL_PLACES = [UP, DOWN, { nullsPosition: "first" }, { ...DOWN, nullsPosition: "first" }];
const OPEN_NAN: TestOptions = { choice: ({ nan }) => nan?.().map((place) => `NaN ${place}`) };

/** Read as signed, these would all be small numbers, which some engines sort in another way. */
const ENDS_OF_UINT64 = among("uint64", [2n ** 64n - 1n, 1n, 2n ** 64n - 2n, 0n]);
/** Latin and Greek letters, of one or two bytes, at each of the first few places. */
const ALPHABETS = among("string", ["aϾ", "b", "abϾ", "ac", "Ͼ", "ÿ", "aÿ", "abcϾ", "abd", "Ā"]);

function sortAspects(clause: string, program: (options: Argument) => Node): Aspect[] {
  const each = (
    domains: readonly Domain[],
    directions: readonly Argument[] = [UP, DOWN],
  ): Family[] =>
    domains.flatMap((domain) => directions.map((options) => shuffled([domain], program(options))));
  return [
    ["plain", clause, each([...PLAIN_NUMBERS, plain("string"), plain("bool")])],
    ["nulls", "sort.nulls", each([nullable("float64"), nullable("string")], NULL_PLACES)],
    ["nan", "sort.nan", each([withNulls(unbounded()), unbounded("float32")]), OPEN_NAN],
    [
      "extremes",
      clause,
      each((["float64", "float32", "int32", "uint32", "int8"] as const).map(comparable)),
    ],
    ["64-bit", clause, each([...LARGE_INTEGERS.map(hard).map(withNulls), ENDS_OF_UINT64])],
    ["strings", "compare.strings", each([hard("string"), LONG_STRINGS, ALPHABETS])],
    ["temporal", clause, each(TIMES.map(hard), [DOWN])],
    ["empty", clause, [degenerate([plain("float64")], program(UP))]],
  ];
}

const SEVERAL = [nullable("string"), nullable("int32"), nullable("bool")];
const DIRECTIONS: Argument[] = [
  UP,
  { ascending: [false, true, false] },
  { ascending: [true, false, true], nullsPosition: "first" },
];
const TIES = [among("int32", [2, 1]), nullable("string"), among("float64", [0, -0, 1, null])];

const stable = (start: Node): Family[] =>
  TIES.flatMap((ties) =>
    [UP, DOWN].map((options) =>
      shuffled([ties, plain("int32"), plain("bool")], call(start, "sort", "a", options)),
    ),
  );
const top = (count: number, options: Argument): Node =>
  chain(df, ["sort", ["a", "id"], options], ["head", count]);

export const sortTests: GeneratedTest[] = [
  ...testsOf("sort/frame", [
    ...sortAspects("sort.order", (options) => call(df, "sort", "a", options)),
    [
      "several-keys",
      "sort.order",
      [
        ...DIRECTIONS.map((options) =>
          shuffled(SEVERAL, call(df, "sort", ["a", "b", "c"], options)),
        ),
        shuffled(SEVERAL, call(df, "sort")),
      ],
    ],
    [
      "expression-keys",
      "sort.order",
      [
        shuffled(
          [nullable("int32"), plain("float64")],
          call(df, "sort", [call(a, "abs"), call(b, "neg")]),
        ),
      ],
    ],
    ["stable", "sort.stable", stable(df), POSITIONAL],
    ["stable-after-sort", "sort.stable", stable(call(df, "sort", "id", DOWN))],
  ]),
  ...testsOf("sort/head", [
    [
      "plain",
      "sort.order",
      [1, 3, 100].map((count) => shuffled([plain("int32")], top(count, DOWN))),
    ],
    [
      "nulls",
      "sort.nulls",
      NULL_PLACES.map((options) => shuffled([nullable("string")], top(3, options))),
    ],
    [
      "nan",
      "sort.nan",
      [UP, DOWN].map((options) => shuffled([withNulls(unbounded())], top(5, options))),
      OPEN_NAN,
    ],
    [
      "stable",
      "sort.stable",
      TIES.map((ties) =>
        shuffled([ties, plain("int32")], chain(df, ["sort", "a", DOWN], ["head", 6])),
      ),
      POSITIONAL,
    ],
  ]),
  ...testsOf("sort/column", [
    [
      "plain",
      "sort.column",
      [plain("int32"), plain("string")].map((domain) =>
        shuffled([domain], selecting(call(a, "sort"))),
      ),
    ],
    [
      "nulls",
      "sort.column",
      NULL_PLACES.map((options) =>
        shuffled([nullable("float64")], selecting(call(a, "sort", options))),
      ),
    ],
    [
      "beside-others",
      "sort.column",
      [shuffled([nullable("int32")], assigning(call(a, "sort"), call(col("id"), "sort", DOWN)))],
      POSITIONAL,
    ],
  ]),
  ...testsOf(
    "sort/sortedIndices",
    [
      ...sortAspects("sort.indices", (options) => selecting(call(a, "sortedIndices", options))),
      [
        "several-keys",
        "sort.indices",
        DIRECTIONS.map((options) =>
          shuffled(SEVERAL, selecting(callExport("sortedIndices", "a", "b", "c", options))),
        ),
      ],
    ],
    POSITIONAL,
  ),
];
