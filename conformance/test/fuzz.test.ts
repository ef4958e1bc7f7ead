import { allDefinitions } from "@isoframe/standard/plan/all-definitions";
import { readFileSync } from "node:fs";
import { reference, strict } from "@isoframe/reference";
import { describe, expect, it } from "vitest";
import { partsOf, rowCount } from "../src/case/case.ts";
import { caseToJson } from "../src/case/json.ts";
import { Campaign } from "../src/fuzz/campaign.ts";
import { parseFuzzReport } from "../src/fuzz/findings.ts";
import { vocabularyFor } from "../src/fuzz/vocabulary.ts";
import { writeCase } from "../src/fuzz/write-case.ts";
import { FORMS, FRAME_METHODS, METHODS } from "../src/oracle/rules.ts";
import { ownOperation } from "../src/own-operations.ts";
import { performTask } from "../src/runner/perform-task.ts";
import { backendOf, calls, pick, rowsOf, step } from "./strength/changes.ts";
import { loadReproduction } from "./strength/reproduction.ts";

function campaignOn(backend, mayShrink = () => true) {
  return new Campaign({ perform: (task) => performTask([backend], task) }, backend, mayShrink);
}

async function fuzzed(backend, programs, isEnough = () => false) {
  const campaign = campaignOn(backend);
  for (let index = 0; index < programs && !isEnough(campaign); index++)
    await campaign.try(1, index);
  return campaign;
}

describe("the fuzzer's programs", () => {
  const cases = Array.from({ length: 120 }, (_, index) => writeCase(reference, 1, index));

  it("can use every operation that the oracle knows", () => {
    const vocabulary = vocabularyFor(2, reference.extensions);
    const spoken = [...vocabulary.values()].flatMap((phrases) => phrases.slice(0, 200));
    const names = new Set(
      spoken.flatMap(({ node }) => [...partsOf(node)].map((part) => part?.name)),
    );
    const known = Object.keys({ ...FORMS, ...METHODS, ...FRAME_METHODS });
    expect(known.filter((name) => !names.has(name))).toEqual([]);
  });

  it("can call every function that is defined, under the extension that it declares", () => {
    const vocabulary = [...vocabularyFor(2, reference.extensions)];
    const uncalled = [...allDefinitions()].filter(([fn, { extension }]) => {
      const phrases = vocabulary.flatMap(([name, all]) => (ownOperation(name) === fn ? all : []));
      const needed = new Set(phrases.map((phrase) => phrase.extension));
      return needed.has(undefined) ? extension !== undefined : !needed.has(extension);
    });
    // No member is one of these: they only stand among the parts of other members.
    expect(uncalled.map(([fn]) => fn).sort()).toEqual(["listIndices", "listZip", "rowIndex"]);
  });

  it("follow from the seed and their number alone", () => {
    expect(caseToJson(writeCase(reference, 1, 7))).toEqual(caseToJson(cases[7]));
    expect(caseToJson(writeCase(reference, 2, 7))).not.toEqual(caseToJson(cases[7]));
  });

  it("have tables from a few rows to thousands, some of them native", () => {
    const lengths = cases.map(({ tables }) => rowCount(tables[0]));
    expect([Math.min(...lengths) < 3, Math.max(...lengths) > 4000]).toEqual([true, true]);
    expect(cases.some(({ native }) => native)).toBe(true);
  });

  it("find nothing on the reference, at level 2 or at level 0 with its rows shuffled", async () => {
    for (const backend of [reference, strict(reference)]) {
      const { findings, tally } = await fuzzed(backend, 60);
      expect(findings).toEqual([]);
      expect(tally.programs).toBeGreaterThan(54);
    }
  });
});

describe("a finding", () => {
  it("is shrunk to its cause, reported once, and shown by its reproduction", async () => {
    const wrong = backendOf(calls("isNull", ([value]) => value === null || value === 3));
    const hasRepeat = ({ findings }) => findings.some(({ occurrences }) => occurrences > 1);
    const { findings } = await fuzzed(wrong, 400, hasRepeat);
    const finding = findings.find(({ occurrences }) => occurrences > 1);
    expect(finding.operations.length).toBeLessThanOrEqual(2);
    expect(finding.code.length).toBeLessThan(400);
    const reproduce = await loadReproduction(finding.code);
    expect(await reproduce(wrong)).not.toBe(await reproduce(reference));
    expect(await campaignOn(wrong).retry(finding)).toMatchObject({ code: finding.code });
    expect(await campaignOn(reference).retry(finding)).toBeUndefined();
  });

  it("that shows only now and then is run until it does", async () => {
    let count = 0;
    const flaky = backendOf(
      step("concat", (run, given, ...tables) => {
        const stacked = run(given, ...tables);
        const isWrong = stacked.length > 2 && ++count % 3 === 0;
        return isWrong ? pick(stacked, rowsOf(stacked).slice(1)) : stacked;
      }),
    );
    let attempts = 0;
    const campaign = campaignOn(flaky, () => attempts++ < 12);
    let finding;
    for (let index = 0; index < 400 && !finding; index++) finding = await campaign.try(1, index);
    expect(finding).toMatchObject({ recurs: true, counterexample: { repeats: 20 } });
    expect(finding.operations).toContain("concat");
  });
});

describe("a file of findings", () => {
  const text = readFileSync(new URL("fixtures/fuzz-v1.json", import.meta.url), "utf8");

  it("of version 1 opens, and its programs run", async () => {
    const [finding] = parseFuzzReport(text, "f.json").targets[0].findings;
    const campaign = campaignOn(reference);
    expect([await campaign.retry(finding), campaign.tally.programs]).toEqual([undefined, 1]);
  });

  it.each([
    [text.slice(0, 50), /f\.json is not JSON/],
    ["null", /not written by isoframe fuzz/],
    [text.replace('"version": 1', '"version": 2'), /has version 2/],
    [text.replace('"findings"', '"other"'), /lacks/],
  ])("is refused by name if it is not one (%#)", (damaged, message) => {
    expect(() => parseFuzzReport(damaged, "f.json")).toThrow(message);
  });
});
