/** Lists and structs in and out, put together and taken apart by Polars around their leaves. */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import type { AnyStruct } from "@isoframe/standard/dtypes/dtype";
import { frameOf, numberSeries, type Series, toRust } from "../library/binding.ts";
import { asStruct, col, nth } from "../library/expr.ts";
import { integer } from "../library/literals.ts";
import { polarsName, temporaryName } from "../library/names.ts";
import { collectFrame, selectFrom } from "../library/query.ts";

/** Some values, and for each row the position of its own. That of a null row means nothing. */
interface Pool {
  readonly values: Series;
  readonly positions: Uint32Array;
}

/** Groups the elements by their row. Rows without any share one empty list, which comes first. */
export function listPool({ length, values }: ColumnData, elements: Series): Pool {
  const offsets = values as Int32Array;
  const [start, end] = [offsets[0]!, offsets[length]!];
  const owners = new Uint32Array(end - start);
  const positions = new Uint32Array(length);
  for (let row = 0, count = 0; row < length; row++) {
    if (offsets[row] === offsets[row + 1]) continue;
    positions[row] = ++count;
    owners.fill(count, offsets[row]! - start, offsets[row + 1]! - start);
  }
  const name = temporaryName(0);
  elements.rename(name);
  const used = collectFrame(
    frameOf([elements])
      .lazy()
      .slice(start, end - start),
  );
  const grouped = used
    .hstack([numberSeries("owner", owners)])
    .lazy()
    .groupby([toRust(col("owner").inline())], true)
    .agg([toRust(col(name).inline())])
    .dropColumns(["owner"]);
  const empty = selectFrom(collectFrame(used.lazy().slice(0, 0)), [nth(0).implode()]);
  return { values: frameOf(empty).vstack(collectFrame(grouped)).getColumns()[0]!, positions };
}

export function structSeries({ fields }: AnyStruct, members: Series[]): Series {
  const names = fields.map(({ name }) => polarsName(name));
  members.forEach((member, at) => member.rename(names[at]!));
  return selectFrom(frameOf(members), [asStruct(names.map(col))])[0]!;
}

/** The offsets of a column of lists, and the elements that they point into. */
export function listParts(lists: Series): { offsets: Int32Array; elements: Series } {
  const frame = frameOf([lists]);
  const offsets = new Int32Array(lists.len() + 1);
  if (lists.len() > 0) {
    const [lengths] = selectFrom(frame, [nth(0).list("Length").fillNull(integer(0, "UInt32"))]);
    const counts = lengths!.rechunk(false).toTypedArray() as Uint32Array;
    for (let row = 0; row < counts.length; row++) offsets[row + 1] = offsets[row]! + counts[row]!;
  }
  return { offsets, elements: selectFrom(frame, [nth(0).elements()])[0]! };
}

export function structMembers({ fields }: AnyStruct, structs: Series): Series[] {
  return selectFrom(
    frameOf([structs]),
    fields.map(({ name }) => nth(0).field(polarsName(name))),
  );
}
