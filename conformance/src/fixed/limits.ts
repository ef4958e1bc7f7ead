/** Depth: an error beyond the standard's limit, and no stack overflow within it. */
import type { Expr } from "@isoframe/standard";
import {
  type Check,
  type Collectable,
  columnsOf,
  type ExpectedColumns,
  gives,
  inAnyOrder,
  meets,
  refusal,
  throws,
} from "./checks.ts";
import { fixed } from "./fixed-test.ts";
import { awaited, backend, col, js, table } from "./stand-ins.ts";

const a: Expr = col("a");
const frame = table({ a: [0] });

export function repeated<Value>(
  times: number,
  start: Value,
  step: (value: Value) => unknown,
): Value {
  return js.Array.from({ length: times }).reduce<Value>(step as (value: Value) => Value, start);
}

export function worksOrNamesALimit(deep: Collectable, expected: ExpectedColumns): Check {
  const limit = refusal("LimitError");
  return meets(columnsOf(deep), inAnyOrder(expected), {
    text: "a LimitError that gives the library's own limit",
    accepts: (observed) =>
      limit.accepts(observed) && "error" in observed && /\d/.test(String(observed.error)),
  });
}

export const limitTests = [
  fixed(
    "limits/depth/beyond",
    "limit.depth",
    gives(repeated(10_000, a, (sum) => sum.neg()).outputName, "a"),
    throws(
      repeated(10_001, a, (sum) => sum.neg()),
      "LimitError",
    ),
    throws(
      repeated(10_001, frame, (deeper) => deeper.rename({})),
      "LimitError",
    ),
  ),
  // Deep enough to pass what SQL parsers allow, and shallow enough for a slow library to finish.
  fixed(
    "limits/depth/long-expression",
    "limit.depth",
    worksOrNamesALimit(frame.select(repeated(1200, a, (sum) => sum.add(1))), { a: [1200] }),
  ),
  fixed(
    "limits/depth/long-plan",
    "limit.depth",
    worksOrNamesALimit(
      repeated(150, frame, (deeper) => deeper.add(1).filter(a.gt(0))),
      { a: [150] },
    ),
  ),
  fixed(
    "limits/depth/shared-operands",
    "limit.depth",
    worksOrNamesALimit(frame.select(repeated(50, a.add(1), (sum) => sum.add(sum))), {
      a: [2 ** 50],
    }),
    worksOrNamesALimit(
      repeated(50, frame.add(1), (deeper) => deeper.assign(a.add(a))),
      { a: [2 ** 50] },
    ),
  ),
  fixed(
    "limits/nesting/beyond",
    { clause: "limit.nesting", extension: "windows" },
    gives(frame.select(repeated(100, a, (inner) => inner.over("a"))).schema, { a: "float64" }),
    throws(frame.select(repeated(101, a, (inner) => inner.over("a"))), "LimitError"),
  ),
  fixed(
    "limits/nesting/scalars-of-other-frames",
    "limit.nesting",
    throws(
      awaited(
        repeated(101, frame.col("a").max(), (inner) =>
          backend
            .fromColumns({ a: [1] })
            .col("a")
            .add(inner)
            .max(),
        ).value(),
      ),
      "LimitError",
    ),
  ),
];
