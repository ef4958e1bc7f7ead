import { chain, infix, lambda, named, operation, prefix, sql } from "@isoframe/sql/tree/build";
import type { Operator, Sql } from "@isoframe/sql/tree/nodes";
import {
  type Dtype,
  dtypeName,
  isFloat,
  isInteger,
  isUnsigned,
} from "@isoframe/standard/dtypes/dtype";
import type { ArithmeticFunctions, Expression } from "@isoframe/standard/plan/expression";
import { MAX_WRITTEN_POWER } from "../../choices.ts";
import type { CallSite, FunctionTable } from "../sites.ts";
import { cast, literal, rangeClue, roundedToFloat32 } from "../syntax.ts";

/** With this many factors of at least 2, a product has left every integer dtype. */
export const MAX_FACTORS = 64;

function constantOf(expression: Expression | undefined): number | undefined {
  return expression?.kind === "literal" && expression.value !== null
    ? Number(expression.value)
    : undefined;
}

/** Multiplies integers exactly, and fails on overflow. The list must not be empty. */
export function productOf(list: Sql): Sql {
  const [total, factor] = [named("total"), named("factor")];
  return sql`list_reduce(${list}, ${lambda([total, factor], infix(total, "*", factor))})`;
}

/** Gives a double the call's float dtype. */
export function asFloat(operand: Sql, { call, corrects, share }: CallSite): Sql {
  if (call.dtype === "float64") return operand;
  return corrects("float32-overflow")
    ? roundedToFloat32(share(operand))
    : cast(operand, call.dtype);
}

function operator(symbol: Operator, noun: string): (site: CallSite) => Sql {
  return ({ args: [a, b], call, mayFail }) => {
    if (isInteger(call.dtype)) mayFail(`${noun} of ${dtypeName(call.dtype).toUpperCase()}`);
    return infix(a, symbol, b);
  };
}

/** Whether a truncated division differs from the floored one, given its remainder. */
function roundsUp(remainder: Sql, divisor: Sql, constant: number | undefined): Sql {
  return constant !== undefined && constant > 0
    ? sql`${remainder} < 0`
    : sql`${remainder} <> 0 AND (${remainder} < 0) <> (${divisor} < 0)`;
}

/** Rounds down, for a positive divisor. `dividend` appears twice. */
export function floorDivide(dividend: Sql, divisor: bigint, dtype: Dtype = "int64"): Sql {
  return operation`${dividend} // ${divisor} - ${cast(sql`${dividend} % ${divisor} < 0`, dtype)}`;
}

function floorDiv({ args, call, composes, corrects, mayFail, share }: CallSite): Sql {
  const { dtype } = call;
  if (isFloat(dtype)) {
    composes();
    return sql`floor(${args[0]} / ${args[1]})`;
  }
  const constant = constantOf(call.args[1]);
  if (!isUnsigned(dtype) && (constant ?? -1) === -1) mayFail("division");
  if (isUnsigned(dtype) || !corrects("floored-division"))
    return operation`${args[0]} // ${args[1]}`;
  const [a, b] = [share(args[0]), share(args[1])];
  return operation`${a} // ${b} - ${cast(roundsUp(sql`${a} % ${b}`, b, constant), dtype)}`;
}

function mod({ args, call, corrects, share }: CallSite): Sql {
  const { dtype } = call;
  if (isUnsigned(dtype) || !corrects("floored-remainder")) return infix(args[0], "%", args[1]);
  const constant = constantOf(call.args[1]);
  const b = share(args[1]);
  // The least integer overflows when divided by -1, and 1 leaves the same remainder.
  const mayOverflow = isInteger(dtype) && (constant ?? -1) === -1;
  const divisor = mayOverflow
    ? sql`CASE WHEN ${b} = -1 THEN ${literal(1, dtype)} ELSE ${b} END`
    : b;
  const rest = share(infix(args[0], "%", divisor));
  return sql`CASE WHEN ${roundsUp(rest, b, constant)} THEN ${rest} + ${b} ELSE ${rest} END`;
}

/** `pow` gives a double, which holds every 32-bit result but not every 64-bit one. */
function exactPower(base: Sql, exponent: Sql, { call, composes, mayFail }: CallSite): Sql {
  composes();
  mayFail("multiplication");
  const constant = constantOf(call.args[1]) ?? 0;
  if (constant >= 1 && constant <= MAX_WRITTEN_POWER)
    return chain("*", Array<Sql>(constant).fill(base));
  const one = literal(1, call.dtype);
  const factors = sql`repeat([${base}], CAST(least(${exponent}, ${MAX_FACTORS}) AS BIGINT))`;
  return sql`CASE WHEN ${base} IS NULL OR ${exponent} IS NULL THEN NULL WHEN ${exponent} <= 0 THEN ${one}
    WHEN ${base} = -1 AND ${exponent} % 2 = 1 THEN ${base} ELSE ${productOf(factors)} END`;
}

function pow(site: CallSite): Sql {
  const { args, call, corrects, mayFail, share } = site;
  const { dtype } = call;
  if (isFloat(dtype)) return asFloat(sql`pow(${args[0]}, ${args[1]})`, site);
  const exponent = share(args[1]);
  const isWide = dtype === "int64" || dtype === "uint64";
  let power: Sql;
  if (isWide && corrects("exact-integer-power")) power = exactPower(share(args[0]), exponent, site);
  else {
    mayFail(rangeClue(dtype));
    // An infinity would be reported as a bad value, and this is an overflow.
    const rounded = share(sql`pow(${args[0]}, ${exponent})`);
    power = cast(sql`CASE WHEN isinf(${rounded}) THEN 1e308 ELSE ${rounded} END`, dtype);
  }
  const mayBeNegative = !isUnsigned(dtype) && (constantOf(call.args[1]) ?? -1) < 0;
  return mayBeNegative && corrects("negative-exponent")
    ? sql`CASE WHEN ${exponent} >= 0 THEN ${power} END`
    : power;
}

export const arithmetic: FunctionTable<keyof ArithmeticFunctions> = {
  add: operator("+", "addition"),
  sub: operator("-", "subtraction"),
  mul: operator("*", "multiplication"),
  div: operator("/", "division"),
  floorDiv,
  mod,
  pow,
  neg({ args: [a], call, mayFail }) {
    if (isInteger(call.dtype)) mayFail("negation");
    return prefix("-", a);
  },
  abs({ args: [a], call, mayFail }) {
    if (isInteger(call.dtype)) mayFail("abs");
    return sql`abs(${a})`;
  },
};
