/** Literals, and the dtype that operands are brought to. */
import type { Dtype } from "@isoframe/standard";
import type { Value } from "../../case/case.ts";
import { SECONDS_PER_DAY } from "../values/calendar.ts";
import { cast } from "./casts.ts";
import { IllTyped, Undetermined } from "../values/cells.ts";
import {
  fromWhole,
  holds,
  isDatetime,
  isDuration,
  isFloat,
  isInteger,
  isNumeric,
  promote,
  roundTo,
  unitOf,
} from "../values/dtypes.ts";
import type { Series, World } from "../values/model.ts";

type Literal = Value | Date;

const TICKS_PER_MILLISECOND = { ms: 1n, us: 1_000n, ns: 1_000_000n };

/** The literal as a value of the dtype, or `undefined` if it does not fit. */
function adopted(literal: Literal, dtype: Dtype): Value | undefined {
  if (literal === null) return null;
  if (typeof literal === "string") return dtype === "string" ? literal : undefined;
  if (typeof literal === "boolean") return dtype === "bool" ? literal : undefined;
  const whole = (count: number | bigint, scale = 1n): Value | undefined => {
    if (typeof count === "number" && !Number.isInteger(count)) return undefined;
    const scaled = BigInt(count) * scale;
    return holds(dtype, scaled) ? fromWhole(scaled, dtype) : undefined;
  };
  const perMillisecond = TICKS_PER_MILLISECOND[unitOf(dtype)];
  if (literal instanceof Date) {
    if (dtype === "date") return whole(literal.getTime() / (1000 * SECONDS_PER_DAY));
    return isDatetime(dtype) ? whole(literal.getTime(), perMillisecond) : undefined;
  }
  if (isDuration(dtype)) return whole(literal, typeof literal === "number" ? perMillisecond : 1n);
  if (isInteger(dtype)) return whole(literal);
  if (!isFloat(dtype)) return undefined;
  const rounded = roundTo(dtype, Number(literal));
  return Number.isFinite(literal) && !Number.isFinite(rounded) ? undefined : rounded;
}

function ownDtype(literal: Literal): Dtype {
  if (literal instanceof Date) return { kind: "datetime", unit: "ms" };
  if (typeof literal === "bigint") return holds("int64", literal) ? "int64" : "uint64";
  if (typeof literal === "string") return "string";
  return typeof literal === "boolean" ? "bool" : "float64";
}

export function constant(value: Value, dtype: Dtype): Series {
  return { name: undefined, dtype, cells: [value], keepsSign: true };
}

export function typedLiteral(literal: Literal, dtype: Dtype): Series {
  const value = adopted(literal, dtype);
  if (value === undefined) throw new Undetermined("a literal does not fit its dtype");
  return constant(value, dtype);
}

export function looseLiteral(literal: Literal): Series {
  const { name, dtype, cells, keepsSign } = typedLiteral(literal, ownDtype(literal));
  return { name, dtype, cells, keepsSign, literal };
}

/** A literal in the dtype that it takes beside `dtype`. Anything else stays as it is. */
export function settle(series: Series, dtype: Dtype): Series {
  const { literal } = series;
  if (literal === undefined) return series;
  const fitting = adopted(literal, dtype);
  if (fitting !== undefined) return constant(fitting, dtype);
  const wider: Dtype[] = isInteger(dtype) ? ["int64", "uint64"] : [];
  if (isDatetime(dtype)) wider.push({ ...dtype, unit: "ms" });
  const taken = wider.find((to) => adopted(literal, to) !== undefined);
  return typedLiteral(literal, taken ?? series.dtype);
}

/** The operands in the one dtype that holds them all. */
export function unify(operands: readonly Series[], world: World): [Series, ...Series[]] {
  const firm = operands.filter(({ literal }) => literal === undefined);
  const loose = operands.filter(({ literal }) => literal !== undefined && literal !== null);
  const inTurn = [...firm, ...loose];
  const dtype = inTurn.reduce<Dtype>((sofar, operand) => {
    const own = settle(operand, sofar).dtype;
    const wider = sofar === "date" && operand.literal instanceof Date ? own : promote(sofar, own);
    if (wider === undefined) throw new IllTyped();
    return wider;
  }, inTurn[0]?.dtype ?? "float64");
  return operands.map((operand) => cast(settle(operand, dtype), dtype, world)) as [
    Series,
    ...Series[],
  ];
}

/** Integers become float64, and a float stays as it is. */
export function unifyAsFloats(operands: readonly Series[], world: World): [Series, ...Series[]] {
  const unified = unify(operands, world);
  if (!isNumeric(unified[0].dtype)) throw new IllTyped();
  if (isFloat(unified[0].dtype)) return unified;
  return unified.map((operand) => cast(operand, "float64", world)) as [Series, ...Series[]];
}

/** What fills or clips a column, in that column's own dtype. */
export function asFiller(filler: Series, dtype: Dtype, world: World): Series {
  if (filler.literal !== undefined) return typedLiteral(filler.literal, dtype);
  const mixes = isInteger(dtype) ? isInteger(filler.dtype) : promote(dtype, filler.dtype);
  if (!mixes) throw new IllTyped();
  return cast(filler, dtype, world);
}
