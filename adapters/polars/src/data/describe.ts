import { emptyTable } from "@isoframe/standard/data/column-data";
import { type Collect, collectFrame, Query } from "../library/query.ts";
import { buildQuery, type PolarsTable } from "../library/table.ts";
import { loadColumns } from "./load.ts";

/** The plans that Polars would be given, found by running them on sources that have no rows. */
export function describeTable(table: PolarsTable): string {
  const plans: string[] = [];
  const collect: Collect = (frame) => {
    plans.push(frame.describePlan().trimEnd());
    return collectFrame(frame.slice(0, 0));
  };
  const query = buildQuery(
    table,
    ({ fields }) => new Query(loadColumns(emptyTable(fields)).frame.lazy(), collect, 0),
  );
  return [...plans, query.lazy.describePlan().trimEnd()].join("\nand then, from its rows:\n");
}
