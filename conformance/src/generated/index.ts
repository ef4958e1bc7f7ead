/** The tests whose expected results come from the oracle. */
import { arithmeticTests } from "./operations/arithmetic.ts";
import { castTests } from "./operations/casts.ts";
import { combinedTests } from "./combined/index.ts";
import { comparisonTests } from "./operations/comparison.ts";
import { computedTests } from "./computed.ts";
import type { GeneratedTest } from "./generators/define.ts";
import { frameTests } from "./operations/frames.ts";
import { indirectTests } from "./indirect.ts";
import { keyTests } from "./operations/keys.ts";
import { mathTests } from "./operations/math.ts";
import { nestedTests } from "./nested/index.ts";
import { nullTests } from "./operations/nulls.ts";
import { orderTests } from "./order.ts";
import { programTests } from "./programs.ts";
import { reductionTests } from "./operations/reductions.ts";
import { rowTests } from "./operations/rows.ts";
import { scaleTests } from "./scale.ts";
import { shortcutTests } from "./shortcuts.ts";
import { sizeTests } from "./sizes/index.ts";
import { sortTests } from "./operations/sort.ts";
import { stringTests } from "./operations/strings.ts";
import { timeTests } from "./operations/time.ts";
import { windowTests } from "./operations/windows.ts";

/** The tests of one operation each, whose cases are also followed by other steps. */
const operationTests: GeneratedTest[] = [
  ...arithmeticTests,
  ...comparisonTests,
  ...nullTests,
  ...castTests,
  ...reductionTests,
  ...sortTests,
  ...keyTests,
  ...rowTests,
  ...frameTests,
  ...windowTests,
  ...timeTests,
  ...mathTests,
  ...stringTests,
  ...nestedTests,
];

export const generatedTests: GeneratedTest[] = [
  ...operationTests,
  ...indirectTests(operationTests),
  ...orderTests,
  ...sizeTests,
  ...programTests,
  ...computedTests,
  ...combinedTests,
  ...scaleTests,
  ...shortcutTests,
];
