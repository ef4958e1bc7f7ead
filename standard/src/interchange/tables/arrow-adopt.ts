/** One column of Arrow JS or Flechette as column data. Whole tables are read apart, on demand. */
import { type ColumnData, type Field, packColumn, unpackColumn } from "../../data/column-data.ts";
import { fieldOf, type FieldType, lazyField } from "../../data/field.ts";
import { wholeOrigin, withOrigin } from "../../data/origin.ts";
import { readArrowBatches } from "../arrow/column.ts";
import { withTrueType } from "../arrow/own-types.ts";
import { cameAsArrow, ofArrow, sourceColumns } from "../arrow/source.ts";
import {
  type ArrowColumn,
  type ArrowField,
  type ArrowType,
  ArrowTypeId,
  type ArrowVector,
  isFlechetteColumn,
} from "../arrow/shapes.ts";
import { plainField, typeName, valuesField } from "../arrow/types.ts";
import { layouts } from "../chunks/chunk.ts";
import { type ImportedColumn, lazyColumn, once } from "../chunks/decode.ts";
import { columnFromFlechette } from "./flechette-columns.ts";
import type { FlechetteColumn, FlechetteField } from "../arrow/flechette-shapes.ts";

export type SchemaMetadata = ReadonlyMap<string, string> | null | undefined;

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

export function nativeOf(field: ArrowField): Field["native"] {
  return { type: `Arrow ${typeName(field.type)}`, decimal: isDecimal(field) };
}

export function readColumn(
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
