/** The compiler's relations and queries, with what only DuckDB needs to know of them. */
import type { Query } from "@isoframe/sql/query";
import type { Relation } from "@isoframe/sql/relation";
import type { Setting } from "./settings.ts";

/** Why there may be more rows than a table holds: a join has multiplied them, or anything else. */
export type Extent = "joined" | "open";

export interface DuckDBRelation extends Relation {
  readonly extent?: Extent | undefined;
  /** The settings of a connection on which its values depend. */
  readonly settings?: readonly Setting[] | undefined;
}

export interface DuckDBQuery extends Query {
  readonly settings: readonly Setting[];
}
