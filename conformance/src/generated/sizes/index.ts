/** Everything that a caller can vary, from tiny to large. */
import type { GeneratedTest } from "../generators/define.ts";
import { argumentTests } from "./arguments.ts";
import { depthTests } from "./depths.ts";
import { keyCountTests } from "./keys.ts";
import { lengthTests } from "./lengths.ts";
import { nestedSizeTests } from "./nested.ts";
import { stringLengthTests } from "./strings.ts";
import { widthTests } from "./widths.ts";

export const sizeTests: GeneratedTest[] = [
  ...argumentTests,
  ...keyCountTests,
  ...widthTests,
  ...depthTests,
  ...stringLengthTests,
  ...nestedSizeTests,
  ...lengthTests,
];
