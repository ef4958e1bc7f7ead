/** From a table in memory to one of Flechette. Fixed-width columns share their memory. */
import type { ColumnData, TableData } from "@isoframe/standard/data/column-data";
import type { ArrowBuffers, ArrowType } from "@isoframe/standard/interchange/arrow/shapes";
import { writeArrow } from "@isoframe/standard/interchange/arrow/write";
import type {
  Extraction,
  FlechetteKind,
  FlechetteTable,
} from "@isoframe/standard/interchange/arrow/flechette-shapes";
import { batchType, Column, type DictionaryType, type Field, Version } from "@uwdata/flechette";
import { batchParts, childrenOf, fieldOf } from "./flechette-batches.ts";

type BatchClass = new (parts: object) => { setDictionary(dictionary: object): object };

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** Flechette throws on reading such an integer, unless it is asked for bigints. */
function hasUnsafeInteger({ dtype, values, children }: ColumnData): boolean {
  if (children !== undefined) return children.some(hasUnsafeInteger);
  if (dtype !== "int64" && dtype !== "uint64") return false;
  return (values as BigInt64Array).some((value) => value > MAX_SAFE || value < -MAX_SAFE);
}

export function tableToFlechette(table: TableData, kind: FlechetteKind): FlechetteTable {
  const { columns, metadata } = writeArrow(table, { metadata: kind.metadata });
  const OwnColumn = kind.Column ?? (Column as unknown as NonNullable<FlechetteKind["Column"]>);
  const dictionaries = new Map<Field, object>();

  const batchOf = (
    type: ArrowType,
    field: Field,
    data: ArrowBuffers,
    options: Extraction,
  ): object => {
    const children = childrenOf(field.type).map((child, at) =>
      batchOf(type.children![at]!.type, child, data.children[at]!, options),
    );
    const Batch = batchType(field.type, { ...options, useProxy: kind.useProxy }, field.metadata);
    const batch = new (Batch as BatchClass)({ ...batchParts(type, field.type, data), children });
    if (type.dictionary === undefined) return batch;
    if (!dictionaries.has(field)) {
      const inner = { ...field, type: (field.type as DictionaryType).dictionary };
      const batches = data.dictionary!.data.map((one) =>
        batchOf(type.dictionary!, inner, one, options),
      );
      dictionaries.set(field, new OwnColumn(batches, inner.type));
    }
    return batch.setDictionary(dictionaries.get(field)!);
  };

  const fields = columns.map(({ field }) => fieldOf(field));
  const children = columns.map(({ field: { type }, data, extraction }, at) => {
    const options = { ...kind.extraction, ...extraction };
    if (extraction === undefined) options.useBigInt ||= hasUnsafeInteger(table.columns[at]!);
    const batches = data.map((batch) => batchOf(type, fields[at]!, batch, options));
    return new OwnColumn(batches, fields[at]!.type);
  });
  const schema = {
    version: Version.V5,
    endianness: 0,
    fields,
    metadata: metadata.size > 0 ? metadata : null,
  };
  return new kind.Table(schema, children, kind.useProxy);
}
