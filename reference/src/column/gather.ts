/** Columns that are made from the rows of another, and only when something reads them. */
import {
  allocate,
  type ColumnData,
  type ColumnOrigin,
  packColumn,
  type TypedArray,
} from "@isoframe/standard/data/column-data";
import { Carried, originPicker } from "@isoframe/standard/data/origin";
import { isBigintBacked } from "@isoframe/standard/dtypes/dtype";
import { isNested } from "@isoframe/standard/dtypes/nested";
import { gatherNested } from "./gather-nested.ts";
import { Deferred, settle } from "./deferred.ts";
import { makeColumn, wordsOf } from "./lanes.ts";
import { allNull, bitAt, countValid, intersect, type Mask, spreadMask } from "./null-mask.ts";
import { type Positions, positions } from "./positions.ts";

// One loop for each type of array, which keeps each of them monomorphic.

function gatherFloats(target: Float64Array, source: Float64Array, rows: Int32Array): void {
  let at = 0;
  for (const last = rows.length - 3; at < last; at += 4) {
    target[at] = source[rows[at]!]!;
    target[at + 1] = source[rows[at + 1]!]!;
    target[at + 2] = source[rows[at + 2]!]!;
    target[at + 3] = source[rows[at + 3]!]!;
  }
  for (; at < rows.length; at++) target[at] = source[rows[at]!]!;
}

function gatherWords(target: Int32Array, source: Int32Array, rows: Int32Array): void {
  let at = 0;
  for (const last = rows.length - 3; at < last; at += 4) {
    target[at] = source[rows[at]!]!;
    target[at + 1] = source[rows[at + 1]!]!;
    target[at + 2] = source[rows[at + 2]!]!;
    target[at + 3] = source[rows[at + 3]!]!;
  }
  for (; at < rows.length; at++) target[at] = source[rows[at]!]!;
}

/** Looks up a bit for each row, eight rows at a time. */
export function gatherBits(mask: Uint8Array, rows: Int32Array): Uint8Array {
  const gathered = allNull(rows.length);
  let at = 0;
  for (const last = rows.length - 7; at < last; at += 8) {
    gathered[at >>> 3] =
      bitAt(mask, rows[at]!) |
      (bitAt(mask, rows[at + 1]!) << 1) |
      (bitAt(mask, rows[at + 2]!) << 2) |
      (bitAt(mask, rows[at + 3]!) << 3) |
      (bitAt(mask, rows[at + 4]!) << 4) |
      (bitAt(mask, rows[at + 5]!) << 5) |
      (bitAt(mask, rows[at + 6]!) << 6) |
      (bitAt(mask, rows[at + 7]!) << 7);
  }
  for (; at < rows.length; at++) gathered[at >>> 3]! |= bitAt(mask, rows[at]!) << (at & 7);
  return gathered;
}

function gatherNarrow(target: TypedArray, source: TypedArray, rows: Int32Array): void {
  for (let at = 0; at < rows.length; at++) target[at] = source[rows[at]!]!;
}

function gatherWordPairs(target: Int32Array, source: Int32Array, rows: Int32Array): void {
  for (let at = 0; at < rows.length; at++) {
    const from = 2 * rows[at]!;
    target[2 * at] = source[from]!;
    target[2 * at + 1] = source[from + 1]!;
  }
}

function gatherValues({ dtype, values }: ColumnData, rows: Int32Array): ColumnData["values"] {
  if (!ArrayBuffer.isView(values)) {
    const items = new Array<unknown>(rows.length);
    for (let at = 0; at < rows.length; at++) items[at] = values[rows[at]!];
    return items;
  }
  const target = allocate(dtype, rows.length) as TypedArray;
  if (dtype === "float64") gatherFloats(target as Float64Array, values as Float64Array, rows);
  else if (isBigintBacked(dtype)) gatherWordPairs(wordsOf(target), wordsOf(values), rows);
  else if (target.BYTES_PER_ELEMENT === 4) gatherWords(wordsOf(target), wordsOf(values), rows);
  else gatherNarrow(target, values, rows);
  return target;
}

export function gatherMask({ validity: mask, length }: ColumnData, rows: Int32Array): Mask {
  if (mask === null) return null;
  // A mask with no null in it is common, and a short one is quickly seen through.
  const isFull = 8 * mask.length <= rows.length && countValid(mask, length) === length;
  return isFull ? null : gatherBits(mask, rows);
}

function gatherNow(source: ColumnData, { values: rows, validity }: Positions): ColumnData {
  const mask = intersect(validity, gatherMask(source, rows));
  return isNested(source.dtype)
    ? gatherNested(source, rows, mask, gatherer)
    : makeColumn(source.dtype, gatherValues(source, rows), mask);
}

/** The integers at these rows, at once. */
export function gatherIntegers(integers: Int32Array, rows: Int32Array): Int32Array {
  const gathered = new Int32Array(rows.length);
  gatherWords(gathered, integers, rows);
  return gathered;
}

/** One value on every row. Expressions compute with `single`, and never expand it. */
export class Repeated extends Deferred {
  readonly single: ColumnData;

  constructor(single: ColumnData, length: number) {
    super(single.dtype, length);
    this.single = settle(single);
  }

  protected compute(): ColumnData {
    if (isNested(this.dtype)) return gatherNow(this.single, positions(new Int32Array(this.length)));
    const values = allocate(this.dtype, this.length) as unknown[];
    return makeColumn(
      this.dtype,
      values.fill(this.single.values[0]),
      spreadMask(this.single, this.length),
    );
  }
}

export class Gathered extends Deferred {
  /** Let go once the values exist. The source is never itself pending, so there are no chains. */
  pending: { readonly source: ColumnData; readonly rows: Positions } | undefined;

  constructor(source: ColumnData, rows: Positions) {
    super(source.dtype, rows.length);
    this.pending = { source, rows };
  }

  protected compute(): ColumnData {
    const data = gatherNow(this.pending!.source, this.pending!.rows);
    this.pending = undefined;
    return data;
  }
}

/** Rows of a column that knows its origin. Not even its dtype is looked at until it is needed. */
class Followed extends Carried {
  /** Never itself followed, so there are no chains. */
  readonly #source: ColumnData;
  readonly #rows: Positions;

  constructor(source: ColumnData, rows: Positions, origin: ColumnOrigin) {
    super(origin, () =>
      settle(source.length === 0 ? nulls(source, rows.length) : gatherNow(source, rows)),
    );
    this.#source = source;
    this.#rows = rows;
  }

  get pending(): Gathered["pending"] {
    return { source: this.#source, rows: this.#rows };
  }
}

function nulls({ dtype }: ColumnData, length: number): ColumnData {
  return new Repeated(packColumn(dtype, [null]), length);
}

/** Gathers columns at the same rows. Those that wait on the same earlier rows share the work. */
export function gatherer(rows: Positions): (column: ColumnData) => ColumnData {
  const composed = new Map<Positions, Positions>();
  const pickers = new Map<Positions, (origin: ColumnOrigin) => ColumnOrigin>();
  const gatherFrom = (source: ColumnData, from: Positions): ColumnData => {
    if (source.origin === undefined) return new Gathered(source, from);
    if (!pickers.has(from)) pickers.set(from, originPicker(from.values, from.validity));
    return new Followed(source, from, pickers.get(from)!(source.origin));
  };
  return (column) => {
    if (column.length === 0)
      return column.origin ? gatherFrom(column, rows) : nulls(column, rows.length);
    if (column instanceof Repeated && rows.validity === null)
      return new Repeated(column.single, rows.length);
    const isPending = column instanceof Gathered || column instanceof Followed;
    const pending = isPending ? column.pending : undefined;
    if (pending === undefined) return gatherFrom(column, rows);
    if (!composed.has(pending.rows))
      composed.set(pending.rows, gatherNow(pending.rows, rows) as Positions);
    return gatherFrom(pending.source, composed.get(pending.rows)!);
  };
}

export function gather(column: ColumnData, rows: Positions): ColumnData {
  return gatherer(rows)(column);
}
