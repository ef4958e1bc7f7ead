import { MATH } from "@isoframe/standard/plan/definitions/math";
import fc from "fast-check";
import { call, callExport, type Node } from "../../case/case.ts";
import { type Aspect, type Family, type GeneratedTest, testsOf } from "../generators/define.ts";
import {
  among,
  comparable,
  type Domain,
  everything,
  hard,
  LARGE_INTEGERS,
  nullable,
  NULLABLE_NUMBERS,
  plain,
  PLAIN_NUMBERS,
  TIMES,
  unbounded,
  withNulls,
} from "../generators/domains.ts";
import { a, assigning, b, c, rowwise } from "../generators/families.ts";

/** These give whole numbers, and have clauses and tests of their own. */
const ROUNDING = ["floor", "ceil", "round"];

/** Each function that is defined from one float to another, so a new one is tested and fuzzed. */
const FUNCTIONS = Object.entries(MATH)
  .filter(([, { operands, result }]) => operands.length === 1 && result === "same")
  .map(([name]) => name)
  .filter((name) => !ROUNDING.includes(name));

/** A family for each domain, with as many columns of it as the expressions read. */
function each(domains: readonly Domain[], expressions: readonly Node[], columns = 1): Family[] {
  return domains.map((domain) =>
    rowwise(new Array<Domain>(columns).fill(domain), assigning(...expressions)),
  );
}

function functionTests(name: string): GeneratedTest[] {
  const expressions = [call(a, name)];
  const start = name === "acosh" ? 1 : 0;
  const inDomain = among(
    "float64",
    [0.5, 0.1, 0.75, 0.9].map((value) => start + value),
    () => fc.integer({ min: 1, max: 999 }).map((count) => start + count / 1000),
  );
  const beyond = among("float64", [
    0,
    -0,
    1,
    -1,
    2,
    -2,
    1e-10,
    700,
    1000,
    -1000,
    NaN,
    Infinity,
    -Infinity,
  ]);
  return testsOf(`math/${name}`, [
    ["plain", "math.functions", each([inDomain], expressions)],
    ["nulls", "math.functions", each([withNulls(inDomain)], expressions)],
    ["domain", "math.domain", each([beyond], expressions)],
    ["extremes", "math.functions", each([hard("float64")], expressions), { multiple: 2 }],
    [
      "other-dtypes",
      "math.functions",
      each((["float32", "int32", "uint64"] as const).map(hard), expressions),
    ],
  ]);
}

const HALVES = among("float64", [
  0.5,
  1.5,
  2.5,
  -0.5,
  -1.5,
  -2.5,
  0.49999999999999994,
  2 ** 52 - 0.5,
  2 ** 52 + 1,
  0.125,
  0.375,
  2.675,
  1.005,
  0.25,
]);

function numberAspects(clause: string, expressions: readonly Node[], columns = 1): Aspect[] {
  return [
    ["plain", clause, each(PLAIN_NUMBERS, expressions, columns)],
    ["nulls", clause, each([...NULLABLE_NUMBERS, withNulls(unbounded())], expressions, columns)],
    ["nan-infinity", clause, each([unbounded()], expressions, columns)],
    [
      "extremes",
      clause,
      each((["float64", "float32", "int32"] as const).map(hard), expressions, columns),
    ],
    ["64-bit", clause, each(LARGE_INTEGERS.map(hard), expressions, columns)],
  ];
}

const between = ["both", "left", "right", "none"].map((closed) =>
  call(a, "isBetween", b, c, { closed }),
);
const clipped = [call(a, "clip", b, c)];
const rounded = [1, 2, 10].map((decimals) => call(a, "round", decimals));
const across = (name: string): Node[] => [callExport(name, "a", "b", "c")];
const mixed = (name: string): Aspect => [
  "mixed-dtypes",
  "math.horizontal",
  [
    rowwise(
      [nullable("int8"), nullable("uint8"), nullable("float32")],
      assigning(callExport(name, a, b, 2), ...across(name)),
    ),
  ],
];

export const mathTests: GeneratedTest[] = [
  ...FUNCTIONS.flatMap(functionTests),
  ...testsOf("math/log", [
    [
      "base",
      "math.functions",
      each(
        [everything("float64"), nullable("int32"), nullable("float32")],
        [2, 10, 0.5].map((base) => call(a, "log", base)),
      ),
    ],
  ]),
  ...testsOf("math/atan2", numberAspects("math.functions", [call(a, "atan2", b)], 2)),
  ...testsOf("math/isFinite", numberAspects("math.is-finite", [call(a, "isFinite")])),
  ...["floor", "ceil"].flatMap((name) =>
    testsOf(`math/${name}`, numberAspects("math.floor-ceil", [call(a, name)])),
  ),
  ...testsOf("math/round", [
    ...numberAspects("math.round", [call(a, "round")]).slice(1),
    [
      "plain",
      "math.round",
      each([among("float64", [0.2, 1.7, -1.2, -3.9, 4]), plain("int32")], [call(a, "round")]),
    ],
    [
      "halves",
      "math.round",
      each([HALVES, among("float32", [0.5, 1.5, 2.5, -2.5])], [call(a, "round")]),
    ],
    [
      "decimals",
      "math.round",
      each([HALVES, everything("float64"), everything("float32"), hard("int32")], rounded),
    ],
  ]),
  ...testsOf("math/isBetween", [
    ["plain", "math.between", each([plain("int32"), plain("string")], between, 3)],
    ["nulls", "math.between", each([nullable("int32")], between, 3)],
    ["nan-infinity", "math.between", each([unbounded()], between, 3)],
    [
      "literals",
      "math.between",
      each([hard("int8"), hard("int64"), comparable("float64")], [call(a, "isBetween", -1, 2.5)]),
    ],
  ]),
  ...testsOf("math/clip", [
    ...numberAspects("math.clip", clipped, 3),
    [
      "literals",
      "math.clip",
      each(
        [everything("int32"), everything("float64")],
        [call(a, "clip", 0, 2), call(a, "clip", 0), call(a, "clip", null, 2)],
      ),
    ],
    ["temporal", "math.clip", each(TIMES.map(nullable), clipped, 3)],
  ]),
  ...testsOf("math/sumHorizontal", [
    ...numberAspects("math.horizontal", across("sumHorizontal"), 3),
    mixed("sumHorizontal"),
  ]),
  ...["minHorizontal", "maxHorizontal"].flatMap((name) =>
    testsOf(`math/${name}`, [
      ...numberAspects("math.horizontal", across(name), 3),
      mixed(name),
      [
        "other-dtypes",
        "math.horizontal",
        each(
          [everything("string"), nullable("bool"), nullable("date")],
          [callExport(name, "a", "b")],
          2,
        ),
      ],
    ]),
  ),
];
