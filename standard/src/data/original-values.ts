/** Gives back the values that a column remembers. */
import type { ColumnData } from "./column-data.ts";

function joinedValues(parts: readonly ArrayLike<unknown>[]): ArrayLike<unknown> {
  if (parts.length === 1) return parts[0]!;
  const all = new Array<unknown>(parts.reduce((sum, part) => sum + part.length, 0));
  let start = 0;
  for (const part of parts) {
    for (let row = 0; row < part.length; row++) if (row in part) all[start + row] = part[row];
    start += part.length;
  }
  return all;
}

/**
 * A new array of the very values that came in, holes included, with null where a step made one.
 * `undefined` unless the column came as JS values and has only moved.
 */
export function originalValues({ origin }: ColumnData): unknown[] | undefined {
  if (!origin?.parts.every((part) => part.values !== undefined)) return undefined;
  const all = joinedValues(origin.parts.map((part) => part.values!));
  const { rows } = origin;
  if (rows === null) return Array.isArray(all) ? all.slice() : Array.from(all);
  const values = new Array<unknown>(rows.length);
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at]!;
    const value = row < 0 ? null : all[row];
    if (value !== undefined || row in all) values[at] = value;
  }
  return values;
}
