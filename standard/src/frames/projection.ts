/** The frame operations that choose or compute columns, from a relation to a plan. */
import { emptyTable } from "../data/column-data.ts";
import { ShapeError, show, UnrelatedColumnsError } from "../basics/errors.ts";
import * as build from "../plan/build.ts";
import { checkDistinctNames, fieldIndex, fieldNames, requireField } from "../plan/fields.ts";
import type { Plan } from "../plan/plan.ts";
import { expectKnown } from "../terms/call.ts";
import { assignPlan, columnsPlan, groupsPlan, singleRowPlan } from "../terms/lower.ts";
import { commonRows, frameColumn, rowsOf } from "../terms/rows.ts";
import type { ColumnTerm, FrameRelation, Term } from "../terms/term.ts";

const RENAME_ONE = "Give one of them another name with rename().";

/** A frame with no columns has no rows either, and never reaches an engine. */
export function noColumns({ runtime, plan }: FrameRelation): Plan {
  return runtime.hold({ fields: [], data: emptyTable([]), giveBack: runtime.giveBackOf(plan) });
}

export function keepColumns(
  relation: FrameRelation,
  columns: readonly string[],
  names = columns,
): Plan {
  checkDistinctNames(names, RENAME_ONE);
  return columns.length === 0 ? noColumns(relation) : build.select(relation.plan, columns, names);
}

export function selectTerms(
  relation: FrameRelation,
  terms: readonly Term[],
  names: readonly string[],
): Plan {
  checkDistinctNames(names, RENAME_ONE);
  if (terms.length === 0) return noColumns(relation);
  const rows = commonRows(terms.map((term) => term.rows));
  if (rows === null) return singleRowPlan(terms, names, relation);
  if (rows.parent !== relation && relation.plan.fields.length > 0)
    commonRows([rowsOf(relation), rows]);
  return columnsPlan(rows.plan, terms, names);
}

/** Checks that each term has a value for each of the frame's rows, or one for all. */
export function requireOwnRows(relation: FrameRelation, terms: readonly Term[]): void {
  const own = rowsOf(relation);
  for (const term of terms) commonRows([own, term.rows]);
}

export function requireOwnMask(relation: FrameRelation, mask: Term): void {
  try {
    requireOwnRows(relation, [mask]);
  } catch (error) {
    if (!(error instanceof UnrelatedColumnsError)) throw error;
    const isOwn = mask.label !== undefined && fieldIndex(relation.plan.fields, mask.label) >= 0;
    throw new UnrelatedColumnsError(
      "the mask comes from another frame, and one of the two is lazy, so their rows cannot be matched.",
      `${isOwn ? `Write the mask with col(${show(mask.label)}), join` : "Join"} the two frames, or collect() both first.`,
    );
  }
}

export function assignTerms(
  relation: FrameRelation,
  terms: readonly Term[],
  names: readonly string[],
): Plan {
  checkDistinctNames(names, RENAME_ONE);
  if (relation.plan.fields.length === 0 && terms.length > 0) {
    const plan = selectTerms(relation, terms, names);
    return terms.every((term) => term.rows === null) ? build.slice(plan, 0, 0, 1) : plan;
  }
  requireOwnRows(relation, terms);
  return assignPlan(relation.plan, terms, names);
}

export function groupKeys(relation: FrameRelation, keys: readonly string[]): ColumnTerm[] {
  checkDistinctNames(keys, "Name each key once.");
  const columns = keys.map((name) => frameColumn(relation, name));
  for (const column of columns) expectKnown("a key", column);
  return columns;
}

export function aggregateTerms(
  relation: FrameRelation,
  keys: readonly string[],
  terms: readonly Term[],
  names: readonly string[],
): Plan {
  checkDistinctNames([...keys, ...names], RENAME_ONE);
  terms.forEach((term, at) => {
    if (term.rows === null) return;
    throw new ShapeError(
      `aggregate needs one value for each group, but ${show(names[at])} has one for each row.`,
      "End it with a reduction, such as sum() or first().",
    );
  });
  return groupsPlan(relation.plan, groupKeys(relation, keys), terms, names);
}

export function dropColumns(relation: FrameRelation, names: readonly string[]): Plan {
  const { fields } = relation.plan;
  const dropped = new Set(names.map((name) => requireField(fields, name).name));
  return keepColumns(
    relation,
    fieldNames(fields).filter((name) => !dropped.has(name)),
  );
}

export function renameColumns(relation: FrameRelation, mapping: ReadonlyMap<string, string>): Plan {
  const { fields } = relation.plan;
  for (const name of mapping.keys()) requireField(fields, name);
  const columns = fieldNames(fields);
  return keepColumns(
    relation,
    columns,
    columns.map((name) => mapping.get(name) ?? name),
  );
}
