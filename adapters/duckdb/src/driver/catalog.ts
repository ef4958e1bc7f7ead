/** Relations on the user's own tables, views and queries, which are read afresh by each execution. */
import { factsOfDtype } from "@isoframe/sql/facts";
import { Identifiers } from "@isoframe/sql/identifiers";
import { rowNumber } from "@isoframe/sql/order";
import { type Column, type Exposure, relationOn, type Source } from "@isoframe/sql/relation";
import { column, item, joined, node, select, sql, table } from "@isoframe/sql/tree/build";
import type { Item, SelectNode, Sql, TableNode } from "@isoframe/sql/tree/nodes";
import type { Field } from "@isoframe/standard/data/column-data";
import { show, ValueError } from "@isoframe/standard/basics/errors";
import { duckdbDialect } from "../dialect/dialect.ts";
import type { DuckDBRelation } from "../dialect/relation.ts";
import type { DuckDBContext } from "../dialect/sites.ts";
import {
  canName,
  hidesRowIds,
  identifier,
  print,
  quoted,
  raise,
  requireWellFormed,
  ROW_ID,
  text,
} from "../dialect/syntax.ts";
import { messageOf } from "./errors.ts";
import { adoptColumn, textsIn } from "./native-types.ts";
import { valuesOf } from "./results.ts";
import type { Session } from "./session.ts";
import { listed } from "./stored-table.ts";
import { parseType } from "./type-names.ts";
import { nameParts, singleStatement } from "./user-sql.ts";

const TAKE_AGAIN = "Take it again with table() or sql()";

interface DescribedColumn {
  readonly name: string;
  readonly type: string;
  /** Its identifier within `from`. */
  readonly id: string;
  /** Whether a collation makes it, or text within it, compare other than by code point. */
  readonly isCollated: boolean;
}

/**
 * DuckDB settles this as it plans. DESCRIBE calls the type of a bare NULL an INTEGER. The columns
 * are qualified, since an item of the same name would stand in for one that has been dropped.
 */
function typesAreUnchanged(columns: readonly DescribedColumn[], from: TableNode): Sql {
  const plain = (type: Sql): Sql => sql`replace(${type}, '"NULL"', 'INTEGER')`;
  const changes = columns.map(({ name, type, id }) => {
    const problem = `but held ${type} when its frame was made. ${TAKE_AGAIN}`;
    const found = sql`typeof(${column(id, from.name)})`;
    return sql`WHEN ${plain(found)} <> ${plain(text(type))} THEN ${raise("DTypeError", name, found, problem)}`;
  });
  return sql`CASE ${joined(changes, " ")} ELSE TRUE END`;
}

/** What `table()` and `sql()` have found out, for `fromNative` to make a frame of. */
export class Described {
  readonly from: TableNode;
  readonly columns: readonly DescribedColumn[];
  /** Absent for a plain table, which has row ids. */
  readonly exposure: Exposure | undefined;

  constructor(
    from: TableNode,
    columns: readonly DescribedColumn[],
    exposure: Exposure | undefined,
  ) {
    this.from = from;
    this.columns = columns;
    this.exposure = exposure;
  }

  adopt(context: DuckDBContext): { table: DuckDBRelation; fields: Field[] } {
    const identifiers = new Identifiers();
    const columns = new Map<string, Column>();
    const items: Item[] = [];
    const fields = this.columns.map(({ name, type, id: given, isCollated }) => {
      const { field, value } = adoptColumn(name, type, column(given), isCollated);
      const id = identifiers.forColumn(name, duckdbDialect, context);
      const opaque = field.dtype === "unknown" ? ({ kind: "native", type } as const) : undefined;
      columns.set(name, { id, facts: factsOfDtype(field.dtype), opaque });
      items.push(item(value, id));
      return field;
    });
    const { from, exposure } = this;
    // Only a table has row ids. The rows of a view or a query are numbered as it gives them.
    const number = exposure ? rowNumber([]) : ROW_ID;
    const summary = (position?: string): SelectNode =>
      select([...items, ...listed(number, position)], from, {
        shape: exposure && position !== undefined ? "windowed" : "rowwise",
      });
    const source: Source = {
      isTable: !exposure,
      hasRowIds: !exposure,
      userText: from.spelling,
      summary,
      query: (position) =>
        node({ ...summary(position), where: [typesAreUnchanged(this.columns, from)] }),
    };
    const rows = relationOn(source, columns, identifiers.fresh("row"), exposure);
    return { table: { ...rows, extent: exposure && "open" }, fields };
  }
}

async function ask(session: Session, query: string, subject: string): Promise<unknown[][]> {
  try {
    return valuesOf(await session.ask(query));
  } catch (cause) {
    if (cause instanceof ValueError) throw cause;
    throw new ValueError(`DuckDB cannot read ${subject}.`, messageOf(cause), { cause });
  }
}

/** DESCRIBE does not show collations, but a null of the column's type passes its own on. */
async function findCollated(
  session: Session,
  from: string,
  allIds: readonly string[],
  types: readonly string[],
): Promise<Set<string>> {
  const texts = allIds.flatMap((id, at) =>
    textsIn(parseType(types[at]!), column(id)).map((value) => ({ id, value })),
  );
  if (texts.length === 0) return new Set();
  const ids = [...new Set(texts.map(({ id }) => id))];
  const checks = texts.map(({ value }, at) => {
    const compare = (a: string, b: string): string => `coalesce(${print(value)}, '${a}') <= '${b}'`;
    return `${compare("a", "A")} OR ${compare("é", "e")} OR ${compare("é", "e\u0302")} AS c${at}`;
  });
  const nulls = `(SELECT 1) LEFT JOIN (SELECT ${ids.map(identifier).join(", ")} FROM ${from} LIMIT 0) ON TRUE`;
  const answers = await ask(session, `SELECT ${checks.join(", ")} FROM ${nulls}`, from);
  return new Set(texts.filter((_, at) => Boolean(answers[at]![0])).map(({ id }) => id));
}

/** A view or a query may drop rows or have branches. Only its plan shows a LIMIT within a view. */
async function exposureOf(session: Session, from: string): Promise<Exposure> {
  const [, plans] = await ask(session, `EXPLAIN SELECT * FROM ${from}`, from);
  return { dropsRows: true, branches: true, sliced: plans!.join().includes("LIMIT"), growth: 1 };
}

async function described(
  session: Session,
  [names, types]: readonly unknown[][],
  ids: readonly string[],
  from: TableNode,
  isTable: boolean,
): Promise<Described> {
  const collated = await findCollated(session, from.spelling, ids, types as string[]);
  const columns = ids.map((id, at) => ({
    name: names![at] as string,
    type: types![at] as string,
    id,
    isCollated: collated.has(id),
  }));
  return new Described(
    from,
    columns,
    isTable ? undefined : await exposureOf(session, from.spelling),
  );
}

/** Tables come first, since listing the views takes longer than many a query. */
async function isInCatalog(session: Session, name: string, subject: string): Promise<boolean> {
  for (const kind of ["table", "view"]) {
    const lookup = `SELECT 1 FROM duckdb_${kind}s() WHERE lower(${kind}_name) = lower(${quoted(name)})`;
    const [found] = await ask(
      session,
      kind === "view" ? `${lookup} AND NOT internal` : lookup,
      subject,
    );
    if (found!.length > 0) return true;
  }
  return false;
}

async function describeStored(
  session: Session,
  parts: readonly string[],
  subject: string,
): Promise<Described> {
  const from = parts.map(identifier).join(".");
  // A view has no row ids, so there the name means the bool of the query around it.
  const rowId = `(SELECT (SELECT ${print(ROW_ID)} FROM ${from}) FROM (SELECT TRUE AS ${print(ROW_ID)})) AS probe`;
  const [names, types] = await ask(session, `DESCRIBE SELECT *, ${rowId} FROM ${from}`, subject);
  const ids = (names as string[]).slice(0, -1);
  const isTable = types!.pop() === "BIGINT" && !ids.some(hidesRowIds);
  return described(session, [names!, types!], ids, table(from, parts.at(-1)!), isTable);
}

/**
 * Looks the name up first, because DuckDB would take an unknown one for a file or an address. A
 * single word is neither, so the lookup, which takes longer than many a query, is left out for one
 * that has been found before.
 */
export async function describeTable(session: Session, name: string): Promise<Described> {
  const subject = `the table ${show(name)}`;
  if (session.foundWords.has(name)) {
    const found = await describeStored(session, [name], subject).catch(() => undefined);
    if (found !== undefined) return found;
    session.foundWords.delete(name);
  }
  for (const parts of canName(name) ? [[name], nameParts(name) ?? [name]] : []) {
    if (!(await isInCatalog(session, parts.at(-1)!, subject))) continue;
    if (/^\w+$/.test(name)) session.foundWords.add(name);
    return describeStored(session, parts, subject);
  }
  throw new ValueError(
    `DuckDB has no table or view ${show(name)}.`,
    'Write it as "name" or "schema.name". For a query, use sql().',
  );
}

export async function describeQuery(session: Session, query: string): Promise<Described> {
  if (query.includes("\0"))
    throw new ValueError(
      "the query has a NUL character, where DuckDB would end it.",
      "Write chr(0).",
    );
  const subquery = `(${singleStatement(requireWellFormed(query))})`;
  const subject = `the query ${show(query)}`;
  // Only the first form keeps names such as "a" and "A" apart; only the second takes SHOW.
  const description = await ask(session, `DESCRIBE ${subquery}`, subject).catch(() =>
    ask(session, `DESCRIBE SELECT * FROM ${subquery}`, subject),
  );
  // Columns are read by name, so that they are found wherever a later execution has them. Within a
  // subquery, DuckDB tells equal names apart by a suffix.
  const given = description[0] as string[];
  const areDistinct = new Set(given.map((name) => name.toLowerCase())).size === given.length;
  const [names] = areDistinct
    ? description
    : await ask(session, `DESCRIBE SELECT * FROM ${subquery}`, subject);
  const areNameable = (names as string[]).every(canName);
  const ids = (names as string[]).map((name, at) => (areNameable ? name : `c${at}`));
  const from = `${subquery} AS query${areNameable ? "" : `(${ids.join(", ")})`}`;
  return described(session, description, ids, table(from, "query"), false);
}
