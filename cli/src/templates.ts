/** The files that `isoframe init` writes. */

export const BACKEND_FILE = "backend.ts";
export const EXPECTATIONS_FILE = "expectations.txt";
export const WORKFLOW_FILE = ".github/workflows/conformance.yml";

export const BACKEND = `// A backend on plain arrays. Each step or function that it lacks runs on isoframe's reference
// engine and is scored as emulated, so it passes from the start and can grow a line at a time.
import { ValueError } from "isoframe";
import {
  defineBackend,
  type Engine,
  type ExactValue,
  type ExpressionLowering,
  type Field,
  lowerExpression,
  packColumn,
  unpackColumn,
} from "isoframe/backend";

/** Put your library's own table here. */
interface Table {
  readonly fields: readonly Field[];
  readonly columns: readonly (readonly ExactValue[])[];
}

function column(table: Table, name: string): readonly ExactValue[] {
  return table.columns[table.fields.findIndex((field) => field.name === name)]!;
}

function rowCount(table: Table): number {
  return table.columns[0]?.length ?? 0;
}

/** What an expression becomes: a function that gives its value in each row of a table. */
type Values = (table: Table) => readonly ExactValue[];

function map(operands: readonly Values[], compute: (...cells: ExactValue[]) => ExactValue): Values {
  return (table) => {
    const inputs = operands.map((operand) => operand(table));
    return inputs[0]!.map((_, row) => compute(...inputs.map((input) => input[row]!)));
  };
}

const expressions: ExpressionLowering<Values> = {
  column: (reference) => (table) => column(table, reference.name),
  literal: (literal) => (table) => new Array<ExactValue>(rowCount(table)).fill(literal.value),
  functions: {
    isNull: (operands) => map(operands, (a) => a === null),
    coalesce: (operands) => map(operands, (a, b) => a ?? b),
    not: (operands) => map(operands, (a) => (a === null ? null : !a)),
    eq: (operands) => map(operands, (a, b) => (a === null || b === null ? null : a === b)),
    add(operands, call, context) {
      if (call.dtype !== "float64") context.emulate("only float64 can be added so far");
      return map(operands, (a, b) => (a === null || b === null ? null : Number(a) + Number(b)));
    },
  },
};

const engine: Engine<Table, Table> = {
  name: "my-backend",
  libraryVersion: "0.1.0",
  level: 2,
  // The optional groups of operations that --bare holds it to. Take out those that your library is
  // not meant to have. Add "nested" to be given lists and structs, which now come as "unknown".
  extensions: ["math", "aggregations", "windows", "strings", "time", "reshape"],

  load: ({ fields, columns }) => ({ fields, columns: columns.map(unpackColumn) }),
  read: (table, fields) => ({
    fields,
    columns: fields.map(({ name, dtype }) => packColumn(dtype, column(table, name))),
    length: rowCount(table),
  }),
  fromNative(table) {
    if (!Array.isArray(table?.fields)) throw new ValueError("my-backend takes only its own tables.");
    return { table, fields: table.fields };
  },
  toNative: (table) => table,

  // A step is translated first and run later, hence the two arrows.
  steps: {
    select: (step) => (table) => ({
      fields: step.fields,
      columns: step.columns.map((name) => column(table, name)),
    }),
    assign(step, context) {
      const computed = new Map(
        step.columns.map(({ name, expression }) => [
          name,
          lowerExpression(expression, expressions, context),
        ]),
      );
      return (table) => ({
        fields: step.fields,
        columns: step.fields.map(({ name }) => computed.get(name)?.(table) ?? column(table, name)),
      });
    },
    filter(step, context) {
      const predicate = lowerExpression(step.predicate, expressions, context);
      return (table) => {
        const mask = predicate(table);
        const columns = table.columns.map((values) => values.filter((_, row) => mask[row] === true));
        return { fields: step.fields, columns };
      };
    },
    concat:
      (step) =>
      (...tables) => ({
        fields: step.fields,
        columns: step.fields.map(({ name }) => tables.flatMap((table) => column(table, name))),
      }),
  },
};

export default defineBackend(engine);
`;

/** With `--no`, npx runs the project's own copy, and never installs what has the name on the registry. */
export const TEST_COMMAND = `npx --no -- isoframe test ./${BACKEND_FILE} --expect ${EXPECTATIONS_FILE}`;

export const WORKFLOW = `name: Conformance

on: [push, pull_request]

permissions:
  contents: read

jobs:
  isoframe:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - run: npm ci
      - run: ${TEST_COMMAND} --reporter github --json isoframe-report.json
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: isoframe-report
          path: isoframe-report.json
`;
