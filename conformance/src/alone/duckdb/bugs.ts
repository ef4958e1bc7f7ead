/** Results that are wrong by DuckDB's own documentation. */
import type { Bug, Passage } from "../phrasebook.ts";
import { ROWS } from "./reading.ts";
import { queryCall } from "./syntax.ts";

const PAGES = "https://github.com/duckdb/duckdb-web/blob";
const CASTS = `${PAGES}/08708ff935880d72ec9560954aac87ed8e43602a/docs/stable/sql/expressions/cast.md`;
const ORDER = `${PAGES}/08708ff935880d72ec9560954aac87ed8e43602a/docs/stable/sql/dialect/order_preservation.md`;
const NULLS = `${PAGES}/214afeedfe04e5df81ac93f01c89e694de6486a1/docs/stable/sql/data_types/nulls.md`;
const NUMBERS = `${PAGES}/11414848fe1dab56e8371e45d6569c24842ee4b1/docs/stable/sql/data_types/numeric.md`;

function query(...lines: readonly string[]): Passage {
  return { statements: [`const result = ${queryCall(lines)};`], result: ROWS };
}

/** The optimizer has statistics only of a stored table, and pushes filters only into its scan. */
function queryOnTable(rows: string, ...lines: readonly string[]): Passage {
  const { statements, result } = query(`CREATE TABLE df AS ${rows};`, ...lines);
  return { statements: [...statements, 'connection.query("DROP TABLE df");'], result };
}

export const bugs: readonly Bug[] = [
  {
    id: "late-error-swallowed",
    title: "An error late in a large result is swallowed, and rows are missing",
    documented: "A cast of text that is no number to INTEGER throws a conversion error.",
    source: CASTS,
    statements: [
      `const sql = "SELECT CAST(if(i < 299999, '1', 'x') AS INTEGER) FROM range(300000) AS t(i)";`,
      "let outcome;",
      "try {",
      '  outcome = connection.query(sql).numRows < 300000 ? "rows are missing" : "every row";',
      "} catch {",
      '  outcome = "an error";',
      "}",
    ],
    result: "{ outcome }",
    right: { outcome: "an error" },
    wrong: { outcome: "rows are missing" },
  },
  {
    id: "limit-before-join",
    title: "A join finds a row that the LIMIT beneath it leaves out",
    documented: "FROM and LIMIT keep a table's order, so the subquery holds only 1, 2 and 3.",
    source: ORDER,
    ...queryOnTable(
      "SELECT range + 1 AS a FROM range(10)",
      "SELECT a FROM (FROM df LIMIT 3) JOIN (VALUES (6::BIGINT)) AS other(a) USING (a)",
    ),
    right: [],
    wrong: [{ a: 6n }],
  },
  {
    id: "lag-restarts-in-union",
    title: "lag starts again at each branch of a UNION ALL",
    documented: "UNION ALL and a window with an empty OVER both keep the order of the rows.",
    source: ORDER,
    ...query("SELECT lag(a) OVER () AS x FROM (SELECT 1 AS a UNION ALL SELECT 2)"),
    right: [{ x: null }, { x: 1 }],
    wrong: [{ x: null }, { x: null }],
  },
  {
    id: "date-trunc-nulls",
    title: "count takes the date_trunc of a null for a value",
    documented: "A function of a null is null, and an aggregate such as count ignores nulls.",
    source: NULLS,
    ...queryOnTable(
      "FROM (VALUES (DATE '2020-01-15'), (NULL)) AS t(a)",
      "SELECT count(date_trunc('month', a)) AS x FROM df",
    ),
    right: [{ x: 1n }],
    wrong: [{ x: 2n }],
  },
  {
    id: "infinite-date-parts",
    title: "The month of an infinite date is null, yet IS NULL is false of it",
    documented: "IS NULL is true of a value that is null.",
    source: NULLS,
    ...queryOnTable(
      "SELECT DATE 'infinity' AS a",
      "SELECT month(a) AS x, month(a) IS NULL AS y FROM df",
    ),
    right: [{ x: null, y: true }],
    wrong: [{ x: null, y: false }],
  },
  {
    id: "inner-anchors",
    title: "regexp_matches ignores where an anchor stands in the pattern",
    documented:
      "Patterns are those of RE2, in which $ is the end of the text, so $a matches nothing.",
    source: "https://duckdb.org/docs/current/sql/functions/regular_expressions",
    ...query("SELECT regexp_matches(a, '$a') AS x FROM (VALUES ('a')) AS df(a)"),
    right: [{ x: false }],
    wrong: [{ x: true }],
  },
  {
    id: "power-of-two-text",
    title: "The DOUBLE 2^81 is cast to the text of twice its value",
    documented: "A cast converts a value to the corresponding value of the other type.",
    source: CASTS,
    ...query("SELECT CAST(pow(2, 81) AS VARCHAR) AS x"),
    right: [{ x: "2.4178516392292583e+24" }],
    wrong: [{ x: "4.835703278458517e+24" }],
  },
  {
    id: "atanh-sign",
    title: "atanh(-1) is positive infinity",
    documented:
      "Infinities follow IEEE 754, except that some functions throw. By it, atanh(-1) is negative.",
    source: NUMBERS,
    ...query("SELECT atanh(-1) AS x"),
    right: [{ x: -Infinity }],
    wrong: [{ x: Infinity }],
  },
  {
    id: "zeros-taken-for-one",
    title: "A division by -0 gives the result of a division by 0 in the same query",
    documented: "Infinities follow IEEE 754, by which a positive number over -0 is -Infinity.",
    source: NUMBERS,
    ...query(
      "SELECT a / 0::DOUBLE AS x, a / '-0.0'::DOUBLE AS y FROM (VALUES (6::DOUBLE)) AS df(a)",
    ),
    right: [{ x: Infinity, y: -Infinity }],
    wrong: [{ x: Infinity, y: Infinity }],
  },
  {
    id: "decimals-unscaled",
    title: "A DECIMAL is read without its scale",
    documented: "A DECIMAL holds an exact value, with as many digits after the point as its scale.",
    source: NUMBERS,
    statements: ['const [row] = connection.query("SELECT 1.234::DECIMAL(4, 3) AS x").toArray();'],
    result: "{ x: String(row.x) }",
    right: { x: "1.234" },
    wrong: { x: "1234" },
  },
];
