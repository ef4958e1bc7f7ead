/** Reads the tables of Arrow JS and Flechette by their shape, so it takes any version and loads none. */
import {
  type ColumnData,
  type Field,
  packColumn,
  type TableData,
  unpackColumn,
} from "../data/column-data.ts";
import { fieldOf, type FieldType, lazyField } from "../data/field.ts";
import { wholeOrigin, withOrigin } from "../data/origin.ts";
import { checkDistinctNames } from "../plan/fields.ts";
import { lengthOf } from "./arrow-check.ts";
import { readArrowBatches } from "./arrow-column.ts";
import { withNullsPadded } from "./arrow-padding.ts";
import { cameAsArrow, ofArrow, sourceColumns } from "./arrow-source.ts";
import {
  type ArrowColumn,
  type ArrowField,
  type ArrowTable,
  type ArrowType,
  ArrowTypeId,
  type ArrowVector,
  isArrowTable,
  isArrowVector,
  isFlechetteColumn,
  isFlechetteTable,
  refuseLookAlike,
} from "./arrow-shapes.ts";
import { plainField, typeName, valuesField } from "./arrow-types.ts";
import { layouts, malformed } from "./chunk.ts";
import { type ImportedColumn, lazyColumn, once } from "./decode.ts";
import { columnFromFlechette } from "./flechette-columns.ts";
import type { FlechetteColumn, FlechetteField, FlechetteTable } from "./flechette-shapes.ts";

export { isArrowTable, isFlechetteTable } from "./arrow-shapes.ts";

type SchemaMetadata = ReadonlyMap<string, string> | null | undefined;

/** The values of the column's dictionaries, in their order. Of several, each value comes once. */
function categoriesOf({ field, data }: ArrowColumn, column: ColumnData): ColumnData {
  const { dtype } = column;
  const found = once((): ColumnData => {
    const decoded = layouts.get(column)?.chunks.map((chunk) => chunk.dictionary!.categories);
    const dictionaries = [...new Set(data.flatMap((batch) => batch.dictionary ?? []))];
    const all = decoded
      ? [...new Set(decoded)]
      : dictionaries.map((values) => readArrowBatches(valuesField(field), values, true));
    const values = new Set(all.flatMap(unpackColumn));
    values.delete(null);
    return packColumn(dtype, [...values]);
  });
  return {
    dtype,
    get length() {
      return found().length;
    },
    get values() {
      return found().values;
    },
    get validity() {
      return found().validity;
    },
  };
}

function isDecimal(field: ArrowField): boolean {
  const { typeId } = field.type;
  const isEncoded = typeId === ArrowTypeId.Dictionary || typeId === ArrowTypeId.RunEndEncoded;
  return isEncoded ? isDecimal(valuesField(field)) : typeId === ArrowTypeId.Decimal;
}

function nativeOf(field: ArrowField): Field["native"] {
  return { type: `Arrow ${typeName(field.type)}`, decimal: isDecimal(field) };
}

function readColumn(
  source: ArrowColumn,
  allowCopy: boolean,
  schemaMetadata?: SchemaMetadata,
): ImportedColumn {
  const { name, type } = source.field;
  const read = readArrowBatches(source.field, source, allowCopy);
  const { length } = read;
  const untyped = type.typeId === ArrowTypeId.Null;
  const dtype = untyped ? "float64" : read.dtype;
  const isOpaque = dtype === "unknown";
  const column = untyped
    ? lazyColumn(
        dtype,
        length,
        () => new Float64Array(length),
        () => (length === 0 ? null : new Uint8Array(Math.ceil(length / 8))),
      )
    : isOpaque
      ? withOrigin(wholeOrigin({ length, column: ofArrow(source) }), () => read)
      : read;
  sourceColumns.set(column, source);
  const hasCategories = type.dictionary !== undefined && !type.dictionary.children;
  const field = fieldOf(name, {
    dtype,
    untyped,
    native: isOpaque ? nativeOf(source.field) : undefined,
    categories: hasCategories ? categoriesOf(source, read) : undefined,
    cameAs: cameAsArrow(source, dtype, schemaMetadata ?? undefined),
  });
  return { field, column };
}

/** A table of these columns, each of which must have `numRows` rows. */
export function tableFromArrowColumns(
  sources: readonly ArrowColumn[],
  numRows: number,
  metadata: SchemaMetadata,
  allowCopy: boolean,
): TableData {
  checkDistinctNames(
    sources.map(({ field }) => field.name),
    "Rename one of them in Arrow first.",
  );
  const length = sources.length === 0 ? 0 : numRows;
  const imported = sources.map((source) => {
    const rows = lengthOf(source);
    if (rows !== length)
      throw malformed(source.field.name, `it has ${rows} rows where its table has ${length}`);
    return readColumn(source, allowCopy, metadata);
  });
  return {
    fields: imported.map(({ field }) => field),
    columns: imported.map(({ column }) => column),
    length,
    metadata: Object.fromEntries(metadata ?? []),
  };
}

function mended(source: ArrowColumn): ArrowColumn {
  const data = source.data.map((batch) => withNullsPadded(source.field.type, batch));
  return { ...source, data };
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

/** Shares the memory of fixed-width columns. A malformed table is a `ValueError`. */
export function tableFromArrow(table: ArrowTable | FlechetteTable, allowCopy = true): TableData {
  return tableFromArrowColumns(
    columnsOf(table).map(mended),
    table.numRows,
    table.schema.metadata,
    allowCopy,
  );
}

/**
 * One `Column` of Flechette or `Vector` of Arrow JS, of which nothing is read until its dtype or its
 * values are needed. Neither holds its own metadata, which says that it is a UUID, for example.
 */
export function adoptArrowColumn(
  name: string,
  native: FlechetteColumn | (ArrowVector & { readonly type: ArrowType }),
  described: Pick<FlechetteField, "nullable" | "metadata"> = {},
): ImportedColumn {
  const given = {
    name,
    nullable: described.nullable ?? true,
    metadata: described.metadata ?? undefined,
  };
  const source = isFlechetteColumn(native)
    ? columnFromFlechette({ ...given, type: native.type }, native)
    : { field: plainField({ ...given, type: native.type }), data: native.data };
  const read = once(() => readColumn(mended(source), true));
  const findType = (): FieldType => {
    try {
      return read().field;
    } catch {
      // What is wrong with the column is said when its values are read.
      return { dtype: "unknown", native: nativeOf(source.field) };
    }
  };
  const origin = wholeOrigin({ length: native.length, column: ofArrow(source) });
  return { field: lazyField(name, findType), column: withOrigin(origin, () => read().column) };
}
