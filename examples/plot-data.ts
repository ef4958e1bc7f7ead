/** Groups in the caller's engine, and hands a chart library nothing but arrays. */
import { col, type DataFrame } from "isoframe";

export interface Bars {
  readonly labels: unknown[];
  readonly heights: Float64Array;
}

export async function meanBars(frame: DataFrame, by: string, value: string): Promise<Bars> {
  const bars = await frame
    .dropNulls({ columnNames: [by, value] })
    .select({ label: by, height: col(value).cast("float64") })
    .groupBy("label")
    .mean()
    .sort("label")
    .collect();
  return { labels: bars.col("label").toValues(), heights: bars.col("height").toArray() };
}
