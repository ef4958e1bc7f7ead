/** Columns that remember the caller's own values, so that those can be given back. */
import { type ColumnData, type ColumnOrigin, isValid, type OriginPart } from "./column-data.ts";
import { columnToNaturalValues } from "./to-values.ts";

/** A column that is made when something other than its length or its origin is first read. */
export class Carried implements ColumnData {
  /** Own properties, so that a copy of the column has them, and shared, so that they hold nothing. */
  static readonly #PARTS: PropertyDescriptorMap = Object.fromEntries(
    (["dtype", "values", "validity", "children"] as const).map((name) => {
      function get(this: Carried): unknown {
        return this.data[name];
      }
      return [name, { get, enumerable: true }];
    }),
  );

  readonly length: number;
  declare readonly dtype: ColumnData["dtype"];
  declare readonly values: ColumnData["values"];
  declare readonly validity: Uint8Array | null;
  readonly #origin: ColumnOrigin;
  #data: ColumnData | (() => ColumnData);

  constructor(origin: ColumnOrigin, make: () => ColumnData) {
    this.length = origin.rows?.length ?? origin.parts.reduce((sum, part) => sum + part.length, 0);
    this.#origin = origin;
    this.#data = make;
    Object.defineProperties(this, Carried.#PARTS);
  }

  get origin(): ColumnOrigin {
    return this.#origin;
  }

  get data(): ColumnData {
    if (typeof this.#data === "function") this.#data = this.#data();
    return this.#data;
  }
}

/** The column that `make` gives, once it is needed, as having come from `origin`. */
export function withOrigin(origin: ColumnOrigin, make: () => ColumnData): ColumnData {
  return new Carried(origin, make);
}

export function wholeOrigin(part: OriginPart): ColumnOrigin {
  return { parts: [part], rows: null };
}

/** Follows origins to these rows, null where `validity` says. Those of one table share the work. */
export function originPicker(
  rows: Int32Array,
  validity: Uint8Array | null,
): (origin: ColumnOrigin) => ColumnOrigin {
  const picked = new Map<Int32Array | null, Int32Array>();
  const pick = (earlier: Int32Array | null): Int32Array => {
    if (earlier === null && validity === null) return rows;
    const composed = new Int32Array(rows.length);
    for (let at = 0; at < rows.length; at++)
      composed[at] = !isValid(validity, at) ? -1 : earlier ? earlier[rows[at]!]! : rows[at]!;
    return composed;
  };
  return ({ parts, rows: earlier }) => {
    if (!picked.has(earlier)) picked.set(earlier, pick(earlier));
    return { parts, rows: picked.get(earlier)! };
  };
}

/** Turns positions among `parts` into positions among all parts, each of which has its start. */
function relocator(
  parts: readonly OriginPart[],
  starts: ReadonlyMap<OriginPart, number>,
): (row: number) => number {
  let end = 0;
  const ends = parts.map((part) => (end += part.length));
  const shifts = parts.map((part, at) => starts.get(part)! - (ends[at]! - part.length));
  return (row) => {
    let [low, high] = [0, parts.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (row < ends[middle]!) high = middle;
      else low = middle + 1;
    }
    return row < 0 ? -1 : row + shifts[low]!;
  };
}

/** A column that was computed stands for itself. */
function originOrOwn(column: ColumnData): ColumnOrigin {
  let values: unknown[] | undefined;
  return (
    column.origin ??
    wholeOrigin({
      length: column.length,
      get values() {
        return (values ??= columnToNaturalValues(column));
      },
    })
  );
}

/** The origin of columns that are put one after another, if any of them has one. */
export function stackedOrigin(columns: readonly ColumnData[]): ColumnOrigin | undefined {
  if (columns.every((column) => column.origin === undefined)) return undefined;
  const starts = new Map<OriginPart, number>();
  const stacked = new Int32Array(columns.reduce((sum, column) => sum + column.length, 0));
  let [end, at] = [0, 0];
  for (const column of columns) {
    const { parts, rows } = originOrOwn(column);
    for (const part of parts) {
      if (starts.has(part)) continue;
      starts.set(part, end);
      end += part.length;
    }
    const relocate = relocator(parts, starts);
    for (let row = 0; row < column.length; row++) stacked[at++] = relocate(rows ? rows[row]! : row);
  }
  return { parts: [...starts.keys()], rows: stacked };
}
