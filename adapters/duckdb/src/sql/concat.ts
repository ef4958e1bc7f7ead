/** The step that puts tables end to end. Its order is that of a branch's number, and a row's place there. */
import type { Dialect } from "./dialect.ts";
import { unionOfFacts } from "./facts.ts";
import { Identifiers } from "./identifiers.ts";
import { counted } from "./order.ts";
import {
  blockOver,
  type Column,
  columnOf,
  combinedExposure,
  fenced,
  type Opaque,
  type OrderKey,
  positionKey,
  type Relation,
} from "./relation.ts";
import type { StepTable } from "./steps.ts";

function isStoredAlike(a: Opaque | undefined, b: Opaque | undefined): boolean {
  if (a === undefined || b === undefined) return a === b;
  if (a.kind === "indexed") return b.kind === "indexed" && a.column === b.column;
  return a.kind === b.kind && a.type === b.type;
}

/** An input, and the keys that say its order: none, a place, or those of an earlier concat. */
interface Part {
  readonly input: Relation;
  readonly branch?: OrderKey | undefined;
  readonly place?: OrderKey | undefined;
}

function partOf(input: Relation, dialect: Dialect): Part {
  const { keys } = input.order;
  const [first, second] = keys;
  if (keys.every(({ position, descending }) => position !== undefined && !descending)) {
    if (keys.length <= 1) return { input, place: first };
    if (keys.length === 2 && first!.position!.branches !== undefined)
      return { input, branch: first, place: second };
  }
  return partOf(counted(input, dialect), dialect);
}

export const concatSteps: StepTable<"concat"> = {
  concat:
    (step, dialect, context) =>
    (...given) => {
      const parts = given.map((input) => partOf(input, dialect));
      const inputs = parts.map(({ input }) => input);
      const identifiers = new Identifiers(dialect);
      const columns = new Map<string, Column>();
      for (const field of step.fields) {
        const all = inputs.map((input) => columnOf(input, field));
        const { opaque } = all[0]!;
        if (!all.every((column) => isStoredAlike(column.opaque, opaque)))
          context.emulate('its "unknown" columns have no SQL type in common');
        const facts = unionOfFacts(all.map((column) => column.facts));
        columns.set(field.name, { id: identifiers.forColumn(field.name, context), facts, opaque });
      }

      const [branchId, placeId] = [identifiers.fresh("branch"), identifiers.fresh("place")];
      let branches = 0;
      const lists = parts.map(({ input, branch, place }) => {
        const items = [...columns].map(
          ([name, { id }]) => `${columnOf(input, { name }).id} AS ${id}`,
        );
        items.push(
          `${branch ? `${branch.id} + ` : ""}${branches} AS ${branchId}`,
          `${place?.id ?? 0} AS ${placeId}`,
        );
        branches += branch?.position!.branches ?? 1;
        return items.join(", ");
      });
      const write = (...tables: string[]): string =>
        tables.map((table, at) => `SELECT ${lists[at]!} FROM ${table}`).join(" UNION ALL ");
      const makers = [...new Set(parts.flatMap(({ place }) => place?.position!.makers ?? []))];
      const keys = [
        positionKey(branchId, { makers: [], branches }),
        positionKey(placeId, { makers }),
      ];
      const ties = inputs.every(({ order }) => order.ties === "none") ? "none" : "any";
      const exposure = { ...combinedExposure(inputs), branches: true };
      // The optimizer would copy each later filter into every branch.
      return fenced(
        { block: blockOver(inputs, write), columns, order: { keys, ties }, exposure },
        dialect,
      );
    },
};
