import type { Engine, Lowering, Lowerings } from "@isoframe/standard/contract/contract";
import type { TableData } from "@isoframe/standard/data/column-data";
import { loanOf, ON_LOAN } from "@isoframe/standard/execution/loan";
import { EmulationRequest } from "@isoframe/standard/execution/recorder";
import type { StepKind } from "@isoframe/standard/plan/plan";
import manifest from "../../package.json" with { type: "json" };
import { read } from "./data/read.ts";
import { EXTENSIONS } from "./extensions.ts";
import { aggregate } from "./steps/group-by.ts";
import { join } from "./steps/join.ts";
import { fromNative } from "./data/from-native.ts";
import { explode } from "./steps/explode.ts";
import { loadingLinearEngine } from "./regex/matching.ts";
import { assign, broadcast, concat, filter, select, slice, take, zip } from "./steps/rows.ts";
import { sort } from "./steps/sort.ts";
import { window } from "./steps/window.ts";

/** The lowerings with nothing to tell of their use, for a test that has them play a library. */
export const steps: Lowerings<TableData> = {
  select: (step) => (table) => select(step, table),
  assign: (step) => loadingLinearEngine((table) => assign(step, table)),
  broadcast: (step) => (table, single) => broadcast(step, table, single),
  zip: (step) => (left, right) => zip(step, left, right),
  filter: (step) => loadingLinearEngine((table) => filter(step, table)),
  slice: (step) => (table) => slice(step, table),
  take: () => take,
  concat:
    (step) =>
    (...tables) =>
      concat(step, tables),
  explode: (step) => (table) => explode(step, table),
  sort: (step) => (table) => sort(step, table),
  aggregate: (step) => (table) => aggregate(step, table),
  window: (step) => (table) => window(step, table),
  join: (step) => (left, right) => join(step, left, right),
};

type AnyLowering = Lowering<StepKind, TableData>;

/** The lowering, which makes its step emulated in any other engine that calls it. */
function lent(lowering: AnyLowering): AnyLowering {
  return (step, context) => {
    const loan = loanOf(step, context);
    loan?.take(referenceEngine);
    const run = lowering(step, context);
    return (...tables) => {
      if (loan?.take(referenceEngine) === false) throw new EmulationRequest(ON_LOAN);
      return run(...tables);
    };
  };
}

function lentSteps(): Partial<Lowerings<TableData>> {
  const lowerings = Object.entries(steps) as [StepKind, AnyLowering][];
  return Object.fromEntries(lowerings.map(([kind, lowering]) => [kind, lent(lowering)]));
}

const engine: Engine<TableData, TableData, string, unknown> = {
  name: "reference",
  libraryVersion: manifest.version,
  level: 2,
  sharesMemory: true,
  extensions: EXTENSIONS,
  steps: /* @__PURE__ */ lentSteps(),
  load: (data) => data,
  read,
  toNative: read,
  fromNative,
};

/**
 * The columnar engine behind `reference`, and the fallback on which adapters emulate a step. A step
 * for which another engine calls one of its lowerings counts as emulated too.
 */
export const referenceEngine = engine as unknown as Engine;
