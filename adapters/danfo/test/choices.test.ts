import { vi } from "vitest";
import { testChoices } from "../../../test/forced-choices.ts";
import * as choices from "../src/choices.ts";
import { danfo } from "../src/index.ts";

vi.mock("../src/choices.ts", async (importOriginal) => {
  const { either, forced } = await import("../../../test/forced-choices.ts");
  return forced(await importOriginal(), {
    prefersUnindexed: either,
    prefersAgg: either,
    prefersSwapping: either,
    prefersComparing: (yes, _, values) => yes && values <= 128,
    pieceRows: (yes, real, length) => (yes ? Math.ceil(length / 3) : real()),
  });
});

testChoices(danfo, choices, /is-in|^groups\/|^joins\/inner|^rows\/concat|\/(plain|floats)$/);
