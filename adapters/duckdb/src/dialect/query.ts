import { writeQuery } from "@isoframe/sql/query";
import type { Item } from "@isoframe/sql/tree/nodes";
import type { Field } from "@isoframe/standard/data/column-data";
import { duckdbDialect } from "./dialect.ts";
import type { DuckDBQuery, DuckDBRelation } from "./relation.ts";
import { withinMemory } from "./steps/row-limits.ts";

/** The query for these items of a relation, which stops if its rows would not fit the memory. */
export function queryOf(
  relation: DuckDBRelation,
  fields: readonly Field[],
  outputs: readonly Item[],
): DuckDBQuery {
  const query = writeQuery(withinMemory(relation, fields), outputs, duckdbDialect);
  return { ...query, settings: relation.settings ?? [] };
}
