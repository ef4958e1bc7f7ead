/** The advice in the adapters' errors, followed to the letter. That of `standard` is tested there. */
import * as aq from "arquero";
import dfd from "danfojs";
import { type Backend, col, type DataFrame, datetime, type Dtype, duration, when } from "isoframe";
import { arquero } from "isoframe/arquero";
import { arrow, fromIPC, toIPC } from "isoframe/arrow";
import { fromNative } from "isoframe/auto";
import { danfo } from "isoframe/danfo";
import { duckdb } from "isoframe/duckdb";
import { polars } from "isoframe/polars";
import { reference } from "isoframe/reference";
import { afterAll, describe, it } from "vitest";
import { type Advice, follow, titled } from "../standard/test/advice.ts";

const db = await duckdb();
afterAll(() => db.close());

const a = col("a");
const rows = [{ a: 1 }];
const one = { a: [1] };
const bytes = toIPC(await reference.fromRows(rows).collect());
const halves = ["x\ud800"];
const wellFormed = halves.map((text) =>
  (text as string & { toWellFormed(): string }).toWellFormed(),
);

/** An engine may compute on rows that a filter or a condition has left out, and still fail. */
function castAdvice(backend: Backend, words: readonly [string, string]): Advice[] {
  const texts = backend.fromColumns({ a: ["1", "x"] });
  const numbers = backend.fromColumns({ a: [1, 300] });
  return [
    [
      () => texts.select(a.cast("int8")),
      words[0],
      [() => texts.filter(a.ne("x")).select(a.cast("int8")), one],
      [() => texts.select(when(a.ne("x"), a).otherwise(null).cast("int8")), { a: [1, null] }],
    ],
    [
      () => numbers.select(a.cast("int8")),
      words[1],
      [() => numbers.filter(a.lt(128)).select(a.cast("int8")), one],
      [() => numbers.select(a.cast("int16")), { a: [1, 300] }],
    ],
  ];
}

const fine = (backend: Backend, dtype: Dtype) =>
  backend.fromColumns({ a: [2n ** 60n + 1n] }, { schema: { a: dtype } });
const nativeValue = async (frame: DataFrame) =>
  (await frame.toNative<aq.ColumnTable>()).get("a", 0);

const large = arquero.fromColumns({ a: [2n ** 40n, 2n ** 40n] });
const offsets = polars.fromColumns({ a: [0n] }, { schema: { a: datetime("ms", "+05:30") } });

const ADVICE: Record<string, Advice[]> = {
  arquero: [
    ...castAdvice(arquero, [
      "Filter out or replace such values",
      "cast to a dtype that holds them",
    ]),
    [
      () => arquero.fromNative(rows as never),
      "aq.from(), or use fromColumns, fromRows",
      [() => arquero.fromNative(aq.from(rows)), one],
      [() => arquero.fromRows(rows), one],
    ],
    [
      () => large.select(a.prod()),
      'Cast the column to "float64" first',
      [() => large.select(a.cast("float64").prod()), { a: [2 ** 80] }],
    ],
    [
      () => fine(arquero, duration("ns")).toNative(),
      'Cast it to "int64"',
      [() => nativeValue(fine(arquero, duration("ns")).cast({ a: "int64" })), 2n ** 60n + 1n],
    ],
    [
      () => fine(arquero, datetime("ns")).toNative(),
      'dt.truncate("millisecond")',
      [
        () => nativeValue(fine(arquero, datetime("ns")).select(a.dt.truncate("millisecond"))),
        new Date(1_152_921_504_606),
      ],
    ],
  ],
  danfo: [
    [
      () => danfo.fromNative(new dfd.Series([1]) as never),
      "danfo.columnFrom(series.values)",
      [() => danfo.columnFrom(new dfd.Series([1]).values), [1]],
    ],
    [() => danfo.fromNative(rows as never), "danfo.fromRows()", [() => danfo.fromRows(rows), one]],
    [
      () => fine(danfo, datetime("ns")).toNative(),
      "collect() and read it with { exact: true }",
      [
        async () => (await fine(danfo, datetime("ns")).collect()).toColumns({ exact: true }),
        { a: [2n ** 60n + 1n] },
      ],
    ],
    ...castAdvice(danfo, ["Filter such rows out, or replace", "Filter such rows out"]),
  ],
  arrow: [
    [() => arrow.fromNative(bytes as never), "fromIPC()", [() => fromIPC(bytes), one]],
    [
      () => toIPC(arrow.fromRows(rows) as never),
      "Pass await frame.collect()",
      [async () => fromIPC(toIPC(await arrow.fromRows(rows).collect())), one],
    ],
    [() => arrow.from(rows), 'fromNative from "isoframe/auto"', [() => fromNative(rows), one]],
  ],
  polars: [
    [
      () => polars.fromNative(rows as never),
      "Use fromRows or fromColumns",
      [() => polars.fromRows(rows), one],
    ],
    [
      () => polars.from(bytes, { allowCopy: false }),
      "Leave out allowCopy: false",
      [() => polars.from(bytes), one],
    ],
    [
      () => polars.fromColumns({ a: halves }).select(a.str.length()),
      "toWellFormed()",
      [() => polars.fromColumns({ a: wellFormed }).select(a.str.length()), { a: [2] }],
    ],
    [
      () => polars.fromRows(rows).take([-1]),
      "sliceRows or tail",
      [() => polars.fromRows(rows).tail(1), one],
    ],
    [
      () => offsets.toNative(),
      'a named zone such as "UTC"',
      [
        async () => polars.fromNative(await offsets.cast({ a: datetime("ms", "UTC") }).toNative()),
        { a: [new Date(0)] },
      ],
    ],
    ...castAdvice(polars, [
      "Filter out or replace such values",
      "Cast to a dtype that holds it, or filter",
    ]),
  ],
  duckdb: [
    [
      () => db.table("SELECT 1 AS a"),
      "For a query, use sql()",
      [() => db.sql("SELECT 1 AS a"), one],
    ],
    [
      () => db.fromNative("SELECT 1 AS a" as never),
      "await sql(query)",
      [() => db.sql("SELECT 1 AS a"), one],
    ],
    [
      () => db.sql("SELECT '\0' AS a"),
      "Write chr(0)",
      [() => db.sql("SELECT chr(0) AS a"), { a: ["\0"] }],
    ],
    [
      () => db.fromColumns({ a: halves }).select(a.str.length()),
      "toWellFormed()",
      [() => db.fromColumns({ a: wellFormed }).select(a.str.length()), { a: [2] }],
    ],
  ],
};

describe.each(Object.entries(ADVICE))("the advice of %s", (_, cases) => {
  it.each(titled(cases))("works: %s", (_words, advice) => follow(advice));
});
