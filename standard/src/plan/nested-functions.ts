/** The functions on lists and structs. Unless noted, a null list or struct gives null. */
import type { OptionsOf } from "./definitions/definition.ts";
import type { LISTS } from "./definitions/lists.ts";
import type { STRUCTS } from "./definitions/structs.ts";

/** These two are the syntax of a function argument rather than operations of their own. */
export interface LambdaFunctions {
  /**
   * `args` are the values of `locals`, in order, and then the body, whose dtype it has. Each may
   * use the parameters, earlier locals, the variables of enclosing lambdas and the row's columns.
   * An id is never bound again within its own scope.
   */
  lambda: { readonly parameters: readonly number[]; readonly locals: readonly number[] };
  /** A parameter or a local. It has no `args`. */
  variable: { readonly id: number };
}

export type StructFunctions = OptionsOf<typeof STRUCTS>;
export type ListFunctions = OptionsOf<typeof LISTS>;

/** `listSum` to `listAll` are the reductions of the same names, over each list's elements. */
export type NestedFunctions = LambdaFunctions & StructFunctions & ListFunctions;
export type NestedFunctionName = keyof NestedFunctions;
