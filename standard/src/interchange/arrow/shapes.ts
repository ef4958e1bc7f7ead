/**
 * The parts of Arrow JS's objects that are read here, which are the same from version 17 to 21.
 * Flechette's columns and those of IPC bytes are brought to these shapes too.
 */
import { ValueError } from "../../basics/errors.ts";
import type {
  Extraction,
  FlechetteBatch,
  FlechetteColumn,
  FlechetteTable,
} from "./flechette-shapes.ts";

export interface ArrowType {
  readonly typeId: number;
  readonly bitWidth?: number;
  readonly byteWidth?: number;
  readonly listSize?: number;
  readonly isSigned?: boolean;
  readonly precision?: number;
  readonly scale?: number;
  readonly unit?: number;
  readonly mode?: number;
  readonly timezone?: string | null;
  readonly keysSorted?: boolean;
  readonly typeIds?: ArrayLike<number>;
  readonly id?: number;
  readonly isOrdered?: boolean;
  readonly indices?: ArrowType;
  readonly dictionary?: ArrowType;
  readonly children?: readonly ArrowField[] | null;
}

export interface ArrowField {
  readonly name: string;
  readonly type: ArrowType;
  readonly nullable?: boolean;
  readonly metadata?: ReadonlyMap<string, string>;
}

/**
 * One batch of one column, whose type is kept apart from it. Slicing one moves the start of its
 * values and offsets; `offset` applies to its bits alone.
 */
export interface ArrowBuffers {
  /** What its library says that it holds. Only `withTrueType` goes by this. */
  readonly type?: ArrowType;
  readonly length: number;
  readonly offset: number;
  /** The entries of `values` that Arrow JS takes a row to have. */
  readonly stride?: number;
  readonly _nullCount?: number;
  readonly values?: ArrayBufferView;
  readonly nullBitmap?: Uint8Array;
  readonly valueOffsets?: Int32Array | BigInt64Array;
  /** The length of each list of a list view, which Arrow JS does not have. */
  readonly valueSizes?: Int32Array | BigInt64Array;
  readonly typeIds?: Int8Array;
  readonly children: readonly ArrowBuffers[];
  readonly dictionary?: ArrowBatches;
  readonly variadicBuffers?: readonly Uint8Array[];
}

export interface ArrowBatches {
  readonly data: readonly ArrowBuffers[];
}

/** A column of any Arrow library, with a type that is a plain record. */
export interface ArrowColumn extends ArrowBatches {
  readonly field: ArrowField;
  /** The options of extraction that a column of Flechette shows. */
  readonly extraction?: Extraction;
}

export interface ArrowData extends ArrowBuffers {
  readonly type: ArrowType;
  readonly children: readonly ArrowData[];
}

export interface ArrowVector {
  readonly data: readonly ArrowData[];
  readonly length: number;
  get(index: number): unknown;
}

export interface ArrowTable {
  readonly schema: {
    readonly fields: readonly ArrowField[];
    readonly metadata?: ReadonlyMap<string, string>;
  };
  readonly numRows: number;
  getChildAt(index: number): ArrowVector | null;
}

export const ArrowTypeId = {
  Dictionary: -1,
  Null: 1,
  Int: 2,
  Float: 3,
  Binary: 4,
  Utf8: 5,
  Bool: 6,
  Decimal: 7,
  Date: 8,
  Time: 9,
  Timestamp: 10,
  Interval: 11,
  List: 12,
  Struct: 13,
  Union: 14,
  FixedSizeBinary: 15,
  FixedSizeList: 16,
  Map: 17,
  Duration: 18,
  LargeBinary: 19,
  LargeUtf8: 20,
  LargeList: 21,
  RunEndEncoded: 22,
  BinaryView: 23,
  Utf8View: 24,
  ListView: 25,
  LargeListView: 26,
} as const;

/** The members that the tables of Arrow JS and of Flechette share, which so identify neither. */
export function resemblesArrowTable(value: unknown): boolean {
  const { schema, numRows, getChildAt } = (value ?? {}) as Partial<ArrowTable>;
  return (
    Array.isArray(schema?.fields) && typeof numRows === "number" && typeof getChildAt === "function"
  );
}

function isArrowData(value: unknown): boolean {
  const { type, offset, stride, children } = (value ?? {}) as Partial<ArrowData>;
  return (
    typeof type?.typeId === "number" &&
    typeof offset === "number" &&
    typeof stride === "number" &&
    Array.isArray(children)
  );
}

/** Recognises a `Vector` of any copy of Arrow JS. */
export function isArrowVector(value: unknown): value is ArrowVector & { readonly type: ArrowType } {
  const { data, stride } = (value ?? {}) as { data?: unknown; stride?: unknown };
  return typeof stride === "number" && Array.isArray(data) && data.every(isArrowData);
}

/** Recognises a `Table` or a `RecordBatch` of any copy of Arrow JS, by the `Data` that it holds. */
export function isArrowTable(value: unknown): value is ArrowTable {
  if (!resemblesArrowTable(value)) return false;
  const { schema, batches = [value] } = value as {
    schema: { dictionaries?: unknown };
    batches?: unknown;
  };
  return (
    typeof schema.dictionaries === "object" &&
    Array.isArray(batches) &&
    batches.every((batch: { data?: unknown } | null) => isArrowData(batch?.data))
  );
}

function isFlechetteBatch(value: unknown): boolean {
  const batch = (value ?? {}) as Partial<FlechetteBatch>;
  return (
    typeof batch.type?.typeId === "number" &&
    typeof batch.value === "function" &&
    "validity" in batch &&
    "sizes" in batch
  );
}

/** Recognises a `Column` of any copy of Flechette. */
export function isFlechetteColumn(value: unknown): value is FlechetteColumn {
  const { data, offsets, cache } = (value ?? {}) as Record<string, unknown>;
  return (
    ArrayBuffer.isView(offsets) &&
    typeof cache === "function" &&
    Array.isArray(data) &&
    data.every(isFlechetteBatch)
  );
}

/** Recognises a `Table` of any copy of Flechette, by the batches that it holds. */
export function isFlechetteTable(value: unknown): value is FlechetteTable {
  if (!resemblesArrowTable(value)) return false;
  const { names, children, getFactory } = value as Record<string, unknown>;
  return (
    Array.isArray(names) &&
    typeof getFactory === "function" &&
    Array.isArray(children) &&
    children.every(isFlechetteColumn)
  );
}

/** The error for what resembles an Arrow table but is of neither library. */
export function refuseLookAlike(value: unknown): ValueError {
  const name = (value as object).constructor?.name;
  return new ValueError(
    `this ${name && name !== "Object" ? name : "object"} has the members of an Arrow table, but is a table of neither Arrow JS nor Flechette, so the layout of its values is not known.`,
    "Write it as Arrow IPC with its own library, and pass the bytes.",
  );
}

export function validityOf(data: ArrowBuffers): Uint8Array | null {
  // Some writers count the nulls of a union, though it has no mask: they are its children's.
  if (data.typeIds !== undefined && !data.nullBitmap?.length) return null;
  // `nullCount` would count the bits, and the cost of taking a column must not grow with its rows.
  const mayHaveNulls =
    data._nullCount !== 0 && ((data._nullCount ?? 0) > 0 || !!data.nullBitmap?.length);
  return mayHaveNulls ? (data.nullBitmap ?? new Uint8Array(0)) : null;
}
