/** The steps that pick rows by position, or put tables end to end. */
import type { SliceStep } from "@isoframe/standard/plan/plan";
import type { Dialect } from "./dialect.ts";
import { unionOfFacts } from "./facts.ts";
import { Identifiers } from "./identifiers.ts";
import { arranged, ascending, counted, numbered, orderTerm, withSlicesKept } from "./order.ts";
import {
  AS_THEY_ARRIVE,
  blockOver,
  type Column,
  columnOf,
  combinedExposure,
  fenced,
  liveIds,
  nestingBlockOver,
  type Opaque,
  type Relation,
} from "./relation.ts";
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
function sliceByPosition(given: Relation, slice: SliceStep, dialect: Dialect): Relation {
  const input = (given.order.keys.length === 0 ? counted : numbered)(given, dialect);
  const { columns } = input;
  const identifiers = new Identifiers(dialect, liveIds(input));
  const [position, count] = [identifiers.fresh("position"), identifiers.fresh("count")];
  const order = {
    keys: [{ ...ascending(position), descending: slice.step < 0 }],
    ties: "none",
  } as const;
  const kept = liveIds({ columns, order: AS_THEY_ARRIVE }).join(", ");
  const terms = input.order.keys.map(orderTerm).join(", ");
  const rank =
    given.order.keys.length === 0
      ? input.order.keys[0]!.id
      : `row_number() OVER (ORDER BY ${terms})`;
  const conditions = sliceConditions(slice, position, count).join(" AND ");
  const total = conditions.includes(count) ? `, count(*) OVER () AS ${count}` : "";
  const write = (from: string): string =>
    `SELECT ${kept}, ${position} FROM (SELECT ${kept}, ${rank} - 1 AS ${position}${total} FROM ${from}) WHERE ${conditions}`;
  const exposure = { ...input.exposure, dropsRows: true };
  return { block: nestingBlockOver(input, write), columns, order, exposure };
}

function isStoredAlike(a: Opaque | undefined, b: Opaque | undefined): boolean {
  if (a === undefined || b === undefined) return a === b;
  if (a.kind === "indexed") return b.kind === "indexed" && a.column === b.column;
  return a.kind === b.kind && a.type === b.type;
}

export const rowSteps: StepTable<"slice" | "concat"> = {
  slice: (step, dialect, context) => (input) => {
    const { stop } = step;
    const start = bounded(step.start ?? 0);
    if (step.step !== 1 || start < 0 || (stop ?? 0) < 0)
      return sliceByPosition(input, step, dialect);
    const limit = stop === null ? "" : ` LIMIT ${Math.max(0, bounded(stop) - start)}`;
    const isTopK = stop !== null && input.order.keys.length > 0;
    const base = isTopK ? withSlicesKept(input, context) : input;
    return arranged(base, `${limit}${start === 0 ? "" : ` OFFSET ${start}`}`);
  },

  concat:
    (step, dialect, context) =>
    (...given) => {
      const inputs = given.map((input) => arranged(input));
      const identifiers = new Identifiers(dialect);
      const columns = new Map<string, Column>();
      for (const field of step.fields) {
        const parts = inputs.map((input) => columnOf(input, field));
        const { opaque } = parts[0]!;
        if (!parts.every((part) => isStoredAlike(part.opaque, opaque)))
          context.emulate('its "unknown" columns have no SQL type in common');
        const facts = unionOfFacts(parts.map((part) => part.facts));
        columns.set(field.name, { id: identifiers.forColumn(field.name, context), facts, opaque });
      }
      const lists = inputs.map((input) =>
        [...columns].map(([name, { id }]) => `${columnOf(input, { name }).id} AS ${id}`).join(", "),
      );
      const write = (...tables: string[]): string =>
        tables.map((table, at) => `SELECT ${lists[at]!} FROM ${table}`).join(" UNION ALL ");
      const exposure = { ...combinedExposure(inputs), branches: true };
      // Behind a fence the branches run one after another, whatever reads them.
      const block = blockOver(inputs, write);
      return fenced({ block, columns, order: AS_THEY_ARRIVE, exposure }, dialect);
    },
};
