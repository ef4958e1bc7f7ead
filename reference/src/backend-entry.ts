/** `isoframe/backend`: what it takes to write a backend. */
import type { Backend } from "@isoframe/standard";
import { checkFunction, checkOptions } from "@isoframe/standard/basics/arguments";
import { checkArguments } from "@isoframe/standard/basics/signature";
import { withinLimits } from "@isoframe/standard/contract/cannot-hold";
import type { Engine } from "@isoframe/standard/contract/contract";
import {
  type BackendOptions,
  defineBackend as define,
} from "@isoframe/standard/backend/define-backend";
import { isValid as isRowValid } from "@isoframe/standard/data/column-data";
import { show, ValueError } from "@isoframe/standard/basics/errors";
import { Ledger } from "@isoframe/standard/execution/table-ledger";
import { referenceEngine } from "./engine.ts";

export type { Backend, Dtype } from "@isoframe/standard";
export type {
  DatetimeDtype,
  DtypeName,
  DurationDtype,
  FloatDtype,
  IntegerDtype,
  NumericDtype,
  TemporalDtype,
  TimeUnit,
  UnsignedDtype,
} from "@isoframe/standard/dtypes/dtype";
export * from "./dtype-guards.ts";
export type { BackendOptions };
export type {
  Adopted,
  Awaitable,
  CannotHold,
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
} from "@isoframe/standard/contract/contract";
export {
  type ExpressionLowering,
  type FunctionLowerings,
  lowerExpression,
} from "@isoframe/standard/contract/lower-expression";
export {
  type ColumnData,
  type ExactValue,
  type Field,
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
  Pattern,
  RankMethod,
  ReductionName,
  RollingOptions,
  TruncationUnit,
  WindowColumn,
  WindowFunctionName,
} from "@isoframe/standard/plan/expression";
export { resolveSlice } from "@isoframe/standard/plan/inspect";
export type {
  JoinKind,
  Plan,
  RowOrder,
  SortKey,
  Step,
  StepKind,
  StepOf,
} from "@isoframe/standard/plan/plan";
export { referenceEngine };

/** Whether a row of a column with this mask has a value. */
export function isValid(validity: Uint8Array | null, row: number): boolean {
  // This is called for every row, so a right call pays for one comparison only.
  if (arguments.length !== 2) checkArguments("isValid(validity, row)", arguments);
  return isRowValid(validity, row);
}

/** A hook that is misspelt or is no function would otherwise be passed over without a word. */
function checkHooks({ cannotHold, release }: Engine): void {
  if (release !== undefined) checkFunction("release", release);
  if (cannotHold === undefined) return;
  const tests = checkOptions("cannotHold", cannotHold, ["dtype", "value"]);
  for (const [name, test] of Object.entries(tests))
    if (test !== undefined) checkFunction(`cannotHold.${name}`, test);
}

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
  checkArguments("mappable defineBackend(engine, options?)", arguments);
  if (typeof engine?.name !== "string")
    throw new ValueError(`defineBackend needs an engine, which has a name, not ${show(engine)}.`);
  // A number is the index that a loop passes.
  if (typeof options !== "number") checkOptions("defineBackend", options, ["fallback", "extras"]);
  checkHooks(engine as Engine);
  const { cannotHold, release } = engine as Engine;
  const ledger = release && new Ledger(engine as Engine);
  const limited = cannotHold ? withinLimits(engine as Engine, cannotHold) : (engine as Engine);
  const served = (ledger?.watch(limited) ?? limited) as typeof engine;
  return define(served, { fallback: referenceEngine, ...options }, ledger);
}
