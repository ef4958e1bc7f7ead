/** The steps that put the columns of two tables side by side. */
import type { JoinKind, JoinStep } from "@isoframe/standard/plan/plan";
import type { Dialect, SqlContext } from "./dialect.ts";
import { Identifiers } from "./identifiers.ts";
import { counted, withSlicesKept } from "./order.ts";
import {
  blockOver,
  type Column,
  columnOf,
  combinedExposure,
  fenced,
  liveIds,
  type Relation,
  type Statement,
  UNORDERED,
} from "./relation.ts";
import type { StepTable } from "./steps.ts";

const OPERATORS: Readonly<Record<JoinKind, string>> = {
  inner: "JOIN",
  left: "LEFT JOIN",
  outer: "FULL JOIN",
  semi: "SEMI JOIN",
  anti: "ANTI JOIN",
  cross: "CROSS JOIN",
};

const NO_COLUMNS: ReadonlyMap<string, Column> = new Map();

function padded(input: Relation): Relation {
  const columns = [...input.columns].map(([name, column]): [string, Column] => [
    name,
    { ...column, facts: { ...column.facts, null: true } },
  ]);
  return { ...input, columns: new Map(columns) };
}

/** The columns and order of `left`, as `l`, and the columns of `right`, as `r`. */
function sideBySide(
  [left, right]: readonly [Relation, Relation],
  operator: string,
  condition: string,
  dialect: Dialect,
  context: SqlContext,
): Relation {
  const kept = liveIds(left);
  const identifiers = new Identifiers(dialect, kept);
  const items = kept.map((id) => `l.${id}`);
  const columns = new Map(left.columns);
  for (const [name, column] of right.columns) {
    const id = identifiers.forColumn(name, context);
    items.push(`r.${column.id} AS ${id}`);
    columns.set(name, { ...column, id });
  }
  const write = (l: string, r: string): string =>
    `SELECT ${items.join(", ")} FROM ${l} AS l ${operator} ${r} AS r${condition}`;
  const exposure = combinedExposure([left, right]);
  return { block: blockOver([left, right], write), columns, order: left.order, exposure };
}

/** Each key gives as many rows as the product of its counts on the two sides. */
function sizeOfJoin({ leftOn, rightOn }: JoinStep, left: Relation, right: Relation): Statement {
  const counts = (side: Relation, keys: JoinStep["leftOn"], from: string): string => {
    const items = keys.map((key, at) => `${columnOf(side, key).id} AS key${at}, `);
    return `(SELECT ${items.join("")}CAST(count(*) AS DOUBLE) AS n FROM ${from} GROUP BY ALL)`;
  };
  const on = leftOn.map((_, at) => `l.key${at} = r.key${at}`).join(" AND ") || "TRUE";
  return (l, r) =>
    `SELECT coalesce(sum(l.n * r.n), 0) FROM ${counts(left, leftOn, l)} AS l JOIN ${counts(right, rightOn, r)} AS r ON ${on}`;
}

export const joinSteps: StepTable<"join" | "broadcast" | "zip" | "take"> = {
  join: (step, dialect, context) => (givenLeft, givenRight) => {
    const { how } = step;
    let left: Relation = { ...withSlicesKept(givenLeft, context), order: UNORDERED };
    let right = withSlicesKept(givenRight, context);
    const pairs = step.leftOn.map(
      (key, at) => `l.${columnOf(left, key).id} = r.${columnOf(right, step.rightOn[at]!).id}`,
    );
    if (how === "outer") left = padded(left);
    if (how === "outer" || how === "left") right = padded(right);
    if (how === "semi" || how === "anti") right = { ...right, columns: NO_COLUMNS };
    const on = pairs.length === 0 ? "" : ` ON ${pairs.join(" AND ")}`;
    const joined = sideBySide([left, right], OPERATORS[how], on, dialect, context);
    const writeSize = how === "semi" || how === "anti" ? undefined : sizeOfJoin(step, left, right);
    return {
      ...joined,
      block: { ...joined.block, writeSize },
      exposure: { ...joined.exposure, dropsRows: true },
    };
  },

  broadcast: (step, dialect, context) => (given, single) => {
    const input = withSlicesKept(given, context);
    const left = step.order === "none" ? { ...input, order: UNORDERED } : input;
    const sides = [left, withSlicesKept(single, context)] as const;
    return sideBySide(sides, OPERATORS.cross, "", dialect, context);
  },

  zip: (_step, dialect, context) => (left, right) => {
    context.composes();
    const [first, second] = [counted(left, dialect), counted(right, dialect)];
    const [l, r] = [`l.${first.order.keys[0]!.id}`, `r.${second.order.keys[0]!.id}`];
    const refusal = dialect.raise("ShapeError", "", "'a row'", "which has no match by position");
    const guard = `CASE WHEN ${l} = ${r} THEN TRUE ELSE ${refusal} END`;
    const condition = ` ON ${l} = ${r} WHERE ${guard}`;
    // A later filter would make an inner join of it, in which the guard sees no unmatched row.
    return fenced(
      sideBySide([first, second], OPERATORS.outer, condition, dialect, context),
      dialect,
    );
  },

  take: (step, dialect, context) => (givenRows, givenIndices) => {
    context.composes();
    const rows = counted(withSlicesKept(givenRows, context), dialect);
    const position = rows.order.keys[0]!.id;
    const indices = withSlicesKept(givenIndices, context);
    const field = step.inputs[1].fields[0]!;
    const index = `l.${columnOf(indices, field).id}`;
    const refusal = dialect.raise("ValueError", "", index, "which is not the position of a row");
    const guard = `CASE WHEN ${index} IS NOT NULL AND r.${position} IS NULL THEN ${refusal} ELSE TRUE END`;
    return sideBySide(
      [{ ...indices, columns: NO_COLUMNS }, padded(rows)],
      OPERATORS.left,
      ` ON ${index} = r.${position} - 1 WHERE ${guard}`,
      dialect,
      context,
    );
  },
};
