/**
 * What the compiler knows about frames and expressions. A dtype that cannot be known is the whole
 * `Dtype` union, for which every method is allowed and the check is left to run time.
 */
import type { TypedArray } from "../../data/column-data.ts";
import type {
  AnyList,
  ListDtype,
  StructDtype,
  DatetimeDtype,
  Dtype,
  DurationDtype,
  FloatDtype,
  IntegerDtype,
  NumericDtype,
  SignedDtype,
  TemporalDtype,
  UnsignedDtype,
} from "../../dtypes/dtype.ts";
import type { Column } from "./column.ts";
import type { Expr } from "./expr.ts";
import type { Kind } from "../recipes/internal.ts";
import type { Scalar } from "./scalar.ts";
import type { Leaf, Within } from "./nested-types.ts";

/** The dtype of each column, by name. */
export type Schema = { readonly [name: string]: Dtype };

/** A JS value that can stand in an expression. */
export type LiteralValue = number | bigint | string | boolean | Date | null;

type Wide = "int64" | "uint64" | DatetimeDtype | DurationDtype;

/** The JS type of a dtype's values, apart from null. `Exact` is for `{ exact: true }`. */
export type ValueOf<D extends Dtype, Exact extends boolean = false> = [D] extends ["unknown"]
  ? unknown
  : D extends "unknown"
    ? never
    : D extends AnyList
      ? Dtype extends D["inner"]
        ? unknown[]
        : (ValueOf<D["inner"], Exact> | null)[]
      : D extends StructDtype<infer Stored>
        ? string extends keyof Stored
          ? Record<string, unknown>
          : Row<Stored, Exact>
        : D extends "bool"
          ? boolean
          : D extends "string"
            ? string
            : Exact extends true
              ? D extends Wide
                ? bigint
                : number
              : D extends "date" | DatetimeDtype
                ? Date
                : number;

export type Row<S extends Schema, Exact extends boolean = false> = {
  -readonly [Name in keyof S]: ValueOf<S[Name], Exact> | null;
};

export type ColumnArrays<S extends Schema, Exact extends boolean = false> = {
  -readonly [Name in keyof S]: (ValueOf<S[Name], Exact> | null)[];
};

export interface ReadOptions<Exact extends boolean = boolean> {
  /** Gives 64-bit integers as bigints, dates as day numbers, and other times as bigint ticks. */
  readonly exact?: Exact;
}

interface ArrayOfDtype {
  bool: Uint8Array;
  int8: Int8Array;
  int16: Int16Array;
  int32: Int32Array;
  int64: BigInt64Array;
  uint8: Uint8Array;
  uint16: Uint16Array;
  uint32: Uint32Array;
  uint64: BigUint64Array;
  float32: Float32Array;
  float64: Float64Array;
}

export type ArrayOf<D extends Dtype> = [D] extends [keyof ArrayOfDtype]
  ? ArrayOfDtype[D]
  : TypedArray;

/** The dtype that JS values of this type are inferred to have. */
export type DtypeOfValue<V> = unknown extends V
  ? Dtype
  : [NonNullable<V>] extends [never]
    ? Dtype
    : [NonNullable<V>] extends [number]
      ? "float64"
      : [NonNullable<V>] extends [string]
        ? "string"
        : [NonNullable<V>] extends [boolean]
          ? "bool"
          : [NonNullable<V>] extends [bigint]
            ? "int64"
            : [NonNullable<V>] extends [Date]
              ? DatetimeDtype
              : [NonNullable<V>] extends [readonly (infer Item)[]]
                ? ListDtype<DtypeOfValue<Item>>
                : [NonNullable<V>] extends [object]
                  ? StructDtype<
                      Plain<{
                        -readonly [Name in keyof NonNullable<V>]-?: DtypeOfValue<
                          NonNullable<V>[Name]
                        >;
                      }>
                    >
                  : Dtype;

export type DtypeOfValues<Values> = Values extends TypedArray
  ? { [D in NumericDtype]: Values extends ArrayOfDtype[D] ? D : never }[NumericDtype]
  : Values extends ArrayLike<infer V>
    ? DtypeOfValue<V>
    : DtypeOf<Values>;

/** What the compiler tracks about an `Expr`, a `Column` or a `Scalar`. */
export interface Typed<K extends Kind = Kind, D extends Dtype = Dtype, N extends string = string> {
  readonly "~types": { readonly kind: K; readonly dtype: D; readonly name: N };
}

/** The object that a callback receives: an expression for each column, by name. */
export type Columns<S extends Schema = Schema> = {
  readonly [Name in keyof S & string]: Expr<S[Name], Name>;
};

/** Anything that can be an operand. A string here is a value, not the name of a column. */
export type Input = LiteralValue | Typed | ((columns: Columns) => Typed);

/** Anything that can stand for a column of a frame of schema `S`. A string here is a name. */
export type ColumnInput<S extends Schema = Schema> =
  (keyof S & string) | Typed | ((columns: Columns<S>) => Typed);

export type KindOf<I> = I extends Typed
  ? I["~types"]["kind"]
  : I extends LiteralValue
    ? "literal"
    : "expr";

export type DtypeOf<I> = I extends Typed
  ? I["~types"]["dtype"]
  : I extends LiteralValue
    ? DtypeOfValue<I>
    : Dtype;

type NameOf<I> = I extends Typed
  ? I["~types"]["name"]
  : I extends LiteralValue
    ? "literal"
    : string;

export type Widest<K extends Kind> = "expr" extends K
  ? "expr"
  : "column" extends K
    ? "column"
    : "scalar" extends K
      ? "scalar"
      : "literal";

/** The class for a kind of operand. */
export type Of<K extends Kind, D extends Dtype, N extends string> = {
  literal: Expr<D, N, "literal">;
  scalar: Scalar<D, N>;
  column: Column<D, N>;
  expr: Expr<D, N>;
}[Widest<K>];

/** The result of combining an operand with `I`. It is named after its leftmost column. */
export type Combined<K extends Kind, N extends string, I, D extends Dtype> = Of<
  Widest<K | KindOf<I>>,
  D,
  [N] extends ["literal"] ? NameOf<I> : N
>;

/** As `Combined`, for an elementwise result: it lies within whatever lists the operands have. */
export type Lifted<
  K extends Kind,
  D extends Dtype,
  N extends string,
  I,
  Result extends Dtype,
> = Combined<K, N, I, Within<Known<D> | Known<DtypeOf<I>>, Result>>;

type Known<D extends Dtype> = Dtype extends D ? never : D;

/** As the `this` of a method, refuses a dtype that is known to be outside `Allowed`. */
export type Having<D extends Dtype, Allowed extends Dtype, Needs extends string> = [
  Extract<D, Allowed>,
] extends [never]
  ? { readonly "this operation needs": Needs }
  : unknown;

/** The dtypes that can meet `D` in a comparison or in a fill. */
type Family<D extends Dtype> = D extends NumericDtype
  ? NumericDtype
  : D extends TemporalDtype
    ? TemporalDtype
    : D;

/** Refuses an operand whose dtype is known to be outside `Allowed`. */
export type Fitting<I, Allowed extends Dtype> = [Extract<Leaf<DtypeOf<I>>, Allowed>] extends [never]
  ? never
  : I;

export type Comparable<I, D extends Dtype> = Fitting<
  I,
  D extends DurationDtype ? D | NumericDtype : Family<D>
>;

export type ArithmeticDtype = NumericDtype | TemporalDtype;

type Promoted<A extends Dtype, B extends Dtype> = [A | B] extends [IntegerDtype]
  ? [A, B] extends [B, A]
    ? A
    : IntegerDtype
  : [A | B] extends ["float32"]
    ? "float32"
    : [A] extends ["float64"]
      ? "float64"
      : [B] extends ["float64"]
        ? "float64"
        : NumericDtype;

/** A JS number adopts the dtype of the column where it fits, which the compiler cannot tell. */
export type Arithmetic<D extends Dtype, I> = [D] extends [NumericDtype]
  ? KindOf<I> extends "literal"
    ? [D] extends [FloatDtype]
      ? D
      : NumericDtype
    : Promoted<D, Extract<Leaf<DtypeOf<I>>, NumericDtype>>
  : Dtype extends D
    ? Dtype
    : TemporalDtype;

export type Sum<D extends Dtype, I> = [D] extends ["date" | DatetimeDtype]
  ? DatetimeDtype
  : [D, Leaf<DtypeOf<I>>] extends [DurationDtype, DurationDtype | NumericDtype]
    ? DurationDtype
    : Arithmetic<D, I>;

export type Difference<D extends Dtype, I> = [D | Leaf<DtypeOf<I>>] extends ["date" | DatetimeDtype]
  ? DurationDtype
  : Sum<D, I>;

export type Floating<D extends Dtype> = Dtype extends D
  ? Dtype
  : D extends "float32"
    ? FloatDtype
    : "float64";
export type Total<D extends Dtype> = Dtype extends D
  ? Dtype
  : D extends SignedDtype
    ? "int64"
    : D extends UnsignedDtype
      ? "uint64"
      : D;
export type Average<D extends Dtype> = Dtype extends D
  ? Dtype
  : D extends TemporalDtype
    ? D
    : "float64";
export type Spread<D extends Dtype> = Dtype extends D
  ? Dtype
  : D extends TemporalDtype
    ? DurationDtype
    : "float64";

/** The dtype of each of the ten reductions. */
export interface Reduced<D extends Dtype> {
  any: "bool";
  all: "bool";
  min: D;
  max: D;
  sum: Total<D>;
  prod: Total<D>;
  mean: Average<D>;
  median: Average<D>;
  std: Spread<D>;
  var: "float64";
}

type One<S extends Schema> =
  | (keyof S & string)
  | Typed
  | { readonly [name: string]: ColumnInput<S> | Exclude<LiteralValue, string> };

type Several<S extends Schema> = One<S> | readonly One<S>[];

/** What `select`, `assign` and `aggregate` take. */
export type Selection<S extends Schema = Schema> =
  Several<S> | ((columns: Columns<S>) => Several<S>);

type DtypeIn<S extends Schema, I> = I extends string
  ? S[I]
  : I extends (columns: never) => infer Result
    ? DtypeOf<Result>
    : DtypeOf<I>;

/** The outputs of a selection, as a union of `[name, dtype]`. */
type Outputs<S extends Schema, I> = I extends string
  ? [I, S[I]]
  : I extends Typed
    ? [I["~types"]["name"], I["~types"]["dtype"]]
    : I extends (columns: never) => infer Result
      ? Outputs<S, Result>
      : I extends readonly (infer Item)[]
        ? Item extends readonly unknown[]
          ? never
          : Outputs<S, Item>
        : { [Name in keyof I]: [`${Name & (string | number)}`, DtypeIn<S, I[Name]>] }[keyof I];

/** Makes a computed schema plain, which keeps long chains cheap to check and easy to read. */
export type Plain<S> = {
  [Name in keyof S]: Extract<S[Name], Dtype>;
} & {} extends infer Result extends Schema
  ? Result
  : never;

type FromOutputs<O> = [O] extends [[string, Dtype]]
  ? { [Output in O as Output[0]]: Output[1] }
  : never;

export type Selected<S extends Schema, I> = Plain<FromOutputs<Outputs<S, I>>>;

/** Where either side has names that cannot be known, so has the result. */
export type Merged<S extends Schema, T extends Schema> = string extends keyof S | keyof T
  ? Schema
  : Plain<{ [Name in keyof S | keyof T]: Name extends keyof T ? T[Name] : S[Name & keyof S] }>;

export type Dropped<S extends Schema, Names> = string extends keyof S
  ? Schema
  : Plain<{ [Name in Exclude<keyof S, Names>]: S[Name] }>;

export type Renamed<S extends Schema, Mapping> = string extends keyof S | keyof Mapping
  ? Schema
  : Plain<{
      [Name in keyof S as Name extends keyof Mapping ? Mapping[Name] & string : Name]: S[Name];
    }>;

/** Refuses keys of `T` that are not columns of `S`. */
export type OnlyColumns<S extends Schema, T> = string extends keyof T
  ? unknown
  : { readonly [Name in Exclude<keyof T, keyof S | number>]: never };
