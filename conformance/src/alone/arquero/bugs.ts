/** Results of Arquero that its own documentation rules out. */
import type { Bug } from "../phrasebook.ts";

const SOURCE = "https://github.com/uwdata/arquero/blob/v8.0.3/src";
const VERBS = `${SOURCE}/table/ColumnTable.js`;

export const bugs: readonly Bug[] = [
  {
    id: "colliding-group-keys",
    title: "groupby merges different keys whose text holds a quote and a bar",
    documented: "groupby groups rows by their values in the given columns.",
    source: VERBS,
    statements: [`const df = aq.table({ a: ['x"|"y', "x"], b: ["z", 'y"|"z'] });`],
    result: 'df.groupby("a", "b").count().array("count")',
    right: [1, 1],
    wrong: [2],
  },
  {
    id: "colliding-join-keys",
    title: "join matches different keys whose text holds a quote and a bar",
    documented: "A join on key columns pairs the rows whose keys are equal.",
    source: VERBS,
    statements: [
      `const left = aq.table({ a: ['x"|"y'], b: ["z"] });`,
      `const right = aq.table({ a: ["x"], b: ['y"|"z'] });`,
    ],
    result: 'left.join(right, [["a", "b"], ["a", "b"]]).numRows()',
    right: 0,
    wrong: 1,
  },
  {
    id: "cross-with-no-rows",
    title: "cross with an empty table gives rows",
    documented:
      "cross gives the Cartesian product of two tables, and that is empty if either of them is.",
    source: VERBS,
    statements: [],
    result: "aq.table({ a: [1] }).cross(aq.table({ b: [] })).objects()",
    right: [],
    wrong: [{ a: 1, b: undefined }],
  },
  {
    id: "function-in-orderby",
    title: "orderby throws for a key that calls a function of op",
    documented: "A key of orderby may be any table expression that has no window function.",
    source: VERBS,
    statements: ["const df = aq.table({ a: [-2, 1] });"],
    result: 'df.orderby((d) => aq.op.abs(d.a)).array("a")',
    right: [1, -2],
    wrong: /fn\.abs is not a function/,
  },
  {
    id: "rolling-sum-after-infinity",
    title: "A rolling sum stays NaN after an infinity has left its window",
    documented: "rolling computes an aggregate over the rows within the window's frame.",
    source: `${SOURCE}/helpers/rolling.js`,
    statements: ["const df = aq.table({ a: [Infinity, 1, 2, 3] });"],
    result: 'df.derive({ sum: aq.rolling((d) => aq.op.sum(d.a), [-1, 0]) }).array("sum")',
    right: [Infinity, Infinity, 3, 5],
    wrong: [Infinity, Infinity, NaN, NaN],
  },
  {
    id: "rolling-sum-after-a-large-value",
    title: "A rolling sum stays wrong after a large value has left its window",
    documented: "rolling computes an aggregate over the rows within the window's frame.",
    source: `${SOURCE}/helpers/rolling.js`,
    statements: ["const df = aq.table({ a: [1e20, 1, 2, 3] });"],
    result: 'df.derive({ sum: aq.rolling((d) => aq.op.sum(d.a), [-1, 0]) }).array("sum").slice(2)',
    right: [3, 5],
    wrong: [2, 4],
  },
];
