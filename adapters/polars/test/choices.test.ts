import { vi } from "vitest";
import { testChoices } from "../../../test/forced-choices.ts";
import * as choices from "../src/choices.ts";
import { polars } from "../src/index.ts";

vi.mock("../src/choices.ts", async (importOriginal) => {
  const { forced, withinItsLimit } = await import("../../../test/forced-choices.ts");
  return forced(await importOriginal(), {
    prefersRunningFirst: (yes, real) => yes || real(),
    prefersOwnColumn: (yes, real, height) => (yes && height > 0) || real(),
    prefersListEval: withinItsLimit,
    prefersUnguarded: withinItsLimit,
    prefersDirectSums: (yes, _, size) => yes && size <= 4096,
    // Blocks are only for a join that is checked, so each answer takes both ways.
    prefersUnchecked: (yes, _, bound) => (bound % 4 === 0) === yes,
    blockRows: (yes, real) => (yes ? 2 : real()),
  });
});

testChoices(
  polars,
  choices,
  /rolling|^joins\/(cross|left)|^nested\/(map|filter)|(median|quantile|cumulative-m..)\/(floats|plain)/,
);
