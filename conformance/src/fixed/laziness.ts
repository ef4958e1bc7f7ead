/** When work runs and how often, as `backend.observe` reports it, and what a plan may not reorder. */
import type { Execution } from "@isoframe/standard";
import {
  after,
  type Check,
  choosing,
  type Collectable,
  columnsOf,
  type ExpectedColumns,
  failsToCollect,
  gives,
  holds,
  inAnyOrder,
  meets,
  refusal,
  valueWhere,
} from "./checks.ts";
import { fixed } from "./fixed-test.ts";
import {
  awaited,
  backend,
  col,
  collectAll,
  concat,
  js,
  len,
  table,
  variable,
  when,
} from "./stand-ins.ts";

const [a, b, s] = [col("a"), col("b"), col("s")];
const frame = table({ a: [1, 3] });
const lookup = table({ a: [1, 3], b: [10, 30] });
const joined = variable("joined", frame.join(lookup, { on: "a" }));
const persisted = variable("persisted", joined.persist());
const persistedColumn = variable("column", joined.col("b").add(1).persist());
const persistedScalar = variable("scalar", joined.col("b").sum().persist());
const dirty = table({ a: [1, 2], s: ["7", "n/a"] });
const parsed = s.cast("int32");
const failing = variable("failing", dirty.select(parsed));
const persistedFailure = variable("persisted", failing.persist());

const executions = variable("executions", [] as Execution[]);
const stop = variable(
  "stop",
  backend.observe((execution) => executions.push(execution)),
);

function observing(statements: readonly unknown[], check: Check): Check {
  return after([stop, ...statements, stop()], check);
}

function executes(times: number, ...statements: unknown[]): Check {
  return observing(statements, gives(executions.length, times));
}

/** The join stands for any expensive work. */
function joinsOnce(...statements: unknown[]): Check {
  const steps = executions.flatMap((execution) => execution.steps);
  return observing(
    statements,
    gives(steps.filter((step) => js.Object.is(step.kind, "join")).length, 1),
  );
}

function run(lazy: { collect(): Promise<unknown> }): unknown {
  return awaited(lazy.collect());
}

function skippedOrRaised(lazy: Collectable, expected: ExpectedColumns): Check {
  return meets(
    columnsOf(lazy),
    choosing("skipped", inAnyOrder(expected)),
    choosing("raised", refusal("ValueError")),
  );
}

export const lazinessTests = [
  // The one execution at the end has several steps, which gives any that was started in secret the
  // time to be reported.
  fixed(
    "laziness/building/runs-nothing",
    "lazy.build",
    ...[
      frame
        .filter(a.gt(1))
        .assign({ b: a.sub(a.mean()) })
        .sort("a")
        .head(1).schema,
      joined.groupBy("a").sum().persist().columnNames,
      frame.col("a").sum().persist().gt(1).dtype,
      js.Array.from(concat([frame, frame]).iterColumns()),
      js.String(joined),
    ].map((built) => executes(1, built, run(joined))),
    gives(failing.schema, { s: "int32" }),
  ),
  fixed(
    "laziness/collect/twice",
    "lazy.repeatable",
    after([run(joined)], holds(joined, { a: [1, 3], b: [10, 30] })),
    holds(awaited(joined.collect()).filter(a.gt(1)), { a: [3], b: [30] }),
    holds(awaited(js.Promise.all([joined.add(1).collect(), joined.add(2).collect()]))[1], {
      a: [3, 5],
      b: [12, 32],
    }),
    after(
      [awaited(js.Promise.allSettled([failing.collect()]))],
      holds(dirty.select("a"), { a: [1, 2] }),
    ),
    joinsOnce(run(awaited(joined.collect()).add(1))),
  ),
  fixed(
    "laziness/persist/same-result",
    "lazy.persist",
    holds(persisted.filter(a.gt(1)), { a: [3], b: [30] }),
    after(
      [run(persisted.filter(a.gt(1)).select("a"))],
      holds(persisted, { a: [1, 3], b: [10, 30] }),
    ),
    holds(joined.assign({ b: persistedColumn }), { a: [1, 3], b: [11, 31] }),
    holds(frame.add(persistedScalar), { a: [41, 43] }),
  ),
  fixed(
    "laziness/persist/frame-runs-once",
    "lazy.persist",
    joinsOnce(run(persisted), run(persisted)),
    joinsOnce(
      run(persisted.filter(a.gt(1)).select("a")),
      awaited(persisted.col("b").sum().value()),
      awaited(persisted.toNative()),
    ),
  ),
  fixed(
    "laziness/persist/concurrent-collects",
    "lazy.persist",
    joinsOnce(
      awaited(
        js.Promise.all([
          persisted.collect(),
          persisted.add(1).collect(),
          persisted.sum().collect(),
        ]),
      ),
    ),
  ),
  fixed(
    "laziness/persist/column-and-scalar-run-once",
    "lazy.persist",
    joinsOnce(run(persistedColumn), awaited(persistedColumn.max().value())),
    joinsOnce(awaited(persistedScalar.value()), run(frame.add(persistedScalar))),
  ),
  fixed(
    "laziness/persist/failure-is-not-kept-as-a-result",
    "lazy.persist",
    after(
      [awaited(js.Promise.allSettled([persistedFailure.collect()]))],
      failsToCollect(persistedFailure, "ValueError"),
    ),
  ),
  fixed(
    "laziness/collect-all/results-in-order",
    "lazy.collect-all",
    gives(awaited(collectAll([frame.col("a").max(), lookup.col("b").min()])), [3, 10]),
    gives(awaited(collectAll([joined, joined.col("b").sort()]))[1].toValues(), [10, 30]),
    holds(awaited(collectAll([joined.filter(a.lt(2)), joined.filter(a.gt(2))]))[1], {
      a: [3],
      b: [30],
    }),
    gives(awaited(collectAll([])), []),
  ),
  fixed(
    "laziness/collect-all/shares-work",
    "lazy.collect-all",
    executes(1, awaited(collectAll([frame, lookup.col("b").std().gt(0)]))),
    joinsOnce(
      awaited(collectAll([joined.filter(a.lt(2)), joined.select("b"), joined.col("a").sum()])),
    ),
  ),
  fixed(
    "laziness/explain/runs-nothing",
    "lazy.explain",
    executes(1, joined.explain(), persisted.explain(), failing.explain(), run(frame)),
    ...[joined, awaited(joined.collect())].map((explained) =>
      meets(
        explained.explain(),
        valueWhere("text that names the join and the way it runs", (text) =>
          /join.*(native|corrected|composed|emulated)/.test(String(text)),
        ),
      ),
    ),
  ),
  fixed(
    "laziness/observe/each-execution",
    "lazy.observe",
    executes(2, run(joined), awaited(frame.col("a").sum().value())),
    executes(1, awaited(js.Promise.allSettled([failing.collect()]))),
    after([stop, stop(), run(joined)], gives(executions.length, 0)),
  ),
  fixed(
    "laziness/filter/after-a-reduction",
    "lazy.filter-order",
    holds(frame.assign({ b: a.mean() }).filter(a.gt(1)), { a: [3], b: [2] }),
    holds(frame.filter(a.lt(a.max())).filter(a.lt(3)), { a: [1] }),
    holds(frame.filter(a.gt(1)).filter(a.eq(a.min())), { a: [3] }),
    holds(
      table({ k: [0, 0], a: [1, 3] })
        .groupBy("k")
        .sum()
        .filter(a.gt(2)),
      { k: [0], a: [4] },
    ),
    holds(frame.select(a.sum()).filter(false), { a: [] }),
  ),
  fixed(
    "laziness/filter/after-a-slice-or-shift",
    "lazy.filter-order",
    holds(frame.sort("a").head(1).filter(a.gt(1)), { a: [] }),
    holds(frame.sort("a").sliceRows(1, null).filter(a.gt(1)), { a: [3] }),
    holds(frame.sort("a").assign({ b: a.shift(), c: a.cumulativeSum() }).filter(a.gt(1)), {
      a: [3],
      b: [1],
      c: [4],
    }),
  ),
  fixed(
    "laziness/filter/after-a-window",
    { clause: "lazy.filter-order", extension: "windows" },
    holds(
      table({ k: [0, 0], a: [1, 3] })
        .assign({ b: a.sum().over("k"), c: a.rank() })
        .filter(a.gt(1)),
      { k: [0], a: [3], b: [4], c: [2] },
    ),
  ),
  fixed(
    "laziness/filter/after-an-outer-side",
    "lazy.filter-order",
    holds(frame.join(lookup, { how: "left", on: "a" }).filter(b.gt(10)), { a: [3], b: [30] }),
    holds(frame.join(lookup, { how: "left", on: "a" }).filter(b.isNull()), { a: [], b: [] }),
    holds(lookup.join(frame, { how: "outer", on: "a" }).filter(b.gt(10)), { a: [3], b: [30] }),
  ),
  fixed(
    "laziness/cast/after-a-filter",
    "lazy.dropped-rows",
    holds(dirty.filter(a.eq(1)).select(parsed), { s: [7] }),
    holds(dirty.filter(a.add(1).mul(2).eq(4)).filter(parsed.gt(0)).select("a"), { a: [1] }),
    holds(dirty.filter(a.lt(a.max())).assign(parsed).filter(s.gt(0)), { a: [1], s: [7] }),
    holds(
      table({ a: [1, NaN, 300] })
        .filter(a.lt(100))
        .filter(a.cast("int8").gt(0)),
      { a: [1] },
    ),
    holds(dirty.select(s.filter(a.eq(1)).cast("int32").sum()), { s: [7] }),
  ),
  fixed(
    "laziness/cast/after-a-join-or-slice",
    "lazy.dropped-rows",
    holds(dirty.join(frame, { on: "a" }).filter(parsed.gt(0)).select(len()), { len: [1] }),
    holds(frame.join(dirty, { how: "left", on: "a" }).assign(parsed).filter(s.gt(0)), {
      a: [1],
      s: [7],
    }),
    holds(dirty.sort("a").head(1).select(parsed), { s: [7] }),
  ),
  fixed(
    "laziness/cast/never-needed",
    "lazy.unneeded",
    skippedOrRaised(dirty.assign(parsed).select("a"), { a: [1, 2] }),
    skippedOrRaised(dirty.assign(parsed).filter(a.eq(1)), { a: [1], s: [7] }),
  ),
  fixed(
    "laziness/when/branch-not-taken",
    { clause: "lazy.unneeded", extension: "math" },
    skippedOrRaised(dirty.select({ s: when(a.eq(1), parsed).otherwise(0) }), { s: [7, 0] }),
  ),
];
