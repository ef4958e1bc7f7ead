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
}

/** The column as it may leave the engine: computed, and without a mask unless a row is null. */
export function settle(column: ColumnData): ColumnData {
  const data = column instanceof Deferred ? column.data : column;
  const { dtype, length, validity } = data;
  if (validity === null || countValid(validity, length) < length) return data;
  return makeColumn(dtype, data.values);
}
