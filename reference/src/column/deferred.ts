import type { ColumnData } from "@isoframe/standard/data/column-data";
import { makeColumn } from "./lanes.ts";
import { countValid, type Mask } from "./null-mask.ts";

/** A column whose arrays are made when they are first read, which may be never. */
export abstract class Deferred implements ColumnData {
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

  get children(): ColumnData["children"] {
    return this.data.children;
  }
}

/** The column as it may leave the engine: computed, and without a mask unless a row is null. */
export function settle(column: ColumnData): ColumnData {
  if (column.origin !== undefined) return column;
  const data = column instanceof Deferred ? column.data : column;
  const { dtype, length, validity, children } = data;
  const mask = countValid(validity, length) < length ? validity : null;
  if (children !== undefined)
    return { dtype, length, values: data.values, validity: mask, children: children.map(settle) };
  return mask === validity ? data : makeColumn(dtype, data.values);
}

export function once<Value extends object>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}
