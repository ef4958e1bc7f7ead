/** The nested case of `gather`, which passes itself in to move what lies inside. */
import { type ColumnData, isValid } from "@isoframe/standard/data/column-data";
import { isList } from "@isoframe/standard/dtypes/nested";
import type { Mask } from "./null-mask.ts";
import { type Positions, positions } from "./positions.ts";
import { checkElementCount, makeLists, makeStructs, offsetsOf, ownersOf } from "./nested-layout.ts";

type Gatherer = (rows: Positions) => (column: ColumnData) => ColumnData;

function gatherOffsets(source: Int32Array, rows: Int32Array, validity: Mask): Int32Array {
  const offsets = new Int32Array(rows.length + 1);
  let count = 0;
  for (let at = 0; at < rows.length; at++) {
    if (isValid(validity, at)) count += source[rows[at]! + 1]! - source[rows[at]!]!;
    offsets[at + 1] = count;
  }
  checkElementCount(count);
  return offsets;
}

/** Where in the source each element of the gathered lists lies. */
function elementRows(source: Int32Array, rows: Int32Array, offsets: Int32Array): Int32Array {
  const places = ownersOf(offsets);
  for (let at = 0; at < places.length; at++) {
    const owner = places[at]!;
    places[at] = source[rows[owner]!]! + at - offsets[owner]!;
  }
  return places;
}

/** Only offsets are worked out here. Each field and element waits until something reads it. */
export function gatherNested(
  source: ColumnData,
  rows: Int32Array,
  validity: Mask,
  gatherer: Gatherer,
): ColumnData {
  const { dtype, children } = source;
  if (!isList(dtype)) return makeStructs(dtype, children!.map(gatherer(positions(rows))), validity);
  const offsets = gatherOffsets(offsetsOf(source), rows, validity);
  const places = positions(elementRows(offsetsOf(source), rows, offsets));
  return makeLists(dtype, offsets, gatherer(places)(children![0]!), validity);
}
