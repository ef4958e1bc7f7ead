/**
 * Whether lists come from the same collection, and so have elements that correspond. That is a
 * matter of how they were built, never of their data.
 */
import type { Expression } from "../plan/expression.ts";
import { fieldIndex } from "../plan/fields.ts";
import { foldGraph } from "../plan/graph.ts";
import type { Plan } from "../plan/plan.ts";
import type { Term } from "./term.ts";

const KEEPS_ELEMENTS = ["listMap", "listZip", "listIndices"];

/** Gives equal numbers to equal descriptions, and to one object each time. */
type Intern = (what: object | string) => number;

function describe(intern: Intern, ...parts: unknown[]): number {
  return intern(
    JSON.stringify(parts, (_, part: unknown) =>
      typeof part === "bigint" || typeof part === "number" ? `#${part}` : part,
    ),
  );
}

/** Numbers the variables afresh, so that a callback that was written twice compares equal. */
function withOwnIds(expression: Expression, ids: Map<number, number>): unknown {
  if (expression.kind !== "call") return expression;
  const own = (id: number): number => ids.get(id) ?? ids.set(id, ids.size).size - 1;
  if (expression.fn === "variable") return own(expression.options.id);
  const options =
    expression.fn === "lambda"
      ? [...expression.options.parameters, ...expression.options.locals].map(own)
      : expression.options;
  return [
    expression.fn,
    expression.dtype,
    options,
    expression.args.map((arg) => withOwnIds(arg, ids)),
  ];
}

/** Follows a column back to where its values were made, or with `throughMaps` to where its lists were. */
function columnKey(start: Plan, startName: string, throughMaps: boolean, intern: Intern): number {
  let [plan, name] = [start, startName];
  const moves: number[] = [];
  const fields: string[] = [];
  let made: Expression | undefined;
  for (;;) {
    const side =
      plan.kind === "select"
        ? 0
        : plan.inputs.findIndex((input) => fieldIndex(input.fields, name) >= 0);
    let expression =
      plan.kind === "assign"
        ? plan.columns.find((column) => column.name === name)?.expression
        : undefined;
    while (
      expression?.kind === "call" &&
      (expression.fn === "field" ||
        (throughMaps && fields.length === 0 && KEEPS_ELEMENTS.includes(expression.fn)))
    ) {
      if (expression.fn === "field") fields.unshift(expression.options.name);
      expression = expression.args[0];
    }
    if (expression !== undefined && expression.kind !== "column") made = expression;
    if (
      made !== undefined ||
      (expression === undefined && side < 0) ||
      plan.kind === "concat" ||
      plan.kind === "aggregate"
    )
      break;
    if (plan.kind === "select") name = plan.columns[fieldIndex(plan.fields, name)]!;
    else if (expression?.kind === "column") name = expression.name;
    else if (plan.kind === "explode" && plan.column.name === name) break;
    else if (
      plan.kind !== "assign" &&
      plan.kind !== "window" &&
      (side > 0 || (plan.kind !== "broadcast" && plan.kind !== "zip"))
    )
      moves.push(intern(plan), side);
    plan = plan.inputs[Math.max(side, 0)]!;
  }
  const origin = describe(intern, intern(plan), made ? withOwnIds(made, new Map()) : name, moves);
  return fields.reduce((inner, field) => describe(intern, "field", { name: field }, inner), origin);
}

/** The term whose lists these have the lengths of. */
function collectionOf(list: Term): Term {
  let term = list;
  for (
    let next = term.collection ?? term.sameAs;
    next !== undefined;
    next = term.collection ?? term.sameAs
  )
    term = next;
  return term;
}

export function haveSameCollection(lists: readonly Term[]): boolean {
  const collections = [...new Set(lists.map(collectionOf))];
  if (collections.length === 1) return true;
  const numbers = new Map<object | string, number>();
  const intern: Intern = (what) => numbers.get(what) ?? numbers.set(what, numbers.size).size - 1;

  const valueKeys = foldGraph<Term, number>(
    collections,
    (term) => (term.sameAs === undefined ? term.args : [term.sameAs]),
    (term, operands) => {
      if (term.sameAs !== undefined) return operands[0]!;
      if (term.kind === "column") return columnKey(term.plan, term.field.name, false, intern);
      if (term.kind === "literal") return describe(intern, term.dtype, term.value);
      if (term.kind === "reduce")
        return describe(
          intern,
          term.fn,
          term.options,
          intern(term.over.plan),
          term.input === null,
          operands,
        );
      if (term.kind === "window") {
        const directions = term.orderBy.map(({ descending, nullsFirst }) => [
          descending,
          nullsFirst,
        ]);
        return describe(
          intern,
          "window",
          term.fn,
          term.options,
          term.input === null,
          directions,
          operands,
        );
      }
      if (term.kind !== "call" || (term.fn === "variable" && operands.length === 0))
        return intern(term);
      if (term.fn === "field") return describe(intern, "field", term.options, operands[0]);
      return describe(
        intern,
        term.fn,
        term.dtype,
        term.fn === "lambda" ? null : term.options,
        operands,
      );
    },
  );
  const keys = collections.map((term, at) =>
    term.kind === "column" ? columnKey(term.plan, term.field.name, true, intern) : valueKeys[at],
  );
  return new Set(keys).size === 1;
}
