/** Writes a set of test ids as few lines of an expectations file, each about a single area. */
import { compareText } from "@isoframe/reports/report";

/** Lines stop gaining operations at this length, so that a diff of one can be read at a glance. */
const WIDTH = 120;
/** The longest line that the format allows. */
export const LONGEST_PATTERN = 1000;

const PLAIN_ID = /^[\w-]+\/[\w-]+\/[\w-]+$/;

function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.has(key)) groups.get(key)!.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The `area/` of an id. */
export function areaOf(id: string): string {
  return id.slice(0, id.indexOf("/") + 1);
}

/** The `area/operation/` of an id. */
export function cellOf(id: string): string {
  return id.slice(0, id.lastIndexOf("/") + 1);
}

/** `start{a,b}end`, on as many lines as keep within `width`. */
function alternatives(
  start: string,
  choices: readonly string[],
  end: string,
  width: number,
): string[] {
  const line = (some: readonly string[]): string =>
    start + (some.length === 1 ? some[0]! : `{${some.join(",")}}`) + end;
  const runs: string[][] = [];
  for (const choice of choices) {
    const last = runs.at(-1);
    if (last !== undefined && line([...last, choice]).length <= width) last.push(choice);
    else runs.push([choice]);
  }
  return runs.map(line);
}

interface Cell {
  readonly operation: string;
  /** What follows the operation: `*`, one aspect, or several in braces. */
  readonly aspects: string;
}

/** Operations with the same aspects share a line, and so do those that have one aspect each. */
function linesOfArea(area: string, cells: readonly Cell[]): string[] {
  const lines: string[] = [];
  const singles: string[] = [];
  for (const [aspects, alike] of groupBy(cells, (cell) => cell.aspects)) {
    const operations = alike.map(({ operation }) => operation);
    if (alike.length === 1 && /^[\w-]+$/.test(aspects))
      singles.push(`${operations[0]!}/${aspects}`);
    else lines.push(...alternatives(area, operations, `/${aspects}`, WIDTH));
  }
  return [...lines, ...alternatives(area, singles, "", WIDTH)];
}

/**
 * Patterns that match every one of `ids`, and of the rest of `allIds` only those that `isFree`
 * allows. They come in order of their first test.
 */
export function patternsFor(
  ids: readonly string[],
  allIds: readonly string[],
  isFree: (id: string) => boolean,
): string[] {
  const wanted = new Set(ids);
  const barred = new Set(allIds.filter((id) => !wanted.has(id) && !isFree(id)).map(cellOf));
  const plain = [...wanted].filter((id) => PLAIN_ID.test(id)).sort(compareText);
  const lines = [...wanted].filter((id) => !PLAIN_ID.test(id));
  for (const [area, inArea] of groupBy(plain, areaOf)) {
    const cells = [...groupBy(inArea, cellOf)].flatMap(([cell, inCell]): Cell[] => {
      const operation = cell.slice(area.length, -1);
      if (inCell.length > 1 && !barred.has(cell)) return [{ operation, aspects: "*" }];
      const names = inCell.map((id) => id.slice(cell.length));
      const lists = alternatives("", names, "", LONGEST_PATTERN - cell.length);
      return lists.map((aspects) => ({ operation, aspects }));
    });
    lines.push(...linesOfArea(area, cells));
  }
  const withoutBraces = (line: string): string => line.replaceAll("{", "");
  return lines.sort((left, right) => compareText(withoutBraces(left), withoutBraces(right)));
}
