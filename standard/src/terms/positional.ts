/** Operations that move or drop a column's rows. Outside groups, each starts a plan of its own. */
import { isInteger } from "../dtypes/dtype.ts";
import { UnsupportedError } from "../basics/errors.ts";
import * as build from "../plan/build.ts";
import type { Aggregation } from "../plan/expression.ts";
import { referenceTo } from "../plan/fields.ts";
import type { Plan, SliceStep } from "../plan/plan.ts";
import { arithmetic } from "./arithmetic.ts";
import {
  call,
  choose,
  combineAll,
  constant,
  expectDtype,
  expectExactly,
  expectKnown,
  isNullTerm,
  looseLiteral,
  notTerm,
  orElse,
  typedAs,
} from "./call.ts";
import { compare, logic } from "./comparison.ts";
import { columnPlan, columnsPlan, filterPlan, sortPlan } from "./lower.ts";
import { asColumn, type FullTerm, rawWindow } from "./reduction.ts";
import { columnTerm, commonRows, requireOrder } from "./rows.ts";
import type { BindingScope, RowExtent, SortTerm, Term, TermRows } from "./term.ts";
import { isList } from "../dtypes/nested.ts";

export type SliceBounds = Pick<SliceStep, "start" | "stop" | "step">;

/** The only column of `plan`, as what became of `from`. */
function derived(plan: Plan, from: FullTerm, extent: RowExtent): Term {
  const rows = { parent: from.rows.parent, plan, extent };
  return columnTerm(plan, plan.fields[0]!.name, rows, from.label);
}

/** The same values on other rows of the same plan. */
function onRows(term: Term, rows: TermRows): Term {
  return { ...term, rows };
}

function refuseWithinGroups(operation: string, scope: BindingScope): void {
  if (scope.groups === undefined) return;
  throw new UnsupportedError(
    `${operation} cannot be used within aggregate() or over().`,
    "Use filter, sort, sliceRows, first or last there, or apply it to the frame beforehand.",
  );
}

function requirePositions(operation: string, scope: BindingScope): void {
  scope.relation.runtime.requireLevel(1, operation);
  refuseWithinGroups(operation, scope);
}

/** Within groups, a dropped row becomes a null that no longer counts, so nothing fails on it. */
function maskWithinGroups(operation: string, term: FullTerm, mask: Term): Term {
  const { rows } = term;
  const isKept = orElse(mask, constant(false, "bool"));
  const where =
    rows.where === undefined ? isKept : call("and", "bool", [onRows(rows.where, rows), isKept]);
  const masked = choose(where, expectKnown(operation, term));
  const keptRows: { -readonly [Key in keyof TermRows]: TermRows[Key] } = {
    ...rows,
    extent: { resizedBy: operation },
  };
  keptRows.where = onRows(where, keptRows);
  return onRows(masked, keptRows);
}

export function filterTerm(operand: Term, condition: Term, scope: BindingScope): Term {
  const mask = expectExactly("filter", condition, "bool");
  const rows = commonRows([operand.rows, mask.rows]);
  const term =
    rows === null ? asColumn("filter", operand, scope) : (onRows(operand, rows) as FullTerm);
  if (scope.groups !== undefined) return maskWithinGroups("filter", term, mask);
  // The values are computed first, on all the rows that any reduction in them is about.
  const both = columnsPlan(term.rows.plan, [operand, mask], ["value", "mask"]);
  const kept = filterPlan(both, columnTerm(both, "mask", term.rows));
  return derived(build.select(kept, ["value"]), term, { resizedBy: "filter" });
}

export function sortTerm(
  operand: Term,
  scope: BindingScope,
  direction: Omit<SortTerm, "term">,
): Term {
  const term = asColumn("sort", expectKnown("sort", operand), scope);
  if (scope.groups !== undefined) {
    const orderBy = [{ term, ...direction }, ...(term.rows.orderBy ?? [])];
    const rows: { -readonly [Key in keyof TermRows]: TermRows[Key] } = {
      ...term.rows,
      extent: { resizedBy: "sort" },
      orderBy,
    };
    if (rows.where !== undefined) rows.where = onRows(rows.where, rows);
    return onRows(term, rows);
  }
  const plan = columnPlan(term, "value");
  return derived(
    build.sort(plan, [{ column: referenceTo(plan.fields[0]!), ...direction }]),
    term,
    term.rows.extent,
  );
}

function sliceWithinGroups(
  term: FullTerm,
  scope: BindingScope,
  { start, stop, step }: SliceBounds,
): Term {
  if (step < 0) refuseWithinGroups("sliceRows with a negative step", scope);
  const index = rawWindow("rowIndex", "int64", null, term.rows, scope);
  const length = rawWindow("len", "int64", null, term.rows, scope);
  const zero = constant(0n, "int64");
  const position = (bound: number): Term => {
    const offset = constant(BigInt(bound), "int64");
    const fromEnd = arithmetic("add", length, offset);
    return bound >= 0 ? offset : choose(compare("lt", fromEnd, zero), zero, fromEnd);
  };
  const offset = arithmetic("sub", index, position(start ?? 0));
  const conditions = [compare("ge", offset, zero)];
  if (stop !== null) conditions.push(compare("lt", index, position(stop)));
  if (step > 1) conditions.push(compare("eq", arithmetic("mod", offset, looseLiteral(step)), zero));
  return maskWithinGroups(
    "sliceRows",
    term,
    combineAll(conditions, (a, b) => logic("and", a, b)),
  );
}

export function sliceTerm(operand: Term, scope: BindingScope, bounds: SliceBounds): Term {
  const term = asColumn("sliceRows", operand, scope);
  requireOrder(term.rows, scope, "sliceRows");
  if (scope.groups !== undefined) return sliceWithinGroups(term, scope, bounds);
  const plan = build.slice(columnPlan(term, "value"), bounds.start, bounds.stop, bounds.step);
  return derived(plan, term, { resizedBy: "sliceRows" });
}

/** The elements of every list, in turn. */
export function explodeTerm(operand: Term, scope: BindingScope): Term {
  refuseWithinGroups("explode", scope);
  const term = asColumn("explode", expectDtype("explode", operand, isList, "a list"), scope);
  return derived(build.explode(columnPlan(term, "value"), "value"), term, { resizedBy: "explode" });
}

/** The plan of the positions that `take` reads. */
export function indicesPlan(indices: Term, scope: BindingScope): Plan {
  requirePositions("take", scope);
  return columnPlan(
    expectDtype("take", typedAs(indices, "int64"), isInteger, "integer positions"),
    "index",
    scope.relation,
  );
}

/** The result has the rows of `indices`, and is a single value if they are. */
export function takeTerm(operand: Term, indices: Term, scope: BindingScope): Term {
  const positions = indicesPlan(indices, scope);
  const term = asColumn("take", operand, scope);
  const plan = build.take(columnPlan(term, "value"), positions);
  if (indices.rows === null) return columnTerm(plan, "value", null, term.label);
  return derived(plan, term, indices.rows.extent);
}

/** The keys in columns named by their position, beside each row's index. */
function withIndex(
  operation: string,
  keys: readonly Term[],
  scope: BindingScope,
): { plan: Plan; first: FullTerm } {
  requirePositions(operation, scope);
  const rows = commonRows(keys.map((key) => expectKnown(operation, key).rows));
  const first =
    rows === null ? asColumn(operation, keys[0]!, scope) : (onRows(keys[0]!, rows) as FullTerm);
  const plan = columnsPlan(
    first.rows.plan,
    keys,
    keys.map((_, at) => `key${at}`),
  );
  return { plan: build.withRowIndex(plan, "index"), first };
}

export function sortedIndices(keys: readonly SortTerm[], scope: BindingScope): Term {
  const { plan, first } = withIndex(
    "sortedIndices",
    keys.map((key) => key.term),
    scope,
  );
  const sortKeys = keys.map((key, at) => ({
    ...key,
    term: columnTerm(plan, `key${at}`, first.rows),
  }));
  return derived(build.select(sortPlan(plan, sortKeys), ["index"]), first, first.rows.extent);
}

export function uniqueIndices(
  keys: readonly Term[],
  scope: BindingScope,
  skipNulls: boolean,
): Term {
  const { plan, first } = withIndex("uniqueIndices", keys, scope);
  const keyFields = plan.fields.slice(0, -1);
  const present = keyFields.map(({ name }) =>
    notTerm(isNullTerm(columnTerm(plan, name, first.rows))),
  );
  const rows = skipNulls
    ? filterPlan(
        plan,
        combineAll(present, (a, b) => logic("and", a, b)),
      )
    : plan;
  const input = referenceTo(plan.fields.at(-1)!);
  const earliest: Aggregation = { name: "index", dtype: "int64", fn: "min", input, options: {} };
  const grouped = build.aggregate(rows, keyFields.map(referenceTo), [earliest]);
  return derived(build.select(grouped, ["index"]), first, { resizedBy: "uniqueIndices" });
}

/** The same values, computed at most once. */
export function persistTerm(term: Term, scope: BindingScope): Term {
  const plan = build.persist(columnPlan(term, "value", scope.relation));
  if (term.rows === null) return columnTerm(plan, "value", null, term.label);
  const isOnParent = term.rows.plan === term.rows.parent.plan;
  const column = columnTerm(plan, "value", { ...term.rows, plan }, term.label);
  return isOnParent ? { ...column, original: term } : column;
}
