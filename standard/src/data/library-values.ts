/** Lists and structs for a library that holds them as plain arrays and objects. */
import { formatDtype, isTemporal } from "../dtypes/dtype.ts";
import { show, UnsupportedError } from "../basics/errors.ts";
import { assembleValues, type ColumnData, packColumn, unpackColumn } from "./column-data.ts";
import { naturalForm } from "./to-values.ts";

/**
 * The rows of a column for `toNative`. An integer too large for a number stays a bigint, but a time
 * with no exact plain form is refused, since its ticks would pass for something else.
 */
export function libraryValues(library: string, name: string, column: ColumnData): unknown[] {
  // Packing the rows anew leaves out what lies under a null or outside every list.
  return assembleValues(packColumn(column.dtype, unpackColumn(column)), (leaf) => {
    const toNatural = naturalForm(leaf.dtype);
    return unpackColumn(leaf).map((exact) => {
      const natural = toNatural(exact);
      if (exact === null || natural !== exact || !isTemporal(leaf.dtype)) return natural;
      throw new UnsupportedError(
        `${library} cannot hold the ${formatDtype(leaf.dtype)} value ${show(exact)} of column ${show(name)}.`,
        'Cast it to "int64", or use dt.truncate("millisecond") on a datetime that is only too fine.',
      );
    });
  });
}
