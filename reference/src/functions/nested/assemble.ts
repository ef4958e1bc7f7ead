/** The functions that make lists out of values, or out of other lists. */
import { type ColumnData, packColumn } from "@isoframe/standard/data/column-data";
import type { ListDtype } from "@isoframe/standard/dtypes/dtype";
import { ValueError } from "@isoframe/standard/basics/errors";
import { gather } from "../../column/gather.ts";
import { intersect, type Mask } from "../../column/null-mask.ts";
import { positions, sequence } from "../../column/positions.ts";
import { stack } from "../../column/splice.ts";
import type { NestedKernels } from "./kernel.ts";
import { checkElementCount, makeLists, makeStructs, ownersOf } from "../../column/nested-layout.ts";
import { type Lists, listsOf, masked } from "../../column/nested-views.ts";

/** The lists of each operand, with a row that is null in any of them null in all. */
function allOrNone(operands: readonly ColumnData[]): [Lists, ...Lists[]] {
  const valid = operands.reduce<Mask>((mask, { validity }) => intersect(mask, validity), null);
  const isShared = operands.every(({ validity }) => validity === operands[0]!.validity);
  return operands.map((lists) => listsOf(isShared ? lists : masked(lists, valid))) as [Lists];
}

function checkSameLengths(expected: Int32Array, offsets: Int32Array): void {
  if (offsets === expected) return;
  for (let end = 1; end < offsets.length; end++) {
    if (offsets[end] === expected[end]) continue;
    const start = offsets[end - 1]!;
    throw new ValueError(
      `lists of ${expected[end]! - start} and of ${offsets[end]! - start} elements cannot move together.`,
    );
  }
}

export const assemble: NestedKernels<"listOf" | "listConcat" | "listZip"> = {
  listOf(operands: readonly ColumnData[], { dtype }) {
    const width = operands.length;
    if (width === 0) return packColumn(dtype, [[]]);
    const { length } = operands[0]!;
    const places = new Int32Array(checkElementCount(length * width));
    for (let row = 0, at = 0; row < length; row++)
      for (let member = 0; member < width; member++) places[at++] = member * length + row;
    const elements = gather(stack(operands), positions(places));
    return makeLists(dtype, sequence(length + 1, 0, width), elements);
  },
  listConcat(operands, { dtype }) {
    const [left, right] = allOrNone(operands) as [Lists, Lists];
    const [before, after] = [left.offsets, right.offsets];
    const split = left.elements.length;
    checkElementCount(split + right.elements.length);
    const offsets = new Int32Array(before.length);
    for (let row = 0; row < offsets.length; row++) offsets[row] = before[row]! + after[row]!;
    const places = ownersOf(offsets);
    for (let at = 0; at < places.length; at++) {
      const row = places[at]!;
      const inLeft = at - after[row]!;
      places[at] = inLeft < before[row + 1]! ? inLeft : split + at - before[row + 1]!;
    }
    const elements = gather(stack([left.elements, right.elements]), positions(places));
    return makeLists(dtype, offsets, elements, left.validity);
  },
  listZip(operands, { dtype }) {
    const all = allOrNone(operands);
    const [{ offsets, validity }] = all;
    for (const lists of all) checkSameLengths(offsets, lists.offsets);
    const members = all.map(({ elements }) => elements);
    return makeLists(dtype, offsets, makeStructs((dtype as ListDtype).inner, members), validity);
  },
};
