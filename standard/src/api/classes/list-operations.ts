import type { Dtype, ListDtype } from "../../dtypes/dtype.ts";
import { AmbiguousIterationError } from "../../basics/errors.ts";
import { MAX_COMBINATION_SIZE } from "../../plan/definitions/lists.ts";
import { call, looseLiteral } from "../../terms/call.ts";
import { haveSameCollection } from "../../terms/collections.ts";
import {
  byKey,
  combinations,
  concatLists,
  expectList,
  filterByMask,
  filterWith,
  foldList,
  getElement,
  type ListCallback,
  type ListReduction,
  mapWith,
  reduceList,
} from "../../terms/lists.ts";
import type { Term } from "../../terms/term.ts";
import { checkBoolean, checkFunction, checkInteger, checkOptions } from "../../basics/arguments.ts";
import { capture, combineWithCallbacks } from "../recipes/callbacks.ts";
import type { Expr } from "./expr.ts";
import { combine, type MakeExpr } from "../recipes/inputs.ts";
import type { Kind } from "../recipes/internal.ts";
import type { ElementOf, Repeated } from "./nested-types.ts";
import type { Combined, DtypeOf, Input, LiteralValue, Of, Total, Typed } from "./types.ts";
import { checkClass } from "../../basics/signature.ts";

/** What each method takes. A test fails for one that is left out. */
const SIGNATURES = [
  "list.map(callback)",
  "list.filter(condition)",
  "list.len()",
  "list.sum()",
  "list.min()",
  "list.max()",
  "list.mean()",
  "list.any(condition?)",
  "list.all(condition?)",
  "list.first()",
  "list.get(index)",
  "list.sortBy(key, options?)",
  "list.minBy(key)",
  "list.maxBy(key)",
  "list.concat(...others)",
  "list.combinations(size, callback?)",
  "list.fold(initial, step)",
];

type Element<D extends Dtype> = Expr<ElementOf<D>>;
type Result = Typed | LiteralValue;

/** The result of an operation with a callback: a `Column` of a `Column`, and otherwise an `Expr`. */
type Built<K extends Kind, D extends Dtype, N extends string> = Of<
  K extends "column" ? "column" : "expr",
  D,
  N
>;

/**
 * The members of `.list`. Each works on every row's own list, and gives null for a null list. A
 * callback is run once, to capture an expression, and has an iterator of its own.
 */
export class ListOperations<K extends Kind, out D extends Dtype, out N extends string> {
  /** @internal */
  static readonly checked: object = /* @__PURE__ */ checkClass(ListOperations, SIGNATURES);

  /** @internal */
  private readonly state: { readonly list: unknown; readonly makeExpr: MakeExpr };

  /** @internal */
  constructor(list: unknown, makeExpr: MakeExpr) {
    this.state = { list, makeExpr };
  }

  /**
   * The list of what the callback gives for each element and its position.
   *
   * @example electrons.list.map((a) => electrons.list.map((b) => mass(a, b)))
   */
  map<R extends Result>(
    callback: (element: Element<D>, index: Expr<"int32">) => R,
  ): Built<K, ListDtype<DtypeOf<R>>, N> {
    return this.withCallback("map", callback, callback?.length > 1 ? 2 : 1, ([list], each) =>
      mapWith(list, each),
    );
  }

  /** The elements for which the callback is true, or a mask of the same collection is. */
  filter(
    condition: ((element: Element<D>, index: Expr<"int32">) => Result) | Typed,
  ): Built<K, D, N> {
    if (typeof condition === "function")
      return this.withCallback("filter", condition, condition.length > 1 ? 2 : 1, ([list], each) =>
        filterWith(list, each),
      );
    return this.apply(
      "filter",
      (list, mask) => {
        if (haveSameCollection([list, expectList("the mask of list.filter", mask!)]))
          return filterByMask(list, mask!);
        throw new AmbiguousIterationError(
          "the mask of list.filter is a list of another collection.",
          "Write it as a callback: a.list.filter((x) => b.list.map((y) => …).list.any()).",
        );
      },
      condition,
    );
  }

  /** The number of elements, nulls included. */
  len(): Of<K, "int32", N> {
    return this.apply("len", (list) => call("listLen", "int32", [list]));
  }

  /** The sum of the elements that are not null, which is 0 for an empty list. */
  sum(): Of<K, Total<ElementOf<D>>, N> {
    return this.reduce("sum");
  }

  /** The least element, or null if there is none. */
  min(): Of<K, ElementOf<D>, N> {
    return this.reduce("min");
  }

  /** The greatest element, or null if there is none. */
  max(): Of<K, ElementOf<D>, N> {
    return this.reduce("max");
  }

  /** The mean of the elements, or null if there is none. */
  mean(): Of<K, "float64", N> {
    return this.reduce("mean");
  }

  /** Whether any element is true, or passes the callback if there is one. */
  any(condition?: (element: Element<D>, index: Expr<"int32">) => Result): Of<K, "bool", N> {
    return condition === undefined
      ? this.reduce("any")
      : this.mapped("any", condition).reduce("any");
  }

  /** Whether every element that is not null is true, or passes the callback if there is one. */
  all(condition?: (element: Element<D>, index: Expr<"int32">) => Result): Of<K, "bool", N> {
    return condition === undefined
      ? this.reduce("all")
      : this.mapped("all", condition).reduce("all");
  }

  /** The first element, or null for an empty list. */
  first(): Of<K, ElementOf<D>, N> {
    return this.apply("first", (list) => getElement(list, looseLiteral(0)));
  }

  /** The element at a position, which counts from the end if it is negative, or null if there is none. */
  get<I extends Input>(index: I): Combined<K, N, I, ElementOf<D>> {
    return this.apply("get", (list, position) => getElement(list, position!), index);
  }

  /** The elements in the order of a key. Ties keep their order, and null keys go last. */
  sortBy(
    key: (element: Element<D>) => Result,
    options?: { readonly ascending?: boolean },
  ): Built<K, D, N> {
    const descending = !checkBoolean(
      "ascending of list.sortBy",
      checkOptions("list.sortBy", options, ["ascending"]).ascending ?? true,
    );
    return this.withCallback("sortBy", key, 1, ([list], each) =>
      byKey("listSortBy", list, each, { descending }),
    );
  }

  /** The first element with the least key, or null if no key has a value. */
  minBy(key: (element: Element<D>) => Result): Built<K, ElementOf<D>, N> {
    return this.withCallback("minBy", key, 1, ([list], each) => byKey("listMinBy", list, each));
  }

  /** The first element with the greatest key, or null if no key has a value. */
  maxBy(key: (element: Element<D>) => Result): Built<K, ElementOf<D>, N> {
    return this.withCallback("maxBy", key, 1, ([list], each) => byKey("listMaxBy", list, each));
  }

  /** This list followed by the others, or null if any of them is. */
  concat<I extends readonly Input[]>(...others: I): Combined<K, N, I[number], D> {
    return this.apply("concat", (...lists) => concatLists(lists), ...others);
  }

  /**
   * Each choice of `size` different elements, in the order of their positions: as a list, or as
   * what the callback makes of them.
   *
   * @example muons.list.combinations(2, (a, b) => mass(a, b))
   */
  combinations(size: number): Built<K, ListDtype<D>, N>;
  combinations<const Size extends number, R extends Result>(
    size: Size,
    callback: (...elements: Repeated<Element<D>, Size>) => R,
  ): Built<K, ListDtype<DtypeOf<R>>, N>;
  combinations(given: number, callback?: unknown): unknown {
    const size = checkInteger("the size of list.combinations", given, 1, MAX_COMBINATION_SIZE);
    if (callback === undefined)
      return this.apply("combinations", (list) => combinations(list, size));
    return this.withCallback("combinations", callback, size, ([list], each) =>
      combinations(list, size, each),
    );
  }

  /**
   * Carries a state through the elements from left to right. An empty list gives `initial`.
   *
   * @example col("digits").list.fold(0, (number, digit) => number.mul(10).add(digit))
   */
  fold<I extends Result, R extends Result>(
    initial: I,
    step: (state: Expr<I extends Typed ? DtypeOf<I> : Dtype>, element: Element<D>) => R,
  ): Built<K, DtypeOf<R>, N> {
    return this.withCallback(
      "fold",
      step,
      2,
      ([list, start], each) => foldList(list, start!, each),
      initial,
    );
  }

  /** @internal */
  private mapped(
    method: string,
    callback: (element: Element<D>, index: Expr<"int32">) => Result,
  ): ListOperations<K, D, N> {
    checkFunction(`list.${method}`, callback);
    return new ListOperations(this.map(callback), this.state.makeExpr);
  }

  /** @internal */
  private reduce(name: ListReduction): never {
    return this.apply(name, (list) => reduceList(name, list));
  }

  /** @internal */
  private apply(
    method: string,
    operation: (list: Term, ...others: Term[]) => Term,
    ...others: unknown[]
  ): never {
    const { list, makeExpr } = this.state;
    return combine(
      ([first, ...rest]) => operation(expectList(`list.${method}`, first), ...rest),
      [list, ...others],
      makeExpr,
    );
  }

  /** @internal */
  private withCallback(
    method: string,
    callback: unknown,
    arity: number,
    operation: (operands: readonly [Term, ...Term[]], callback: ListCallback) => Term,
    ...others: unknown[]
  ): never {
    const { list, makeExpr } = this.state;
    return combineWithCallbacks(
      (operands, [each]) => {
        expectList(`list.${method}`, operands[0]);
        return operation(operands, each!);
      },
      [list, ...others],
      [capture(`list.${method}`, callback, arity, makeExpr)],
      makeExpr,
    );
  }
}
