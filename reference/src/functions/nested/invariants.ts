/**
 * What a lambda computes without its own variables is the same for all the elements of a row, and
 * is computed once for that row. Otherwise dividing each element by the list's sum would take
 * quadratic time. Rows that have no elements are left out, so no error comes from them.
 */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import type { Call, Expression } from "@isoframe/standard/plan/expression";
import { gather } from "../../column/gather.ts";
import { positions } from "../../column/positions.ts";
import { narrowScope, type Nesting, type ReferenceScope } from "../scope.ts";

const variablesRead = new WeakMap<Expression, readonly number[]>();

export function variablesIn(expression: Expression): readonly number[] {
  if (expression.kind !== "call") return [];
  if (expression.fn === "variable") return [expression.options.id];
  if (!variablesRead.has(expression))
    variablesRead.set(expression, [...new Set(expression.args.flatMap(variablesIn))]);
  return variablesRead.get(expression)!;
}

/** Taking a field computes nothing, so there is nothing to save on it. */
export function isInvariant(call: Call, { bound }: Nesting): boolean {
  return call.fn !== "field" && !variablesIn(call).some((id) => bound.has(id));
}

/** The outer rows that have entries, and the place among them of each entry's row. */
interface Occupied {
  readonly scope: ReferenceScope;
  readonly places: Int32Array;
}

const occupiedRows = new WeakMap<Nesting, Occupied>();

function findOccupied(outer: ReferenceScope, rows: Int32Array): Occupied {
  const [distinct, places] = [new Int32Array(rows.length), new Int32Array(rows.length)];
  let place = -1;
  for (let at = 0, previous = -1; at < rows.length; previous = rows[at++]!) {
    place += +(rows[at] !== previous);
    distinct[place] = rows[at]!;
    places[at] = place;
  }
  return { scope: narrowScope(outer, distinct.subarray(0, place + 1)), places };
}

export function computeOutside(
  nesting: Nesting,
  compute: (scope: ReferenceScope) => ColumnData,
): ColumnData {
  if (!occupiedRows.has(nesting))
    occupiedRows.set(nesting, findOccupied(nesting.outer, nesting.rows()));
  const { scope, places } = occupiedRows.get(nesting)!;
  const result = compute(scope);
  return result.length === 1 || result.length === places.length
    ? result
    : gather(result, positions(places));
}
