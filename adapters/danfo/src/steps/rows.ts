/** The steps that look at no keys: they pick, add or stack rows and columns. */
import { CarriedColumn } from "@isoframe/standard/backend/carried-column";
import type { Lowering } from "@isoframe/standard/contract/contract";
import { lowerExpression } from "@isoframe/standard/contract/lower-expression";
import { ValueError } from "@isoframe/standard/basics/errors";
import { resolveSlice, zippedLength } from "@isoframe/standard/plan/inspect";
import type { DataFrame } from "danfojs";
import { boxed, hasBoxed } from "../library/cells.ts";
import { pieceRows } from "../choices.ts";
import type { CorrectionId, DanfoContext } from "../corrections.ts";
import { stacked, unboxed } from "../data/read.ts";
import { keepNulls } from "../functions/elementwise.ts";
import { lowering } from "../functions/index.ts";
import { library, outOfReach } from "../library/binding.ts";
import { alike, computable } from "../library/numbers.ts";
import { frameArithmetic } from "./frame-arithmetic.ts";
import {
  type Cells,
  cellsIn,
  cellsOf,
  type Column,
  columnOf,
  columnsAt,
  columnsOf,
  type DanfoTable,
  frameOf,
  hasNull,
  inPlace,
  isWide,
  repeated,
  rowNumbers,
  seriesOf,
  tableOf,
} from "../library/table.ts";

/** The table that a method of its frame gives. With no rows there is nothing for one to do. */
export function reframed(
  table: DanfoTable,
  call: (frame: DataFrame) => Parameters<typeof columnsOf>[0],
): DanfoTable {
  if (table.length === 0 || table.columns.size === 0) return table;
  const fields = [...table.columns.keys()].map((name) => ({ name }));
  return tableOf(fields, columnsOf(call(frameOf(fields.map((field) => cellsOf(table, field))))));
}

/** The rows at these positions, none of which may repeat. Carried columns follow the positions. */
function pickRows(table: DanfoTable, rows: readonly number[], context: DanfoContext): DanfoTable {
  const entries = [...table.columns];
  const computed = entries.filter(([, column]) => !(column instanceof CarriedColumn));
  const carried = entries.flatMap(([name, column]) =>
    column instanceof CarriedColumn ? { name } : [],
  );
  if (carried.length > 0 || table.length === 0) context.composes();
  const picked = reframed({ ...table, columns: new Map(computed) }, (frame) =>
    frame.iloc({ rows: rows as number[] }),
  );
  const followed = tableOf(carried, columnsAt(table, carried, rows));
  const columnFor = (name: string): Column =>
    picked.columns.get(name) ?? followed.columns.get(name)!;
  return {
    length: rows.length,
    columns: new Map(entries.map(([name]) => [name, columnFor(name)])),
  };
}

export const select: Lowering<"select", DanfoTable, CorrectionId> = (step, context) => {
  context.composes();
  return (table) =>
    tableOf(
      step.fields,
      step.columns.map((name) => columnOf(table, { name })),
    );
};

export const assign: Lowering<"assign", DanfoTable, CorrectionId> = (step, context) => {
  // No frame is made, so `addColumn` has no part in it.
  context.composes();
  const whole = frameArithmetic(step);
  const bySeries = whole?.calls.every((call) => context.within(call).corrects("double-precision"));
  if (whole !== undefined && !bySeries) {
    return (table) => {
      const result = reframed(table, (frame) => frame[whole.operator](whole.operand));
      const columns = step.fields.map((field) =>
        keepNulls(cellsOf(result, field), [cellsOf(table, field)], context),
      );
      return tableOf(step.fields, columns);
    };
  }
  const computed = step.columns.map(
    ({ name, expression }) =>
      [
        name,
        expression.kind === "column"
          ? (table: DanfoTable) => columnOf(table, expression)
          : lowerExpression(expression, lowering, context),
      ] as const,
  );
  return (table) => {
    const columns = new Map(table.columns);
    for (const [name, evaluate] of computed) columns.set(name, evaluate(table));
    return { length: table.length, columns };
  };
};

export const filter: Lowering<"filter", DanfoTable, CorrectionId> = (step, context) => {
  const evaluate = lowerExpression(step.predicate, lowering, context);
  context.composes();
  return (table) => {
    if (table.length === 0) return table;
    const mask = evaluate(table);
    // `iloc` takes no nulls.
    const decided = hasNull(mask)
      ? inPlace(mask, (series, options) => series.fillNa(false, options))
      : mask;
    // Only the mask is filtered, which saves turning every column into rows and back.
    const rows = seriesOf(decided, "boolean").iloc(decided as boolean[]).index as number[];
    return tableOf(step.fields, columnsAt(table, step.fields, rows));
  };
};

export const slice: Lowering<"slice", DanfoTable, CorrectionId> = (step, context) => (table) => {
  if (step.step !== 1 || hasBoxed(step.fields)) context.composes();
  const { first, count } = resolveSlice(step, table.length);
  return pickRows(
    table,
    rowNumbers(count).map((at) => first + at * step.step),
    context,
  );
};

export const take: Lowering<"take", DanfoTable, CorrectionId> =
  (step, context) => (table, indices) => {
    const rows = computable(cellsOf(indices, step.inputs[1].fields[0]!), context) as number[];
    const wrong = rows.find((row) => row !== null && (row < 0 || row >= table.length));
    if (wrong !== undefined && context.corrects("row-bounds")) {
      throw new ValueError(
        `there is no row ${wrong} among ${table.length} rows.`,
        "Use positions from 0 up to, but not including, the number of rows.",
      );
    }
    if (hasNull(rows) || new Set(rows).size < rows.length)
      context.emulate("iloc takes no position that is null or repeated");
    if (hasBoxed(step.fields)) context.composes();
    return pickRows(table, rows, context);
  };

export const concat: Lowering<"concat", DanfoTable, CorrectionId> = ({ fields }, context) => {
  const concatFrames = library.concat ?? context.emulate(outOfReach("concat"));
  if (hasBoxed(fields)) context.composes();
  return (...tables) => {
    const parts = fields.map((field) => alike(tables.map((table) => cellsOf(table, field))));
    // Before version 1.2, inferring the dtypes of the result throws on a bigint.
    const areWide = parts.map((part) => part.some(isWide));
    const dfList: DataFrame[] = [];
    for (const [at, table] of tables.entries()) {
      const columns = parts.map((part, column) => (areWide[column] ? boxed(part[at]!) : part[at]!));
      // With one column the result would be a Series, which holds neither bigints nor objects.
      if (columns.length === 1) columns.push(repeated(0, table.length));
      const size = pieceRows(table.length);
      for (let start = 0; start < table.length; start += size)
        dfList.push(frameOf(columns.map((cells) => cells.slice(start, start + size))));
    }
    if (dfList.length === 0) return tables[0]!;
    const cells = columnsOf(concatFrames({ dfList, axis: 0 })).map((column, at) =>
      areWide[at] ? (unboxed(column) as Cells) : column,
    );
    return tableOf(
      fields,
      fields.map((field, at) => stacked(field, cells[at]!, tables)),
    );
  };
};

export const zip: Lowering<"zip", DanfoTable, CorrectionId> = (_, context) => {
  context.composes();
  return (left, right) => ({
    length: zippedLength(left.length, right.length),
    columns: new Map([...left.columns, ...right.columns]),
  });
};

export const broadcast: Lowering<"broadcast", DanfoTable, CorrectionId> =
  (_, context) => (left, right) => {
    context.composes();
    const columns = new Map(left.columns);
    for (const [name, column] of right.columns)
      columns.set(name, repeated(cellsIn(column)[0]!, left.length));
    return { length: left.length, columns };
  };
