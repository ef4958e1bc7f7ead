/** Writes a relation out as one statement. */
import { countUses, postOrder } from "@isoframe/standard/plan/graph";
import type { Dialect } from "./dialect.ts";
import { orderTerm } from "./order.ts";
import {
  type Block,
  blockOn,
  type Conditions,
  type Hazard,
  isScanOrder,
  JOIN_SIZE,
  type Relation,
  type Source,
  UNORDERED,
} from "./relation.ts";
import { type Draft, statementOf } from "./statement.ts";
import { constant, item, node, passed, select } from "./tree/build.ts";
import type { Item, QueryNode, ReferenceNode, SelectNode } from "./tree/nodes.ts";
import { printerFor } from "./tree/print.ts";
import { itemsOf } from "./tree/walk.ts";

export interface Query {
  readonly write: (conditions: Conditions) => string;
  readonly sources: readonly Source[];
  readonly hazards: readonly Hazard[];
  /** For each join that can multiply rows, after those that it reads: a query for its size. */
  readonly joinSizes: readonly (() => Query)[];
}

const inputsOf = (block: Block): readonly Block[] => block.inputs;

export function blocksOf(relations: readonly Pick<Relation, "block">[]): Block[] {
  return postOrder(
    relations.map(({ block }) => block),
    inputsOf,
  );
}

/** A prefix for the blocks' names that hides no table which a user's own SQL mentions. */
function freePrefix(texts: readonly string[]): string {
  let prefix = "step";
  while (texts.some((text) => new RegExp(`${prefix}\\d`, "i").test(text))) prefix += "_";
  return prefix;
}

/** The blocks whose rows the database promises to give in the order of their source. */
function inScanOrder(
  blocks: readonly Block[],
  isMaterialized: (block: Block) => boolean,
): Set<Block> {
  const scanned = new Set<Block>();
  for (const block of blocks) {
    const follows = block.source ?? (block.keepsScanOrder && scanned.has(block.inputs[0]!));
    if (follows && !isMaterialized(block)) scanned.add(block);
  }
  return scanned;
}

/** The query for these items, in the relation's order. */
export function writeQuery(
  relation: Pick<Relation, "block" | "order">,
  outputs: readonly Item[],
  dialect: Dialect,
  queryOf = (source: Source, position?: string): SelectNode => source.query(position),
): Query {
  const blocks = blocksOf([relation]);
  const uses = countUses([relation.block], blocks, inputsOf);
  const sources = [...new Set(blocks.flatMap(({ source }) => source ?? []))];
  const isShared = (block: Block): boolean => uses.get(block)! > 1;
  const isMaterialized = (block: Block): boolean =>
    block.isolated === true || (isShared(block) && !block.source?.isTable);

  const write = (conditions: Conditions): string => {
    const scanned = conditions.keepsScanOrder
      ? inScanOrder(blocks, isMaterialized)
      : new Set<Block>();
    const isInScanOrder = ({ keepsScanOrder, inputs }: Block): boolean =>
      keepsScanOrder === true && scanned.has(inputs[0]!);
    const isSorted = !(isScanOrder(relation.order) && scanned.has(relation.block));
    const keysRead = [
      ...(isSorted ? relation.order.keys : []),
      ...blocks.flatMap((block) => (isInScanOrder(block) ? [] : (block.orderedBy ?? []))),
    ];
    const makers = new Set(keysRead.flatMap(({ position }) => position?.makers ?? []));

    const prefix = freePrefix(sources.flatMap(({ userText }) => userText ?? []));
    const references = new Map<Block, ReferenceNode>();
    const queryFor = (block: Block): QueryNode => {
      const { source, position, inputs } = block;
      const isPositionRead = makers.has(block);
      if (source === undefined) {
        const situation = { ...conditions, isInScanOrder: isInScanOrder(block), isPositionRead };
        return block.write(situation, ...inputs.map((input) => references.get(input)!));
      }
      if (isPositionRead || position === undefined) return queryOf(source, position);
      const rows = queryOf(source);
      return node({ ...rows, items: [...rows.items, item(constant(0), position)] });
    };
    const drafts = blocks.map((block, at): Draft => {
      const [name, query] = [`${prefix}${at + 1}`, queryFor(block)];
      const columns = itemsOf(query).map(({ alias }) => alias);
      references.set(block, node({ kind: "reference", name, columns }));
      const evaluation = isMaterialized(block) ? "once" : isShared(block) ? "each" : undefined;
      return { name, query, evaluation, mayFail: Boolean(block.hazards?.length) };
    });
    const orderBy = isSorted ? relation.order.keys.map(orderTerm) : [];
    const last = select(outputs, references.get(relation.block), { orderBy });
    return printerFor(dialect.syntax)(statementOf(drafts, last, dialect));
  };

  return {
    write,
    sources,
    hazards: blocks.flatMap((block) => block.hazards ?? []),
    joinSizes: blocks.flatMap(({ inputs, writeSize }) =>
      writeSize
        ? () =>
            writeQuery(
              { block: blockOn(inputs, writeSize), order: UNORDERED },
              passed([JOIN_SIZE]),
              dialect,
            )
        : [],
    ),
  };
}
