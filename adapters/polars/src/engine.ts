import type { Engine, Lowerings } from "@isoframe/standard/contract/contract";
import type { DataFrame, LazyDataFrame } from "nodejs-polars";
import { type CorrectionId, corrections } from "./corrections.ts";
import { describeTable } from "./data/describe.ts";
import { loadColumns } from "./data/load.ts";
import { adoptNative } from "./data/from-native.ts";
import { readFrame } from "./data/read.ts";
import { toNativeFrame } from "./data/to-native.ts";
import { aggregate } from "./steps/group-by.ts";
import { join } from "./steps/join.ts";
import { rows } from "./steps/rows.ts";
import { sort } from "./steps/sort.ts";
import { window } from "./steps/window.ts";
import { type PolarsTable, runTable } from "./library/table.ts";

const steps: Lowerings<PolarsTable, CorrectionId> = { ...rows, sort, aggregate, window, join };

type PolarsEngine = Engine<PolarsTable, DataFrame, CorrectionId, DataFrame | LazyDataFrame>;

export const polarsEngine: Omit<PolarsEngine, "libraryVersion"> = {
  name: "polars",
  level: 2,
  extensions: ["math", "aggregations", "windows", "strings", "time", "reshape", "nested"],
  corrections,
  steps,

  load(data) {
    const { frame, foreign } = loadColumns(data);
    return { fields: data.fields, foreign, source: frame.lazy(), mostRows: frame.height };
  },
  read: (table, fields) => readFrame(runTable(table), fields, table.foreign),

  fromNative(native) {
    const table = adoptNative(native);
    return { table, fields: table.fields };
  },
  toNative: (table, fields) => toNativeFrame(runTable(table), fields, table.foreign),

  lazy: {
    materialize: (table, fields) => {
      const frame = runTable(table);
      return { fields, foreign: table.foreign, source: frame.lazy(), mostRows: frame.height };
    },
    describe: describeTable,
  },
};
