import type { Column, EagerColumn } from "./column.ts";
import type { DataFrame } from "./dataframe.ts";
import type { EagerFrame } from "./eager-frame.ts";
import type { DtypeOfValue, DtypeOfValues, Merged, Plain, Schema } from "./types.ts";
import type { ShapedValues } from "../../data/to-array.ts";
import type { Dtype } from "../../dtypes/dtype.ts";
import type { InterchangeOptions } from "../../interchange/protocol.ts";
import type { Correction, Execution, Extension, Level } from "../../contract/contract.ts";

export interface SchemaOption<Declared extends Schema = Schema> {
  /** The dtypes of some or all of the columns. The rest are inferred from every value. */
  readonly schema?: Declared;
}

export interface NativeOptions<Declared extends Schema = Schema> extends SchemaOption<Declared> {
  /** Reads NaN as null, for a table that marks its missing numbers so. By default NaN is a value. */
  readonly nanAsNull?: boolean;
}

export interface MatrixOptions<Name extends string = string> extends SchemaOption {
  /** By default the keys of `schema` if it names every column, and else "column_0" onward. */
  readonly columnNames?: readonly Name[];
}

type NoColumns = Record<never, never>;
type ColumnValues = ArrayLike<unknown> | Column;
type KeysOfAny<T> = T extends unknown ? keyof T : never;
type ValuesAt<T, Key extends PropertyKey> = T extends unknown ? T[Key & keyof T] : never;
type ColumnName<Key> = `${Key & (string | number)}`;

type SchemaOfColumns<C> =
  C extends ReadonlyMap<string, unknown>
    ? Schema
    : Plain<{ [Key in keyof C as ColumnName<Key>]: DtypeOfValues<C[Key]> }>;
type SchemaOfRows<R> = [KeysOfAny<R>] extends [never]
  ? Schema
  : Plain<{ [Key in KeysOfAny<R> as ColumnName<Key>]: DtypeOfValue<ValuesAt<R, Key>> }>;

/**
 * Where frames come from: one library, behind the standard's API. It is a plain object whose
 * methods need no `this`. `Accepted` is what `fromNative` takes.
 */
export interface Backend<Accepted = never> {
  /** Identifies it in reports and messages. */
  readonly name: string;
  /** The version of the library behind it. */
  readonly libraryVersion: string;
  /** A call above this level is an `UnsupportedError`. */
  readonly level: Level;
  /** The optional groups of operations that it offers, in its library or emulated. */
  readonly extensions: readonly Extension[];
  /** The corrections that are switched on. */
  readonly corrections: readonly Correction[];

  /** A frame from arrays by name, which are copied. A `Map` keeps names such as "2" in order. */
  fromColumns<
    C extends { readonly [Key in keyof C]: ColumnValues } | ReadonlyMap<string, ColumnValues>,
    const Declared extends Schema = NoColumns,
  >(
    columns: C,
    options?: SchemaOption<Declared>,
  ): DataFrame<Merged<SchemaOfColumns<C>, Declared>>;

  /** A frame from an object for each row. A key that a row lacks is null there. */
  fromRows<R extends object, const Declared extends Schema = NoColumns>(
    rows: Iterable<R>,
    options?: SchemaOption<Declared>,
  ): DataFrame<Merged<SchemaOfRows<R>, Declared>>;

  /** A frame from an array of rows, from `{ data, shape }`, or from what `toArray()` gives. */
  fromMatrix(
    matrix: readonly ArrayLike<unknown>[] | ShapedValues,
    options?: MatrixOptions,
  ): DataFrame;

  /** A frame on the library's own table, which is never changed. `S` is taken on trust. */
  fromNative<S extends Schema = Schema>(
    native: Accepted,
    options?: NativeOptions<NoInfer<Partial<S>> & Schema>,
  ): DataFrame<S>;

  /**
   * A collected frame of this backend, from a frame of any backend, an interchange producer, an
   * Arrow table or Arrow IPC bytes. It shares their memory where it can, so leave them unchanged.
   */
  from<S extends Schema = Schema>(
    source: DataFrame<S> | object,
    options?: InterchangeOptions,
  ): Promise<EagerFrame<S>>;

  /** A free-standing column, named "" unless told otherwise. Level 1. */
  columnFrom<
    Values extends ArrayLike<unknown>,
    const D extends Dtype = DtypeOfValues<Values>,
    const N extends string = "",
  >(
    values: Values,
    options?: { readonly dtype?: D; readonly name?: N },
  ): EagerColumn<NoInfer<D>, NoInfer<N>>;

  /** Calls `observer` at the end of each execution, until the function that it returns is called. */
  observe(observer: (execution: Execution) => void): () => void;

  /**
   * A separate backend with these corrections switched off. With no argument it has none at all,
   * and refuses what it would otherwise emulate.
   */
  withoutCorrections(ids?: readonly string[]): this;
}
