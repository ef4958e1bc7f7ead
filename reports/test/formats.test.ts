import fc from "fast-check";
import { marked } from "marked";
import { SaxesParser } from "saxes";
import { describe, expect, it } from "vitest";
import { diffReports } from "../src/diff.ts";
import { badgesOf, formatBadge } from "../src/formats/badge.ts";
import { formatDiff } from "../src/formats/diff.ts";
import { formatReport } from "../src/formats/index.ts";
import { failing, report, result, run } from "./sample-reports.ts";

function parseXml(xml: string) {
  const tags: { name: string; attributes: Record<string, string> }[] = [];
  let text = "";
  const parser = new SaxesParser();
  parser.on("opentag", (tag) => tags.push(tag as never));
  parser.on("text", (part) => (text += part));
  parser.write(xml).close();
  return { tags, names: tags.map(({ name }) => name), text };
}

const htmlTagsOf = (markdown: string) => (marked.parse(markdown) as string).match(/<\/?\w+/g);

/** A report with `text` wherever a backend or a stranger can put some. */
function reportWith(text: string) {
  const failure = { code: text, expected: text, received: text };
  const results = [
    result(`${text}/b`, { clause: text, status: "fail", failure }),
    result(`${text}/c`, { extension: text, status: "crash", message: text }),
  ];
  const named = {
    backend: text,
    libraryVersion: text,
    target: text,
    extensions: [text],
    protocolOnly: true,
  };
  return report(run({}, { ...named, results }), {
    pairs: [{ from: text, to: text, status: "error", message: text }],
    unusedPatterns: [{ pattern: text, file: text, line: 1 }],
  });
}

const PIECES = [
  ...[
    "<script>",
    "</failure>",
    "]]>",
    "<!--",
    "&amp;",
    '"',
    "'",
    "\0",
    "\x1b[2J",
    "\ud800",
    "\uffff",
    "\u202e",
  ],
  ...[
    "|",
    "\\",
    "`",
    "```",
    "~~~",
    "**",
    "_",
    "# ",
    "[x](y)",
    "![x](y)",
    "https://example.com",
    "www.example.com",
  ],
  ...[
    "a@example.com",
    "\n",
    "\r",
    "\n\n",
    "::error::",
    "::stop-commands::x",
    "##[error]",
    "%0A",
    ",",
    " ",
    "x",
  ],
];
const hostile = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 6 })
  .map((parts) => parts.join(""));
const forHostileText = (check: (text: string) => void) =>
  fc.assert(fc.property(hostile, check), {
    seed: 42,
    numRuns: 150,
    examples: PIECES.map((piece) => [piece] as [string]),
  });

describe("hostile text", () => {
  const tame = reportWith("tame");

  it("adds no element to JUnit XML or to a badge", () => {
    forHostileText((text) => {
      const given = reportWith(text);
      expect(parseXml(formatReport(given, "junit")).names).toEqual(
        parseXml(formatReport(tame, "junit")).names,
      );
      for (const [file, svg] of badgesOf(given)) {
        expect(file).toMatch(/^[a-z0-9-]+\.svg$/);
        expect(parseXml(svg).names).toEqual(["svg", "title", "rect", "text", "rect", "text"]);
      }
    });
  });

  it("reads back from XML as it was", () => {
    const text = `</failure><b a="1">&amp; ]]>`;
    expect(parseXml(formatReport(reportWith(text), "junit")).text).toContain(`received ${text}`);
  });

  it("adds no markup to Markdown", () => {
    const diffOf = (text: string) =>
      formatDiff(
        diffReports(
          report(run({}, { backend: text })),
          report(run({ "rows/take/picks": failing }, { backend: text })),
        ),
        "markdown",
      );
    forHostileText((text) => {
      expect(htmlTagsOf(formatReport(reportWith(text), "markdown"))).toEqual(
        htmlTagsOf(formatReport(tame, "markdown")),
      );
      expect(htmlTagsOf(diffOf(text))).toEqual(htmlTagsOf(diffOf("tame")));
    });
  });

  it("adds no workflow command, and sends a terminal no control character", () => {
    const commandsOf = (output: string) =>
      output.split(/[\r\n]/).filter((line) => /^\s*::|##\[/.test(line));
    forHostileText((text) => {
      const commands = commandsOf(formatReport(reportWith(text), "github"));
      expect(commands).toHaveLength(4);
      for (const command of commands)
        expect(command).toMatch(/^::error (file=[^,:]*,line=1,)?title=[^,:]*::(?!.*##\[)/);
      const plain = formatReport(reportWith(text), "text");
      expect(commandsOf(plain)).toEqual([]);
      expect(plain).not.toMatch(/[^\P{Cc}\n\t]|\u202e/u);
    });
  });
});

describe("the formats", () => {
  const bare = run({ "nulls/add/propagates": failing }, { mode: "bare", target: "lib" });

  it("print a failure as code, with the command that replays it", () => {
    expect(formatReport(report(bare), "text").split("\n\n")[0]).toBe(
      [
        "FAIL nulls/add/propagates   lib 1.0.0 (bare)   clause null.propagate",
        "  await df.collect();",
        "  expected a: [null]",
        "  received a: [1]",
        "  replay: npx isoframe test lib --bare --grep nulls/add/propagates --seed 42 --runs 20",
      ].join("\n"),
    );
  });

  it("replay a report that gives no --runs with 20, and claim no counts for it", () => {
    const text = formatReport(report(bare, { cases: undefined }), "text");
    expect(text).toContain("--seed 42 --runs 20");
    expect(text).not.toContain("random case");
  });

  it("put a bare score beside the adapted one, without its failures", () => {
    const text = formatReport(report([run(), { ...bare, informational: true }]), "text");
    expect(text).toMatch(/^nulls +1\/1 +0\/1$/m);
    expect(text).toMatch(/^level awarded +2 +none$/m);
    expect(text).toMatch(/^run in the library +unknown +-$/m);
    expect(text).not.toContain("FAIL");
    expect(text).toContain("4 passed, 0 failed");
  });

  it("fail a JUnit case exactly when it fails the gate", () => {
    const mixed = run({
      "nulls/add/propagates": failing,
      "rows/take/picks": { ...failing, known: true },
      "rows/walk/yields": { status: "timeout" },
      "strings/trim/spaces": { known: true },
    });
    const [root] = parseXml(formatReport(report(mixed), "junit")).tags;
    expect(root!.attributes).toMatchObject({
      tests: "4",
      failures: "2",
      errors: "1",
      skipped: "1",
    });
  });

  it("keep a step summary under GitHub's limit", () => {
    const long = { status: "error", message: "語".repeat(4000) } as const;
    const results = Array.from({ length: 500 }, (_, at) => result(`a/b/${at}`, long));
    const markdown = formatReport(report(run({}, { results })), "markdown");
    expect(Buffer.byteLength(markdown)).toBeLessThan(2 ** 20);
    expect(markdown).toMatch(/holds \d+ more findings/);
  });

  it("put a level on a badge only if it was awarded", () => {
    const textOf = (each) => parseXml(formatBadge(report(each), each)).text;
    expect(textOf(run())).toContain("level 2");
    expect(textOf(bare)).toContain("75%");
    expect(textOf(run({}, { results: run().results.slice(1) }))).toContain("partial run");
  });
});
