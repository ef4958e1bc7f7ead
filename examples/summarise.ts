/** One function that cleans and summarises a table, whichever library holds it. */
import { col, type DataFrame, isDtype, len } from "isoframe";
import { fromNative } from "isoframe/auto";

/** "Beak Length (mm)" becomes "beak_length_mm". */
function tidyName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "_")
    .replace(/^_|_$/g, "");
}

/**
 * For each value of the column `by`: the number of rows, and the mean and the number of missing
 * values of every numeric column. `table` may be a table of Arquero, Danfo.js, Polars or Arrow, an
 * array of rows, or a frame such as `await db.table("penguins")`. The work is done in that library.
 */
export async function summarise(table: unknown, by: string): Promise<DataFrame> {
  const frame = await fromNative(table);
  const key = tidyName(by);
  const clean = frame
    .dropNulls({ columnNames: [by] })
    .rename(Object.fromEntries(frame.columnNames.map((name) => [name, tidyName(name)])));
  const measures = [...clean.iterColumns()]
    .filter((column) => column.name !== key && isDtype(column.dtype, "numeric"))
    .map(({ name }) => {
      // Many readers of CSV turn a missing number into NaN, which a mean would not skip.
      const value = col(name).fillNaN(null);
      return { [`${name}_mean`]: value.mean(), [`${name}_missing`]: value.nullCount() };
    });
  return clean.groupBy(key).aggregate(len().rename("rows"), measures).sort(key);
}
