import type { Field, TableData } from "@isoframe/standard/data/column-data";
import type { Query } from "../sql/query.ts";
import { ROW_ID, type Source } from "../sql/relation.ts";

export interface StoredColumn {
  readonly id: string;
  readonly type: string;
  /** How its values are held outside the database. One of a native type is held as text. */
  readonly field: Field;
}

/** Types whose text does not say all, or can be written only with an extension. */
const NO_TEXT_FORM = /\bUNION\(|WITH TIME ZONE|\bVARIANT\b/;

/** A temporary table that the session creates when a query needs it, and may drop at any time. */
export class StoredTable implements Source {
  readonly isTable = true;
  readonly hasRowIds = true;
  readonly name: string;
  readonly columns: readonly StoredColumn[];
  readonly summary: (position?: string) => string;
  /** What to fill it from. A query runs once, after which the database has the only copy. */
  contents: TableData | Query | undefined;

  constructor(name: string, columns: readonly StoredColumn[], contents: TableData | Query) {
    this.name = name;
    this.columns = columns;
    this.contents = contents;
    this.summary = summaryOf(columns);
  }

  query(position?: string): string {
    return `SELECT *${listed(ROW_ID, position)} FROM temp.main.${this.name}`;
  }

  /** Whether its rows can leave the database and come back the same. */
  get canLeave(): boolean {
    return this.contents !== undefined || !this.columns.some(({ type }) => NO_TEXT_FORM.test(type));
  }
}

/** Stands for rows that come from JS, whose table or literal values would tell a reader nothing. */
export function summaryOf(columns: readonly StoredColumn[]): (position?: string) => string {
  return (position) =>
    `SELECT ${columns.map(({ id }) => id).join(", ")}${listed(ROW_ID, position)} FROM frame`;
}

/** The last item of a source's SELECT, if its positions are asked for. */
export function listed(sql: string, position: string | undefined): string {
  return position === undefined ? "" : `, ${sql} AS ${position}`;
}
