import type { Context } from "@isoframe/standard/contract/contract";
import type { StepKind, StepOf } from "@isoframe/standard/plan/plan";
import type { Dialect } from "./dialect.ts";
import { concatSteps } from "./steps/concat.ts";
import { explodeSteps } from "./steps/explode.ts";
import { groupSteps } from "./steps/group-by.ts";
import { joinSteps } from "./steps/join.ts";
import { projectionSteps } from "./steps/projection.ts";
import { rowSteps } from "./steps/rows.ts";
import { sortSteps } from "./steps/sort.ts";
import type { Extend, StepTable } from "./steps/step-table.ts";
import { windowSteps } from "./steps/window.ts";

const STEPS: StepTable = {
  ...projectionSteps,
  ...sortSteps,
  ...groupSteps,
  ...windowSteps,
  ...joinSteps,
  ...rowSteps,
  ...concatSteps,
  ...explodeSteps,
};

export const STEP_KINDS = Object.keys(STEPS) as readonly StepKind[];

export function compileStep<Kind extends StepKind>(
  step: StepOf<Kind> & { readonly kind: Kind },
  dialect: Dialect,
  context: Context,
): Extend {
  return STEPS[step.kind as Kind](step, dialect, context);
}
