import {
  type AnyList,
  type Dtype,
  type DurationDtype,
  formatDtype,
  type NumericDtype,
} from "../../dtypes/dtype.ts";
import { parseDtype } from "../../dtypes/parse.ts";
import { DTypeError, show, ValueError } from "../../basics/errors.ts";
import { arithmetic, type BinaryArithmetic, signArithmetic } from "../../terms/arithmetic.ts";
import { expectDtype, isNullTerm } from "../../terms/call.ts";
import { cast } from "../../terms/cast.ts";
import {
  type Closed,
  compare,
  type Comparison,
  isBetween,
  isInColumn,
  isInTerms,
  isInValues,
  logic,
} from "../../terms/comparison.ts";
import { fillNaN, fillNull, isNaNTerm, nestedFiller } from "../../terms/nulls.ts";
import type { Term, TermOperation } from "../../terms/term.ts";
import { checkChoice, checkOptions, checkString, isPlainObject } from "../../basics/arguments.ts";
import { renamed } from "../recipes/inputs.ts";
import { type Kind, operandState } from "../recipes/internal.ts";
import { outputName, termOf } from "../recipes/recipe.ts";
import { type Additive, MathMethods, type Numeric } from "./math-methods.ts";
import { StringOperations } from "./string-operations.ts";
import { TimeOperations } from "./time-operations.ts";
import type {
  Arithmetic,
  ArithmeticDtype,
  Comparable,
  Difference,
  DtypeOf,
  Fitting,
  Floating,
  Having,
  Input,
  Lifted,
  LiteralValue,
  Of,
  Plain,
  Sum,
  Typed,
} from "./types.ts";
import { isNested, listDepth } from "../../dtypes/nested.ts";
import { insideLists } from "../../terms/implied-iteration.ts";
import { convertNested, fieldOf } from "../../terms/structs.ts";
import { addComputedFields } from "../recipes/callbacks.ts";
import type { Expr } from "./expr.ts";
import { ListOperations } from "./list-operations.ts";
import type { FieldsOf, Leaf, WithComputed, Within } from "./nested-types.ts";
import { checkClass } from "../../basics/signature.ts";

/** What each method takes. A test fails for one that is left out. */
const SIGNATURES = [
  "add(other)",
  "sub(other)",
  "mul(other)",
  "div(other)",
  "floorDiv(other)",
  "mod(other)",
  "pow(other)",
  "divmod(other)",
  "neg()",
  "abs()",
  "eq(other)",
  "ne(other)",
  "lt(other)",
  "le(other)",
  "gt(other)",
  "ge(other)",
  "and(other)",
  "or(other)",
  "not()",
  "isNull()",
  "isNaN()",
  "isIn(values)",
  "fillNull(value)",
  "fillNaN(value)",
  "cast(dtype)",
  "rename(name)",
  "isBetween(lower, upper, options?)",
  "mappable field(name)",
  "withComputed(definitions)",
];

type Signed<D extends Dtype> = Having<
  Leaf<D>,
  NumericDtype | DurationDtype,
  "numbers or durations"
>;
type Logical<D extends Dtype> = Having<Leaf<D>, "bool", "bools">;

/** The elementwise operations that `Expr`, `Column` and `Scalar` share. None of them computes. */
export abstract class Operand<
  K extends Kind,
  D extends Dtype,
  N extends string,
> extends MathMethods<K, D, N> {
  /** @internal */
  static override readonly checked: object = /* @__PURE__ */ checkClass(Operand, SIGNATURES);

  /** The sum. A date or datetime plus a duration is a datetime. */
  add<I extends Input>(
    this: Additive<D>,
    other: Fitting<I, ArithmeticDtype>,
  ): Lifted<K, D, N, I, Sum<Leaf<D>, I>>;
  add(other: Input): unknown {
    return this.arithmetic("add", other);
  }

  /** The difference. That of two dates or datetimes is a duration. */
  sub<I extends Input>(
    this: Additive<D>,
    other: Fitting<I, ArithmeticDtype>,
  ): Lifted<K, D, N, I, Difference<Leaf<D>, I>>;
  sub(other: Input): unknown {
    return this.arithmetic("sub", other);
  }

  /** The product. */
  mul<I extends Input>(
    this: Numeric<D>,
    other: Fitting<I, NumericDtype>,
  ): Lifted<K, D, N, I, Arithmetic<Leaf<D>, I>>;
  mul(other: Input): unknown {
    return this.arithmetic("mul", other);
  }

  /** The quotient, as a float: `1 / 0` is Infinity and `0 / 0` is NaN. */
  div<I extends Input>(
    this: Numeric<D>,
    other: Fitting<I, NumericDtype>,
  ): Lifted<K, D, N, I, Floating<Leaf<D>>>;
  div(other: Input): unknown {
    return this.arithmetic("div", other);
  }

  /** The quotient rounded down. An integer divisor of zero gives null. */
  floorDiv<I extends Input>(
    this: Numeric<D>,
    other: Fitting<I, NumericDtype>,
  ): Lifted<K, D, N, I, Arithmetic<Leaf<D>, I>>;
  floorDiv(other: Input): unknown {
    return this.arithmetic("floorDiv", other);
  }

  /** The remainder of `floorDiv`, which has the divisor's sign. */
  mod<I extends Input>(
    this: Numeric<D>,
    other: Fitting<I, NumericDtype>,
  ): Lifted<K, D, N, I, Arithmetic<Leaf<D>, I>>;
  mod(other: Input): unknown {
    return this.arithmetic("mod", other);
  }

  /** The power. An integer to an integer power is an integer. */
  pow<I extends Input>(
    this: Numeric<D>,
    other: Fitting<I, NumericDtype>,
  ): Lifted<K, D, N, I, Arithmetic<Leaf<D>, I>>;
  pow(other: Input): unknown {
    return this.arithmetic("pow", other);
  }

  /** The pair `[floorDiv(other), mod(other)]`. */
  divmod<I extends Input>(
    this: Numeric<D>,
    other: Fitting<I, NumericDtype>,
  ): [Lifted<K, D, N, I, Arithmetic<Leaf<D>, I>>, Lifted<K, D, N, I, Arithmetic<Leaf<D>, I>>];
  divmod(other: Input): unknown {
    return [this.arithmetic("floorDiv", other), this.arithmetic("mod", other)];
  }

  /** The value with its sign reversed. */
  neg(this: Signed<D>): Of<K, D, N>;
  neg(): unknown {
    return this.apply(([term]) => signArithmetic("neg", term));
  }

  /** The value without its sign. */
  abs(this: Signed<D>): Of<K, D, N>;
  abs(): unknown {
    return this.apply(([term]) => signArithmetic("abs", term));
  }

  /** Equality. It is null beside a null and false beside NaN: see `isNull` and `isNaN`. */
  eq<I extends Input>(other: Comparable<I, Leaf<D>>): Lifted<K, D, N, I, "bool"> {
    return this.compare("eq", other);
  }

  /** Inequality, which is true beside NaN. */
  ne<I extends Input>(other: Comparable<I, Leaf<D>>): Lifted<K, D, N, I, "bool"> {
    return this.compare("ne", other);
  }

  /** Less than. Strings compare by code point. */
  lt<I extends Input>(other: Comparable<I, Leaf<D>>): Lifted<K, D, N, I, "bool"> {
    return this.compare("lt", other);
  }

  /** Less than or equal. */
  le<I extends Input>(other: Comparable<I, Leaf<D>>): Lifted<K, D, N, I, "bool"> {
    return this.compare("le", other);
  }

  /** Greater than. */
  gt<I extends Input>(other: Comparable<I, Leaf<D>>): Lifted<K, D, N, I, "bool"> {
    return this.compare("gt", other);
  }

  /** Greater than or equal. */
  ge<I extends Input>(other: Comparable<I, Leaf<D>>): Lifted<K, D, N, I, "bool"> {
    return this.compare("ge", other);
  }

  /** Kleene conjunction: null and false is false. */
  and<I extends Input>(this: Logical<D>, other: Fitting<I, "bool">): Lifted<K, D, N, I, "bool">;
  and(other: Input): unknown {
    return this.apply((terms) => logic("and", ...terms), other);
  }

  /** Kleene disjunction: null or true is true. */
  or<I extends Input>(this: Logical<D>, other: Fitting<I, "bool">): Lifted<K, D, N, I, "bool">;
  or(other: Input): unknown {
    return this.apply((terms) => logic("or", ...terms), other);
  }

  /** Negation. A null stays null. */
  not(this: Logical<D>): Of<K, Within<D, "bool">, N>;
  not(): unknown {
    return this.apply(([term]) => logic("not", term));
  }

  /** Whether the value is missing. NaN is a value, and a list is tested as a whole. */
  isNull(): Of<K, "bool", N> {
    return this.applyToWhole(([term]) => isNullTerm(term));
  }

  /** Whether the value is NaN, or null if it is null. */
  isNaN(): Of<K, Within<D, "bool">, N> {
    return this.apply(([term]) => isNaNTerm(term));
  }

  /**
   * Whether the value is among `values`, which may be a column of any frame of the backend. NaN
   * matches NaN and null matches null, so the result is never null.
   */
  isIn(
    values: Iterable<LiteralValue | Typed<"scalar" | "literal">> | Typed,
  ): Of<K, Within<D, "bool">, N> {
    const state = operandState(values);
    if (state !== undefined || typeof values === "function") {
      const operation: TermOperation = ([term, set], scope) => isInColumn(term, set!, scope);
      const refuseLists: TermOperation = (operands, scope) => {
        const [term, set] = operands as [Term, Term];
        expectDtype("isIn", set, (dtype) => !isNested(dtype), "plain values to look among");
        return insideLists(([element]) => operation([element, set], scope))([term], scope);
      };
      if (state?.kind !== "column") return this.applyToWhole(refuseLists, values);
      // A column of candidates says nothing about the shape of the result.
      return this.applyToWhole(([term], scope) =>
        refuseLists([term, state.recipe.build([], scope)], scope),
      );
    }
    if (typeof values !== "object" || values === null || !(Symbol.iterator in values)) {
      throw new ValueError(`isIn needs an array, a Set or a column, not ${show(values)}.`);
    }
    const all = Array.from(values as Iterable<unknown>);
    const lazy = all.filter((value) => operandState(value) !== undefined);
    const literals = all.filter((value) => operandState(value) === undefined);
    return this.apply(
      ([term, ...others]) => isInTerms(isInValues(term, literals), term, others),
      ...lazy,
    );
  }

  /** Replaces nulls, but not NaN. The dtype stays the same. A list fills null lists; a value, elements. */
  fillNull<I extends Input | readonly unknown[] | { readonly [field: string]: unknown }>(
    value: I extends Input ? Comparable<I, Leaf<D>> : I,
  ): Lifted<K, D, N, I, Leaf<D>> {
    if (Array.isArray(value) || isPlainObject(value))
      return this.applyToWhole(([term]) => fillNull(term, nestedFiller(value, term)));
    const fillsWhole = ([term, filler]: readonly Term[]): boolean =>
      listDepth(term!.dtype) <= listDepth(filler!.dtype);
    return this.applyToWhole(
      insideLists(([term, filler]) => fillNull(term, filler!), fillsWhole),
      value,
    );
  }

  /** Replaces NaN, but not nulls. `value` may be null. */
  fillNaN<I extends Input>(value: Fitting<I, NumericDtype>): Lifted<K, D, N, I, Leaf<D>> {
    return this.apply(([term, filler]) => fillNaN(term, filler!), value);
  }

  /** Converts to another dtype. A value that does not fit is an error when the plan runs. */
  cast<To extends Dtype>(dtype: To): Of<K, To extends AnyList ? To : Within<D, To>, N> {
    const to = parseDtype(dtype);
    return this.applyToWhole(([term]) =>
      isNested(term.dtype) || isNested(to) ? convertNested(term, to, cast) : cast(term, to),
    );
  }

  /** The same values under another name. */
  rename<Name extends string>(name: Name): Of<K, D, Name> {
    const state = operandState(this)!;
    return state.derive(renamed(state.recipe, checkString("the name for rename", name))) as never;
  }

  /** Whether the value lies between the bounds. `closed` says which belong; both by default. */
  isBetween<I extends Input, J extends Input>(
    lower: Comparable<I, Leaf<D>>,
    upper: Comparable<J, Leaf<D>>,
    options?: { readonly closed?: Closed },
  ): Lifted<K, D, N, I | J, "bool"> {
    const { closed = "both" } = checkOptions("isBetween", options, ["closed"]);
    checkChoice("closed of isBetween", closed, ["both", "left", "right", "none"]);
    return this.apply(([term, low, high]) => isBetween(term, low!, high!, closed), lower, upper);
  }

  /** A field, stored or computed, of a struct or of each struct in a list. It keeps the column's name. */
  field<Name extends keyof FieldsOf<D> & string>(
    name: Name,
  ): Of<K, Within<D, Extract<FieldsOf<D>[Name], Dtype>>, N> {
    checkString("the name for field", name);
    return this.apply(([record], scope) => fieldOf(record, name, scope));
  }

  /**
   * The same structs, or lists of them, with more fields. Nothing is computed or stored until one
   * is read with `field`, and other columns that it names are those of the frame where it is read.
   *
   * @example df.assign(col("jets").withComputed({ pt: (j) => hypot(j.field("px"), j.field("py")) }))
   */
  withComputed<
    Definitions extends {
      readonly [name: string]: (record: Expr<Leaf<D>>) => Typed | LiteralValue;
    },
  >(
    definitions: Definitions,
  ): Of<
    K extends "column" ? "column" : "expr",
    WithComputed<D, Plain<{ [Name in keyof Definitions]: DtypeOf<ReturnType<Definitions[Name]>> }>>,
    N
  > {
    return addComputedFields(this, definitions, this.makeExpr);
  }

  /** Operations on each row's list. */
  get list(): ListOperations<K, D, N> {
    return new ListOperations(this, this.makeExpr);
  }

  /** Operations on dates and datetimes. */
  get dt(): TimeOperations<K, D, N> {
    return new TimeOperations((operation) => this.apply(operation));
  }

  /** Operations on strings. */
  get str(): StringOperations<K, D, N> {
    return new StringOperations((operation, ...others) => this.apply(operation, ...others));
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    const { kind, recipe } = operandState(this)!;
    const name = show(outputName(recipe));
    if (recipe.relation === undefined) return `Expr ${name}`;
    return `${kind === "scalar" ? "Scalar" : "Column"} ${name}: ${formatDtype(termOf(recipe).dtype)}`;
  }

  /** Refuses `>`, `+` and `==`, which would otherwise give an answer without running anything. */
  [Symbol.toPrimitive](): never {
    const { kind } = operandState(this)!;
    throw new DTypeError(
      `a lazy ${kind === "scalar" ? "Scalar" : kind === "column" ? "Column" : "Expr"} has no JS value, so operators such as >, + and == cannot be used on it.`,
      kind === "scalar"
        ? "Use methods such as gt() and add(), and then await value() or bool()."
        : "Use methods such as gt(), add() and eq().",
    );
  }

  /** @internal */
  private arithmetic(fn: BinaryArithmetic, other: unknown): never {
    return this.apply(([left, right]) => arithmetic(fn, left, right!), other);
  }

  /** @internal */
  private compare(fn: Comparison, other: unknown): never {
    return this.apply(([left, right]) => compare(fn, left, right!), other);
  }
}
