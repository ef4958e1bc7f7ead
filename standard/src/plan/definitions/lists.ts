import { type AnyList, type Dtype, isNumeric } from "../../dtypes/dtype.ts";
import { equalDtypes, isList, isNested } from "../../dtypes/nested.ts";
import type { Family, Operands } from "./definition.ts";
import { totalDtype } from "./reductions.ts";

export const MAX_COMBINATION_SIZE = 16;
export const MAX_ITERATIONS = 10_000;

/** For an operand that is declared a list, and so has been found to be one. */
function elementOf(list: Dtype): Dtype {
  return (list as AnyList).inner;
}

/** A list of structs with the fields "0", "1" and on, of these dtypes. */
function listOfTuples(members: readonly Dtype[]): Dtype {
  const fields = members.map((dtype, at) => ({ name: `${at}`, dtype }));
  return { kind: "list", inner: { kind: "struct", fields } };
}

const OF_ELEMENT = {
  from: 1,
  parameters: ([list]: Operands) => (isList(list) ? [list.inner] : undefined),
} as const;

const EXTREME = {
  operands: ["list"],
  result: ([list]: Operands) => (isNested(elementOf(list)) ? undefined : elementOf(list)),
  extension: "nested",
} as const;

const LOGICAL = {
  operands: ["list"],
  result: ([list]: Operands) => (elementOf(list) === "bool" ? "bool" : undefined),
  extension: "nested",
} as const;

const EXTREME_BY_KEY = {
  operands: ["list", "flat"],
  lambdas: OF_ELEMENT,
  result: ([list]: Operands) => elementOf(list),
  extension: "nested",
} as const;

export const LISTS = {
  listSum: {
    operands: ["list"],
    result: ([list]) => (isNumeric(elementOf(list)) ? totalDtype(elementOf(list)) : undefined),
    extension: "nested",
  },
  listMean: {
    operands: ["list"],
    result: ([list]) => (isNumeric(elementOf(list)) ? "float64" : undefined),
    extension: "nested",
  },
  listMin: EXTREME,
  listMax: EXTREME,
  listAny: LOGICAL,
  listAll: LOGICAL,
  /** A list of the operands, of which there may be none. Never null. */
  listOf: {
    operands: "many",
    allows: (operands, result) =>
      isList(result) && operands.every((operand) => equalDtypes(operand, result.inner)),
    extension: "nested",
  },
  /** The number of elements, nulls included, as int32. */
  listLen: { operands: ["list"], result: "int32", extension: "nested" },
  /** The positions of the elements from 0, as a list of int32. */
  listIndices: {
    operands: ["list"],
    result: () => ({ kind: "list", inner: "int32" }),
    extension: "nested",
  },
  /** `(list, int32)`: a negative position counts from the end, and one out of range gives null. */
  listGet: {
    operands: ["list", "int32"],
    result: ([list]) => elementOf(list),
    extension: "nested",
  },
  /** Two lists of one dtype, end to end. */
  listConcat: { operands: ["list", "same"], result: "same", extension: "nested" },
  /** Structs with the fields "0", "1" and on, from lists whose lengths are equal or a `ValueError`. */
  listZip: {
    operands: "many",
    allows: (lists, result) =>
      lists.length > 1 &&
      lists.every(isList) &&
      equalDtypes(listOfTuples(lists.map(elementOf)), result),
    extension: "nested",
  },
  /** Each choice of `size` elements, in lexical order of position, as structs like `listZip`'s. */
  listCombinations: {
    operands: ["list"],
    options: { size: { kind: "integer", least: 1, most: MAX_COMBINATION_SIZE } },
    result: ([list], { size }: { size: number }) =>
      listOfTuples(new Array<Dtype>(size).fill(elementOf(list))),
    extension: "nested",
  },
  /** `(list, lambda of the element)`. The lambda sees null elements too. */
  listMap: {
    operands: ["list", "any"],
    lambdas: OF_ELEMENT,
    result: ([, body]) => ({ kind: "list", inner: body }),
    extension: "nested",
  },
  /** `(list, lambda of the element)`: the elements for which it is true. */
  listFilter: {
    operands: ["list", "bool"],
    lambdas: OF_ELEMENT,
    result: "same",
    extension: "nested",
  },
  /** `(list, lambda of the element)`: a stable sort by that key, with NaN greatest and nulls last. */
  listSortBy: {
    operands: ["list", "flat"],
    lambdas: OF_ELEMENT,
    options: { descending: { kind: "boolean" } },
    result: "same",
    extension: "nested",
  },
  /** `(list, lambda of the element)`: the first with the least key, in `listSortBy`'s order. Null keys are skipped. */
  listMinBy: EXTREME_BY_KEY,
  /** As `listMinBy`, for the greatest key. */
  listMaxBy: EXTREME_BY_KEY,
  /** `(list, initial, lambda of the state and the element)`, from left to right. */
  listFold: {
    operands: ["list", "any", "same"],
    lambdas: {
      from: 2,
      parameters: ([list, state]) => (isList(list) ? [state, list.inner] : undefined),
    },
    result: ([, state]) => state,
    extension: "nested",
  },
  /**
   * `(initial, condition, step)`, both lambdas of the state: steps while the condition is true, at
   * most `maxSteps` times. The step never sees a state that has stopped.
   */
  iterate: {
    operands: ["any", "bool", "any"],
    lambdas: { from: 1, parameters: ([state]) => [state] },
    options: { maxSteps: { kind: "integer", least: 0, most: MAX_ITERATIONS } },
    result: ([state, , step]) => (equalDtypes(state, step) ? state : undefined),
    extension: "nested",
  },
} as const satisfies Family;
