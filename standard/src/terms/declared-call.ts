/** A call as its definition has it: the operands checked and promoted, and the dtype by its rule. */
import { isDatetime, isFloat, isPointInTime } from "../dtypes/dtype.ts";
import { type Definition, type PlainOperand, resultOf } from "../plan/definitions/definition.ts";
import type { FunctionName } from "../plan/expression.ts";
import { call, convert, expectDtype, expectExactly, expectKnown, expectNumeric } from "./call.ts";
import { unify } from "./promotion.ts";
import type { Term } from "./term.ts";

/** Gives the term if it can be an operand of this kind. An integer can, where a float is wanted. */
export function expectOperand(member: string, term: Term, kind: PlainOperand): Term {
  switch (kind) {
    case "number":
    case "float":
      return expectNumeric(member, term);
    case "bool":
    case "string":
      return expectExactly(member, term, kind);
    case "datetime":
      return expectDtype(member, term, isDatetime, "a datetime");
    case "pointInTime":
      return expectDtype(member, term, isPointInTime, "a date or a datetime");
    case "flat":
    case "same":
      return expectKnown(member, term);
  }
}

/** Integers become float64; float32 stays float32. */
function toFloat(term: Term): Term {
  return convert(term, isFloat(term.dtype) ? term.dtype : "float64");
}

/** `member` is what a message calls it. */
export function declaredCall<Name extends FunctionName>(
  family: Readonly<Record<NoInfer<Name>, Definition<PlainOperand>>>,
  fn: Name,
  given: readonly Term[],
  options: object = {},
  member: string = fn,
): Term {
  const definition = family[fn];
  const { operands } = definition;
  const kinds = operands.map((kind, at) => (kind === "same" ? operands[at - 1]! : kind));
  const checked = given.map((term, at) => expectOperand(member, term, kinds[at]!));
  const unified = operands.includes("same") ? unify(member, checked) : checked;
  const args = unified.map((term, at) => (kinds[at] === "float" ? toFloat(term) : term));
  const dtype = resultOf(
    definition,
    args.map((arg) => arg.dtype),
    options,
  )!;
  return call(fn, dtype, args, options);
}
