/**
 * Patterns at the edges of what engines can do. One of linear time gets through them at once, while
 * one that backtracks or searches again needs minutes at the least.
 */
import { type Check, holds } from "./checks.ts";
import { fixed } from "./fixed-test.ts";
import { api, col, js, table, variable } from "./stand-ins.ts";

const s = col("s");
const REGEX = { regex: true };
const SUBJECT = { clause: "string.regex", extension: "strings" } as const;
const NESTED = { clause: "nested.callbacks", extension: "nested" } as const;

const WORDS = "^(\\w+\\s?)+$";
const LETTERS = "a".repeat(60);
const LONG = 400_000;

/** One long string, which is made when the test runs. */
function run(unit: string, count: number, end = ""): ReturnType<typeof table> {
  return table(
    { s: [variable("text", js.String(unit).repeat(count).concat(end))] },
    { s: "string" },
  );
}

/** The pattern fails all along a run of `unit`, and matches only `end`. */
function matchesOnlyTheEnd(pattern: string, unit: string, end: string): Check {
  const replaced = (method: "replace" | "replaceAll"): typeof s =>
    s.str[method](pattern, "#", REGEX).str.slice(-3) as never;
  return holds(
    run(unit, LONG, `!${end}`).select({
      found: s.str.contains(pattern, REGEX),
      first: replaced("replace"),
      every: replaced("replaceAll"),
    }),
    { found: [true], first: [`${unit}!#`], every: [`${unit}!#`] },
  );
}

export const regexTests = [
  fixed(
    "strings/regex/exponential-backtracking",
    SUBJECT,
    ...[WORDS, "^(a|a)+$", "^(a{1,2}){30,60}$", `^${"a?".repeat(60)}a{60}$`].map((pattern) =>
      holds(
        table({ s: [`${LETTERS}!`, LETTERS, "", null] }).select({
          found: s.str.contains(pattern, REGEX),
          first: s.str.replace(pattern, "$&", REGEX),
          every: s.str.toLowerCase().str.replaceAll(pattern, "$&", REGEX),
        }),
        {
          found: [false, true, false, null],
          first: [`${LETTERS}!`, "$&", "", null],
          every: [`${LETTERS}!`, "$&", "", null],
        },
      ),
    ),
    holds(table({ s: [`${LETTERS}!`, "a b"] }).filter(s.str.contains(WORDS, REGEX)), {
      s: ["a b"],
    }),
    holds(table({ s: ["", "b"] }).select(s.str.contains(`${"(|)".repeat(60)}[bc]`, REGEX)), {
      s: [false, true],
    }),
  ),
  fixed(
    "strings/regex/polynomial-backtracking",
    SUBJECT,
    matchesOnlyTheEnd("\\s+$", " ", "  "),
    matchesOnlyTheEnd("a*a*a*b", "a", "aab"),
    matchesOnlyTheEnd("\\w+@", "a", "me@"),
  ),
  fixed(
    "strings/regex/searching-again",
    SUBJECT,
    holds(run("a", LONG, "!aab").select(s.str.replaceAll("a*b|a", "", REGEX)), { s: ["!"] }),
    holds(run("😀c", LONG / 2, "!").select(s.str.replaceAll("😀.*b|c|😀", "", REGEX)), {
      s: ["!"],
    }),
  ),
  fixed(
    "strings/regex/anchors-anywhere",
    SUBJECT,
    ...["$a", "a^", "a$b", "a^b", "^^", "$$", "($)a", "^^a", "b$$"].map((pattern) => {
      const texts = ["", "a", "ab", "ba"];
      return holds(table({ s: texts }).select(s.str.contains(pattern, REGEX)), {
        s: texts.map((text) => new RegExp(pattern).test(text)),
      });
    }),
  ),
  fixed(
    "strings/regex/largest-patterns",
    SUBJECT,
    ...[".{1000}", "\\W{1000}".repeat(20), "[^a]{1000}".repeat(100), "\\S{1,1000}".repeat(100)].map(
      (pattern) =>
        holds(
          table({ s: ["ab"] }).select({
            found: s.str.contains(pattern, REGEX),
            every: s.str.replaceAll(pattern, "", REGEX),
          }),
          { found: [false], every: ["ab"] },
        ),
    ),
    holds(
      table({ s: ["ab"] }).select(
        s.str.replace(`${"(".repeat(300)}a${")".repeat(300)}`, "", REGEX),
      ),
      { s: ["b"] },
    ),
  ),
  fixed(
    "strings/regex/backtracking-in-callbacks-and-plans",
    NESTED,
    holds(
      table({ s: [[`${LETTERS}!`, LETTERS]] }, { s: { kind: "list", inner: "string" } }).select(
        s.list.map((text) => text.str.contains(WORDS, REGEX)),
      ),
      { s: [[false, true]] },
    ),
    holds(
      api.deserialize(
        api.serialize(api.scan("t", { s: "string" }).select(s.str.contains(WORDS, REGEX))),
        {
          t: table({ s: [`${LETTERS}!`, LETTERS] }),
        },
      ),
      { s: [false, true] },
    ),
  ),
];
