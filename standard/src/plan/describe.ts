/** Steps and expressions as text for people. */
import { formatDtype } from "../dtypes/dtype.ts";
import { show } from "../basics/errors.ts";
import type { ColumnReference, Expression, WindowColumn } from "./expression.ts";
import type { Plan, SortKey } from "./plan.ts";

const MAX_LISTED = 20;

function list<Item>(items: readonly Item[], describe: (item: Item, at: number) => string): string {
  const shown = items.slice(0, MAX_LISTED).map(describe);
  if (items.length > MAX_LISTED) shown.push(`… ${items.length - MAX_LISTED} more`);
  return shown.join(", ");
}

function describeName(name: string): string {
  return /^(?:[A-Za-z_]\w*|#\d+)$/.test(name) ? name : `col(${show(name)})`;
}

function describeOptions(options: object): string[] {
  return Object.entries(options).map(
    ([key, value]) => `${key}: ${Array.isArray(value) ? `[${list(value, show)}]` : show(value)}`,
  );
}

export function describeExpression(expression: Expression): string {
  if (expression.kind === "column") return describeName(expression.name);
  if (expression.kind === "literal") return show(expression.value);
  if (expression.fn === "variable") return `$${expression.options.id}`;
  if (expression.fn === "field")
    return `${describeExpression(expression.args[0]!)}.${describeName(expression.options.name)}`;
  if (expression.fn === "lambda") {
    const { parameters, locals } = expression.options;
    const parts = expression.args.map(
      (arg, at) => `${at < locals.length ? `$${locals[at]!} = ` : ""}${describeExpression(arg)}`,
    );
    return `(${parameters.map((id) => `$${id}`).join(", ")}) => ${locals.length === 0 ? parts[0]! : `{ ${parts.join("; ")} }`}`;
  }
  const extras =
    expression.fn === "cast"
      ? [formatDtype(expression.dtype)]
      : describeOptions(expression.options);
  return `${expression.fn}(${[...expression.args.map(describeExpression), ...extras].join(", ")})`;
}

function describeComputed({ name, fn, input, options }: WindowColumn): string {
  const args = input === null ? [] : [describeName(input.name)];
  return `${describeName(name)} = ${fn}(${[...args, ...describeOptions(options)].join(", ")})`;
}

function describeSortKey({ column, descending, nullsFirst }: SortKey): string {
  const direction = descending ? " descending" : "";
  return `${describeName(column.name)}${direction}${nullsFirst ? " nulls first" : ""}`;
}

function by(keys: readonly ColumnReference[]): string {
  return keys.length === 0 ? "" : ` by ${list(keys, describeExpression)}`;
}

/** One line for the node alone, without its inputs. */
export function describeStep(plan: Plan): string {
  switch (plan.kind) {
    case "source":
      return `source ${list(plan.fields, (field) => describeName(field.name))}`;
    case "select":
      return `select ${list(plan.columns, (from, at) => {
        const { name } = plan.fields[at]!;
        return name === from ? describeName(name) : `${describeName(name)} = ${describeName(from)}`;
      })}`;
    case "assign":
      return `assign ${list(
        plan.columns,
        ({ name, expression }) => `${describeName(name)} = ${describeExpression(expression)}`,
      )}`;
    case "filter":
      return `filter ${describeExpression(plan.predicate)}`;
    case "sort":
      return `sort ${list(plan.keys, describeSortKey)}${plan.limit === null ? "" : `, top ${plan.limit}`}`;
    case "slice":
      return `slice ${plan.start ?? ""}:${plan.stop ?? ""}${plan.step === 1 ? "" : `:${plan.step}`}`;
    case "aggregate":
      return `${`aggregate ${list(plan.columns, describeComputed)}`.trimEnd()}${by(plan.keys)}`;
    case "window": {
      const order =
        plan.orderBy.length === 0 ? "" : ` in order of ${list(plan.orderBy, describeSortKey)}`;
      return `window ${list(plan.columns, describeComputed)}${by(plan.partitionBy)}${order}`;
    }
    case "join": {
      const pairs = list(
        plan.leftOn,
        (key, at) => `${describeName(key.name)} = ${describeName(plan.rightOn[at]!.name)}`,
      );
      return `join ${plan.how}${pairs === "" ? "" : ` on ${pairs}`}`;
    }
    case "explode":
      return `explode ${describeName(plan.column.name)}`;
    case "persist":
    case "concat":
    case "broadcast":
    case "zip":
    case "take":
      return plan.kind;
  }
}
