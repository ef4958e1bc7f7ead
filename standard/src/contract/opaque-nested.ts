/**
 * Lets an engine that knows nothing of lists and structs carry them. It sees each such column as
 * an `"unknown"` one of JS arrays and objects, and a step that computes on one is emulated.
 */
import {
  type ColumnData,
  type Field,
  isValid,
  packColumn,
  type TableData,
} from "../data/column-data.ts";
import { fieldOf, lazyField } from "../data/field.ts";
import { columnFromAnyValues } from "../data/nested-values.ts";
import { withOrigin } from "../data/origin.ts";
import { columnToNaturalValues } from "../data/to-values.ts";
import { formatDtype } from "../dtypes/dtype.ts";
import { isNested } from "../dtypes/nested.ts";
import type { Call, Expression } from "../plan/expression.ts";
import { callsIn } from "../plan/inspect.ts";
import type { Plan, Step, StepKind } from "../plan/plan.ts";
import type { Context, Engine, Lowering } from "./contract.ts";

/** Whether asking for its dtype may read a column that the program has not named. */
function isLazy(field: Field): boolean {
  return !("value" in (Object.getOwnPropertyDescriptor(field, "dtype") ?? {}));
}

const mayBeNested = (field: Field): boolean => isLazy(field) || isNested(field.dtype);

/** The field as `change` makes it, which waits if the field does. */
function changedField(field: Field, change: (field: Field) => Field): Field {
  return isLazy(field) ? lazyField(field.name, () => change(field)) : change(field);
}

/** The column as `change` makes it. One that has an origin keeps it, and waits until it is read. */
function changedColumn(column: ColumnData, change: (column: ColumnData) => ColumnData): ColumnData {
  return column.origin ? withOrigin(column.origin, () => change(column)) : change(column);
}

function hideField(field: Field): Field {
  const { name, dtype } = field;
  if (!isNested(dtype)) return field;
  const native = { type: formatDtype(dtype), decimal: false, nested: dtype };
  return fieldOf(name, { dtype: "unknown", native, cameAs: field.cameAs });
}

function hideFields(fields: readonly Field[]): readonly Field[] {
  return fields.some(mayBeNested) ? fields.map((field) => changedField(field, hideField)) : fields;
}

/** A column of lists or structs as an `"unknown"` one of JS values, and any other as it is. */
export function hideColumn(column: ColumnData): ColumnData {
  return isNested(column.dtype) ? packColumn("unknown", columnToNaturalValues(column)) : column;
}

function hideData(data: TableData): TableData {
  if (!data.fields.some(mayBeNested)) return data;
  const columns = data.columns.map((column) => changedColumn(column, hideColumn));
  return { ...data, fields: hideFields(data.fields), columns };
}

function revealColumn(column: ColumnData, { name, dtype }: Field): ColumnData {
  if (!isNested(dtype)) return column;
  const { values, validity } = column;
  const shown = (value: unknown, row: number): unknown => (isValid(validity, row) ? value : null);
  return columnFromAnyValues(name, Array.from(values as ArrayLike<unknown>, shown), dtype);
}

function revealData(data: TableData, fields: readonly Field[]): TableData {
  if (!fields.some(mayBeNested)) return data;
  const columns = data.columns.map((column, at) =>
    changedColumn(column, (hidden) => revealColumn(hidden, fields[at]!)),
  );
  return { ...data, fields, columns };
}

function computesOnNested(call: Call): boolean {
  if (call.fn === "isNull" && call.args[0]!.kind === "column") return false;
  return call.fn === "lambda" || [call, ...call.args].some(({ dtype }) => isNested(dtype));
}

/** `originals` gets the call that each rewritten one stands for. */
function hideExpression(
  expression: Expression,
  context: Context,
  originals: Map<unknown, Call>,
): Expression {
  if (expression.kind === "column")
    return isNested(expression.dtype) ? { ...expression, dtype: "unknown" } : expression;
  if (expression.kind === "literal")
    return isNested(expression.dtype) ? context.emulate("no lists or structs") : expression;
  if (computesOnNested(expression))
    context.within(expression).emulate("no functions on lists or structs");
  const hidden = {
    ...expression,
    args: expression.args.map((arg) => hideExpression(arg, context, originals)),
  };
  originals.set(hidden, expression);
  return hidden;
}

function lowerHidden(lowering: Lowering<StepKind, unknown>): Lowering<StepKind, unknown> {
  return (step, context) => {
    const expressions =
      step.kind === "assign"
        ? step.columns.map(({ expression }) => expression)
        : step.kind === "filter"
          ? [step.predicate]
          : [];
    const isFlat =
      ![step, ...step.inputs].some(({ fields }) => fields.some(mayBeNested)) &&
      !expressions.flatMap(callsIn).some(computesOnNested);
    if (isFlat) return lowering(step, context);
    const originals = new Map<unknown, Call>();
    const hide = (expression: Expression): Expression =>
      hideExpression(expression, context, originals);
    const hidden = {
      ...step,
      fields: hideFields(step.fields),
      inputs: step.inputs.map((input): Plan => ({ ...input, fields: hideFields(input.fields) })),
      ...(step.kind === "assign" && {
        columns: step.columns.map(({ name, expression }) => ({
          name,
          expression: hide(expression),
        })),
      }),
      ...(step.kind === "filter" && { predicate: hide(step.predicate) }),
    };
    const translated = (inner: Context): Context => ({
      ...inner,
      within: (call) => translated(context.within(originals.get(call) ?? call)),
    });
    return lowering(hidden as unknown as Step, translated(context));
  };
}

function then<Value, Result>(
  value: Value | Promise<Value>,
  next: (value: Value) => Result,
): Result | Promise<Result> {
  return value instanceof Promise ? value.then(next) : next(value);
}

export function withOpaqueNested(engine: Engine): Engine {
  const { lazy, name, level, extensions, corrections, sharesMemory } = engine;
  const lowerings = Object.entries(
    engine.steps as Record<string, Lowering<StepKind, unknown> | undefined>,
  );
  return {
    ...{ name, level, extensions, corrections, sharesMemory },
    get libraryVersion() {
      return engine.libraryVersion;
    },
    steps: Object.fromEntries(
      lowerings.map(([kind, lowering]) => [kind, lowering && lowerHidden(lowering)]),
    ),
    load: (data, context) => engine.load(hideData(data), context),
    read: (table, fields, context) =>
      then(engine.read(table, hideFields(fields), context), (data) => revealData(data, fields)),
    toNative: (table, fields, context) => engine.toNative(table, hideFields(fields), context),
    fromNative(native, declared, context, options) {
      const adopted = engine.fromNative(native, hideFields(declared), context, options);
      const reveal = (field: Field): Field => {
        const asked = declared.find(
          ({ name: other, dtype }) => other === field.name && isNested(dtype),
        );
        const dtype =
          field.dtype === "unknown" ? (asked?.dtype ?? field.native?.nested) : undefined;
        return dtype === undefined ? field : fieldOf(field.name, { dtype, cameAs: field.cameAs });
      };
      return { ...adopted, fields: adopted.fields.map((field) => changedField(field, reveal)) };
    },
    lazy: lazy && {
      materialize: (table, fields, context) => lazy.materialize(table, hideFields(fields), context),
      describe: (table, fields, context) => lazy.describe(table, hideFields(fields), context),
    },
  };
}
