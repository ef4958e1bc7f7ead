/** The operations under `.list`, and loops. */
import { type Dtype, formatDtype, isDuration, isFloat, sameDtype } from "../dtypes/dtype.ts";
import { castAlwaysSucceeds } from "../dtypes/promotion.ts";
import { DTypeError } from "../basics/errors.ts";
import { isList, listDtype } from "../dtypes/nested.ts";
import { totalDtype } from "../plan/definitions/reductions.ts";
import { isNumericOrDuration, ticksOf } from "./arithmetic.ts";
import {
  call,
  choose,
  constant,
  convert,
  describeTerm,
  expectDtype,
  expectExactly,
  expectKnown,
  expectNumeric,
  isLoose,
} from "./call.ts";
import { compare, logic } from "./comparison.ts";
import { mapElements, tupleDtype, tupleMember, zipLists } from "./implied-iteration.ts";
import {
  elementDtype,
  elementParameter,
  lambda,
  type LambdaParameter,
  type LambdaTerm,
  mapList,
  marker,
} from "./lambda.ts";
import { adopt } from "./promotion.ts";
import { convertNested, isNullLiteral, promoteNested, unifyNested } from "./structs.ts";
import type { Term } from "./term.ts";

/** A user's callback. `level` is greater than that of any callback within it. */
export interface ListCallback {
  readonly arity: number;
  readonly level: number;
  apply(...operands: Term[]): Term;
}

/** A struct can widen once for each of its fields, but seldom does more than twice. */
const MAX_WIDENINGS = 8;

export function expectList(operation: string, term: Term): Term {
  return expectDtype(operation, term, isList, "a list");
}

/** Stands for any element, in the checks and messages of an operation on all of them. */
function anyElement(list: Term): Term {
  return { ...marker("element", elementDtype(list), list), label: list.label };
}

/** Each callback has an iterator of its own, even where another goes through the same list. */
function iterator(list: Term, { level }: ListCallback, position = 0): Term {
  return marker(`iterator ${level} ${position}`, elementDtype(list), list);
}

function elementLambda(
  list: Term,
  callback: ListCallback,
  check: (body: Term) => Term,
): LambdaTerm {
  return lambda([elementParameter(list, iterator(list, callback))], (element) =>
    check(callback.apply(element)),
  );
}

/** Maps the list with a callback of the element and, if it asks for it, its position. */
export function mapWith(list: Term, callback: ListCallback): Term {
  if (callback.arity < 2)
    return mapList(list, iterator(list, callback), (element) => callback.apply(element));
  const positions = call("listIndices", listDtype("int32"), [list]);
  const pairs = zipLists([list, positions]);
  return mapList(pairs, iterator(pairs, callback), (pair) =>
    callback.apply(tupleMember(pair, 0, list), tupleMember(pair, 1, positions)),
  );
}

/** Keeps the elements whose counterparts in `mask`, a list of the same collection, are true. */
export function filterByMask(list: Term, mask: Term): Term {
  expectExactly("list.filter", anyElement(mask), "bool");
  const pairs = zipLists([list, mask]);
  const isKept = lambda([elementParameter(pairs, anyElement(pairs))], (pair) =>
    tupleMember(pair, 1, mask),
  );
  return mapElements(call("listFilter", pairs.dtype, [pairs, isKept]), (pair) =>
    tupleMember(pair, 0, list),
  );
}

export function filterWith(list: Term, callback: ListCallback): Term {
  if (callback.arity > 1) return filterByMask(list, mapWith(list, callback));
  return call("listFilter", list.dtype, [
    list,
    elementLambda(list, callback, (body) => expectExactly("list.filter", body, "bool")),
  ]);
}

export function byKey(
  fn: "listSortBy" | "listMinBy" | "listMaxBy",
  list: Term,
  callback: ListCallback,
  options: { descending?: boolean } = {},
): Term {
  const key = elementLambda(list, callback, (body) => expectKnown("ordering a list", body));
  return call(fn, fn === "listSortBy" ? list.dtype : elementDtype(list), [list, key], options);
}

export type ListReduction = "sum" | "min" | "max" | "mean" | "any" | "all";

export function reduceList(name: ListReduction, list: Term): Term {
  const operation = `list.${name}`;
  const element = anyElement(list);
  switch (name) {
    case "sum":
      expectDtype(operation, element, isNumericOrDuration, "numbers or durations");
      if (isDuration(element.dtype))
        return convert(call("listSum", "int64", [mapElements(list, ticksOf)]), element.dtype);
      return call("listSum", totalDtype(element.dtype), [list]);
    case "mean":
      expectNumeric(operation, element);
      return call("listMean", "float64", [list]);
    case "min":
    case "max":
      return call(name === "min" ? "listMin" : "listMax", expectKnown(operation, element).dtype, [
        list,
      ]);
    case "any":
    case "all":
      expectExactly(operation, element, "bool");
      return call(name === "any" ? "listAny" : "listAll", "bool", [list]);
  }
}

/** Any number can be a position. One that is not whole, or is out of all range, finds nothing. */
export function getElement(list: Term, position: Term): Term {
  let index = expectNumeric("list.get", adopt(position, "int32"));
  if (!castAlwaysSucceeds(index.dtype, "int32") && index.dtype !== "int32") {
    const wide = convert(index, "float64");
    const isSmall = compare("lt", call("abs", "float64", [wide]), constant(2 ** 31, "float64"));
    const isWhole = compare("eq", wide, call("floor", "float64", [wide]));
    index = choose(isFloat(index.dtype) ? logic("and", isSmall, isWhole) : isSmall, index);
  }
  return call("listGet", elementDtype(list), [list, convert(index, "int32")]);
}

export function concatLists(lists: readonly Term[]): Term {
  const unified = unifyNested(
    "list.concat",
    lists.map((list) => (isNullLiteral(list) ? list : expectList("list.concat", list))),
  );
  return unified.reduce((left, right) => call("listConcat", left.dtype, [left, right]));
}

/** Each choice of `size` elements: as a list, or as what the callback makes of them. */
export function combinations(list: Term, size: number, callback?: ListCallback): Term {
  const copies = new Array<Term>(size).fill(list);
  const tuples = call("listCombinations", listDtype(tupleDtype(copies)), [list], { size });
  return mapList(tuples, callback ? iterator(tuples, callback) : anyElement(tuples), (tuple) => {
    const members = copies.map((_, at) => tupleMember(tuple, at, list));
    return callback ? callback.apply(...members) : call("listOf", list.dtype, members);
  });
}

/**
 * The dtype of a loop's state is that of `initial`, widened until it also holds what the step
 * gives. `stepFor` makes the step for a state of one dtype, and passes its body through `fit`.
 */
function settleState(
  operation: string,
  initial: Term,
  firstGuess: Dtype,
  stepFor: (state: Dtype, fit: (body: Term) => Term) => LambdaTerm,
): [start: Term, step: LambdaTerm] {
  let state = firstGuess;
  for (let round = 0; round < MAX_WIDENINGS; round++) {
    let wider = state;
    const step = stepFor(state, (given) => {
      const body = isNullLiteral(given) ? constant(null, state) : adopt(given, state);
      const promoted =
        promoteNested(state, body.dtype) ??
        (isNullLiteral(initial) && round === 0 ? body.dtype : undefined);
      if (promoted === undefined) {
        throw new DTypeError(
          `the step of ${operation} gives ${describeTerm(body)}, but its state is ${formatDtype(state)}.`,
          "Start from a value of the dtype that the step gives.",
        );
      }
      wider = promoted;
      return convertNested(body, wider);
    });
    if (sameDtype(wider, state)) return [convertNested(adopt(initial, state), state), step];
    state = wider;
  }
  throw new DTypeError(
    `the state of ${operation} does not settle on one dtype.`,
    "Give its initial value a dtype with cast().",
  );
}

function stateParameter(
  initial: Term,
  dtype: Dtype,
  { level }: ListCallback,
  rows = initial.rows,
): LambdaParameter {
  return { dtype, rows, label: initial.label, sameAs: marker(`state ${level}`, dtype, initial) };
}

export function foldList(list: Term, initial: Term, callback: ListCallback): Term {
  const element = elementDtype(list);
  // A plain 0 beside integers counts in 64 bits, as their sum does.
  const firstGuess = isNullLiteral(initial)
    ? element
    : isLoose(initial)
      ? adopt(initial, totalDtype(element)).dtype
      : initial.dtype;
  const [start, step] = settleState("list.fold", initial, firstGuess, (dtype, fit) =>
    lambda(
      [
        stateParameter(initial, dtype, callback, list.rows),
        elementParameter(list, iterator(list, callback, 1)),
      ],
      (state, item) => fit(callback.apply(state, item)),
    ),
  );
  return call("listFold", start.dtype, [list, start, step]);
}

export function iterateTerm(
  initial: Term,
  step: ListCallback,
  condition: ListCallback | undefined,
  maxSteps: number,
): Term {
  const [start, next] = settleState("iterate", initial, initial.dtype, (dtype, fit) =>
    lambda([stateParameter(initial, dtype, step)], (state) => fit(step.apply(state))),
  );
  const goesOn = lambda([stateParameter(initial, start.dtype, condition ?? step)], (state) =>
    expectExactly(
      "the condition of iterate",
      condition?.apply(state) ?? constant(true, "bool"),
      "bool",
    ),
  );
  return call("iterate", start.dtype, [start, goesOn, next], { maxSteps });
}
