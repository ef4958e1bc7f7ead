import { regexRefusal } from "@isoframe/reference/regex/library-limits";
import { isFloat } from "@isoframe/standard/dtypes";
import type { Call } from "@isoframe/standard/plan/expression";
import type { Dialect } from "../dialect.ts";
import { arithmetic } from "./arithmetic.ts";
import { casts } from "./cast.ts";
import { comparison } from "./comparison.ts";
import { bind, bound, lambdaDepth } from "./lambdas.ts";
import { listReductions } from "./list-reductions.ts";
import { lists } from "./lists.ts";
import { logic } from "./logic.ts";
import { loops } from "./loops.ts";
import { math } from "./math.ts";
import { MAX_LAMBDA_DEPTH } from "./nested-syntax.ts";
import { keepingTypes } from "./null-constants.ts";
import { nulls } from "./nulls.ts";
import { reductions } from "./reductions.ts";
import { strings } from "./strings.ts";
import { structs } from "./structs.ts";
import { canName, cast, double, fail, identifier, literal, raise } from "./syntax.ts";
import { hasNamedZone, time } from "./time.ts";
import { orderedFunctions } from "./window.ts";

function readsNamedZone({ fn, args, dtype }: Call): boolean {
  if (fn !== "cast") return Object.hasOwn(time, fn) && hasNamedZone(args[0]!.dtype);
  const from = args[0]!.dtype;
  if (dtype === "date") return hasNamedZone(from);
  return (from === "date" || from === "string") && hasNamedZone(dtype);
}

export const duckdbDialect: Dialect = {
  functions: {
    ...arithmetic,
    ...comparison,
    ...logic,
    ...nulls,
    ...casts,
    ...time,
    ...math,
    ...keepingTypes({ ...strings, ...structs, ...lists, ...listReductions, ...loops }),
  },
  windowFunctions: { ...reductions, ...orderedFunctions },
  refusal(call) {
    if (call.dtype === "unknown") return 'its "unknown" operands may have no SQL type in common';
    if ((call.fn === "lambda" || call.fn === "iterate") && lambdaDepth(call) > MAX_LAMBDA_DEPTH)
      return "DuckDB takes too long to plan lambdas that lie so deep within one another";
    return readsNamedZone(call)
      ? "named time zones need DuckDB's ICU extension"
      : regexRefusal(call);
  },
  identifier,
  canName,
  literal({ value, dtype }, context) {
    // The product is always -0, but the optimizer cannot take it for a constant.
    return Object.is(value, -0) && isFloat(dtype) && context.corrects("negative-zero-literal")
      ? cast(`random() * ${double(-0)}`, dtype)
      : literal(value, dtype);
  },
  raise,
  fail,
  bind,
  bound,
  elementsOf: (list) => `unnest(${list})`,
  placesIn: (list) => `unnest(range(len(${list})))`,
  fence: (query) => `${query} OFFSET 0`,
};
