/** Every rule of the oracle, by the name of the call. An extension adds its own tables here. */
import type { Dtype } from "@isoframe/standard";
import type { Value } from "../case/case.ts";
import { arithmeticMethods } from "./functions/arithmetic.ts";
import { dayNumber } from "./values/calendar.ts";
import { cast } from "./functions/casts.ts";
import { comparisonForms, comparisonMethods } from "./functions/comparison.ts";
import { isNested, isPointInTime } from "./values/dtypes.ts";
import { frameMethods } from "./frames/frames.ts";
import { acrossRows, elementwiseForms, elementwiseMethods } from "./nested/implied-iteration.ts";
import { join } from "./frames/joins.ts";
import { listMethods } from "./nested/lists.ts";
import { loopForms, loopMethods } from "./nested/loops.ts";
import { mathForms, mathMethods } from "./functions/math.ts";
import {
  columnOf,
  type Form,
  type FrameMethod,
  type Method,
  renamed,
  type Series,
} from "./values/model.ts";
import { cellOf } from "./values/nested-cells.ts";
import { nestedFrameMethods, nestedRowMethods } from "./nested/nested-frames.ts";
import { nullForms, nullMethods } from "./functions/nulls.ts";
import { positionForms, positionFrameMethods, positionMethods } from "./columns/positions.ts";
import { constant, looseLiteral, typedLiteral } from "./functions/promotion.ts";
import { reductionMethods } from "./columns/reductions.ts";
import { reshapeMethods } from "./frames/reshape.ts";
import { stringMethods } from "./functions/strings.ts";
import { structForms, structMethods } from "./nested/structs.ts";
import { timeMethods } from "./functions/time.ts";
import { windowForms, windowMethods } from "./columns/windows.ts";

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
