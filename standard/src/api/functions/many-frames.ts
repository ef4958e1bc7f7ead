/** The functions that take several frames at once. */
import { columnToValues } from "../../data/to-values.ts";
import type { Dtype } from "../../dtypes/dtype.ts";
import { show, ValueError } from "../../basics/errors.ts";
import { collectPlans } from "../../execution/execute.ts";
import { concatFrames } from "../../frames/reshape.ts";
import { checkDepth } from "../../basics/limits.ts";
import { groupItems } from "../../plan/graph.ts";
import type { Plan } from "../../plan/plan.ts";
import type { FrameRelation } from "../../terms/term.ts";
import { checkArray, checkNotEmpty } from "../../basics/arguments.ts";
import { asMember } from "../../basics/calling.ts";
import { type Column, type EagerColumn, freeStandingColumn } from "../classes/column.ts";
import type { DataFrame } from "../classes/dataframe.ts";
import type { EagerFrame } from "../classes/eager-frame.ts";
import { factoryOf } from "../classes/frame-factory.ts";
import { remedyForFrame } from "../recipes/inputs.ts";
import { operandState, relationOf } from "../recipes/internal.ts";
import { planOfOperand, readsExactly, type Scalar } from "../classes/scalar.ts";
import { checkArguments } from "../../basics/signature.ts";
import type { ReadOptions, Schema, Typed, ValueOf } from "../classes/types.ts";

/** The rows of each frame in turn. All must have the same names, order and dtypes. */
export function concat<S extends Schema>(frames: readonly DataFrame<S>[]): DataFrame<S> {
  checkArguments("mappable concat(arrayOfFrames)", arguments);
  const relations = checkArray("concat", frames).map((frame) => {
    const relation = relationOf(frame);
    if (relation === undefined)
      throw new ValueError(`concat needs frames, not ${show(frame)}.`, remedyForFrame(frame));
    return relation;
  });
  const plan = concatFrames(checkNotEmpty("concat", relations, "frame"));
  const depth = relations.reduce((deepest, relation) => Math.max(deepest, relation.depth), 0);
  return asMember("concat", () =>
    factoryOf(relations[0]!.runtime).lazy(plan, checkDepth(depth + 1, "plan")),
  );
}

type Computed<Lazy, Exact extends boolean> =
  Lazy extends Typed<"scalar", infer D extends Dtype>
    ? ValueOf<D, Exact> | null
    : Lazy extends Typed<"column", infer D extends Dtype, infer N>
      ? EagerColumn<D, N>
      : Lazy extends { readonly schema: infer S extends Schema }
        ? EagerFrame<S>
        : never;

interface Request {
  readonly position: number;
  readonly kind: "frame" | "column" | "scalar";
  readonly relation: FrameRelation;
  readonly plan: Plan;
}

function requestFor(item: unknown, position: number): Request {
  const relation = relationOf(item);
  if (relation !== undefined) return { position, kind: "frame", relation, plan: relation.plan };
  const state = operandState(item);
  if (state?.kind !== "column" && state?.kind !== "scalar") {
    throw new ValueError(
      `collectAll needs frames, columns or scalars, but item ${position} is ${state ? "an Expr" : show(item)}.`,
    );
  }
  return {
    position,
    kind: state.kind,
    relation: state.recipe.relation!,
    plan: planOfOperand(item as object),
  };
}

/**
 * Computes frames, columns and scalars in one execution for each backend, so that the work they
 * share runs once. A scalar gives its value, in the form that `options` asks for.
 *
 * @example const [train, test] = await collectAll([clean.head(100), clean.sliceRows(100)]);
 */
export async function collectAll<
  const Items extends readonly (DataFrame | Column | Scalar)[],
  Exact extends boolean = false,
>(
  items: Items,
  options?: ReadOptions<Exact>,
): Promise<{ -readonly [At in keyof Items]: Computed<Items[At], Exact> }> {
  checkArguments("collectAll(arrayOfItems, options?)", arguments);
  const requests = checkArray("collectAll", items).map(requestFor);
  const exact = readsExactly("collectAll", options);
  const outputs = new Array<unknown>(requests.length);
  for (const [runtime, group] of groupItems(requests, (request) => request.relation.runtime)) {
    const { results, schedule } = await collectPlans(
      runtime,
      group.map((request) => request.plan),
    );
    group.forEach(({ position, kind, plan }, at) => {
      const held = results[at]!;
      if (kind === "frame") outputs[position] = factoryOf(runtime).eager(held, plan, schedule);
      else if (kind === "column") outputs[position] = freeStandingColumn(runtime, held, plan.order);
      else
        outputs[position] = columnToValues(plan.fields[0]!.name, held.data.columns[0]!, exact)[0];
    });
  }
  return outputs as never;
}
