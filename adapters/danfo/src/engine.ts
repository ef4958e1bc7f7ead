import type { Engine, Lowerings } from "@isoframe/standard/backend/contract";
import type { DataFrame } from "danfojs";
import { type CorrectionId, corrections } from "./corrections.ts";
import { read } from "./data/read.ts";
import { type DanfoFrame, fromNative } from "./from-native.ts";
import { aggregate } from "./group-by.ts";
import { join } from "./join.ts";
import { library } from "./library.ts";
import { assign, broadcast, concat, filter, select, slice, take, zip } from "./rows.ts";
import { sort } from "./sort.ts";
import { load } from "./table-data.ts";
import type { DanfoTable } from "./table.ts";
import { toNative } from "./to-native.ts";
import { window } from "./window.ts";

const steps: Lowerings<DanfoTable, CorrectionId> = {
  select,
  assign,
  filter,
  sort,
  slice,
  aggregate,
  window,
  join,
  concat,
  broadcast,
  zip,
  take,
};

export const danfoEngine: Engine<DanfoTable, DataFrame, CorrectionId, DanfoFrame> = {
  name: "danfo",
  get libraryVersion() {
    return library.version;
  },
  level: 2,
  extensions: ["math", "aggregations", "windows", "strings", "time", "reshape"],
  corrections,
  steps,
  load,
  read,
  fromNative,
  toNative,
};
