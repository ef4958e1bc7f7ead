/** Writes a relation out as one statement. */
import { countUses, postOrder } from "@isoframe/standard/plan/graph";
import type { Dialect } from "./dialect.ts";
import type { Setting } from "./duckdb/settings.ts";
import { orderByClause } from "./order.ts";
import {
  type Block,
  blockOn,
  type Conditions,
  type Hazard,
  type Relation,
  isScanOrder,
  type Source,
  UNORDERED,
} from "./relation.ts";

export interface Query {
  readonly write: (conditions: Conditions) => string;
  readonly sources: readonly Source[];
  readonly hazards: readonly Hazard[];
  readonly settings: readonly Setting[];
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

/** The blocks whose rows DuckDB promises to give in the order of their source. */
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

/** The query for these output expressions, in the relation's order. */
export function writeQuery(
  relation: Pick<Relation, "block" | "order" | "settings">,
  outputs: readonly string[],
  dialect: Dialect,
  textOf = (source: Source, position?: string): string => source.query(position),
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

    const texts = new Map<Block, string>();
    for (const block of blocks) {
      const { source, position } = block;
      if (source === undefined) continue;
      const unread = (): string => `SELECT *, 0 AS ${position!} FROM (${textOf(source)})`;
      texts.set(block, makers.has(block) ? textOf(source, position) : unread());
    }
    const prefix = freePrefix([...texts.values()]);
    const names = new Map(blocks.map((block, at) => [block, `${prefix}${at + 1}`]));

    const definitions = blocks.map((block) => {
      const situation = {
        ...conditions,
        isInScanOrder: isInScanOrder(block),
        isPositionRead: makers.has(block),
      };
      const text =
        texts.get(block) ?? block.write(situation, ...block.inputs.map((one) => names.get(one)!));
      const name = names.get(block)!;
      // The fence keeps the filters of its readers out.
      if (isMaterialized(block))
        return `${name} AS MATERIALIZED (${dialect.fence(`SELECT * FROM (${text})`)})`;
      return `${name} AS ${isShared(block) ? "NOT MATERIALIZED " : ""}(${text})`;
    });
    const last = names.get(relation.block)!;
    const orderBy = isSorted ? orderByClause(relation, last) : "";
    return `WITH\n  ${definitions.join(",\n  ")}\nSELECT ${outputs.join(", ")} FROM ${last}${orderBy}`;
  };

  return {
    write,
    sources,
    hazards: blocks.flatMap((block) => block.hazards ?? []),
    settings: relation.settings ?? [],
    joinSizes: blocks.flatMap(({ inputs, writeSize }) =>
      writeSize
        ? () => writeQuery({ block: blockOn(inputs, writeSize), order: UNORDERED }, ["*"], dialect)
        : [],
    ),
  };
}
