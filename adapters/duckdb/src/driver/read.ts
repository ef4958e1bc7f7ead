/** Runs a relation for its values. */
import { writeQuery } from "@isoframe/sql/query";
import { type Column, columnOf } from "@isoframe/sql/relation";
import { column, item } from "@isoframe/sql/tree/build";
import type { Sql } from "@isoframe/sql/tree/nodes";
import {
  type ColumnData,
  type Field,
  packColumn,
  type TableData,
} from "@isoframe/standard/data/column-data";
import { withOrigin } from "@isoframe/standard/data/origin";
import type { Dtype } from "@isoframe/standard/dtypes/dtype";
import type { ArrowTable } from "@isoframe/standard/interchange/arrow/shapes";
import { tableFromArrow } from "@isoframe/standard/interchange/tables/arrow-table";
import { duckdbDialect } from "../dialect/dialect.ts";
import { queryOf } from "../dialect/query.ts";
import type { DuckDBRelation } from "../dialect/relation.ts";
import { canName } from "../dialect/syntax.ts";
import { fromText, rowsAt } from "./carried.ts";
import { hasArrowForm, isDecimal } from "./native-types.ts";
import { decodeColumn, readableAs, type Transfer, transferredAs } from "./results.ts";
import type { Session } from "./session.ts";

/** How one column is read: what is selected for it, and how its data is made of that. */
export interface Reading {
  readonly outputs: readonly { readonly sql: Sql; readonly dtype: Dtype }[];
  readonly finish: (...columns: ColumnData[]) => ColumnData;
}

/** Where the readable form is not its own, that comes too, as the origin that `toNative` gives back. */
function nativeReading(value: Sql, type: string, transfer: Transfer): Reading {
  const sql = readableAs(value, type, transfer);
  if (isDecimal(type)) return { outputs: [{ sql, dtype: "string" }], finish: fromText };
  const readable = { sql, dtype: "unknown" } as const;
  if (sql === value) return { outputs: [readable], finish: (column) => column };
  if (!hasArrowForm(type))
    return { outputs: [readable], finish: ({ values }) => packColumn("unknown", values) };
  return {
    outputs: [readable, { sql: value, dtype: "unknown" }],
    finish: (values, own) => withOrigin(own.origin!, () => values),
  };
}

export function readingOf({ dtype }: Field, { id, opaque }: Column, transfer: Transfer): Reading {
  const value = column(id);
  switch (opaque?.kind) {
    case undefined:
      return {
        outputs: [{ sql: transferredAs(value, dtype, transfer), dtype }],
        finish: (column) => column,
      };
    case "text":
      return { outputs: [{ sql: value, dtype: "string" }], finish: fromText };
    case "indexed":
      return {
        outputs: [{ sql: value, dtype: "int32" }],
        finish: (positions) => rowsAt(opaque.column, positions),
      };
    case "native":
      return nativeReading(value, opaque.type, transfer);
  }
}

/** Runs the relation with these expressions as its columns, under distinct names. */
export function runSelecting(
  session: Session,
  relation: DuckDBRelation,
  fields: readonly Field[],
  expressions: readonly Sql[],
): Promise<ArrowTable> {
  const outputs = expressions.map((sql, at) => item(sql, `c${at}`));
  return session.run(queryOf(relation, fields, outputs));
}

/** Takes the columns that were selected for a reading from the front of `selected`. */
export function finishReading(
  { name }: Field,
  { outputs, finish }: Reading,
  selected: ColumnData[],
): ColumnData {
  return finish(...outputs.map(({ dtype }) => decodeColumn(selected.shift()!, { name, dtype })));
}

export async function readRelation(
  session: Session,
  relation: DuckDBRelation,
  fields: readonly Field[],
): Promise<TableData> {
  const readings = fields.map((field) =>
    readingOf(field, columnOf(relation, field), session.transfer),
  );
  const expressions = readings.flatMap(({ outputs }) => outputs.map(({ sql }) => sql));
  const { columns, length } = tableFromArrow(
    await runSelecting(session, relation, fields, expressions),
  );
  const selected = [...columns];
  return {
    fields,
    length,
    columns: fields.map((field, at) => finishReading(field, readings[at]!, selected)),
  };
}

/** The query for people to read. */
export function describeRelation(relation: DuckDBRelation, fields: readonly Field[]): string {
  const outputs = fields.map((field) => {
    const { id } = columnOf(relation, field);
    return item(column(id), canName(field.name) ? field.name : id);
  });
  const query = writeQuery(
    relation,
    outputs,
    duckdbDialect,
    (source, position) => source.summary?.(position) ?? source.query(position),
  );
  return query.write({ keepsScanOrder: true, stopsEarly: false });
}
