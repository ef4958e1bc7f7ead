/** Applies a rule to one row at a time. */
import type { Dtype } from "@isoframe/standard";
import type { Value } from "../../case/case.ts";
import { type Cell, type ErrorName, known, Undetermined } from "../values/cells.ts";
import { fromWhole, wrap } from "../values/dtypes.ts";
import { cellAt, type Series, sharedRows, type World } from "../values/model.ts";

/** Most rules have one operand or two, and those need no array for each row. */
function ruleAtRow(
  operands: readonly Series[],
  rule: (...cells: Cell[]) => Cell,
): (run: number, row: number) => Cell {
  const [first, second] = operands as [Series, Series];
  if (operands.length === 1) return (_, row) => rule(cellAt(first, row));
  if (operands.length === 2) return (_, row) => rule(cellAt(first, row), cellAt(second, row));
  return (_, row) => rule(...operands.map((operand) => cellAt(operand, row)));
}

/** The rule sees every cell, nulls and open ones too. */
export function mapCells(
  operands: readonly Series[],
  dtype: Dtype,
  rule: (...cells: Cell[]) => Cell,
): Series {
  const rows = sharedRows(operands.map((operand) => operand.rows));
  const cells = (rows?.runs ?? [0]).map(ruleAtRow(operands, rule));
  return { name: operands.find(({ name }) => name !== undefined)?.name, dtype, rows, cells };
}

/** Any null operand gives null, so the rule sees only values. */
export function mapValues<Operand extends Value>(
  operands: readonly Series[],
  dtype: Dtype,
  rule: (...values: Operand[]) => Cell,
): Series {
  const ofOne = (cell: Cell): Cell => (cell === null ? null : rule(known(cell) as Operand));
  const ofTwo = (first: Cell, second: Cell): Cell => {
    const a = known(first) as Operand;
    const b = known(second) as Operand;
    return a === null || b === null ? null : rule(a, b);
  };
  const ofAny = (...cells: Cell[]): Cell => {
    const values = cells.map(known);
    return values.includes(null) ? null : rule(...(values as Operand[]));
  };
  return mapCells(operands, dtype, [ofOne, ofTwo][operands.length - 1] ?? ofAny);
}

/** Integer overflow wraps, or else throws. */
export function wrapped(whole: bigint, dtype: Dtype, world: World): Value {
  const result = wrap(whole, dtype);
  if (result !== whole) {
    world.permitted.add("OverflowError");
    world.wraps = true;
  }
  return fromWhole(result, dtype);
}

export function failure(error: ErrorName, world: World): Cell {
  world.permitted.add(error);
  return { fails: error };
}

/** Guards an operation that tells -0 from 0, since the sign of a computed zero is open. */
export function requireSignedZeros(series: Series): void {
  if (!series.keepsSign && series.cells.includes(0))
    throw new Undetermined("a result depends on the sign of a computed zero");
}
