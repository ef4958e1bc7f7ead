/** The frame operations that stack, spread or thin out rows. */
import { formatDtype } from "../dtypes/dtype.ts";
import { DTypeError, show, ValueError } from "../basics/errors.ts";
import * as build from "../plan/build.ts";
import { checkDistinctNames, fieldNames } from "../plan/fields.ts";
import type { Plan } from "../plan/plan.ts";
import { arithmetic } from "../terms/arithmetic.ts";
import { constant } from "../terms/call.ts";
import { compare } from "../terms/comparison.ts";
import { columnsPlan, filterPlan, groupsPlan } from "../terms/lower.ts";
import { unify } from "../terms/promotion.ts";
import { rawWindow } from "../terms/reduction.ts";
import { frameColumn, requireOrder, requireSameBackend, rowsOf } from "../terms/rows.ts";
import type { FrameRelation, Term } from "../terms/term.ts";
import { groupedScope } from "../terms/window.ts";
import { groupKeys } from "./projection.ts";
import { withSharedDtypes, withSharedJsValues } from "./untyped.ts";

export function concatFrames(relations: readonly [FrameRelation, ...FrameRelation[]]): Plan {
  const [first] = relations;
  const { fields } = first.plan;
  relations.forEach(({ runtime, plan }, position) => {
    requireSameBackend(first.runtime, runtime);
    const at = plan.fields.findIndex((field, index) => field.name !== fields[index]?.name);
    if (at >= 0 || plan.fields.length !== fields.length) {
      const index = at >= 0 ? at : plan.fields.length;
      const describe = (name: string | undefined): string =>
        name === undefined ? "nothing" : show(name);
      throw new ValueError(
        `concat needs the same columns in the same order, but at position ${index} frame ${position} has ${describe(plan.fields[index]?.name)} and frame 0 has ${describe(fields[index]?.name)}.`,
        "Use select() to give every frame the same columns.",
      );
    }
  });
  const plans = withSharedDtypes(withSharedJsValues(relations.map((relation) => relation.plan)));
  plans.forEach((plan, position) => {
    plan.fields.forEach((field, index) => {
      const [found, wanted] = [field, plans[0]!.fields[index]!].map(
        ({ dtype, native }) => native?.type ?? formatDtype(dtype),
      );
      if (found === wanted) return;
      throw new DTypeError(
        `concat needs the same dtypes, but column ${show(field.name)} is ${found} in frame ${position} and ${wanted} in frame 0.`,
        [field, plans[0]!.fields[index]!].some(({ native }) => native && !native.decimal)
          ? "Drop the column, or give it one type in its library first."
          : "Cast one of them first.",
      );
    });
  });
  return fields.length === 0 ? first.plan : build.concat(plans);
}

export type Keep = "any" | "first" | "last" | "none";

export function uniqueRows(relation: FrameRelation, subset: readonly string[], keep: Keep): Plan {
  const { plan } = relation;
  if (plan.fields.length === 0) return plan;
  const keys = groupKeys(relation, subset);
  if (keep === "any" && keys.length === plan.fields.length) {
    return build.select(groupsPlan(plan, keys, [], []), fieldNames(plan.fields));
  }
  const rows = rowsOf(relation);
  const scope = groupedScope({ relation }, keys);
  if (keep === "first" || keep === "last") requireOrder(rows, scope, `unique with keep: "${keep}"`);
  const count = (fn: "rowIndex" | "len"): Term => rawWindow(fn, "int64", null, rows, scope);
  const [zero, one] = [constant(0n, "int64"), constant(1n, "int64")];
  if (keep === "none") return filterPlan(plan, compare("eq", count("len"), one));
  return filterPlan(
    plan,
    compare("eq", count("rowIndex"), keep === "last" ? arithmetic("sub", count("len"), one) : zero),
  );
}

export function unpivotFrame(
  relation: FrameRelation,
  index: readonly string[],
  on: readonly string[],
  variableName: string,
  valueName: string,
): Plan {
  const names = [...index, variableName, valueName];
  checkDistinctNames(names, "Choose another variableName or valueName.");
  const kept = index.map((name) => frameColumn(relation, name));
  const values = unify(
    "unpivot",
    on.map((name) => frameColumn(relation, name)),
  );
  return build.concat(
    on.map((name, at) =>
      columnsPlan(relation.plan, [...kept, constant(name, "string"), values[at]!], names),
    ),
  );
}
