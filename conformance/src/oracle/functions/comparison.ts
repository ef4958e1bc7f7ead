/** Comparison, membership and logic. */
import { type Argument, isList, isOptions, type Value } from "../../case/case.ts";
import { endsOf } from "./arithmetic.ts";
import { isInterval, known, requireTyped, Undetermined } from "../values/cells.ts";
import { mapCells, mapValues } from "./elementwise.ts";
import {
  type Form,
  type Method,
  optionsOf,
  rulesFor,
  type Series,
  type World,
} from "../values/model.ts";
import { compareValues, keyOf } from "../values/ordering.ts";
import { settle, unify } from "./promotion.ts";

const COMPARISONS = {
  eq: (order: number) => order === 0,
  ne: (order: number) => order !== 0,
  lt: (order: number) => order < 0,
  le: (order: number) => order <= 0,
  gt: (order: number) => order > 0,
  ge: (order: number) => order >= 0,
};

/** NaN where IEEE 754 calls two values unordered. */
export function orderOf(left: Value, right: Value): number {
  return Number.isNaN(left) || Number.isNaN(right) ? NaN : Math.sign(compareValues(left, right));
}

function compare(name: string, left: Series, right: Series, world: World): Series {
  const holds = COMPARISONS[name as keyof typeof COMPARISONS];
  return mapCells(unify([left, right], world), "bool", (a, b) => {
    if (!isInterval(a) && !isInterval(b))
      return [a, b].map(known).includes(null) ? null : holds(orderOf(known(a), known(b)));
    if (a === null || b === null) return null;
    const orders = new Set(endsOf(a).flatMap((x) => endsOf(b).map((y) => orderOf(x, y))));
    if (orders.size > 1) throw new Undetermined("a comparison depends on rounding");
    return holds([...orders][0]!);
  });
}

export function asMask(series: Series): Series {
  const mask = settle(series, "bool");
  requireTyped(mask.dtype === "bool");
  return mask;
}

/** Kleene logic: one `decisive` value settles it, whatever a null might have been. */
export function kleene(values: readonly Value[], decisive: boolean): Value {
  if (values.includes(decisive)) return decisive;
  return values.includes(null) ? null : !decisive;
}

function logic(operands: readonly Series[], decisive: boolean, skipNulls = false): Series {
  return mapCells(operands.map(asMask), "bool", (...cells) => {
    const values = cells.map(known);
    return kleene(skipNulls ? values.filter((value) => value !== null) : values, decisive);
  });
}

/** The columns of a function such as `anyHorizontal`, and the options that may follow them. */
export function splitOptions(args: readonly Argument[]): [Argument[], Argument | undefined] {
  const last = args.at(-1);
  return isOptions(last) ? [args.slice(0, -1).flat(), last] : [args.flat(), undefined];
}

export const comparisonMethods: Record<string, Method> = {
  ...rulesFor(
    COMPARISONS,
    (_, name): Method =>
      (self, [operand], scope) =>
        compare(name, self, scope.operand(operand), scope.world),
  ),
  and: (self, [operand], scope) => logic([self, scope.operand(operand)], false),
  or: (self, [operand], scope) => logic([self, scope.operand(operand)], true),
  not: (self) => mapValues([asMask(self)], "bool", (value) => !value),

  isBetween(self, [lower, upper, options], scope) {
    const { closed = "both" } = optionsOf<{ closed: string }>(options);
    const above = closed === "both" || closed === "left" ? "ge" : "gt";
    const below = closed === "both" || closed === "right" ? "le" : "lt";
    const sides = [
      compare(above, self, scope.operand(lower), scope.world),
      compare(below, self, scope.operand(upper), scope.world),
    ];
    return logic(sides, false);
  },

  isIn(self, [given], scope) {
    const candidates = (isList(given) ? given : [given]).map((one) => scope.operand(one));
    const [subject, ...members] = unify([self, ...candidates], scope.world);
    const keys = new Set(members.flatMap(({ cells }) => cells.map((cell) => keyOf([known(cell)]))));
    return mapCells([subject], "bool", (cell) => keys.has(keyOf([known(cell)])));
  },
};

export const comparisonForms: Record<string, Form> = rulesFor(
  { anyHorizontal: true, allHorizontal: false },
  (decisive): Form =>
    ({ args }, scope) => {
      const [columns, options] = splitOptions(args);
      const { skipNulls = true } = optionsOf<{ skipNulls: boolean }>(options);
      const operands = columns.map((column) => scope.column(column));
      return logic(operands, decisive, skipNulls);
    },
);
