import type { Source } from "@isoframe/sql/relation";
import { item, passed, select, table } from "@isoframe/sql/tree/build";
import type { FromNode, Item, SelectNode, Sql } from "@isoframe/sql/tree/nodes";
import type { Field, TableData } from "@isoframe/standard/data/column-data";
import type { DuckDBQuery } from "../dialect/relation.ts";
import { ROW_ID } from "../dialect/syntax.ts";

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
  readonly summary: (position?: string) => SelectNode;
  /** What to fill it from. A query runs once, after which the database has the only copy. */
  contents: TableData | DuckDBQuery | undefined;

  constructor(name: string, columns: readonly StoredColumn[], contents: TableData | DuckDBQuery) {
    this.name = name;
    this.columns = columns;
    this.contents = contents;
    this.summary = summaryOf(columns);
  }

  query(position?: string): SelectNode {
    return scanOf(this.columns, table(`temp.main.${this.name}`, this.name), position);
  }

  /** Whether its rows can leave the database and come back the same. */
  get canLeave(): boolean {
    return this.contents !== undefined || !this.columns.some(({ type }) => NO_TEXT_FORM.test(type));
  }
}

/** Stands for rows that come from JS, whose table or literal values would tell a reader nothing. */
export function summaryOf(columns: readonly StoredColumn[]): (position?: string) => SelectNode {
  return (position) => scanOf(columns, table("frame", "frame"), position);
}

function scanOf(
  columns: readonly StoredColumn[],
  from: FromNode,
  position: string | undefined,
): SelectNode {
  return select([...passed(columns.map(({ id }) => id)), ...listed(ROW_ID, position)], from);
}

/** The last item of a source's SELECT, if its positions are asked for. */
export function listed(value: Sql, position: string | undefined): Item[] {
  return position === undefined ? [] : [item(value, position)];
}
