/** The values of each dtype that are easiest to lose, into the library and out again. */
import { datetime, type Dtype, duration, type Schema } from "@isoframe/standard";
import { INTEGER_RANGES, isBigintBacked } from "@isoframe/standard/dtypes/dtype";
import {
  type Check,
  choosing,
  type Collectable,
  columnsOf,
  type ExpectedColumns,
  gives,
  holds,
  inAnyOrder,
  meets,
  refusal,
  throws,
} from "./checks.ts";
import { fixed } from "./fixed-test.ts";
import { awaited, backend, col, js, lit, table, variable } from "./stand-ins.ts";

const EXACT = { exact: true };
const FIRST_MILLISECOND = -62_135_596_800_000n;
const LAST_MILLISECOND = 253_402_300_799_999n;
const INT64_EXTREMES = [...INTEGER_RANGES.int64, 2n ** 53n + 1n];

/** A name for the test, a dtype, and values in their exact form. */
type Sample = readonly [name: string, dtype: Dtype, values: readonly unknown[]];

const SAMPLES: readonly Sample[] = [
  ["bool", "bool", [true, false]],
  ...Object.entries(INTEGER_RANGES).map(([name, range]): Sample => {
    const dtype = name as Dtype;
    return [name, dtype, isBigintBacked(dtype) ? [...range, 2n ** 53n + 1n] : range.map(Number)];
  }),
  ["float32", "float32", [Math.fround(0.1), 2 ** -149, Math.fround(3.4e38), NaN, -Infinity]],
  ["float64", "float64", [0.1, Number.MIN_VALUE, Number.MAX_VALUE, NaN, Infinity, -Infinity]],
  [
    "string",
    "string",
    ["", "007", " 1 ", "null", "NaN", "true", "2020-01-01", "a\0b", "\ufeffa", "😀"],
  ],
  ["date", "date", [-719_162, -1, 0, 2_932_896]],
  ["datetime-ms", datetime("ms"), [FIRST_MILLISECOND, -1n, LAST_MILLISECOND]],
  [
    "datetime-us",
    datetime("us"),
    [FIRST_MILLISECOND * 1000n, -1n, LAST_MILLISECOND * 1000n + 999n],
  ],
  ["datetime-ns", datetime("ns"), [-1n, 1_700_000_000_123_456_789n, 2n ** 63n - 2n]],
  ["datetime-zoned", datetime("ms", "Asia/Kathmandu"), [-1n, 1_700_000_000_123n]],
  ["duration-ms", duration("ms"), [-1n, 86_400_000n, 2n ** 53n + 1n]],
  ["duration-ns", duration("ns"), [1n, ...INT64_EXTREMES]],
];

function throughNative(columns: ExpectedColumns, schema: Schema): unknown {
  const native = variable("native", awaited(table(columns, schema).toNative()));
  return columnsOf(backend.fromNative(native, { schema }), EXACT);
}

function keptOrRefused(columns: ExpectedColumns, schema: Schema): Check {
  return meets(throughNative(columns, schema), inAnyOrder(columns), refusal("UnsupportedError"));
}

function surrogateOutcomes(frame: Collectable, expected: ExpectedColumns): Check {
  return meets(
    columnsOf(frame),
    choosing("kept", inAnyOrder(expected)),
    choosing("refused", refusal("ValueError")),
    choosing("refused", refusal("UnsupportedError")),
  );
}

const everyday = { a: [true, null], b: [-1, null], c: [0.1, null], d: ["x", null] };
const awkward = { a: [1], A: [2], "": [3], 'x "y".z': [4], ["__proto__"]: [5] };
const simpleNative = variable("native", awaited(table({ a: [1], b: ["x"] }).toNative()));

export const roundTripTests = [
  ...SAMPLES.map(([name, dtype, values]) =>
    fixed(
      `values/collect/extremes-of-${name}`,
      "values.kept",
      ...[[...values, null], [null], []].map((a) =>
        holds(table({ a }, { a: dtype }), { a }, EXACT),
      ),
      gives(awaited(table({ a: [null] }, { a: dtype }).collect()).schema, { a: dtype }),
    ),
  ),
  fixed(
    "values/collect/negative-zero",
    "values.kept",
    gives(js.Object.is(awaited(table({ a: [-0] }).collect()).toColumns().a![0], -0), true),
  ),
  fixed(
    "values/to-native/everyday-values",
    "native.round-trip",
    meets(
      throughNative(everyday, { a: "bool", b: "int32", c: "float64", d: "string" }),
      inAnyOrder(everyday),
    ),
    holds(
      backend.fromNative(
        awaited(
          table({ a: [1, 2] })
            .filter(col("a").gt(1))
            .add(0.5)
            .toNative(),
        ),
      ),
      { a: [2.5] },
    ),
  ),
  ...SAMPLES.map(([name, dtype, values]) =>
    fixed(
      `values/to-native/extremes-of-${name}`,
      "native.round-trip",
      // One value that is refused must not hide another that is rounded.
      ...[...values.map((one) => [one]), [...values, null], [null], []].map((a) =>
        keptOrRefused({ a }, { a: dtype }),
      ),
    ),
  ),
  fixed(
    "values/to-native/nulls-fill-whole-bytes",
    "native.round-trip",
    keptOrRefused({ a: [1, null, 3, 4, 5, 6, 7, null] }, {}),
  ),
  fixed(
    "values/to-native/awkward-names",
    "native.round-trip",
    keptOrRefused({ a: [1], A: [2] }, {}),
    ...Object.entries(awkward).map(([name, values]) => keptOrRefused({ [name]: values }, {})),
  ),
  fixed(
    "values/from-native/declared-dtypes",
    "native.declared",
    gives(backend.fromNative(simpleNative, { schema: { a: "int64" } }).schema, {
      a: "int64",
      b: "string",
    }),
    holds(
      backend.fromNative(simpleNative, { schema: { a: "int64" } }),
      { a: [1n], b: ["x"] },
      EXACT,
    ),
    throws(backend.fromNative(simpleNative, { schema: { c: "int64" } }), "ColumnNotFoundError"),
  ),
  fixed(
    "values/from-native/declared-dtype-does-not-fit",
    "native.declared",
    meets(
      columnsOf(
        backend.fromNative(awaited(table({ a: [1.5] }).toNative()), { schema: { a: "int32" } }),
      ),
      refusal("ValueError"),
    ),
  ),
  fixed(
    "values/strings/lone-surrogates",
    "values.surrogates",
    ...["\ud800", "a\udc00", "\udc00\ud800"].map((half) =>
      surrogateOutcomes(table({ a: [half] }), { a: [half] }),
    ),
    surrogateOutcomes(table({ a: ["x"] }).assign({ a: lit("\ud800") }), { a: ["\ud800"] }),
    surrogateOutcomes(table({ a: ["\ufffd"] }).select(col("a").eq("\ud800")), { a: [false] }),
    surrogateOutcomes(table({ a: ["\ud800", "\udc00"] }).select(col("a").nUnique()), { a: [2] }),
    surrogateOutcomes(backend.fromNative(awaited(table({ a: ["\ud800"] }).toNative())), {
      a: ["\ud800"],
    }),
  ),
];
