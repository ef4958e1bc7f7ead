import {
  FLOAT_TEXT,
  INTEGER_TEXT,
  LEAST_PLAIN_FLOAT,
  PLAIN_FLOAT_LIMIT,
} from "@isoframe/standard/data/text-forms";
import {
  type Dtype,
  dtypeName,
  formatDtype,
  isDatetime,
  isFloat,
  isInteger,
  isNumeric,
  isTemporal,
} from "@isoframe/standard/dtypes/dtype";
import { castAlwaysSucceeds } from "@isoframe/standard/dtypes/promotion";
import { OverflowError, show, ValueError } from "@isoframe/standard/basics/errors";
import type { Call } from "@isoframe/standard/plan/expression";
import { originOf } from "@isoframe/standard/plan/inspect";
import { operate } from "./arithmetic.ts";
import type { DanfoContext } from "../corrections.ts";
import { type Compute, type Family, propagating } from "./elementwise.ts";
import { asFloats, asIntegers } from "../library/numbers.ts";
import { type Cell, type Cells, inPlace } from "../library/table.ts";

function asType(cells: Cells, dtype: "float32" | "int32" | "string"): Cells {
  return inPlace(cells, (series, options) => series.asType(dtype, options));
}

function refusal(cell: Cell, call: Call<"cast">): [problem: string, remedy: string] {
  return [
    `${show(cell)}${originOf(call)} cannot be cast to ${formatDtype(call.dtype)}.`,
    "Filter such rows out, or replace their values, first.",
  ];
}

function parse(texts: Cells, call: Call<"cast">, context: DanfoContext): Cells {
  const to = call.dtype;
  const syntax = new RegExp(isFloat(to) ? FLOAT_TEXT : INTEGER_TEXT);
  const wrong = texts.find((text) => text !== null && !syntax.test(text as string));
  if (wrong !== undefined && context.corrects("strict-parsing"))
    throw new ValueError(...refusal(wrong, call));
  return asType(texts, isFloat(to) ? "float32" : "int32");
}

/** Whether JavaScript writes the number with an exponent. */
function hasExponent(cell: Cell): boolean {
  const magnitude = Math.abs(cell as number);
  return magnitude >= PLAIN_FLOAT_LIMIT || (magnitude > 0 && magnitude < LEAST_PLAIN_FLOAT);
}

function truncate(floats: Cells, call: Call<"cast">, context: DanfoContext): Cells {
  const wrong = floats.find((cell) => cell !== null && !Number.isFinite(cell));
  if (wrong !== undefined && context.corrects("checked-cast"))
    throw new ValueError(...refusal(wrong, call));
  if (!floats.some(hasExponent) || !context.corrects("truncating-cast"))
    return asType(floats, "int32");
  context.composes();
  return operate(floats, "sub", operate(floats, "mod", 1));
}

const convert: Compute<"cast"> = ([cells], call, context) => {
  const [from, to] = [call.args[0]!.dtype, call.dtype];
  if (to === "string") return asType(cells, "string");
  if (from === "string") return parse(cells, call, context);
  return isFloat(from) && isInteger(to) ? truncate(cells, call, context) : asType(cells, "float32");
};

function checkRange(cells: Cells, call: Call<"cast">, context: DanfoContext): Cells {
  const [from, to] = [call.args[0]!.dtype, call.dtype];
  if (isInteger(to) && !castAlwaysSucceeds(from, to))
    return asIntegers(cells, to, context, {
      correction: "checked-cast",
      error: (cell) => new OverflowError(...refusal(cell, call)),
    });
  if (to === "float32" && !castAlwaysSucceeds(from, to)) {
    const wrong = cells.find(
      (cell) => Number.isFinite(cell) && !Number.isFinite(Math.fround(cell as number)),
    );
    if (wrong !== undefined && context.corrects("checked-cast"))
      throw new OverflowError(...refusal(wrong, call));
  }
  return asFloats(cells, to, context);
}

/** Whether a cast to or from a temporal dtype leaves each count of days or ticks as it is. */
function keepsCount(from: Dtype, to: Dtype): boolean {
  if (isDatetime(from) && isDatetime(to)) return from.unit === to.unit;
  return isNumeric(from) || isNumeric(to);
}

const betweenPlainDtypes = propagating(convert, checkRange);

export const cast: Family<"cast"> = {
  cast(args, call, context) {
    const [from, to] = [call.args[0]!.dtype, call.dtype];
    // Danfo.js has one integer dtype and none for times, so a cast to another has no call of its own.
    if (isTemporal(from) || isTemporal(to) || (isInteger(to) && to !== "int32")) context.composes();
    if (!isTemporal(from) && !isTemporal(to)) return betweenPlainDtypes(args, call, context);
    if (keepsCount(from, to)) return args[0]!;
    return context.emulate(`Danfo.js has no cast from ${dtypeName(from)} to ${dtypeName(to)}`);
  },
};
