import { formatDtype, isTemporal } from "@isoframe/standard/dtypes/dtype";
import { OverflowError, show, ValueError } from "@isoframe/standard/basics/errors";
import type { Call } from "@isoframe/standard/plan/expression";
import { originOf } from "@isoframe/standard/plan/inspect";
import type { Expr } from "../library/expr.ts";
import type { Json } from "../library/json.ts";
import { storageType } from "../library/types.ts";

/** A cast of `value`, and the ways in which it can refuse a row. */
export class CastChecks {
  readonly #value: Expr;
  readonly #call: Call;

  constructor(value: Expr, call: Call) {
    const from = call.args[0]!.dtype;
    this.#value = isTemporal(from) ? value.cast(storageType(from)) : value;
    this.#call = call;
  }

  #problem(shown: string, reason: string): string {
    const from = this.#call.args[0]!.dtype;
    const value = from === "string" ? show(shown) : shown.replace("inf", "Infinity");
    return `the ${formatDtype(from)} value ${value}${originOf(this.#call)} cannot be cast to ${formatDtype(this.#call.dtype)}: ${reason}.`;
  }

  invalid(result: Expr, refused: Expr, reason: string): Expr {
    const remedy = "Filter out or replace such values first.";
    return result.unless(
      refused,
      this.#value,
      (shown) => new ValueError(this.#problem(shown, reason), remedy),
    );
  }

  overflowing(result: Expr, refused: Expr, reason = "it is out of range"): Expr {
    const remedy = "Cast to a dtype that holds it, or filter out such values first.";
    return result.unless(
      refused,
      this.#value,
      (shown) => new OverflowError(this.#problem(shown, reason), remedy),
    );
  }

  /** Casts a number to an integer type, and refuses what that cannot hold. */
  narrow(number: Expr, type: Json): Expr {
    const result = number.cast(type);
    return this.overflowing(result, result.isNull().and(number.isNotNull()));
  }
}
