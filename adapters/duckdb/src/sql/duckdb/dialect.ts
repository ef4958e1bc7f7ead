import { isFloat } from "@isoframe/standard/dtypes";
import type { Call } from "@isoframe/standard/plan/expression";
import type { Dialect } from "../dialect.ts";
import { arithmetic } from "./arithmetic.ts";
import { casts } from "./cast.ts";
import { comparison } from "./comparison.ts";
import { logic } from "./logic.ts";
import { math } from "./math.ts";
import { nulls } from "./nulls.ts";
import { reductions } from "./reductions.ts";
import { strings } from "./strings.ts";
import { canName, cast, double, identifier, literal, raise } from "./syntax.ts";
import { hasNamedZone, time } from "./time.ts";
import { orderedFunctions } from "./window.ts";

function readsNamedZone({ fn, args, dtype }: Call): boolean {
  const from = args[0]!.dtype;
  if (fn !== "cast") return Object.hasOwn(time, fn) && hasNamedZone(from);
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
    ...strings,
  },
  windowFunctions: { ...reductions, ...orderedFunctions },
  refusal(call) {
    if (call.dtype === "unknown") return 'its "unknown" operands may have no SQL type in common';
    return readsNamedZone(call) ? "named time zones need DuckDB's ICU extension" : undefined;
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
  fence: (query) => `${query} OFFSET 0`,
  positionalJoin: "POSITIONAL JOIN",
};
