import { checkArguments } from "../basics/signature.ts";
import {
  type AnyList,
  type AnyStruct,
  type Dtype,
  dtypeName,
  type DtypeName,
  isBigintBacked,
} from "../dtypes/dtype.ts";
import { recordMaker } from "./records.ts";

export type NumberArray =
  | Int8Array
  | Int16Array
  | Int32Array
  | Uint8Array
  | Uint16Array
  | Uint32Array
  | Float32Array
  | Float64Array;

export type BigintArray = BigInt64Array | BigUint64Array;
export type TypedArray = NumberArray | BigintArray;

/**
 * One value in the form that loses nothing: a bigint for 64-bit integers and for the ticks of a
 * datetime or duration, a day number for a date, and otherwise the plain JS value.
 */
export type ExactValue = boolean | number | bigint | string | null;

/**
 * A column in memory: the form in which data enters and leaves every engine. Nobody writes to one
 * once it is made, so its arrays can be shared.
 */
export interface ColumnData {
  readonly dtype: Dtype;
  readonly length: number;
  /**
   * `length` entries: the array type of `ARRAY_TYPES`, with 0 or 1 for a bool; `string[]` for
   * strings; the library's own values for `"unknown"`, with a decimal as its text. The entry under
   * a null is of the right type but otherwise arbitrary. May be a getter that decodes on first use.
   */
  readonly values: TypedArray | readonly string[] | readonly unknown[];
  /** One bit a row, lowest bit first, set where there is a value. `null` when no row is null. */
  readonly validity: Uint8Array | null;
  /**
   * A list has one child, its elements, and as `values` the `length + 1` offsets into it; a null
   * list is empty there. A struct has a child of its own length for each field, and no `values`;
   * what a child holds under a null struct is arbitrary.
   */
  readonly children?: readonly ColumnData[];
  /** Where its rows lie in the caller's own columns. Not enumerable, so a changed copy loses it. */
  readonly origin?: ColumnOrigin | undefined;
}

/** One column as the caller gave it. */
export interface OriginPart {
  readonly length: number;
  /** Its JS values, if it was given as such. A hole is a key that a row did not have. */
  readonly values?: ArrayLike<unknown>;
  /** Otherwise a library's own column, which only the code that read it understands. */
  readonly column?: object;
}

/** Lets a column whose rows have only moved be given back as the very values that came in. */
export interface ColumnOrigin {
  /** More than one after a `concat`. */
  readonly parts: readonly OriginPart[];
  /** For each row its position in the parts laid end to end, or -1 for a null that a step made. */
  readonly rows: Int32Array | null;
}

/**
 * A named, typed column of a table. All but `name` may be getters that read the column on first
 * use. What follows `dtype` lasts for as long as the column's rows are only moved.
 */
export interface Field {
  readonly name: string;
  readonly dtype: Dtype;
  /** For an `"unknown"` column: the library's name for its type, and whether it is a decimal. */
  readonly native?: {
    readonly type: string;
    readonly decimal: boolean;
    /** From an engine that has no lists or structs: the dtype of these arrays or objects. */
    readonly nested?: Dtype | undefined;
    /** Whether the values are a mix of strings, numbers and booleans, which has a cast to text. */
    readonly mixed?: boolean | undefined;
  };
  /** Set on a `float64` column of no values whose type nothing states. It adapts to what it meets. */
  readonly untyped?: boolean | undefined;
  /** The categories that an ENUM, Categorical or dictionary column came with, in their order. */
  readonly categories?: ColumnData | undefined;
  /** The library's type, where the dtype does not say it all, so that `toNative` can restore it. */
  readonly cameAs?: LibraryType | undefined;
}

/** Two of these are the same type if their `library` and `type` are equal. */
export interface LibraryType {
  readonly library: string;
  readonly type: string;
  /** Whatever else that library's adapter wants to keep. */
  readonly detail?: unknown;
}

/** A table in memory. `columns[i]` holds `fields[i]`. */
export interface TableData {
  readonly fields: readonly Field[];
  readonly columns: readonly ColumnData[];
  readonly length: number;
  /** What its producer said about it. Steps need not keep this. */
  readonly metadata?: Readonly<Record<string, unknown>>;
}

export const ARRAY_TYPES = {
  bool: Uint8Array,
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
  date: Int32Array,
  datetime: BigInt64Array,
  duration: BigInt64Array,
} as const satisfies Record<Exclude<DtypeName, "string" | "unknown" | "list" | "struct">, unknown>;

/** A zeroed array for `length` values of the dtype. */
export function allocate(dtype: Dtype, length: number): TypedArray | string[] | unknown[] {
  const name = dtypeName(dtype);
  if (name === "string") return new Array<string>(length).fill("");
  if (name === "unknown" || name === "list" || name === "struct")
    return new Array<unknown>(length).fill(null);
  return new ARRAY_TYPES[name](length);
}

/** Whether a row of a column with this mask has a value. */
export function isValid(validity: Uint8Array | null, row: number): boolean {
  return validity === null || (validity[row >>> 3]! & (1 << (row & 7))) !== 0;
}

/** A validity mask for `length` rows, none of them null. */
export function allValid(length: number): Uint8Array {
  return new Uint8Array((length + 7) >>> 3).fill(0xff);
}

export function setNull(validity: Uint8Array, row: number): void {
  validity[row >>> 3]! &= ~(1 << (row & 7));
}

function validityOf(values: ArrayLike<unknown>): Uint8Array | null {
  let validity: Uint8Array | null = null;
  for (let row = 0; row < values.length; row++) {
    if (values[row] == null) setNull((validity ??= allValid(values.length)), row);
  }
  return validity;
}

/** `lists` says only which rows are null. */
export function listColumn(
  dtype: Dtype,
  lists: ArrayLike<unknown>,
  offsets: Int32Array,
  elements: ColumnData,
): ColumnData {
  return {
    dtype,
    length: lists.length,
    values: offsets,
    validity: validityOf(lists),
    children: [elements],
  };
}

/** `records` says only which rows are null. */
export function structColumn(
  dtype: Dtype,
  records: ArrayLike<unknown>,
  children: readonly ColumnData[],
): ColumnData {
  return { dtype, length: records.length, values: [], validity: validityOf(records), children };
}

function packNested(dtype: AnyList | AnyStruct, exactValues: ArrayLike<unknown>): ColumnData {
  if (dtype.kind === "struct") {
    const fieldValues = (name: string): unknown[] =>
      Array.from(
        exactValues as ArrayLike<Record<string, unknown> | null>,
        (record) => record?.[name],
      );
    return structColumn(
      dtype,
      exactValues,
      dtype.fields.map((field) => packColumn(field.dtype, fieldValues(field.name))),
    );
  }
  const lists = Array.from(exactValues as ArrayLike<unknown[] | null>, (list) => list ?? []);
  const offsets = new Int32Array(lists.length + 1);
  lists.forEach((list, row) => (offsets[row + 1] = offsets[row]! + list.length));
  return listColumn(dtype, exactValues, offsets, packColumn(dtype.inner, lists.flat()));
}

/** The rows of a column as arrays and objects, with what `leafValues` gives at the bottom. */
export function assembleValues(
  column: ColumnData,
  leafValues: (leaf: ColumnData) => unknown[],
): unknown[] {
  const { dtype, length } = column;
  if (typeof dtype === "string" || (dtype.kind !== "list" && dtype.kind !== "struct"))
    return leafValues(column);
  const { validity } = column;
  const children = column.children!.map((child) => assembleValues(child, leafValues));
  const offsets = column.values as Int32Array;
  const names = dtype.kind === "struct" ? dtype.fields.map(({ name }) => name) : [];
  const recordAt = recordMaker(names, children);
  return Array.from({ length }, (_, row) => {
    if (!isValid(validity, row)) return null;
    return dtype.kind === "list"
      ? children[0]!.slice(offsets[row], offsets[row + 1])
      : recordAt(row);
  });
}

/** Packs values that are already in exact form, with `null` or `undefined` for a null. */
export function packColumn(dtype: Dtype, exactValues: ArrayLike<unknown>): ColumnData {
  checkArguments("packColumn(dtype, exactValues)", arguments);
  if (typeof dtype !== "string" && (dtype.kind === "list" || dtype.kind === "struct"))
    return packNested(dtype, exactValues);
  const length = exactValues.length;
  const values = allocate(dtype, length) as unknown[];
  const needsBigint = isBigintBacked(dtype);
  let validity: Uint8Array | null = null;
  for (let row = 0; row < length; row++) {
    const value = exactValues[row];
    if (value == null) setNull((validity ??= allValid(length)), row);
    else values[row] = needsBigint ? BigInt(value as bigint | number) : value;
  }
  return { dtype, length, values, validity };
}

/** The column's values in exact form, as a new plain array. Lists are arrays, and structs objects. */
export function unpackColumn(column: ColumnData): ExactValue[] {
  checkArguments("mappable unpackColumn(column)", arguments);
  return assembleValues(column, unpackFlat) as ExactValue[];
}

const TYPE_OF: Partial<Record<DtypeName, string>> = {
  float64: "number",
  string: "string",
  bool: "boolean",
};

function areAll(type: string, values: readonly unknown[]): boolean {
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    const fits =
      type === "number"
        ? typeof value === "number"
        : type === "string"
          ? typeof value === "string"
          : typeof value === "boolean";
    if (!fits && value !== null) return false;
  }
  return true;
}

/** A column that packs its values only if its arrays are read. */
class Unpacked implements ColumnData {
  /** Own properties, so that a copy of the column has them, and shared, so that they hold nothing. */
  static readonly #ARRAYS: PropertyDescriptorMap = Object.fromEntries(
    (["values", "validity"] as const).map((name) => {
      function get(this: Unpacked): unknown {
        return (this.#packed ??= packColumn(this.dtype, this.#kept))[name];
      }
      return [name, { get, enumerable: true }];
    }),
  );

  readonly dtype: Dtype;
  readonly length: number;
  declare readonly values: ColumnData["values"];
  declare readonly validity: Uint8Array | null;
  readonly #kept: readonly unknown[];
  #packed: ColumnData | undefined;

  constructor(dtype: Dtype, kept: readonly unknown[]) {
    this.dtype = dtype;
    this.length = kept.length;
    this.#kept = kept;
    Object.defineProperties(this, Unpacked.#ARRAYS);
  }

  get kept(): readonly unknown[] {
    return this.#kept;
  }
}

/** Whether `keepUnpacked` takes any values of this dtype. */
export function mayStayUnpacked(dtype: Dtype): boolean {
  return TYPE_OF[dtypeName(dtype)] !== undefined;
}

/**
 * A column that keeps these values as they are, so that rows which go from a library's plain arrays
 * to the user's are never packed. `undefined` unless the dtype holds every number, string or
 * boolean, and the values are all of that type or `null`.
 */
export function keepUnpacked(dtype: Dtype, values: readonly unknown[]): ColumnData | undefined {
  const type = TYPE_OF[dtypeName(dtype)];
  return type !== undefined && areAll(type, values) ? new Unpacked(dtype, values) : undefined;
}

/** The values that `keepUnpacked` was given, which are not to be written to. */
export function unpackedValues(column: ColumnData): readonly unknown[] | undefined {
  return column instanceof Unpacked ? column.kept : undefined;
}

// Each of these has its own loop and its own `new Array`, by which V8 learns to leave numbers unboxed.

function unpackFloats(values: Float64Array): number[] {
  const result = new Array<number>(values.length);
  for (let row = 0; row < values.length; row++) result[row] = values[row]!;
  return result;
}

function unpackIntegers(values: Int32Array): number[] {
  const result = new Array<number>(values.length);
  for (let row = 0; row < values.length; row++) result[row] = values[row]!;
  return result;
}

function unpackFlat(column: ColumnData): unknown[] {
  const kept = unpackedValues(column);
  if (kept !== undefined) return kept.slice();
  const { dtype, length, values, validity } = column;
  if (validity === null && values.length === length) {
    if (values instanceof Float64Array) return unpackFloats(values);
    if (values instanceof Int32Array) return unpackIntegers(values);
    if (dtype === "string") return (values as string[]).slice();
  }
  const result = new Array<unknown>(length);
  for (let row = 0; row < length; row++) {
    if (!isValid(validity, row)) result[row] = null;
    else result[row] = dtype === "bool" ? values[row] !== 0 : values[row];
  }
  return result;
}

/** A table with these fields and no rows. */
export function emptyTable(fields: readonly Field[]): TableData {
  return { fields, columns: fields.map(({ dtype }) => packColumn(dtype, [])), length: 0 };
}
