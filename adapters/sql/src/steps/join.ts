/** The steps that put the columns of two tables side by side. */
import type { Context } from "@isoframe/standard/contract/contract";
import type { Dialect, Raise } from "../dialect.ts";
import { Identifiers } from "../identifiers.ts";
import { counted, withSlicesKept } from "../order.ts";
import {
  blockOver,
  type Column,
  columnOf,
  combinedExposure,
  fenced,
  JOIN_SIZE,
  liveIds,
  nestingBlockOver,
  type Relation,
  type Statement,
  UNORDERED,
} from "../relation.ts";
import {
  call,
  castTo,
  column,
  constant,
  infix,
  isNotNull,
  isNull,
  item,
  node,
  passed,
  select,
  sql,
  subquery,
  TRUE,
  when,
} from "../tree/build.ts";
import type { FromNode, JoinNode, ReferenceNode, SelectNode, Sql } from "../tree/nodes.ts";
import type { StepTable } from "./step-table.ts";

const NO_COLUMNS: ReadonlyMap<string, Column> = new Map();

function padded(input: Relation): Relation {
  const columns = [...input.columns].map(([name, column]): [string, Column] => [
    name,
    { ...column, facts: { ...column.facts, null: true } },
  ]);
  return { ...input, columns: new Map(columns) };
}

const ofLeft = (id: string): Sql => column(id, "l");
const ofRight = (id: string): Sql => column(id, "r");

interface Matching {
  readonly how: JoinNode["how"];
  readonly on?: readonly Sql[];
  readonly where?: readonly Sql[];
}

/** The columns and order of `left`, as `l`, and the columns of `right`, as `r`. */
function sideBySide(
  [left, right]: readonly [Relation, Relation],
  { how, on = [], where = [] }: Matching,
  dialect: Dialect,
  context: Context,
): Relation {
  const kept = liveIds(left);
  const identifiers = new Identifiers(kept);
  const items = passed(kept, "l");
  const columns = new Map(left.columns);
  for (const [name, given] of right.columns) {
    const id = identifiers.forColumn(name, dialect, context);
    items.push(item(ofRight(given.id), id));
    columns.set(name, { ...given, id });
  }
  const write = (l: ReferenceNode, r: ReferenceNode): SelectNode => {
    const sides = { left: node({ ...l, alias: "l" }), right: node({ ...r, alias: "r" }) };
    return select(items, node({ kind: "join", how, on, ...sides }), { where });
  };
  const exposure = combinedExposure([left, right]);
  return { block: blockOver([left, right], write), columns, order: left.order, exposure };
}

/** Each key gives as many rows as the product of its counts on the two sides. */
function sizeOfJoin(leftKeys: readonly string[], rightKeys: readonly string[]): Statement {
  const counts = (keys: readonly string[], from: FromNode, alias: string): FromNode => {
    const groupBy = keys.map((id) => column(id));
    const items = [
      ...groupBy.map((key, at) => item(key, `key${at}`)),
      item(castTo(sql`count(*)`, "DOUBLE PRECISION"), "n"),
    ];
    return subquery(select(items, from, { shape: "grouped", groupBy }), alias);
  };
  const on = leftKeys.map((_, at) => infix(ofLeft(`key${at}`), "=", ofRight(`key${at}`)));
  const size = call("coalesce", call("sum", infix(ofLeft("n"), "*", ofRight("n"))), constant(0));
  return (l, r) => {
    const sides = { left: counts(leftKeys, l, "l"), right: counts(rightKeys, r, "r") };
    const from = node({ kind: "join", how: on.length === 0 ? "cross" : "inner", on, ...sides });
    return select([item(size, JOIN_SIZE)], from, { shape: "grouped" });
  };
}

/** One row for each key, so that a plain join to it repeats no row. */
function distinctKeys(input: Relation, keys: readonly string[]): Relation {
  const items = passed([...new Set(keys)]);
  const groupBy = items.map(({ value }) => value);
  const block = nestingBlockOver(input, (from) =>
    select(items, from, { shape: "grouped", groupBy }),
  );
  return { ...input, block, order: UNORDERED };
}

/** A join by position must check its rows, and fail if they do not match. */
function raiseForPositions(dialect: Dialect, context: Context): Raise {
  if (!dialect.hasPositionalJoins) context.emulate("this SQL cannot match rows by position");
  return (
    dialect.raise ?? context.emulate("this SQL cannot raise an error for a row without a match")
  );
}

export const joinSteps: StepTable<"join" | "broadcast" | "zip" | "take"> = {
  join: (step, dialect, context) => (givenLeft, givenRight) => {
    const { how } = step;
    let left: Relation = { ...withSlicesKept(givenLeft, dialect, context), order: UNORDERED };
    let right = withSlicesKept(givenRight, dialect, context);
    const leftKeys = step.leftOn.map((key) => columnOf(left, key).id);
    const rightKeys = step.rightOn.map((key) => columnOf(right, key).id);
    const on = leftKeys.map((id, at) => infix(ofLeft(id), "=", ofRight(rightKeys[at]!)));
    const onlyFilters = how === "semi" || how === "anti";
    let matching: Matching = { how, on };
    if (how === "outer") left = padded(left);
    if (how === "outer" || how === "left") right = padded(right);
    if (onlyFilters) right = { ...right, columns: NO_COLUMNS };
    if (onlyFilters && !dialect.syntax.semiJoins) {
      context.composes();
      right = distinctKeys(right, rightKeys);
      matching =
        how === "semi"
          ? { how: "inner", on }
          : { how: "left", on, where: [isNull(ofRight(rightKeys[0]!))] };
    }
    const both = sideBySide([left, right], matching, dialect, context);
    const writeSize = onlyFilters ? undefined : sizeOfJoin(leftKeys, rightKeys);
    return {
      ...both,
      block: { ...both.block, writeSize },
      exposure: { ...both.exposure, dropsRows: true },
    };
  },

  broadcast: (step, dialect, context) => (given, single) => {
    const input = withSlicesKept(given, dialect, context);
    const left = step.order === "none" ? { ...input, order: UNORDERED } : input;
    const sides = [left, withSlicesKept(single, dialect, context)] as const;
    return sideBySide(sides, { how: "cross" }, dialect, context);
  },

  zip(_step, dialect, context) {
    const raise = raiseForPositions(dialect, context);
    return (left, right) => {
      context.composes();
      const [first, second] = [counted(left), counted(right)];
      const matches = infix(
        ofLeft(first.order.keys[0]!.id),
        "=",
        ofRight(second.order.keys[0]!.id),
      );
      const refusal = raise(
        "ShapeError",
        "",
        constant("'a row'"),
        "which has no match by position",
      );
      const matching: Matching = {
        how: "outer",
        on: [matches],
        where: [when(matches, TRUE, refusal)],
      };
      // A later filter would make an inner join of it, in which the guard sees no unmatched row.
      return fenced(sideBySide([first, second], matching, dialect, context));
    };
  },

  take(step, dialect, context) {
    const raise = raiseForPositions(dialect, context);
    return (givenRows, givenIndices) => {
      context.composes();
      const rows = counted(withSlicesKept(givenRows, dialect, context));
      const position = ofRight(rows.order.keys[0]!.id);
      const indices = withSlicesKept(givenIndices, dialect, context);
      const index = ofLeft(columnOf(indices, step.inputs[1].fields[0]!).id);
      const refusal = raise("ValueError", "", index, "which is not the position of a row");
      const matching: Matching = {
        how: "left",
        on: [infix(index, "=", infix(position, "-", constant(1)))],
        where: [when(infix(isNotNull(index), "AND", isNull(position)), refusal, TRUE)],
      };
      return sideBySide(
        [{ ...indices, columns: NO_COLUMNS }, padded(rows)],
        matching,
        dialect,
        context,
      );
    };
  },
};
