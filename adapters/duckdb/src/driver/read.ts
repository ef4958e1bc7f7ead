/** Runs a relation for its values. */
import {
  type ColumnData,
  type Field,
  isValid,
  type TableData,
} from "@isoframe/standard/data/column-data";
import { duckdbDialect } from "../sql/duckdb/dialect.ts";
import { canName, identifier } from "../sql/duckdb/syntax.ts";
import { writeQuery } from "../sql/query.ts";
import { columnOf, type Opaque, type Relation } from "../sql/relation.ts";
import { isTextual, textOf } from "./native-types.ts";
import { decodeTable, transferredAs } from "./results.ts";
import type { Session } from "./session.ts";

function restored(column: ColumnData, opaque: Opaque | undefined): ColumnData {
  if (opaque === undefined) return column;
  const { length, validity } = column;
  const values = Array.from(column.values as ArrayLike<unknown>, (value, row) => {
    if (!isValid(validity, row)) return null;
    return opaque.kind === "indexed" ? opaque.values[value as number] : value;
  });
  return { dtype: "unknown", length, validity, values };
}

export async function readRelation(
  session: Session,
  relation: Relation,
  fields: readonly Field[],
): Promise<TableData> {
  const outputs = fields.map((field, at) => {
    const { id, opaque } = columnOf(relation, field);
    if (opaque?.kind === "native" && isTextual(opaque.type))
      return `${textOf(id, opaque.type)} AS c${at}`;
    return `${transferredAs(id, field.dtype, session.transfer)} AS c${at}`;
  });
  const result = await session.run(writeQuery(relation, outputs, duckdbDialect));
  const { columns, length } = decodeTable(result, fields);
  const opaques = fields.map((field) => columnOf(relation, field).opaque);
  return { fields, length, columns: columns.map((column, at) => restored(column, opaques[at])) };
}

/** The query for people to read. */
export function describeRelation(relation: Relation, fields: readonly Field[]): string {
  const outputs = fields.map((field) => {
    const { id } = columnOf(relation, field);
    const alias = identifier(field.name);
    return alias === id || !canName(field.name) ? id : `${id} AS ${alias}`;
  });
  return writeQuery(relation, outputs, duckdbDialect, (source) => source.summary ?? source.query())
    .sql;
}
