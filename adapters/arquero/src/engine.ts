import type { Engine, Lowerings } from "@isoframe/standard/contract/contract";
import type { ColumnTable } from "arquero";
import { type CorrectionId, corrections } from "./corrections.ts";
import { load } from "./data/load.ts";
import { read } from "./data/read.ts";
import { fromNative } from "./data/from-native.ts";
import { aggregate } from "./steps/group-by.ts";
import { join } from "./steps/join.ts";
import { library } from "./library/binding.ts";
import type { Relation } from "./library/relation.ts";
import { rows } from "./steps/rows.ts";
import { sort } from "./steps/sort.ts";
import { explode } from "./steps/explode.ts";
import { toNative } from "./data/to-native.ts";
import { window } from "./steps/window.ts";

const steps: Lowerings<Relation, CorrectionId> = {
  ...rows,
  sort,
  aggregate,
  window,
  join,
  explode,
};

export const arqueroEngine: Engine<Relation, ColumnTable, CorrectionId, ColumnTable> = {
  name: "arquero",
  get libraryVersion() {
    return library.version;
  },
  level: 2,
  extensions: ["math", "aggregations", "windows", "strings", "time", "reshape", "nested"],
  corrections,
  steps,
  load,
  read,
  fromNative,
  toNative,
};
