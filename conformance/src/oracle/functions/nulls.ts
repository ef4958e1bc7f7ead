/** Null, NaN, and choosing between values. */
import { type Argument, type Node } from "../../case/case.ts";
import { cast } from "./casts.ts";
import { type Cell, isMissing, known, Undetermined } from "../values/cells.ts";
import { asMask } from "./comparison.ts";
import { isFloat } from "../values/dtypes.ts";
import { mapCells, mapValues } from "./elementwise.ts";
import type { Form, Method, Series } from "../values/model.ts";
import { asFiller, unify } from "./promotion.ts";

export function firstPresent(operands: readonly Series[]): Series {
  const rule = (...cells: Cell[]): Cell => cells.find((cell) => cell !== null) ?? null;
  return mapCells(operands, operands[0]!.dtype, rule);
}

/** The condition and value of each `when` in a chain, first to last. */
export function branchesOf(node: Node | undefined): (readonly Argument[])[] {
  if (node === undefined) return [];
  if (node.kind !== "call" || node.name !== "when") throw new Undetermined("not a chain of when");
  return [...branchesOf(node.receiver), node.args];
}

export const nullMethods: Record<string, Method> = {
  isNull: (self) => mapCells([self], "bool", isMissing),
  isNaN: (self) => mapValues([self], "bool", Number.isNaN),
  fillNull(self, [filler], scope) {
    const operands = [self, scope.operand(filler)] as const;
    if (self.literal !== undefined) return firstPresent(unify(operands, scope.world));
    return firstPresent([self, asFiller(operands[1], self.dtype, scope.world)]);
  },
  fillNaN(self, [given], scope) {
    if (!isFloat(self.dtype)) return cast(self, self.dtype, scope.world);
    const filler = asFiller(scope.operand(given), self.dtype, scope.world);
    return mapCells([self, filler], self.dtype, (cell, fill) =>
      Number.isNaN(known(cell)) ? fill : cell,
    );
  },
};

export const nullForms: Record<string, Form> = {
  coalesce({ args }, scope) {
    const operands = args.flat().map((column) => scope.column(column));
    return firstPresent(unify(operands, scope.world));
  },
  otherwise({ receiver, args }, scope) {
    const branches = branchesOf(receiver);
    const conditions = branches.map(([condition]) => asMask(scope.operand(condition)));
    const given = [...branches.map(([, value]) => value), args[0]];
    const operands = given.map((value) => scope.operand(value));
    const values = unify(operands, scope.world);
    return mapCells([...conditions, ...values], values[0].dtype, (...cells) => {
      const matched = cells.slice(0, conditions.length).map(known).indexOf(true);
      return cells.at(matched < 0 ? -1 : conditions.length + matched)!;
    });
  },
};
