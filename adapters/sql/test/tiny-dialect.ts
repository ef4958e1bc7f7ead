/** A level 0 dialect with none of the capabilities, and a backend that runs its SQL anywhere. */
import { referenceEngine } from "@isoframe/reference/engine";
import { defineBackend } from "@isoframe/standard/backend/define-backend";
import { unpackColumn } from "@isoframe/standard/data/column-data";
import { tableFromArrow } from "@isoframe/standard/interchange/tables/arrow-table";
import { factsOfDtype } from "../src/facts.ts";
import { writeQuery } from "../src/query.ts";
import { relationOn } from "../src/relation.ts";
import { compileStep, STEP_KINDS } from "../src/steps.ts";
import { call, column, constant, infix, item, passed, select, table } from "../src/tree/build.ts";

const quote = (name) => `"${name.replaceAll('"', '""')}"`;
const binary =
  (operator) =>
  ({ args: [a, b] }) =>
    infix(a, operator, b);
const reduction =
  (name) =>
  ({ input, reduce }) =>
    reduce(call(name, input));

export const tinyDialect = {
  syntax: { identifier: quote },
  functions: {
    add: binary("+"),
    sub: binary("-"),
    mul: binary("*"),
    gt: binary(">"),
    and: binary("AND"),
    or: binary("OR"),
    exp: ({ args: [x] }) => call("exp", x),
    sqrt({ args: [x], mayFail }) {
      mayFail("square root");
      return call("sqrt", x);
    },
    listMap: ({ args: [list] }) => list,
  },
  windowFunctions: { sum: reduction("sum"), max: reduction("max") },
  canName: (name) => name !== "",
  literal: ({ value }) => constant(value),
  safeguards: {
    renameColumns: true,
    fenceDroppedRows: true,
    copyFloatKeys: false,
    isolateSlices: false,
    breakTies: false,
    orderAfterWindow: false,
    orderAfterUnion: false,
  },
  limits: { maxGrowth: 256, maxRepeatedLength: 64, maxCopiedLength: 256, maxFusedDepth: 16 },
  hasRowOrder: false,
  hasPositionalJoins: false,
};

function relationOf({ fields, columns, length }) {
  const names = fields.map(({ name }) => name);
  const cells = columns.map(unpackColumn);
  const rows = Array.from(
    { length },
    (_, row) => `(${cells.map((all) => `CAST(${all[row]} AS DOUBLE)`)})`,
  );
  const from = table(`(VALUES ${rows}) AS t(${names.map(quote)})`, "t");
  const source = {
    isTable: true,
    query: () => select(passed(names), from),
    summary: () => select(passed(names), table("t", "t")),
  };
  const known = fields.map(({ name, dtype }) => [name, { id: name, facts: factsOfDtype(dtype) }]);
  return relationOn(source, new Map(known), undefined);
}

/** `run` gives the Arrow table of a statement. Only columns of `float64` can be sent to it. */
export function tinyBackend(run, dialect = tinyDialect) {
  const textOf = (relation, fields, queryOf) => {
    const outputs = fields.map(({ name }) => item(column(relation.columns.get(name).id), name));
    return writeQuery(relation, outputs, dialect, queryOf).write({
      keepsScanOrder: false,
      stopsEarly: false,
    });
  };
  const read = (relation, fields) => ({ ...tableFromArrow(run(textOf(relation, fields))), fields });
  const lower = (step, context) => compileStep(step, dialect, context);
  const engine = {
    name: "tiny",
    libraryVersion: "1.0.0",
    level: 0,
    extensions: ["math", "nested"],
    steps: Object.fromEntries(STEP_KINDS.map((kind) => [kind, lower])),
    load: relationOf,
    read,
    toNative: read,
    fromNative: (data) => ({ table: relationOf(data), fields: data.fields }),
    lazy: {
      describe: (relation, fields) => textOf(relation, fields, (source) => source.summary()),
      materialize: (relation, fields) => relationOf(read(relation, fields)),
    },
  };
  return defineBackend(engine, { fallback: referenceEngine });
}

/** The last query that `explain()` shows, on one line. */
export function sqlOf(frame) {
  return frame
    .explain()
    .split(/Query for step \d+:\n/)
    .at(-1)
    .replace(/\s+/g, " ")
    .trim();
}
