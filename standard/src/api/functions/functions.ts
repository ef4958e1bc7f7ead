/** The functions that start an expression. */
import { type Dtype, MILLISECONDS_PER_DAY, type NumericDtype } from "../../dtypes/dtype.ts";
import { parseDtype } from "../../dtypes/parse.ts";
import { ValueError } from "../../basics/errors.ts";
import { combineAll, constant, typedLiteral } from "../../terms/call.ts";
import { horizontalOperand, logic } from "../../terms/comparison.ts";
import { extremeHorizontal, sumHorizontal as sumTerms } from "../../terms/math.ts";
import { cases, coalesce as coalesceTerms } from "../../terms/nulls.ts";
import * as positional from "../../terms/positional.ts";
import type { Term, TermOperation } from "../../terms/term.ts";
import { checkInteger, checkNotEmpty, checkString, isPlainObject } from "../../basics/arguments.ts";
import { asMember } from "../../basics/calling.ts";
import { type Expr, makeExpr } from "../classes/expr.ts";
import { combine } from "../recipes/inputs.ts";
import type { Kind } from "../recipes/internal.ts";
import {
  checkSortKeys,
  type ReductionOptions,
  skipsNulls,
  sortDirections,
  type SortOptions,
} from "../options/method-options.ts";
import { columnRecipe, literalRecipe, rowCountRecipe, termRecipe } from "../recipes/recipe.ts";
import { checkArguments } from "../../basics/signature.ts";
import type {
  ColumnInput,
  DtypeOf,
  DtypeOfValue,
  Fitting,
  Input,
  KindOf,
  LiteralValue,
  Of,
  Widest,
} from "../classes/types.ts";
import { listDepth } from "../../dtypes/nested.ts";
import { insideLists } from "../../terms/implied-iteration.ts";
import { acrossRows } from "../../terms/lambda.ts";
import { isNullLiteral, nestedLiteral } from "../../terms/structs.ts";

/** The column of this name, in whichever frame the expression is given to. */
export function col<const N extends string>(name: N): Expr<Dtype, N> {
  checkArguments("mappable col(name)", arguments);
  return makeExpr(columnRecipe(checkString("the name for col", name)));
}

/**
 * A constant. Without a dtype it adopts that of whatever it meets, if it fits.
 *
 * @example lit(1).sub(col("share"))
 * @example lit(90_000, duration("ms"))
 */
export function lit<V extends LiteralValue>(value: V): Expr<DtypeOfValue<V>, "literal", "literal">;
export function lit<V extends object>(value: V): Expr<DtypeOfValue<V>, "literal", "literal">;
export function lit<D extends Dtype>(
  value: LiteralValue | object,
  dtype: D,
): Expr<D, "literal", "literal">;
export function lit(value: LiteralValue | object, dtype?: Dtype): unknown {
  checkArguments("mappable lit(value, dtype?)", arguments);
  if (Array.isArray(value) || isPlainObject(value))
    return makeExpr(
      termRecipe(nestedLiteral(value, dtype == null ? undefined : parseDtype(dtype))),
      "literal",
    );
  const recipe =
    dtype === undefined ? literalRecipe(value) : termRecipe(typedLiteral(value, parseDtype(dtype)));
  return makeExpr(recipe, "literal");
}

/** The number of rows, of the frame or of each group. */
export function len(): Expr<"int64", "len"> {
  checkArguments("len()", arguments);
  return makeExpr(rowCountRecipe());
}

/** A constant date. January is month 1. */
export function date(year: number, month: number, day: number): Expr<"date", "literal", "literal"> {
  checkArguments("date(year, month, day)", arguments);
  const midnight = new Date(0);
  midnight.setUTCFullYear(
    checkInteger("the year of date", year, 1, 9999),
    checkInteger("the month of date", month, 1, 12) - 1,
    checkInteger("the day of date", day, 1, 31),
  );
  if (midnight.getUTCDate() !== Number(day))
    throw new ValueError(`month ${month} of ${year} has no day ${day}.`);
  return makeExpr(
    termRecipe(constant(midnight.getTime() / MILLISECONDS_PER_DAY, "date")),
    "literal",
  );
}

/** Columns one by one or in an array, and then perhaps an object of options. */
type ColumnsThen<Options> = readonly (ColumnInput | readonly ColumnInput[] | Options)[];

type KindAmong<I> = I extends string
  ? "expr"
  : I extends readonly (infer Item)[]
    ? KindAmong<Item>
    : I extends Input
      ? KindOf<I>
      : never;

/** An `Expr`, unless every operand is a `Column`, a `Scalar` or a literal. */
type Across<I, D extends Dtype> = Of<Widest<Extract<KindAmong<I>, Kind>>, D, string>;

function splitOptions<Options>(inputs: readonly unknown[]): [unknown[], Options | undefined] {
  const hasOptions = isPlainObject(inputs.at(-1));
  return [
    (hasOptions ? inputs.slice(0, -1) : inputs).flat(),
    (hasOptions ? inputs.at(-1) : undefined) as Options | undefined,
  ];
}

function across(method: string, columns: readonly unknown[], operation: TermOperation): never {
  const operands = checkNotEmpty(method, columns.flat(), "column").map((input) =>
    typeof input === "string" ? col(input) : input,
  );
  return asMember(method, () => combine(operation, operands, makeExpr));
}

function logicAcross(method: string, fn: "and" | "or", inputs: readonly unknown[]): never {
  const [columns, options] = splitOptions<ReductionOptions>(inputs);
  const skipNulls = skipsNulls(method, options);
  return across(
    method,
    columns,
    insideLists((terms) =>
      combineAll(
        terms.map((term) => horizontalOperand(fn, term, skipNulls)),
        (left, right) => logic(fn, left, right),
      ),
    ),
  );
}

/** Whether any of the columns is true in each row. With `{ skipNulls: false }`, by Kleene logic. */
export function anyHorizontal<const I extends ColumnsThen<ReductionOptions>>(
  ...columns: I
): Across<I[number], "bool"> {
  return logicAcross("anyHorizontal", "or", columns);
}

/** Whether all of the columns are true in each row. With `{ skipNulls: false }`, by Kleene logic. */
export function allHorizontal<const I extends ColumnsThen<ReductionOptions>>(
  ...columns: I
): Across<I[number], "bool"> {
  return logicAcross("allHorizontal", "and", columns);
}

/** The positions that would sort the rows by these keys. Level 1. */
export function sortedIndices<const I extends ColumnsThen<SortOptions>>(
  ...keys: I
): Across<I[number], "int64"> {
  const [columns, options] = splitOptions<SortOptions>(keys);
  checkSortKeys("sortedIndices", columns);
  const directions = sortDirections("sortedIndices", columns.length, options);
  return across(
    "sortedIndices",
    columns,
    acrossRows((terms, scope) =>
      positional.sortedIndices(
        terms.map((term, at) => ({ term, ...directions[at]! })),
        scope,
      ),
    ),
  );
}

/** The position of one row for each distinct combination of the keys. Level 1. */
export function uniqueIndices<const I extends ColumnsThen<ReductionOptions>>(
  ...keys: I
): Across<I[number], "int64"> {
  const [columns, options] = splitOptions<ReductionOptions>(keys);
  const skipNulls = skipsNulls("uniqueIndices", options);
  return across(
    "uniqueIndices",
    columns,
    acrossRows((terms, scope) => positional.uniqueIndices(terms, scope, skipNulls)),
  );
}

/** Whether these values are all lists of one depth, so that one of them can be chosen as it is. */
function nestAlike(values: readonly Term[]): boolean {
  return (
    new Set(values.filter((term) => !isNullLiteral(term)).map((term) => listDepth(term.dtype)))
      .size === 1
  );
}

function choosesWholeLists(operands: readonly Term[]): boolean {
  const isCondition = (at: number): boolean => at % 2 === 0 && at < operands.length - 1;
  return (
    operands.every((term, at) => !isCondition(at) || listDepth(term.dtype) === 0) &&
    nestAlike(operands.filter((_, at) => !isCondition(at)))
  );
}

type Operands = readonly (Input | readonly Input[])[];

/** The first value in each row that is not null. A string names a column; use `lit` for text. */
export function coalesce<const I extends Operands>(...columns: I): Across<I[number], Dtype> {
  return across("coalesce", columns, insideLists(coalesceTerms, nestAlike));
}

/** The sum of the columns in each row, with a null counting as 0. */
export function sumHorizontal<const I extends Operands>(...columns: I): Across<I[number], Dtype> {
  return across("sumHorizontal", columns, insideLists(sumTerms));
}

/** The least of the columns in each row. Nulls are skipped, and NaN wins. */
export function minHorizontal<const I extends Operands>(...columns: I): Across<I[number], Dtype> {
  return across(
    "minHorizontal",
    columns,
    insideLists((terms) => extremeHorizontal("min", terms)),
  );
}

/** The greatest of the columns in each row. Nulls are skipped, and NaN wins. */
export function maxHorizontal<const I extends Operands>(...columns: I): Across<I[number], Dtype> {
  return across(
    "maxHorizontal",
    columns,
    insideLists((terms) => extremeHorizontal("max", terms)),
  );
}

/** The dtype of a choice between values. A null says nothing, and numbers promote. */
type Chosen<V> = [Exclude<V, null>] extends [never]
  ? Dtype
  : [DtypeOf<Exclude<V, null>>] extends [NumericDtype]
    ? NumericDtype
    : DtypeOf<Exclude<V, null>>;

/** A chain of conditions and their values, which `otherwise` ends. */
export interface When<Conditions = Input, Values = Input> {
  /** Adds a case for the rows that no earlier one matched. */
  when<C extends Input, V extends Input>(
    condition: Fitting<C, "bool">,
    value: V,
  ): When<Conditions | C, Values | V>;
  /** Gives the value for the rows that no case matched, which may be null. */
  otherwise<V extends Input>(
    value: V,
  ): Of<Widest<KindOf<Conditions | Values | V>>, Chosen<Values | V>, string>;
}

function chain(operands: readonly unknown[]): When {
  return {
    when(condition, value) {
      checkArguments("when(condition, value)", arguments);
      return chain([...operands, condition, value]);
    },
    otherwise(value) {
      checkArguments("otherwise(value)", arguments);
      return asMember("when", () =>
        combine(insideLists(cases, choosesWholeLists), [...operands, value], makeExpr),
      );
    },
  };
}

/**
 * The value of the first condition that is true. A null condition does not match, and a string is
 * a value.
 *
 * @example when(col("mass").gt(4000), "heavy").otherwise("light")
 */
export function when<C extends Input, V extends Input>(
  condition: Fitting<C, "bool">,
  value: V,
): When<C, V> {
  checkArguments("when(condition, value)", arguments);
  return chain([condition, value]) as When<C, V>;
}
