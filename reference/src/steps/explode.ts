import type { TableData } from "@isoframe/standard/data/column-data";
import { fieldIndex } from "@isoframe/standard/plan/fields";
import type { ExplodeStep } from "@isoframe/standard/plan/plan";
import { gatherer } from "../column/gather.ts";
import { positions } from "../column/positions.ts";
import { ownersOf } from "../column/nested-layout.ts";
import { listsOf } from "../column/nested-views.ts";

export function explode({ fields, column }: ExplodeStep, table: TableData): TableData {
  const exploded = fieldIndex(table.fields, column.name);
  const { offsets, elements } = listsOf(table.columns[exploded]!);
  if (fields.length === 1) return { fields, columns: [elements], length: elements.length };
  const repeat = gatherer(positions(ownersOf(offsets)));
  const columns = table.columns.map((other, at) => (at === exploded ? elements : repeat(other)));
  return { fields, columns, length: elements.length };
}
