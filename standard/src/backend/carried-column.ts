/**
 * For an engine over JS values: a caller's column that steps have only moved. It follows row numbers,
 * so its values are converted only if a step computes on them, and can be given back as they came.
 */
import { kindOf } from "../data/adopt-values.ts";
import type { ColumnOrigin } from "../data/column-data.ts";
import type { Dtype } from "../dtypes/dtype.ts";

/** The values at these rows, and null at -1. */
export function valuesAtRows(values: ArrayLike<unknown>, rows: Int32Array): unknown[] {
  const picked = new Array<unknown>(rows.length);
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at]!;
    picked[at] = row < 0 ? null : values[row];
  }
  return picked;
}

/** The dtype of values that need no conversion: nulls among numbers, strings or booleans alone. */
export function plainDtype(values: readonly unknown[]): Dtype | undefined {
  // A column of objects or bigints is known by its first value, and is not read through.
  const first = typeof values.find((value) => value !== null);
  if (first !== "number" && first !== "string" && first !== "boolean") return undefined;
  const kind = kindOf(values, true);
  return kind === "unknown" ? undefined : kind;
}

/** Row numbers that a library has moved. Whatever else it has put among them marks a gap. */
export function asRows(numbers: ArrayLike<unknown>): Int32Array {
  if (numbers instanceof Int32Array) return numbers;
  if (numbers instanceof Uint32Array)
    return new Int32Array(numbers.buffer, numbers.byteOffset, numbers.length);
  const rows = new Int32Array(numbers.length);
  for (let at = 0; at < rows.length; at++) {
    const row = numbers[at];
    rows[at] = typeof row === "number" && row >= 0 ? row : -1;
  }
  return rows;
}

/** `Form` is a column as the engine computes on it. */
export interface Convertible<Form> {
  /** All of the column. This is asked for often, so it keeps its answer. */
  whole(): Form;
  /** The column's values at these rows, and null at -1. */
  at(rows: Int32Array): Form;
}

export class CarriedColumn<Form> {
  readonly origin: ColumnOrigin;
  /** Never itself carried, so a long run of steps makes no chain. */
  readonly #base: Convertible<Form>;
  readonly #rows: Int32Array | null;
  #form: Form | undefined;

  constructor(origin: ColumnOrigin, base: Convertible<Form>, rows: Int32Array | null) {
    this.origin = origin;
    this.#base = base;
    this.#rows = rows;
  }

  get form(): Form {
    return this.#rows === null ? this.#base.whole() : (this.#form ??= this.#base.at(this.#rows));
  }

  /** Moves columns to these rows. Those that have moved together so far share the work. */
  static mover(rows: Int32Array): <Form>(column: CarriedColumn<Form>) => CarriedColumn<Form> {
    const composed = new Map<Int32Array | null, Int32Array>([[null, rows]]);
    const after = (earlier: Int32Array | null): Int32Array => {
      if (!composed.has(earlier)) composed.set(earlier, compose(earlier!, rows));
      return composed.get(earlier)!;
    };
    return (column) => {
      const origin = { parts: column.origin.parts, rows: after(column.origin.rows) };
      return new CarriedColumn(origin, column.#base, after(column.#rows));
    };
  }
}

function compose(earlier: Int32Array, rows: Int32Array): Int32Array {
  const composed = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) composed[at] = rows[at]! < 0 ? -1 : earlier[rows[at]!]!;
  return composed;
}

/** Whether values that came in several parts show one kind of thing in one way. */
export function areOfOneType(values: readonly unknown[]): boolean {
  const present = values.filter((value) => value != null && !Number.isNaN(value));
  return present.every((value) => typeof value === typeof present[0]);
}
