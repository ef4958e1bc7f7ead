/** The shape of a lowered expression, and what the families of functions share. */
import type { FunctionLowerings } from "@isoframe/standard/contract/lower-expression";
import type { Call, FunctionName } from "@isoframe/standard/plan/expression";
import type { CorrectionId, DanfoContext } from "../corrections.ts";
import { computable } from "../library/numbers.ts";
import { type Cell, type Cells, type DanfoTable, hasNull } from "../library/table.ts";

export type Evaluate = (table: DanfoTable) => Cells;

export type Family<Names extends FunctionName> = FunctionLowerings<Evaluate, CorrectionId, Names>;

/** The operands of a function. One that takes fewer than three never looks at the others. */
export type Operands = readonly [Cells, Cells, Cells];

export type Compute<Name extends FunctionName> = (
  operands: Operands,
  call: Call<Name>,
  context: DanfoContext,
) => Cells;

type Lower<Name extends FunctionName> = (
  args: readonly Evaluate[],
  call: Call<Name>,
  context: DanfoContext,
) => Evaluate;

/** Lowers a function that deals with nulls itself. */
export function nullAware<Name extends FunctionName>(compute: Compute<Name>): Lower<Name> {
  return (args, call, context) => {
    if ((call as Call).args.some(({ dtype }) => dtype === "unknown"))
      context.emulate("a Series turns objects into text");
    return (table) => {
      if (table.length === 0 && context.corrects("no-rows")) return [];
      const operands = args.map((evaluate) => computable(evaluate(table), context));
      return compute(operands as unknown as Operands, call, context);
    };
  };
}

/** Marks a function that Danfo.js lacks, and that is built from others of its operations. */
export function composed<Name extends FunctionName>(lower: Lower<Name>): Lower<Name> {
  return (args, call, context) => {
    context.composes();
    return lower(args, call, context);
  };
}

/** Puts `replacement` in the rows that a guard picks out. */
export function overwritten(
  cells: Cells,
  isPicked: (row: number) => boolean,
  replacement: Cell,
): Cells {
  return cells.map((cell, row) => (isPicked(row) ? replacement : cell));
}

/** Makes the result null wherever an operand is. */
export function keepNulls(result: Cells, operands: readonly Cells[], context: DanfoContext): Cells {
  const nullable = operands.filter(hasNull);
  if (nullable.length === 0 || !context.corrects("null-operands")) return result;
  return nullable.reduce(
    (cells, operand) => overwritten(cells, (row) => operand[row] === null, null),
    result,
  );
}

/** Lowers a function that gives null for a null operand. `finish` sees the nulls in place. */
export function propagating<Name extends FunctionName>(
  compute: Compute<Name>,
  finish: (result: Cells, call: Call<Name>, context: DanfoContext) => Cells = (result) => result,
): Lower<Name> {
  return nullAware((operands, call, context) =>
    finish(keepNulls(compute(operands, call, context), operands, context), call, context),
  );
}
