/** Compares what a backend gave with what the oracle permits. */
import { isList, type NestedValue, range, rowCount, type Table, type Value } from "../case/case.ts";
import { print, printKey } from "../case/print.ts";
import { type Cell, isInterval, isValue, type StructCell } from "./values/cells.ts";
import { isSame } from "./values/dtypes.ts";
import { type Frame, isTotallyOrdered, namesOf } from "./values/model.ts";
import { keyOf } from "./values/ordering.ts";

export interface Difference {
  readonly kind: "names" | "dtype" | "values";
  /**
   * The wording is costly, and needed only for the case that is reported. `forms` holds the same
   * frame and table with their values as they are to be shown.
   */
  describe(forms?: { frame: Frame; table: Table }): { expected: string; received: string };
}

const MOST_SHOWN = 12;

function acceptsFields(
  fields: ReadonlyMap<string, Cell>,
  value: NestedValue,
  keepsSign: boolean,
): boolean {
  if (typeof value !== "object" || value === null || isList(value)) return false;
  const entries = Object.entries(value);
  return (
    entries.length === fields.size &&
    entries.every(([name, part]) => fields.has(name) && accepts(fields.get(name)!, part, keepsSign))
  );
}

function accepts(cell: Cell, value: NestedValue, keepsSign = false): boolean {
  if (isValue(cell)) return Object.is(cell, value) || (!keepsSign && cell === value);
  if ("fields" in cell) return acceptsFields(cell.fields, value, keepsSign);
  if ("items" in cell)
    return (
      Array.isArray(value) &&
      value.length === cell.items.length &&
      cell.items.every((item, at) => accepts(item, value[at] as NestedValue, keepsSign))
    );
  if (isInterval(cell))
    return (
      typeof value === typeof cell.low &&
      cell.low <= (value as number) &&
      (value as number) <= cell.high
    );
  return "oneOf" in cell ? cell.oneOf.includes(value as Value) : value !== null;
}

function printCell(cell: Cell): string {
  if (isValue(cell)) return print(cell);
  if ("items" in cell) return `[${cell.items.map(printCell).join(", ")}]`;
  if ("fields" in cell) {
    const entries = [...cell.fields].map(([name, part]) => `${printKey(name)}: ${printCell(part)}`);
    return `{ ${entries.join(", ")} }`;
  }
  if (isInterval(cell)) return `${print(cell.low)} to ${print(cell.high)}`;
  return "oneOf" in cell ? `one of ${print(cell.oneOf)}` : "any value";
}

/** Whether the cell permits just one value, at every depth. */
function isExact(cell: Cell): boolean {
  if (isValue(cell)) return true;
  if ("fields" in cell) return [...cell.fields.values()].every(isExact);
  return "items" in cell && cell.items.every(isExact);
}

function exactValue(cell: Cell): NestedValue {
  if (isValue(cell)) return cell;
  if ("items" in cell) return cell.items.map(exactValue);
  const { fields } = cell as StructCell;
  return Object.fromEntries([...fields].map(([name, part]) => [name, exactValue(part)]));
}

/** As `keyOf`, through lists and structs. The order of fields does not count. */
function nestedKey(value: NestedValue): string {
  if (typeof value !== "object" || value === null) return keyOf([value]);
  if (isList(value)) return `[${value.map(nestedKey).join("")}]`;
  const names = Object.keys(value).sort();
  return `{${names.map((name) => keyOf([name]) + nestedKey(value[name]!)).join("")}}`;
}

/** Pairs each expected row with a received one, by augmenting paths. Gives one that has none. */
function unpaired(
  expected: readonly number[],
  received: readonly number[],
  fits: (expectedRow: number, receivedRow: number) => boolean,
): number | undefined {
  const partners = new Map<number, number>();
  const free = new Set(received);
  const place = (row: number, tried: Set<number>): boolean => {
    for (const candidate of free) {
      if (!fits(row, candidate)) continue;
      partners.set(candidate, row);
      return free.delete(candidate);
    }
    for (const [candidate, partner] of partners) {
      if (tried.has(candidate) || !fits(row, candidate)) continue;
      if (!place(partner, tried.add(candidate))) continue;
      partners.set(candidate, row);
      return true;
    }
    return false;
  };
  return expected.find((row) => !place(row, new Set()));
}

/** The first expected row that has no counterpart, looking only at the given columns. */
function firstWrongRow(frame: Frame, table: Table, columns: readonly number[]): number | undefined {
  const fits = (expected: number, received: number): boolean =>
    columns.every((at) => {
      const { cells, keepsSign } = frame.columns[at]!;
      return accepts(cells[expected]!, table[at]!.values[received]!, keepsSign);
    });
  const { runs } = frame.rows;
  const fitsInPlace = (at: number): boolean => {
    const { cells, keepsSign } = frame.columns[at]!;
    const { values } = table[at]!;
    for (let row = 0; row < runs.length; row++)
      if (!accepts(cells[row]!, values[row]!, keepsSign)) return false;
    return true;
  };
  if (columns.every(fitsInPlace)) return undefined;
  // Rows can stand for each other only within a run, and only if their exact values are equal.
  const exact = columns.filter((at) => frame.columns[at]!.cells.every(isExact));
  const buckets = new Map<string, [expected: number[], received: number[]]>();
  const add = (side: 0 | 1, row: number, valueAt: (column: number) => NestedValue): void => {
    const key = nestedKey([runs[row]!, ...exact.map(valueAt)]);
    if (!buckets.has(key)) buckets.set(key, [[], []]);
    buckets.get(key)![side].push(row);
  };
  for (const row of runs.keys()) {
    add(0, row, (at) => exactValue(frame.columns[at]!.cells[row]!));
    add(1, row, (at) => table[at]!.values[row]!);
  }
  for (const [expected, received] of buckets.values()) {
    const wrong = unpaired(expected, received, fits);
    if (wrong !== undefined) return wrong;
  }
  return undefined;
}

function printColumn<Item>(
  name: string,
  cells: readonly Item[],
  focus: number,
  printItem: (item: Item) => string,
): string {
  if (cells.length <= MOST_SHOWN) return `${printKey(name)}: [${cells.map(printItem).join(", ")}]`;
  const start = Math.max(0, Math.min(focus - 2, cells.length - MOST_SHOWN));
  const shown = cells.slice(start, start + MOST_SHOWN).map(printItem);
  return `${printKey(name)}: ${cells.length} rows, from row ${start} [${shown.join(", ")}]`;
}

export function describeFrame(
  frame: Frame,
  columns = range(frame.columns.length),
  focus = 0,
): string {
  const { rows } = frame;
  const text = columns
    .map((at) => printColumn(frame.columns[at]!.name!, frame.columns[at]!.cells, focus, printCell))
    .join(", ");
  if (rows.runs.length < 2 || isTotallyOrdered(rows)) return text;
  return `${text} (${rows.hasOrder ? "ties" : "rows"} in any order)`;
}

export function describeTable(table: Table, columns = range(table.length), focus = 0): string {
  return columns
    .map((at) => printColumn(table[at]!.name, table[at]!.values, focus, print))
    .join(", ");
}

export function differenceBetween(frame: Frame, table: Table): Difference | undefined {
  const differ = (kind: Difference["kind"], expected: string, received: string): Difference => ({
    kind,
    describe: () => ({ expected, received }),
  });
  const names = table.map(({ name }) => name);
  if (keyOf(names) !== keyOf(namesOf(frame)))
    return differ("names", `columns ${print(namesOf(frame))}`, `columns ${print(names)}`);
  for (const [at, { name, dtype }] of table.entries()) {
    const wanted = frame.columns[at]!.dtype;
    const label = `${printKey(name)} of dtype`;
    if (!isSame(dtype, wanted))
      return differ("dtype", `${label} ${print(wanted)}`, `${label} ${print(dtype)}`);
  }
  const all = range(table.length);
  const { length } = frame.rows.runs;
  const isAsLong = table.every(({ values }) => values.length === length);
  const focus = isAsLong ? firstWrongRow(frame, table, all) : Math.min(length, rowCount(table));
  if (focus === undefined) return undefined;
  return {
    kind: "values",
    describe(forms = { frame, table }) {
      const wrong = all.filter(
        (at) => !isAsLong || firstWrongRow(frame, table, [at]) !== undefined,
      );
      const shown = wrong.length > 0 ? wrong : all;
      return {
        expected: describeFrame(forms.frame, shown, focus),
        received: describeTable(forms.table, shown, focus),
      };
    },
  };
}
