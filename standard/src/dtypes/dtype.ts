import { checkArguments } from "../basics/signature.ts";
import { show, ValueError } from "../basics/errors.ts";

export type SignedDtype = "int8" | "int16" | "int32" | "int64";
export type UnsignedDtype = "uint8" | "uint16" | "uint32" | "uint64";
export type IntegerDtype = SignedDtype | UnsignedDtype;
export type FloatDtype = "float32" | "float64";
export type NumericDtype = IntegerDtype | FloatDtype;
export type TimeUnit = "ms" | "us" | "ns";

/** An instant, counted in `unit` from 1970. Its components are read in `timeZone`, or as UTC. */
export interface DatetimeDtype {
  readonly kind: "datetime";
  readonly unit: TimeUnit;
  readonly timeZone?: string;
}

/** A length of time, counted in `unit`. */
export interface DurationDtype {
  readonly kind: "duration";
  readonly unit: TimeUnit;
}

export type TemporalDtype = "date" | DatetimeDtype | DurationDtype;

export interface AnyList {
  readonly kind: "list";
  readonly inner: Dtype;
}

export interface StructField {
  readonly name: string;
  readonly dtype: Dtype;
}

export interface AnyStruct {
  readonly kind: "struct";
  readonly fields: readonly StructField[];
}

/** Any number of values of one dtype. */
export interface ListDtype<Inner extends Dtype = Dtype> extends AnyList {
  readonly inner: Inner;
}

type Dtypes = { readonly [name: string]: Dtype };

/** A record of named values. */
export interface StructDtype<
  Stored extends Dtypes = Dtypes,
  Computed extends Dtypes = Record<never, never>,
> extends AnyStruct {
  /** For the compiler only: it has no value at run time. */
  readonly "~types"?: { readonly stored: Stored; readonly computed: Computed };
}

/** A dtype with nothing inside it. */
export type FlatDtype = "bool" | NumericDtype | "string" | TemporalDtype | "unknown";

/** The type of a column's values. `"unknown"` is a native column outside the standard. */
export type Dtype = FlatDtype | AnyList | AnyStruct;

/** A dtype without its parameters, for use as the key of a table. */
export type DtypeName = Extract<Dtype, string> | Exclude<Dtype, string>["kind"];

export const INTEGER_RANGES: Readonly<Record<IntegerDtype, readonly [bigint, bigint]>> = {
  int8: [-(2n ** 7n), 2n ** 7n - 1n],
  int16: [-(2n ** 15n), 2n ** 15n - 1n],
  int32: [-(2n ** 31n), 2n ** 31n - 1n],
  int64: [-(2n ** 63n), 2n ** 63n - 1n],
  uint8: [0n, 2n ** 8n - 1n],
  uint16: [0n, 2n ** 16n - 1n],
  uint32: [0n, 2n ** 32n - 1n],
  uint64: [0n, 2n ** 64n - 1n],
};

export const TICKS_PER_MILLISECOND: Readonly<Record<TimeUnit, bigint>> = {
  ms: 1n,
  us: 1_000n,
  ns: 1_000_000n,
};

export const MILLISECONDS_PER_DAY = 86_400_000;
/** Each name that has been checked, and its proper spelling. */
const knownTimeZones = new Map([["UTC", "UTC"]]);

function checkUnit(kind: string, unit: TimeUnit): TimeUnit {
  if (typeof unit === "string" && Object.hasOwn(TICKS_PER_MILLISECOND, unit)) return unit;
  throw new ValueError(
    `${show(unit)} is not a time unit for a ${kind}.`,
    'Use "ms", "us" or "ns".',
  );
}

/** The offset of a zone written as `+05:30`, in milliseconds; `undefined` for a named zone. */
export function fixedZoneOffset(timeZone: string): number | undefined {
  const match = /^([+-])([01]\d|2[0-3]):([0-5]\d)$/.exec(timeZone);
  if (match === null) return undefined;
  return (match[1] === "-" ? -60_000 : 60_000) * (Number(match[2]) * 60 + Number(match[3]));
}

function checkTimeZone(timeZone: string): string {
  if (knownTimeZones.has(timeZone)) return knownTimeZones.get(timeZone)!;
  if (typeof timeZone !== "string")
    throw new ValueError(`the time zone of a datetime must be a string, not ${show(timeZone)}.`);
  if (fixedZoneOffset(timeZone) !== undefined) return timeZone;
  try {
    // An alias stays as it was written: only its case is put right.
    const resolved = new Intl.DateTimeFormat("en-US", { timeZone }).resolvedOptions().timeZone;
    const spelling = resolved.toLowerCase() === timeZone.toLowerCase() ? resolved : timeZone;
    knownTimeZones.set(timeZone, spelling);
    return spelling;
  } catch {
    throw new ValueError(
      `${show(timeZone)} is not a time zone for a datetime.`,
      'Use a name such as "Europe/Paris", or an offset such as "+05:30".',
    );
  }
}

/**
 * The dtype of instants.
 *
 * @example datetime("us", "Europe/Paris")
 */
export function datetime(unit: TimeUnit, timeZone?: string | null): DatetimeDtype {
  checkArguments("datetime(unit, timeZone?)", arguments);
  const zone = timeZone == null ? {} : { timeZone: checkTimeZone(timeZone) };
  return Object.freeze({ kind: "datetime", unit: checkUnit("datetime", unit), ...zone });
}

/** The dtype of lengths of time. */
export function duration(unit: TimeUnit): DurationDtype {
  checkArguments("mappable duration(unit)", arguments);
  return Object.freeze({ kind: "duration", unit: checkUnit("duration", unit) });
}

export function dtypeName(dtype: Dtype): DtypeName {
  return typeof dtype === "string" ? dtype : dtype.kind;
}

/** Writes a dtype for people to read. Equal dtypes, and only those, give equal text. */
export function formatDtype(dtype: Dtype): string {
  if (typeof dtype === "string") return dtype;
  if (dtype.kind === "list") return `list(${formatDtype(dtype.inner)})`;
  if (dtype.kind === "struct")
    return `struct({ ${dtype.fields.map((field) => `${JSON.stringify(field.name)}: ${formatDtype(field.dtype)}`).join(", ")} })`;
  const zone = isDatetime(dtype) && dtype.timeZone !== undefined ? `, "${dtype.timeZone}"` : "";
  return `${dtype.kind}("${dtype.unit}"${zone})`;
}

export function sameDtype(left: Dtype, right: Dtype): boolean {
  return left === right || formatDtype(left) === formatDtype(right);
}

export function isInteger(dtype: Dtype): dtype is IntegerDtype {
  return typeof dtype === "string" && Object.hasOwn(INTEGER_RANGES, dtype);
}

export function isUnsigned(dtype: Dtype): dtype is UnsignedDtype {
  return isInteger(dtype) && dtype.startsWith("u");
}

export function isFloat(dtype: Dtype): dtype is FloatDtype {
  return dtype === "float64" || dtype === "float32";
}

export function isNumeric(dtype: Dtype): dtype is NumericDtype {
  return isFloat(dtype) || isInteger(dtype);
}

export function isPointInTime(dtype: Dtype): dtype is "date" | DatetimeDtype {
  return dtype === "date" || isDatetime(dtype);
}

export function isDatetime(dtype: Dtype): dtype is DatetimeDtype {
  return dtypeName(dtype) === "datetime";
}

export function isDuration(dtype: Dtype): dtype is DurationDtype {
  return dtypeName(dtype) === "duration";
}

export function isTemporal(dtype: Dtype): dtype is TemporalDtype {
  return dtype === "date" || isDatetime(dtype) || isDuration(dtype);
}

/** Whether the exact form of the dtype's values is a bigint. */
export function isBigintBacked(dtype: Dtype): boolean {
  return dtype === "int64" || dtype === "uint64" || isDatetime(dtype) || isDuration(dtype);
}
