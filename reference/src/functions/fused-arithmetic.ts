/**
 * A formula of columns and literals is computed a stretch of rows at a time, straight into its
 * result. Fresh memory costs more than arithmetic, and this way no intermediate needs a column.
 */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import { type Dtype, dtypeName } from "@isoframe/standard/dtypes/dtype";
import type { Call, Expression } from "@isoframe/standard/plan/expression";
import * as loops from "./arithmetic-loops.ts";
import { prefersFusing, STRETCH_ROWS } from "../choices.ts";
import { makeColumn, type Numbers } from "../column/lanes.ts";
import { intersect, type Mask, spreadMask } from "../column/null-mask.ts";

const LOOPS: Readonly<Record<string, Readonly<Record<string, loops.Loop<Numbers>>>>> = {
  float64: {
    add: loops.addFloats,
    sub: loops.subtractFloats,
    mul: loops.multiplyFloats,
    div: loops.divideFloats,
  },
  int32: { add: loops.addIntegers, sub: loops.subtractIntegers, mul: loops.multiplyIntegers },
};

function loopOf({ fn, dtype }: Call): loops.Loop<Numbers> | undefined {
  return LOOPS[dtypeName(dtype)]?.[fn];
}

function isFormula(expression: Expression, dtype: Dtype): boolean {
  if (expression.dtype !== dtype) return false;
  if (expression.kind !== "call") return true;
  return loopOf(expression) !== undefined && expression.args.every((arg) => isFormula(arg, dtype));
}

export function gainsFromFusing(expression: Expression, length: number): boolean {
  return (
    expression.kind === "call" &&
    prefersFusing(expression, length) &&
    isFormula(expression, expression.dtype)
  );
}

/** Gives as many values as `target` holds, from row `start` on. It may write them to `target`. */
type Part = (start: number, target: Numbers) => Numbers;

export function fuse(
  formula: Expression,
  length: number,
  read: (leaf: Expression) => ColumnData,
): ColumnData {
  const Lane = formula.dtype === "int32" ? Int32Array : Float64Array;
  const spares: Numbers[] = [];
  let validity: Mask = null;

  /** `held` is how many of the spares are in use while this part is computed. */
  function compile(expression: Expression, held: number): Part {
    if (expression.kind !== "call") {
      const operand = read(expression);
      const values = operand.values as Numbers;
      validity = intersect(validity, spreadMask(operand, length));
      return (start, target) =>
        values.length === 1 ? values : values.subarray(start, start + target.length);
    }
    const loop = loopOf(expression)!;
    const spare = (spares[held] ??= new Lane(STRETCH_ROWS));
    const left = compile(expression.args[0]!, held);
    const right = compile(expression.args[1]!, held + 1);
    return (start, target) => {
      loop(target, left(start, target), right(start, spare.subarray(0, target.length)));
      return target;
    };
  }

  const whole = compile(formula, 0);
  const result = new Lane(length);
  for (let start = 0; start < length; start += STRETCH_ROWS)
    whole(start, result.subarray(start, start + STRETCH_ROWS));
  return makeColumn(formula.dtype, result, validity);
}
