import { datetime, type Dtype, duration } from "@isoframe/standard";
import { call, callExport, df, type Node } from "../../case/case.ts";
import { isPointInTime } from "../../oracle/values/dtypes.ts";
import { MIXED_FLOATS, MIXED_INTEGERS, withLiterals } from "./arithmetic.ts";
import { type Aspect, type Family, type GeneratedTest, testsOf } from "../generators/define.ts";
import {
  ANY_DTYPE,
  BESIDE_NULLS,
  comparable,
  type Domain,
  everything,
  hard,
  LARGE_INTEGERS,
  LONG_STRINGS,
  NEW_YORK,
  nullable,
  plain,
  PLAIN_NUMBERS,
  TIMES,
  unbounded,
  withNulls,
} from "../generators/domains.ts";
import { a, assigning, b, c, degenerate, rowwise, shuffled } from "../generators/families.ts";

function operatorTests(name: string): GeneratedTest[] {
  const program = assigning(call(a, name, b));
  const pair = (domain: Domain): Family => rowwise([domain, domain], program);
  const mixed = (dtypes: readonly Dtype[]): Family => rowwise(dtypes.map(comparable), program);
  const pairs = (dtypes: readonly Dtype[]): Family[] => dtypes.map(comparable).map(pair);
  const mixedTimes: Dtype[][] = [
    [datetime("ms"), datetime("us")],
    [NEW_YORK, datetime("ms", "+05:30")],
    [duration("us"), duration("ns")],
  ];
  return testsOf(`comparison/${name}`, [
    ["plain", "compare.order", [...PLAIN_NUMBERS, plain("string"), plain("bool")].map(pair)],
    [
      "nulls",
      "null.propagate",
      (["int32", "float64", "string", "bool"] as const).map(nullable).map(pair),
    ],
    ["nan", "compare.nan", [pair(unbounded()), pair(unbounded("float32"))]],
    [
      "nulls-beside-extremes",
      "null.propagate",
      [...BESIDE_NULLS.map(pair), withLiterals(name, nullable("date"), [null])],
    ],
    ["extremes", "compare.order", pairs(["float64", "float32", "uint32", "int8"])],
    ["64-bit", "compare.order", pairs(LARGE_INTEGERS)],
    ["strings", "compare.strings", [...pairs(["string"]), pair(LONG_STRINGS)]],
    ["temporal", "compare.order", [...pairs(TIMES), ...mixedTimes.map(mixed)]],
    ["mixed-integers", "promotion.integers", MIXED_INTEGERS.slice(0, 3).map(mixed)],
    ["mixed-floats", "promotion.floats", MIXED_FLOATS.map(mixed)],
    [
      "literals",
      "promotion.literals",
      [
        withLiterals(name, hard("uint8"), [3, 2.5, -1, 256]),
        withLiterals(name, hard("int32"), [2 ** 31 - 1, -(2 ** 31)]),
        withLiterals(name, hard("float32"), [0.1, NaN, -0, 1e300]),
        withLiterals(name, hard("int64"), [2n ** 53n + 1n, 2 ** 53]),
        withLiterals(name, hard("string"), ["～", "it's", "a\0b", ""]),
        withLiterals(name, hard("date"), [
          new Date(0),
          new Date(1),
          callExport("date", 1900, 3, 1),
        ]),
        withLiterals(name, hard(NEW_YORK), [new Date(0)]),
      ],
    ],
  ]);
}

function logicTests(name: string, expressions: readonly Node[], clause: string): GeneratedTest[] {
  const on = (domain: Domain): Family =>
    rowwise([domain, domain, domain], assigning(...expressions));
  const bools = [plain("bool"), plain("bool"), plain("bool")];
  return testsOf(`logic/${name}`, [
    ["plain", clause, [on(plain("bool"))]],
    ["nulls", clause, [on(nullable("bool")), degenerate(bools, assigning(...expressions))]],
  ]);
}

/** An aspect for each family of dtypes, all under one clause. */
export function forAnyDtype(clause: string, family: (domain: Domain) => Family): Aspect[] {
  return ANY_DTYPE.map(([aspect, domains]) => [aspect, clause, domains.map(family)]);
}

/** The values of a pool as JS literals, where there are such. */
function isInListed(domain: Domain): Family {
  const { dtype, pool } = domain;
  const literals = pool.map((value) => callExport("lit", value, dtype));
  const candidates = isPointInTime(dtype) ? [null, new Date(0), new Date("2000-02-29")] : pool;
  const halves = [0, 1].map((half) => candidates.filter((_, at) => at % 2 === half));
  const lists = [...halves, [], literals.slice(0, 2)];
  return rowwise([domain], assigning(...lists.map((list) => call(a, "isIn", list))));
}

function isInColumn(left: Domain, right = left): Family {
  const some = call(
    call(df, "filter", call(call(callExport("col", "id"), "mod", 16), "eq", 1)),
    "col",
    "b",
  );
  return shuffled([left, right], assigning(call(a, "isIn", some)));
}

const horizontal = (name: string): Node[] => [
  callExport(name, "a", "b", "c"),
  callExport(name, [a, b, c], { skipNulls: false }),
  callExport(name, "a"),
];

export const comparisonTests: GeneratedTest[] = [
  ...["eq", "ne", "lt", "le", "gt", "ge"].flatMap(operatorTests),
  ...["and", "or"].flatMap((name) =>
    logicTests(
      name,
      [b, true, false, null].map((operand) => call(a, name, operand)),
      "logic.kleene",
    ),
  ),
  ...logicTests("not", [call(a, "not")], "logic.kleene"),
  ...["anyHorizontal", "allHorizontal"].flatMap((name) =>
    logicTests(name, horizontal(name), "logic.horizontal"),
  ),
  ...testsOf("keys/isIn", [
    ...forAnyDtype("keys.is-in", isInListed),
    [
      "column",
      "keys.is-in",
      [nullable("string"), withNulls(unbounded()), hard("int64")].map((one) => isInColumn(one)),
    ],
    [
      "mixed-dtypes",
      "keys.promotion",
      [
        isInColumn(plain("int32"), plain("float64")),
        rowwise([everything("uint8")], assigning(call(a, "isIn", [1, 2.5, -1, 256]))),
      ],
    ],
  ]),
];
