/** Lists and structs coming in and going out, and what cannot be done with them. */
import type { DataFrame, Dtype } from "@isoframe/standard";
import { after, type Check, columnsOf, gives, holds, throws } from "../checks.ts";
import { repeated } from "../limits.ts";
import { api, awaited, backend, col, js, lit, table, variable } from "../stand-ins.ts";
import { nested } from "./define.ts";

const a = col("a");
const listOf = (inner: Dtype): Dtype => ({ kind: "list", inner });

function structOf(fields: Record<string, Dtype>): Dtype {
  return {
    kind: "struct",
    fields: Object.entries(fields).map(([name, dtype]) => ({ name, dtype })),
  };
}

function fromValues(...values: unknown[]): DataFrame {
  return backend.fromRows(values.map((value) => ({ a: value }))) as DataFrame;
}

function infers(values: unknown[], dtype: Dtype): Check {
  return gives(fromValues(...values).schema, { a: dtype });
}

function declared(dtype: unknown, ...values: unknown[]): DataFrame {
  return backend.fromColumns({ a: values }, { schema: { a: dtype as Dtype } }) as DataFrame;
}

const wrapped = (times: number): unknown => repeated<unknown>(times, 1, (inner) => [inner]);
const deepDtype = (times: number): Dtype =>
  repeated<Dtype>(times, "bool", (inner) => api.list(inner));

const ring = variable("ring", [] as unknown[]);
const record = variable("record", { name: "me" });
const given = variable("given", [1, 2]);
const copied = variable("df", backend.fromColumns({ a: [given] }));
const collected = variable("collected", awaited(table({ a: [[1, 2]] }).collect()));

const JETS = {
  id: [1, 2, 3],
  a: [[{ pt: 1.5, tags: ["b", null] }, null, { pt: null, tags: [] }], [], null],
};
const jets = table(JETS);
const mixed = table({ a: [[1]], r: [{ x: 1 }], n: [1] });

export const nestedValueTests = [
  nested(
    "inference/kinds",
    "nested.inference",
    infers([null, [], [null, 1]], listOf("float64")),
    infers([[[true]], [[]]], listOf(listOf("bool"))),
    infers([[1n]], listOf("int64")),
    infers([{ at: [new Date(0)] }], structOf({ at: listOf({ kind: "datetime", unit: "ms" }) })),
    infers([[], [null]], listOf("float64")),
  ),
  nested(
    "inference/missing-keys",
    "nested.inference",
    infers(
      [[{ y: "s" }], [{}, { x: 1, y: null }]],
      listOf(structOf({ y: "string", x: "float64" })),
    ),
    holds(fromValues({ y: "s" }, {}, { x: 1, y: undefined }, undefined), {
      a: [{ y: "s", x: null }, { y: null, x: null }, { y: null, x: 1 }, null],
    }),
    holds(fromValues({ constructor: 1 }, {}), { a: [{ constructor: 1 }, { constructor: null }] }),
  ),
  nested(
    "inference/mixed-kinds",
    "nested.inference",
    throws(fromValues([{ pt: 1 }, { pt: 2 }], [], [{ pt: "3" }]), "DTypeError", "a[].pt", "row 2"),
    throws(fromValues([[1]], [[2], 3]), "DTypeError", "a[]", "row 1"),
    throws(fromValues({ r: [1] }, null, { r: { x: 1 } }), "DTypeError", "a.r", "row 2"),
    throws(fromValues([1], 2), "DTypeError", "row 1"),
    throws(fromValues([new Map()]), "DTypeError", "a[]", "row 0"),
    throws(fromValues({}, {}), "DTypeError"),
  ),
  nested(
    "inference/declared",
    "nested.inference",
    holds(declared(api.struct({ x: "int8", y: "bool" }), {}), { a: [{ x: null, y: null }] }),
    throws(declared(api.list("int32"), [1, 2], [1.5]), "ValueError", "a[]", "row 1"),
    throws(declared(api.list("int32"), [1], 2), "ValueError", "row 1"),
    throws(declared(api.struct({ x: "int32" }), { x: 1, extra: 2 }), "ValueError", "extra"),
  ),
  nested(
    "inference/literals",
    "nested.build",
    holds(mixed.select({ l: lit([1, null]), r: lit({ s: "x", l: [true] }) }), {
      l: [[1, null]],
      r: [{ s: "x", l: [true] }],
    }),
    throws(mixed.select(lit([1, "x"])), "DTypeError"),
    throws(mixed.select(api.list([])), "ValueError"),
  ),
  nested(
    "limits/depth",
    "limit.dtype",
    gives(
      js.JSON.stringify(columnsOf(fromValues(wrapped(32)))),
      `{"a":${"[".repeat(33)}1${"]".repeat(33)}}`,
    ),
    throws(fromValues(wrapped(33)), "LimitError", "32"),
    throws(fromValues(wrapped(20_000)), "LimitError", "32"),
    throws(deepDtype(33), "LimitError", "32"),
    throws(declared(deepDtype(32)).select(api.list([a])), "LimitError", "32"),
  ),
  nested(
    "limits/cycles",
    "limit.dtype",
    after([ring.push(ring, ring)], throws(fromValues(ring), "LimitError")),
    after([js.Object.assign(record, { self: record })], throws(fromValues(record), "LimitError")),
  ),
  nested(
    "limits/size",
    "limit.dtype",
    throws(
      repeated<Dtype>(14, "bool", (half) => api.struct({ left: half, right: half })),
      "LimitError",
      "10000",
    ),
  ),
  nested(
    "values/dtypes",
    "nested.values",
    gives(api.list(api.struct({ x: "int8" })), listOf(structOf({ x: "int8" }))),
    throws(api.struct({}), "DTypeError"),
    throws(api.list("unknown"), "DTypeError"),
    throws(api.list("int" as Dtype), "DTypeError"),
  ),
  nested(
    "values/plain-form",
    "nested.values",
    holds(table({ a: [[{ n: 7n, day: new Date(0) }]] }), { a: [[{ n: 7, day: new Date(0) }]] }),
    throws(columnsOf(table({ a: [[2n ** 60n]] })), "OverflowError"),
  ),
  nested(
    "values/copied",
    "nested.values",
    after([copied, given.push(3)], holds(copied, { a: [[1, 2]] })),
    after(
      [(collected.toRows()[0]!.a as number[]).push(3)],
      gives(collected.toRows(), [{ a: [1, 2] }]),
    ),
  ),
  nested(
    "carried/native",
    "nested.carried",
    holds(backend.fromNative(awaited(jets.toNative()), { schema: jets.schema }), JETS),
  ),
  nested(
    "keys/refused",
    "nested.opaque",
    ...["a", "r"].flatMap((name) =>
      [
        mixed.sort(name),
        mixed.groupBy(name).size(),
        mixed.join(mixed.select(name), { on: name }),
        mixed.unique({ subset: name }),
        mixed.select(col("n").sum().over(name)),
        mixed.sort("n").select(col(name).shift()),
      ].map((frame) => throws(frame, "DTypeError", `"${name}"`)),
    ),
  ),
  nested(
    "field/not-found",
    "nested.field",
    throws(jets.select(a.field("PT")), "ColumnNotFoundError", '"PT"', '"pt"', '"tags"'),
    throws(table({ a: [{ b: { c: 1 } }] }).select(a.field("b.c")), "ColumnNotFoundError"),
    throws(jets.select(a.field("constructor")), "ColumnNotFoundError"),
  ),
  nested(
    "histogram/arguments",
    "nested.histogram",
    ...[0, 1.5, 1_000_001].map((bins) =>
      throws(mixed.histogram("n", { bins, range: [0, 1] }), "ValueError", "bins"),
    ),
    ...(
      [
        [1, 1],
        [1, 0],
        [0, Infinity],
        [NaN, 1],
        [1, 1 + 2 ** -52],
      ] as const
    ).map((range) => throws(mixed.histogram("n", { bins: 4, range }), "ValueError", "range")),
  ),
];
