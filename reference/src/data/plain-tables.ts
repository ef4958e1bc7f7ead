/** Arrays of rows and objects of columns, taken whatever they hold and given back in kind. */
import { entriesOf, isPlainObject } from "@isoframe/standard/basics/arguments";
import { checkEqualLengths, checkRow, checkValues } from "@isoframe/standard/backend/constructors";
import type { Adopted } from "@isoframe/standard/contract/contract";
import { adoptValues } from "@isoframe/standard/data/adopt-values";
import { snapshotOf } from "@isoframe/standard/data/snapshot";
import {
  type ColumnData,
  type Field,
  isValid,
  type TableData,
} from "@isoframe/standard/data/column-data";
import { type Collector, collectRecords } from "@isoframe/standard/data/record-columns";
import { ShapeError } from "@isoframe/standard/basics/errors";
import { plainGiveBack } from "./to-native.ts";

export type PlainRows = readonly object[];
export type PlainColumns =
  Readonly<Record<string, ArrayLike<unknown>>> | ReadonlyMap<string, ArrayLike<unknown>>;

/** A number as `length` is no column, so column data is never taken for an object of columns. */
export function isPlainTable(native: unknown): native is PlainRows | PlainColumns {
  if (Array.isArray(native) || native instanceof Map) return true;
  return isPlainObject(native) && typeof native.length !== "number";
}

/** The values under a key, with a hole where a row lacks it. */
function valuesUnder(name: string, rows: PlainRows): unknown[] {
  const values = new Array<unknown>(rows.length);
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as Record<string, unknown>;
    if (Object.hasOwn(row, name)) values[at] = row[name];
  }
  return values;
}

/** Numbers or strings, with `null` for each that is missing, come back from a column as they were. */
function plainColumn(name: string, rows: PlainRows, collector: Collector): ColumnData | undefined {
  const column = collector.finish(() => undefined);
  for (let at = 0; column?.validity && at < rows.length; at++)
    if (!isValid(column.validity, at) && Reflect.get(rows[at]!, name) !== null) return undefined;
  return column;
}

/** Each key of the rows, and each declared name, with its column if that needs no more than itself. */
function columnsInRows(
  rows: PlainRows,
  declared: readonly Field[],
): Map<string, ColumnData | undefined> {
  const found = collectRecords(rows, new Map(), (row, at) => checkRow("fromNative", row, at));
  const columns = new Map([...found].map(([name, one]) => [name, plainColumn(name, rows, one)]));
  // The parsers of d3 list the header beside the rows, which names the columns of an empty file.
  const { columns: header } = rows as { columns?: unknown };
  const listed = rows.length === 0 && Array.isArray(header) ? header.map(String) : [];
  for (const name of [...listed, ...declared.map((field) => field.name)])
    columns.set(name, undefined);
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
  const dtypes = new Map(declared.map(({ name, dtype }) => [name, dtype]));
  const given = new Map<string, ArrayLike<unknown>>();
  const adopt = (name: string, values: ArrayLike<unknown>): ReturnType<typeof adoptValues> => {
    given.set(name, values);
    const snapshot = snapshotOf(values);
    return adoptValues(name, values, { declared: dtypes.get(name), nanAsNull, snapshot });
  };
  const adopted = Array.isArray(native)
    ? [...columnsInRows(native, declared)].map(([name, column]) =>
        column === undefined || nanAsNull
          ? adopt(name, valuesUnder(name, native))
          : { field: { name, dtype: column.dtype }, column },
      )
    : [...copiedColumns(native as PlainColumns)].map((entry) => adopt(...entry));
  const fields = adopted.map(({ field }) => field);
  const columns = adopted.map(({ column }) => column);
  const kind = Array.isArray(native) ? "rows" : native instanceof Map ? "map" : "object";
  return {
    table: { fields, columns, length: columns[0]?.length ?? 0 },
    fields,
    readsNanAsNull: true,
    giveBack: plainGiveBack(kind, given),
  };
}
