/** Evaluates callbacks as JS would: afresh for each row and each element. */
import type { Dtype } from "@isoframe/standard";
import {
  type Argument,
  isCallback,
  isList,
  isNode,
  isOptions,
  type Node,
} from "../../case/case.ts";
import { type Cell, Undetermined } from "../values/cells.ts";
import { cellAt, type OracleScope, type Series, sharedRows } from "../values/model.ts";

const freeNames = new WeakMap<object, readonly string[]>();

function findFree(argument: Argument): readonly string[] {
  if (isList(argument)) return argument.flatMap(freeIn);
  if (isOptions(argument)) return Object.values(argument).flatMap(freeIn);
  if (isCallback(argument))
    return freeIn(argument.body).filter((name) => !argument.parameters.includes(name));
  if (!isNode(argument) || argument.kind === "source") return [];
  if (argument.kind === "variable") return [argument.name];
  return [argument.receiver ?? null, ...argument.args].flatMap(freeIn);
}

function freeIn(argument: Argument): readonly string[] {
  if (typeof argument !== "object" || argument === null) return [];
  if (!freeNames.has(argument)) freeNames.set(argument, [...new Set(findFree(argument))]);
  return freeNames.get(argument)!;
}

/** Whether it means the same outside every callback, where it can read whole columns. */
export function isClosed(node: Node): boolean {
  return freeIn(node).length === 0;
}

export function single(dtype: Dtype, cell: Cell, keepsSign?: boolean): Series {
  return { name: undefined, dtype, cells: [cell], keepsSign };
}

/** A scope in which to find a dtype by evaluating on nulls. Nothing that it meets counts. */
export function rehearsal(scope: OracleScope): OracleScope {
  return scope.with({ world: { ...scope.world, permitted: new Set() } });
}

/** What the callback gives for these single values. */
export function applyCallback(
  given: Argument | undefined,
  values: readonly Series[],
  scope: OracleScope,
): Series {
  if (!isCallback(given) || given.parameters.length > values.length)
    throw new Undetermined("a callback is missing, or has too many parameters");
  const variables = new Map(scope.context.variables);
  given.parameters.forEach((name, at) => variables.set(name, values[at]!));
  return scope.with({ variables, operands: new Map() }).operand(given.body);
}

/** The rule is given one row of each operand, and gives a single value. */
export function rowByRow(
  operands: readonly Series[],
  scope: OracleScope,
  rule: (row: Series[], scope: OracleScope) => Series,
): Series {
  if (scope.context.inRow !== undefined && operands.every(({ rows }) => rows === undefined))
    return rule([...operands], scope);
  const closed = new Map<Node, Series>();
  const evaluate = (row: number | undefined, within: OracleScope): Series => {
    const inThisRow = (series: Series): Series =>
      series.literal === undefined
        ? single(series.dtype, row === undefined ? null : cellAt(series, row), series.keepsSign)
        : series;
    const inRow = (node: Node): Series => {
      if (!closed.has(node)) closed.set(node, scope.operand(node));
      return inThisRow(closed.get(node)!);
    };
    return rule(operands.map(inThisRow), within.with({ inRow }));
  };
  // The row of nulls gives the dtype, and shows which columns the callbacks read.
  const { dtype, keepsSign } = evaluate(undefined, rehearsal(scope));
  const rows = sharedRows([...operands, ...closed.values()].map((series) => series.rows));
  const cells = (rows?.runs ?? [0]).map((_, row) => evaluate(row, scope).cells[0]!);
  const name = operands.find((operand) => operand.name !== undefined)?.name;
  return { name, dtype, rows, cells, keepsSign };
}
