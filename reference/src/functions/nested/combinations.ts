import type { ListDtype } from "@isoframe/standard/dtypes/dtype";
import { gather } from "../../column/gather.ts";
import { positions } from "../../column/positions.ts";
import type { NestedKernel } from "./kernel.ts";
import { checkElementCount, makeLists, makeStructs } from "../../column/nested-layout.ts";
import { listsOf } from "../../column/nested-views.ts";

/** Exact for as long as the result could be held, since each quotient is a binomial too. */
function binomial(count: number, size: number): number {
  if (count < size) return 0;
  let choices = 1;
  for (let taken = 1; taken <= size; taken++) choices = (choices * (count - size + taken)) / taken;
  return choices;
}

function choiceOffsets(source: Int32Array, size: number): Int32Array {
  const offsets = new Int32Array(source.length);
  let total = 0;
  for (let row = 1; row < source.length; row++) {
    total += binomial(source[row]! - source[row - 1]!, size);
    offsets[row] = total;
  }
  checkElementCount(total);
  return offsets;
}

/** For each member of a choice, its place among the elements. Choices advance like an odometer. */
function memberPlaces(source: Int32Array, offsets: Int32Array, size: number): Int32Array[] {
  const members = Array.from({ length: size }, () => new Int32Array(offsets.at(-1)!));
  for (let row = 0; row + 1 < source.length; row++) {
    const [first, end] = [offsets[row]!, offsets[row + 1]!];
    if (first === end) continue;
    for (let member = 0; member < size; member++) members[member]![first] = source[row]! + member;
    const lastStart = source[row + 1]! - size;
    for (let at = first + 1; at < end; at++) {
      let moving = size - 1;
      while (members[moving]![at - 1] === lastStart + moving) moving--;
      const shift = members[moving]![at - 1]! + 1 - moving;
      for (let member = 0; member < size; member++)
        members[member]![at] = member < moving ? members[member]![at - 1]! : shift + member;
    }
  }
  return members;
}

export const listCombinations: NestedKernel<"listCombinations"> = ([lists], { dtype, options }) => {
  const { offsets: source, elements, validity } = listsOf(lists);
  const offsets = choiceOffsets(source, options.size);
  const members = memberPlaces(source, offsets, options.size).map((places) =>
    gather(elements, positions(places)),
  );
  return makeLists(dtype, offsets, makeStructs((dtype as ListDtype).inner, members), validity);
};
