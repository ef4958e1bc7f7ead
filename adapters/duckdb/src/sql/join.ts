/** The steps that put the columns of two tables side by side. */
import type { JoinKind, Plan } from "@isoframe/standard/plan/plan";
import type { Dialect, SqlContext } from "./dialect.ts";
import { Identifiers } from "./identifiers.ts";
import { arranged, numbered, orderTerm, withHiddenColumn, withSlicesKept } from "./order.ts";
import {
  blockOver,
  type Column,
  columnOf,
  combinedExposure,
  fenced,
  liveIds,
  type Relation,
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

/** The same rows, with an order that no join can disturb. */
function keyed(input: Relation, dialect: Dialect): Relation {
  return input.order.ties === "arrive" ? numbered(input, dialect) : input;
}

function isTotals(plan: Plan): boolean {
  const origin = plan.kind === "select" ? plan.inputs[0] : plan;
  return origin.kind === "aggregate" && origin.keys.length === 0;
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
    return { ...joined, exposure: { ...joined.exposure, dropsRows: true } };
  },

  broadcast: (step, dialect, context) => (given, single) => {
    const input = withSlicesKept(given, context);
    // DuckDB knows the size of both sides here, so the rows stream past the one of totals. The
    // fences keep that pipeline in order, and a later filter from making a join of it.
    const { dropsRows, branches } = input.exposure;
    if (input.order.ties === "arrive" && !dropsRows && !branches && isTotals(step.inputs[1])) {
      const sides = [fenced(input, dialect), withSlicesKept(single, context)] as const;
      return fenced(sideBySide(sides, OPERATORS.cross, "", dialect, context), dialect);
    }
    const left = step.order === "none" ? { ...input, order: UNORDERED } : keyed(input, dialect);
    const sides = [left, withSlicesKept(single, context)] as const;
    return sideBySide(sides, OPERATORS.cross, "", dialect, context);
  },

  zip: (_step, dialect, context) => (left, right) => {
    const marked = (input: Relation): [Relation, string] => {
      const inTurn = fenced(arranged(input), dialect);
      return withHiddenColumn(inTurn, "TRUE", new Identifiers(dialect, liveIds(inTurn)));
    };
    const [[first, inFirst], [second, inSecond]] = [marked(left), marked(right)];
    // A positional join pads the shorter side with nulls, which shows in its mark.
    const refusal = dialect.raise("ShapeError", "", "'a row'", "which has no match by position");
    const guard = ` WHERE CASE WHEN l.${inFirst} AND r.${inSecond} THEN TRUE ELSE ${refusal} END`;
    return sideBySide([first, second], dialect.positionalJoin, guard, dialect, context);
  },

  take: (step, dialect, context) => (givenRows, givenIndices) => {
    const unnumbered = withSlicesKept(givenRows, context);
    const terms = unnumbered.order.keys.map(orderTerm).join(", ");
    const [rows, position] = withHiddenColumn(
      unnumbered,
      `row_number() OVER (${terms === "" ? "" : `ORDER BY ${terms}`}) - 1`,
      new Identifiers(dialect, liveIds(unnumbered)),
    );
    const indices = keyed(withSlicesKept(givenIndices, context), dialect);
    const field = step.inputs[1].fields[0]!;
    const index = `l.${columnOf(indices, field).id}`;
    const refusal = dialect.raise("ValueError", "", index, "which is not the position of a row");
    const guard = `CASE WHEN ${index} IS NOT NULL AND r.${position} IS NULL THEN ${refusal} ELSE TRUE END`;
    return sideBySide(
      [{ ...indices, columns: NO_COLUMNS }, padded(rows)],
      OPERATORS.left,
      ` ON ${index} = r.${position} WHERE ${guard}`,
      dialect,
      context,
    );
  },
};
