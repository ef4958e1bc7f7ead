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
import { ValueError } from "../errors.ts";
import { checkDistinctNames } from "../plan/fields.ts";
import { lengthOf } from "./arrow-check.ts";
import { readArrowBatches } from "./arrow-column.ts";
import { withTrueType } from "./arrow-own-types.ts";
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
import { arrowLayoutOf, plainField, typeName, valuesField } from "./arrow-types.ts";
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
  const prepared = once(() => ofArrow(withTrueType(source)));
  const read = once(() => readColumn(prepared(), true));
  const findType = (): FieldType => {
    try {
      return read().field;
    } catch {
      // What is wrong with the column is said when its values are read.
      return { dtype: "unknown", native: nativeOf(source.field) };
    }
  };
  const origin = wholeOrigin({
    length: native.length,
    get column() {
      return prepared();
    },
  });
  return { field: lazyField(name, findType), column: withOrigin(origin, () => read().column) };
}
