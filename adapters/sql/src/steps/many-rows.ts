/** What GROUP BY and OVER have in common: output columns that are functions of many rows. */
import type { Context } from "@isoframe/standard/contract/contract";
import type { WindowColumn } from "@isoframe/standard/plan/expression";
import type { Dialect } from "../dialect.ts";
import { subjectAmong } from "../expressions.ts";
import { factsOfDtype } from "../facts.ts";
import { Identifiers } from "../identifiers.ts";
import { type Column, columnOf, type Hazard, liveIds, type Relation } from "../relation.ts";
import type { WindowSite } from "../sites.ts";
import { column, item, passed, sql } from "../tree/build.ts";
import type { Item, Sql } from "../tree/nodes.ts";

/** How the rows of a group are reached. `mayHaveNoRows` is true of a whole table. */
export interface Grouping extends Pick<WindowSite, "order" | "reduce" | "over"> {
  readonly mayHaveNoRows: boolean;
}

export interface SelectList {
  readonly columns: ReadonlyMap<string, Column>;
  readonly items: readonly Item[];
  readonly hazards: readonly Hazard[];
}

export function requireFunctions(
  computed: readonly WindowColumn[],
  dialect: Dialect,
  context: Context,
): void {
  const missing = computed.find(({ fn }) => !dialect.windowFunctions[fn]);
  if (missing) context.within(missing).emulate(`this SQL has no function for ${missing.fn}`);
}

/** The list that passes on `kept`, and adds the `computed` columns. */
export function selectList(
  input: Relation,
  kept: Pick<Relation, "columns" | "order">,
  computed: readonly WindowColumn[],
  grouping: Grouping,
  dialect: Dialect,
  stepContext: Context,
): SelectList {
  const items = passed(liveIds(kept));
  // An output may take the very name of an input that is not passed on.
  const outputs = new Set(computed.map(({ name }) => name));
  const inputs = liveIds(input).filter((id) => !outputs.has(id));
  const identifiers = new Identifiers([...liveIds(kept), ...inputs]);
  const columns = new Map(kept.columns);
  const hazards: Hazard[] = [];
  for (const output of computed) {
    const context = stepContext.within(output);
    const operand = output.input === null ? undefined : columnOf(input, output.input);
    const facts = operand?.facts ?? factsOfDtype(output.dtype);
    const subject = subjectAmong([output.input?.name ?? output.name, output.name]);
    const site: WindowSite = {
      ...grouping,
      column: output,
      subject,
      facts,
      input: operand ? column(operand.id) : sql`*`,
      mayBeEmpty: grouping.mayHaveNoRows || facts.null,
      corrects: (id) => context.corrects(id),
      composes: () => context.composes(),
      mayFail: (clue) => void hazards.push({ clue, subject }),
    };
    const id = identifiers.forColumn(output.name, dialect, stepContext);
    const write = dialect.windowFunctions[output.fn] as (site: WindowSite) => Sql;
    items.push(item(write(site), id));
    const opaque = output.dtype === "unknown" ? operand?.opaque : undefined;
    columns.set(output.name, { id, facts: factsOfDtype(output.dtype), opaque });
  }
  return { columns, items, hazards };
}
