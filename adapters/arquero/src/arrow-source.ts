/** The columns of a table from `fromArrow`: Flechette's or Arrow JS's own, or Arquero's dictionary. */
import { adoptValues } from "@isoframe/standard/data/adopt-values";
import { type ColumnData, packColumn } from "@isoframe/standard/data/column-data";
import { fieldOf, type FieldType } from "@isoframe/standard/data/field";
import { type Dtype, isBigintBacked, isTemporal, sameDtype } from "@isoframe/standard/dtypes";
import { isNested } from "@isoframe/standard/nested-dtypes";
import { type ArrowColumn, isArrowColumn, readArrowColumn } from "./arrow-columns.ts";
import { valuesAtRowsOf } from "./carried.ts";
import { type Column, narrowedColumn, withoutNaN } from "./column.ts";
import { type NativeColumn, Source, type SourceOptions, ValuesSource } from "./source.ts";

/** The accessors of these round or refuse 64-bit values, so steps compute on what the buffers hold. */
class ArrowSource extends Source {
  readonly #native: ArrowColumn & NativeColumn;
  #read: ReturnType<typeof readArrowColumn> | undefined;

  constructor(native: ArrowColumn & NativeColumn, options: SourceOptions) {
    super(native, options);
    this.#native = native;
  }

  type(): FieldType {
    return (this.#read ??= readArrowColumn(this.#native));
  }

  given(): ArrayLike<unknown> | NativeColumn | undefined {
    const { rows } = this.options;
    return rows === null ? this.#native : this.#shownAt(rows);
  }

  givenAt(rows: Int32Array): unknown[] | undefined {
    const visible = this.options.rows;
    return this.#shownAt(visible ? rows.map((row) => visible[row] ?? -1) : rows);
  }

  #shownAt(rows: Int32Array): unknown[] | undefined {
    try {
      return Array.from(rows, (row) => (row < 0 ? null : this.#native.at(row)));
    } catch {
      // Unless asked for bigints, both libraries refuse a 64-bit value that no number holds.
      return undefined;
    }
  }

  /** Ticks and decimals mean nothing without their type, so those are cast to what was declared. */
  declaredAs(declared: Dtype): ColumnData | undefined {
    const { dtype, native, untyped } = this.type();
    if (untyped) return packColumn(declared, new Array<null>(this.length).fill(null));
    if (isTemporal(dtype) || isNested(dtype) || native !== undefined) return undefined;
    return adoptValues(this.options.name, this.whole().values, { declared }).column;
  }

  protected convert(): Column {
    const { rows, nanAsNull } = this.options;
    const { dtype } = this.type();
    const all = this.#read!.values;
    const values = rows ? valuesAtRowsOf(all, rows) : all;
    const column = isBigintBacked(dtype) ? narrowedColumn(values) : { values, big: false };
    return nanAsNull ? withoutNaN(column, dtype) : column;
  }
}

interface DictionaryColumn extends NativeColumn {
  readonly nullCount: number;
  keyFor(value: unknown): number;
  /** There is a group for each entry of the dictionary, and one more if any row is null. */
  groups(names: string[]): { size: number; get: [(key: number) => unknown] };
}

function isDictionary(column: NativeColumn): column is DictionaryColumn {
  const { keyFor, groups } = column as Partial<DictionaryColumn>;
  return typeof keyFor === "function" && typeof groups === "function";
}

/** Arquero keeps only the JS values of a dictionary, and not its Arrow type. */
class DictionarySource extends ValuesSource {
  #type: FieldType | undefined;

  override type(): FieldType {
    return (this.#type ??= this.#withCategories(super.type()));
  }

  #withCategories(type: FieldType): FieldType {
    const native = this.native as DictionaryColumn;
    const { size, get } = native.groups([]);
    const entries = Array.from({ length: size - Math.sign(native.nullCount) }, (_, key) =>
      get[0](key),
    );
    const { field, column } = adoptValues("", entries);
    if (field.untyped || !(type.untyped || sameDtype(type.dtype, field.dtype))) return type;
    return { ...fieldOf("", field), categories: column };
  }
}

export function sourceOf(native: NativeColumn, options: SourceOptions): Source {
  if (Array.isArray(native)) return new ValuesSource(native, options);
  if (isArrowColumn(native)) return new ArrowSource(native, options);
  return new (isDictionary(native) ? DictionarySource : ValuesSource)(native, options);
}
