/** Writes Arrow IPC with Flechette's encoder. */
import type { TableData } from "@isoframe/standard/data/column-data";
import { sliceBuffers } from "@isoframe/standard/interchange/arrow/slices";
import type { ArrowBuffers, ArrowType } from "@isoframe/standard/interchange/arrow/shapes";
import { arrowLayoutOf, mapType } from "@isoframe/standard/interchange/arrow/types";
import { writeArrow, type WriteOptions } from "@isoframe/standard/interchange/arrow/write";
import { type DataType, type DictionaryType, type Table, tableToIPC } from "@uwdata/flechette";
import { batchParts, childrenOf, fieldOf } from "./flechette-batches.ts";

export type IpcFormat = "stream" | "file";

/** The encoder would write a dictionary before one within it, which no reader can follow. */
function withoutInnerDictionaries(type: ArrowType): ArrowType {
  if (type.dictionary === undefined) return type;
  const dictionary = mapType(type.dictionary, (inner) => inner.dictionary ?? inner);
  return dictionary === type.dictionary ? type : { ...type, dictionary };
}

/** The encoder reads only buffers, so it is given records: real batches would decode dictionaries. */
function batchOf(
  type: ArrowType,
  made: DataType,
  data: ArrowBuffers,
  dictionaries: Map<DataType, object>,
): object {
  const parts = batchParts(type, made, data);
  if (type.dictionary === undefined) {
    const children = childrenOf(made).map((child, at) => {
      const [inner, given] = [type.children![at]!.type, data.children[at]!];
      // Some readers refuse a child that is longer than its parent needs.
      const needed =
        arrowLayoutOf(type) === "children" ? data.length * (type.listSize ?? 1) : given.length;
      return batchOf(inner, child.type, sliceBuffers(inner, given, 0, needed), dictionaries);
    });
    return { ...parts, children };
  }
  const values = (made as DictionaryType).dictionary;
  // The encoder looks for the fields within a dictionary's values on the dictionary's own type.
  Object.assign(made, { children: childrenOf(values) });
  if (!dictionaries.has(made)) {
    const batches = data.dictionary!.data.map((one) =>
      batchOf(type.dictionary!, values, one, dictionaries),
    );
    dictionaries.set(made, { type: values, data: batches });
  }
  return { ...parts, dictionary: dictionaries.get(made) };
}

export function tableToIpc(
  table: TableData,
  format: IpcFormat,
  remembered?: WriteOptions["metadata"],
): Uint8Array {
  const { columns, metadata } = writeArrow(table, {
    substitute: withoutInnerDictionaries,
    metadata: remembered,
  });
  const fields = columns.map(({ field }) => fieldOf(field));
  const dictionaries = new Map<DataType, object>();
  const children = columns.map(({ field, data }, at) => {
    const { type } = fields[at]!;
    return { type, data: data.map((batch) => batchOf(field.type, type, batch, dictionaries)) };
  });
  return tableToIPC({ schema: { fields, metadata }, children } as unknown as Table, { format })!;
}
