/** String columns as integer codes, worked out once for each column and kept while it lives. */
import { type ColumnData, isValid, packColumn } from "@isoframe/standard/data/column-data";
import { gather, Gathered, gatherIntegers } from "./gather.ts";
import { Numbering } from "./numbering.ts";
import { spacedRows } from "./positions.ts";

/** Row `i` holds `entries[codes[i]]`. Entries are distinct, one may be null, and some may be unused. */
export interface Dictionary {
  readonly codes: Int32Array;
  readonly entries: ColumnData;
}

/** A selection of at least this share of a column encodes the whole, for later selections to use. */
const WORTH_WHOLE_SOURCE = 1 / 4;
const SAMPLE_SIZE = 1024;

const dictionaries = new WeakMap<ColumnData, Dictionary>();

function encode({ values, validity, length }: ColumnData): Dictionary {
  const codes = new Int32Array(length);
  const known = new Numbering();
  for (let row = 0; row < length; row++)
    codes[row] = known.add(isValid(validity, row) ? values[row] : null);
  return { codes, entries: packColumn("string", known.keys) };
}

/** The dictionary of a selection from that of its source, which never touches a string. */
function inherit(column: ColumnData): Dictionary | undefined {
  const pending = column instanceof Gathered ? column.pending : undefined;
  if (pending === undefined || pending.rows.validity !== null) return undefined;
  const { source, rows } = pending;
  const whole =
    column.length >= WORTH_WHOLE_SOURCE * source.length
      ? dictionaryOf(source)
      : dictionaries.get(source);
  if (whole === undefined || whole.entries.length > 4 * column.length) return undefined;
  return { codes: gatherIntegers(whole.codes, rows.values), entries: whole.entries };
}

export function dictionaryOf(column: ColumnData): Dictionary {
  const dictionary = dictionaries.get(column) ?? inherit(column) ?? encode(column);
  dictionaries.set(column, dictionary);
  return dictionary;
}

/** Whether a sample suggests that computing once for each distinct string would save work. */
export function isRepetitive(column: ColumnData): boolean {
  if (column.length < 4 * SAMPLE_SIZE) return false;
  const sample = gather(column, spacedRows(SAMPLE_SIZE, column.length));
  return encode(sample).entries.length <= (3 / 4) * SAMPLE_SIZE;
}

const visited = new WeakSet<ColumnData>();

/** Notes a use of the column's strings, and tells whether they have had none before. */
export function isFirstUse(column: ColumnData): boolean {
  const origin = (column instanceof Gathered ? column.pending?.source : undefined) ?? column;
  const isFirst = !visited.has(origin) && !dictionaries.has(origin);
  visited.add(origin);
  return isFirst;
}
