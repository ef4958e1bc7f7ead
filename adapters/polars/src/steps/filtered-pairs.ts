/** A filter on a cross join, which may keep few rows of more pairs than there is room for. */
import { joinTooLarge } from "@isoframe/standard/backend/join-size";
import { fits, roomFor } from "@isoframe/standard/backend/room";
import type { ColumnReference, Expression } from "@isoframe/standard/plan/expression";
import { mayThrow } from "@isoframe/standard/plan/inspect";
import type { JoinStep } from "@isoframe/standard/plan/plan";
import { blockRows } from "../choices.ts";
import type { PolarsContext } from "../corrections.ts";
import { concatFrames, type LazyFrame } from "../library/binding.ts";
import type { Expr } from "../library/expr.ts";
import type { Query } from "../library/query.ts";
import { footprintOf, surelyFits } from "./join-size.ts";
import { joinQueries } from "./join.ts";

/** The pairs of columns that must be equal for the predicate to hold. */
function equalColumns(predicate: Expression): ColumnReference[][] {
  if (predicate.kind !== "call") return [];
  const { fn, args } = predicate;
  if (fn === "and") return args.flatMap(equalColumns);
  return fn === "eq" && args.every((arg) => arg.kind === "column") ? [[...args]] : [];
}

/** The inner join that has every pair which the predicate keeps, if it compares the two sides. */
function asInnerJoin(cross: JoinStep, predicate: Expression): JoinStep | undefined {
  const isLeft = (column: ColumnReference): boolean =>
    cross.inputs[0].fields.some(({ name }) => name === column.name);
  const keys = equalColumns(predicate)
    .filter(([a, b]) => isLeft(a!) !== isLeft(b!))
    .flat();
  if (keys.length === 0 || mayThrow(predicate)) return undefined;
  const [leftOn, rightOn] = [keys.filter(isLeft), keys.filter((key) => !isLeft(key))];
  return { ...cross, how: "inner", leftOn, rightOn };
}

export function filteredPairs(
  cross: JoinStep,
  predicate: Expression,
  lowered: Expr,
  context: PolarsContext,
): (left: Query, right: Query) => Query {
  const filtered = (step: JoinStep, left: Query, right: Query): Query =>
    joinQueries(step, left, right, context).filter(lowered);

  function inBlocks(left: Query, right: Query): Query {
    const footprint = footprintOf(cross, left, right);
    const { height } = left.rows;
    const size = blockRows(right.rows.height, roomFor(footprint));
    const blocks: LazyFrame[] = [];
    for (let start = 0, kept = 0; start === 0 || start < height; start += size) {
      const block = left.pipe((frame) => frame.slice(start, size), [], size);
      const { rows } = filtered(cross, block, right);
      kept += rows.height;
      if (!fits(kept, footprint)) throw joinTooLarge(`at least ${kept}`, footprint);
      blocks.push(rows.lazy());
    }
    return left.pipe(() => concatFrames(blocks), [], roomFor(footprint));
  }

  return (left, right) => {
    if (surelyFits(cross, left, right)) return filtered(cross, left, right);
    context.composes();
    const inner = asInnerJoin(cross, predicate);
    return inner === undefined ? inBlocks(left, right) : filtered(inner, left, right);
  };
}
