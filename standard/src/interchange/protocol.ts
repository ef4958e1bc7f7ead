/**
 * The dataframe interchange protocol, version 0. This file imports nothing, so a library can copy
 * it, or implement it by shape alone, with no dependency on isoframe.
 */

/** The key of a producer's method. Any library gets the same one from `Symbol.for`. */
export const INTERCHANGE: unique symbol = Symbol.for("dataframe.interchange");

export interface InterchangeOptions {
  /** With `false`, whatever would need a copy of the values throws instead. */
  readonly allowCopy?: boolean;
}

export interface InterchangeProducer {
  [INTERCHANGE](options?: InterchangeOptions): InterchangeFrame;
}

/** int 0, uint 1, float 2, bool 20, string 21, datetime 22, categorical 23; as an extension, list 24 and struct 25. */
export type InterchangeKind = 0 | 1 | 2 | 20 | 21 | 22 | 23 | 24 | 25;

/** The format is that of Arrow's C data interface; for a categorical, the format of its codes. */
export type InterchangeDtype = readonly [
  kind: InterchangeKind,
  bitWidth: number,
  arrowFormat: string,
  endianness: "=",
];

/** Non-nullable 0, NaN 1, sentinel 2, bit mask 3, byte mask 4. A mask's value is the one that means missing. */
export type NullDescription =
  | readonly [kind: 0 | 1, value: null]
  | readonly [kind: 2, sentinel: number | bigint]
  | readonly [kind: 3 | 4, missing: 0 | 1];

export interface CategoricalDescription {
  readonly isOrdered: boolean;
  /** Whether the data are positions in `categories`, rather than the values themselves. */
  readonly isDictionary: boolean;
  readonly categories: InterchangeColumn | null;
}

export interface InterchangeBuffer {
  readonly bytes: Uint8Array;
  readonly bufsize: number;
  readonly device: "cpu";
}

export type TypedBuffer = readonly [buffer: InterchangeBuffer, dtype: InterchangeDtype];

export interface InterchangeBuffers {
  readonly data: TypedBuffer;
  readonly validity: TypedBuffer | null;
  readonly offsets: TypedBuffer | null;
}

export type Metadata = Readonly<Record<string, unknown>>;

export interface InterchangeColumn {
  size(): number;
  /** The index of the first element within the buffers. */
  readonly offset: number;
  readonly dtype: InterchangeDtype;
  readonly describeNull: NullDescription;
  /** Null unless the column is categorical. */
  readonly describeCategorical: CategoricalDescription | null;
  /**
   * Of a list: its elements, which its offsets count. Of a struct: its fields, to which its `offset`
   * applies too. Neither has any data of its own.
   */
  readonly children?:
    readonly { readonly name: string; readonly column: InterchangeColumn }[] | undefined;
  /** Null if it is not known. */ readonly nullCount: number | null;
  readonly metadata: Metadata;
  numChunks(): number;
  /** `count` must be a multiple of `numChunks()`. */
  getChunks(count?: number): Iterable<InterchangeColumn>;
  getBuffers(): InterchangeBuffers;
}

export interface InterchangeFrame {
  readonly version: 0;
  readonly metadata: Metadata;
  numColumns(): number;
  /** Null if it is not known. */
  numRows(): number | null;
  numChunks(): number;
  columnNames(): Iterable<string>;
  getColumn(index: number): InterchangeColumn;
  getColumnByName(name: string): InterchangeColumn;
  getColumns(): Iterable<InterchangeColumn>;
  selectColumns(indices: readonly number[]): InterchangeFrame;
  selectColumnsByName(names: readonly string[]): InterchangeFrame;
  /** `count` must be a multiple of `numChunks()`. All columns are chunked alike. */
  getChunks(count?: number): Iterable<InterchangeFrame>;
}
