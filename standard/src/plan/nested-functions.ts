/** The functions on lists and structs. Unless noted, a null list or struct gives null. */

type NoOptions = Record<never, never>;
type Plain<Names extends string> = Record<Names, NoOptions>;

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

export interface StructFunctions {
  /** One operand for each field of the call's dtype. Never null. */
  struct: NoOptions;
  field: { readonly name: string };
}

export interface ListFunctions extends Plain<
  "listSum" | "listMin" | "listMax" | "listMean" | "listAny" | "listAll"
> {
  /** A list of the operands, of which there may be none. Never null. */
  listOf: NoOptions;
  /** The number of elements, nulls included, as int32. */
  listLen: NoOptions;
  /** The positions of the elements from 0, as a list of int32. */
  listIndices: NoOptions;
  /** `(list, int32)`: a negative position counts from the end, and one out of range gives null. */
  listGet: NoOptions;
  /** Two lists of one dtype, end to end. */
  listConcat: NoOptions;
  /** Structs with the fields "0", "1" and on, from lists whose lengths are equal or a `ValueError`. */
  listZip: NoOptions;
  /** Each choice of `size` elements, in lexical order of position, as structs like `listZip`'s. */
  listCombinations: { readonly size: number };
  /** `(list, lambda of the element)`. The lambda sees null elements too. */
  listMap: NoOptions;
  /** `(list, lambda of the element)`: the elements for which it is true. */
  listFilter: NoOptions;
  /** `(list, lambda of the element)`: a stable sort by that key, with NaN greatest and nulls last. */
  listSortBy: { readonly descending: boolean };
  /** `(list, lambda of the element)`: the first with the least key, in `listSortBy`'s order. Null keys are skipped. */
  listMinBy: NoOptions;
  /** As `listMinBy`, for the greatest key. */
  listMaxBy: NoOptions;
  /** `(list, initial, lambda of the state and the element)`, from left to right. */
  listFold: NoOptions;
  /**
   * `(initial, condition, step)`, both lambdas of the state: steps while the condition is true, at
   * most `maxSteps` times. The step never sees a state that has stopped.
   */
  iterate: { readonly maxSteps: number };
}

/** `listSum` to `listAll` are the reductions of the same names, over each list's elements. */
export type NestedFunctions = LambdaFunctions & StructFunctions & ListFunctions;
export type NestedFunctionName = keyof NestedFunctions;
