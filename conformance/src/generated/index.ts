/** The tests whose expected results come from the oracle. */
import { arithmeticTests } from "./arithmetic.ts";
import { castTests } from "./casts.ts";
import { combinedTests } from "./combined/index.ts";
import { comparisonTests } from "./comparison.ts";
import { computedTests } from "./computed.ts";
import type { GeneratedTest } from "./define.ts";
import { frameTests } from "./frames.ts";
import { indirectTests } from "./indirect.ts";
import { keyTests } from "./keys.ts";
import { mathTests } from "./math.ts";
import { nestedTests } from "./nested/index.ts";
import { nullTests } from "./nulls.ts";
import { orderTests } from "./order.ts";
import { programTests } from "./programs.ts";
import { reductionTests } from "./reductions.ts";
import { rowTests } from "./rows.ts";
import { scaleTests } from "./scale.ts";
import { shortcutTests } from "./shortcuts.ts";
import { sizeTests } from "./sizes/index.ts";
import { sortTests } from "./sort.ts";
import { stringTests } from "./strings.ts";
import { timeTests } from "./time.ts";
import { windowTests } from "./windows.ts";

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
