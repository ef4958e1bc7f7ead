/** One column of a caller's table. Nothing is read from it until a program needs its dtype or rows. */
import { type Convertible, plainDtype } from "@isoframe/standard/backend/carried-column";
import { adoptValues } from "@isoframe/standard/data/adopt-values";
import type { ColumnData, OriginPart } from "@isoframe/standard/data/column-data";
import type { FieldType } from "@isoframe/standard/data/field";
import { isNull, typedArrayDtype } from "@isoframe/standard/data/from-values";
import { type Dtype, isBigintBacked, isDatetime } from "@isoframe/standard/dtypes/dtype";
import { isNested } from "@isoframe/standard/dtypes/nested";
import { columnAtRows, valuesAtRowsOf } from "../library/carried.ts";
import type { Column } from "../library/column.ts";

/** All that Arquero asks of a column. */
export interface NativeColumn {
  readonly length: number;
  at(row: number): unknown;
}

export interface SourceOptions {
  readonly name: string;
  /** The rows that the table shows, in its order, if it is filtered or ordered. */
  readonly rows: Int32Array | null;
  readonly nanAsNull: boolean;
  readonly fromData: (data: ColumnData) => Column;
}

export abstract class Source implements OriginPart, Convertible<Column> {
  readonly length: number;
  readonly options: SourceOptions;
  protected converted: Column | undefined;

  constructor(native: NativeColumn, options: SourceOptions) {
    this.length = options.rows?.length ?? native.length;
    this.options = options;
  }

  abstract type(): FieldType;
  /** Whether steps compute on the very values that Arquero reads, so that nothing else need be kept. */
  abstract isAsItCame(): boolean;
  /** The column as a table is to hold it, when no row has moved. */
  abstract given(): ArrayLike<unknown> | NativeColumn | undefined;
  /** What Arquero itself reads at these rows, and null at -1; `undefined` if it cannot read them. */
  abstract givenAt(rows: Int32Array): ArrayLike<unknown> | undefined;
  /** The values as the dtype that the caller has declared, if that is ours to do. */
  abstract declaredAs(dtype: Dtype): ColumnData | undefined;
  protected abstract convert(): Column;

  whole(): Column {
    return (this.converted ??= this.convert());
  }

  at(rows: Int32Array): Column {
    return columnAtRows(this.whole(), rows);
  }
}

function valuesOf(native: NativeColumn): ArrayLike<unknown> {
  if (Array.isArray(native) || typedArrayDtype(native) !== undefined) return native as unknown[];
  // The iterator of a dictionary column is Arrow's own; its `at` misplaces nulls between batches.
  return Symbol.iterator in native
    ? Array.from(native as Iterable<unknown>)
    : Array.from({ length: native.length }, (_, row) => native.at(row));
}

/** Whether some null is written as `undefined`, a hole or an `Invalid Date`. */
function hasOtherNull(values: readonly unknown[]): boolean {
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value === undefined || (typeof value === "object" && value !== null && isNull(value)))
      return true;
  }
  return false;
}

/** A column of JS values: an array, a typed array, or anything else that gives them by `at`. */
export class ValuesSource extends Source {
  protected readonly native: NativeColumn;
  #values: ArrayLike<unknown> | undefined;
  #adopted: ReturnType<typeof adoptValues> | undefined;
  #type: FieldType | undefined;
  #isPlain: boolean | undefined;

  constructor(native: NativeColumn, options: SourceOptions) {
    super(native, options);
    this.native = native;
  }

  get values(): ArrayLike<unknown> {
    const { rows } = this.options;
    return (this.#values ??= rows
      ? valuesAtRowsOf(valuesOf(this.native), rows)
      : valuesOf(this.native));
  }

  /** Stops sharing the caller's array, so that a collected frame outlasts a change to it. */
  detach(): void {
    const { native, converted } = this;
    if (!Array.isArray(native) || this.values !== native) return;
    const values = (this.#values = native.slice());
    this.#adopted = undefined;
    if (converted?.values === native) this.converted = { ...converted, values };
  }

  isAsItCame(): boolean {
    const { values, big } = this.whole();
    return values === this.values && !big;
  }

  #adopt(): ReturnType<typeof adoptValues> {
    const { name, nanAsNull } = this.options;
    return (this.#adopted ??= adoptValues(name, this.values, { nanAsNull }));
  }

  /** Whether it is an array of numbers, strings or booleans. Finding out looks into no object. */
  isPlain(): boolean {
    if (this.#isPlain !== undefined) return this.#isPlain;
    const { values, options } = this;
    const dtype = Array.isArray(values) && !options.nanAsNull ? plainDtype(values) : undefined;
    if (dtype !== undefined) [this.#type, this.converted] = [{ dtype }, { values, big: false }];
    return (this.#isPlain = dtype !== undefined);
  }

  type(): FieldType {
    if (this.isPlain() || this.#type !== undefined) return this.#type!;
    const { name, rows, nanAsNull } = this.options;
    const { field } = this.#adopt();
    // Where the visible rows have no value, those that a filter hides say what the column is.
    return (this.#type =
      field.untyped && rows
        ? adoptValues(name, valuesOf(this.native), { nanAsNull }).field
        : field);
  }

  given(): ArrayLike<unknown> | NativeColumn {
    return this.options.rows || Array.isArray(this.native) ? this.values : this.native;
  }

  givenAt(rows: Int32Array): ArrayLike<unknown> {
    return valuesAtRowsOf(this.values, rows);
  }

  declaredAs(declared: Dtype): ColumnData {
    const { name, nanAsNull } = this.options;
    return adoptValues(name, this.values, { declared, nanAsNull }).column;
  }

  protected convert(): Column {
    const { dtype } = this.type();
    // Plain values were found to be so when their dtype was.
    if (this.converted !== undefined) return this.converted;
    const { values, options } = this;
    if (isNested(dtype)) return options.fromData(this.#adopt().column);
    const isMissing = options.nanAsNull
      ? (value: unknown): boolean => isNull(value) || Number.isNaN(value)
      : isNull;
    if (isDatetime(dtype))
      return {
        values: Array.from(values, (date) => (isMissing(date) ? null : Number(date))),
        big: false,
      };
    const isClean =
      !(Array.isArray(values) && hasOtherNull(values)) &&
      !(options.nanAsNull && (values as unknown[]).includes(NaN));
    return {
      values: isClean ? values : Array.from(values, (value) => (isMissing(value) ? null : value)),
      big: isBigintBacked(dtype),
    };
  }
}
