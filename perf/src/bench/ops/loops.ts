/** Plain loops over columns, which work out the right answers and share no code with an engine. */
import { type Columns, mapValues, rowCount } from "../../cases/table.ts";

export type Numbers = ArrayLike<number | null>;

export function positions(columns: Columns): number[] {
  return Array.from({ length: rowCount(columns) }, (_, row) => row);
}

export function pick(columns: Columns, rows: readonly number[]): Columns {
  return mapValues(columns, (values) => rows.map((row) => values[row]));
}

export function present(values: Numbers): number[] {
  return Array.from(values).filter((value) => value !== null);
}

export function sum(values: Numbers): number {
  return present(values).reduce((total, value) => total + value, 0);
}

export function mean(values: Numbers): number | null {
  const { length } = present(values);
  return length === 0 ? null : sum(values) / length;
}

export function deviation(values: Numbers): number {
  const middle = mean(values)!;
  const squares = present(values).map((value) => (value - middle) ** 2);
  return Math.sqrt(sum(squares) / (squares.length - 1));
}

/** The positions of the rows of each group. No generated key holds a space. */
export function groupsOf(columns: Columns, keys: readonly string[]): number[][] {
  const groups = new Map<string, number[]>();
  for (const row of positions(columns)) {
    const key = keys.map((name) => columns[name]![row]).join(" ");
    if (groups.has(key)) groups.get(key)!.push(row);
    else groups.set(key, [row]);
  }
  return [...groups.values()];
}

export function groupMeans(columns: Columns, keys: readonly string[]): Columns {
  const groups = groupsOf(columns, keys);
  const x = columns.x as Numbers;
  return {
    ...Object.fromEntries(keys.map((key) => [key, groups.map(([row]) => columns[key]![row!])])),
    mean: groups.map((rows) => mean(rows.map((row) => x[row] ?? null))),
    size: groups.map((rows) => rows.length),
  };
}

/** For each row, its value among those that `compute` gives for the `x` of its group. */
export function overGroups(
  columns: Columns,
  key: string,
  compute: (x: (number | null)[]) => (number | null)[],
): unknown[] {
  const results: unknown[] = positions(columns);
  for (const rows of groupsOf(columns, [key])) {
    const values = compute(rows.map((row) => (columns.x as Numbers)[row] ?? null));
    rows.forEach((row, at) => (results[row] = values[at]));
  }
  return results;
}

/** Orders positions by their values, with nulls last. */
export function byValue(values: Numbers, sign = 1): (left: number, right: number) => number {
  return (left, right) => {
    const [first = null, second = null] = [values[left], values[right]];
    if (first === null || second === null) return Number(first === null) - Number(second === null);
    return sign * (first - second);
  };
}

export function withWeights(facts: Columns, lookup: Columns, key: string): Columns {
  const weights = new Map(Array.from(lookup[key]!, (value, row) => [value, lookup.weight![row]]));
  return { ...facts, weight: Array.from(facts[key]!, (value) => weights.get(value) ?? null) };
}
