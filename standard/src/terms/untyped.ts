/** A column with no values, whose type nothing states, takes the dtype that an operation needs. */
import { datetime, type Dtype, duration } from "../dtypes/dtype.ts";
import { DTypeError } from "../basics/errors.ts";
import { listDtype } from "../dtypes/nested.ts";
import { typedAs } from "./call.ts";
import type { Term } from "./term.ts";

/** What to try where the other operands do not say. Each kind of dtype is here once. */
function usualDtypes(): Dtype[] {
  const flat: Dtype[] = ["string", "bool", "int64", datetime("ms"), "date", duration("ms")];
  return [...flat, ...["float64" as const, ...flat].map(listDtype)];
}

/** The operands with one untyped term given a dtype, and then with all of them given it. */
function* attempts(operands: readonly Term[]): Generator<Term[]> {
  const untyped = [...new Set(operands.filter((term) => term.untyped))];
  const others = operands.filter((term) => !term.untyped && term.dtype !== "unknown");
  const dtypes = new Set([...others.map((term) => term.dtype), ...usualDtypes()]);
  const choices = untyped.length > 1 ? [...untyped.map((term) => [term]), untyped] : [untyped];
  for (const chosen of choices) {
    for (const dtype of dtypes)
      yield operands.map((term) => (chosen.includes(term) ? typedAs(term, dtype) : term));
  }
}

/** Builds on the operands as they are or, if that is a `DTypeError`, with the untyped ones adapted. */
export function adapting<Result>(operands: Term[], build: (operands: Term[]) => Result): Result {
  try {
    return build(operands);
  } catch (error) {
    if (!(error instanceof DTypeError) || !operands.some((term) => term.untyped)) throw error;
    let cause: unknown = error;
    for (const adapted of attempts(operands)) {
      try {
        return build(adapted);
      } catch (next) {
        // A complaint about something other than dtypes is nearer to what is really wrong.
        if (cause === error && !(next instanceof DTypeError)) cause = next;
      }
    }
    throw cause;
  }
}
