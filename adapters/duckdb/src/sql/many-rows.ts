/** What GROUP BY and OVER have in common: output columns that are functions of many rows. */
import type { WindowColumn } from "@isoframe/standard/plan/expression";
import type { Dialect, SqlContext, WindowSite } from "./dialect.ts";
import { subjectAmong } from "./expressions.ts";
import { factsOfDtype } from "./facts.ts";
import { Identifiers } from "./identifiers.ts";
import { type Column, columnOf, type Hazard, liveIds, type Relation } from "./relation.ts";

/** How the rows of a group are reached. `mayHaveNoRows` is true of a whole table. */
export interface Grouping extends Pick<WindowSite, "order" | "reduce" | "over"> {
  readonly mayHaveNoRows: boolean;
}

export interface SelectList {
  readonly columns: ReadonlyMap<string, Column>;
  readonly items: string;
  readonly hazards: readonly Hazard[];
}

/** The list that passes on `kept`, and adds the `computed` columns. */
export function selectList(
  input: Relation,
  kept: Pick<Relation, "columns" | "order">,
  computed: readonly WindowColumn[],
  grouping: Grouping,
  dialect: Dialect,
  stepContext: SqlContext,
): SelectList {
  const items = liveIds(kept);
  const identifiers = new Identifiers(dialect, [...items, ...liveIds(input)]);
  const columns = new Map(kept.columns);
  const hazards: Hazard[] = [];
  for (const column of computed) {
    const context = stepContext.within(column);
    const operand = column.input === null ? undefined : columnOf(input, column.input);
    const facts = operand?.facts ?? factsOfDtype(column.dtype);
    const subject = subjectAmong([column.input?.name ?? column.name, column.name]);
    const site: WindowSite = {
      ...grouping,
      column,
      subject,
      facts,
      input: operand?.id ?? "*",
      mayBeEmpty: grouping.mayHaveNoRows || facts.null,
      corrects: (id) => context.corrects(id),
      composes: () => context.composes(),
      mayFail: (clue) => void hazards.push({ clue, subject }),
    };
    const id = identifiers.forColumn(column.name, stepContext);
    items.push(`${dialect.windowFunctions[column.fn](site as never)} AS ${id}`);
    const opaque = column.dtype === "unknown" ? operand?.opaque : undefined;
    columns.set(column.name, { id, facts: factsOfDtype(column.dtype), opaque });
  }
  return { columns, items: items.join(", "), hazards };
}
