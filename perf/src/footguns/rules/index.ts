import type { FootgunRule } from "@isoframe/reports/footguns";
import { crossFrameAlignment } from "./cross-frame-alignment.ts";
import { earlyCollect } from "./early-collect.ts";
import { emulatedStep } from "./emulated-step.ts";
import { executionInLoop } from "./execution-in-loop.ts";
import { joinExplosion } from "./join-explosion.ts";
import { repeatedConversion } from "./repeated-conversion.ts";
import { repeatedExecution } from "./repeated-execution.ts";
import { rowByRow } from "./row-by-row.ts";
import type { RuleMaker } from "./rule.ts";
import { undefinedOrder } from "./undefined-order.ts";
import { unusedColumns } from "./unused-columns.ts";

export const RULES: Readonly<Record<FootgunRule, RuleMaker>> = {
  "repeated-execution": repeatedExecution,
  "execution-in-loop": executionInLoop,
  "early-collect": earlyCollect,
  "unused-columns": unusedColumns,
  "row-by-row": rowByRow,
  "cross-frame-alignment": crossFrameAlignment,
  "undefined-order": undefinedOrder,
  "emulated-step": emulatedStep,
  "repeated-conversion": repeatedConversion,
  "join-explosion": joinExplosion,
};
