/** Two things at once, where an engine that is right on each alone can still be wrong. */
import type { GeneratedTest } from "../generators/define.ts";
import { longTableTests } from "./at-length.ts";
import { madeNullTests } from "./made-nulls.ts";
import { membershipTests } from "./membership.ts";
import { nativeTests } from "./native.ts";
import { storageTests } from "./storage.ts";
import { uniformGroupTests } from "./uniform-groups.ts";

export const combinedTests: GeneratedTest[] = [
  ...nativeTests,
  ...madeNullTests,
  ...membershipTests,
  ...longTableTests,
  ...uniformGroupTests,
  ...storageTests,
];
