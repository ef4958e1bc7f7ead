import type { Lowering } from "@isoframe/standard/backend/contract";
import type { CorrectionId } from "../corrections.ts";
import { toRust } from "../library/binding.ts";
import { len } from "../library/expr.ts";
import { columnOf, polarsName } from "../library/names.ts";
import { polarsType } from "../library/types.ts";
import { derive, type Table } from "../table.ts";
import { chooseCompute, reductions } from "./reductions.ts";

export const aggregate: Lowering<"aggregate", Table, CorrectionId> = (step, context) => {
  const computations = step.columns.map((column) =>
    reductions[column.fn](column as never, context.within(column)),
  );
  return derive(step, (query) => {
    const columns = step.columns.map((column, at) => {
      const compute = chooseCompute(computations[at]!, column, query);
      const result = compute(column.input === null ? len : columnOf(column.input));
      const typed = column.dtype === "unknown" ? result : result.cast(polarsType(column.dtype));
      return typed.alias(polarsName(column.name));
    });
    if (step.keys.length === 0) return query.select(columns);
    const keys = step.keys.map((key) => toRust(columnOf(key).inline()));
    const results = columns.map((column) => toRust(column.inline()));
    return query.pipe((frame) => frame.groupby(keys, false).agg(results));
  });
};
