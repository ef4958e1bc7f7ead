import { findingsOf } from "@isoframe/reports/findings";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { failing, report, result, run } from "../../../reports/test/sample-reports.ts";
import { applyExpectations } from "../../src/runner/apply-expectations.ts";
import { allIds } from "../../src/runner/catalogue.ts";
import { knownFailuresOf, parseExpectations } from "../../src/runner/expectations.ts";
import { patternsFor } from "../../src/runner/patterns.ts";
import { updateExpectations } from "../../src/runner/update-expectations.ts";

const IDS = ["add", "mul", "neg"].flatMap((name) =>
  ["a", "b", "c"].map((it) => `math/${name}/${it}`),
);
const HEADING = "# @bare lib\n";
const VERDICTS = {
  ".": {},
  x: { ...failing, tried: { edge: 2, random: 0 } },
  r: { ...failing, tried: { edge: 2, random: 1 } },
  "-": { status: "unsupported" },
  s: { status: "skip" },
  "2": { status: "skip", level: 2 },
};

/** A letter for each of `IDS`. A question mark is a test that did not run. */
function alone(letters: string, more = {}) {
  const results = [...letters.replaceAll(" ", "")].flatMap((letter, at) =>
    letter === "?" ? [] : result(IDS[at]!, VERDICTS[letter]),
  );
  return report(run({}, { mode: "bare", ownCalls: true, results }), more);
}
const parse = (text: string) => parseExpectations(text, "e.txt");
const update = (text: string, given) => updateExpectations(given, parse(text), IDS);
const listed = (text: string, ids = IDS) =>
  ids.filter(knownFailuresOf(parse(text), { backend: "lib", mode: "bare" }));

describe("a new file", () => {
  it.each([
    ["xxx ... ...", "math/add/*"],
    ["x.x ... ...", "math/add/{a,c}"],
    ["x.x x.x xxx", "math/{add,mul}/{a,c}\nmath/neg/*"],
    ["x.. .x. ...", "math/{add/a,mul/b}"],
    ["xx- xxs ---", "math/{add,mul}/*"],
    ["xx? ??? ???", "math/add/{a,b}"],
  ])("has for %s the lines %j", (letters, lines) => {
    expect(update("", alone(letters))).toBe(`${HEADING}${lines}\n`);
  });

  it("does not cover a test that --level left out", () => {
    expect(update("", alone("xx2", { level: 1 }))).toBe(`${HEADING}math/add/{a,b}\n`);
  });

  it("has a replay only for a failure that a random case found", () => {
    expect(update("", alone("xrx xx."))).toBe(
      `${HEADING}math/add/*\n# @replay math/add/b {"seed":42,"runs":20}\nmath/mul/{a,b}\n`,
    );
  });
});

describe("a later update", () => {
  const before = `${HEADING}math/add/{a,b} # by design\nmath/neg/*\n`;

  it("adds one line, beside its neighbours, for a test that starts to differ", () => {
    expect(update(before, alone("xxx ... xxx"))).toBe(before.replace("n\n", "n\nmath/add/c\n"));
  });

  it("changes one line for a test that comes to agree", () => {
    expect(update(before, alone("xx. ... x.x"))).toBe(before.replace("*", "{a,c}"));
  });

  it("drops a line that covers only what is absent, and keeps one that covers more", () => {
    expect(update(before, alone("-s. ... x--"))).toBe(`${HEADING}# by design\nmath/neg/*\n`);
  });

  it("drops a replay once an edge case shows the failure", () => {
    expect(update(update("", alone("r")), alone("x"))).toBe(`${HEADING}math/add/a\n`);
  });

  it("agrees with the run, is final, and leaves alone what did not run", () => {
    const letters = fc.string({ unit: fc.constantFrom(..."..xxr-s?"), minLength: 9, maxLength: 9 });
    const property = fc.property(fc.array(letters, { maxLength: 4 }), (history) => {
      let text = "";
      for (const each of history) {
        const given = alone(each);
        const notRun = IDS.filter((_, at) => each[at] === "?");
        const updated = update(text, given);
        expect(findingsOf(applyExpectations(given, parse(updated), IDS))).toEqual([]);
        expect(listed(updated, notRun)).toEqual(listed(text, notRun));
        expect(update(updated, given)).toBe(updated);
        text = updated;
      }
    });
    fc.assert(property, { seed: 42, numRuns: 200 });
  });
});

it.each([2, 5, 40])(
  "covers exactly one in %i of the suite's tests, or exactly the others",
  (step) => {
    for (const isTaken of [(at) => at % step === 0, (at) => at % step !== 0]) {
      const ids = allIds.filter((_, at) => isTaken(at));
      expect(listed(patternsFor(ids, allIds, () => false).join("\n"), [...allIds])).toEqual(ids);
    }
  },
);
