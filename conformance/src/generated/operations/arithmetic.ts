import { datetime, type Dtype, duration } from "@isoframe/standard";
import { type Argument, call, callExport, type Node } from "../../case/case.ts";
import {
  type Aspect,
  type Family,
  type GeneratedTest,
  OPEN_OVERFLOW,
  testsOf,
} from "../generators/define.ts";
import {
  among,
  BESIDE_NULLS,
  type Domain,
  DURATIONS,
  everything,
  finite,
  hard,
  LARGE_INTEGERS,
  NEW_YORK,
  nullable,
  NUMBERS,
  only,
  plain,
  positive,
  SMALL_INTEGERS,
  withNulls,
} from "../generators/domains.ts";
import {
  a,
  assigning,
  b,
  caseOf,
  degenerate,
  listed,
  type Risk,
  rowwise,
  tableOf,
} from "../generators/families.ts";

/** The clauses for integers and for floats. */
const OPERATORS = {
  add: ["arithmetic.integer", "arithmetic.float"],
  sub: ["arithmetic.integer", "arithmetic.float"],
  mul: ["arithmetic.integer", "arithmetic.float"],
  div: ["arithmetic.div", "arithmetic.div"],
  floorDiv: ["arithmetic.floor-div", "arithmetic.floor-div"],
  mod: ["arithmetic.mod", "arithmetic.mod"],
  pow: ["arithmetic.pow-integer", "arithmetic.pow-float"],
} as const;

export const MIXED_INTEGERS: readonly (readonly [Dtype, Dtype])[] = [
  ["int8", "uint8"],
  ["uint32", "int32"],
  ["int32", "int64"],
  ["uint16", "uint64"],
];
export const MIXED_FLOATS: readonly (readonly [Dtype, Dtype])[] = [
  ["int32", "float32"],
  ["float64", "int64"],
  ["float32", "float64"],
];

/** A column with each literal on its right, and with the first on its left. */
export function withLiterals(name: string, domain: Domain, literals: readonly Argument[]): Family {
  const reflected = call(callExport("lit", literals[0]!), name, a);
  return rowwise([domain], assigning(...literals.map((one) => call(a, name, one)), reflected));
}

function operatorTests(
  name: string,
  [ofIntegers, ofFloats]: readonly [string, string],
): GeneratedTest[] {
  const program = assigning(call(a, name, b));
  const divides = name === "floorDiv" || name === "mod";
  const pair = (domain: Domain, risk?: Risk): Family => rowwise([domain, domain], program, risk);
  const nonZero = (domain: Domain): Family =>
    rowwise([domain, divides ? only(domain, (value) => Number(value) !== 0) : domain], program);
  const everyday = divides || name === "pow" || name === "div" ? positive : plain;
  const mixed = (dtypes: readonly Dtype[]): Family => rowwise(dtypes.map(hard), program);
  const aspects: Aspect[] = [
    ["plain-integers", ofIntegers, [pair(everyday("int32"))]],
    ["plain-floats", ofFloats, [pair(everyday("float64"))]],
    [
      "nulls",
      "null.propagate",
      [
        pair(withNulls(positive("int32"))),
        pair(withNulls(positive("float64"))),
        withLiterals(name, withNulls(positive("int32")), [1, null]),
      ],
    ],
    ["integers", ofIntegers, SMALL_INTEGERS.map(hard).map(nonZero)],
    ["64-bit", ofIntegers, LARGE_INTEGERS.map(hard).map(nonZero)],
    ["floats", ofFloats, [pair(finite("float64"))]],
    ["nan-infinity", ofFloats, [pair(hard("float64"))]],
    ["nulls-beside-extremes", "null.propagate", BESIDE_NULLS.map((domain) => pair(domain))],
    ["float32", "arithmetic.float32", [pair(plain("float32")), pair(hard("float32"))]],
    ["mixed-integers", "promotion.integers", MIXED_INTEGERS.map(mixed)],
    ["mixed-floats", "promotion.floats", MIXED_FLOATS.map(mixed)],
    [
      "literals",
      "promotion.literals",
      [
        withLiterals(name, plain("int8"), [3, 0.5, 2n]),
        withLiterals(name, among("uint8", [1, 0, 255]), [300, 2 ** 31]),
        withLiterals(name, plain("float32"), [0.1, 3n, 1e300]),
        withLiterals(name, hard("float64"), [0.1, -3, 0, -0, Infinity, NaN]),
        withLiterals(name, hard("int64"), [2n ** 53n + 1n, 0]),
      ],
    ],
    ["empty", "null.propagate", [degenerate([positive("float64"), positive("int32")], program)]],
    [
      "broadcast",
      "broadcast.scalar",
      [
        rowwise(
          [positive("float64")],
          assigning(call(a, name, call(a, "max")), call(call(a, "min"), name, a)),
        ),
      ],
    ],
  ];
  if (divides) {
    const byZero = (dtype: Dtype): Family =>
      rowwise([hard(dtype), among(dtype, dtype === "int64" ? [0n, 2n] : [0, 2])], program);
    aspects.push([
      "zero-divisor",
      "arithmetic.zero-divisor",
      (["int32", "int64", "uint8"] as const).map(byZero),
    ]);
  }
  if (name !== "div" && name !== "mod") {
    const dtypes: Dtype[] = [
      "int8",
      "int32",
      "int64",
      ...(divides ? [] : (["uint32", "uint64"] as const)),
    ];
    const risky = dtypes.map((dtype) => pair(hard(dtype), { alone: 1 }));
    aspects.push(["overflow", "arithmetic.overflow", risky, OPEN_OVERFLOW]);
  }
  return testsOf(`arithmetic/${name}`, aspects);
}

function signTests(name: string): GeneratedTest[] {
  const on = (domain: Domain, risk?: Risk): Family =>
    rowwise([domain], assigning(call(a, name)), risk);
  const each = (dtypes: readonly Dtype[]): Family[] => dtypes.map((dtype) => on(hard(dtype)));
  const risky = (["int8", "int32", "int64", "uint32"] as const).map((dtype) =>
    on(hard(dtype), { alone: 1 }),
  );
  return testsOf(`arithmetic/${name}`, [
    ["plain", "arithmetic.sign", [on(plain("int32")), on(plain("float64"))]],
    ["nulls", "null.propagate", [on(nullable("int32")), on(nullable("float64"))]],
    ["floats", "arithmetic.sign", each(["float64", "float32"])],
    ["integers", "arithmetic.sign", each(SMALL_INTEGERS)],
    ["64-bit", "arithmetic.sign", each(LARGE_INTEGERS)],
    ["durations", "time.arithmetic", each([duration("ms"), duration("ns")])],
    ["overflow", "arithmetic.overflow", risky, OPEN_OVERFLOW],
  ]);
}

function timeTests(): GeneratedTest[] {
  const on = (name: string, left: Dtype, right: Dtype, risk?: Risk): Family =>
    rowwise([everything(left), everything(right)], assigning(call(a, name, b)), risk);
  const [ms, us, ns] = DURATIONS as [Dtype, Dtype, Dtype];
  const moving = (name: string): Aspect[] => [
    ["durations", "time.arithmetic", [on(name, ms, ms), on(name, us, ns)]],
    [
      "datetime-duration",
      "time.arithmetic",
      [datetime("ms"), NEW_YORK, "date" as const, datetime("ns")].map((dtype) =>
        rowwise([everything(dtype), nullable(us)], assigning(call(a, name, b))),
      ),
    ],
    [
      "temporal-overflow",
      "arithmetic.overflow",
      [on(name, datetime("ns"), ns, { alone: 1 })],
      OPEN_OVERFLOW,
    ],
  ];
  const differences = [
    on("sub", "date", "date"),
    on("sub", datetime("ms"), datetime("us")),
    on("sub", datetime("ns"), datetime("ns")),
    on("sub", NEW_YORK, datetime("ms", "Asia/Kathmandu")),
    withLiterals("sub", nullable(datetime("us")), [new Date(-500)]),
  ];
  return [
    ...testsOf("arithmetic/add", moving("add")),
    ...testsOf("arithmetic/sub", [...moving("sub"), ["datetimes", "time.arithmetic", differences]]),
  ];
}

/** Each dtype beside each of the others, which is a refusal for uint64 and a signed integer. */
function promotionTable(dtype: Dtype): Family {
  const sum = (to: Dtype): Node => call(a, "add", callExport("lit", 1, to));
  const isRefused = (to: Dtype): boolean =>
    [dtype, to].includes("uint64") && [dtype, to].some((one) => /^int/.test(one as string));
  const table = tableOf([positive(dtype)], [[positive(dtype).pool[0]!]]);
  const refused = NUMBERS.filter(isRefused).slice(0, 1);
  const programs = [NUMBERS.filter((to) => !isRefused(to)), ...refused.map((to) => [to])];
  return listed(...programs.map((others) => caseOf(assigning(...others.map(sum)), table)));
}

const divmod = assigning(...[0, 1].map((at) => call(call(a, "divmod", b), "at", at)));
const negativeZero = caseOf(assigning(call(a, "mul", -1)), tableOf([plain("float64")], [[0]]));

export const arithmeticTests: GeneratedTest[] = [
  ...Object.entries(OPERATORS).flatMap(([name, clauses]) => operatorTests(name, clauses)),
  ...["neg", "abs"].flatMap(signTests),
  ...timeTests(),
  ...testsOf("arithmetic/divmod", [
    [
      "pair",
      "arithmetic.divmod",
      [nullable("int32"), plain("float64")].map((one) => rowwise([one, one], divmod)),
    ],
  ]),
  ...testsOf("arithmetic/add", [
    ["every-dtype-pair", "promotion.integers", NUMBERS.map(promotionTable)],
  ]),
  ...testsOf("arithmetic/mul", [
    [
      "sign-of-zero",
      "arithmetic.zero-sign",
      [listed(negativeZero)],
      {
        choice: (_, seen) =>
          "table" in seen && Object.is(seen.table[1]!.values[0], -0) ? "-0" : "0",
      },
    ],
  ]),
];
