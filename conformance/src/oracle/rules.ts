/** Every rule of the oracle, by the name of the call. An extension adds its own tables here. */
import type { Dtype } from "@isoframe/standard";
import type { Value } from "../case/case.ts";
import { arithmeticMethods } from "./arithmetic.ts";
import { dayNumber } from "./calendar.ts";
import { cast } from "./casts.ts";
import { comparisonForms, comparisonMethods } from "./comparison.ts";
import { isNested, isPointInTime } from "./dtypes.ts";
import { frameMethods } from "./frames.ts";
import { acrossRows, elementwiseForms, elementwiseMethods } from "./implied-iteration.ts";
import { join } from "./joins.ts";
import { listMethods } from "./lists.ts";
import { loopForms, loopMethods } from "./loops.ts";
import { mathForms, mathMethods } from "./math.ts";
import {
  columnOf,
  type Form,
  type FrameMethod,
  type Method,
  renamed,
  type Series,
} from "./model.ts";
import { cellOf } from "./nested-cells.ts";
import { nestedFrameMethods, nestedRowMethods } from "./nested-frames.ts";
import { nullForms, nullMethods } from "./nulls.ts";
import { positionForms, positionFrameMethods, positionMethods } from "./positions.ts";
import { constant, looseLiteral, typedLiteral } from "./promotion.ts";
import { reductionMethods } from "./reductions.ts";
import { reshapeMethods } from "./reshape.ts";
import { stringMethods } from "./strings.ts";
import { structForms, structMethods } from "./structs.ts";
import { timeMethods } from "./time.ts";
import { windowForms, windowMethods } from "./windows.ts";

/** With its dtype given, a point in time may also be written as its day number or its ticks. */
function literal(value: Value | Date, dtype: Dtype | undefined): Series {
  if (dtype === undefined) return looseLiteral(value);
  if (isNested(dtype)) return { name: undefined, dtype, cells: [cellOf(value as Value)] };
  return isPointInTime(dtype) && !(value instanceof Date)
    ? constant(value, dtype)
    : typedLiteral(value, dtype);
}

export const FORMS: Readonly<Record<string, Form>> = {
  col: ({ receiver, args: [name] }, scope) =>
    columnOf(receiver === undefined ? scope.frame : scope.frameOf(receiver), name),
  lit: ({ args: [value, dtype] }) => literal(value as Value | Date, dtype as Dtype | undefined),
  date: ({ args }) => constant(dayNumber(...(args as [number, number, number])), "date"),
  len: (call, scope) =>
    call.receiver === undefined
      ? { name: "len", dtype: "int64", cells: [BigInt(scope.frame.rows.runs.length)] }
      : reductionMethods.len!(scope.operand(call.receiver), [], scope),
  ...elementwiseForms({ ...comparisonForms, ...nullForms, ...mathForms }),
  ...structForms,
  ...loopForms,
  ...positionForms,
  ...windowForms,
};

export const METHODS: Readonly<Record<string, Method>> = {
  rename: (self, [name]) => renamed(self, name as string),
  persist: (self) => self,
  cast: (self, [dtype], { world }) => cast(self, dtype as Dtype, world),
  ...elementwiseMethods({
    ...arithmeticMethods,
    ...comparisonMethods,
    ...nullMethods,
    ...mathMethods,
    ...stringMethods,
    ...timeMethods,
  }),
  ...acrossRows({ ...reductionMethods, ...windowMethods }),
  ...listMethods,
  ...loopMethods,
  ...structMethods,
  ...nestedRowMethods,
  ...positionMethods,
};

export const FRAME_METHODS: Readonly<Record<string, FrameMethod>> = {
  join,
  ...frameMethods,
  ...positionFrameMethods,
  ...reshapeMethods,
  ...nestedFrameMethods,
};
