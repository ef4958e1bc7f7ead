/**
 * An answer in a few numbers, so that processes can compare a million rows without sending them.
 * Each value is weighted by a hash of its row's keys and summed into one of a few buckets, which
 * ties it to its row in any order, and lets floats differ in their last digits.
 */
import { MILLISECONDS_PER_DAY } from "@isoframe/standard/dtypes/dtype";
import { hashText, scramble } from "./random.ts";
import { type Columns, mapValues, rowCount } from "./table.ts";

const BUCKETS = 256;
const TOLERANCE = 1e-9;

/** How the rows of two answers are matched. */
export interface Identity {
  /** Integer or string columns that tell rows apart. With none, rows are matched by position. */
  readonly keys?: readonly string[];
  /** Columns that must also agree position by position. */
  readonly sortedBy?: readonly string[];
}

interface Sums {
  readonly values: readonly number[];
  readonly magnitudes: readonly number[];
  /** Of the weights of the rows that are null, and that are NaN or infinite. */
  readonly absent: readonly [number, number];
}

export interface Digest {
  readonly rows: number;
  readonly columns: Readonly<Record<string, Sums>>;
  readonly order: Readonly<Record<string, Sums>>;
}

/** Arquero writes `undefined` for a missing value, and hand-written code has dates as day numbers. */
function numberOf(value: unknown): number | null {
  if (value == null) return null;
  if (typeof value === "string") return 1 + hashText(value) / 2 ** 32;
  return value instanceof Date ? value.getTime() / MILLISECONDS_PER_DAY : Number(value);
}

function sumsOf(column: ArrayLike<unknown>, hashes: Uint32Array): Sums {
  const values = new Array<number>(BUCKETS).fill(0);
  const magnitudes = [...values];
  const absent: [number, number] = [0, 0];
  for (let row = 0; row < hashes.length; row++) {
    const hash = hashes[row]!;
    const weight = 1 + hash / 2 ** 32;
    const value = numberOf(column[row]);
    if (value === null || !Number.isFinite(value)) {
      const kind = value === null ? 0 : 1;
      absent[kind] = (absent[kind] + hash) % 2 ** 32;
    } else {
      values[hash % BUCKETS]! += weight * value;
      magnitudes[hash % BUCKETS]! += weight * Math.abs(value);
    }
  }
  return { values, magnitudes, absent };
}

export function digestOf(columns: Columns, { keys = [], sortedBy = [] }: Identity): Digest {
  const rows = rowCount(columns);
  const byPosition = new Uint32Array(rows).map((_, row) => scramble(row + 1));
  const byKey = keys.length === 0 ? byPosition : new Uint32Array(rows).fill(1);
  for (const column of keys.map((name) => columns[name] ?? [])) {
    for (let row = 0; row < rows; row++) {
      const key = column[row];
      byKey[row] = scramble(
        scramble(byKey[row]!) + (typeof key === "string" ? hashText(key) : Number(key)),
      );
    }
  }
  return {
    rows,
    columns: mapValues(columns, (column) => sumsOf(column, byKey)),
    order: Object.fromEntries(
      sortedBy.map((name) => [name, sumsOf(columns[name] ?? [], byPosition)]),
    ),
  };
}

function agree(expected: Sums, received: Sums): boolean {
  return (
    expected.absent.every((sum, at) => sum === received.absent[at]) &&
    expected.values.every(
      (sum, at) => Math.abs(sum - received.values[at]!) <= TOLERANCE * expected.magnitudes[at]!,
    )
  );
}

/** A sentence on how an answer is wrong, if it is. */
export function differenceBetween(expected: Digest, received: Digest): string | undefined {
  if (expected.rows !== received.rows) return `It has ${received.rows} rows, not ${expected.rows}.`;
  // An empty array of row objects cannot name its columns.
  if (expected.rows === 0) return undefined;
  const [wanted, found] = [expected, received].map(({ columns }) =>
    Object.keys(columns).sort().join(", "),
  );
  if (wanted !== found) return `It has the columns ${found}, not ${wanted}.`;
  const differing = (part: "columns" | "order"): string[] =>
    Object.keys(expected[part]).filter(
      (name) => !agree(expected[part][name]!, received[part][name]!),
    );
  if (differing("columns").length > 0)
    return `It has wrong values in ${differing("columns").join(", ")}.`;
  return differing("order").length > 0 ? "Its rows are in the wrong order." : undefined;
}
