import type { Lowering } from "@isoframe/standard/contract/contract";
import type { CorrectionId } from "../corrections.ts";
import { innerColumn } from "../functions/nested.ts";
import { cargoOf, type Relation, tableOf, valuesAt } from "../library/relation.ts";

export const explode: Lowering<"explode", Relation, CorrectionId> =
  ({ column: { name: exploded }, fields }) =>
  (input) => {
    const others = [...input.columns].filter(([name]) => name !== exploded);
    const cargo = cargoOf(others, input.total);
    const table = tableOf([input.columns.get(exploded)!, ...cargo.columns], input.mask).unroll(
      "c0",
    );
    const { dtype } = fields.find(({ name }) => name === exploded)!;
    const columns = new Map(cargo.unload((at) => valuesAt(table, at + 1)));
    columns.set(exploded, innerColumn(valuesAt(table, 0), dtype));
    return { columns, total: table.totalRows(), mask: null };
  };
