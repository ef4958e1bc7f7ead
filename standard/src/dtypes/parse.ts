/** Dtypes as users write them, which have to be checked. */
import { checkArguments } from "../basics/signature.ts";
import {
  type AnyList,
  datetime,
  type Dtype,
  dtypeName,
  duration,
  INTEGER_RANGES,
  isDatetime,
  isDuration,
  isFloat,
  isInteger,
  isNumeric,
  isTemporal,
  isUnsigned,
  sameDtype,
  type StructField,
  type TimeUnit,
} from "./dtype.ts";
import { DTypeError, show, ValueError } from "../basics/errors.ts";
import { checkDtypeDepth, isCheckedNested, listDtype, structDtype } from "./nested.ts";

const PLAIN_DTYPES = [
  "bool",
  ...Object.keys(INTEGER_RANGES),
  "float32",
  "float64",
  "string",
  "date",
];

/** Checks a list or struct dtype that a user wrote. Gives `undefined` if it is neither. */
function parseNestedDtype(dtype: unknown, depth: number): Dtype | undefined {
  if (isCheckedNested(dtype)) return dtype;
  const { kind, inner, fields } = (dtype ?? {}) as {
    kind?: unknown;
    inner?: unknown;
    fields?: unknown;
  };
  if (kind === "list") return listDtype(parseDtype(inner, checkDtypeDepth(depth + 1)));
  if (kind !== "struct" || !Array.isArray(fields)) return undefined;
  return structDtype(
    (fields as (StructField | null)[]).map((field) => ({
      name: field?.name as string,
      dtype: parseDtype(field?.dtype, checkDtypeDepth(depth + 1)),
    })),
  );
}

/** Checks a dtype that a user wrote, and returns a frozen copy. */
export function parseDtype(dtype: unknown, depth = 0): Dtype {
  if (typeof dtype === "string" && PLAIN_DTYPES.includes(dtype)) return dtype as Dtype;
  const parameters = (dtype ?? {}) as { kind?: unknown; unit: TimeUnit; timeZone?: string };
  if (parameters.kind === "datetime") return datetime(parameters.unit, parameters.timeZone);
  if (parameters.kind === "duration") return duration(parameters.unit);
  const nested = parseNestedDtype(dtype, depth);
  if (nested !== undefined) return nested;
  throw new DTypeError(
    `${show(dtype)} is not a dtype that can be asked for.`,
    `Use one of ${PLAIN_DTYPES.join(", ")}, datetime(unit), duration(unit), list(dtype) or struct({ … }).`,
  );
}

/** Whether a user meant this as a dtype, rightly or wrongly, rather than as a name or a value. */
export function isWrittenDtype(value: unknown): boolean {
  return typeof value === "string"
    ? PLAIN_DTYPES.includes(value)
    : typeof (value as Partial<AnyList> | null)?.kind === "string";
}

const DTYPE_KINDS = {
  "signed integer": (dtype: Dtype): boolean => isInteger(dtype) && !isUnsigned(dtype),
  "unsigned integer": isUnsigned,
  integral: isInteger,
  floating: isFloat,
  numeric: isNumeric,
  temporal: isTemporal,
  datetime: isDatetime,
  duration: isDuration,
  list: (dtype: Dtype): boolean => dtypeName(dtype) === "list",
  struct: (dtype: Dtype): boolean => dtypeName(dtype) === "struct",
};

/** A family of dtypes that `isDtype` can ask about. */
export type DtypeKind = keyof typeof DTYPE_KINDS;

/**
 * Whether `dtype` is the given dtype, belongs to the given kind, or matches any of several.
 *
 * @example isDtype("int32", ["floating", "integral"]) // true
 */
export function isDtype(
  dtype: Dtype,
  kind: Dtype | DtypeKind | readonly (Dtype | DtypeKind)[],
): boolean {
  checkArguments("isDtype(dtype, kind)", arguments);
  if (dtype !== "unknown" && !isWrittenDtype(dtype)) {
    throw new ValueError(
      `isDtype needs a dtype to ask about, not ${show(dtype)}.`,
      "Pass column.dtype, or frame.schema[name].",
    );
  }
  return [kind].flat().some((one) => {
    if (typeof one === "string" && Object.hasOwn(DTYPE_KINDS, one)) {
      return DTYPE_KINDS[one as DtypeKind](dtype);
    }
    if (typeof one === "string" && one !== "unknown" && !PLAIN_DTYPES.includes(one)) {
      throw new DTypeError(
        `${show(one)} is neither a dtype nor a kind of dtype.`,
        `The kinds are: ${Object.keys(DTYPE_KINDS).join(", ")}.`,
      );
    }
    return sameDtype(dtype, one === "unknown" ? one : parseDtype(one));
  });
}
