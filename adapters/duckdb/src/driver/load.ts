/** Relations on rows that the backend holds itself: data from JS, and results that it keeps. */
import { type Facts, factsOfDtype } from "@isoframe/sql/facts";
import { Identifiers } from "@isoframe/sql/identifiers";
import { type Column, type Opaque, relationOn, type Source } from "@isoframe/sql/relation";
import {
  castTo,
  column,
  constant,
  FALSE,
  item,
  passed,
  select,
  table,
} from "@isoframe/sql/tree/build";
import type { Item, SelectNode, Sql } from "@isoframe/sql/tree/nodes";
import {
  type ColumnData,
  type Field,
  type TableData,
  unpackColumn,
} from "@isoframe/standard/data/column-data";
import { isNested } from "@isoframe/standard/dtypes/nested";
import { MAX_INLINE_CELLS, MAX_INLINE_TEXT } from "../choices.ts";
import { duckdbDialect } from "../dialect/dialect.ts";
import { queryOf } from "../dialect/query.ts";
import type { DuckDBRelation } from "../dialect/relation.ts";
import type { DuckDBContext } from "../dialect/sites.ts";
import {
  hidesRowIds,
  identifier,
  requireWellFormed,
  spellLiteral,
  sqlType,
} from "../dialect/syntax.ts";
import { standIn } from "./carried.ts";
import type { Session } from "./session.ts";
import { listed, type StoredColumn, type StoredTable, summaryOf } from "./stored-table.ts";
import { hasTuples, parseType, writeType } from "./type-names.ts";

function storedColumn(
  id: string,
  { name, dtype }: Field,
  opaque: Opaque | undefined,
): StoredColumn {
  const held = opaque === undefined ? dtype : opaque.kind === "indexed" ? "int32" : "string";
  const type = opaque?.kind === "native" ? writeType(parseType(opaque.type)) : sqlType(held);
  return { id, type, field: { name, dtype: held } };
}

function isSmall({ columns, length }: TableData): boolean {
  const isShort = (value: unknown): boolean => (value as string).length <= MAX_INLINE_TEXT;
  const isWritable = ({ dtype, values }: ColumnData): boolean =>
    dtype === "string" ? (values as string[]).every(isShort) : !isNested(dtype);
  return length === 0 || (length * columns.length <= MAX_INLINE_CELLS && columns.every(isWritable));
}

function valuesQuery(
  stored: readonly StoredColumn[],
  { columns, length }: TableData,
  position: string | undefined,
): SelectNode {
  if (length === 0) {
    const nulls = stored.map(({ id, type }) => item(constant(`NULL::${type}`), id));
    return select([...nulls, ...listed(constant(0), position)], undefined, { where: [FALSE] });
  }
  const cells = columns.map((column, at) =>
    unpackColumn(column).map((value) => {
      if (typeof value === "string") requireWellFormed(value, stored[at]!.field.name);
      return spellLiteral(value, column.dtype);
    }),
  );
  const ids = stored.map(({ id }) => id);
  if (position !== undefined) {
    ids.push(position);
    cells.push(Array.from({ length }, (_, row) => String(row)));
  }
  const rows = Array.from({ length }, (_, row) => `(${cells.map((all) => all[row]).join(", ")})`);
  return select(
    passed(ids),
    table(`(VALUES ${rows.join(", ")}) AS frame(${ids.map(identifier).join(", ")})`, "frame"),
  );
}

/** Sends nothing to the database yet. `factsOf` tells what is known about a column. */
export function loadData(
  session: Session,
  given: TableData,
  factsOf: (column: ColumnData) => Facts,
  context: DuckDBContext,
): DuckDBRelation {
  const identifiers = new Identifiers();
  const columns = new Map<string, Column>();
  const stored: StoredColumn[] = [];
  const held = given.fields.map((field, at) => {
    const [column, opaque] = standIn(field, given.columns[at]!);
    const named = identifiers.forColumn(field.name, duckdbDialect, context);
    const id = hidesRowIds(named) ? identifiers.fresh("column") : named;
    // explain() stands in for any table with an empty one, and must show every guard it may need.
    const facts = given.length === 0 ? factsOfDtype(field.dtype) : factsOf(column);
    columns.set(field.name, { id, facts, opaque });
    stored.push(storedColumn(id, field, opaque));
    return column;
  });
  const data = { fields: stored.map(({ field }) => field), columns: held, length: given.length };
  const source: Source = isSmall(data)
    ? {
        isTable: true,
        summary: summaryOf(stored),
        query: (position) => valuesQuery(stored, data, position),
      }
    : session.table(stored, data);
  return relationOn(source, columns, identifiers.fresh("row"));
}

/** A table cannot have a struct without field names. */
function storable({ id, opaque }: Column): Sql {
  return opaque?.kind === "native" && hasTuples(opaque.type)
    ? castTo(column(id), writeType(parseType(opaque.type)))
    : column(id);
}

/** The same rows in a temporary table, which is filled when it is first needed. */
export function storeRelation(
  session: Session,
  input: DuckDBRelation,
  fields: readonly Field[],
): [DuckDBRelation, StoredTable] {
  const identifiers = new Identifiers();
  const columns = new Map<string, Column>();
  const outputs: Item[] = [];
  const stored = fields.map((field) => {
    const column = input.columns.get(field.name)!;
    const id = identifiers.fresh("kept");
    columns.set(field.name, { ...column, id });
    outputs.push(item(storable(column), id));
    return storedColumn(id, field, column.opaque);
  });
  const table = session.table(stored, queryOf(input, fields, outputs));
  return [relationOn(table, columns, identifiers.fresh("row")), table];
}
