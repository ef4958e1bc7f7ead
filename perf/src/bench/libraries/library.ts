import type { Shape } from "@isoframe/reports/benchmarks";
import type { Schema } from "@isoframe/standard";
import type { Inputs } from "../../cases/case.ts";
import type { BenchTable, Columns, Row } from "../../cases/table.ts";

export interface Setting extends Shape {
  readonly nulls: boolean;
}

export type HandWritten<Stored, Result = Stored> = (
  tables: Inputs<Stored>,
  setting: Setting,
) => Result;

/**
 * A library as its own users meet it. `Stored` is a table that it can query, and `Result` what a
 * query gives. The two differ only for a database.
 */
export interface Library<Stored = unknown, Result = Stored> {
  /** Whether its tables mark day numbers as dates. If not, an adapter loads such a table itself. */
  readonly hasDates?: boolean;
  load(table: BenchTable, name: string): Stored;
  unload?(stored: Stored): void;
  /** Does the work that a result has put off. Both sides of a comparison end with it. */
  force?(result: Result): Result;
  read(result: Result): Columns;
  /** By the name of the operation. */
  readonly code: Readonly<Record<string, HandWritten<Stored, Result>>>;
  /** Like isoframe's, they copy: the caller may change what goes in and what comes out. */
  readonly conversions?: {
    fromRows(rows: readonly Row[], schema: Schema): Result;
    fromColumns(table: BenchTable): Result;
    toRows(stored: Stored): object[];
    toColumns(stored: Stored): Columns;
  };
}
