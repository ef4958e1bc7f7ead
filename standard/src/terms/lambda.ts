/** Terms that are functions of variables: what the callbacks of list operations become. */
import type { Dtype, ListDtype } from "../dtypes/dtype.ts";
import { ShapeError } from "../basics/errors.ts";
import { listDtype } from "../dtypes/nested.ts";
import { call, convert } from "./call.ts";
import type { CallTerm, LambdaVariable, Term, TermOperation, TermRows } from "./term.ts";

let lambdasMade = 0;

/** What a parameter is. `sameAs` says which collection it belongs to, if it is a list. */
export interface LambdaParameter {
  readonly dtype: Dtype;
  readonly rows: TermRows | null;
  readonly sameAs?: Term;
  readonly label?: string | undefined;
}

export type LambdaTerm = CallTerm & {
  readonly options: { readonly parameters: readonly LambdaVariable[] };
};

export function lambda(
  parameters: readonly LambdaParameter[],
  bodyOf: (...variables: Term[]) => Term,
): LambdaTerm {
  const owner = ++lambdasMade;
  const variables = parameters.map((): LambdaVariable => ({ owner }));
  const given = bodyOf(
    ...parameters.map((parameter, at): Term => ({
      ...parameter,
      kind: "call",
      fn: "variable",
      args: [],
      options: {},
      free: [variables[at]!],
    })),
  );
  const body = convert(given, given.dtype);
  const free = body.free?.filter((variable) => variable.owner !== owner);
  const { dtype, rows } = body;
  return {
    kind: "call",
    fn: "lambda",
    dtype,
    rows,
    args: [body],
    options: { parameters: variables },
    free: free?.length ? free : undefined,
  };
}

/** A term that only stands for an identity, and is never computed. */
export function marker(what: string, dtype: Dtype, of: Term): Term {
  return { kind: "call", fn: "variable", dtype, rows: of.rows, args: [of], options: { what } };
}

export function elementDtype(list: Term): Dtype {
  return (list.dtype as ListDtype).inner;
}

/** The parameter that goes through a list. `sameAs` is what it counts as. */
export function elementParameter(list: Term, sameAs: Term): LambdaParameter {
  return { dtype: elementDtype(list), rows: list.rows, label: list.label, sameAs };
}

/** A list with an element for each of those of `list`, which therefore moves together with it. */
export function alongside(list: Term, result: Term): Term {
  return { ...result, collection: list.collection ?? list };
}

export function mapList(list: Term, sameAs: Term, bodyOf: (element: Term) => Term): Term {
  const body = lambda([elementParameter(list, sameAs)], bodyOf);
  return alongside(list, call("listMap", listDtype(body.dtype), [list, body]));
}

/** Refuses to look across rows from within one element of one row. */
export function requireClosed(terms: readonly Term[]): void {
  if (terms.every((term) => term.free === undefined)) return;
  throw new ShapeError(
    "an operation on a whole column cannot be applied to the element of a list.",
    "Use its counterpart under .list, such as list.sum() or list.filter(), or explode() first.",
  );
}

/** Guards an operation that reads other rows. */
export function acrossRows(operation: TermOperation): TermOperation {
  return (operands, scope) => {
    requireClosed(operands);
    return operation(operands, scope);
  };
}
