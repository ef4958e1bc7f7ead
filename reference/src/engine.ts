import type { Engine, Lowering, Lowerings } from "@isoframe/standard/backend/contract";
import type { Field, TableData } from "@isoframe/standard/data/column-data";
import { loanOf, ON_LOAN } from "@isoframe/standard/execution/loan";
import { EmulationRequest } from "@isoframe/standard/execution/recorder";
import { fieldIndex } from "@isoframe/standard/plan/fields";
import { zippedLength } from "@isoframe/standard/plan/inspect";
import type { StepKind } from "@isoframe/standard/plan/plan";
import manifest from "../../package.json" with { type: "json" };
import { settle } from "./column/deferred.ts";
import { Repeated } from "./column/gather.ts";
import { EXTENSIONS } from "./deferred-engine.ts";
import { evaluate } from "./evaluate.ts";
import { aggregate } from "./group-by.ts";
import { join } from "./join.ts";
import { checkTable } from "./native.ts";
import { explode } from "./nested/explode.ts";
import { adoptPlainTable, isPlainTable } from "./plain-tables.ts";
import { loadingLinearEngine } from "./regex/matching.ts";
import { concat, filter, slice, take } from "./rows.ts";
import { sort } from "./sort.ts";
import { columnOf } from "./table.ts";
import { window } from "./window.ts";

/** The lowerings with nothing to tell of their use, for a test that has them play a library. */
export const steps: Lowerings<TableData> = {
  select:
    ({ fields, columns }) =>
    (table) => ({
      fields,
      columns: columns.map((name) => columnOf(table, name)),
      length: table.length,
    }),
  assign: ({ fields, columns: assigned }) =>
    loadingLinearEngine((table) => {
      const columns = [...table.columns];
      for (const { name, expression } of assigned)
        columns[fieldIndex(fields, name)] = evaluate(expression, table);
      return { fields, columns, length: table.length };
    }),
  broadcast:
    ({ fields }) =>
    ({ columns, length }, single) => ({
      fields,
      columns: [...columns, ...single.columns.map((column) => new Repeated(column, length))],
      length,
    }),
  zip:
    ({ fields }) =>
    (left, right) => ({
      fields,
      columns: [...left.columns, ...right.columns],
      length: zippedLength(left.length, right.length),
    }),
  filter: (step) => loadingLinearEngine((table) => filter(step, table)),
  slice: (step) => (table) => slice(step, table),
  take: () => take,
  concat:
    (step) =>
    (...tables) =>
      concat(step, tables),
  explode: (step) => (table) => explode(step, table),
  sort: (step) => (table) => sort(step, table),
  aggregate: (step) => (table) => aggregate(step, table),
  window: (step) => (table) => window(step, table),
  join: (step) => (left, right) => join(step, left, right),
};

type AnyLowering = Lowering<StepKind, TableData>;

/** The lowering, which makes its step emulated in any other engine that calls it. */
function lent(lowering: AnyLowering): AnyLowering {
  return (step, context) => {
    const loan = loanOf(step, context);
    loan?.take(referenceEngine);
    const run = lowering(step, context);
    return (...tables) => {
      if (loan?.take(referenceEngine) === false) throw new EmulationRequest(ON_LOAN);
      return run(...tables);
    };
  };
}

function lentSteps(): Partial<Lowerings<TableData>> {
  const lowerings = Object.entries(steps) as [StepKind, AnyLowering][];
  return Object.fromEntries(lowerings.map(([kind, lowering]) => [kind, lent(lowering)]));
}

function read(table: TableData, fields: readonly Field[]): TableData {
  return { ...table, fields, columns: table.columns.map(settle) };
}

const engine: Engine<TableData, TableData, string, unknown> = {
  name: "reference",
  libraryVersion: manifest.version,
  level: 2,
  sharesMemory: true,
  extensions: EXTENSIONS,
  steps: /* @__PURE__ */ lentSteps(),
  load: (data) => data,
  read,
  toNative: read,
  fromNative(native, declared, _context, options) {
    if (isPlainTable(native)) return adoptPlainTable(native, declared, options?.nanAsNull ?? false);
    const table = checkTable(native);
    return { table, fields: table.fields };
  },
};

/**
 * The columnar engine behind `reference`, and the fallback on which adapters emulate a step. A step
 * for which another engine calls one of its lowerings counts as emulated too.
 */
export const referenceEngine = engine as unknown as Engine;
