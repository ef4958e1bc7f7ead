/** Broadcasting and relatedness: which terms can stand side by side. */
import { emptyTable } from "../data/column-data.ts";
import { ShapeError, UnrelatedColumnsError, ValueError } from "../basics/errors.ts";
import type { Runtime } from "../execution/runtime.ts";
import { requireField } from "../plan/fields.ts";
import type { Plan } from "../plan/plan.ts";
import { tracer } from "./observers.ts";
import type { BindingScope, ColumnTerm, FrameRelation, SortTerm, Term, TermRows } from "./term.ts";

const ownRows = new WeakMap<FrameRelation, TermRows>();

export function rowsOf(relation: FrameRelation): TermRows {
  let rows = ownRows.get(relation);
  if (rows === undefined) {
    rows = { parent: relation, plan: relation.plan, extent: { length: relation.length } };
    ownRows.set(relation, rows);
  }
  return rows;
}

/** The frame's rows on a plan that an engine can count, which one with no columns is not. */
export function countableRows(relation: FrameRelation): TermRows {
  if (relation.plan.fields.length > 0) return rowsOf(relation);
  const data = emptyTable([{ name: "none", dtype: "bool" }]);
  const { runtime, plan } = relation;
  const held = { fields: data.fields, data, giveBack: runtime.giveBackOf(plan) };
  return { ...rowsOf(relation), plan: runtime.hold(held) };
}

export function columnTerm(
  plan: Plan,
  name: string,
  rows: TermRows | null,
  label = name,
): ColumnTerm {
  const field = requireField(plan.fields, name);
  return {
    kind: "column",
    dtype: field.dtype,
    rows,
    args: [],
    label,
    plan,
    field,
    single: rows === null,
    untyped: field.untyped,
  };
}

export function frameColumn(relation: FrameRelation, name: string): ColumnTerm {
  return columnTerm(relation.plan, name, rowsOf(relation));
}

export function requireSameBackend(left: Runtime, right: Runtime): void {
  if (left === right) return;
  const names = [left, right].map((runtime) => runtime.settings.engine.name);
  throw new ValueError(
    `these belong to different backends (${names.join(" and ")}), so they cannot be combined.`,
    "Move one over first, with await backend.from(frame).",
  );
}

function checkAlignable(left: TermRows, right: TermRows): void {
  requireSameBackend(left.parent.runtime, right.parent.runtime);
  if (left.extent === right.extent) return;
  const resizedBy = left.extent.resizedBy ?? right.extent.resizedBy;
  if (resizedBy !== undefined) {
    throw new ShapeError(
      `the result of ${resizedBy} has rows of its own, so it combines only with single values.`,
      ["filter", "sort", "sliceRows", "explode"].includes(resizedBy)
        ? `Reduce it, or apply ${resizedBy} to the frame instead.`
        : "Reduce it, or select() it by itself.",
    );
  }
  if (left.extent.length === undefined || right.extent.length === undefined) {
    throw new UnrelatedColumnsError(
      "these columns come from different frames, at least one of them lazy, so their rows cannot be matched.",
      "Use col(name) for a column of the same frame, join the two frames, or collect() both first.",
    );
  }
  if (left.extent.length !== right.extent.length) {
    throw new ShapeError(
      `a column of ${left.extent.length} rows cannot be combined with one of ${right.extent.length}.`,
      "Columns of different frames combine by position, so their lengths must be equal.",
    );
  }
  tracer()?.aligned(left, right);
}

/** The rows that all of these share, or `null` if each is a single value. */
export function commonRows(all: readonly (TermRows | null)[]): TermRows | null {
  let common: TermRows | null = null;
  for (const rows of all) {
    if (rows === null || rows === common) continue;
    if (common !== null) {
      checkAlignable(common, rows);
      if (common.plan === rows.plan) continue;
      const ownPlans = [common, rows].every(
        (one) => one.plan === one.parent.plan || one.plan.kind === "persist",
      );
      if (common.parent !== rows.parent || !ownPlans) {
        rows.parent.runtime.requireLevel(1, "matching columns by position");
      }
      // Two persisted columns of one parent meet on the parent, unless their order is defined.
      if (ownPlans && common.parent === rows.parent && !canMatchByPosition(rows))
        common = rowsOf(rows.parent);
    }
    if (common === null || (rows.parent === common.parent && rows === rowsOf(rows.parent)))
      common = rows;
  }
  return common;
}

/** Whether computing these rows twice is sure to give the same order. */
export function canMatchByPosition(rows: TermRows): boolean {
  return rows.parent.runtime.settings.level > 0 && rows.plan.order !== "none";
}

export function leftmostLabel(terms: readonly Term[]): string | undefined {
  return terms.find((term) => term.label !== undefined)?.label;
}

/** The keys that order these rows within their groups. */
export function orderWithin(rows: TermRows, scope: BindingScope): readonly SortTerm[] {
  return [...(rows.orderBy ?? []), ...(scope.groups?.orderBy ?? [])];
}

/** Level 0 has an order only after a sort. */
export function requireOrder(rows: TermRows, scope: BindingScope, what: string): void {
  if (rows.plan.order === "sorted" || orderWithin(rows, scope).length > 0) return;
  scope.relation.runtime.requireLevel(1, `${what} with no sort before it`, "Sort the rows first.");
  tracer()?.needsOrder(rows, scope, what);
}
