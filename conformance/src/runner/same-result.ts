/** Whether two results of a library author's function are the same, as far as the standard promises. */
import { Column, DataFrame, Scalar } from "@isoframe/standard";
import { print } from "../case/print.ts";
import { tableOf } from "../case/run.ts";

/** A frame that has been read. */
export class Rows {
  readonly columns: readonly (readonly [name: string, dtype: unknown])[];
  readonly rows: readonly (readonly unknown[])[];

  constructor(columns: Rows["columns"], rows: Rows["rows"]) {
    this.columns = columns;
    this.rows = rows;
  }
}

export interface Likeness {
  readonly ordered: boolean;
  readonly tolerance: number;
}

function isIterable(value: object): value is Iterable<unknown> {
  return Symbol.iterator in value;
}

/** Computes every frame, column and scalar within a value, and leaves plain data. */
export async function settle(pending: unknown): Promise<unknown> {
  const value: unknown = await pending;
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  if (value instanceof Scalar) return value.value({ exact: true });
  if (value instanceof Column) {
    const values: unknown[] = (await value.collect()).toValues({ exact: true });
    return new Rows(
      [[value.name, value.dtype]],
      values.map((each) => [each]),
    );
  }
  if (value instanceof DataFrame) {
    const table = await tableOf(value);
    const rows = table[0]?.values.map((_, row) => table.map(({ values }) => values[row])) ?? [];
    return new Rows(
      table.map(({ name, dtype }) => [name, dtype]),
      rows,
    );
  }
  if (isIterable(value)) return Promise.all([...value].map(settle));
  return Object.fromEntries((await settle(Object.entries(value))) as [string, unknown][]);
}

function sameNumber(left: number, right: number, tolerance: number): boolean {
  if (!Number.isFinite(left) || !Number.isFinite(right)) return Object.is(left, right);
  return Math.abs(left - right) <= tolerance * Math.max(1, Math.abs(left), Math.abs(right));
}

const FLOAT32_TOLERANCE = 1e-5;

function sameRows(left: Rows, right: Rows, { ordered, tolerance }: Likeness): boolean {
  if (print(left.columns) !== print(right.columns) || left.rows.length !== right.rows.length)
    return false;
  const likenesses = left.columns.map(([, dtype]) => ({
    ordered,
    tolerance:
      dtype === "float64"
        ? tolerance
        : dtype === "float32" && tolerance > 0
          ? Math.max(tolerance, FLOAT32_TOLERANCE)
          : 0,
  }));
  const sameRow = (one: readonly unknown[], other: readonly unknown[]): boolean =>
    one.every((value, at) => sameResult(value, other[at], likenesses[at]!));
  if (ordered) return left.rows.every((row, at) => sameRow(row, right.rows[at]!));

  // Rows that are only close may fit several others, so a row can take another's partner.
  const partners = new Map<number, number>();
  const place = (row: number, tried: Set<number>): boolean => {
    const fitting = [...right.rows.keys()].filter((at) =>
      sameRow(left.rows[row]!, right.rows[at]!),
    );
    const partner =
      fitting.find((at) => !partners.has(at)) ??
      fitting.find((at) => !tried.has(at) && place(partners.get(at)!, tried.add(at)));
    if (partner !== undefined) partners.set(partner, row);
    return partner !== undefined;
  };
  return left.rows.every((_, row) => place(row, new Set()));
}

/** Compares what `settle` gives. Errors are the same if they have the same name. */
export function sameResult(left: unknown, right: unknown, likeness: Likeness): boolean {
  if (typeof left === "number" && typeof right === "number")
    return sameNumber(left, right, likeness.tolerance);
  if (typeof left !== "object" || typeof right !== "object" || left === null || right === null)
    return left === right;
  if (left instanceof Error && right instanceof Error) return left.name === right.name;
  if (left.constructor !== right.constructor) return false;
  if (left instanceof Date) return Object.is(left.getTime(), (right as Date).getTime());
  if (left instanceof Rows) return sameRows(left, right as Rows, likeness);
  const others = new Map(Object.entries(right));
  const entries = Object.entries(left);
  return (
    entries.length === others.size &&
    entries.every(([key, value]) => others.has(key) && sameResult(value, others.get(key), likeness))
  );
}

export function describeResult(result: unknown): string {
  if (result instanceof Error) return String(result);
  if (!(result instanceof Rows)) return print(result);
  return result.columns
    .map(
      ([name, dtype], at) =>
        `${print(name)} (${print(dtype)}): ${print(result.rows.map((row) => row[at]))}`,
    )
    .join(", ");
}
