/** Operations that keep the length, and give each row a value that depends on other rows. */
import { isDuration, isUnsigned } from "../dtypes/dtype.ts";
import { ShapeError } from "../basics/errors.ts";
import { checkNesting } from "../basics/limits.ts";
import { type Definition, type PlainOperand, resultOf } from "../plan/definitions/definition.ts";
import { ORDERED_FUNCTIONS } from "../plan/definitions/windows.ts";
import type { OrderedFunctions } from "../plan/expression.ts";
import { arithmetic, isNumericOrDuration, ticksOf } from "./arithmetic.ts";
import { convert, expectDtype, expectKnown } from "./call.ts";
import { expectOperand } from "./declared-call.ts";
import { asColumn, rawWindow } from "./reduction.ts";
import { commonRows, requireOrder, rowsOf } from "./rows.ts";
import type { BindingScope, SortTerm, Term } from "./term.ts";

export type OrderedName = Exclude<keyof OrderedFunctions, "rowIndex">;

export function ordered<Name extends OrderedName>(
  fn: Name,
  operand: Term,
  scope: BindingScope,
  options: OrderedFunctions[Name],
): Term {
  const term = asColumn(fn, operand, scope);
  const definition: Definition<PlainOperand> = ORDERED_FUNCTIONS[fn];
  // An engine adds durations as their ticks.
  const isSum = fn === "cumulativeSum" || fn === "rollingSum";
  const input = isSum
    ? expectDtype(fn, term, isNumericOrDuration, "numbers or durations")
    : expectOperand(fn, term, definition.operands[0]!);
  const dtype = resultOf(definition, [input.dtype], options)!;
  const ignoresOrder = fn === "rank" && (options as OrderedFunctions["rank"]).method !== "ordinal";
  if (!ignoresOrder) requireOrder(term.rows, scope, fn);
  if (isSum && isDuration(dtype)) {
    return convert(rawWindow(fn, "int64", ticksOf(term), term.rows, scope, options), dtype);
  }
  return rawWindow(fn, dtype, input, term.rows, scope, options);
}

const SIGNED_FOR = { uint8: "int16", uint16: "int32", uint32: "int64", uint64: "int64" } as const;

/** Unsigned values become signed first, since a difference may be negative. */
export function diff(operand: Term, scope: BindingScope, offset: number): Term {
  const { dtype } = operand;
  const term = asColumn(
    "diff",
    isUnsigned(dtype) ? convert(operand, SIGNED_FOR[dtype]) : operand,
    scope,
  );
  return arithmetic("sub", term, ordered("shift", term, scope, { offset }));
}

/** The scope within the groups of `keys`, which split any groups that there are already. */
export function groupedScope(
  scope: BindingScope,
  keys: readonly Term[],
  orderBy: readonly SortTerm[] = [],
): BindingScope {
  const all = [...keys, ...orderBy.map((key) => key.term)];
  commonRows([rowsOf(scope.relation), ...all.map((term) => expectKnown("grouping", term).rows)]);
  const outer = scope.groups;
  const groups = {
    keys: [...(outer?.keys ?? []), ...keys],
    orderBy: [...orderBy, ...(outer?.orderBy ?? [])],
    nesting: checkNesting((outer?.nesting ?? 0) + 1, "calls of over()"),
  };
  return { relation: scope.relation, groups };
}

/** Gives every row the value that a term bound within groups has for its group. */
export function spreadOverRows(term: Term, scope: BindingScope): Term {
  const rows = rowsOf(scope.relation);
  const resizedBy = term.rows?.extent.resizedBy;
  if (resizedBy !== undefined) {
    throw new ShapeError(
      `over() needs a value for each row or each group, but ${resizedBy} gives rows of its own.`,
      "Reduce the expression before over().",
    );
  }
  const firm = convert(term, term.dtype);
  return { ...firm, rows: commonRows([rows, firm.rows]) };
}
