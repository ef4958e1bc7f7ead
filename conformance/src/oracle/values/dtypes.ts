/** The oracle's own reading of the dtypes. */
import type {
  DatetimeDtype,
  Dtype,
  DurationDtype,
  ListDtype,
  StructDtype,
  TimeUnit,
} from "@isoframe/standard";

export const TICKS_PER_SECOND: Readonly<Record<TimeUnit, bigint>> = {
  ms: 10n ** 3n,
  us: 10n ** 6n,
  ns: 10n ** 9n,
};

export function kindOf(dtype: Dtype): string {
  return typeof dtype === "string" ? dtype : dtype.kind;
}

export function isSame(left: Dtype, right: Dtype): boolean {
  if (typeof left === "string" || typeof right === "string") return left === right;
  if (isListDtype(left)) return isListDtype(right) && isSame(left.inner, right.inner);
  if (isStructDtype(left)) {
    if (!isStructDtype(right) || left.fields.length !== right.fields.length) return false;
    return left.fields.every(
      ({ name, dtype }, at) =>
        name === right.fields[at]!.name && isSame(dtype, right.fields[at]!.dtype),
    );
  }
  return (
    left.kind === right.kind && unitOf(left) === unitOf(right) && zoneOf(left) === zoneOf(right)
  );
}

export const isUnsigned = (dtype: Dtype): boolean =>
  dtype === "uint8" || dtype === "uint16" || dtype === "uint32" || dtype === "uint64";
export const isInteger = (dtype: Dtype): boolean =>
  dtype === "int32" ||
  dtype === "int64" ||
  dtype === "int16" ||
  dtype === "int8" ||
  isUnsigned(dtype);
export const isFloat = (dtype: Dtype): boolean => dtype === "float64" || dtype === "float32";
export const isNumeric = (dtype: Dtype): boolean => isInteger(dtype) || isFloat(dtype);
export const isDatetime = (dtype: Dtype): dtype is DatetimeDtype => kindOf(dtype) === "datetime";
export const isDuration = (dtype: Dtype): dtype is DurationDtype => kindOf(dtype) === "duration";
export const isPointInTime = (dtype: Dtype): boolean => dtype === "date" || isDatetime(dtype);
export const isTemporal = (dtype: Dtype): boolean => isPointInTime(dtype) || isDuration(dtype);

export const isListDtype = (dtype: Dtype): dtype is ListDtype => kindOf(dtype) === "list";
export const isStructDtype = (dtype: Dtype): dtype is StructDtype => kindOf(dtype) === "struct";
export const isNested = (dtype: Dtype): boolean => isListDtype(dtype) || isStructDtype(dtype);

export function listDepth(dtype: Dtype): number {
  return isListDtype(dtype) ? 1 + listDepth(dtype.inner) : 0;
}

export function zoneOf(dtype: Dtype): string | undefined {
  return isDatetime(dtype) ? dtype.timeZone : undefined;
}

/** A date counts as milliseconds wherever it meets a unit. */
export function unitOf(dtype: Dtype): TimeUnit {
  return isDatetime(dtype) || isDuration(dtype) ? dtype.unit : "ms";
}

export function finestUnit(left: Dtype, right: Dtype): TimeUnit {
  return (["ns", "us", "ms"] as const).find((unit) => [left, right].map(unitOf).includes(unit))!;
}

/** The width of an integer, or of the count behind a temporal value. */
export function bitsOf(dtype: Dtype): number {
  if (dtype === "int32" || dtype === "uint32" || dtype === "float32" || dtype === "date") return 32;
  if (typeof dtype !== "string" || dtype === "int64" || dtype === "uint64" || dtype === "float64")
    return 64;
  return dtype === "int16" || dtype === "uint16" ? 16 : 8;
}

export function wrap(whole: bigint, dtype: Dtype): bigint {
  const bits = bitsOf(dtype);
  return isUnsigned(dtype) ? BigInt.asUintN(bits, whole) : BigInt.asIntN(bits, whole);
}

export function holds(dtype: Dtype, whole: bigint): boolean {
  return wrap(whole, dtype) === whole;
}

/** A whole number in the JS type that the dtype's values have. */
export function fromWhole(whole: bigint, dtype: Dtype): number | bigint {
  return bitsOf(dtype) === 64 ? whole : Number(whole);
}

export function roundTo(dtype: Dtype, float: number): number {
  return dtype === "float32" ? Math.fround(float) : float;
}

/** The dtype of a sum or a product. */
export function totalOf(dtype: Dtype): Dtype {
  if (!isInteger(dtype)) return dtype;
  return isUnsigned(dtype) ? "uint64" : "int64";
}

/** Fields are matched by name, and keep the order that they have on the left. */
function promoteFields(left: StructDtype, right: StructDtype): Dtype | undefined {
  const fields = [];
  for (const { name, dtype } of left.fields) {
    const counterpart = right.fields.find((field) => field.name === name);
    const wider = counterpart && promote(dtype, counterpart.dtype);
    if (wider === undefined) return undefined;
    fields.push({ name, dtype: wider });
  }
  return fields.length === right.fields.length ? { kind: "struct", fields } : undefined;
}

/** The smallest dtype that holds both, if they mix. */
export function promote(left: Dtype, right: Dtype): Dtype | undefined {
  if (isSame(left, right)) return left;
  if (isInteger(left) && isInteger(right)) {
    if (isUnsigned(left) === isUnsigned(right)) return bitsOf(left) > bitsOf(right) ? left : right;
    const [unsigned, signed] = isUnsigned(left) ? [left, right] : [right, left];
    const bits = Math.max(2 * bitsOf(unsigned), bitsOf(signed));
    return bits > 64 ? undefined : (`int${bits}` as Dtype);
  }
  if (isNumeric(left) && isNumeric(right)) return "float64";
  if (isStructDtype(left) && isStructDtype(right)) return promoteFields(left, right);
  if (isListDtype(left) && isListDtype(right)) {
    const inner = promote(left.inner, right.inner);
    return inner && { kind: "list", inner };
  }
  if (!(isDatetime(left) || isDuration(left)) || kindOf(left) !== kindOf(right)) return undefined;
  if ((zoneOf(left) === undefined) !== (zoneOf(right) === undefined)) return undefined;
  return { ...left, unit: finestUnit(left, right) };
}
