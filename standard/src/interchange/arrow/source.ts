/** What a column remembers of the Arrow column that it came from, so that it can go back as that. */
import type { ColumnData, Field, LibraryType } from "../../data/column-data.ts";
import { type Dtype, sameDtype } from "../../dtypes/dtype.ts";
import type { ArrowBatches, ArrowBuffers, ArrowColumn, ArrowField } from "./shapes.ts";
import { signatureOf, valuesField } from "./types.ts";
import type { Extraction } from "./flechette-shapes.ts";

const LIBRARY = "arrow";

/** The dictionaries at one place in a type, and those within it. */
export interface Dictionaries {
  /** Absent where the type is no dictionary. */
  readonly own?: readonly ArrowBatches[];
  /** The field by which to read those. */
  readonly field: ArrowField;
  readonly children: readonly Dictionaries[];
}

export interface ArrowCameAs {
  readonly field: ArrowField;
  readonly dtype: Dtype;
  readonly dictionaries: Dictionaries;
  readonly extraction?: Extraction;
  readonly schemaMetadata?: ReadonlyMap<string, string>;
}

/** For a column that no step has touched: the batches that it was read from. */
export const sourceColumns = new WeakMap<ColumnData, ArrowColumn>();

const originColumns = new WeakSet<object>();

/** Marks the column, so that it can be told from another library's in an origin. */
export function ofArrow(source: ArrowColumn): ArrowColumn {
  originColumns.add(source);
  return source;
}

export function isOfArrow(column: object | undefined): column is ArrowColumn {
  return column !== undefined && originColumns.has(column);
}

export function dictionariesOf(field: ArrowField, batches: readonly ArrowBuffers[]): Dictionaries {
  if (field.type.dictionary !== undefined) {
    const own = [...new Set(batches.flatMap((batch) => batch.dictionary ?? []))];
    const values = valuesField(field);
    return {
      own,
      field: values,
      children: [
        dictionariesOf(
          values,
          own.flatMap(({ data }) => data),
        ),
      ],
    };
  }
  const children = (field.type.children ?? []).map((child, at) =>
    dictionariesOf(
      child,
      batches.flatMap((batch) => batch.children[at] ?? []),
    ),
  );
  return { field, children };
}

/** It holds on to the column's dictionaries, but to none of its rows. */
export function cameAsArrow(
  { field, data, extraction }: ArrowColumn,
  dtype: Dtype,
  schemaMetadata: ReadonlyMap<string, string> | undefined,
): LibraryType {
  const dictionaries = dictionariesOf(field, data);
  const detail: ArrowCameAs = { field, dtype, dictionaries, extraction, schemaMetadata };
  return { library: LIBRARY, type: signatureOf(field), detail };
}

export function arrowCameAs({ cameAs, dtype }: Field): ArrowCameAs | undefined {
  const detail = cameAs?.library === LIBRARY ? (cameAs.detail as ArrowCameAs) : undefined;
  return detail && sameDtype(detail.dtype, dtype) ? detail : undefined;
}
