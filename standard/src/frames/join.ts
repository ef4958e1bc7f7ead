import { DuplicateColumnError, show, ValueError } from "../errors.ts";
import * as build from "../plan/build.ts";
import type { ColumnReference } from "../plan/expression.ts";
import { checkDistinctNames, fieldIndex, fieldNames, nameSource } from "../plan/fields.ts";
import type { JoinKind, Plan } from "../plan/plan.ts";
import { orElse } from "../terms/call.ts";
import { columnsPlan } from "../terms/lower.ts";
import { unify } from "../terms/promotion.ts";
import { columnTerm, frameColumn, requireSameBackend } from "../terms/rows.ts";
import type { Relation, Term } from "../terms/term.ts";

/** The frame's `columns`, and then each key that is not simply one of those, under a new name. */
function withKeys(
  relation: Relation,
  columns: readonly string[],
  keys: readonly Term[],
  freshName: () => string,
): { plan: Plan; on: ColumnReference[] } {
  const terms: Term[] = columns.map((name) => frameColumn(relation, name));
  const names = [...columns];
  const on = keys.map((key): ColumnReference => {
    const isKept = key.kind === "column" && columns.includes(key.field.name);
    const name = isKept ? key.field.name : freshName();
    if (!isKept) {
      terms.push(key);
      names.push(name);
    }
    return { kind: "column", name, dtype: key.dtype };
  });
  return { plan: columnsPlan(relation.plan, terms, names), on };
}

export function joinFrames(
  left: Relation,
  right: Relation,
  how: JoinKind,
  leftOn: readonly string[],
  rightOn: readonly string[],
): Plan {
  requireSameBackend(left.runtime, right.runtime);
  if (leftOn.length !== rightOn.length) {
    throw new ValueError(
      `join has ${leftOn.length} keys on the left, but ${rightOn.length} on the right.`,
    );
  }
  if (left.plan.fields.length === 0 || right.plan.fields.length === 0)
    throw new ValueError("join needs frames that have columns.");
  for (const keys of [leftOn, rightOn]) checkDistinctNames(keys, "Name each key once.");
  const pairs = leftOn.map((name, at) =>
    unify("join", [frameColumn(left, name), frameColumn(right, rightOn[at]!)]),
  );

  const onlyFilters = how === "semi" || how === "anti";
  const isMerged = (name: string): boolean =>
    leftOn.includes(name) && rightOn[leftOn.indexOf(name)] === name;
  const leftNames = fieldNames(left.plan.fields);
  const rightNames = onlyFilters
    ? []
    : fieldNames(right.plan.fields).filter((name) => !isMerged(name));
  const clash = rightNames.find((name) => fieldIndex(left.plan.fields, name) >= 0);
  if (clash !== undefined) {
    throw new DuplicateColumnError(
      `both sides of the join have a column ${show(clash)}.`,
      "Rename or drop it on one side, or join on it.",
    );
  }

  const freshName = nameSource([...left.plan.fields, ...right.plan.fields]);
  const a = withKeys(
    left,
    leftNames,
    pairs.map((pair) => pair[0]!),
    freshName,
  );
  const b = withKeys(
    right,
    rightNames,
    pairs.map((pair) => pair[1]!),
    freshName,
  );
  const joined = build.join(a.plan, b.plan, how, a.on, b.on);

  const rows = { parent: left, plan: joined, extent: {} };
  const column = (name: string): Term => columnTerm(joined, name, rows);
  const output = (name: string): Term => {
    if (onlyFilters || !isMerged(name)) return column(name);
    const at = leftOn.indexOf(name);
    const key = column(a.on[at]!.name);
    return how === "outer" ? orElse(key, column(b.on[at]!.name)) : key;
  };
  return columnsPlan(
    joined,
    [...leftNames.map(output), ...rightNames.map(column)],
    [...leftNames, ...rightNames],
  );
}
