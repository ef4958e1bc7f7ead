/** Which values are the same key, and which come first. */
import { type Argument, range, type Value } from "../../case/case.ts";
import { known, requireTyped } from "./cells.ts";
import { isNested } from "./dtypes.ts";
import { cellAt, optionsOf, type Rows, type Series, type World } from "./model.ts";

function compareText(left: string, right: string): number {
  for (let at = 0; at < Math.min(left.length, right.length); at++) {
    const difference = left.codePointAt(at)! - right.codePointAt(at)!;
    if (difference !== 0) return difference;
  }
  return left.length - right.length;
}

/** For values that are not null. NaN is the greatest, and -0 equals 0. */
export function compareValues(left: Value, right: Value): number {
  if (left === right) return 0;
  if (typeof left === "string") return compareText(left, right as string);
  if (Number.isNaN(left) || Number.isNaN(right))
    return Number(Number.isNaN(left)) - Number(Number.isNaN(right));
  return left! < right! ? -1 : 1;
}

/** The least (-1) or greatest (1) value, or NaN if there is one. Nulls are skipped. */
export function extreme(values: readonly Value[], direction: -1 | 1): Value {
  return values.reduce<Value>((best, value) => {
    if (value === null || Number.isNaN(best)) return best;
    if (best === null || Number.isNaN(value)) return value;
    return direction * compareValues(value, best) > 0 ? value : best;
  }, null);
}

/** Text that is equal exactly for equal keys: all NaNs are one, and -0 is 0. */
export function keyOf(values: readonly Value[]): string {
  let key = "";
  for (const value of values)
    key += typeof value === "string" ? `${value.length}"${value}` : `${value},`;
  return key;
}

export function keyValues(keys: readonly Series[], row: number): Value[] {
  return keys.map((key) => known(cellAt(key, row)));
}

function requireFlat(keys: readonly Series[]): void {
  requireTyped(!keys.some(({ dtype }) => isNested(dtype)));
}

/** The rows of each distinct key. */
export function groupsOf(keys: readonly Series[], length: number): Map<string, number[]> {
  requireFlat(keys);
  const groups = new Map<string, number[]>();
  for (let row = 0; row < length; row++) {
    const key = keyOf(keyValues(keys, row));
    const members = groups.get(key);
    if (members === undefined) groups.set(key, [row]);
    else members.push(row);
  }
  return groups;
}

interface SortOptions {
  readonly ascending: boolean | readonly boolean[];
  readonly nullsPosition: "first" | "last";
}

function compareKeys(a: Value, b: Value, ascending: boolean, nulls: string, world: World): number {
  if (a === null || b === null)
    return (Number(a === null) - Number(b === null)) * (nulls === "last" ? 1 : -1);
  const direction = ascending ? 1 : -1;
  if (Number.isNaN(a) === Number.isNaN(b)) return direction * compareValues(a, b);
  world.sortsNaN = true;
  const toEnd = { greatest: direction, least: -direction, last: 1, first: -1 }[world.nanPlace];
  return toEnd * compareValues(a, b);
}

/** The positions in sorted order, and what is then known of that order. Ties keep theirs. */
export function sortRows(
  keys: readonly Series[],
  rows: Rows,
  options: Argument | undefined,
  world: World,
): { positions: number[]; rows: Rows } {
  requireFlat(keys);
  const { ascending = true, nullsPosition = "last" } = optionsOf<SortOptions>(options);
  const values = rows.runs.map((_, row) => keyValues(keys, row));
  const compareRows = (left: number, right: number): number => {
    for (let at = 0; at < keys.length; at++) {
      const rises = typeof ascending === "boolean" ? ascending : ascending[at]!;
      const order = compareKeys(
        values[left]![at]!,
        values[right]![at]!,
        rises,
        nullsPosition,
        world,
      );
      if (order !== 0) return order;
    }
    return rows.runs[left]! - rows.runs[right]!;
  };
  const positions = range(values.length).sort(compareRows);
  let run = 0;
  const runs = positions.map((row, at) =>
    at > 0 && compareRows(positions[at - 1]!, row) !== 0 ? ++run : run,
  );
  return { positions, rows: { ...rows, runs, hasOrder: true } };
}
