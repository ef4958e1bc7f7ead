import type { Dtype } from "../dtypes/dtype.ts";
import type { Expression } from "../plan/expression.ts";
import type { LambdaTerm } from "./lambda.ts";
import { leaf, type Lowered } from "./round.ts";
import type { CallTerm, Term } from "./term.ts";

/**
 * Within a lambda, what is shared or deep cannot become a column. It becomes a local of the
 * innermost lambda that it depends on, which also takes it out of any loop that it does not.
 */
export class LambdaLowering {
  readonly #ids = new Map<object, number>();
  readonly #locals = new Map<number, { id: number; value: Lowered }[]>();

  #idOf(variable: object): number {
    if (!this.#ids.has(variable)) this.#ids.set(variable, this.#ids.size + 1);
    return this.#ids.get(variable)!;
  }

  #reference(variable: object, dtype: Dtype): Expression {
    return { kind: "call", fn: "variable", dtype, args: [], options: { id: this.#idOf(variable) } };
  }

  /** Stores the value of a term that has free variables, and gives the way to read it. */
  local(term: Term, value: Lowered): Lowered {
    const owner = Math.max(...term.free!.map((variable) => variable.owner));
    const locals = this.#locals.get(owner) ?? this.#locals.set(owner, []).get(owner)!;
    locals.push({ id: this.#idOf(term), value });
    return leaf(this.#reference(term, term.dtype), value.round);
  }

  /** Lowers a variable, or a lambda whose body has been lowered already. */
  lower(term: CallTerm, body: Lowered | undefined): Lowered {
    const { dtype } = term;
    if (body === undefined) return leaf(this.#reference(term.free![0]!, dtype));
    const { parameters } = (term as LambdaTerm).options;
    const locals = this.#locals.get(parameters[0]!.owner) ?? [];
    const parts = [...locals.map(({ value }) => value), body];
    const options = {
      parameters: parameters.map((variable) => this.#idOf(variable)),
      locals: locals.map(({ id }) => id),
    };
    return {
      expression: {
        kind: "call",
        fn: "lambda",
        dtype,
        args: parts.map((part) => part.expression),
        options,
      },
      round: body.round,
      height: parts.reduce((height, part) => Math.max(height, part.height + 1), 1),
      size: parts.reduce((size, part) => size + part.size, 1),
    };
  }
}
