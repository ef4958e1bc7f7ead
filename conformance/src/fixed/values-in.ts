/** The constructors: nulls, inference, declared dtypes and the shapes that data comes in. */
import { datetime, duration, type Dtype } from "@isoframe/standard";
import { type Check, gives, holds, holdsInOrder, throws } from "./checks.ts";
import { fixed } from "./fixed-test.ts";
import { api, backend, js, table } from "./stand-ins.ts";

const TYPED_ARRAYS = {
  int8: Int8Array.of(-1),
  int16: Int16Array.of(-1),
  int32: Int32Array.of(-1),
  int64: BigInt64Array.of(-1n),
  uint8: Uint8Array.of(1),
  uint16: Uint16Array.of(1),
  uint32: Uint32Array.of(1),
  uint64: BigUint64Array.of(1n),
  float32: Float32Array.of(0.5),
  float64: Float64Array.of(0.5),
};

const MISFITS: readonly (readonly [Dtype, unknown])[] = [
  ["int8", 128],
  ["int8", -129],
  ["uint8", -1],
  ["int32", 1.5],
  ["int32", NaN],
  ["int32", "1"],
  ["int64", 2n ** 63n],
  ["uint64", 2n ** 64n],
  ["float32", 1e39],
  ["float64", 2n ** 53n + 1n],
  ["bool", 1],
  ["string", 1],
  ["date", new Date(1)],
  [datetime("ns"), new Date("9999-01-01")],
  [duration("ms"), 0.5],
];

function mixed(values: readonly unknown[], ...mentions: string[]): Check {
  return throws(backend.fromColumns({ title: values }), "DTypeError", "title", ...mentions);
}

export const valuesInTests = [
  fixed(
    "values/from-columns/forms-of-null",
    "values.null-input",
    holds(table({ a: [undefined, 0] }), { a: [null, 0] }),
    holds(backend.fromColumns({ a: js.Array(1).concat("") }), { a: [null, ""] }),
    holds(table({ a: [new Date(NaN), new Date(0)] }), { a: [null, new Date(0)] }),
    holds(table({ a: [undefined, false] }, { a: "bool" }), { a: [null, false] }),
  ),
  fixed(
    "values/is-null/of-js-values",
    "values.null-input",
    ...[null, undefined, new Date(NaN)].map((missing) => gives(api.isNull(missing), true)),
    ...[NaN, 0, "", false, new Date(0)].map((present) => gives(api.isNull(present), false)),
  ),
  fixed(
    "values/inference/each-kind",
    "values.inference",
    gives(
      table({
        a: [null, 1],
        b: [null, 1n],
        c: [null, true],
        d: [null, "1"],
        e: [null, new Date(0)],
      }).schema,
      { a: "float64", b: "int64", c: "bool", d: "string", e: datetime("ms") },
    ),
    gives(table({ a: [] }).schema, { a: "float64" }),
    gives(table({ a: [null] }).schema, { a: "float64" }),
    gives(backend.fromColumns({ a: js.Array(3000).fill(null).concat("x") }).schema, {
      a: "string",
    }),
  ),
  fixed(
    "values/inference/typed-arrays",
    "values.inference",
    gives(
      table(TYPED_ARRAYS).schema,
      Object.fromEntries(Object.keys(TYPED_ARRAYS).map((dtype) => [dtype, dtype])),
    ),
    holds(backend.fromColumns({ a: new js.Int32Array([1, 2, 3, 4]).subarray(1, 3) }), {
      a: [2, 3],
    }),
  ),
  fixed(
    "values/inference/mixed-kinds",
    "values.mixed",
    mixed(["Up", null, 1917], "row 2", "1917"),
    mixed([1, 2n]),
    mixed([true, 1]),
    mixed([new Date(0), "1970"]),
    mixed([{}]),
    mixed(js.Array(3000).fill(0).concat("late"), "row 3000", "late"),
    throws(backend.fromRows([{ a: 1 }, { a: "1" }]), "DTypeError"),
  ),
  fixed(
    "values/schema/obeyed",
    "values.declared",
    gives(table({ a: [1], b: [1] }, { b: "uint8" }).schema, { a: "float64", b: "uint8" }),
    holds(
      table({ a: [1], b: [1n], c: [0.1] }, { a: "int64", b: "int8", c: "float32" }),
      { a: [1n], b: [1], c: [Math.fround(0.1)] },
      { exact: true },
    ),
    holds(table({ a: Float64Array.of(3) }, { a: "int64" }), { a: [3n] }, { exact: true }),
  ),
  fixed(
    "values/schema/value-does-not-fit",
    "values.declared",
    ...MISFITS.map(([dtype, misfit]) =>
      throws(
        backend.fromColumns({ price: [misfit] }, { schema: { price: dtype } }),
        "ValueError",
        "price",
      ),
    ),
  ),
  fixed(
    "values/schema/does-not-fit-beside-a-column",
    { clause: "values.declared", level: 1 },
    throws(
      backend.fromColumns({ a: backend.columnFrom([1]), b: [1.5] }, { schema: { b: "int8" } }),
      "ValueError",
    ),
  ),
  fixed(
    "values/from-columns/shapes",
    "values.columns",
    holds(backend.fromColumns(new Map([["a", [1]]])), { a: [1] }),
    holds(backend.fromColumns({ b: table({ a: [1, 2] }).col("a") }), { b: [1, 2] }),
    throws(backend.fromColumns({ a: [1, 2], b: [1] }), "ShapeError"),
    throws(backend.fromColumns({ a: [1] }, { schema: { b: "int8" } }), "ColumnNotFoundError"),
    throws(backend.fromColumns({ a: "text" }), "ValueError"),
  ),
  fixed(
    "values/from-rows/missing-keys",
    "values.rows",
    holds(backend.fromRows([{ a: 1 }, { b: "x" }]), { a: [1, null], b: [null, "x"] }),
    holds(backend.fromRows(new Set([{ a: 1 }]), { schema: { z: "bool" } }), { a: [1], z: [null] }),
    holds(backend.fromRows([], { schema: { a: "string" } }), { a: [] }),
    holds(backend.fromRows<object>([{ toString: 1 }, {}]), { toString: [1, null] }),
    throws(backend.fromRows([[1, 2]]), "ValueError"),
  ),
  fixed(
    "values/from-matrix/layouts",
    "values.matrix",
    holds(
      backend.fromMatrix([
        [1, "x"],
        [2, null],
      ]),
      { column_0: [1, 2], column_1: ["x", null] },
    ),
    holds(
      backend.fromMatrix(
        { data: Int32Array.of(1, 2, 3, 4, 5, 6), shape: [2, 3] },
        { columnNames: ["a", "b", "c"] },
      ),
      { a: [1, 4], b: [2, 5], c: [3, 6] },
    ),
    gives(backend.fromMatrix([[1, 2]], { schema: { a: "int8", b: "uint8" } }).schema, {
      a: "int8",
      b: "uint8",
    }),
    throws(backend.fromMatrix([[1, 2], [3]]), "ShapeError"),
    throws(backend.fromMatrix({ data: [1, 2, 3], shape: [2, 2] }), "ShapeError"),
    throws(backend.fromMatrix([[1, 2]], { columnNames: ["a"] }), "ShapeError"),
  ),
  fixed(
    "values/from-rows/source-order",
    { clause: "level.one", level: 1 },
    holdsInOrder(backend.fromRows([{ a: 3 }, { a: 1 }, { a: 2 }]), { a: [3, 1, 2] }),
  ),
  fixed(
    "values/dtypes/constructors",
    "dtype.names",
    gives(api.datetime("us", "+05:30").timeZone, "+05:30"),
    gives(api.datetime("ms", "europe/paris").timeZone, "Europe/Paris"),
    gives(api.duration("ns").unit, "ns"),
    throws(api.datetime("s" as never), "ValueError"),
    throws(api.datetime("ms", "Mars/Olympus"), "ValueError"),
    throws(backend.fromColumns({ a: [1] }, { schema: { a: "int" as never } }), "DTypeError"),
  ),
  fixed(
    "values/is-dtype/kinds",
    "dtype.kinds",
    gives(api.isDtype("int8", "signed integer"), true),
    gives(api.isDtype("uint8", "signed integer"), false),
    gives(api.isDtype("uint8", "unsigned integer"), true),
    gives(api.isDtype("float32", "integral"), false),
    gives(api.isDtype("float32", ["bool", "floating"]), true),
    gives(api.isDtype("bool", "numeric"), false),
    gives(api.isDtype("date", "temporal"), true),
    gives(api.isDtype(duration("ms"), "datetime"), false),
    gives(api.isDtype(datetime("ms", "UTC"), "datetime"), true),
    gives(api.isDtype(datetime("ms", "UTC"), datetime("ms")), false),
  ),
  fixed(
    "values/dtypes/unknown-cannot-be-asked-for",
    "dtype.unknown",
    throws(table({ a: [1] }).cast({ a: "unknown" }), "DTypeError"),
    throws(backend.fromColumns({ a: [{}] }, { schema: { a: "unknown" } }), "DTypeError"),
  ),
];
