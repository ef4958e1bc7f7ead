import type { Lowering } from "@isoframe/standard/contract/contract";
import type { CorrectionId } from "../corrections.ts";
import { toRust } from "../library/binding.ts";
import { len } from "../library/expr.ts";
import { columnOf, polarsName } from "../library/names.ts";
import { polarsType } from "../library/types.ts";
import { derive, type PolarsTable } from "../library/table.ts";
import { chooseCompute, computationOf, reductions } from "./reductions.ts";

export const aggregate: Lowering<"aggregate", PolarsTable, CorrectionId> = (step, context) => {
  const computations = step.columns.map((column) =>
    computationOf(reductions, column, context, step.keys.length > 0),
  );
  // A cast among the aggregations would keep Polars from its faster way of grouping.
  const typed = step.fields.map((field, at) =>
    at < step.keys.length || field.dtype === "unknown"
      ? columnOf(field)
      : columnOf(field).cast(polarsType(field.dtype)),
  );
  return derive(step, (query) => {
    const columns = step.columns.map((column, at) => {
      const compute = chooseCompute(computations[at]!, column, query);
      return compute(column.input === null ? len : columnOf(column.input)).alias(
        polarsName(column.name),
      );
    });
    if (step.keys.length === 0) return query.select(columns).select(typed);
    const keys = step.keys.map((key) => toRust(columnOf(key).inline()));
    const results = columns.map((column) => toRust(column.inline()));
    return query.pipe((frame) => frame.groupby(keys, false).agg(results)).select(typed);
  });
};
