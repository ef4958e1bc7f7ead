import type { Lowering } from "@isoframe/standard/backend/contract";
import type { ColumnReference } from "@isoframe/standard/plan/expression";
import type { CorrectionId } from "../corrections.ts";
import { joinFrames, type Json } from "../library/binding.ts";
import { columnOf } from "../library/names.ts";
import { derive, type Table } from "../table.ts";

function keyColumns(keys: readonly ColumnReference[]): Json[] {
  return keys.map((key) => columnOf(key).inline());
}

export const join: Lowering<"join", Table, CorrectionId> = (step) => {
  const how = step.how === "outer" ? "full" : step.how;
  const on = { how, leftOn: keyColumns(step.leftOn), rightOn: keyColumns(step.rightOn) } as const;
  return derive(step, (left, right) => left.pipe((a, b) => joinFrames(a, b, on), [right]));
};
