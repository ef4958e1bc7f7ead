/**
 * To some libraries NaN and null are two marks of one thing, a missing value. Such a library is not
 * asked to tell them apart: it is given no NaN, and in a result either will do for the other.
 */
import type { Dtype } from "@isoframe/standard";
import { type Case, pickRows, range, rowCount, type Table } from "../case/case.ts";
import type { ConformanceTest } from "../conformance-test.ts";
import { type Cell, isValue } from "../oracle/values/cells.ts";
import { isFloat } from "../oracle/values/dtypes.ts";
import type { Expectation } from "../oracle/evaluate.ts";

/** Whether the test is about NaN as a value of its own, which such a library does not have. */
export function isAboutNaN({ id }: ConformanceTest): boolean {
  return /\bnan\b/.test(id);
}

export function withoutNaNRows(subject: Case): Case {
  const tables = subject.tables.map((table) => {
    const hasNaN = (row: number): boolean => table.some(({ values }) => Number.isNaN(values[row]));
    return pickRows(
      table,
      range(rowCount(table)).filter((row) => !hasNaN(row)),
    );
  });
  return { ...subject, tables };
}

/** Among floats the one mark is NaN, which a cell that permits any value then still permits. */
function marked<Given>(value: Given, dtype: Dtype): Given | number | null {
  if (value !== null && !Number.isNaN(value)) return value;
  return isFloat(dtype) ? NaN : null;
}

function markedCell(cell: Cell, dtype: Dtype): Cell {
  if (isValue(cell)) return marked(cell, dtype);
  return "oneOf" in cell ? { oneOf: cell.oneOf.map((value) => marked(value, dtype)) } : cell;
}

/** What is expected and what was given, with the same mark for every missing value. */
export function withOneMark(expectation: Expectation, table: Table): [Expectation, Table] {
  const { frame } = expectation;
  if (frame === undefined) return [expectation, table];
  const columns = frame.columns.map((column) => ({
    ...column,
    cells: column.cells.map((cell) => markedCell(cell, column.dtype)),
  }));
  return [
    { ...expectation, frame: { ...frame, columns } },
    table.map((column) => ({
      ...column,
      values: column.values.map((value) => marked(value, column.dtype)),
    })),
  ];
}
