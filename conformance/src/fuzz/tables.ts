/** The tables of a fuzzed program. It is written on short ones, which are then made long. */
import type { Dtype } from "@isoframe/standard";
import { type InputColumn, pickRows, range, rowCount, type Table } from "../case/case.ts";
import { arbitraryDtype, arbitraryValue } from "../generators/index.ts";
import type { Dice } from "./dice.ts";

/** The column that numbers the rows, and so gives any sort a last key. */
export const ID = "id";

/** Columns whose rows belong together, as the operands of one test do. */
export type Block = Table;

const EVERYDAY: Table = [
  { name: "k", dtype: "int32", values: [2, 0, null, 1, 2, 3, 0] },
  { name: "s", dtype: "string", values: ["b", "", "a", null, "20"] },
  { name: "f", dtype: "float64", values: [0.5, -2, 3, null, 0, 8, 1, 3, -0.25, 16, 3] },
  { name: "t", dtype: "bool", values: [true, null, false] },
];

/** Between a few and many values, which repeat. A prime count keeps it out of step with others. */
export function randomBlock(name: string, dtype: Dtype, dice: Dice): Block {
  const value = arbitraryValue(dtype, { hard: dice.chance(0.5), nulls: dice.chance(0.7) });
  return [{ name, dtype, values: dice.draw(value, dice.pick([2, 3, 5, 7, 13, 31, 97])) }];
}

/** Some everyday columns, and some of any dtype. */
export function startingBlocks(dice: Dice, nested: boolean): Block[] {
  const dtypes = dice.draw(
    arbitraryDtype({ nested: nested && dice.chance(0.2) }),
    dice.between(1, 2),
  );
  return [
    ...dice.some(EVERYDAY, dice.between(1, 3)).map((column) => [column]),
    ...dtypes.map((dtype, at) => randomBlock(`v${at}`, dtype, dice)),
  ];
}

export function numbering(name: string, length: number, first = 0): InputColumn {
  return { name, dtype: "int32", values: range(length).map((row) => first + row) };
}

/** How the rows of a table follow from those of its blocks. */
export interface Layout {
  readonly length: number;
  /** Where in each block the table starts. */
  readonly phase: number;
  /** How many rows in turn are the same, which gives runs of nulls and sorted keys. */
  readonly run: number;
}

export function tableOf(blocks: readonly Block[], { length, phase, run }: Layout): Table {
  const columns = blocks.flatMap((block, at) => {
    const stay = at % 2 === 0 ? run : 1;
    const rows = range(length).map((row) => (Math.floor(row / stay) + phase) % rowCount(block));
    return pickRows(block, rows);
  });
  return [numbering(ID, length, phase), ...columns];
}

export function randomLayout(dice: Dice, most: number): Layout {
  const drawn = dice.chance(0.25)
    ? dice.between(0, 12)
    : dice.chance(0.2)
      ? 2 ** dice.between(10, 12) + dice.between(-1, 1)
      : dice.size(12) + dice.pick([0, 0, 130]);
  const length = drawn <= most ? drawn : dice.between(most >> 1, most);
  return { length, phase: dice.between(0, 40), run: dice.chance(0.25) ? dice.size(8) + 1 : 1 };
}
