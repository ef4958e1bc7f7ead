import {
  type Dtype,
  duration,
  isDuration,
  isNumeric,
  isTemporal,
  MILLISECONDS_PER_DAY,
} from "../dtypes/dtype.ts";
import { ShapeError } from "../basics/errors.ts";
import { resultOf } from "../plan/definitions/definition.ts";
import { REDUCTIONS } from "../plan/definitions/reductions.ts";
import type { ReductionName } from "../plan/expression.ts";
import { picksARow } from "../plan/untyped.ts";
import { isNumericOrDuration, ticksOf } from "./arithmetic.ts";
import {
  call,
  choose,
  constant,
  convert,
  describeTerm,
  expectDtype,
  expectKnown,
  isNullTerm,
  notTerm,
  orElse,
} from "./call.ts";
import { expectOperand } from "./declared-call.ts";
import { columnPlan } from "./lower.ts";
import { columnTerm, countableRows, orderWithin, requireOrder } from "./rows.ts";
import type { BindingScope, Term, TermGroups, TermRows, WindowTerm } from "./term.ts";
import { isNested } from "../dtypes/nested.ts";

export type FullTerm = Term & { readonly rows: TermRows };

/** The largest double that an int64 holds. */
const MAX_INT64_DOUBLE = 2 ** 63 - 1024;

/** The term as a column: a single value becomes a column of one row. */
export function asColumn(operation: string, term: Term, scope: BindingScope): FullTerm {
  if (term.rows !== null) return term as FullTerm;
  if (scope.groups !== undefined) {
    throw new ShapeError(
      `${operation} needs a column, but ${describeTerm(term)} is already one value for each group.`,
      "Reduce each column once.",
    );
  }
  const plan = columnPlan(term, "value", scope.relation);
  const rows = { parent: scope.relation, plan, extent: { resizedBy: operation } };
  return columnTerm(plan, "value", rows, term.label) as FullTerm;
}

/** A reduction as an engine knows it, over the rows that still count. */
export function rawReduction(
  fn: ReductionName,
  dtype: Dtype,
  operand: Term | null,
  over: TermRows,
  groups?: TermGroups,
  options: object = {},
): Term {
  if (over.where !== undefined && operand === null)
    return rawReduction("count", dtype, over.where, over, groups);
  const input =
    operand !== null && over.where !== undefined ? choose(over.where, operand) : operand;
  const args = [...(input === null ? [] : [input]), ...(groups?.keys ?? [])];
  return {
    kind: "reduce",
    fn,
    dtype,
    options,
    input,
    args,
    over,
    groups,
    rows: null,
    label: operand?.label,
    untyped: input?.untyped && picksARow(fn),
  };
}

/** A window function as an engine knows it. Rows that no longer count form partitions apart. */
export function rawWindow(
  fn: WindowTerm["fn"],
  dtype: Dtype,
  input: Term | null,
  rows: TermRows,
  scope: BindingScope,
  options: object = {},
): Term {
  const partitionBy = [
    ...(scope.groups?.keys ?? []),
    ...(rows.where === undefined ? [] : [rows.where]),
  ];
  const orderBy = orderWithin(rows, scope);
  const args = [
    ...(input === null ? [] : [input]),
    ...partitionBy,
    ...orderBy.map((key) => key.term),
  ];
  return {
    kind: "window",
    fn,
    dtype,
    options,
    input,
    args,
    partitionBy,
    orderBy,
    rows,
    label: input?.label,
    untyped: input?.untyped && picksARow(fn),
  };
}

export function rowCount(scope: BindingScope): Term {
  return rawReduction("len", "int64", null, countableRows(scope.relation), scope.groups);
}

type Reduce = (fn: ReductionName, dtype: Dtype, operand: Term, options?: object) => Term;

function floorToInt64(term: Term): Term {
  return convert(call("floor", "float64", [term]), "int64");
}

/** `ticks - pivot` as a double, which is exact where the two are close. */
function distance(ticks: Term, pivot: Term): Term {
  const rough = call("sub", "float64", [convert(ticks, "float64"), convert(pivot, "float64")]);
  const isClose = call("lt", "bool", [
    call("abs", "float64", [rough]),
    constant(2 ** 62, "float64"),
  ]);
  return orElse(convert(call("sub", "int64", [choose(isClose, ticks), pivot]), "float64"), rough);
}

/**
 * Ticks can be too large for a double. So the statistic is estimated first, and then taken again
 * of the distances from that estimate, which keep their last digits where it matters.
 */
function temporalStatistic(fn: ReductionName, term: Term, reduce: Reduce, options: object): Term {
  const { dtype } = term;
  const ticks = ticksOf(term);
  if (dtype === "date") {
    const days = reduce(fn, "float64", ticks, options);
    if (fn !== "std") return convert(convert(call("floor", "float64", [days]), "int32"), dtype);
    const milliseconds = call("mul", "float64", [days, constant(MILLISECONDS_PER_DAY, "float64")]);
    return convert(floorToInt64(milliseconds), duration("ms"));
  }
  const estimate =
    fn === "std" ? reduce("mean", "float64", ticks) : reduce(fn, "float64", ticks, options);
  const limit = constant(MAX_INT64_DOUBLE, "float64");
  const pivot = floorToInt64(choose(call("gt", "bool", [estimate, limit]), limit, estimate));
  const statistic = floorToInt64(reduce(fn, "float64", distance(ticks, pivot), options));
  if (fn === "std") return convert(statistic, duration((dtype as { unit: "ms" }).unit));
  return convert(call("add", "int64", [pivot, statistic]), dtype);
}

function endValue(fn: "first" | "last", term: FullTerm, scope: BindingScope, reduce: Reduce): Term {
  const { rows, dtype } = term;
  requireOrder(rows, scope, fn);
  if (rows.where === undefined && orderWithin(rows, scope).length === 0)
    return reduce(fn, dtype, term);
  // Every row that counts gets the same value, so the least of them is that value.
  return reduce("min", dtype, rawWindow(fn, dtype, term, rows, scope));
}

export type UserReduction = ReductionName | "nullCount";

function skippingNulls(
  fn: UserReduction,
  term: FullTerm,
  scope: BindingScope,
  options: object,
): Term {
  const { rows, dtype } = term;
  const reduce: Reduce = (name, result, operand, given) =>
    rawReduction(name, result, operand, rows, scope.groups, given);
  const isNumericOrTemporal = (found: Dtype): boolean => isNumeric(found) || isTemporal(found);
  // These take more than an engine does, and are rewritten for it.
  switch (fn) {
    case "len":
      return { ...rawReduction(fn, "int64", null, rows, scope.groups), label: term.label };
    case "nullCount":
      return reduce("count", "int64", choose(isNullTerm(term), constant(true, "bool")));
    case "count":
      return reduce(
        fn,
        "int64",
        dtype === "unknown" || isNested(dtype)
          ? choose(notTerm(isNullTerm(term)), constant(true, "bool"))
          : term,
      );
    case "first":
    case "last":
      return endValue(fn, expectKnown(fn, term) as FullTerm, scope, reduce);
    case "sum":
      expectDtype(fn, term, isNumericOrDuration, "numbers or durations");
      if (isDuration(dtype)) return convert(reduce(fn, "int64", ticksOf(term)), dtype);
      break;
    case "mean":
    case "median":
    case "quantile":
    case "std":
      expectDtype(fn, term, isNumericOrTemporal, "numbers, dates, datetimes or durations");
      if (isTemporal(dtype)) return temporalStatistic(fn, term, reduce, options);
  }
  const definition = REDUCTIONS[fn];
  const input = expectOperand(fn, term, definition.operands[0]);
  return reduce(fn, resultOf(definition, [input.dtype], options)!, input, options);
}

export function reduction(
  fn: UserReduction,
  operand: Term,
  scope: BindingScope,
  skipNulls = true,
  options: object = {},
): Term {
  const term = asColumn(fn, operand, scope);
  const result = skippingNulls(fn, term, scope, options);
  if (skipNulls) return result;
  const hasNull = rawReduction("any", "bool", isNullTerm(term), term.rows, scope.groups);
  if (fn === "nUnique") return call("add", "int64", [result, convert(hasNull, "int64")]);
  const unlessNull = choose(notTerm(hasNull), result);
  if (fn !== "any" && fn !== "all") return unlessNull;
  // One true decides `any`, and one false decides `all`, whatever the nulls might have been.
  return orElse(choose(fn === "any" ? result : notTerm(result), result), unlessNull);
}
