import { vi } from "vitest";
import { testChoices } from "../../../test/forced-choices.ts";
import * as choices from "../src/choices.ts";
import { arquero } from "../src/index.ts";

vi.mock("../src/choices.ts", async (importOriginal) => {
  const { either, forced, withinItsLimit } = await import("../../../test/forced-choices.ts");
  return forced(await importOriginal(), {
    prefersNumbers: withinItsLimit,
    prefersFloatPower: withinItsLimit,
    prefersSearchingList: either,
    prefersOneKey: withinItsLimit,
    prefersKnownTable: either,
    // Each row of a window is written out in the code.
    prefersAddingAfresh: (yes, _, size) => yes && size <= 64,
    topSampleSize: (yes, _, limit, length) =>
      yes && limit > 0 && limit <= length ? Math.min(limit + 2, length) : undefined,
  });
});

testChoices(
  arquero,
  choices,
  /rolling|^sort\/(head|frame)|\/pow\/|64-bit|^casts\/time|native|^keys\/is-in/,
);
