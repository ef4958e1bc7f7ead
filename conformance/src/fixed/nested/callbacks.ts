/** When callbacks run, what they may hold, and what computed fields cost. */
import type { DataFrame, Execution, Expr } from "@isoframe/standard";
import { after, type Check, gives, holds, throws } from "../checks.ts";
import { repeated, worksOrNamesALimit } from "../limits.ts";
import { api, awaited, backend, col, js, table, variable } from "../stand-ins.ts";
import { nested } from "./define.ts";

/** Deep enough to overflow the stack of whatever recurses through a body. */
const DEEP = 9_000;

const [a, n, r] = [col("a"), col("n"), col("r")];
const frame = table({ a: [[1, 2]], n: [10] });
const sorted = frame.sort("n");

/** Each run of a callback adds its parameter to `seen`, and the count so far to the result. */
const seen = variable("seen", [] as Expr[]);
const noted = (value: Expr): Expr => value.add(seen.push(value));

function runsOnce(expression: Expr): Check {
  const built = variable("expression", expression);
  const uses = [frame, frame.filter(n.gt(0))].map((one) => awaited(one.select(built).collect()));
  return after([built, ...uses], gives(seen.length, 1));
}

const records = table({ id: [1, 2], r: [[{ x: 9 }, { x: 16 }], []] });
const extended = variable(
  "extended",
  records.assign(r.withComputed({ root: (record) => record.field("x").sqrt() })),
);
const root = r.field("root");

const executions = variable("executions", [] as Execution[]);
const stop = variable(
  "stop",
  backend.observe((execution) => executions.push(execution)),
);

function takesRoots(result: DataFrame, expected: boolean): Check {
  const operations = executions
    .flatMap((execution) => execution.steps)
    .flatMap((step) => step.operations);
  const hasRoot = operations.some((record) => js.Object.is(record.operation, "sqrt"));
  return after([stop, awaited(result.collect()), stop()], gives(hasRoot, expected));
}

/** `times` callbacks, each inside the last. They are built from the inside out, with no recursion. */
function within(times: number): Expr {
  return repeated(times, n, (inner) =>
    api
      .list([n])
      .list.map((x) => x.add(inner))
      .list.first(),
  );
}

export const nestedCallbackTests = [
  nested(
    "callbacks/run-once",
    "nested.callbacks",
    after([a.list.map(noted)], gives(seen.length, 1)),
    runsOnce(a.list.map(noted)),
    runsOnce(a.list.filter((x) => noted(x).gt(2))),
    runsOnce(a.list.sortBy(noted)),
    runsOnce(a.list.map((x) => a.list.map((y) => noted(y).add(x)))),
    runsOnce(a.list.fold(n.cast("int8"), (state, x) => noted(state).add(x))),
    runsOnce(api.iterate(n, noted, { maxSteps: 3 })),
    runsOnce(
      api
        .struct({ n })
        .withComputed({ m: (record) => noted(record.field("n")) })
        .field("m"),
    ),
  ),
  nested(
    "callbacks/escaped-parameter",
    "nested.callbacks",
    after([a.list.map(noted)], throws(frame.select(seen[0]!), "ValueError", "callback")),
    after(
      [a.list.map(noted)],
      throws(frame.select(a.list.map((y) => y.add(seen[0]!))), "ValueError", "callback"),
    ),
    after([a.list.map(noted)], throws(frame.filter(n.gt(seen[0]!)), "ValueError", "callback")),
  ),
  nested(
    "callbacks/whole-column",
    "nested.callbacks",
    ...[
      (x: Expr) => x.sum(),
      (x: Expr) => x.add(n).max(),
      (x: Expr) => x.shift(),
      (x: Expr) => x.rank(),
      (x: Expr) => n.sum().over(x),
      (x: Expr) => n.filter(n.gt(x)).sum(),
      (x: Expr) => api.list([x]).explode(),
    ].map((body) => throws(sorted.select(a.list.map(body)), "ShapeError")),
    holds(sorted.select(a.list.map((x) => x.add(n.sum()).add(n.cumulativeSum()))), {
      a: [[21, 22]],
    }),
  ),
  nested(
    "callbacks/bad-result",
    "nested.callbacks",
    throws(
      a.list.map(() => undefined as never),
      "DTypeError",
      "must return",
    ),
    throws(
      a.list.map((x) => ({ x }) as never),
      "DTypeError",
      "struct(",
    ),
    throws(
      a.list.map((x) => [x] as never),
      "DTypeError",
      "list(",
    ),
    throws(
      a.list.map((x) => js.Promise.resolve(x) as never),
      "DTypeError",
      "promise",
    ),
  ),
  nested(
    "callbacks/on-a-column",
    "nested.callbacks",
    gives(
      awaited(
        frame
          .col("a")
          .list.map((x) => frame.col("a").list.map((y) => x.mul(y).add(frame.col("n"))))
          .collect(),
      ).toValues(),
      [
        [
          [11, 12],
          [12, 14],
        ],
      ],
    ),
  ),
  nested(
    "limits/shared-body",
    "limit.depth",
    worksOrNamesALimit(frame.select(a.list.map((x) => repeated(50, x, (sum) => sum.add(sum)))), {
      a: [[2 ** 50, 2 ** 51]],
    }),
    worksOrNamesALimit(frame.select(repeated(50, a, (sum) => sum.add(sum))), {
      a: [[2 ** 50, 2 ** 51]],
    }),
    worksOrNamesALimit(
      frame.select(
        a.list.map((x) =>
          repeated(40, x, (sum) =>
            a.list
              .map((y) => y.add(sum))
              .list.max()
              .sub(sum)
              .add(sum),
          ),
        ),
      ),
      { a: [[81, 82]] },
    ),
  ),
  nested(
    "limits/long-body",
    "limit.depth",
    worksOrNamesALimit(frame.select(a.list.map((x) => repeated(DEEP, x, (sum) => sum.add(1)))), {
      a: [[DEEP + 1, DEEP + 2]],
    }),
  ),
  nested(
    "limits/callbacks",
    "limit.nesting",
    worksOrNamesALimit(frame.select(within(20)), { n: [210] }),
    throws(frame.select(within(101)), "LimitError", "100"),
  ),
  nested(
    "iterate/arguments",
    "nested.iterate",
    ...[undefined, -1, 1.5, 10_001].map((maxSteps) =>
      throws(
        api.iterate(n, (state) => state, { maxSteps: maxSteps! }),
        "ValueError",
        "maxSteps",
      ),
    ),
  ),
  nested(
    "combinations/arguments",
    "nested.combinations",
    ...[0, 1.5, 17].map((size) => throws(a.list.combinations(size), "ValueError", "size")),
  ),
  nested(
    "computed/free-unless-used",
    "nested.computed",
    takesRoots(extended, false),
    takesRoots(extended.explode("r").select(r.field("x")), false),
    takesRoots(extended.select(r.list.filter((record) => record.field("x").gt(9))), false),
    takesRoots(extended.select(root), true),
    gives(
      js.Object.is(js.JSON.stringify(extended.schema), js.JSON.stringify(records.schema)),
      true,
    ),
  ),
  nested(
    "computed/survives",
    "nested.computed",
    ...[
      extended.filter(col("id").lt(2)),
      extended.sort("id").head(1),
      table({ id: [1] }).join(extended, { on: "id" }),
      awaited(extended.filter(col("id").lt(2)).collect()),
    ].map((from) => holds(from.select(root), { r: [[3, 4]] })),
    holds(awaited(extended.explode("r").collect()).filter(root.gt(3)), { id: [1], r: [{ x: 16 }] }),
  ),
  nested(
    "computed/mistakes",
    "nested.computed",
    throws(records.select(r.withComputed({ x: () => 1 })), "DuplicateColumnError", '"x"'),
    throws(
      records.select(r.withComputed({ y: (record) => record.field("z") })),
      "ColumnNotFoundError",
      '"z"',
    ),
    throws(frame.select(a.withComputed({ y: () => 1 })), "DTypeError"),
    after([extended], throws(records.select(root), "ColumnNotFoundError", '"root"')),
  ),
];
