/** Faster forms of a sort, for DuckDB. */
import type { SortTuning } from "@isoframe/sql/dialect";
import { counted, orderTerm, rowNumber } from "@isoframe/sql/order";
import { blockOver, isScanOrder, type Relation } from "@isoframe/sql/relation";
import {
  chain,
  column,
  infix,
  isNull,
  item,
  node,
  passed,
  select,
  subquery,
} from "@isoframe/sql/tree/build";
import type { ReferenceNode, SelectNode } from "@isoframe/sql/tree/nodes";
import type { SortStep } from "@isoframe/standard/plan/plan";
import { MAX_SAMPLED_LIMIT, SAMPLE_RATIO } from "../../choices.ts";
import { cast } from "../syntax.ts";

/**
 * For a sort of all rows of a scan, a key of half the bytes where that is free. One whose key has
 * text in it can take twice as long with the wider number, and no sort of 2^31 rows fits the memory
 * of WebAssembly.
 */
function withTieBreakers(input: Relation, { keys, limit }: SortStep): Relation {
  const isFullSortByText = limit === null && keys.some((key) => key.column.dtype === "string");
  if (!isFullSortByText || !isScanOrder(input.order)) return input;
  return counted(input, ([key]) => (key ? column(key.id) : cast(rowNumber([]), "int32")));
}

/**
 * No row among the best sorts after the last of a sample's best, and that comparison costs much
 * less than offering a row to a heap of several keys.
 */
function contenders(sorted: Relation, input: Relation, limit: number): Relation {
  const canSample = input.block.source?.hasRowIds && limit > 0 && limit <= MAX_SAMPLED_LIMIT;
  if (!canSample || sorted.order.keys.length <= 1) return sorted;
  const key = sorted.order.keys[0]!;
  const [value, last] = [column(key.id, "l"), column("bound", "r")];
  const reaches = [infix(value, key.descending ? ">=" : "<=", last), isNull(last)];
  const where = [chain("OR", key.nullsFirst ? [...reaches, isNull(value)] : reaches)];
  const write = (all: ReferenceNode, source: ReferenceNode): SelectNode => {
    const keys = passed([key.id]);
    const sample = select(keys, source, { range: { limit: SAMPLE_RATIO * limit, offset: 0 } });
    const query = select(keys, subquery(sample, "sample"), {
      orderBy: [orderTerm(key)],
      range: { limit: 1, offset: limit - 1 },
    });
    const left = node({ ...all, alias: "l" });
    const right = subquery(
      select([item(node({ kind: "scalar", query }), "bound")], undefined),
      "r",
    );
    return select(
      passed(all.columns, "l"),
      node({ kind: "join", how: "cross", left, right, on: [] }),
      { where },
    );
  };
  return { ...sorted, block: blockOver([sorted, input], write) };
}

export const sortTuning: SortTuning = { withTieBreakers, contenders };
