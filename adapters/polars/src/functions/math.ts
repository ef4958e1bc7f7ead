import type { Call, MathFunctions } from "@isoframe/standard/plan/expression";
import type { PolarsContext } from "../corrections.ts";
import { type Expr, when } from "../library/expr.ts";
import { float } from "../library/literals.ts";
import { polarsType } from "../library/types.ts";
import type { Family } from "./lowerings.ts";

/** Beyond this, x * x + 1 is x * x in a double, and both asinh and acosh are log(2x). */
const LARGE = 2 ** 28;

type Lower = (args: readonly Expr[], call: Call, context: PolarsContext) => Expr;

function log(x: Expr): Expr {
  return x.call("Log", float(Math.E));
}

function sqrt(x: Expr): Expr {
  return x.call({ Pow: "Sqrt" });
}

function trigonometric(name: string): (args: readonly Expr[]) => Expr {
  return ([x]) => x!.call({ Trigonometry: name });
}

/** `accurate` works on doubles. */
function inverseHyperbolic(
  name: string,
  accurate: (x: Expr, context: PolarsContext) => Expr,
): Lower {
  return (args, { dtype }, context) =>
    context.corrects("inverse-hyperbolic")
      ? accurate(args[0]!.cast("Float64"), context).cast(polarsType(dtype))
      : trigonometric(name)(args);
}

function odd(ofMagnitude: (x: Expr) => Expr): (x: Expr) => Expr {
  return (x) => {
    const result = ofMagnitude(x.abs());
    return when(x.lt(float(0)), result.call("Negate"), result);
  };
}

function logOfDoubleIfLarge(x: Expr, otherwise: Expr): Expr {
  return when(x.gt(float(LARGE)), log(x).add(float(Math.LN2)), otherwise);
}

function acosh(x: Expr, context: PolarsContext): Expr {
  context.composes();
  const excess = x.sub(float(1));
  const nearOne = excess.add(sqrt(excess.mul(x.add(float(1))))).call("Log1p");
  return when(x.lt(float(1)), float(NaN), logOfDoubleIfLarge(x, nearOne));
}

export const math: Family<MathFunctions> = {
  isFinite: ([x]) => x!.isFinite(),
  floor: ([x]) => x!.call("Floor"),
  ceil: ([x]) => x!.call("Ceil"),
  round: ([x]) => x!.call({ Round: { decimals: 0, mode: "HalfToEven" } }),
  sqrt: ([x]) => sqrt(x!),
  exp: ([x]) => x!.call("Exp"),
  log: ([x], { dtype }) => log(x!.cast("Float64")).cast(polarsType(dtype)),
  sin: trigonometric("Sin"),
  cos: trigonometric("Cos"),
  tan: trigonometric("Tan"),
  asin: trigonometric("ArcSin"),
  acos: trigonometric("ArcCos"),
  atan: trigonometric("ArcTan"),
  atan2: ([y, x]) => y!.call("Atan2", x!),
  sinh: trigonometric("Sinh"),
  cosh: trigonometric("Cosh"),
  tanh: trigonometric("Tanh"),
  asinh: inverseHyperbolic(
    "ArcSinh",
    odd((x) => logOfDoubleIfLarge(x, x.call({ Trigonometry: "ArcSinh" }))),
  ),
  acosh: inverseHyperbolic("ArcCosh", acosh),
  atanh: inverseHyperbolic(
    "ArcTanh",
    odd((x) => x.call({ Trigonometry: "ArcTanh" })),
  ),
};
