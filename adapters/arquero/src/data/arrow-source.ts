/** The columns of a table from `fromArrow`: Flechette's or Arrow JS's own, or Arquero's dictionary. */
import { adoptValues } from "@isoframe/standard/data/adopt-values";
import { type ColumnData, packColumn, unpackColumn } from "@isoframe/standard/data/column-data";
import { fieldOf, type FieldType } from "@isoframe/standard/data/field";
import {
  type Dtype,
  isBigintBacked,
  isNumeric,
  isTemporal,
  sameDtype,
} from "@isoframe/standard/dtypes/dtype";
import { isArrowVector, isFlechetteColumn } from "@isoframe/standard/interchange/arrow/shapes";
import { adoptArrowColumn } from "@isoframe/standard/interchange/tables/arrow-adopt";
import { typeName } from "@isoframe/standard/interchange/arrow/types";
import { isNested } from "@isoframe/standard/dtypes/nested";
import { valuesAtRowsOf } from "../library/carried.ts";
import { type Column, narrowedColumn, withoutNaN } from "../library/column.ts";
import { type NativeColumn, Source, type SourceOptions, ValuesSource } from "./source.ts";

/** A decimal's exact text, beside the value that Arquero shows for it. */
export class Decimal {
  readonly #text: string;
  readonly #column: NativeColumn;
  readonly #row: number;

  constructor(text: string, column: NativeColumn, row: number) {
    this.#text = text;
    this.#column = column;
    this.#row = row;
  }

  get shown(): unknown {
    return this.#column.at(this.#row);
  }

  toString(): string {
    return this.#text;
  }
}

/** Arrow JS reads every chunk as the kind of the first, and shows a decimal without its scale. */
function hasUnlikeChunks(native: unknown): boolean {
  return isArrowVector(native) && new Set(native.data.map(({ type }) => typeName(type))).size > 1;
}

/** The accessors of these round or refuse 64-bit values, so steps compute on what the buffers hold. */
class ArrowSource extends Source {
  readonly #native: NativeColumn;
  readonly #adopted: ReturnType<typeof adoptArrowColumn>;
  readonly #isMisread: boolean;

  constructor(
    native: NativeColumn & Parameters<typeof adoptArrowColumn>[1],
    options: SourceOptions,
  ) {
    super(native, options);
    this.#native = native;
    this.#adopted = adoptArrowColumn(options.name, native);
    this.#isMisread = hasUnlikeChunks(native);
  }

  type(): FieldType {
    return this.#adopted.field;
  }

  isAsItCame(): boolean {
    const { dtype } = this.type();
    const isPlain = dtype === "string" || dtype === "bool" || isNumeric(dtype);
    return isPlain && !isBigintBacked(dtype) && !this.options.nanAsNull;
  }

  given(): ArrayLike<unknown> | NativeColumn | undefined {
    const { rows } = this.options;
    return rows === null ? (this.#isMisread ? undefined : this.#native) : this.#shownAt(rows);
  }

  givenAt(rows: Int32Array): ArrayLike<unknown> | undefined {
    // Values that are decoded already need not be decoded again.
    if (this.converted && this.isAsItCame()) return valuesAtRowsOf(this.converted.values, rows);
    const visible = this.options.rows;
    return this.#shownAt(visible ? rows.map((row) => visible[row] ?? -1) : rows);
  }

  #shownAt(rows: Int32Array): unknown[] | undefined {
    if (this.#isMisread) return undefined;
    try {
      const shown = new Array<unknown>(rows.length);
      for (let at = 0; at < rows.length; at++)
        shown[at] = rows[at]! < 0 ? null : this.#native.at(rows[at]!);
      return shown;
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
    const { dtype, native } = this.type();
    const data = this.#adopted.column;
    const isAsItIs = data.validity === null && dtype !== "bool" && !isNested(dtype);
    let all: ArrayLike<unknown> = isAsItIs ? data.values : unpackColumn(data);
    if (native?.decimal && !this.#isMisread) {
      all = Array.from(all, (text, row) =>
        text === null ? null : new Decimal(text as string, this.#native, row),
      );
    }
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

  /**
   * Arquero's `at` misplaces the nulls of a slice, and looks every batch up in the last dictionary.
   * A column that it misreads goes back as its true values.
   */
  override given(): ArrayLike<unknown> | NativeColumn {
    const { native, values, options } = this;
    if (options.rows) return values;
    for (let row = 0; row < values.length; row++)
      if (!Object.is(native.at(row), values[row])) return values;
    return native;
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
  if (isFlechetteColumn(native) || isArrowVector(native)) return new ArrowSource(native, options);
  return new (isDictionary(native) ? DictionarySource : ValuesSource)(native, options);
}
