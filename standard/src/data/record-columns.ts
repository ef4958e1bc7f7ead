/** Objects coming in, as a column for each of their keys. */
import type { Dtype } from "../dtypes/dtype.ts";
import { allValid, type ColumnData, isValid, setNull } from "./column-data.ts";
import { compiledLoop, paysToCompile } from "./compiled-loop.ts";

const NO_FLOATS = new Float64Array(0);
const NO_INTEGERS = new Int32Array(0);

/**
 * The values under one key. For as long as they all fit one of the commonest dtypes as they are,
 * they go straight into its array, and need no second pass.
 */
export class Collector {
  /** The first row that has the key. */
  readonly firstRow: number;
  readonly #length: number;
  readonly #declared: Dtype | undefined;
  #kind: "empty" | "float64" | "int32" | "string" | "other" = "empty";
  #floats = NO_FLOATS;
  #integers = NO_INTEGERS;
  #items: unknown[] = [];
  #validity: Uint8Array | null = null;
  #nextRow = 0;

  constructor(length: number, declared: Dtype | undefined, firstRow = 0) {
    this.#length = length;
    this.#declared = declared;
    this.firstRow = firstRow;
  }

  /** Rows come in order, and one that is left out is null. */
  add(row: number, value: unknown): void {
    if (value == null) return;
    if (row !== this.#nextRow) this.#skipTo(row);
    this.#nextRow = row + 1;
    const kind = this.#kind;
    if (kind === "float64" && typeof value === "number") this.#floats[row] = value;
    else if (kind === "int32" && typeof value === "number" && (value | 0) === value)
      this.#integers[row] = value;
    else if (kind === "other" || (kind === "string" && typeof value === "string"))
      this.#items[row] = value;
    else {
      this.#changeKind(row, value);
      this.#nextRow = row;
      this.add(row, value);
    }
  }

  /** The column, which `convert` makes if the values are not its entries already. */
  finish<Other>(convert: (values: unknown[]) => Other): ColumnData | Other {
    const [dtype, length] = [this.#kind, this.#length];
    if (dtype === "empty") return convert(new Array<unknown>(length));
    if (dtype === "other") return convert(this.#items);
    this.#skipTo(length);
    return { dtype, length, values: this.#values(), validity: this.#validity };
  }

  #values(): ColumnData["values"] {
    if (this.#kind === "float64") return this.#floats;
    return this.#kind === "int32" ? this.#integers : this.#items;
  }

  #skipTo(end: number): void {
    for (let row = this.#nextRow; row < end; row++) {
      setNull((this.#validity ??= allValid(this.#length)), row);
      if (this.#kind === "string") this.#items[row] = "";
    }
  }

  #changeKind(row: number, value: unknown): void {
    const length = this.#length;
    const own = typeof value === "number" ? "float64" : typeof value;
    const kind = this.#kind === "empty" ? (this.#declared ?? own) : "other";
    if (kind === "float64") this.#floats = new Float64Array(length);
    else if (kind === "int32") this.#integers = new Int32Array(length);
    else if (kind === "string") this.#items = new Array<unknown>(length).fill("", 0, row);
    else {
      const [earlier, items] = [this.#values(), new Array<unknown>(length)];
      for (let at = 0; at < row; at++) if (isValid(this.#validity, at)) items[at] = earlier[at];
      this.#items = items;
      this.#kind = "other";
      return;
    }
    this.#kind = kind;
  }
}

/** Collects the records from `start` on, and gives the index of the first that it cannot. */
type RunReader = (start: number) => number;

/** The compiled reader is given up once it has stopped at more than one record in this many. */
const RECORDS_PER_STOP = 4;
const FREE_STOPS = 64;

/**
 * Reads ordinary objects that have just these own keys, in this order. A statement that reads one
 * name is far quicker than one that reads all. A name enters only as a JSON string.
 */
function compiledReader(
  records: readonly unknown[],
  columns: ReadonlyMap<string, Collector>,
): RunReader | undefined {
  if (!paysToCompile(records.length, columns.size)) return undefined;
  const [names, collectors] = [[...columns.keys()], [...columns.values()]];
  const loop = compiledLoop<(...inputs: unknown[]) => number>(
    `(r,n,[${names.map((_, at) => `c${at}`).join()}],i)=>{for(;i<r.length;i++){` +
      "const o=r[i];if(o?.constructor!==Object)break;let a=0;" +
      "for(const k in o)if(n[a++]!==k||!Object.prototype.hasOwnProperty.call(o,k))return i;" +
      "if(a!==n.length)break;" +
      names.map((name, at) => `c${at}.add(i,o[${JSON.stringify(name)}]);`).join("") +
      "}return i}",
  );
  return loop && ((start) => loop(records, names, collectors, start));
}

/**
 * The values under each own key of the records, in order of first appearance. `checkOdd` is asked
 * about each record that is not an ordinary object.
 */
export function collectRecords(
  records: readonly unknown[],
  declared: ReadonlyMap<string, Dtype>,
  checkOdd?: (record: unknown, index: number) => void,
): Map<string, Collector> {
  const columns = new Map<string, Collector>();
  // Most records have the keys of the one before, in the same order, which saves looking them up.
  const lastKeys: string[] = [];
  const lastColumns: Collector[] = [];
  let readRun: RunReader | undefined;
  let stops = 0;
  for (let index = 0; index < records.length; index++) {
    if (index === 1) readRun = compiledReader(records, columns);
    if (readRun !== undefined) {
      index = readRun(index);
      if (index === records.length) break;
      if (++stops > FREE_STOPS + index / RECORDS_PER_STOP) readRun = undefined;
    }
    const record = records[index] as Record<string, unknown> | null | undefined;
    if (record?.constructor !== Object) checkOdd?.(record, index);
    let at = 0;
    for (const key in record) {
      if (!Object.prototype.hasOwnProperty.call(record, key)) continue;
      if (lastKeys[at] !== key) {
        if (!columns.has(key))
          columns.set(key, new Collector(records.length, declared.get(key), index));
        lastKeys[at] = key;
        lastColumns[at] = columns.get(key)!;
      }
      lastColumns[at++]!.add(index, record[key]);
    }
  }
  return columns;
}
