/** Writes a relation out as one statement. */
import { countUses, postOrder } from "@isoframe/standard/plan/graph";
import type { Dialect } from "./dialect.ts";
import { orderByClause } from "./order.ts";
import { type Block, type Hazard, type Relation, ROW_ID, type Source } from "./relation.ts";

export interface Query {
  readonly sql: string;
  readonly sources: readonly Source[];
  readonly hazards: readonly Hazard[];
}

const inputsOf = (block: Block): readonly Block[] => block.inputs;

export function blocksOf(relations: readonly Relation[]): Block[] {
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

/** The query for these output expressions, in the relation's order. */
export function writeQuery(
  relation: Relation,
  outputs: readonly string[],
  dialect: Dialect,
  textOf = (source: Source): string => source.query(),
): Query {
  const blocks = blocksOf([relation]);
  const uses = countUses([relation.block], blocks, inputsOf);
  const texts = new Map(blocks.flatMap(({ source }) => (source ? [[source, textOf(source)]] : [])));
  const prefix = freePrefix([...texts.values()]);
  const names = new Map(blocks.map((block, at) => [block, `${prefix}${at + 1}`]));

  const definitions = blocks.map((block) => {
    const { source, inputs } = block;
    const name = names.get(block)!;
    let text = source ? texts.get(source)! : block.write(...inputs.map((one) => names.get(one)!));
    if (block.listsRowIds) text = text.replace("SELECT ", `SELECT ${ROW_ID}, `);
    const isShared = uses.get(block)! > 1;
    if (isShared && source?.isTable) return `${name} AS NOT MATERIALIZED (${text})`;
    // The fence has the rows stored in the order in which they arrive.
    if (isShared || block.isolated)
      return `${name} AS MATERIALIZED (${dialect.fence(`SELECT * FROM (${text})`)})`;
    return `${name} AS (${text})`;
  });

  const last = names.get(relation.block)!;
  return {
    sql: `WITH\n  ${definitions.join(",\n  ")}\nSELECT ${outputs.join(", ")} FROM ${last}${orderByClause(relation, last)}`,
    sources: [...texts.keys()],
    hazards: blocks.flatMap((block) => block.hazards ?? []),
  };
}
