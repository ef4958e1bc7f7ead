import type { Backend } from "@isoframe/standard";
import { __version, concat, DataFrame, merge, NDframe, Series, Utils } from "danfojs";
import { backendOn } from "./backend.ts";
import type { DanfoFrame } from "./data/from-native.ts";

/**
 * The Danfo.js backend. `fromNative` copies the frame's cells, and works out each dtype from all
 * of them, whatever Danfo.js has inferred. The frame's index is not a column, and is left behind.
 *
 * @example await danfo.fromNative(frame).filter(col("mass").gt(4000)).toNative()
 */
export const danfo: Backend<DanfoFrame> = backendOn({
  version: __version,
  DataFrame,
  Series,
  NDframe,
  concat,
  merge,
  Utils,
});
