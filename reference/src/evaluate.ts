import { type ColumnData, packColumn, type TableData } from "@isoframe/standard/data/column-data";
import type { Call, Expression, FunctionName } from "@isoframe/standard/plan/expression";
import { arithmetic } from "./arithmetic.ts";
import { casts } from "./cast.ts";
import { dictionaryOf, isFirstUse, isRepetitive } from "./column/dictionary.ts";
import { gather, Repeated } from "./column/gather.ts";
import { positions } from "./column/positions.ts";
import { comparison } from "./comparison.ts";
import type { Kernels, Operands } from "./kernel.ts";
import { logic } from "./logic.ts";
import { math } from "./math.ts";
import { nulls } from "./nulls.ts";
import { strings } from "./strings.ts";
import { columnOf } from "./table.ts";
import { time } from "./time.ts";

const KERNELS: Kernels<FunctionName> = {
  ...arithmetic,
  ...comparison,
  ...logic,
  ...nulls,
  ...casts,
  ...time,
  ...math,
  ...strings,
};

/** A cast must not see entries that no row uses, since it may fail; `isNull` reads no string. */
const NEVER_ON_DICTIONARY: readonly FunctionName[] = ["cast", "isNull"];

/** These cost less than encoding does, which pays off only for a column that is used again. */
const CHEAPER_THAN_ENCODING: readonly FunctionName[] = ["eq", "ne"];

function apply<Name extends FunctionName>(
  call: Call<Name>,
  operands: readonly ColumnData[],
): ColumnData {
  return KERNELS[call.fn](operands as Operands, call);
}

/** A function of one column of repeated strings is computed once for each distinct string. */
function applyByDictionary(call: Call, operands: readonly ColumnData[]): ColumnData | undefined {
  const [column, another] = operands.filter(({ length }) => length > 1);
  if (column?.dtype !== "string" || another !== undefined) return undefined;
  if (CHEAPER_THAN_ENCODING.includes(call.fn) && isFirstUse(column)) return undefined;
  if (NEVER_ON_DICTIONARY.includes(call.fn) || !isRepetitive(column)) return undefined;
  const { codes, entries } = dictionaryOf(column);
  const result = apply(
    call,
    operands.map((operand) => (operand === column ? entries : operand)),
  );
  return result.length === 1 ? result : gather(result, positions(codes));
}

/** Gives a value for each row, or just one if they would all be the same. */
function operandOf(expression: Expression, table: TableData): ColumnData {
  if (expression.kind === "literal") return packColumn(expression.dtype, [expression.value]);
  if (expression.kind === "column") {
    const column = columnOf(table, expression.name);
    return column instanceof Repeated ? column.single : column;
  }
  const operands = expression.args.map((arg) => operandOf(arg, table));
  return applyByDictionary(expression, operands) ?? apply(expression, operands);
}

export function evaluate(expression: Expression, table: TableData): ColumnData {
  if (table.length === 0) return packColumn(expression.dtype, []);
  const result = operandOf(expression, table);
  return result.length === table.length ? result : new Repeated(result, table.length);
}
