/** Arrays of rows and objects of columns, taken whatever they hold and given back in kind. */
import { entriesOf } from "@isoframe/standard/api/arguments";
import { checkEqualLengths, checkRow, checkValues } from "@isoframe/standard/backend/constructors";
import type { Adopted } from "@isoframe/standard/backend/contract";
import { adoptValues, snapshotOf } from "@isoframe/standard/data/adopt-values";
import type { Field, TableData } from "@isoframe/standard/data/column-data";
import { isPlainObject } from "@isoframe/standard/data/nested-values";
import { ShapeError } from "@isoframe/standard/errors";
import { columnsOf, rowsOf } from "./plain-results.ts";

export type PlainRows = readonly object[];
export type PlainColumns =
  Readonly<Record<string, ArrayLike<unknown>>> | ReadonlyMap<string, ArrayLike<unknown>>;

/** A number as `length` is no column, so column data is never taken for an object of columns. */
export function isPlainTable(native: unknown): native is PlainRows | PlainColumns {
  if (Array.isArray(native) || native instanceof Map) return true;
  return isPlainObject(native) && typeof native.length !== "number";
}

/** The values under each own key, in order of first appearance, with a hole where a row lacks it. */
function valuesByKey(rows: PlainRows): Map<string, unknown[]> {
  const columns = new Map<string, unknown[]>();
  // Most rows have the keys of the one before, in the same order, which saves looking them up.
  const [lastKeys, lastColumns]: [string[], unknown[][]] = [[], []];
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index] as Record<string, unknown> | null | undefined;
    if (row?.constructor !== Object) checkRow("fromNative", row, index);
    let at = 0;
    for (const key in row) {
      if (!Object.prototype.hasOwnProperty.call(row, key)) continue;
      if (lastKeys[at] !== key) {
        if (!columns.has(key)) columns.set(key, new Array<unknown>(rows.length));
        lastKeys[at] = key;
        lastColumns[at] = columns.get(key)!;
      }
      lastColumns[at++]![index] = row[key];
    }
  }
  return columns;
}

function columnsInRows(rows: PlainRows, declared: readonly Field[]): Map<string, unknown[]> {
  const columns = valuesByKey(rows);
  // The parsers of d3 list the header beside the rows, which names the columns of an empty file.
  const { columns: header } = rows as { columns?: unknown };
  const listed = rows.length === 0 && Array.isArray(header) ? header.map(String) : [];
  for (const name of [...listed, ...declared.map((field) => field.name)])
    if (!columns.has(name)) columns.set(name, new Array<unknown>(rows.length));
  if (columns.size > 0 || rows.length === 0) return columns;
  throw new ShapeError(
    `these ${rows.length} rows have no keys of their own, and a frame with no columns has no rows.`,
    "Make each row a plain object of its values.",
  );
}

function copiedColumns(columns: PlainColumns): Map<string, ArrayLike<unknown>> {
  const copies = entriesOf("fromNative", columns).map(([name, given]) => {
    const values = checkValues(name, given);
    // The `slice` of a Node.js Buffer would share its memory.
    const copy = Array.isArray(values) ? values.slice() : Uint8Array.prototype.slice.call(values);
    return [name, copy as ArrayLike<unknown>] as const;
  });
  checkEqualLengths(
    copies.map(([name]) => name),
    copies.map(([, values]) => values),
  );
  return new Map(copies);
}

export function adoptPlainTable(
  native: PlainRows | PlainColumns,
  declared: readonly Field[],
  nanAsNull: boolean,
): Adopted<TableData> {
  const isRows = Array.isArray(native);
  const given = isRows ? columnsInRows(native, declared) : copiedColumns(native as PlainColumns);
  const dtypes = new Map(declared.map(({ name, dtype }) => [name, dtype]));
  const adopted = [...given].map(([name, values]) =>
    adoptValues(name, values, {
      declared: dtypes.get(name),
      nanAsNull,
      snapshot: snapshotOf(values),
    }),
  );
  const fields = adopted.map(({ field }) => field);
  const columns = adopted.map(({ column }) => column);
  const asGiven = native instanceof Map ? Map : Object;
  return {
    table: { fields, columns, length: columns[0]?.length ?? 0 },
    fields,
    readsNanAsNull: true,
    giveBack: (data) => {
      if (isRows) return rowsOf(data, given);
      const entries = columnsOf(data, given);
      return asGiven === Map ? new Map(entries) : Object.fromEntries(entries);
    },
  };
}
