/** The generated tests of the `nested` extension. */
import type { GeneratedTest } from "../generators/define.ts";
import { callbackTests } from "./callbacks.ts";
import { elementTests } from "./elements.ts";
import { frameTests } from "./frames.ts";
import { listTests } from "./lists.ts";
import { loopTests } from "./loops.ts";
import { programTests } from "./programs.ts";

export const nestedTests: GeneratedTest[] = [
  ...frameTests,
  ...elementTests,
  ...listTests,
  ...callbackTests,
  ...loopTests,
  ...programTests,
];
