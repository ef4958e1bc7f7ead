/** Reading results, in the plain form, the exact form and as typed arrays. */
import { datetime, duration } from "@isoframe/standard";
import { after, gives, holds, holdsInOrder, throws } from "./checks.ts";
import { fixed } from "./fixed-test.ts";
import { awaited, backend, col, table, variable } from "./stand-ins.ts";

const a = col("a");
const TIMES = { day: "date", instant: datetime("us"), span: duration("us") } as const;
const exactTimes = { day: [-1], instant: [-1500n], span: [1500n] };
const plainTimes = { day: [new Date("1969-12-31")], instant: [new Date(-2)], span: [1.5] };

const plain = variable("values", [2, null, 1]);
const typed = variable("values", Float64Array.of(2, 3, 1));
const rows = variable("rows", [{ a: 2 }, { a: 1 }]);
const fromTyped = variable("df", backend.fromColumns({ a: typed }));
const unsorted = table({ a: [2, null, 1] });
const collected = awaited(table({ a: [1] }).collect());
const native = variable("native", awaited(unsorted.toNative()));

function reworked(frame: unknown): unknown {
  const changed = (frame as typeof unsorted).sort("a").fillNull(0).assign(a.neg(), { b: a });
  return awaited(changed.rename({ a: "c" }).collect());
}

export const valuesOutTests = [
  fixed(
    "values/to-rows/plain-form",
    "values.output",
    gives(awaited(table({ a: [1n], b: [true], c: [null], d: ["x"] }).collect()).toRows(), [
      { a: 1, b: true, c: null, d: "x" },
    ]),
    holds(table(exactTimes, TIMES), plainTimes),
    holds(table({ a: [2n ** 53n, -(2n ** 53n)] }), { a: [2 ** 53, -(2 ** 53)] }),
  ),
  fixed(
    "values/to-rows/never-rounds",
    "values.output",
    ...[2n ** 53n + 1n, -(2n ** 53n) - 1n].flatMap((large) => {
      const result = awaited(table({ a: [large] }).collect());
      return [result.toRows(), result.toColumns(), result.col("a").toValues()].map((read) =>
        throws(read, "OverflowError", "exact"),
      );
    }),
  ),
  fixed(
    "values/to-rows/exact-form",
    "values.exact",
    holds(table(exactTimes, TIMES), exactTimes, { exact: true }),
    holds(table(plainTimes, TIMES), { ...exactTimes, instant: [-2000n] }, { exact: true }),
    gives(
      awaited(table({ a: [1], b: [1] }, { a: "uint64", b: "int32" }).collect()).toRows({
        exact: true,
      }),
      [{ a: 1n, b: 1 }],
    ),
    gives(
      awaited(
        table({ a: [2n ** 53n + 1n] })
          .col("a")
          .max()
          .value({ exact: true }),
      ),
      2n ** 53n + 1n,
    ),
  ),
  fixed(
    "values/to-array/columns",
    { clause: "values.array", level: 1 },
    ...[Int16Array.of(2, -1), BigUint64Array.of(2n ** 64n - 1n), Float32Array.of(NaN, 0.5)].map(
      (values) => gives(awaited(table({ a: values }).col("a").collect()).toArray(), values),
    ),
    gives(
      awaited(
        table({ a: [true, false] })
          .col("a")
          .collect(),
      ).toArray(),
      Uint8Array.of(1, 0),
    ),
    gives(
      awaited(
        table({ a: [1, null, 3, 4] })
          .sliceRows(2)
          .collect(),
      )
        .col("a")
        .toArray(),
      Float64Array.of(3, 4),
    ),
    throws(
      awaited(
        table({ a: ["x"] })
          .col("a")
          .collect(),
      ).toArray(),
      "DTypeError",
    ),
  ),
  fixed(
    "values/to-array/frames",
    { clause: "values.array", level: 1 },
    gives(
      awaited(
        table({ a: Int8Array.of(-1, 2, 3), b: Uint8Array.of(255, 5, 6) }).collect(),
      ).toArray(),
      Int16Array.of(-1, 255, 2, 5, 3, 6),
    ),
    gives(awaited(table({ a: [1, 2, 3], b: [4, 5, 6] }).collect()).toArray().shape, [3, 2]),
    gives(awaited(table({ a: [1n], b: [0.5] }).collect()).toArray().data, Float64Array.of(1, 0.5)),
    throws(awaited(table({ a: [1], b: [null] }).collect()).toArray(), "ValueError"),
    throws(awaited(table({ a: [1], b: [true] }).collect()).toArray(), "DTypeError"),
  ),
  fixed(
    "values/immutability/arrays-stay-as-given",
    "values.immutable",
    after([reworked(backend.fromColumns({ a: plain }))], gives(plain, [2, null, 1])),
    after([reworked(fromTyped)], gives(typed, Float64Array.of(2, 3, 1))),
    after([reworked(backend.fromRows(rows))], gives(rows, [{ a: 2 }, { a: 1 }])),
  ),
  fixed(
    "values/immutability/arrays-are-copied",
    "values.immutable",
    after([fromTyped, typed.fill(9)], holds(fromTyped, { a: [2, 3, 1] })),
    after([collected.toColumns().a!.fill(9)], gives(collected.toColumns(), { a: [1] })),
  ),
  fixed(
    "values/immutability/frames-stay-as-built",
    { clause: "values.immutable", level: 1 },
    after([reworked(unsorted)], holdsInOrder(unsorted, { a: [2, null, 1] })),
    after(
      [
        awaited(fromTyped.assign(a.neg()).collect()),
        awaited(fromTyped.select(a.median()).collect()),
      ],
      holdsInOrder(fromTyped, { a: [2, 3, 1] }),
    ),
    after([reworked(collected)], gives(collected.toColumns(), { a: [1] })),
    after(
      [(collected.col("a").toArray() as Float64Array).fill(9)],
      holds(collected.add(1), { a: [2] }),
    ),
  ),
  fixed(
    "values/immutability/native-table-stays",
    { clause: "values.immutable", level: 1 },
    after(
      [reworked(backend.fromNative(native))],
      holdsInOrder(backend.fromNative(native), { a: [2, null, 1] }),
    ),
  ),
];
