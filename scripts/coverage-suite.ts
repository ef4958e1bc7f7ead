// The one test that `coverage.ts` has vitest run: the suite, in this process, on one backend's source.
import { shipped, type ShippedName } from "@isoframe/cli/targets/shipped";
import { runSuite } from "@isoframe/conformance";
import { expect, it } from "vitest";

const NO_TIMEOUT = 0;
const name = process.env["COVERAGE_BACKEND"] as ShippedName;
const grep = process.env["COVERAGE_GREP"] || undefined;

it(
  `${name} passes the suite`,
  async () => {
    const { runs } = await runSuite(await shipped(name).load(), { grep });
    expect(runs[0]!.results.filter(({ status }) => status !== "pass")).toEqual([]);
  },
  NO_TIMEOUT,
);
