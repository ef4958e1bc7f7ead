import type { Backend } from "@isoframe/standard/api/classes/backend";
import * as library from "nodejs-polars";
import type { DataFrame, LazyDataFrame } from "nodejs-polars";
import { backendOn } from "./backend.ts";

/**
 * The backend on nodejs-polars. `fromNative` takes a DataFrame or a LazyFrame without copying or
 * running it, and `toNative` gives a DataFrame.
 *
 * @example await polars.fromNative(pl.scanCSV("penguins.csv")).filter(col("mass").gt(4000)).toNative()
 */
export const polars: Backend<DataFrame | LazyDataFrame> = backendOn(library);
