/** Reads the tables of Arrow JS and Flechette by their shape, so it takes any version and loads none. */
import type { TableData } from "../../data/column-data.ts";
import { fieldOf, type FieldType } from "../../data/field.ts";
import { wholeOrigin, withOrigin } from "../../data/origin.ts";
import { ValueError } from "../../basics/errors.ts";
import { checkDistinctNames } from "../../plan/fields.ts";
import { nativeOf, readColumn, type SchemaMetadata } from "./arrow-adopt.ts";
import { lengthOf } from "../arrow/check.ts";
import { readArrowBatches } from "../arrow/column.ts";
import { withTrueType } from "../arrow/own-types.ts";
import {
  type ArrowColumn,
  type ArrowTable,
  type ArrowType,
  isArrowTable,
  isArrowVector,
  isFlechetteTable,
  refuseLookAlike,
} from "../arrow/shapes.ts";
import { arrowLayoutOf, plainField } from "../arrow/types.ts";
import { malformed } from "../chunks/chunk.ts";
import type { ImportedColumn } from "../chunks/decode.ts";
import { columnFromFlechette } from "./flechette-columns.ts";
import type { FlechetteTable } from "../arrow/flechette-shapes.ts";

export { isArrowTable, isFlechetteTable } from "../arrow/shapes.ts";

/** A malformed column, which says what is wrong with it to whatever reads it. */
function refusedColumn(source: ArrowColumn, error: ValueError): ImportedColumn {
  let type: FieldType = { dtype: "unknown", native: nativeOf(source.field) };
  try {
    // With the dtype that it claims, a step on it gets as far as reading it.
    const { dtype } = readArrowBatches(source.field, { data: [] }, true);
    if (dtype !== "unknown") type = { dtype };
  } catch {
    // The type itself is what is wrong.
  }
  const column = withOrigin(wholeOrigin({ length: lengthOf(source), column: {} }), () => {
    throw error;
  });
  return { field: fieldOf(source.field.name, type), column };
}

/** Whether each row takes up memory, so that a sound column shows that its rows are there. */
function provesLength(type: ArrowType): boolean {
  const layout = arrowLayoutOf(type);
  if (layout === "null" || layout === "runs" || type.listSize === 0 || type.byteWidth === 0)
    return false;
  return layout !== "children" || !!type.children?.some((child) => provesLength(child.type));
}

/**
 * A table of these columns, each of which must have `numRows` rows. A malformed one is refused when
 * it is read, or at once if no other shows that the number of rows is true.
 */
export function tableFromArrowColumns(
  sources: readonly ArrowColumn[],
  numRows: number,
  metadata: SchemaMetadata,
  allowCopy: boolean,
  prepare = (source: ArrowColumn): ArrowColumn => source,
): TableData {
  checkDistinctNames(
    sources.map(({ field }) => field.name),
    "Rename one of them in Arrow first.",
  );
  const length = sources.length === 0 ? 0 : numRows;
  let refusal: ValueError | undefined;
  let isLengthProven = false;
  const imported = sources.map((source) => {
    const rows = lengthOf(source);
    if (rows !== length)
      throw malformed(source.field.name, `it has ${rows} rows where its table has ${length}`);
    try {
      const prepared = prepare(source);
      const read = readColumn(prepared, allowCopy, metadata);
      isLengthProven ||= provesLength(prepared.field.type);
      return read;
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      refusal ??= error;
      return refusedColumn(source, error);
    }
  });
  if (refusal !== undefined && !isLengthProven) throw refusal;
  return {
    fields: imported.map(({ field }) => field),
    columns: imported.map(({ column }) => column),
    length,
    metadata: Object.fromEntries(metadata ?? []),
  };
}

function columnsOf(table: ArrowTable | FlechetteTable): ArrowColumn[] {
  if (isFlechetteTable(table))
    return table.schema.fields.map((field, at) => columnFromFlechette(field, table.children[at]!));
  if (!isArrowTable(table)) throw refuseLookAlike(table);
  const { batches = [table] } = table as { batches?: unknown[] };
  const structs = (batches as { data: ArrowColumn["data"][number] }[]).map(({ data }) => data);
  return table.schema.fields.map((field, at) => ({
    field: plainField(field),
    // A table that is made from empty vectors holds those in place of their batches.
    data: structs.flatMap(({ children: { [at]: child } }) =>
      isArrowVector(child) ? child.data : (child ?? []),
    ),
  }));
}

/** Shares the memory of fixed-width columns. Reading a malformed column is a `ValueError`. */
export function tableFromArrow(table: ArrowTable | FlechetteTable, allowCopy = true): TableData {
  return tableFromArrowColumns(
    columnsOf(table),
    table.numRows,
    table.schema.metadata,
    allowCopy,
    withTrueType,
  );
}
