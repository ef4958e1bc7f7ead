/** `isoframe/backend`: what it takes to write a backend. */
import type { Backend } from "@isoframe/standard";
import type { Engine } from "@isoframe/standard/backend/contract";
import {
  type BackendOptions,
  defineBackend as define,
} from "@isoframe/standard/backend/define-backend";
import { referenceEngine } from "./engine.ts";

export type { Backend, Dtype } from "@isoframe/standard";
export type { BackendOptions };
export type {
  Awaitable,
  Context,
  Correction,
  Engine,
  Execution,
  Extension,
  Level,
  Lowering,
  Lowerings,
  OperationRecord,
  Run,
  StepRecord,
  Way,
} from "@isoframe/standard/backend/contract";
export {
  type ExpressionLowering,
  type FunctionLowerings,
  lowerExpression,
} from "@isoframe/standard/backend/lower-expression";
export {
  type ColumnData,
  type ExactValue,
  type Field,
  isValid,
  packColumn,
  type TableData,
  unpackColumn,
} from "@isoframe/standard/data/column-data";
export { columnFromValues } from "@isoframe/standard/data/from-values";
export { type TimeZone, timeZoneRules } from "@isoframe/standard/data/time-zone";
export type {
  Aggregation,
  Call,
  ColumnReference,
  Expression,
  FunctionName,
  Literal,
  WindowColumn,
} from "@isoframe/standard/plan/expression";
export { resolveSlice } from "@isoframe/standard/plan/inspect";
export type { Plan, SortKey, Step, StepKind, StepOf } from "@isoframe/standard/plan/plan";
export { referenceEngine };

/**
 * Puts the whole API on top of an engine. Each step that the engine leaves out or gives up on runs
 * on the reference and is reported as emulated; `{ fallback: undefined }` refuses it instead.
 */
export function defineBackend<
  Table,
  Native,
  CorrectionId extends string,
  Accepted,
  Extras extends object = object,
>(
  engine: Engine<Table, Native, CorrectionId, Accepted>,
  options?: BackendOptions<Accepted, Extras>,
): Backend<Accepted> & Extras {
  return define(engine, { fallback: referenceEngine, ...options });
}
