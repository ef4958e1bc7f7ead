import type { Runtime } from "@isoframe/standard/execution/runtime";
import type { Plan } from "@isoframe/standard/plan/plan";
import type { BindingScope, TermRows } from "@isoframe/standard/terms/term";
import type { Execution } from "../execution.ts";
import type { Sighting } from "../findings.ts";
import type { Collection, Content, Provenance } from "../provenance.ts";
import type { Site } from "../site.ts";

/** A move of rows from elsewhere into a backend. */
export interface Conversion {
  readonly content: Content;
  readonly target: Runtime;
  readonly rows: number;
  readonly site: Site;
}

/** The events that a rule listens to. `call` numbers the API call, which may repeat an event. */
export interface Rule {
  executed?(execution: Execution): void | Promise<void>;
  collected?(collection: Collection): void;
  converted?(conversion: Conversion): void;
  persisted?(plan: Plan, site: Site): void;
  needsOrder?(
    rows: TermRows,
    scope: BindingScope,
    operation: string,
    site: Site,
    call: number,
  ): void;
  aligned?(left: TermRows, right: TermRows, site: Site, call: number): void;
  /** `progress.rows` grows as the iterator is consumed. */
  iterating?(plan: Plan, progress: { readonly rows: number }, site: Site): void;
  /** All that it has found so far. Asking changes nothing. */
  sightings(): Sighting[];
}

export type RuleMaker = (provenance: Provenance) => Rule;

/** Two could be a training set and a test set. */
export const LOOP_ITERATIONS = 3;

/** Low, because a program is usually tried on a sample of the data that it is meant for. */
export const FEW_ROWS = 5;

export const MANY_ROWS = 100;

/** A summary is about as short whatever the input, so a short one is no sample of a long one. */
export function isLongEnough(rows: number, collection: Collection | undefined): boolean {
  return rows >= (collection?.isSummary ? MANY_ROWS : FEW_ROWS);
}
