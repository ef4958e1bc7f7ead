import { MAX_SAMPLED_LIMIT, SAMPLE_RATIO } from "../choices.ts";
import { countedNarrowly, limitedTo, orderKeyOf, orderTerm, withSlicesKept } from "./order.ts";
import { blockOver, isScanOrder, type OrderKey, type Relation, UNORDERED } from "./relation.ts";
import type { StepTable } from "./steps.ts";

/**
 * The `rows` of `table` that may be among its best `limit`. No such row sorts after the last of a
 * sample's best, and that comparison costs much less than offering a row to a heap of several keys.
 */
function contenders(rows: Relation, table: Relation, key: OrderKey, limit: number): Relation {
  const { id } = key;
  const reaches = `l.${id} ${key.descending ? ">=" : "<="} r.bound OR r.bound IS NULL`;
  const condition = key.nullsFirst ? `${reaches} OR l.${id} IS NULL` : reaches;
  const write = (all: string, source: string): string => {
    const sample = `SELECT ${id} FROM ${source} LIMIT ${SAMPLE_RATIO * limit}`;
    const bound = `SELECT ${id} FROM (${sample}) ORDER BY ${orderTerm(key)} LIMIT 1 OFFSET ${limit - 1}`;
    return `SELECT l.* FROM ${all} AS l, (SELECT (${bound}) AS bound) AS r WHERE ${condition}`;
  };
  return { ...rows, block: blockOver([rows, table], write) };
}

export const sortSteps: StepTable<"sort"> = {
  sort: (step, dialect, context) => (given) => {
    const input = step.limit === null ? given : withSlicesKept(given, context);
    const hasOrder = step.inputs[0].order !== "none" && input.order.keys.length > 0;
    const isFullSortByText =
      step.limit === null && step.keys.some(({ column }) => column.dtype === "string");
    let base: Relation = { ...input, order: UNORDERED };
    if (hasOrder && context.corrects("stable-sort"))
      base = isFullSortByText && isScanOrder(input.order) ? countedNarrowly(input, dialect) : input;

    const keys = step.keys.map((key) => orderKeyOf(input, key, context));
    const earlier = base.order.keys.filter(({ id }) => !keys.some((key) => key.id === id));
    const sorted = { ...base, order: { keys: [...keys, ...earlier], ties: base.order.ties } };
    if (step.limit === null) return sorted;
    const canSample =
      input.block.source?.hasRowIds && step.limit > 0 && step.limit <= MAX_SAMPLED_LIMIT;
    const pool =
      canSample && sorted.order.keys.length > 1
        ? contenders(sorted, input, keys[0]!, step.limit)
        : sorted;
    return limitedTo(pool, ` LIMIT ${step.limit}`);
  },
};
