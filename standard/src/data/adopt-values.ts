/** A column of JS values from someone else's table, which is taken whatever it holds. */
import { isPlainObject } from "../basics/arguments.ts";
import { type Dtype, INTEGER_RANGES, sameDtype } from "../dtypes/dtype.ts";
import { LimitError } from "../basics/errors.ts";
import { MAX_DTYPE_DEPTH } from "../basics/limits.ts";
import { listDtype, structDtype } from "../dtypes/nested.ts";
import { type ColumnData, type Field, packColumn } from "./column-data.ts";
import { fieldOf, type FieldType, JS_VALUES, lazyField } from "./field.ts";
import { dtypeOfValue, isNull, typedArrayDtype } from "./from-values.ts";
import { columnFromAnyValues } from "./nested-values.ts";
import { wholeOrigin, withOrigin } from "./origin.ts";

export interface AdoptOptions {
  readonly declared?: Dtype | undefined;
  /** With "among-others", NaN is null only in a column that holds more than numbers. */
  readonly nanAsNull?: boolean | "among-others";
  /** What `snapshotOf` gave for the values. The dtype and the data are then read from that. */
  readonly snapshot?: ArrayLike<unknown> | undefined;
}

const SCALAR_TYPES = new Set(["string", "number", "bigint", "boolean"]);

/** Goes depth first, so that a value which holds itself is found before it is unfolded. */
export function isTooDeep(value: unknown, depth: number): boolean {
  if (!Array.isArray(value) && !isPlainObject(value)) return false;
  if (depth === MAX_DTYPE_DEPTH) return true;
  return (Array.isArray(value) ? value : Object.values(value)).some((member) =>
    isTooDeep(member, depth + 1),
  );
}

function bigintDtype(values: readonly unknown[]): Dtype {
  const holdsAll = (dtype: "int64" | "uint64"): boolean => {
    const [least, greatest] = INTEGER_RANGES[dtype];
    return values.every(
      (value) => typeof value !== "bigint" || (value >= least && value <= greatest),
    );
  };
  return (["int64", "uint64"] as const).find(holdsAll) ?? "unknown";
}

/** Takes time in proportion to the values that there are, however few keys the objects share. */
function nestedDtype(values: readonly unknown[]): Dtype {
  const present = values.filter((value) => !isNull(value));
  if (present.every(Array.isArray)) {
    const inner = dtypeOf(present.flat()) ?? "float64";
    return inner === "unknown" ? inner : listDtype(inner);
  }
  if (!present.every(isPlainObject)) return "unknown";
  const members = new Map<string, unknown[]>();
  for (const record of present) {
    for (const key of Object.keys(record)) {
      if (!members.has(key)) members.set(key, []);
      members.get(key)!.push(record[key]);
    }
  }
  const fields = [...members].map(([name, all]) => ({ name, dtype: dtypeOf(all) ?? "float64" }));
  const hasDtype = fields.length > 0 && fields.every(({ dtype }) => dtype !== "unknown");
  return hasDtype ? structDtype(fields) : "unknown";
}

/**
 * The one kind of the values, with "unknown" for objects and for a mix; none if all are null. With
 * `onlyNull`, `undefined` and an `Invalid Date` count as values.
 */
export function kindOf(values: readonly unknown[], onlyNull = false): Dtype | undefined {
  let [kind, type]: [Dtype | undefined, string] = [undefined, ""];
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (typeof value === type || (onlyNull ? value === null : isNull(value))) continue;
    const found = dtypeOfValue(value);
    if (found === "unknown" || found !== (kind ??= found)) return "unknown";
    if (typeof value !== "object") type = typeof value;
  }
  return kind;
}

function dtypeOf(values: readonly unknown[], kind = kindOf(values)): Dtype | undefined {
  if (kind === "int64") return bigintDtype(values);
  return kind === "unknown" ? nestedDtype(values) : kind;
}

/** "unknown" too where a list or struct would be too deep, or have too many parts. */
function dtypeWithinLimits(values: readonly unknown[], kind: Dtype): Dtype {
  if (kind === "unknown" && values.some((value) => isTooDeep(value, 0))) return kind;
  try {
    return dtypeOf(values, kind)!;
  } catch (error) {
    if (error instanceof LimitError) return "unknown";
    throw error;
  }
}

/** What a column of these values is. It reads every one, and refuses none. */
function typeOfValues(values: ArrayLike<unknown>): FieldType {
  const typed = typedArrayDtype(values);
  if (typed !== undefined) return { dtype: typed };
  const all = values as readonly unknown[];
  const kind = kindOf(all);
  if (kind === undefined) return { dtype: "float64", untyped: true };
  const dtype = dtypeWithinLimits(all, kind);
  if (dtype !== "unknown") return { dtype };
  const mixed = all.every((value) => SCALAR_TYPES.has(typeof value) || isNull(value));
  return { dtype, native: { type: JS_VALUES, decimal: false, mixed } };
}

function withoutNaN(value: unknown, depth: number): unknown {
  if (typeof value !== "object") return Number.isNaN(value) ? null : value;
  if (depth === 0 && isTooDeep(value, 0)) return value;
  const clean = (member: unknown): unknown => withoutNaN(member, depth + 1);
  if (Array.isArray(value)) return value.map(clean);
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, clean(member)]));
}

function valuesToRead(
  values: ArrayLike<unknown>,
  { declared, nanAsNull }: AdoptOptions,
): ArrayLike<unknown> {
  if (nanAsNull === true) return Array.from(values, (value) => withoutNaN(value, 0));
  const all = values as readonly unknown[];
  if (!nanAsNull || !all.includes(NaN)) return values;
  const isMarker =
    declared === "string" ||
    declared === "bool" ||
    all.some((value) => typeof value !== "number" && !isNull(value));
  return isMarker ? all.map((value) => (Number.isNaN(value) ? null : value)) : values;
}

function columnOf(name: string, values: ArrayLike<unknown>, dtype: Dtype): ColumnData {
  if (dtype !== "unknown") return columnFromAnyValues(name, values, dtype);
  return packColumn(
    dtype,
    Array.from(values, (value) => (isNull(value) ? null : value)),
  );
}

/**
 * The field and the data of an array or typed array, which is kept and must not change. Unless a
 * dtype is declared, no value is looked at until the program needs more than the column's rows moved.
 */
export function adoptValues(
  name: string,
  values: ArrayLike<unknown>,
  options: AdoptOptions = {},
): { field: Field; column: ColumnData } {
  const { declared, snapshot = values } = options;
  const origin = wholeOrigin({ length: values.length, values });
  let cleaned: ArrayLike<unknown> | undefined;
  const read = (): ArrayLike<unknown> => (cleaned ??= valuesToRead(snapshot, options));
  const field = lazyField(name, () => typeOfValues(typedArrayDtype(values) ? values : read()));
  // An "unknown" value has no form but the caller's own.
  const inferred = (): ColumnData =>
    columnOf(name, field.dtype === "unknown" ? valuesToRead(values, options) : read(), field.dtype);
  if (declared === undefined) return { field, column: withOrigin(origin, inferred) };

  const asText = (value: unknown): string | null => (isNull(value) ? null : String(value));
  const given = declared === "string" && field.native?.mixed ? Array.from(read(), asText) : read();
  const column = columnOf(name, given, declared);
  return {
    field: fieldOf(name, { dtype: declared }),
    column: sameDtype(field.dtype, declared) ? withOrigin(origin, () => column) : column,
  };
}
