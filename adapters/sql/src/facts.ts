/** What is known about a column's values, so that a guard is written only where it can matter. */
import { type ColumnData, isValid } from "@isoframe/standard/data/column-data";
import { type Dtype, isFloat, isInteger } from "@isoframe/standard/dtypes/dtype";
import { isNested } from "@isoframe/standard/dtypes/nested";
import type { AnyFunctionName, Call, Literal } from "@isoframe/standard/plan/expression";

/** Each says what the column may hold: `false` is a promise, and `true` is always safe. */
export interface Facts {
  readonly null: boolean;
  readonly nan: boolean;
  readonly negativeZero: boolean;
  readonly nonAscii: boolean;
}

const NON_ASCII = /[\u0080-\uffff]/;
const PLAIN: Facts = { null: false, nan: false, negativeZero: false, nonAscii: false };

/** All that the dtype alone tells. */
export function factsOfDtype(dtype: Dtype): Facts {
  const float = isFloat(dtype);
  return { null: true, nan: float, negativeZero: float, nonAscii: dtype === "string" };
}

export function factsOfData({ dtype, values, validity, length }: ColumnData): Facts {
  let [nan, negativeZero] = [false, false];
  if (isFloat(dtype)) {
    for (let row = 0; row < length; row++) {
      const value = values[row] as number;
      if (value !== value) nan ||= isValid(validity, row);
      else if (value === 0) negativeZero ||= 1 / value < 0;
    }
  }
  const nonAscii = dtype === "string" && (values as string[]).some((text) => NON_ASCII.test(text));
  return { null: validity !== null, nan, negativeZero, nonAscii };
}

export function factsOfLiteral({ value }: Literal): Facts {
  return {
    null: value === null,
    nan: Number.isNaN(value),
    negativeZero: Object.is(value, -0),
    nonAscii: typeof value === "string" && NON_ASCII.test(value),
  };
}

/** The facts of a column whose values come from any of these. */
export function unionOfFacts(all: readonly Facts[]): Facts {
  return all.reduce(
    (a, b) => ({
      null: a.null || b.null,
      nan: a.nan || b.nan,
      negativeZero: a.negativeZero || b.negativeZero,
      nonAscii: a.nonAscii || b.nonAscii,
    }),
    PLAIN,
  );
}

const PICKS_AN_OPERAND: readonly AnyFunctionName[] = ["coalesce", "when"];
const NULL_FROM_INTEGERS: readonly AnyFunctionName[] = ["floorDiv", "mod", "pow"];

export function factsOfCall({ fn, dtype, args }: Call, operands: readonly Facts[]): Facts {
  const given = unionOfFacts(operands);
  if (PICKS_AN_OPERAND.includes(fn)) return given;
  if (fn === "isNull" || fn === "isIn") return PLAIN;
  // Nothing is known of what lies within a list or a struct.
  if (fn === "iterate" || [dtype, ...args.map((arg) => arg.dtype)].some(isNested))
    return factsOfDtype(dtype);
  const from = args[0]!.dtype;
  if (fn === "cast" && isFloat(dtype) && !isFloat(from) && from !== "string")
    return { ...PLAIN, null: given.null };
  // A database may have infinite dates, which have no components.
  const makesNull = isInteger(dtype) && (NULL_FROM_INTEGERS.includes(fn) || from === "date");
  return { ...factsOfDtype(dtype), null: given.null || makesNull };
}
