/** Whether a table by itself comes back from a backend as it went in. */
import { errorKey } from "@isoframe/reports/error-kinds";
import type { Backend } from "@isoframe/standard";
import { df, range, rowCount, type Table } from "../case/case.ts";
import { print, printCase } from "../case/print.ts";
import { runCase } from "../case/run.ts";
import type { Cause } from "../conformance-test.ts";
import { describeTable } from "../oracle/compare.ts";
import { stackOf } from "./stack-frames.ts";

/** A table that does not come back. */
export interface Loss {
  readonly table: Table;
  /** What came back instead, unless it threw. */
  readonly back?: Table;
  /** The frame that threw, or the kind of message if no frame is known. Empty if none threw. */
  readonly thrownAt: string;
}

export interface ShownLoss extends Loss {
  example(): NonNullable<Cause["example"]>;
}

function headOf(table: Table): string {
  return print(table.map(({ name, dtype, values }) => [name, dtype, values.length]));
}

/** In any order, which level 0 allows. Printed values are equal exactly when the values are. */
function rowsOf(table: Table): string {
  const rows = range(rowCount(table)).map((row) => print(table.map(({ values }) => values[row])));
  return rows.sort().join();
}

export function placeOfError(received: string, stack: readonly string[] = []): string {
  return stack[0] ?? errorKey(received);
}

function describeChange(table: Table, back: Table): { expected: string; received: string } {
  const [expected, received] = [describeTable(table), describeTable(back)];
  if (expected !== received || headOf(table) === headOf(back)) return { expected, received };
  return { expected: headOf(table), received: headOf(back) };
}

/** A table that the backend refuses is not lost: it has said so. */
export async function lossOf(backend: Backend, table: Table): Promise<ShownLoss | undefined> {
  const subject = { tables: [table], program: df };
  const observation = await runCase(backend, subject);
  if ("error" in observation) {
    const { error } = observation;
    if (error.name === "UnsupportedError") return undefined;
    const thrown = { received: `${error.name}: ${error.message}`, ...stackOf(error) };
    return {
      table,
      thrownAt: placeOfError(thrown.received, thrown.stack),
      example: () => ({ code: printCase(subject), expected: describeTable(table), ...thrown }),
    };
  }
  const back = observation.table;
  if (headOf(back) === headOf(table) && rowsOf(back) === rowsOf(table)) return undefined;
  return {
    table,
    back,
    thrownAt: "",
    example: () => ({ code: printCase(subject), ...describeChange(table, back) }),
  };
}
