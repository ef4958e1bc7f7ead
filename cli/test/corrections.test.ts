import { parseReport } from "@isoframe/reports";
import { expect, it } from "vitest";
import { shipped, SHIPPED_NAMES } from "../src/targets/shipped.ts";
import { project } from "./project.ts";

const ADAPTERS = SHIPPED_NAMES.filter((name) => shipped(name).noBareRun === undefined);

it.each(ADAPTERS)("needs every correction of %s", async (name) => {
  // The search for a test that needs a correction covers the whole suite, whatever --grep says.
  const flags = [
    "--corrections",
    "--grep",
    "^levels/backend/identity$",
    "--jobs",
    "1",
    "--reporter",
    "json",
  ];
  const { stdout } = await project().isoframe(["test", name, ...flags]);
  const { corrections } = parseReport(stdout, "stdout").runs[0]!;

  expect(corrections!.length).toBeGreaterThan(0);
  expect(corrections!.filter(({ neededBy }) => neededBy === undefined).map(({ id }) => id)).toEqual(
    [],
  );
});
