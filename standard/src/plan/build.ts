/** Constructors of plan nodes. Each works out the node's fields and order, and freezes it. */
import type { Field } from "../data/column-data.ts";
import { isNumeric, type ListDtype } from "../dtypes/dtype.ts";
import { commonField, fieldOf, type FieldType, JS_VALUES, namedField } from "../data/field.ts";
import { asCarrier } from "../basics/side-table.ts";
import type { Aggregation, ColumnReference, Expression, WindowColumn } from "./expression.ts";
import { extending, fieldIndex, referenceTo, requireField } from "./fields.ts";
import type { AssignStep, JoinKind, Plan, RowOrder, SortKey, Source } from "./plan.ts";
import { isUntypedExpression, picksARow } from "./untyped.ts";

function freezeDeeply(value: unknown): void {
  if (typeof value !== "object" || value === null || Object.isFrozen(value)) return;
  Object.freeze(value);
  for (const member of Array.isArray(value) ? value : Object.values(value)) freezeDeeply(member);
}

function node<Node extends Plan>(plan: Node): Node {
  // Fields are frozen where they are made, which spares a pass over a wide frame at every step.
  Object.freeze(plan.fields);
  freezeDeeply(plan);
  return plan;
}

/** Only a cast gives "unknown", which is then of the JS values of its operand. */
function computedType(expression: Expression, input: Plan): FieldType {
  const { dtype } = expression;
  if (dtype !== "unknown" || expression.kind !== "call")
    return { dtype, untyped: isUntypedExpression(expression, input.fields) };
  const from = expression.args[0]!.dtype;
  const mixed = from === "string" || from === "bool" || isNumeric(from);
  return { dtype, native: { type: JS_VALUES, decimal: false, mixed } };
}

function computedFields(input: Plan, columns: readonly WindowColumn[]): Field[] {
  return columns.map(({ name, dtype, fn, input: read }) => {
    const from = read && requireField(input.fields, read.name);
    if (dtype === "unknown") return fieldOf(name, from!);
    return fieldOf(name, { dtype, untyped: from?.untyped && picksARow(fn) });
  });
}

export function inputsOf(plan: Plan): readonly Plan[] {
  return plan.inputs;
}

export function source(
  fields: readonly Field[],
  order: RowOrder,
  key: object = asCarrier({}),
): Source {
  const copies = fields.map((field) => namedField(field.name, field));
  return node({ kind: "source", inputs: [], fields: copies, order, key });
}

export function persist(input: Plan, key: object = asCarrier({})): Plan {
  return node({ kind: "persist", inputs: [input], fields: input.fields, order: input.order, key });
}

/** Folds into a select below it, and gives `input` itself where nothing would change. */
export function select(input: Plan, columns: readonly string[], names = columns): Plan {
  const isIdentity =
    columns.length === input.fields.length &&
    input.fields.every((field, at) => field.name === columns[at] && field.name === names[at]);
  if (isIdentity) return input;
  if (input.kind === "select") {
    const origins = columns.map((name) => input.columns[fieldIndex(input.fields, name)]!);
    return select(input.inputs[0], origins, names);
  }
  const fields = columns.map((name, at) => {
    const field = requireField(input.fields, name);
    return names[at] === name ? field : namedField(names[at]!, field);
  });
  return node({
    kind: "select",
    inputs: [input],
    fields,
    order: input.order,
    columns: [...columns],
  });
}

export function assign(input: Plan, columns: AssignStep["columns"]): Plan {
  if (columns.length === 0) return input;
  const fields = [...input.fields];
  for (const { name, expression } of columns) {
    const { dtype } = expression;
    const from =
      expression.kind === "column"
        ? requireField(input.fields, expression.name)
        : computedType(expression, input);
    const at = fieldIndex(input.fields, name);
    fields[at < 0 ? fields.length : at] = fieldOf(name, from, dtype);
  }
  extending(input.fields, fields);
  return node({ kind: "assign", inputs: [input], fields, order: input.order, columns });
}

export function filter(input: Plan, predicate: Expression): Plan {
  const { fields, order } = input;
  return node({ kind: "filter", inputs: [input], fields, order, predicate });
}

export function sort(
  input: Plan,
  keys: readonly SortKey[],
  limit: number | null = null,
  order: RowOrder = "sorted",
): Plan {
  return node({ kind: "sort", inputs: [input], fields: input.fields, order, keys, limit });
}

export function slice(input: Plan, start: number | null, stop: number | null, step: number): Plan {
  const { fields, order } = input;
  return node({ kind: "slice", inputs: [input], fields, order, start, stop, step });
}

export function aggregate(
  input: Plan,
  keys: readonly ColumnReference[],
  columns: readonly Aggregation[],
): Plan {
  const keyFields = keys.map((key) => requireField(input.fields, key.name));
  const fields = [...keyFields, ...computedFields(input, columns)];
  const order = keys.length === 0 ? "sorted" : "none";
  return node({ kind: "aggregate", inputs: [input], fields, order, keys, columns });
}

export function window(
  input: Plan,
  partitionBy: readonly ColumnReference[],
  orderBy: readonly SortKey[],
  columns: readonly WindowColumn[],
): Plan {
  if (columns.length === 0) return input;
  const fields = extending(input.fields, [...input.fields, ...computedFields(input, columns)]);
  const { order } = input;
  return node({ kind: "window", inputs: [input], fields, order, partitionBy, orderBy, columns });
}

export function withRowIndex(input: Plan, name: string): Plan {
  return window(
    input,
    [],
    [],
    [{ name, dtype: "int64", fn: "rowIndex", input: null, options: {} }],
  );
}

/** Puts rows back in the order of a row index that they were given earlier. */
export function restoreOrder(input: Plan, rowIndex: string, order: RowOrder): Plan {
  const column: ColumnReference = { kind: "column", name: rowIndex, dtype: "int64" };
  return sort(input, [{ column, descending: false, nullsFirst: false }], null, order);
}

export function join(
  left: Plan,
  right: Plan,
  how: JoinKind,
  leftOn: readonly ColumnReference[],
  rightOn: readonly ColumnReference[],
): Plan {
  const fields = how === "semi" || how === "anti" ? left.fields : [...left.fields, ...right.fields];
  return node({ kind: "join", inputs: [left, right], fields, order: "none", how, leftOn, rightOn });
}

export function concat(inputs: readonly Plan[]): Plan {
  if (inputs.length === 1) return inputs[0]!;
  const order = inputs.every((input) => input.order === "sorted") ? "sorted" : "source";
  const fields = inputs[0]!.fields.map((_, at) =>
    commonField(inputs.map((input) => input.fields[at]!)),
  );
  return node({ kind: "concat", inputs: [...inputs], fields, order });
}

export function beside(kind: "broadcast" | "zip", left: Plan, right: Plan): Plan {
  const fields = extending(left.fields, [...left.fields, ...right.fields]);
  return node<Plan>({ kind, inputs: [left, right], fields, order: left.order });
}

export function take(input: Plan, indices: Plan): Plan {
  return node({
    kind: "take",
    inputs: [input, indices],
    fields: input.fields,
    order: indices.order,
  });
}

export function explode(input: Plan, name: string): Plan {
  const column = referenceTo(requireField(input.fields, name));
  const fields = input.fields.map((field) =>
    field.name === name ? fieldOf(name, { dtype: (field.dtype as ListDtype).inner }) : field,
  );
  return node({ kind: "explode", inputs: [input], fields, order: input.order, column });
}

/** The same step on other inputs, which have every column that it reads. */
export function withInputs(plan: Plan, inputs: readonly Plan[]): Plan {
  if (inputs.every((input, at) => input === plan.inputs[at])) return plan;
  const [first, second] = inputs as [Plan, Plan];
  switch (plan.kind) {
    case "source":
      return plan;
    case "persist":
      return persist(first, plan.key);
    case "select":
      return select(
        first,
        plan.columns,
        plan.fields.map(({ name }) => name),
      );
    case "assign":
      return assign(first, plan.columns);
    case "filter":
      return filter(first, plan.predicate);
    case "sort":
      return sort(first, plan.keys, plan.limit, plan.order);
    case "slice":
      return slice(first, plan.start, plan.stop, plan.step);
    case "aggregate":
      return aggregate(first, plan.keys, plan.columns);
    case "window":
      return window(first, plan.partitionBy, plan.orderBy, plan.columns);
    case "join":
      return join(first, second, plan.how, plan.leftOn, plan.rightOn);
    case "concat":
      return concat(inputs);
    case "broadcast":
    case "zip":
      return beside(plan.kind, first, second);
    case "explode":
      return explode(first, plan.column.name);
    case "take":
      return take(first, second);
  }
}
