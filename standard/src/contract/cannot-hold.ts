/** Keeps from an engine the dtypes and values that its library cannot hold. */
import { type ColumnData, type ExactValue, unpackColumn } from "../data/column-data.ts";
import { type Dtype, formatDtype } from "../dtypes/dtype.ts";
import { show } from "../basics/errors.ts";
import type { Expression } from "../plan/expression.ts";
import { subexpressions } from "../plan/inspect.ts";
import type { Step, StepKind } from "../plan/plan.ts";
import type { CannotHold, Context, Engine, Lowering } from "./contract.ts";
import { engineWith } from "./engine-with.ts";

const TEXT_OPTIONS = ["pattern", "prefix", "suffix", "replacement"];

function checkDtype(limits: CannotHold, dtype: Dtype, context: Context): void {
  if (limits.dtype?.(dtype)) context.emulate(`the library cannot hold ${formatDtype(dtype)}`);
  if (typeof dtype === "string") return;
  if (dtype.kind === "list") checkDtype(limits, dtype.inner, context);
  if (dtype.kind === "struct")
    for (const field of dtype.fields) checkDtype(limits, field.dtype, context);
}

function checkValue(limits: CannotHold, value: unknown, dtype: Dtype, context: Context): void {
  const nested = typeof dtype === "string" || value === null ? undefined : dtype;
  if (nested?.kind === "list") {
    for (const item of value as unknown[]) checkValue(limits, item, nested.inner, context);
  } else if (nested?.kind === "struct") {
    for (const field of nested.fields)
      checkValue(limits, (value as Record<string, unknown>)[field.name], field.dtype, context);
  } else if (limits.value?.(value as ExactValue, dtype)) {
    context.emulate(`the library cannot hold ${show(value)} as ${formatDtype(dtype)}`);
  }
}

function checkColumn(limits: CannotHold, column: ColumnData, context: Context): void {
  const { dtype } = column;
  checkDtype(limits, dtype, context);
  if (limits.value === undefined) return;
  for (const value of unpackColumn(column)) checkValue(limits, value, dtype, context);
}

function expressionsOf(step: Step): Expression[] {
  if (step.kind === "assign") return step.columns.map(({ expression }) => expression);
  return step.kind === "filter" ? [step.predicate] : [];
}

function checkStep(limits: CannotHold, step: Step, context: Context): void {
  if (limits.dtype !== undefined) {
    for (const { fields } of [...step.inputs, step])
      for (const { dtype } of fields) checkDtype(limits, dtype, context);
  }
  for (const part of expressionsOf(step).flatMap((each) => subexpressions(each))) {
    checkDtype(limits, part.dtype, context);
    if (part.kind === "literal") checkValue(limits, part.value, part.dtype, context);
    if (part.kind !== "call") continue;
    // Options hold values too: the list of `isIn`, and the text of the string functions.
    const options: object = part.options;
    if (part.fn === "isIn")
      for (const value of part.options.values)
        checkValue(limits, value, part.args[0]!.dtype, context);
    for (const [name, text] of Object.entries(options))
      if (TEXT_OPTIONS.includes(name)) checkValue(limits, text, "string", context);
  }
}

/** The engine, giving up each load and each step that has to do with what it cannot hold. */
export function withinLimits(engine: Engine, limits: CannotHold): Engine {
  const guarded =
    (lowering: Lowering<StepKind, unknown>): Lowering<StepKind, unknown> =>
    (step, context) => {
      checkStep(limits, step, context);
      return lowering(step, context);
    };
  const lowerings = Object.entries(
    engine.steps as Record<string, Lowering<StepKind, unknown> | undefined>,
  );
  return engineWith(engine, {
    steps: Object.fromEntries(
      lowerings.map(([kind, lowering]) => [kind, lowering && guarded(lowering)]),
    ),
    load(data, context) {
      for (const column of data.columns) checkColumn(limits, column, context);
      return engine.load(data, context);
    },
  });
}
