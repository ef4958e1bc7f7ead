/** One column of a caller's frame. Its values are copied, but not converted until a program needs them. */
import {
  type Convertible,
  plainDtype,
  valuesAtRows,
} from "@isoframe/standard/backend/carried-column";
import { hideColumn } from "@isoframe/standard/contract/opaque-nested";
import { adoptValues } from "@isoframe/standard/data/adopt-values";
import { snapshotOf } from "@isoframe/standard/data/snapshot";
import { type ColumnData, type OriginPart, packColumn } from "@isoframe/standard/data/column-data";
import type { FieldType } from "@isoframe/standard/data/field";
import { isNull } from "@isoframe/standard/data/from-values";
import { datetime, type Dtype, sameDtype } from "@isoframe/standard/dtypes/dtype";
import { ValueError } from "@isoframe/standard/basics/errors";
import { isNested } from "@isoframe/standard/dtypes/nested";
import { cellsFromData } from "../library/cells.ts";
import type { DanfoContext } from "../corrections.ts";
import type { Cells } from "../library/table.ts";

export interface SourceOptions {
  readonly name: string;
  /** The column's entry in the frame's `dtypes`. */
  readonly label: string | undefined;
  /** What the column was, if `toNative` made the frame. */
  readonly remembered: FieldType | undefined;
  readonly nanAsNull: boolean;
  readonly context: DanfoContext;
}

interface Reading {
  readonly type: FieldType;
  /** Left out where the values are cells as they stand. */
  readonly data?: ColumnData;
}

/** What a label says of a column with no values. Any that has a missing one may be a "float32". */
const STATED_DTYPES: Readonly<Record<string, Dtype>> = {
  int32: "float64",
  string: "string",
  boolean: "bool",
  datetime: datetime("ms"),
};

/** The dtypes that the library's labels for numbers stand for. It gives them to some text too. */
const LABELLED_DTYPES: Readonly<Record<string, Dtype>> = { int32: "int32", float32: "float64" };

const isMissing = (value: unknown): boolean => isNull(value) || Number.isNaN(value);

export class Source implements OriginPart, Convertible<Cells> {
  readonly length: number;
  readonly values: readonly unknown[];
  readonly options: SourceOptions;
  readonly #snapshot: ArrayLike<unknown>;
  #reading: Reading | undefined;
  #cells: Cells | undefined;

  constructor(values: readonly unknown[], options: SourceOptions) {
    this.length = values.length;
    this.values = values;
    this.options = options;
    this.#snapshot = snapshotOf(values);
  }

  type(): FieldType {
    return (this.#reading ??= this.#read()).type;
  }

  whole(): Cells {
    const { data } = (this.#reading ??= this.#read());
    return (this.#cells ??= data ? cellsFromData(hideColumn(data)) : (this.values as Cells));
  }

  at(rows: Int32Array): Cells {
    return valuesAtRows(this.whole(), rows) as Cells;
  }

  /** Danfo.js writes NaN for a missing value of any kind. Only among numbers is it a value. */
  adopted(declared?: Dtype): ReturnType<typeof adoptValues> {
    const { name, nanAsNull } = this.options;
    const hasOnlyMarks =
      declared !== undefined && isNested(declared) && this.values.every(isMissing);
    return adoptValues(name, this.values, {
      declared,
      snapshot: this.#snapshot,
      nanAsNull: nanAsNull || hasOnlyMarks || "among-others",
    });
  }

  #blank(type: FieldType): Reading {
    return {
      type,
      data: packColumn(
        type.dtype,
        this.values.map(() => null),
      ),
    };
  }

  /** The column in the dtype that it had before `toNative`, unless the user has changed it since. */
  #restored(type: FieldType): Reading | undefined {
    const { dtype } = type;
    const numbers = (): unknown[] => this.values.filter((value) => typeof value === "number");
    const isRounded = (value: unknown): boolean => !Object.is(value, Math.fround(value as number));
    if (dtype === "float32" && numbers().some(isRounded)) return undefined;
    if (dtype === "date" && !numbers().every(Number.isNaN)) return undefined;
    if (this.values.every(isNull)) return this.#blank(type);
    // A declared string would take in a mix, and any values fit "unknown".
    if (dtype === "string" || dtype === "unknown")
      return this.values.every(isMissing) ? this.#blank(type) : undefined;
    try {
      return { type, data: this.adopted(dtype).column };
    } catch (error) {
      if (error instanceof ValueError) return undefined;
      throw error;
    }
  }

  #infer(): Reading {
    const { values, options } = this;
    const { label = "", remembered, nanAsNull } = options;
    const earlier = remembered?.untyped ? undefined : remembered;
    const plain = nanAsNull && values.includes(NaN) ? undefined : plainDtype(values);
    if (plain !== undefined && plain === earlier?.dtype) return { type: earlier };
    const restored = earlier && this.#restored(earlier);
    if (restored !== undefined) return restored;

    const stated = STATED_DTYPES[label];
    if (stated !== undefined && values.every(stated === "float64" ? isNull : isMissing))
      return this.#blank({ dtype: stated });
    if (plain !== undefined) return { type: { dtype: plain } };
    const { field, column } = this.adopted();
    return { type: field, data: column };
  }

  #read(): Reading {
    const { label = "", remembered, context } = this.options;
    const reading = this.#infer();
    const { dtype } = reading.type;
    const labelled = LABELLED_DTYPES[label] ?? dtype;
    const isDisputed =
      reading.type !== remembered &&
      !sameDtype(labelled, dtype) &&
      (dtype === "string" || dtype === "float64");
    return isDisputed && !context.corrects("stated-dtypes")
      ? { ...reading, type: { dtype: labelled } }
      : reading;
  }
}
