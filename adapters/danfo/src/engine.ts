import type { Engine, Lowerings } from "@isoframe/standard/contract/contract";
import type { DataFrame } from "danfojs";
import { type CorrectionId, corrections } from "./corrections.ts";
import { read } from "./data/read.ts";
import { type DanfoFrame, fromNative } from "./data/from-native.ts";
import { aggregate } from "./steps/group-by.ts";
import { join } from "./steps/join.ts";
import { library } from "./library/binding.ts";
import { assign, broadcast, concat, filter, select, slice, take, zip } from "./steps/rows.ts";
import { sort } from "./steps/sort.ts";
import { load } from "./data/load.ts";
import type { DanfoTable } from "./library/table.ts";
import { toNative } from "./data/to-native.ts";
import { window } from "./steps/window.ts";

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
