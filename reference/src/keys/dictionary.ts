/** String columns as integer codes, worked out once for each column and kept while it lives. */
import { type ColumnData, isValid, packColumn } from "@isoframe/standard/data/column-data";
import { prefersEncodingSource, prefersInheriting } from "../choices.ts";
import { Gathered, gatherIntegers } from "../column/gather.ts";
import { Numbering } from "./numbering.ts";

/** Row `i` holds `entries[codes[i]]`. Entries are distinct, one may be null, and some may be unused. */
export interface Dictionary {
  readonly codes: Int32Array;
  readonly entries: ColumnData;
}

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
  const whole = prefersEncodingSource(column.length, source.length)
    ? dictionaryOf(source)
    : dictionaries.get(source);
  if (whole === undefined || !prefersInheriting(whole.entries.length, column.length))
    return undefined;
  return { codes: gatherIntegers(whole.codes, rows.values), entries: whole.entries };
}

export function dictionaryOf(column: ColumnData): Dictionary {
  const dictionary = dictionaries.get(column) ?? inherit(column) ?? encode(column);
  dictionaries.set(column, dictionary);
  return dictionary;
}

export function isEncoded(column: ColumnData): boolean {
  return dictionaries.has(column);
}
