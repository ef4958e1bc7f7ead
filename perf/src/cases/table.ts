import type { Backend, DataFrame, Schema } from "@isoframe/standard";

/** Plain values by name. A column with no nulls may be a typed array, and a date is a day number. */
export type Columns = Readonly<Record<string, ArrayLike<unknown>>>;

export type Row = Record<string, unknown>;

/** Generated input, in no library's form yet. */
export interface BenchTable {
  readonly schema: Schema;
  readonly columns: Columns;
}

export function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  change: (value: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(
    Object.entries(record).map(([name, value]) => [name, change(value, name)]),
  );
}

export function rowCount(columns: Columns): number {
  return Object.values(columns)[0]?.length ?? 0;
}

export function rowsOf(columns: Columns): Row[] {
  const entries = Object.entries(columns);
  return Array.from({ length: rowCount(columns) }, (_, at) => {
    const row: Row = {};
    for (const [name, values] of entries) row[name] = values[at];
    return row;
  });
}

export function columnsOf(rows: readonly Row[], names = Object.keys(rows[0] ?? {})): Columns {
  return Object.fromEntries(names.map((name) => [name, rows.map((row) => row[name])]));
}

export function frameOf(backend: Backend, { columns, schema }: BenchTable): DataFrame {
  return backend.fromColumns(columns, { schema });
}
