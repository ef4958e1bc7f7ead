/** The step that puts tables end to end. Its order is that of a branch's number, and a row's place there. */
import { unionOfFacts } from "../facts.ts";
import { Identifiers } from "../identifiers.ts";
import { counted } from "../order.ts";
import {
  blockOver,
  type Column,
  columnOf,
  combinedExposure,
  fenced,
  type Opaque,
  type Ordering,
  type OrderKey,
  positionKey,
  type Relation,
  UNORDERED,
} from "../relation.ts";
import { column, constant, infix, item, node, select } from "../tree/build.ts";
import type { FromNode, QueryNode } from "../tree/nodes.ts";
import type { StepTable } from "./step-table.ts";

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

function partOf(input: Relation): Part {
  const { keys } = input.order;
  const [first, second] = keys;
  if (keys.every(({ position, descending }) => position !== undefined && !descending)) {
    if (keys.length <= 1) return { input, place: first };
    if (keys.length === 2 && first!.position!.branches !== undefined)
      return { input, branch: first, place: second };
  }
  return partOf(counted(input));
}

export const concatSteps: StepTable<"concat"> = {
  concat:
    (step, dialect, context) =>
    (...given) => {
      const parts = given.map((input): Part => (dialect.hasRowOrder ? partOf(input) : { input }));
      const inputs = parts.map(({ input }) => input);
      const identifiers = new Identifiers();
      const columns = new Map<string, Column>();
      for (const field of step.fields) {
        const all = inputs.map((input) => columnOf(input, field));
        const { opaque } = all[0]!;
        if (!all.every((column) => isStoredAlike(column.opaque, opaque)))
          context.emulate('its "unknown" columns have no SQL type in common');
        const facts = unionOfFacts(all.map((column) => column.facts));
        columns.set(field.name, {
          id: identifiers.forColumn(field.name, dialect, context),
          facts,
          opaque,
        });
      }

      const [branchId, placeId] = [identifiers.fresh("branch"), identifiers.fresh("place")];
      let branches = 0;
      const lists = parts.map(({ input, branch, place }) => {
        const items = [...columns].map(([name, { id }]) =>
          item(column(columnOf(input, { name }).id), id),
        );
        if (!dialect.hasRowOrder) return items;
        const first = constant(branches);
        branches += branch?.position!.branches ?? 1;
        return [
          ...items,
          item(branch ? infix(column(branch.id), "+", first) : first, branchId),
          item(place ? column(place.id) : constant(0), placeId),
        ];
      });
      const write = (...tables: FromNode[]): QueryNode =>
        node({ kind: "union", branches: tables.map((from, at) => select(lists[at]!, from)) });
      const makers = [...new Set(parts.flatMap(({ place }) => place?.position!.makers ?? []))];
      const keys = [
        positionKey(branchId, { makers: [], branches }),
        positionKey(placeId, { makers }),
      ];
      const ties = inputs.every(({ order }) => order.ties === "none") ? "none" : "any";
      const order: Ordering = dialect.hasRowOrder ? { keys, ties } : UNORDERED;
      const exposure = { ...combinedExposure(inputs), branches: true };
      // An optimizer would copy each later filter into every branch.
      return fenced({ block: blockOver(inputs, write), columns, order, exposure });
    },
};
