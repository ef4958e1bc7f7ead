/** Columns that are made from the rows of another, and only when something reads them. */
import {
  allocate,
  type ColumnData,
  packColumn,
  type TypedArray,
} from "@isoframe/standard/data/column-data";
import { isBigintBacked } from "@isoframe/standard/dtypes";
import { makeColumn, viewAs, wordsOf } from "./lanes.ts";
import { allNull, bitAt, countValid, intersect, type Mask, spreadMask } from "./null-mask.ts";
import { positions, type Positions } from "./positions.ts";

// One loop for each type of array, which keeps each of them monomorphic.

function gatherFloats(target: Float64Array, source: Float64Array, rows: Int32Array): void {
  for (let at = 0; at < rows.length; at++) target[at] = source[rows[at]!]!;
}

function gatherWords(target: Int32Array, source: Int32Array, rows: Int32Array): void {
  for (let at = 0; at < rows.length; at++) target[at] = source[rows[at]!]!;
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

function gatherMask(mask: Mask, rows: Int32Array): Mask {
  if (mask === null) return null;
  const gathered = allNull(rows.length);
  for (let start = 0; start < rows.length; start += 8) {
    const end = Math.min(start + 8, rows.length);
    let bits = 0;
    for (let at = start; at < end; at++) bits |= bitAt(mask, rows[at]!) << (at - start);
    gathered[start >>> 3] = bits;
  }
  return gathered;
}

function gatherNow(source: ColumnData, { values: rows, validity }: Positions): ColumnData {
  return makeColumn(
    source.dtype,
    gatherValues(source, rows),
    intersect(validity, gatherMask(source.validity, rows)),
  );
}

/** The integers at these rows, at once. */
export function gatherIntegers(integers: Int32Array, rows: Int32Array): Int32Array {
  return gatherNow(positions(integers), positions(rows)).values as Int32Array;
}

abstract class Deferred implements ColumnData {
  readonly dtype: ColumnData["dtype"];
  readonly length: number;
  #data: ColumnData | undefined;

  constructor(dtype: ColumnData["dtype"], length: number) {
    this.dtype = dtype;
    this.length = length;
  }

  protected abstract compute(): ColumnData;

  get data(): ColumnData {
    return (this.#data ??= this.compute());
  }

  get values(): ColumnData["values"] {
    return this.data.values;
  }

  get validity(): Mask {
    return this.data.validity;
  }
}

/** One value on every row. Expressions compute with `single`, and never expand it. */
export class Repeated extends Deferred {
  readonly single: ColumnData;

  constructor(single: ColumnData, length: number) {
    super(single.dtype, length);
    this.single = settle(single);
  }

  protected compute(): ColumnData {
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

/** Gathers columns at the same rows. Those that wait on the same earlier rows share the work. */
export function gatherer(rows: Positions): (column: ColumnData) => ColumnData {
  const composed = new Map<Positions, Positions>();
  return (column) => {
    if (column.length === 0) return new Repeated(packColumn(column.dtype, [null]), rows.length);
    if (column instanceof Repeated && rows.validity === null)
      return new Repeated(column.single, rows.length);
    const pending = column instanceof Gathered ? column.pending : undefined;
    if (pending === undefined) return new Gathered(column, rows);
    if (!composed.has(pending.rows))
      composed.set(pending.rows, gatherNow(pending.rows, rows) as Positions);
    return new Gathered(pending.source, composed.get(pending.rows)!);
  };
}

export function gather(column: ColumnData, rows: Positions): ColumnData {
  return gatherer(rows)(column);
}

/** The column as it may leave the engine: computed, and without a mask unless a row is null. */
export function settle(column: ColumnData): ColumnData {
  const data = column instanceof Deferred ? column.data : column;
  const { dtype, length, validity } = data;
  if (validity === null || countValid(validity, length) < length) return data;
  return makeColumn(dtype, data.values);
}

/** The columns one after the other. */
export function concatColumns(parts: readonly ColumnData[], length: number): ColumnData {
  const { dtype } = parts[0]!;
  const values = allocate(dtype, length);
  const validity = parts.some((part) => part.validity !== null) ? allNull(length) : null;
  let offset = 0;
  for (const { values: source, validity: mask, length: count } of parts) {
    if (Array.isArray(values))
      for (let row = 0; row < count; row++) values[offset + row] = source[row];
    else
      viewAs(Uint8Array, values).set(viewAs(Uint8Array, source), offset * values.BYTES_PER_ELEMENT);
    for (let row = 0; validity !== null && row < count; row++) {
      const at = offset + row;
      validity[at >>> 3]! |= (mask === null ? 1 : bitAt(mask, row)) << (at & 7);
    }
    offset += count;
  }
  return makeColumn(dtype, values, validity);
}
