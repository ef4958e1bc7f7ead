/** The parts of Arrow JS's objects that are read here. They are the same from version 17 to 21. */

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
  readonly isOrdered?: boolean;
  readonly indices?: ArrowType;
  readonly dictionary?: ArrowType;
  readonly children?: readonly ArrowField[] | null;
  readonly typeIdToChildIndex?: Readonly<Record<number, number>>;
  toString(): string;
}

export interface ArrowField {
  readonly name: string;
  readonly type: ArrowType;
  readonly metadata?: ReadonlyMap<string, string>;
}

/** Slicing one moves the start of its values and offsets; `offset` applies to its bits alone. */
export interface ArrowData {
  readonly type: ArrowType;
  readonly length: number;
  readonly offset: number;
  readonly _nullCount?: number;
  readonly values?: ArrayBufferView;
  readonly nullBitmap?: Uint8Array;
  readonly valueOffsets?: Int32Array | BigInt64Array;
  readonly typeIds?: Int8Array;
  readonly children: readonly ArrowData[];
  readonly dictionary?: ArrowVector;
  readonly variadicBuffers?: readonly Uint8Array[];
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
  BinaryView: 23,
  Utf8View: 24,
} as const;

/** Recognises a `Table` or a `RecordBatch` of any copy of Arrow JS. */
export function isArrowTable(value: unknown): value is ArrowTable {
  const { schema, numRows, getChildAt } = (value ?? {}) as Partial<ArrowTable>;
  return (
    Array.isArray(schema?.fields) && typeof numRows === "number" && typeof getChildAt === "function"
  );
}

export function validityOf(data: ArrowData): Uint8Array | null {
  // `nullCount` would count the bits, and the cost of taking a column must not grow with its rows.
  const mayHaveNulls =
    data._nullCount !== 0 && ((data._nullCount ?? 0) > 0 || !!data.nullBitmap?.length);
  return mayHaveNulls ? (data.nullBitmap ?? new Uint8Array(0)) : null;
}
