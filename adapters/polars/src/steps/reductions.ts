/** Reductions, which serve whole frames, groups and windows alike. */
import { isFloat } from "@isoframe/standard/dtypes/dtype";
import type { Aggregation, ReductionName, WindowColumn } from "@isoframe/standard/plan/expression";
import { prefersUnguarded } from "../choices.ts";
import type { CorrectionId, PolarsContext } from "../corrections.ts";
import { type Expr, len, when } from "../library/expr.ts";
import { float, integer, literal } from "../library/literals.ts";
import { columnOf } from "../library/names.ts";
import { type Query, selectFrom } from "../library/query.ts";
import { polarsType } from "../library/types.ts";

export type Compute = (input: Expr) => Expr;

/** `guarded` costs more than `plain`, and is asked for only if a value is NaN, infinite or huge. */
export type Computation = Compute | { readonly plain: Compute; readonly guarded: () => Compute };

export type Computations<Name extends WindowColumn["fn"], Result = Computation> = {
  readonly [Fn in Name]: (
    column: WindowColumn<Fn>,
    context: PolarsContext,
    hasGroups: boolean,
  ) => Result;
};

export function computationOf<Name extends WindowColumn["fn"], Result>(
  table: Computations<Name, Result>,
  column: WindowColumn<Name>,
  context: PolarsContext,
  hasGroups: boolean,
): Result {
  return table[column.fn](column, context.within(column as WindowColumn), hasGroups);
}

/** Looks at the data only if there is a choice to make. */
export function chooseCompute(
  computation: Computation,
  column: WindowColumn,
  query: Query,
): Compute {
  if (typeof computation === "function") return computation;
  const input = columnOf(column.input!);
  // With no huge positive value to cancel it, a huge negative one shows in the sum, which is quick.
  const ends = selectFrom(query.rows, [input.aggregate("Sum"), input.extreme("Max", true)]);
  const magnitudes = ends.map((end) => Math.abs((end.toArray()[0] as number | null) ?? 0));
  return prefersUnguarded(Math.max(...magnitudes)) ? computation.plain : computation.guarded();
}

/** For a correction that does without Polars' own function. */
export function replacing(
  plain: Compute,
  formula: Compute,
  correction: CorrectionId,
  context: PolarsContext,
): Compute {
  if (!context.corrects(correction)) return plain;
  context.composes();
  return formula;
}

export function hasFloatInput({ input }: WindowColumn): boolean {
  return isFloat(input!.dtype);
}

/** Widens the input of an integer sum or product to the result's dtype, where Polars would not. */
export function widened(column: WindowColumn, context: PolarsContext): Compute {
  const { dtype } = column.input!;
  const isNarrow = dtype === "int32" || dtype === "uint32";
  if (isNarrow && context.corrects("wide-sum")) return (x) => x.cast(polarsType(column.dtype));
  return (x) => x;
}

/** Polars multiplies unsigned integers below 64 bits as signed ones. */
export function factors({ dtype, input }: WindowColumn, context: PolarsContext): Compute {
  const isNarrow = dtype === "uint64" && input!.dtype !== "uint64";
  return isNarrow && context.corrects("unsigned-product") ? (x) => x.cast("UInt64") : (x) => x;
}

/** Polars gives a float32 for a statistic of float32 values. */
export function inDoubles(column: WindowColumn, context: PolarsContext): Compute {
  const isSingle = column.input!.dtype === "float32" && context.corrects("double-statistics");
  return (x) => (isSingle ? x.cast("Float64") : x);
}

/** Polars counts bits much faster than it finds any among nulls. */
function hasNan(x: Expr): Expr {
  return x.isNan().aggregate("Sum").gt(integer(0, "UInt32"));
}

function extreme(
  end: "Min" | "Max",
): (column: WindowColumn, context: PolarsContext, hasGroups: boolean) => Computation {
  return (column, context, hasGroups) => {
    const plain: Compute = (x) => x.extreme(end);
    if (!hasFloatInput(column) || !context.corrects("nan-extremes")) return plain;
    // Polars' own extreme that minds NaN is slow over a whole column. In the groups of 1,000 rows
    // or more it starts from a finite number, which a group of infinities then keeps.
    const guarded: Compute = (x) => when(hasNan(x), literal(NaN, column.dtype), plain(x));
    return hasGroups ? { plain, guarded: () => guarded } : guarded;
  };
}

function spread(
  name: "Var" | "Std",
): (column: Aggregation<"var" | "std">, context: PolarsContext) => Compute {
  return (column, context) => {
    const { correction } = column.options;
    const doubles = inDoubles(column, context);
    // Polars takes the correction as one unsigned byte.
    if (correction === (correction & 0xff))
      return (x) => doubles(x).wrap((input) => ({ Agg: { [name]: [input, correction] } }));
    context.composes();
    return (x) => {
      const count = x.count().cast("Float64");
      const divisor = count.sub(float(correction));
      const ofPopulation = doubles(x).wrap((input) => ({ Agg: { Var: [input, 0] } }));
      const variance = when(divisor.gt(float(0)), ofPopulation.mul(count.div(divisor)));
      return name === "Var" ? variance : variance.call({ Pow: "Sqrt" });
    };
  };
}

function quantileBy(x: Expr, fraction: number, method: string): Expr {
  return x.quantile(float(fraction), method);
}

/** Weighs the two neighbours apart, so that an infinite one wins and no difference overflows. */
function guardedQuantile(x: Expr, fraction: number): Expr {
  const [lower, higher] = [quantileBy(x, fraction, "Lower"), quantileBy(x, fraction, "Higher")];
  const position = x.count().cast("Float64").sub(float(1)).mul(float(fraction));
  const weight = position.sub(position.call("Floor"));
  const between = lower.mul(float(1).sub(weight)).add(higher.mul(weight));
  return when(hasNan(x), float(NaN), when(lower.eq(higher), lower, between));
}

function interpolated(
  column: WindowColumn,
  fraction: number,
  direct: Compute,
  context: PolarsContext,
): Computation {
  const doubles = inDoubles(column, context);
  const plain: Compute = (x) => direct(doubles(x));
  if (!hasFloatInput(column)) return plain;
  const guarded: Compute = (x) => guardedQuantile(x.cast("Float64"), fraction);
  return { plain, guarded: () => replacing(plain, guarded, "non-finite-quantile", context) };
}

export const reductions: Computations<ReductionName> = {
  len: () => () => len,
  count: () => (x) => x.count(),
  nUnique(_, context) {
    if (!context.corrects("unique-skips-null")) return (x) => x.aggregate("NUnique");
    return (x) => {
      const hasNull = x.call("NullCount").gt(integer(0, "UInt32"));
      return x.aggregate("NUnique").sub(hasNull.cast("UInt32"));
    };
  },
  any: () => (x) => x.any(),
  all: () => (x) => x.call({ Boolean: { All: { ignore_nulls: true } } }),
  min: extreme("Min"),
  max: extreme("Max"),
  first: () => (x) => x.aggregate("First"),
  last: () => (x) => x.aggregate("Last"),
  sum(column, context) {
    const terms = widened(column, context);
    return (x) => terms(x).aggregate("Sum");
  },
  prod(column, context) {
    const widen = factors(column, context);
    return (x) => widen(x).call("Product");
  },
  mean(column, context) {
    const doubles = inDoubles(column, context);
    return (x) => doubles(x).aggregate("Mean");
  },
  median: (column, context) => interpolated(column, 0.5, (x) => x.aggregate("Median"), context),
  quantile(column, context) {
    const { fraction } = column.options;
    return interpolated(column, fraction, (x) => quantileBy(x, fraction, "Linear"), context);
  },
  var: spread("Var"),
  std: spread("Std"),
};
