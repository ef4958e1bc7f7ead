import type { Engine, Lowerings } from "@isoframe/standard/backend/contract";
import type { ColumnTable } from "arquero";
import { type CorrectionId, corrections } from "./corrections.ts";
import { load } from "./data.ts";
import { read } from "./data/read.ts";
import { fromNative } from "./from-native.ts";
import { aggregate } from "./group-by.ts";
import { join } from "./join.ts";
import { library } from "./library.ts";
import type { Relation } from "./relation.ts";
import { rows } from "./rows.ts";
import { sort } from "./sort.ts";
import { explode } from "./steps/explode.ts";
import { toNative } from "./to-native.ts";
import { window } from "./window.ts";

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
