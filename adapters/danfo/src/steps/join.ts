/**
 * `merge` matches frames of the keys and the row numbers, and the other columns follow those. Merged
 * directly they would lose one side's keys, and an unmatched cell could not be told from a NaN.
 */
import type { Lowering } from "@isoframe/standard/contract/contract";
import { checkJoinSize, type JoinSide } from "@isoframe/standard/backend/join-size";
import type { Field } from "@isoframe/standard/data/column-data";
import type { JoinKind, JoinStep } from "@isoframe/standard/plan/plan";
import { hasBoxed } from "../library/cells.ts";
import { prefersSwapping } from "../choices.ts";
import type { CorrectionId, DanfoContext } from "../corrections.ts";
import { Groups } from "./group-by.ts";
import { distinctKeys } from "./keys.ts";
import { library, outOfReach } from "../library/binding.ts";
import { alike } from "../library/numbers.ts";
import {
  type Cell,
  type Cells,
  cellsAt,
  cellsOf,
  type Column,
  columnName,
  columnsAt,
  type DanfoTable,
  discard,
  frameOf,
  hasNaN,
  hasNull,
  repeated,
  rowNumbers,
  tableOf,
} from "../library/table.ts";

/** The key columns of some of a table's rows, with the numbers of those rows. */
interface Side {
  readonly keys: readonly Cells[];
  readonly rows: readonly number[];
}

/** Pairs of row numbers, with NaN for the partner of a row that has none. */
type Pairs = readonly [left: readonly number[], right: readonly number[]];

function subset({ keys, rows }: Side, positions: readonly number[]): Side {
  return {
    keys: keys.map((cells) => cellsAt(cells, positions)),
    rows: cellsAt(rows, positions) as readonly number[],
  };
}

/** Every left row, with its partners. An inner `merge` takes quadratic time in the distinct keys. */
function mergeLeft(left: Side, right: Side): Pairs {
  if (left.rows.length === 0 || right.rows.length === 0)
    return [left.rows, left.rows.map(() => NaN)];
  const on = left.keys.map((_, at) => columnName(at));
  const frames = {
    left: frameOf([...left.keys, left.rows], [...on, "leftRow"]),
    right: frameOf([...right.keys, right.rows], [...on, "rightRow"]),
  };
  const merged = library.merge!({ ...frames, on, how: "left" });
  const pairs = (merged.getColumnData as number[][]).slice(on.length) as unknown as Pairs;
  discard(frames.left, frames.right, merged);
  return pairs;
}

function mergeInner(left: Side, right: Side): Pairs {
  const [leftRows, rightRows] = mergeLeft(left, right);
  if (!hasNaN(rightRows)) return [leftRows, rightRows];
  const isMatched = (_: number, at: number): boolean => !Number.isNaN(rightRows[at]);
  return [leftRows.filter(isMatched), rightRows.filter(isMatched)];
}

/** The left rows that have a partner, or that have none. */
function mergeExistence(left: Side, right: Side, wanted: boolean, context: DanfoContext): number[] {
  const positions = rowNumbers(right.rows.length);
  // One row for each right key, so that no left row is repeated.
  const distinct =
    positions.length === 0 ? [] : new Groups(right.keys, [positions], context).firsts(positions);
  const [leftRows, rightRows] = mergeLeft(left, subset(right, distinct as readonly number[]));
  return leftRows.filter((_, at) => Number.isNaN(rightRows[at]) !== wanted);
}

const mergers: Readonly<
  Record<JoinKind, (left: Side, right: Side, context: DanfoContext) => Pairs>
> = {
  inner: (left, right) =>
    prefersSwapping(left.rows.length, right.rows.length)
      ? (mergeInner(right, left).toReversed() as unknown as Pairs)
      : mergeInner(left, right),
  cross: mergeInner,
  left: mergeLeft,
  // An outer `merge` overflows the stack on many keys.
  outer(left, right, context) {
    const [leftRows, rightRows] = mergeLeft(left, right);
    const unmatched = mergeExistence(right, left, false, context);
    return [leftRows.concat(unmatched.map(() => NaN)), rightRows.concat(unmatched)];
  },
  semi: (left, right, context) => [mergeExistence(left, right, true, context), []],
  anti: (left, right, context) => [mergeExistence(left, right, false, context), []],
};

function sidesOf(
  step: JoinStep,
  left: DanfoTable,
  right: DanfoTable,
  context: DanfoContext,
): [Side, Side] {
  const length = left.length + right.length;
  // Both sides are coded together, so that equal keys get equal codes.
  const stacked = step.leftOn.map((key, at) =>
    alike([cellsOf(left, key), cellsOf(right, step.rightOn[at]!)]).reduce((ours, theirs) =>
      ours.concat(theirs),
    ),
  );
  const keys = step.how === "cross" ? [repeated(0, length)] : distinctKeys(stacked, "_", context);
  const mayMatchNulls = step.leftOn.some(
    (key, at) => hasNull(cellsOf(left, key)) && hasNull(cellsOf(right, step.rightOn[at]!)),
  );
  if (mayMatchNulls && context.corrects("null-keys")) {
    // One more key, which tells the two sides apart in just the rows that have a null.
    const sideIfNull = (row: number): number =>
      stacked.some((cells) => cells[row] === null) ? (row < left.length ? 1 : 2) : 0;
    keys.push(rowNumbers(length).map(sideIfNull));
  }
  const side = (start: number, stop: number): Side => ({
    keys: keys.map((cells) => cells.slice(start, stop)),
    rows: rowNumbers(stop - start),
  });
  return [side(0, left.length), side(left.length, length)];
}

function follow(
  table: DanfoTable,
  fields: readonly Field[],
  rows: readonly number[],
  context: DanfoContext,
): Column[] {
  if (!hasNaN(rows)) return columnsAt(table, fields, rows);
  const filler = context.corrects("unmatched-nulls") ? null : NaN;
  const fill = (cells: Cells): Cells =>
    rows.map((row) => (Number.isNaN(row) ? filler : (cells[row] as Cell)));
  return filler === null
    ? columnsAt(table, fields, rows, fill)
    : fields.map((field) => fill(cellsOf(table, field)));
}

/** `merge` makes an array for each row, with room to grow, and the frame copies and indexes them. */
const BYTES_PER_MERGED_ROW = 320;
const BYTES_PER_CELL = 16;

function checkSize(step: JoinStep, left: DanfoTable, right: DanfoTable): void {
  const sizeOf = ({ length }: DanfoTable, side: number): JoinSide => ({
    length,
    keys: () =>
      step.leftOn.map(
        (key, at) => alike([cellsOf(left, key), cellsOf(right, step.rightOn[at]!)])[side]!,
      ),
  });
  const bytesPerRow = BYTES_PER_MERGED_ROW + BYTES_PER_CELL * step.fields.length;
  const footprint = { library: "Danfo.js", place: "heap", bytesPerRow } as const;
  checkJoinSize(step.how, sizeOf(left, 0), sizeOf(right, 1), footprint);
}

export const join: Lowering<"join", DanfoTable, CorrectionId> = (step, context) => {
  if (library.merge === undefined) context.emulate(outOfReach("merge"));
  if (step.how !== "left" || hasBoxed(step.fields)) context.composes();
  return (left, right) => {
    checkSize(step, left, right);
    const [leftRows, rightRows] = mergers[step.how](
      ...sidesOf(step, left, right, context),
      context,
    );
    const keepsRight = step.how !== "semi" && step.how !== "anti";
    return tableOf(step.fields, [
      ...follow(left, step.inputs[0].fields, leftRows, context),
      ...(keepsRight ? follow(right, step.inputs[1].fields, rightRows, context) : []),
    ]);
  };
};
