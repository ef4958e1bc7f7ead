/** Flechette's types and batches in the shapes of Arrow JS. No buffer is copied or read. */
import {
  type ArrowBatches,
  type ArrowBuffers,
  type ArrowColumn,
  type ArrowField,
  type ArrowType,
  ArrowTypeId as Id,
} from "../arrow/shapes.ts";
import { arrowLayoutOf, parametersOf } from "../arrow/types.ts";
import type {
  Extraction,
  FlechetteBatch,
  FlechetteColumn,
  FlechetteField,
  FlechetteKind,
  FlechetteTable,
  FlechetteType,
} from "../arrow/flechette-shapes.ts";

function typeFromFlechette(type: FlechetteType): ArrowType {
  const { typeId, signed, stride, ordered, id, indices, dictionary, children, typeIds } = type;
  const own = parametersOf({
    ...(type as ArrowType),
    isSigned: signed,
    isOrdered: ordered,
    [typeId === Id.FixedSizeList ? "listSize" : "byteWidth"]: stride,
  });
  if (typeId === Id.Dictionary) {
    return {
      ...own,
      id: id! < 0 ? undefined : id,
      indices: typeFromFlechette(indices!),
      dictionary: typeFromFlechette(dictionary!),
    };
  }
  if (children === undefined) return own;
  const nested = { ...own, children: children.map(fieldFromFlechette) };
  if (typeId !== Id.Union) return nested;
  return { ...nested, typeIds: typeIds?.length ? typeIds : children.map((_, at) => at) };
}

export function fieldFromFlechette({ name, type, nullable, metadata }: FlechetteField): ArrowField {
  return {
    name: name ?? "",
    type: typeFromFlechette(type),
    nullable,
    metadata: metadata ?? undefined,
  };
}

/** Batches that share a dictionary go on sharing it. */
const dictionaries = new WeakMap<FlechetteColumn, ArrowBatches>();

function dictionaryOf(column: FlechetteColumn): ArrowBatches {
  if (!dictionaries.has(column)) dictionaries.set(column, { data: column.data.map(buffersOf) });
  return dictionaries.get(column)!;
}

const batchTypes = new WeakMap<FlechetteType, ArrowType>();

function typeOfBatch({ type }: FlechetteBatch): ArrowType {
  if (!batchTypes.has(type)) batchTypes.set(type, typeFromFlechette(type));
  return batchTypes.get(type)!;
}

function buffersOf(batch: FlechetteBatch): ArrowBuffers {
  const hasMask = batch.nullCount > 0 && !!batch.validity?.length;
  const mayLackMask = ["null", "union", "runs"].includes(arrowLayoutOf(batch.type as ArrowType));
  return {
    type: typeOfBatch(batch),
    length: batch.length,
    offset: 0,
    _nullCount: mayLackMask && !hasMask ? 0 : batch.nullCount,
    nullBitmap: hasMask ? batch.validity! : undefined,
    values: batch.values,
    valueOffsets: batch.offsets ?? undefined,
    valueSizes: batch.sizes,
    typeIds: batch.typeIds,
    variadicBuffers: batch.data,
    children: batch.children?.map(buffersOf) ?? [],
    dictionary: batch.dictionary && dictionaryOf(batch.dictionary),
  };
}

/** Flechette does not keep its options, but each one chooses the class of some batches. */
function extractionOf(batch: FlechetteBatch | undefined): Extraction {
  if (batch === undefined) return {};
  const { typeId, bitWidth } = batch.type;
  const { ArrayType } = batch.constructor as { ArrayType?: unknown };
  const [isDirect, isWrapped] = [ArrayType === null, batch.source !== undefined];
  const inner = [...(batch.children ?? []), batch.dictionary?.data[0]].map(extractionOf);
  switch (typeId) {
    case Id.Int:
    case Id.Time:
    case Id.Duration:
      return (bitWidth ?? 64) === 64 ? { useBigInt: isDirect } : {};
    case Id.Date:
      return { useDate: isWrapped };
    case Id.Timestamp:
      return { useBigIntTimestamp: isDirect, ...(!isDirect && { useDate: isWrapped }) };
    case Id.Decimal:
      return { useDecimalInt: ArrayType !== Float64Array };
    case Id.Map:
      // Past the last row there are no entries, so no value is read.
      return Object.assign({ useMap: batch.value(batch.length) instanceof Map }, ...inner);
    case Id.RunEndEncoded:
      return inner[1]!;
    default:
      return Object.assign(isWrapped ? { useGeoJSON: true } : {}, ...inner) as Extraction;
  }
}

export function columnFromFlechette(field: FlechetteField, column: FlechetteColumn): ArrowColumn {
  return {
    field: fieldFromFlechette({ ...field, type: column.type ?? field.type }),
    data: column.data.map(buffersOf),
    extraction: extractionOf(column.data[0]),
  };
}

export function flechetteKindOf(table: FlechetteTable): FlechetteKind {
  const Table = table.constructor as FlechetteKind["Table"];
  const options = table.children.map(({ data }) => extractionOf(data[0])).reverse();
  return {
    Table,
    Column: table.children[0]?.constructor as FlechetteKind["Column"],
    useProxy: table.factory !== new Table({ fields: [] }, []).factory,
    extraction: Object.assign({}, ...options) as Extraction,
    metadata: table.schema.metadata,
  };
}
