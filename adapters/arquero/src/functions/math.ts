import type { Call, MathFunctions } from "@isoframe/standard/plan/expression";
import { floatResult } from "./arithmetic.ts";
import type { ArqueroContext } from "../corrections.ts";
import { ANY_FLOAT } from "../library/code.ts";
import { computed, type Value } from "../library/scope.ts";
import { propagatingNulls } from "../library/value.ts";

/** Arquero's function of the same name. */
function sameName(args: readonly Value[], { fn, dtype }: Call, context: ArqueroContext): Value {
  return floatResult(args, `op.${fn}(${args.map(({ code }) => code).join()})`, dtype, context);
}

/** A whole number next to a float32 is a float32, and needs no rounding. */
function wholeNumber(args: readonly Value[], { fn }: Call): Value {
  return computed(args, `op.${fn}(${args[0]!.code})`, ANY_FLOAT);
}

export const math = propagatingNulls<keyof MathFunctions>({
  isFinite: (args) => computed(args, `op.is_finite(${args[0]!.code})`),
  floor: wholeNumber,
  ceil: wholeNumber,
  round(args, call, context) {
    if (!context.corrects("half-to-even")) return wholeNumber(args, call);
    const shared = args[0]!.scope.share(args[0]!);
    const x = shared.code;
    const code = `op.round(${x}) - ${x} == 0.5 ? 2 * op.round(${x} / 2) : op.round(${x})`;
    return computed([shared], code, ANY_FLOAT);
  },
  sqrt: sameName,
  exp: sameName,
  log: sameName,
  sin: sameName,
  cos: sameName,
  tan: sameName,
  asin: sameName,
  acos: sameName,
  atan: sameName,
  atan2: sameName,
  sinh: sameName,
  cosh: sameName,
  tanh: sameName,
  asinh: sameName,
  acosh: sameName,
  atanh: sameName,
});
