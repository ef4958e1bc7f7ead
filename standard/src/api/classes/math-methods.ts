import type { Dtype, NumericDtype } from "../../dtypes/dtype.ts";
import { show, ValueError } from "../../basics/errors.ts";
import {
  clip,
  floatFunction,
  type FloatFunction,
  isFiniteTerm,
  logarithm,
  round,
  toWhole,
} from "../../terms/math.ts";
import { checkInteger } from "../../basics/arguments.ts";
import type { Kind } from "../recipes/internal.ts";
import type {
  ArithmeticDtype,
  Comparable,
  Fitting,
  Floating,
  Having,
  Input,
  Lifted,
  Of,
} from "./types.ts";
import type { Leaf, Within } from "./nested-types.ts";

import { OperandBase } from "./operand-base.ts";
import { checkClass } from "../../basics/signature.ts";

/** What each method takes. A test fails for one that is left out. */
const SIGNATURES = [
  "isFinite()",
  "clip(lower?, upper?)",
  "round(decimals?)",
  "floor()",
  "ceil()",
  "log(base?)",
  "atan2(x)",
  "sqrt()",
  "exp()",
  "sin()",
  "cos()",
  "tan()",
  "asin()",
  "acos()",
  "atan()",
  "sinh()",
  "cosh()",
  "tanh()",
  "asinh()",
  "acosh()",
  "atanh()",
];

export type Numeric<D extends Dtype> = Having<Leaf<D>, NumericDtype, "numbers">;
export type Additive<D extends Dtype> = Having<Leaf<D>, ArithmeticDtype, "numbers or times">;

/** The rounding and real functions of the math extension, for `Expr`, `Column` and `Scalar`. */
export abstract class MathMethods<
  K extends Kind,
  D extends Dtype,
  N extends string,
> extends OperandBase<K, D, N> {
  /** @internal */
  static readonly checked: object = /* @__PURE__ */ checkClass(MathMethods, SIGNATURES);

  /** Whether the value is neither NaN nor infinite. */
  isFinite(this: Numeric<D>): Of<K, Within<D, "bool">, N>;
  isFinite(): unknown {
    return this.apply(([term]) => isFiniteTerm(term));
  }

  /** Moves a value that lies beyond a bound onto it. A null bound is open. */
  clip<I extends Input = null, J extends Input = null>(
    this: Additive<D>,
    lower?: Comparable<I, Leaf<D>>,
    upper?: Comparable<J, Leaf<D>>,
  ): Lifted<K, D, N, I | J, Leaf<D>>;
  clip(lower: Input = null, upper: Input = null): unknown {
    return this.apply(([term, low, high]) => clip(term, low!, high!), lower, upper);
  }

  /** Rounds to a number of decimals, with a half going to the even digit. */
  round(this: Numeric<D>, decimals?: number): Of<K, D, N>;
  round(decimals = 0): unknown {
    const places = checkInteger("the decimals of round", decimals, 0, 22);
    return this.apply(([term]) => round(term, places));
  }

  /** Rounds down. The dtype stays the same. */
  floor(this: Numeric<D>): Of<K, D, N>;
  floor(): unknown {
    return this.apply(([term]) => toWhole("floor", term));
  }

  /** Rounds up. The dtype stays the same. */
  ceil(this: Numeric<D>): Of<K, D, N>;
  ceil(): unknown {
    return this.apply(([term]) => toWhole("ceil", term));
  }

  /** The logarithm, natural unless a base is given. */
  log(this: Numeric<D>, base?: number): Of<K, Within<D, Floating<Leaf<D>>>, N>;
  log(base?: number): unknown {
    if (base !== undefined && !(Number.isFinite(base) && base > 0 && base !== 1)) {
      throw new ValueError(
        `the base of log must be a positive number other than 1, not ${show(base)}.`,
      );
    }
    return this.apply(([term]) => logarithm(term, base));
  }

  /** The angle of the point whose `y` is this value. */
  atan2<I extends Input>(
    this: Numeric<D>,
    x: Fitting<I, NumericDtype>,
  ): Lifted<K, D, N, I, Floating<Leaf<D>>>;
  atan2(x: Input): unknown {
    return this.apply((terms) => floatFunction("atan2", ...terms), x);
  }

  /** The square root, which is NaN below zero. */
  sqrt(this: Numeric<D>): Of<K, Within<D, Floating<Leaf<D>>>, N>;
  sqrt(): unknown {
    return this.float("sqrt");
  }

  /** e to the power of the value. */
  exp(this: Numeric<D>): Of<K, Within<D, Floating<Leaf<D>>>, N>;
  exp(): unknown {
    return this.float("exp");
  }

  /** The sine of an angle in radians. */
  sin(this: Numeric<D>): Of<K, Within<D, Floating<Leaf<D>>>, N>;
  sin(): unknown {
    return this.float("sin");
  }

  /** The cosine of an angle in radians. */
  cos(this: Numeric<D>): Of<K, Within<D, Floating<Leaf<D>>>, N>;
  cos(): unknown {
    return this.float("cos");
  }

  /** The tangent of an angle in radians. */
  tan(this: Numeric<D>): Of<K, Within<D, Floating<Leaf<D>>>, N>;
  tan(): unknown {
    return this.float("tan");
  }

  /** The inverse sine, in radians. */
  asin(this: Numeric<D>): Of<K, Within<D, Floating<Leaf<D>>>, N>;
  asin(): unknown {
    return this.float("asin");
  }

  /** The inverse cosine, in radians. */
  acos(this: Numeric<D>): Of<K, Within<D, Floating<Leaf<D>>>, N>;
  acos(): unknown {
    return this.float("acos");
  }

  /** The inverse tangent, in radians. */
  atan(this: Numeric<D>): Of<K, Within<D, Floating<Leaf<D>>>, N>;
  atan(): unknown {
    return this.float("atan");
  }

  /** The hyperbolic sine. */
  sinh(this: Numeric<D>): Of<K, Within<D, Floating<Leaf<D>>>, N>;
  sinh(): unknown {
    return this.float("sinh");
  }

  /** The hyperbolic cosine. */
  cosh(this: Numeric<D>): Of<K, Within<D, Floating<Leaf<D>>>, N>;
  cosh(): unknown {
    return this.float("cosh");
  }

  /** The hyperbolic tangent. */
  tanh(this: Numeric<D>): Of<K, Within<D, Floating<Leaf<D>>>, N>;
  tanh(): unknown {
    return this.float("tanh");
  }

  /** The inverse hyperbolic sine. */
  asinh(this: Numeric<D>): Of<K, Within<D, Floating<Leaf<D>>>, N>;
  asinh(): unknown {
    return this.float("asinh");
  }

  /** The inverse hyperbolic cosine. */
  acosh(this: Numeric<D>): Of<K, Within<D, Floating<Leaf<D>>>, N>;
  acosh(): unknown {
    return this.float("acosh");
  }

  /** The inverse hyperbolic tangent. */
  atanh(this: Numeric<D>): Of<K, Within<D, Floating<Leaf<D>>>, N>;
  atanh(): unknown {
    return this.float("atanh");
  }

  /** @internal */
  private float(fn: FloatFunction): never {
    return this.apply(([term]) => floatFunction(fn, term));
  }
}
