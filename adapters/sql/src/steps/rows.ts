/** The step that picks rows by position. */
import type { SliceStep } from "@isoframe/standard/plan/plan";
import { Identifiers } from "../identifiers.ts";
import { limitedTo, orderedBlockOver, rowNumber, withSlicesKept } from "../order.ts";
import { liveIds, type OrderKey, positionKey, type Relation, UNORDERED } from "../relation.ts";
import {
  call,
  column,
  constant,
  infix,
  item,
  node,
  passed,
  select,
  sql,
  subquery,
} from "../tree/build.ts";
import type { FromNode, SelectNode, Sql } from "../tree/nodes.ts";
import { namesIn } from "../tree/walk.ts";
import type { StepTable } from "./step-table.ts";

/** No table is longer, and sums of such bounds stay within 64 bits. */
const MAX_BOUND = Number.MAX_SAFE_INTEGER;

const bounded = (bound: number): number => Math.max(-MAX_BOUND, Math.min(MAX_BOUND, bound));

/** The conditions on a row's `position` among `count` rows for it to be in the slice. */
function sliceConditions({ start, stop, step }: SliceStep, position: Sql, count: Sql): Sql[] {
  const zero = constant(0);
  const resolve = (bound: number): Sql =>
    bound < 0 ? infix(count, "-", constant(-bounded(bound))) : constant(bounded(bound));
  const stride = Math.abs(bounded(step));
  const distance =
    step > 0
      ? infix(position, "-", start === null ? zero : call("greatest", resolve(start), zero))
      : infix(call("least", resolve(start ?? -1), resolve(-1)), "-", position);
  return [
    infix(distance, ">=", zero),
    ...(stop === null ? [] : [infix(position, step > 0 ? "<" : ">", resolve(stop))]),
    ...(stride === 1 ? [] : [infix(infix(distance, "%", constant(stride)), "=", zero)]),
  ];
}

/** A slice that LIMIT and OFFSET cannot express: one from the end, or with a step. */
function sliceByPosition(input: Relation, slice: SliceStep): Relation {
  const { columns } = input;
  const identifiers = new Identifiers(liveIds(input));
  const [position, count] = [identifiers.fresh("position"), identifiers.fresh("count")];
  const order = {
    keys: [{ ...positionKey(position), descending: slice.step < 0 }],
    ties: "none",
  } as const;
  const kept = passed(liveIds({ columns, order: UNORDERED }));
  const items = [...kept, ...passed([position])];
  const where = sliceConditions(slice, column(position), column(count));
  const total = node({ kind: "window", call: sql`count(*)`, partitionBy: [], orderBy: [] });
  const windowed = { shape: "windowed" } as const;
  const write = (from: FromNode, keys: readonly OrderKey[]): SelectNode => {
    const place = item(infix(rowNumber(keys), "-", constant(1)), position);
    let rows = subquery(select([...kept, place], from, windowed), "placed");
    if (where.flatMap(namesIn).includes(count))
      rows = subquery(select([...items, item(total, count)], rows, windowed), "counted");
    return select(items, rows, { where });
  };
  const exposure = { ...input.exposure, dropsRows: true };
  return { block: orderedBlockOver(input, write, true), columns, order, exposure };
}

export const rowSteps: StepTable<"slice"> = {
  slice: (step, dialect, context) => (input) => {
    const { stop } = step;
    const start = bounded(step.start ?? 0);
    if (step.step !== 1 || start < 0 || (stop ?? 0) < 0) {
      context.composes();
      return sliceByPosition(input, step);
    }
    const limit = stop === null ? undefined : Math.max(0, bounded(stop) - start);
    const isTopK = stop !== null && input.order.keys.length > 0;
    const base = isTopK ? withSlicesKept(input, dialect, context) : input;
    return limitedTo(base, { limit, offset: start });
  },
};
