/** The parts of Flechette's objects that are read here. */

export interface FlechetteType {
  readonly typeId: number;
  readonly bitWidth?: number;
  readonly signed?: boolean;
  /** The size of a fixed-size binary or list. */
  readonly stride?: number;
  readonly precision?: number;
  readonly scale?: number;
  readonly unit?: number;
  readonly mode?: number;
  readonly timezone?: string | null;
  readonly keysSorted?: boolean;
  readonly typeIds?: readonly number[];
  readonly id?: number;
  readonly ordered?: boolean;
  readonly indices?: FlechetteType;
  readonly dictionary?: FlechetteType;
  readonly children?: readonly FlechetteField[];
}

export interface FlechetteField {
  readonly name: string;
  readonly type: FlechetteType;
  readonly nullable?: boolean;
  readonly metadata?: ReadonlyMap<string, string> | null;
}

/** It is never a slice, and its buffers are the same whatever the options of extraction. */
export interface FlechetteBatch {
  readonly type: FlechetteType;
  readonly length: number;
  readonly nullCount: number;
  readonly validity?: Uint8Array | null;
  readonly values?: ArrayBufferView;
  readonly offsets?: Int32Array | BigInt64Array | null;
  readonly sizes?: Int32Array | BigInt64Array;
  readonly typeIds?: Int8Array;
  /** What the views of a view column point into. */
  readonly data?: readonly Uint8Array[];
  readonly children?: readonly FlechetteBatch[];
  readonly dictionary?: FlechetteColumn;
  /** The batch whose values this one turns into dates or geometries. */
  readonly source?: FlechetteBatch;
  value(index: number): unknown;
}

export interface FlechetteColumn {
  readonly type: FlechetteType;
  readonly length: number;
  readonly data: readonly FlechetteBatch[];
}

export interface FlechetteSchema {
  readonly fields: readonly FlechetteField[];
  readonly metadata?: ReadonlyMap<string, string> | null;
}

export interface FlechetteTable {
  readonly schema: FlechetteSchema;
  readonly numRows: number;
  readonly children: readonly FlechetteColumn[];
  /** Makes rows, as objects or as proxies. */
  readonly factory: unknown;
}

/** Which JS values Flechette makes of the buffers. One that is missing is not known. */
export interface Extraction {
  useBigInt?: boolean;
  useBigIntTimestamp?: boolean;
  useDate?: boolean;
  useDecimalInt?: boolean;
  useGeoJSON?: boolean;
  useMap?: boolean;
}

/** What it takes to make a table like another. It holds none of that table's rows. */
export interface FlechetteKind {
  readonly Table: new (schema: object, columns: object[], useProxy?: boolean) => FlechetteTable;
  readonly Column?: new (batches: object[], type: object) => FlechetteColumn;
  readonly useProxy: boolean;
  /** For the columns that have no options of their own. */
  readonly extraction: Extraction;
  readonly metadata: FlechetteSchema["metadata"];
}
