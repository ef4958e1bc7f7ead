/** The step that picks rows by position. */
import type { SliceStep } from "@isoframe/standard/plan/plan";
import type { Dialect } from "./dialect.ts";
import { Identifiers } from "./identifiers.ts";
import { limitedTo, orderedBlockOver, rowNumber, withSlicesKept } from "./order.ts";
import { liveIds, type OrderKey, positionKey, type Relation, UNORDERED } from "./relation.ts";
import type { StepTable } from "./steps.ts";

/** No table is longer, and sums of such bounds stay within 64 bits. */
const MAX_BOUND = Number.MAX_SAFE_INTEGER;

const bounded = (bound: number): number => Math.max(-MAX_BOUND, Math.min(MAX_BOUND, bound));

/** The conditions on a row's `position` among `count` rows for it to be in the slice. */
function sliceConditions(slice: SliceStep, position: string, count: string): string[] {
  const { start, stop, step } = slice;
  const resolve = (bound: number): string =>
    bound < 0 ? `(${count} - ${-bounded(bound)})` : String(bounded(bound));
  const stride = Math.abs(bounded(step));
  let distance: string;
  if (step > 0) distance = `${position} - ${start === null ? 0 : `greatest(${resolve(start)}, 0)`}`;
  else distance = `least(${resolve(start ?? -1)}, ${count} - 1) - ${position}`;
  return [
    `${distance} >= 0`,
    ...(stop === null ? [] : [`${position} ${step > 0 ? "<" : ">"} ${resolve(stop)}`]),
    ...(stride === 1 ? [] : [`(${distance}) % ${stride} = 0`]),
  ];
}

/** A slice that LIMIT and OFFSET cannot express: one from the end, or with a step. */
function sliceByPosition(input: Relation, slice: SliceStep, dialect: Dialect): Relation {
  const { columns } = input;
  const identifiers = new Identifiers(dialect, liveIds(input));
  const [position, count] = [identifiers.fresh("position"), identifiers.fresh("count")];
  const order = {
    keys: [{ ...positionKey(position), descending: slice.step < 0 }],
    ties: "none",
  } as const;
  const kept = liveIds({ columns, order: UNORDERED }).join(", ");
  const conditions = sliceConditions(slice, position, count).join(" AND ");
  const total = conditions.includes(count) ? `, count(*) OVER () AS ${count}` : "";
  const write = (from: string, keys: readonly OrderKey[]): string => {
    const placed = `SELECT ${kept}, ${rowNumber(keys)} - 1 AS ${position} FROM ${from}`;
    return `SELECT ${kept}, ${position} FROM (SELECT *${total} FROM (${placed})) WHERE ${conditions}`;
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
      return sliceByPosition(input, step, dialect);
    }
    const limit = stop === null ? "" : ` LIMIT ${Math.max(0, bounded(stop) - start)}`;
    const isTopK = stop !== null && input.order.keys.length > 0;
    const base = isTopK ? withSlicesKept(input, context) : input;
    return limitedTo(base, `${limit}${start === 0 ? "" : ` OFFSET ${start}`}`);
  },
};
