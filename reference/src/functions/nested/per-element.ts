/** The functions that run a lambda once, over the elements of all the lists together. */
import { type ColumnData, isValid } from "@isoframe/standard/data/column-data";
import { isBigintBacked } from "@isoframe/standard/dtypes/dtype";
import { truthOf } from "../../column/bits.ts";
import { gather, gatherIntegers } from "../../column/gather.ts";
import { floatsOf } from "../../column/lanes.ts";
import { bitAt } from "../../column/null-mask.ts";
import { invert, positions, positionsOrNull, rowsIn } from "../../column/positions.ts";
import { orderWords, sortByWords } from "../../keys/order.ts";
import type { Lambda, NestedKernel, NestedKernels } from "./kernel.ts";
import { makeLists, ownersOf } from "../../column/nested-layout.ts";
import { type Lists, listsOf } from "../../column/nested-views.ts";

function applyToElements({ offsets, elements }: Lists, lambda: Lambda): ColumnData {
  return lambda(() => ownersOf(offsets), elements);
}

/** The offsets of the lists once only the elements whose bit is set remain. */
function keptOffsets(offsets: Int32Array, kept: Uint8Array): Int32Array {
  const before = new Int32Array(offsets.at(-1)! + 1);
  for (let at = 1; at < before.length; at++) before[at] = before[at - 1]! + bitAt(kept, at - 1);
  return gatherIntegers(before, offsets);
}

/** Numbers in the order of the keys. Where those are places in a sort, a tie favours the first. */
function scoresOf(keys: ColumnData, descending: boolean): Float64Array {
  if (keys.dtype !== "string" && !isBigintBacked(keys.dtype)) return floatsOf(keys);
  const order = sortByWords(orderWords(keys, { descending, nullsFirst: false }), keys.length);
  return Float64Array.from(invert(order), (place) => (descending ? -place : place));
}

function isBelow(score: number, other: number): boolean {
  return score < other || (Number.isNaN(other) && !Number.isNaN(score));
}

function firstBy(descending: boolean): NestedKernel<"listMinBy" | "listMaxBy"> {
  return ([column], _, [keyOf]) => {
    const lists = listsOf(column);
    const keys = applyToElements(lists, keyOf);
    const [{ offsets }, { validity }, scores] = [lists, keys, scoresOf(keys, descending)];
    const leaders = new Int32Array(column.length);
    for (let row = 0; row < leaders.length; row++) {
      let leader = -1;
      for (let at = offsets[row]!; at < offsets[row + 1]!; at++) {
        if (!isValid(validity, at)) continue;
        const leads =
          leader < 0 ||
          (descending
            ? isBelow(scores[leader]!, scores[at]!)
            : isBelow(scores[at]!, scores[leader]!));
        if (leads) leader = at;
      }
      leaders[row] = leader;
    }
    return gather(lists.elements, positionsOrNull(leaders));
  };
}

type Name = "listMap" | "listFilter" | "listSortBy" | "listMinBy" | "listMaxBy";

export const perElement: NestedKernels<Name> = {
  listMap([column], { dtype }, [transform]) {
    const lists = listsOf(column);
    return makeLists(dtype, lists.offsets, applyToElements(lists, transform), lists.validity);
  },
  listFilter([column], { dtype }, [isKept]) {
    const lists = listsOf(column);
    const kept = truthOf(applyToElements(lists, isKept));
    const elements = gather(lists.elements, positions(rowsIn(kept, lists.elements.length)));
    return makeLists(dtype, keptOffsets(lists.offsets, kept), elements, lists.validity);
  },
  listSortBy([column], { dtype, options: { descending } }, [keyOf]) {
    const { offsets, elements, validity } = listsOf(column);
    const owners = ownersOf(offsets);
    const keys = keyOf(() => owners, elements);
    const words = orderWords(keys, { descending, nullsFirst: false });
    const order = sortByWords([owners, ...words], elements.length);
    return makeLists(dtype, offsets, gather(elements, positions(order)), validity);
  },
  listMinBy: firstBy(false),
  listMaxBy: firstBy(true),
};
