/**
 * The Rust objects behind the wrappers of nodejs-polars. A wrapper builds over a hundred closures,
 * which takes longer than a small query does, so the adapter holds the objects themselves.
 *
 * Only synchronous methods are listed. They turn a Rust panic into an exception, whereas a panic
 * under the asynchronous `collect` aborts the process.
 */
import type { TypedArray } from "@isoframe/standard/data/column-data";
import type * as Polars from "nodejs-polars";
import { unsupportedVersion } from "../supported.ts";
import { type Dialect, dialectOf } from "./dialect.ts";
import type { Json } from "./json.ts";

/** What the adapter uses of the library's exports. */
export type Library = Pick<
  typeof Polars,
  "version" | "col" | "concat" | "Series" | "DataFrame" | "_DataFrame" | "_LazyDataFrame"
>;

export interface RustExpr {
  readonly constructor: { deserialize(bytes: Buffer, format: "json"): RustExpr };
}

export interface Series {
  len(): number;
  nullCount(): number;
  /** In bytes. */
  estimatedSize(): number | bigint;
  rename(name: string): void;
  rechunk(inPlace: false): Series;
  slice(offset: number, length: number): Series;
  takeWithSeries(positions: Series): Series;
  toArray(): unknown[];
  toTypedArray(): TypedArray;
  serialize(format: "json"): Buffer;
}

export interface Frame {
  columns: string[];
  readonly height: number;
  clone(): Frame;
  lazy(): LazyFrame;
  column(name: string): Series;
  getColumns(): Series[];
  vstack(other: Frame): Frame;
  hstack(columns: Series[]): Frame;
  takeWithSeries(positions: Series): Frame;
}

export interface JoinArguments {
  readonly how: "inner" | "left" | "full" | "semi" | "anti" | "cross";
  readonly leftOn: readonly Json[];
  readonly rightOn: readonly Json[];
}

export interface LazyFrame {
  readonly columns: string[];
  select(columns: RustExpr[]): LazyFrame;
  withColumns(columns: RustExpr[]): LazyFrame;
  withRowIndex(name: string, offset: number): LazyFrame;
  dropColumns(names: string[]): LazyFrame;
  filter(predicate: RustExpr): LazyFrame;
  slice(offset: number, length: number): LazyFrame;
  explode(columns: RustExpr[]): LazyFrame;
  unnest(names: string[]): LazyFrame;
  tail(length: number): LazyFrame;
  reverse(): LazyFrame;
  sortByExprs(by: RustExpr[], ...options: unknown[]): LazyFrame;
  groupby(by: RustExpr[], maintainOrder: boolean): { agg(columns: RustExpr[]): LazyFrame };
  describePlan(): string;
  serialize(format: "json"): Buffer;
  optimizationToggle(...switches: boolean[]): LazyFrame;
  collectSync(engine: "auto"): Frame;
}

type SeriesConstructors = Record<string, (name: string, values: unknown) => Series>;

interface MadeBy<Class> {
  readonly constructor: Class;
}

let pl: Library;
let RustExprClass: RustExpr["constructor"];
let RustSeriesClass: SeriesConstructors;
let RustLazyClass: new () => LazyFrame;
let RustFrameClass: new (all: Series[]) => Frame;

/** Comes before any other call. The library is handed in, so that bundlers find no import of it. */
export function bindLibrary(library: Library): void {
  pl = library;
  RustExprClass = (pl.col("").inner() as RustExpr).constructor;
  RustSeriesClass = (pl.Series("", []).inner() as MadeBy<SeriesConstructors>).constructor;
  RustFrameClass = (pl.DataFrame()._df as MadeBy<typeof RustFrameClass>).constructor;
  RustLazyClass = frameOf([]).lazy().constructor as typeof RustLazyClass;
}

const SERIES_CONSTRUCTORS: Readonly<Record<string, string>> = {
  BigInt64Array: "newBigint64Array",
  BigUint64Array: "newBiguint64Array",
};

export function dialect(): Dialect {
  return dialectOf(pl.version);
}

/** How the JSON reader of Polars refuses a form that its version does not have. */
const UNKNOWN_FORM = /^(?:unknown variant|(?:missing|unknown) field|invalid (?:type|length))/;

export function toRust(expression: Json): RustExpr {
  try {
    return RustExprClass.deserialize(Buffer.from(JSON.stringify(expression)), "json");
  } catch (cause) {
    throw UNKNOWN_FORM.test((cause as Error).message)
      ? unsupportedVersion(pl.version, cause)
      : cause;
  }
}

/** A copy of the array, with no nulls. */
export function numberSeries(name: string, values: TypedArray): Series {
  const type = values[Symbol.toStringTag];
  return RustSeriesClass[SERIES_CONSTRUCTORS[type] ?? `new${type}`]!(name, values);
}

export function stringSeries(name: string, values: readonly (string | null)[]): Series {
  return RustSeriesClass["newOptStr"]!(name, values);
}

/**
 * Runs a query with all of Polars' optimizations but one. Sharing equal subexpressions fails on
 * equal series literals, and the adapter has shared what it repeats already.
 */
export function runFrame(frame: LazyFrame): Frame {
  const switches = {
    typeCoercion: true,
    predicatePushdown: true,
    projectionPushdown: true,
    simplifyExpression: true,
    slicePushdown: true,
    commonSubplans: true,
    commonSubexpressions: false,
    streaming: false,
  };
  return frame.optimizationToggle(...Object.values(switches)).collectSync("auto");
}

export function frameOf(columns: Series[]): Frame {
  return new RustFrameClass(columns);
}

type JoinOptions = Parameters<Polars.LazyDataFrame["join"]>[1];

/** Keeps the keys of both sides, which share no name. */
export function joinFrames(left: LazyFrame, right: LazyFrame, on: JoinArguments): LazyFrame {
  const keys = (side: readonly Json[]): unknown[] =>
    side.map((key) => ({ _expr: toRust(key), [Symbol.toStringTag]: () => "Expr" }));
  const { how } = on;
  const options = { how, leftOn: keys(on.leftOn), rightOn: keys(on.rightOn), coalesce: false };
  return pl._LazyDataFrame(left).join(pl._LazyDataFrame(right), options as JoinOptions)
    ._ldf as LazyFrame;
}

export function concatFrames(frames: readonly LazyFrame[]): LazyFrame {
  const wrapped = frames.map((frame) => pl._LazyDataFrame(frame));
  return pl.concat(wrapped, { how: "vertical", rechunk: false })._ldf as LazyFrame;
}

export function wrapFrame(frame: Frame): Polars.DataFrame {
  return pl._DataFrame(frame);
}

/** A hash of each row that has no null. Rows that a join takes for equal have the same, in any frame. */
export function hashRows(frame: Frame): BigUint64Array {
  const complete = pl._DataFrame(frame).dropNulls();
  if (complete.height === 0) return new BigUint64Array(0);
  return (complete.hashRows().inner() as Series).rechunk(false).toTypedArray() as BigUint64Array;
}

/** Whether a frame was made by another installation of the library, whose objects are of no use here. */
export function isOfOtherCopy(native: unknown): boolean {
  const { _df, _ldf } = (native ?? {}) as { _df?: unknown; _ldf?: unknown };
  const inner = _df ?? _ldf;
  return (
    inner !== undefined && !(inner instanceof RustFrameClass || inner instanceof RustLazyClass)
  );
}

/** The frame behind a user's DataFrame or LazyFrame; `undefined` for any other value. */
export function unwrapFrame(native: unknown): Frame | LazyFrame | undefined {
  const { _df, _ldf } = (native ?? {}) as { _df?: unknown; _ldf?: LazyFrame };
  // A DataFrame can be changed in place. Its clone shares the buffers and stays as it is.
  if (_df instanceof RustFrameClass) return _df.clone();
  return _ldf instanceof RustLazyClass ? _ldf : undefined;
}
