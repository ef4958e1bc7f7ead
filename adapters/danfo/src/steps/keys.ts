/** `groupby` and `merge` join a row's keys into one text, and use that as an object's property. */
import type { DanfoContext } from "../corrections.ts";
import {
  type Cell,
  type Cells,
  firstValue,
  hasNull,
  isWide,
  unindexed,
  valuesOf,
} from "../library/table.ts";

/** A number in place of each key, the same for equal keys and for no others. */
function codesOf(cells: Cells): Cells {
  const codes = new Map<Cell, number>();
  return cells.map((cell) => {
    if (!codes.has(cell)) codes.set(cell, codes.size);
    return codes.get(cell)!;
  });
}

function isAmbiguous(cells: Cells, separator: string | undefined): boolean {
  // A null is written as "", and beside a negative number it shifts the separators.
  if (typeof firstValue(cells) !== "string") return separator !== undefined && hasNull(cells);
  return valuesOf(unindexed(cells, "string").unique()).some(
    (text) =>
      typeof text === "string" &&
      (text === "" ||
        text in Object.prototype ||
        (separator !== undefined && text.includes(separator))),
  );
}

/**
 * The key columns, with codes in place of any whose text could be mistaken for another key's, and of
 * bigints, on which a merge throws before version 1.2.
 */
export function distinctKeys(
  keys: readonly Cells[],
  separator: "-" | "_",
  context: DanfoContext,
): Cells[] {
  return keys.map((cells) =>
    isWide(cells) ||
    (isAmbiguous(cells, keys.length > 1 ? separator : undefined) &&
      context.corrects("distinct-keys"))
      ? codesOf(cells)
      : cells,
  );
}
