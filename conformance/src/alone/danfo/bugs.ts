/** Results of Danfo.js that its own documentation rules out. */
import type { Bug } from "../phrasebook.ts";

const REPOSITORY = "https://github.com/javascriptdata/danfojs/blob";
const sourceAt = (commit: string, file: string): string =>
  `${REPOSITORY}/${commit}/src/danfojs-base/${file}`;

const FRAME = sourceAt("a126baa16f3292e6b071ccc821233c9d2cece54d", "core/frame.ts");
const SERIES = sourceAt("765cd9952dd5e835759f027a6651a684c883a27c", "core/series.ts");
const MERGE = sourceAt("868b06551e54f020346bfc0c63bf3b06c2684fe6", "transformers/merge.ts");
const CONCAT = sourceAt("b0e3c3a90374503a17b7f2e85ceab4eccf2588b1", "transformers/concat.ts");

export const bugs: readonly Bug[] = [
  {
    id: "query-after-sort",
    title: "query gives the wrong rows of a sorted frame",
    documented: "query gives the rows for which the mask is true.",
    source: FRAME,
    statements: ['const df = new dfd.DataFrame({ a: [3, 1, 2] }).sortValues("a");'],
    result: 'df.query(df.column("a").eq(3)).values',
    right: [[3]],
    wrong: [[1]],
  },
  {
    id: "strings-sorted-backwards",
    title: "Series.sortValues sorts strings in the opposite direction",
    documented: "sortValues sorts in ascending order unless it is told otherwise.",
    source: SERIES,
    statements: [],
    result: 'new dfd.Series(["b", "a", "c"]).sortValues().values',
    right: ["a", "b", "c"],
    wrong: ["c", "b", "a"],
  },
  {
    id: "unsorted-around-nan",
    title: "One NaN keeps sortValues from sorting the other numbers",
    documented:
      "sortValues sorts a frame by the values of a column, in ascending order by default.",
    source: FRAME,
    statements: ["const df = new dfd.DataFrame({ a: [3, NaN, 1, 2] });"],
    result: 'df.sortValues("a").dropNa({ axis: 1 }).column("a").values',
    right: [1, 2, 3],
    wrong: [3, 1, 2],
  },
  {
    id: "colliding-group-keys",
    title: "groupby merges different keys whose text holds a hyphen",
    documented: "groupby groups rows by their values in the given columns.",
    source: FRAME,
    statements: ['const df = new dfd.DataFrame({ a: ["x-y", "x"], b: ["z", "y-z"], n: [1, 2] });'],
    result: 'df.groupby(["a", "b"]).sum().column("n_sum").values',
    right: [1, 2],
    wrong: [3],
  },
  {
    id: "group-named-constructor",
    title: 'groupby throws on a key such as "constructor"',
    documented: "groupby groups rows by their values in the given columns.",
    source: FRAME,
    statements: ['const df = new dfd.DataFrame({ word: ["constructor"], n: [1] });'],
    result: 'df.groupby(["word"]).sum().values',
    right: [["constructor", 1]],
    wrong: /TypeError: Cannot read properties of undefined/,
  },
  {
    id: "colliding-merge-keys",
    title: "merge matches different keys whose text holds an underscore",
    documented: "An inner merge joins two frames on the given key columns.",
    source: MERGE,
    statements: [
      'const left = new dfd.DataFrame({ a: ["x_y"], b: ["z"] });',
      'const right = new dfd.DataFrame({ a: ["x"], b: ["y_z"] });',
    ],
    result: 'dfd.merge({ left, right, on: ["a", "b"], how: "inner" }).values',
    right: [],
    wrong: [["x_y", "z"]],
  },
  {
    id: "concat-changes-first-frame",
    title: "concat adds rows to the columns of its first frame, and so repeats them",
    documented: "concat gives a frame of the given frames, one after another along the axis.",
    source: CONCAT,
    statements: [
      "const first = new dfd.DataFrame({ a: [1], b: [1] });",
      "const second = new dfd.DataFrame({ a: [2], b: [2] });",
    ],
    result: 'dfd.concat({ dfList: [first, second, first], axis: 0 }).column("a").values',
    right: [1, 2, 1],
    wrong: [1, 2, 1, 2],
  },
  {
    id: "replacing-column-gives-nothing",
    title: "addColumn gives undefined when it replaces a column",
    documented:
      "addColumn replaces a column that exists, and gives a DataFrame unless inplace is set.",
    source: FRAME,
    statements: ["const df = new dfd.DataFrame({ a: [1] });"],
    result: 'df.addColumn("a", [2])?.values',
    right: [[2]],
    wrong: undefined,
  },
  {
    id: "as-type-changes-its-frame",
    title: "asType changes the frame that it is called on",
    documented: "asType works in place only if inplace is set, which by default it is not.",
    source: FRAME,
    statements: ["const df = new dfd.DataFrame({ a: [1.5] });", 'df.asType("a", "int32");'],
    result: "df.values",
    right: [[1.5]],
    wrong: [[1]],
  },
  {
    id: "drop-duplicates-reverses",
    title: "dropDuplicates reverses its Series when it keeps the last",
    documented: "dropDuplicates works in place only if inplace is set, which by default it is not.",
    source: SERIES,
    statements: [
      "const series = new dfd.Series([1, 2, 3]);",
      'series.dropDuplicates({ keep: "last" });',
    ],
    result: "series.values",
    right: [1, 2, 3],
    wrong: [3, 2, 1],
  },
  {
    id: "small-number-as-int32",
    title: "asType turns 0.0000005 into the integer 5",
    documented: "asType casts the values of a Series to the given dtype.",
    source: SERIES,
    statements: [],
    result: 'new dfd.Series([0.0000005]).asType("int32").values',
    right: [0],
    wrong: [5],
  },
  {
    id: "fill-with-empty-string",
    title: "Series.fillNa takes the empty string for no value at all",
    documented: "fillNa replaces missing values with the given number, string or boolean.",
    source: SERIES,
    statements: [],
    result: 'new dfd.Series(["a", null]).fillNa("").values',
    right: ["a", ""],
    wrong: /value must be specified/,
  },
  {
    id: "median-of-small-numbers",
    title: "median takes very small numbers for equal, and picks the wrong one",
    documented: "median gives the median of the values.",
    source: SERIES,
    statements: [],
    result: "new dfd.Series([1e-20, 2e-20, 3e-20]).median()",
    right: 2e-20,
    wrong: 1e-20,
  },
];
