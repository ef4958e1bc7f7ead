/** Which columns and values may stand side by side, and how many rows come of it. */
import { gives, holds, holdsInOrder, throws } from "./checks.ts";
import { fixed } from "./fixed-test.ts";
import { awaited, backend, col, concat, js, len, lit, table, variable } from "./stand-ins.ts";

const [a, b] = [col("a"), col("b")];
const frame = table({ a: [1, 3], b: [2, 2] });
const other = table({ a: [10, 30] });
const empty = table({ a: [] });
const large = a.filter(a.gt(1));
const [left, right] = [awaited(frame.collect()), awaited(other.collect())];
const mean = variable("mean", frame.col("a").mean());
const foreign = variable("foreign", backend.withoutCorrections([]).fromColumns({ a: [1] }));

export const broadcastingTests = [
  fixed(
    "broadcast/operands/single-beside-full",
    "broadcast.scalar",
    holds(frame.select(a.sub(a.mean())), { a: [-1, 1] }),
    holds(frame.select(lit(10).sub(a)), { a: [9, 7] }),
    holds(frame.filter(a.gt(a.mean())).select("a"), { a: [3] }),
    holds(frame.select(a.sub(a.sub(a.mean()).max())), { a: [0, 2] }),
    holds(empty.select(a.sub(a.sum())), { a: [] }),
  ),
  fixed(
    "broadcast/select/singles-give-one-row",
    "broadcast.select",
    holds(frame.select(a.max(), lit("x")), { a: [3], literal: ["x"] }),
    holds(frame.select(lit(1)), { literal: [1] }),
    holds(empty.select(a.max(), len(), lit(1)), { a: [null], len: [0], literal: [1] }),
  ),
  fixed(
    "broadcast/select/a-full-column-gives-every-row",
    "broadcast.select",
    holds(frame.select(b.sum(), "a"), { b: [4, 4], a: [1, 3] }),
    holds(empty.select(len(), "a"), { len: [], a: [] }),
  ),
  fixed(
    "broadcast/assign/keeps-the-row-count",
    "broadcast.assign",
    holds(other.assign(a.max()), { a: [30, 30] }),
    holds(other.assign({ a: lit(null) }), { a: [null, null] }),
    holds(empty.assign(len(), { a: lit(1) }), { a: [], len: [] }),
    holds(frame.assign({ c: lit(1) }).select("c"), { c: [1, 1] }),
  ),
  fixed(
    "broadcast/filter/only-with-singles",
    "broadcast.length-changing",
    holds(frame.select(large.add(b.sum()), len()), { a: [7], len: [2] }),
    holds(frame.select(b.add(large.sum())), { b: [5, 5] }),
    throws(frame.select(large.add(b)), "ShapeError"),
    throws(frame.select(large, "b"), "ShapeError"),
    throws(frame.select(large, b.filter(b.gt(1))), "ShapeError"),
    throws(frame.assign(large), "ShapeError"),
    throws(frame.filter(large.gt(0)), "ShapeError"),
    throws(frame.sort("a").select(a.sliceRows(0, 2), "b"), "ShapeError"),
  ),
  fixed(
    "broadcast/unique-indices/only-with-singles",
    { clause: "broadcast.length-changing", level: 1 },
    holds(other.select(a.uniqueIndices().add(len())), { a: [2, 3] }),
    throws(frame.select(a.uniqueIndices(), "b"), "ShapeError"),
  ),
  fixed(
    "broadcast/frames/meet-only-single-values",
    "arithmetic.frame",
    holds(frame.sub(mean), { a: [-1, 1], b: [0, 0] }),
    holds(frame.gt(2).not().and(true), { a: [true, false], b: [true, true] }),
    throws(frame.add(frame.col("a") as never), "ShapeError"),
    throws(frame.eq(frame as never), "DTypeError"),
  ),
  fixed(
    "broadcast/relatedness/same-parent",
    "related.parent",
    holds(frame.filter(frame.col("a").gt(frame.col("b"))), { a: [3], b: [2] }),
    holds(frame.assign({ b: frame.col("a").mul(b) }), { a: [1, 3], b: [2, 6] }),
    gives(js.Object.is(frame.col("a").add(1).parentDataFrame, frame), true),
    gives(js.Object.is(mean.parentDataFrame, frame), true),
  ),
  fixed(
    "broadcast/relatedness/known-lengths",
    { clause: "related.known-length", level: 1 },
    gives(awaited(left.col("a").add(right.col("a")).collect()).toValues(), [11, 33]),
    holdsInOrder(right.assign({ b: backend.columnFrom(["y", "x"]) }), {
      a: [10, 30],
      b: ["y", "x"],
    }),
    holds(right.filter(left.col("a").gt(1)), { a: [30] }),
    holds(awaited(other.sort("a", { ascending: false }).collect()).assign({ b: left.col("a") }), {
      a: [30, 10],
      b: [1, 3],
    }),
    throws(left.col("a").add(backend.columnFrom([1])), "ShapeError"),
    throws(left.assign(backend.columnFrom([1, 2, 3])), "ShapeError"),
  ),
  fixed(
    "broadcast/relatedness/hidden-join",
    "related.unrelated",
    ...[
      frame.col("a").add(other.col("a")),
      frame.filter(other.col("a").gt(1)),
      frame.assign(other.col("a")),
      frame.select(other.col("a")),
      frame.sort("a").filter(frame.col("a").gt(1)),
      frame.col("a").add(right.col("a")),
      left.lazy().col("a").add(right.col("a")),
    ].map((call) => throws(call, "UnrelatedColumnsError", "join", "collect")),
  ),
  fixed(
    "broadcast/relatedness/scalar-of-another-frame",
    "related.scalar",
    holds(other.assign(a.sub(mean)), { a: [8, 28] }),
    holds(other.filter(a.gt(mean.mul(10))), { a: [30] }),
    holds(frame.filter(a.gt(1)).select({ mean }), { mean: [2] }),
    holds(table({ a: [null] }).fillNull(mean), { a: [2] }),
    holds(other.groupBy("a").aggregate({ b: a.sum().add(mean) }), { a: [10, 30], b: [12, 32] }),
    holds(frame.select(b.isIn([mean])), { b: [true, true] }),
    holds(other.assign(a.add(empty.col("a").max())), { a: [null, null] }),
    gives(awaited(mean.add(other.col("a").max()).value()), 32),
  ),
  fixed(
    "broadcast/relatedness/two-backends",
    "related.backend",
    ...[
      other.join(foreign, { on: "a" }),
      concat([other, foreign as never]),
      other.assign(a.sub(foreign.col("a").max())),
    ].map((call) => throws(call, "ValueError")),
  ),
];
