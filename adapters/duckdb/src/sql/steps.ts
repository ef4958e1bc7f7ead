import type { StepKind, StepOf } from "@isoframe/standard/plan/plan";
import { concatSteps } from "./concat.ts";
import type { Dialect, SqlContext } from "./dialect.ts";
import { explodeSteps } from "./explode.ts";
import { groupSteps } from "./group-by.ts";
import { joinSteps } from "./join.ts";
import { projectionSteps } from "./projection.ts";
import type { Relation } from "./relation.ts";
import { rowSteps } from "./rows.ts";
import { sortSteps } from "./sort.ts";
import { windowSteps } from "./window.ts";

/** For each kind of step, how it extends the queries of its inputs. */
export type StepTable<Kinds extends StepKind = StepKind> = {
  readonly [Kind in Kinds]: (
    step: StepOf<Kind>,
    dialect: Dialect,
    context: SqlContext,
  ) => (...inputs: Relation[]) => Relation;
};

export const sqlSteps: StepTable = {
  ...projectionSteps,
  ...sortSteps,
  ...groupSteps,
  ...windowSteps,
  ...joinSteps,
  ...rowSteps,
  ...concatSteps,
  ...explodeSteps,
};
