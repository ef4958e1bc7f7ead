/** `isoframe/vitest`: the suite as part of a project's own vitest run. */
import { findingsOf } from "@isoframe/reports/findings";
import { type Report, REPORT_VERSION, type Run } from "@isoframe/reports/report";
import { checkArguments } from "@isoframe/standard/basics/signature";
import { requireVersion } from "@isoframe/standard/backend/library-versions";
import { describe, test } from "vitest";
import manifest from "vitest/package.json" with { type: "json" };
import { applyExpectations } from "./runner/apply-expectations.ts";
import { allIds, factsOf, matchingIds, type TestFacts } from "./runner/catalogue.ts";
import { parseExpectations, replayFor } from "./runner/expectations.ts";
import { performTask } from "./runner/perform-task.ts";
import { checkSuiteOptions, samplingOf, type SuiteOptions } from "./runner/run-suite.ts";
import {
  describeSubject,
  isBackend,
  resolveSubject,
  type Subject,
  type SubjectSource,
} from "./runner/subject.ts";
import { SUPPORTED } from "./supported-vitest.ts";

requireVersion(manifest.version, SUPPORTED);

/** The options of `runSuite`, and a time limit. */
export interface VitestOptions extends Omit<SuiteOptions, "onProgress"> {
  /** The time limit of one test, in seconds. By default 60. */
  readonly timeout?: number | undefined;
}

const DEFAULT_TIMEOUT = 60;

/** The findings as one error. The replay command is left out: vitest can run a test by name. */
function throwFindings(report: Report): void {
  const messages = findingsOf(report).map(
    ({ label, subject, context, details }) =>
      `${label} ${subject}   ${context}\n${details.replace(/\nreplay: .*$/, "")}`,
  );
  if (messages.length > 0) throw new Error(messages.join("\n\n"));
}

function registerTests(subject: Subject, options: VitestOptions): void {
  const { level, grep, timeout = DEFAULT_TIMEOUT } = options;
  const sampling = samplingOf(options);
  const mode = options.bare ? "bare" : "adapted";
  const description = describeSubject(subject)[mode];
  if (description === undefined)
    throw new Error(`${subject.name} has no withoutCorrections(), so it cannot run bare.`);
  const expectations = parseExpectations(options.expectations ?? "", "expectations");
  const run: Run = { ...description, mode, results: [] };
  const reportOf = (results: Run["results"]): Report =>
    applyExpectations(
      { version: REPORT_VERSION, seed: sampling.seed, level, runs: [{ ...run, results }] },
      expectations,
      allIds,
    );

  const selected = matchingIds(grep)
    .flatMap((id): TestFacts | [] => factsOf(id, !isBackend(subject)) ?? [])
    .filter((facts) => (facts.level ?? 0) <= (level ?? 2));
  for (const facts of selected) {
    const { id } = facts;
    test(id, { timeout: timeout * 1000, concurrent: false }, async (context) => {
      const replay = replayFor(expectations, run, id);
      const { observed } = await performTask([subject], {
        kind: "test",
        id,
        mode,
        ...sampling,
        replay,
      });
      throwFindings({ ...reportOf([{ ...facts, ...observed }]), unusedPatterns: [] });
      // What is known to fail, or is not claimed, does not fail the run and is no pass either.
      if (observed.status !== "pass") context.skip(observed.message ?? "known failure");
    });
  }
  if (options.expectations !== undefined)
    test("every expectation matches a test", () => throwFindings(reportOf([])));
}

/**
 * Registers a vitest test for each test of the suite.
 *
 * @example
 * describeConformance(backend, { expectations: readFileSync("expectations.txt", "utf8") });
 */
export function describeConformance(backend: SubjectSource, options: VitestOptions = {}): void {
  checkArguments("mappable describeConformance(backend, options?)", arguments);
  checkSuiteOptions("describeConformance", options);
  const name = typeof backend === "function" ? "" : ` of ${backend?.name}`;
  describe(`isoframe conformance${name}`, async () =>
    registerTests(await resolveSubject(backend, "The target"), options));
}
