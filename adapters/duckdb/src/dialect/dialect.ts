import { regexRefusal } from "@isoframe/reference/regex/library-limits";
import type { Dialect } from "@isoframe/sql/dialect";
import { sql } from "@isoframe/sql/tree/build";
import { isFloat } from "@isoframe/standard/dtypes/dtype";
import type { Call } from "@isoframe/standard/plan/expression";
import { MAX_COPIED_LENGTH, MAX_FUSED_DEPTH, MAX_GROWTH, MAX_REPEATED_LENGTH } from "../choices.ts";
import type { CorrectionId } from "../corrections.ts";
import { arithmetic } from "./functions/arithmetic.ts";
import { casts } from "./functions/cast.ts";
import { comparison } from "./functions/comparison.ts";
import { listReductions } from "./functions/list-reductions.ts";
import { lists } from "./functions/lists.ts";
import { logic } from "./functions/logic.ts";
import { loops } from "./functions/loops.ts";
import { math } from "./functions/math.ts";
import { keepingTypes } from "./functions/null-constants.ts";
import { nulls } from "./functions/nulls.ts";
import { strings } from "./functions/strings.ts";
import { structs } from "./functions/structs.ts";
import { hasNamedZone, time } from "./functions/time.ts";
import { bind, bound, lambdaDepth } from "./lambdas.ts";
import { MAX_LAMBDA_DEPTH } from "./nested-syntax.ts";
import type { FunctionTable, WindowTable } from "./sites.ts";
import { reductions } from "./steps/reductions.ts";
import { sortTuning } from "./steps/sort.ts";
import { orderedFunctions } from "./steps/window.ts";
import { canName, cast, double, literal, raise, SYNTAX } from "./syntax.ts";

function readsNamedZone({ fn, args, dtype }: Call): boolean {
  if (fn !== "cast") return Object.hasOwn(time, fn) && hasNamedZone(args[0]!.dtype);
  const from = args[0]!.dtype;
  if (dtype === "date") return hasNamedZone(from);
  return (from === "date" || from === "string") && hasNamedZone(dtype);
}

export const duckdbDialect: Dialect<CorrectionId> = {
  syntax: SYNTAX,
  functions: {
    ...arithmetic,
    ...comparison,
    ...logic,
    ...nulls,
    ...casts,
    ...time,
    ...math,
    ...keepingTypes({ ...strings, ...structs, ...lists, ...listReductions, ...loops }),
  } satisfies FunctionTable,
  windowFunctions: { ...reductions, ...orderedFunctions } satisfies WindowTable,
  refusal(call) {
    if (call.dtype === "unknown") return 'its "unknown" operands may have no SQL type in common';
    if ((call.fn === "lambda" || call.fn === "iterate") && lambdaDepth(call) > MAX_LAMBDA_DEPTH)
      return "DuckDB takes too long to plan lambdas that lie so deep within one another";
    return readsNamedZone(call)
      ? "named time zones need DuckDB's ICU extension"
      : regexRefusal(call);
  },
  canName,
  literal({ value, dtype }, context) {
    // The product is always -0, but the optimizer cannot take it for a constant.
    return Object.is(value, -0) && isFloat(dtype) && context.corrects("negative-zero-literal")
      ? cast(sql`random() * ${double(-0)}`, dtype)
      : literal(value, dtype);
  },
  safeguards: {
    renameColumns: "column-aliases",
    fenceDroppedRows: "dropped-rows-stay-dropped",
    copyFloatKeys: "sort-keeps-negative-zero",
    isolateSlices: "slice-before-join",
    breakTies: "stable-sort",
    orderAfterWindow: "window-row-order",
    orderAfterUnion: "window-after-concat",
  },
  limits: {
    maxGrowth: MAX_GROWTH,
    maxRepeatedLength: MAX_REPEATED_LENGTH,
    maxCopiedLength: MAX_COPIED_LENGTH,
    maxFusedDepth: MAX_FUSED_DEPTH,
  },
  hasRowOrder: true,
  hasPositionalJoins: true,
  raise,
  lambdas: { bind, bound },
  unnesting: {
    elementsOf: (list) => sql`unnest(${list})`,
    placesIn: (list) => sql`unnest(range(len(${list})))`,
  },
  sortTuning,
};
