/** How an engine is seen to run a step with the reference's lowering in the place of its own. */
import type { Context, Engine } from "../contract/contract.ts";
import type { Step } from "../plan/plan.ts";

/** Where a context keeps its step's loan. Shared by all copies of isoframe. */
export const LOAN = Symbol.for("isoframe.loan");

export const ON_LOAN = "the reference engine's own lowering";

/**
 * For a lowering that is called without its context. The key is the step's `inputs`, which a copy
 * of the step shares. A loan refers to no plan, so no table is kept alive from here.
 */
const loans = /* @__PURE__ */ new WeakMap<object, Loan>();

/** What one step of one engine has had from the reference. */
export class Loan {
  /** Whether the reference has computed the step or, until the step runs, is ready to. */
  isTaken = false;
  readonly #borrower: Engine;
  readonly #isRefused: boolean;

  constructor(step: Step, borrower: Engine, isRefused: boolean) {
    this.#borrower = borrower;
    this.#isRefused = isRefused;
    loans.set(step.inputs, this);
  }

  /** Notes that `lender` does the step, and says whether it may. No engine borrows from itself. */
  take(lender: Engine): boolean {
    if (lender === this.#borrower) return true;
    this.isTaken = true;
    return !this.#isRefused;
  }
}

/** The loan of the step that is being lowered. A fallback has none. */
export function loanOf(step: Step, context: Context | undefined): Loan | undefined {
  return context && LOAN in context ? (context[LOAN] as Loan | undefined) : loans.get(step.inputs);
}
