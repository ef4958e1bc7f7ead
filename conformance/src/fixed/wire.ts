/** Plans that are built on scans, written as JSON, and bound to the backend's frames. */
import type { DataFrame } from "@isoframe/standard";
import { after, failsToCollect, gives, holds, holdsInOrder, throws } from "./checks.ts";
import { fixed, type Subject } from "./fixed-test.ts";
import { api, awaited, backend, col, concat, js, lit, table, variable } from "./stand-ins.ts";

const { deserialize, list, scan, serialize, struct } = api;

const a = col("a");
const scanned = variable("scanned", scan("t", { a: "int32" }));
const frame = table({ a: [3, 1, 2] }, { a: "int32" });
const firstRow = variable("json", serialize(scanned.sort("a").head(1)));

/** Names and text that would break out of SQL or generated code. */
const AWKWARD = "\"'`); -- ${x} \\";

function clause(name: string, level: 0 | 1 = 0): Subject {
  return { clause: `wire.${name}`, level, extension: "nested" };
}

function sent(plan: DataFrame, t: DataFrame = frame): DataFrame {
  return deserialize(serialize(plan), { t });
}

/** A plan whose first step scans `frame`. */
function planOf(steps: readonly object[], expressions: readonly object[] = []): object {
  const first = { kind: "scan", name: "t", columns: [{ name: "a", dtype: "int32" }] };
  return { format: "isoframe-plan", version: 1, dtypes: [], expressions, steps: [first, ...steps] };
}

function read(plan: object | string): DataFrame {
  return deserialize(plan, { t: frame });
}

function zippedWith(values: readonly number[]): DataFrame {
  const columns = [{ name: "b", dtype: "int32", values }];
  return read(
    planOf([
      { kind: "data", order: "source", columns },
      { kind: "zip", inputs: [0, 1] },
    ]),
  );
}

const orders = variable("orders", scan("t", { items: list(struct({ price: "int32" })) }));
const lookup = variable("lookup", scanned.backend.fromColumns({ a: [1, 3], b: ["x", null] }));

export const wireTests = [
  fixed(
    "wire/scan/builds-but-never-runs",
    clause("scan"),
    gives(scanned.select(a.mean()).schema, { a: "float64" }),
    throws(scanned.select(col("b")), "ColumnNotFoundError"),
    throws(awaited(scanned.head(1).collect()), "UnsupportedError", "deserialize"),
  ),
  fixed(
    "wire/scan/several",
    clause("scan"),
    holds(
      deserialize(serialize(scanned.join(scan("u", { a: "int32", b: "string" }), { on: "a" })), {
        t: frame,
        u: table({ a: [2, 5], b: ["x", "y"] }, { a: "int32" }),
      }),
      { a: [2], b: ["x"] },
    ),
  ),
  fixed(
    "wire/round-trip/steps",
    clause("round-trip"),
    holdsInOrder(sent(scanned.assign({ b: a.sub(a.min()) }).sort("a")), {
      a: [1, 2, 3],
      b: [0, 1, 2],
    }),
    holds(sent(concat([scanned.persist(), scanned.filter(a.gt(2))])), { a: [3, 1, 2, 3] }),
    holds(read(js.JSON.parse(firstRow) as object), { a: [1] }),
    holds(read(variable("mark", "\uFEFF").concat(firstRow)), { a: [1] }),
  ),
  fixed(
    "wire/round-trip/literals",
    clause("round-trip"),
    holds(
      sent(
        scanned.filter(a.eq(1)).select({
          big: a.cast("int64").add(2n ** 60n),
          nan: lit(NaN),
          low: lit(-Infinity),
          [AWKWARD]: lit(AWKWARD),
        }),
      ),
      { big: [2n ** 60n + 1n], nan: [NaN], low: [-Infinity], [AWKWARD]: [AWKWARD] },
      { exact: true },
    ),
  ),
  fixed(
    "wire/round-trip/callbacks",
    clause("round-trip"),
    holds(
      sent(
        orders.select({
          dear: col("items")
            .field("price")
            .list.filter((price) => price.gt(5)),
        }),
        table(
          { items: [[{ price: 4 }, { price: 9 }], [], null] },
          {
            items: {
              kind: "list",
              inner: { kind: "struct", fields: [{ name: "price", dtype: "int32" }] },
            },
          },
        ),
      ),
      { dear: [[9], [], null] },
    ),
  ),
  fixed(
    "wire/binding/columns",
    clause("binding"),
    holds(sent(scanned, frame.select({ b: a.neg() }, "a")), { a: [3, 1, 2] }),
    throws(deserialize(firstRow, { u: frame }), "ValueError", '"t"'),
    throws(sent(scanned, frame.rename({ a: "b" })), "ColumnNotFoundError", '"a"'),
    throws(sent(scanned, frame.cast({ a: "int64" })), "DTypeError", '"a"'),
  ),
  fixed(
    "wire/binding/order",
    clause("binding"),
    holdsInOrder(sent(scanned.head(2), frame.sort("a")), { a: [1, 2] }),
  ),
  fixed(
    "wire/inline-data/lookup",
    clause("inline-data"),
    holds(sent(scanned.join(lookup.cast({ a: "int32" }), { on: "a" })), {
      a: [1, 3],
      b: ["x", null],
    }),
    holdsInOrder(sent(scanned.histogram("a", { bins: 1, range: [1, 3] })), {
      lower: [null, 1, 3],
      upper: [1, 3, null],
      count: [0, 2, 1],
    }),
    holds(deserialize(serialize(frame), {}, { backend }), { a: [3, 1, 2] }),
  ),
  fixed(
    "wire/inline-data/positions",
    clause("inline-data", 1),
    holdsInOrder(sent(scanned.take([2, 0])), { a: [2, 3] }),
  ),
  fixed(
    "wire/inline-data/native-table",
    clause("inline-data"),
    throws(serialize(backend.fromNative(awaited(frame.toNative()))), "UnsupportedError", "scan("),
  ),
  fixed(
    "wire/reading/damaged",
    clause("reading"),
    throws(read(firstRow.slice(0, 40)), "ValueError", "JSON"),
    throws(read(planOf([{ kind: "eval", inputs: [0] }])), "ValueError", "eval"),
    throws(read(planOf([{ kind: "persist", inputs: [1] }])), "ValueError", "cycle"),
    throws(read(firstRow.replace('"version":1', '"version":2')), "UnsupportedError", "version 2"),
    throws(read(firstRow.replace("{", '{"__proto__":{},')), "ValueError", "__proto__"),
    throws(
      read(
        planOf([{ kind: "filter", inputs: [0], predicate: 0 }], [{ kind: "column", name: "a" }]),
      ),
      "DTypeError",
    ),
  ),
  fixed(
    "wire/reading/unequal-zip",
    clause("reading", 1),
    holdsInOrder(zippedWith([4, 5, 6]), { a: [3, 1, 2], b: [4, 5, 6] }),
    ...[[], [4], [4, 5, 6, 7]].map((values) => failsToCollect(zippedWith(values), "ShapeError")),
  ),
  fixed(
    "wire/limits/size",
    clause("limits"),
    after([frame], throws(read(firstRow.padEnd(2 ** 24 + 1)), "LimitError", "16 MiB")),
    throws(
      serialize(scanned.rename({ a: variable("letter", "x").repeat(2 ** 24) })),
      "LimitError",
      "16 MiB",
    ),
  ),
];
