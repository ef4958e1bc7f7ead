import { DuplicateColumnError, show, ValueError } from "../basics/errors.ts";
import * as build from "../plan/build.ts";
import type { ColumnReference } from "../plan/expression.ts";
import { checkDistinctNames, fieldIndex, fieldNames, nameSource } from "../plan/fields.ts";
import type { JoinKind, Plan } from "../plan/plan.ts";
import { orElse } from "../terms/call.ts";
import { lowerColumns } from "../terms/lower.ts";
import { unify } from "../terms/promotion.ts";
import { columnTerm, frameColumn, requireSameBackend } from "../terms/rows.ts";
import type { FrameRelation, Term } from "../terms/term.ts";

/** The frame's `columns`, and then each key that is not simply one of those, under a new name. */
function withKeys(
  relation: FrameRelation,
  columns: readonly string[],
  keys: readonly Term[],
  freshName: () => string,
): { plan: Plan; on: ColumnReference[] } {
  const added: [name: string, key: Term][] = [];
  const on = keys.map((key): ColumnReference => {
    const isKept = key.kind === "column" && columns.includes(key.field.name);
    const name = isKept ? key.field.name : freshName();
    if (!isKept) added.push([name, key]);
    return { kind: "column", name, dtype: key.dtype };
  });
  const names = [...columns, ...added.map(([name]) => name)];
  return { plan: projected(relation.plan, names, new Map(added)), on };
}

/** The columns of these names, but for those that `replaced` has a term for. It asks for no other's dtype. */
function projected(
  plan: Plan,
  names: readonly string[],
  replaced: ReadonlyMap<string, Term>,
): Plan {
  const { plan: extended, columns } = lowerColumns(
    plan,
    [...replaced.values()],
    [...replaced.keys()],
  );
  const origins = new Map([...replaced.keys()].map((name, at) => [name, columns[at]!]));
  return build.select(
    extended,
    names.map((name) => origins.get(name) ?? name),
    names,
  );
}

export function joinFrames(
  left: FrameRelation,
  right: FrameRelation,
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
  const merged = leftOn.flatMap((name, at): [string, Term][] => {
    if (onlyFilters || !isMerged(name)) return [];
    const key = column(a.on[at]!.name);
    return [[name, how === "outer" ? orElse(key, column(b.on[at]!.name)) : key]];
  });
  return projected(joined, [...leftNames, ...rightNames], new Map(merged));
}
