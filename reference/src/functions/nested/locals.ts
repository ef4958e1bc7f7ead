import type { ColumnData } from "@isoframe/standard/data/column-data";
import type { Expression } from "@isoframe/standard/plan/expression";
import { variablesIn } from "./invariants.ts";

/**
 * Computes a lambda's local into `values`, after those that it reads and no others. A long body is
 * a chain of thousands of locals, which is too deep to recurse over.
 */
export function computeLocal(
  id: number,
  definitions: ReadonlyMap<number, Expression>,
  values: Map<number, ColumnData>,
  compute: (definition: Expression) => ColumnData,
): ColumnData {
  const isMissing = (other: number): boolean => definitions.has(other) && !values.has(other);
  for (const waiting = [id]; waiting.length > 0;) {
    const next = waiting.pop()!;
    if (values.has(next)) continue;
    const definition = definitions.get(next)!;
    const missing = variablesIn(definition).filter(isMissing);
    if (missing.length === 0) values.set(next, compute(definition));
    else waiting.push(next, ...missing);
  }
  return values.get(id)!;
}
