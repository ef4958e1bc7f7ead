/** The steps that look at no keys: they pick, add or stack rows and columns. */
import { isValid, type TableData } from "@isoframe/standard/data/column-data";
import { stackedOrigin, withOrigin } from "@isoframe/standard/data/origin";
import { ValueError } from "@isoframe/standard/basics/errors";
import type { Expression } from "@isoframe/standard/plan/expression";
import { fieldIndex } from "@isoframe/standard/plan/fields";
import { resolveSlice, zippedLength } from "@isoframe/standard/plan/inspect";
import type { StepOf } from "@isoframe/standard/plan/plan";
import { prefersNarrowing } from "../choices.ts";
import { truthOf } from "../column/bits.ts";
import { settle } from "../column/deferred.ts";
import { Repeated } from "../column/gather.ts";
import { nearestNumbersOf } from "../column/lanes.ts";
import { countValid, intersect, type Mask } from "../column/null-mask.ts";
import { positions, rowsIn, sequence } from "../column/positions.ts";
import { stack } from "../column/splice.ts";
import { evaluate } from "../functions/index.ts";
import { columnOf, takeRows } from "../column/table.ts";

export function select({ fields, columns }: StepOf<"select">, table: TableData): TableData {
  return { fields, columns: columns.map((name) => columnOf(table, name)), length: table.length };
}

export function assign(
  { fields, columns: assigned }: StepOf<"assign">,
  table: TableData,
): TableData {
  const columns = [...table.columns];
  for (const { name, expression } of assigned)
    columns[fieldIndex(fields, name)] = evaluate(expression, table);
  return { fields, columns, length: table.length };
}

function conjuncts(predicate: Expression): Expression[] {
  return predicate.kind === "call" && predicate.fn === "and"
    ? predicate.args.flatMap(conjuncts)
    : [predicate];
}

export function filter({ fields, predicate }: StepOf<"filter">, input: TableData): TableData {
  let table: TableData = { fields, columns: input.columns, length: input.length };
  let kept: Mask = null;
  const tests = conjuncts(predicate);
  for (const [at, test] of tests.entries()) {
    kept = intersect(truthOf(evaluate(test, table)), kept);
    const left = countValid(kept, table.length);
    if (left === table.length || (at < tests.length - 1 && !prefersNarrowing(left, table.length)))
      continue;
    table = takeRows(table, positions(rowsIn(kept, table.length)));
    kept = null;
  }
  return table;
}

export function slice(step: StepOf<"slice">, table: TableData): TableData {
  const { first, count } = resolveSlice(step, table.length);
  return takeRows(table, positions(sequence(count, first, step.step)));
}

export function take(table: TableData, { columns, length }: TableData): TableData {
  const { values, validity } = columns[0]!;
  const indices = nearestNumbersOf(columns[0]!);
  const rows = new Int32Array(length);
  for (let at = 0; at < length; at++) {
    if (!isValid(validity, at)) continue;
    if (indices[at]! < 0 || indices[at]! >= table.length) {
      throw new ValueError(
        `there is no row ${String(values[at])} among ${table.length} rows.`,
        "Use an index that is at least 0, and less than the number of rows.",
      );
    }
    rows[at] = indices[at]!;
  }
  return takeRows(table, positions(rows, validity));
}

export function concat({ fields }: StepOf<"concat">, tables: readonly TableData[]): TableData {
  const columns = fields.map((_, at) => {
    const parts = tables.map((table) => table.columns[at]!);
    const [stacked, origin] = [stack(parts), stackedOrigin(parts)];
    return origin === undefined ? stacked : withOrigin(origin, () => settle(stacked));
  });
  return { fields, columns, length: columns[0]!.length };
}

export function broadcast(
  { fields }: StepOf<"broadcast">,
  { columns, length }: TableData,
  single: TableData,
): TableData {
  const repeated = single.columns.map((column) => new Repeated(column, length));
  return { fields, columns: [...columns, ...repeated], length };
}

export function zip({ fields }: StepOf<"zip">, left: TableData, right: TableData): TableData {
  const length = zippedLength(left.length, right.length);
  return { fields, columns: [...left.columns, ...right.columns], length };
}
