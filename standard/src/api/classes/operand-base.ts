import type { Dtype } from "../../dtypes/dtype.ts";
import type { TermOperation } from "../../terms/term.ts";
import { combine, type MakeExpr } from "../recipes/inputs.ts";
import { type Kind, type OperandState, setOperandState } from "../recipes/internal.ts";
import type { Typed } from "./types.ts";
import { insideLists } from "../../terms/implied-iteration.ts";

/** What every operand is made of: its state, and the means to apply an operation to it. */
export abstract class OperandBase<
  K extends Kind,
  D extends Dtype,
  N extends string,
> implements Typed<K, D, N> {
  /** For the compiler only: it has no value at run time. */
  declare readonly "~types": Typed<K, D, N>["~types"];

  /** @internal */
  constructor(state: OperandState) {
    setOperandState(this, state);
  }

  /** @internal */
  protected abstract readonly makeExpr: MakeExpr;

  /** @internal */
  protected apply(operation: TermOperation, ...others: unknown[]): never {
    return this.applyToWhole(insideLists(operation), ...others);
  }

  /** @internal Takes a list as one value, where `apply` goes inside it. */
  protected applyToWhole(operation: TermOperation, ...others: unknown[]): never {
    return combine(operation, [this, ...others], this.makeExpr);
  }
}
