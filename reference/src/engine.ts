import type { Engine, Lowerings } from "@isoframe/standard/backend/contract";
import type { Field, TableData } from "@isoframe/standard/data/column-data";
import { fieldIndex } from "@isoframe/standard/plan/fields";
import { zippedLength } from "@isoframe/standard/plan/inspect";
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

const steps: Lowerings<TableData> = {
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

function read(table: TableData, fields: readonly Field[]): TableData {
  return { ...table, fields, columns: table.columns.map(settle) };
}

const engine: Engine<TableData, TableData, string, unknown> = {
  name: "reference",
  libraryVersion: manifest.version,
  level: 2,
  sharesMemory: true,
  extensions: EXTENSIONS,
  steps,
  load: (data) => data,
  read,
  toNative: read,
  fromNative(native, declared, _context, options) {
    if (isPlainTable(native)) return adoptPlainTable(native, declared, options?.nanAsNull ?? false);
    const table = checkTable(native);
    return { table, fields: table.fields };
  },
};

/** The columnar engine behind `reference`, and the fallback on which adapters emulate a step. */
export const referenceEngine = engine as unknown as Engine;
