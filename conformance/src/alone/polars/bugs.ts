/** Results of nodejs-polars that are wrong by its own documentation, or by that of Polars. */
import type { Bug } from "../phrasebook.ts";

const SOURCE = "https://github.com/pola-rs/nodejs-polars/blob/main/polars";

const FLOATS =
  "https://github.com/pola-rs/polars/blob/main/docs/source/user-guide/concepts/data-types-and-structures.md";

export const bugs: readonly Bug[] = [
  {
    id: "many-null-keys",
    title: "Null keys match in a join on four or more keys",
    documented: "By default, a null key never matches in a join.",
    source: `${SOURCE}/types.ts`,
    statements: [
      'const on = ["a", "b", "c", "d"];',
      "const df = pl.DataFrame(on.map((name) => pl.Series(name, [null], pl.Float64)));",
    ],
    result: "df.join(df, { on }).toRecords()",
    right: [],
    wrong: [{ a: null, b: null, c: null, d: null }],
  },
  {
    id: "nan-join-keys",
    title: "NaN does not match NaN in a join of sorted keys",
    documented: "Every NaN is equal to every other NaN.",
    source: FLOATS,
    statements: ["const df = pl.DataFrame({ key: [NaN] });"],
    result: 'df.join(df, { on: "key" }).toRecords()',
    right: [{ key: NaN }],
    wrong: [],
  },
  {
    id: "slice-between-concats",
    title: "A slice of a lazy concat keeps too many rows within another concat",
    documented: "A slice has at most the length that it is given.",
    source: `${SOURCE}/dataframe.ts`,
    statements: [
      "const df = pl.DataFrame({ a: [1, 2] }).lazy();",
      "const oneRow = pl.concat([df, df]).slice(0, 1);",
    ],
    result: "pl.concat([oneRow, df]).collectSync().toObject()",
    right: { a: [1, 1, 2] },
    wrong: { a: [1, 1, 1, 2] },
  },
  {
    id: "overwrite-order",
    title: "A lazy query overwrites a column before an earlier step has read it",
    documented: "Each withColumns computes from the frame that it is called on.",
    source: `${SOURCE}/lazy/dataframe.ts`,
    statements: [
      'const [a, b, c] = [pl.col("a"), pl.col("b"), pl.col("c")];',
      `const query = pl.DataFrame({ a: [1], b: [2], c: [3] })
  .lazy()
  .withColumns(b.alias("a"))
  .withColumns(b.alias("a"), a.alias("d"))
  .withColumns(c.alias("b"));`,
    ],
    result: "query.collectSync().toRecords()",
    right: [{ a: 2, b: 3, c: 3, d: 2 }],
    wrong: [{ a: 3, b: 3, c: 3, d: 2 }],
  },
  {
    id: "constant-comparison",
    title: "A constant compared with a column of one repeated value gives a single row",
    documented: "A comparison is made for each row.",
    source: `${SOURCE}/shared_traits.ts`,
    statements: ['const df = pl.DataFrame({ a: [1, 2] }).withColumns(pl.lit(1).alias("b"));'],
    result: 'df.select(pl.lit(5).gtEq(pl.col("b")).alias("x")).toObject()',
    right: { x: [true, true] },
    wrong: { x: [true] },
  },
  {
    id: "descending-nulls-reversed",
    title: "A descending sort by a key of nulls reverses the rows despite maintainOrder",
    documented: "With maintainOrder, rows whose keys are equal keep their order.",
    source: `${SOURCE}/dataframe.ts`,
    statements: [
      "const df = pl.DataFrame({ key: [null, null], id: [1, 2] });",
      'const options = { by: "key", descending: true, nullsLast: true, maintainOrder: true };',
    ],
    result: 'df.sort(options).getColumn("id").toArray()',
    right: [1, 2],
    wrong: [2, 1],
  },
  {
    id: "sort-directions",
    title: "A lazy sort throws when it is given a direction for each key",
    documented: "The descending of LazyDataFrame.sort is a boolean or an array of them.",
    source: `${SOURCE}/lazy/dataframe.ts`,
    statements: ["const df = pl.DataFrame({ a: [1, 1], b: [1, 2] }).lazy();"],
    result: 'df.sort(["a", "b"], [false, true]).collectSync().toObject()',
    right: { a: [1, 1], b: [2, 1] },
    wrong: /into rust type `bool`/,
  },
  {
    id: "arg-sort-nulls-last",
    title: "argSort ignores nullsLast in an object of options",
    documented: "With nullsLast, argSort places nulls last.",
    source: `${SOURCE}/lazy/expr/index.ts`,
    statements: [
      "const df = pl.DataFrame({ a: [null, 1] });",
      'const positions = pl.col("a").argSort({ descending: false, nullsLast: true });',
    ],
    result: "df.select(positions).toObject()",
    right: { a: [1, 0] },
    wrong: { a: [0, 1] },
  },
  {
    id: "int64-from-bigints",
    title: "An Int64 series that is built from bigints holds nulls",
    documented: "An Int64 series is built from numbers or bigints.",
    source: `${SOURCE}/datatypes/datatype.ts`,
    statements: ['const series = pl.Series("a", [2n ** 60n + 1n], pl.Int64);'],
    result: "series.toArray()",
    right: [2n ** 60n + 1n],
    wrong: [null],
  },
  {
    id: "int64-read-rounded",
    title: "A large Int64 is read as a rounded number",
    documented: "The values of an Int64 column are read as bigints.",
    source: `${SOURCE}/datatypes/datatype.ts`,
    statements: ['const series = pl.Series("a", ["9007199254740993"]).cast(pl.Int64);'],
    result: "pl.DataFrame([series]).toRecords()",
    right: [{ a: 9007199254740993n }],
    wrong: [{ a: 9007199254740992 }],
  },
  {
    id: "slice-beyond-concat",
    title: "A slice that starts beyond the end of a lazy concat panics",
    documented: "A slice gives the rows from its offset on, up to its length.",
    source: `${SOURCE}/dataframe.ts`,
    statements: ["const df = pl.DataFrame({ a: [1, 2] }).lazy();"],
    result: "pl.concat([df, df]).slice(9, 1).collectSync().toObject()",
    right: { a: [] },
    wrong: /Option::unwrap/,
  },
];
