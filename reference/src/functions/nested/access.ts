/** The functions that read a list's shape, or one of its elements. */
import { isValid } from "@isoframe/standard/data/column-data";
import { gather } from "../../column/gather.ts";
import { makeColumn } from "../../column/lanes.ts";
import { fillNulls, positionsOrNull } from "../../column/positions.ts";
import { rowMask } from "../kernel.ts";
import { singleOf } from "../scope.ts";
import type { NestedKernels } from "./kernel.ts";
import { makeLists, ownersOf } from "../../column/nested-layout.ts";
import { listsOf, spansOf } from "../../column/nested-views.ts";

export const access: NestedKernels<"listLen" | "listGet" | "listIndices"> = {
  listLen([lists]) {
    const { offsets, rows, validity } = spansOf(lists);
    const lengths = new Int32Array(rows.length);
    for (let at = 0; at < rows.length; at++)
      lengths[at] = offsets[rows[at]! + 1]! - offsets[rows[at]!]!;
    return makeColumn("int32", lengths, validity);
  },
  listGet([lists, position]) {
    const { offsets, rows, elements, validity } = spansOf(lists);
    const { values, validity: known } = singleOf(position);
    const [wanted, mask] = [values as Int32Array, rowMask(values)];
    const places = new Int32Array(rows.length);
    for (let at = 0; at < rows.length; at++) {
      const start = offsets[rows[at]!]!;
      const end = offsets[rows[at]! + 1]!;
      const place = wanted[at & mask]! + (wanted[at & mask]! < 0 ? end : start);
      places[at] = place >= start && place < end && isValid(known, at & mask) ? place : -1;
    }
    fillNulls(places, validity, -1);
    return gather(elements, positionsOrNull(places));
  },
  listIndices([lists], { dtype }) {
    const { offsets, validity } = listsOf(lists);
    const indices = ownersOf(offsets);
    for (let at = 0; at < indices.length; at++) indices[at] = at - offsets[indices[at]!]!;
    return makeLists(dtype, offsets, makeColumn("int32", indices), validity);
  },
};
