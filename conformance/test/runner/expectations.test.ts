import { readFileSync } from "node:fs";
import { decodeEditedText } from "@isoframe/reports/decode-text";
import { findingsOf } from "@isoframe/reports/findings";
import { PAIR_TEST } from "@isoframe/reports/report";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { failing, report, run } from "../../../reports/test/sample-reports.ts";
import { applyExpectations } from "../../src/runner/apply-expectations.ts";
import { knownFailuresOf, parseExpectations, replayFor } from "../../src/runner/expectations.ts";
import { updateExpectations } from "../../src/runner/update-expectations.ts";

const TESTS = run().results.map(({ id }) => id);
const IDS = [...TESTS, PAIR_TEST.id];
const fixture = readFileSync(new URL("fixtures/expectations-v1.txt", import.meta.url), "utf8");
const parse = (text: string) => parseExpectations(text, "e.txt");
const gate = (text: string, given) =>
  findingsOf(applyExpectations(given, parse(text), IDS)).map(
    ({ kind, subject }) => `${kind} ${subject}`,
  );
const update = (text: string, given) => updateExpectations(given, parse(text), IDS);
const withoutReplays = (text: string) => text.replace(/^# @replay.*\n/gm, "");
const failingWith = (counterexample) => ({
  ...failing,
  failure: { ...failing.failure!, counterexample },
});
const lib = { backend: "lib", mode: "adapted" } as const;

describe("reading expectations", () => {
  const windows = `\uFEFF${fixture.replaceAll("\n", " \t\r\n")}`;
  it.each([
    ["version 1", Buffer.from(fixture)],
    ["a BOM, CRLF and trailing spaces", Buffer.from(windows)],
    ["UTF-16LE", Buffer.from(windows, "utf16le")],
    ["UTF-16BE", Buffer.from(windows, "utf16le").swap16()],
    [
      "Windows-1252",
      Buffer.from(`# \x93d\xe9j\xe0\x94\x85\n${fixture.replaceAll("\n", "\xa0\n")}`, "latin1"),
    ],
  ])("understands %s", (_, bytes) => {
    const read = parse(decodeEditedText(bytes, "e.txt").text);
    expect(TESTS.filter(knownFailuresOf(read, lib))).toEqual(TESTS.slice(0, 3));
    expect(TESTS.filter(knownFailuresOf(read, { backend: "other lib", mode: "bare" }))).toEqual([
      TESTS[0],
      TESTS[3],
    ]);
    expect(replayFor(read, lib, "nulls/add/propagates")).toEqual({
      counterexample: { tables: [] },
    });
    expect(replayFor(read, lib, "rows/take/picks")).toEqual({ seed: 7, runs: 20 });
    expect(replayFor(read, { ...lib, mode: "bare" }, "rows/take/picks")).toBeUndefined();
  });

  it("keeps the letters of Windows-1252 beside those of UTF-8", () => {
    const bytes = Buffer.concat([
      Buffer.from("\uFEFF# Łódź\r\n"),
      Buffer.from("rows/take/picks # \x93caf\xe9\x94 \x96 5 \x80, \x9cuvre \x9f\r\n", "latin1"),
    ]);
    const { text, isLegacy } = decodeEditedText(bytes, "e.txt");
    expect(update(text, report(run()))).toBe("# Łódź\r\n# “café” – 5 €, œuvre Ÿ\r\n");
    expect(isLegacy).toBe(true);
  });

  it.each(["\0", "\x81"])("refuses the byte %j, which is text in neither", (byte) => {
    const bytes = Buffer.from(`# fine\n# ${byte}\n`, "latin1");
    expect(() => decodeEditedText(bytes, "e.txt")).toThrow("at line 2. Save it as UTF-8.");
  });

  it.each(["a/b/c fails", "# @version 2", '# @replay a/b/c {"seed":', "# @replay a/b/c {}"])(
    "names the line of %j",
    (line) => {
      expect(() => parse(`# fine\n${line}\n`)).toThrow("e.txt:2: ");
    },
  );
});

describe("the gate", () => {
  it("names a new failure, an unexpected pass and a pattern that matches nothing", () => {
    const given = report(run({ "nulls/add/propagates": failing, "rows/take/picks": failing }));
    expect(gate("rows/**\nrose/*\n", given)).toEqual([
      "failure nulls/add/propagates",
      "unexpected-pass rows/walk/yields",
      "unused-pattern rose/*",
    ]);
  });

  it("says nothing of entries for tests or targets that did not run", () => {
    expect(
      gate(
        "rows/*\n# @backend other\nnulls/*\n",
        report(run({}, { results: run().results.slice(0, 1) })),
      ),
    ).toEqual([]);
  });

  it("cannot be told to expect a target that does not load", () => {
    const broken = report(run({ "rows/take/picks": { status: "error" } }, { loadFailure: "no" }));
    expect(gate("*\n", broken)).toEqual(["load-failure lib 1.0.0"]);
    expect(update("nulls/*\n", broken)).toBe("nulls/*\n");
  });
});

describe("updating expectations", () => {
  it("adds a failure with its counterexample, and drops both when it is mended", () => {
    const listed = update("# mine\n", report(run({ "rows/take/picks": failingWith(["é\u2028"]) })));
    expect(listed).toBe(
      '# mine\nrows/take/picks\n# @replay rows/take/picks {"counterexample":["\\u00e9\\u2028"]}\n',
    );
    expect(update(listed, report(run()))).toBe("# mine\n");
  });

  it("keeps the comment of an entry that it removes, and the line endings", () => {
    expect(update("# a\r\nrows/take/picks # b\r\nnothing/*\r\n", report(run()))).toBe(
      "# a\r\n# b\r\n",
    );
  });

  it("narrows a glob to the tests that failed or did not run", () => {
    const partial = run({ "nulls/add/propagates": failing }, {});
    const given = report({ ...partial, results: partial.results.slice(0, 2) });
    expect(withoutReplays(update("{nulls,rows}/**\n", given))).toBe(
      "nulls/add/propagates\nrows/walk/yields\n",
    );
  });

  it("keeps the seed under which a failure without a counterexample was found", () => {
    const crash = (more) => run({ "rows/take/picks": { status: "crash", ...more } });
    const listed = update("", report(crash({}), { seed: 7 }));
    expect(listed).toContain('{"seed":7,"runs":20}');
    expect(update(listed, report(crash({ replayed: true })))).toBe(listed);
  });

  it("moves a shared entry under the one target that still fails", () => {
    const given = report([run(), run({ "rows/take/picks": failing }, { backend: "new\nline" })]);
    expect(withoutReplays(update("# top\nrows/take/picks\n", given))).toBe(
      '# top\n\n# @backend "new\\nline"\nrows/take/picks\n',
    );
  });

  it("puts failing pairs down to the backend that they have in common", () => {
    const names = ["a", "bad", "c"];
    const pairsWith = (wrong?: string) =>
      names.flatMap((from) =>
        names.map(
          (to) => ({ from, to, status: [from, to].includes(wrong!) ? "fail" : "pass" }) as const,
        ),
      );
    const runs = names.map((backend) => run({}, { backend }));
    const listed = update("", report(runs, { pairs: pairsWith("bad") }));
    expect(withoutReplays(listed)).toBe(`# @backend bad\n${PAIR_TEST.id}\n`);
    expect(gate(listed, report(runs, { pairs: pairsWith("bad") }))).toEqual([]);
    expect(gate(listed, report(runs, { pairs: pairsWith() }))).toEqual([
      `unexpected-pass ${PAIR_TEST.id}`,
    ]);
  });

  it("always passes the gate afterwards, keeps each comment, and then has nothing to change", () => {
    const line = fc.constantFrom(
      ...IDS,
      "rows/*",
      "*",
      "gone",
      "",
      "# note",
      "nulls/* # note",
      "# @backend a",
      "# @backend b",
      "# @bare a",
    );
    const verdict = fc.constantFrom(
      {},
      failing,
      failingWith(1),
      failingWith(2),
      { ...failing, tried: { edge: 1, random: 0 } },
      { status: "skip" },
      { status: "timeout" },
    );
    const verdicts = fc.dictionary(fc.constantFrom(...TESTS), verdict);
    const notes = (text: string) => text.match(/# note/g)?.length;
    fc.assert(
      fc.property(
        fc.array(line),
        fc.array(verdicts, { minLength: 1, maxLength: 2 }),
        (lines, each) => {
          const given = report(
            each.map((changes, at) => run(changes as never, { backend: "ab"[at] })),
          );
          const updated = update(lines.join("\n"), given);
          expect(gate(updated, given)).toEqual([]);
          expect(notes(updated)).toBe(notes(lines.join("\n")));
          expect(update(updated, given)).toBe(updated);
        },
      ),
      { seed: 42, numRuns: 300 },
    );
  });
});
