import { col } from "@isoframe/standard";
import { portableRegex } from "@isoframe/standard/terms/portable-regex";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { reference } from "../src/index.ts";
import { allMatches } from "../src/regex/all-matches.ts";
import { backtrackingLimit } from "../src/regex/backtracking.ts";
import { replacer, tester } from "../src/regex/linear-engine.ts";
import { programOf } from "../src/regex/program.ts";
import { mayRescan } from "../src/regex/rescanning.ts";

const formOf = (pattern: string): string => portableRegex(pattern).source;

const ATOMS =
  String.raw`a a a b b A [Aa] [Kk] . 😀 é \n \s \S \w \W [ab] [^a] [a-😀] [^😀] [^\d\s]`.split(" ");
const REPEATS = ["", "", "", ..."* + ? *? +? ?? {0} {2} {0,2} {1,3}? {2,} {1,}? {0,30}".split(" ")];
const CHARACTERS = [..."aaaabbAkK\u212a é😀\n\r\0", "\ud83d", "\ude00"];

function patterns(depth: number): fc.Arbitrary<string> {
  const simple = fc.constantFrom(...ATOMS);
  const atom =
    depth === 0
      ? simple
      : fc.oneof(
          simple,
          simple,
          patterns(depth - 1).map((inner) => `(${inner})`),
        );
  const piece = fc.oneof(
    {
      weight: 9,
      arbitrary: fc.tuple(atom, fc.constantFrom(...REPEATS)).map((parts) => parts.join("")),
    },
    { weight: 1, arbitrary: fc.constantFrom("^", "$", "(|a)", "(b|)") },
  );
  const branch = fc.array(piece, { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join(""));
  return fc.array(branch, { minLength: 1, maxLength: 3 }).map((branches) => branches.join("|"));
}

/** Both linear methods against `RegExp`. Gives the first text on which one differs. */
function disagreement(pattern: string, texts: readonly string[]): string | undefined {
  const { source, matchesEmpty } = portableRegex(pattern);
  const [first, every] = [new RegExp(source, "u"), new RegExp(source, "gu")];
  const matches = tester(source);
  if (matchesEmpty) return texts.find((text) => matches(text) !== first.test(text));
  const [replace, replaceAll] = [replacer(source, "$&", false), replacer(source, "$&", true)];
  const program = programOf(source);
  return texts.find((text) => {
    const bounds = [...text.matchAll(every)].flatMap(({ index, 0: found }) => [
      index,
      index + found.length,
    ]);
    return (
      matches(text) !== first.test(text) ||
      replace(text) !== text.replace(first, "$$&") ||
      replaceAll(text) !== text.replace(every, "$$&") ||
      allMatches(program, text).join() !== bounds.join()
    );
  });
}

function isPortable(pattern: string): boolean {
  try {
    return Boolean(portableRegex(pattern));
  } catch {
    return false;
  }
}

describe("the linear engine", () => {
  it.each([0, 1, 2])("agrees with RegExp on patterns nested %i deep", (depth) => {
    const text = fc.string({ unit: fc.constantFrom(...CHARACTERS), maxLength: 9 });
    const texts = fc.array(text, { minLength: 12, maxLength: 12 });
    fc.assert(
      fc.property(patterns(depth).filter(isPortable), texts, (pattern, given) => {
        expect(disagreement(pattern, given)).toBeUndefined();
      }),
      { seed: 1 + depth, numRuns: 1000 },
    );
  });

  it.each([
    "a{1000}",
    "a{999,1000}?b",
    "(a{10}){100}",
    "(a{2,31}b){1,32}",
    "[^b]{0,1000}b",
    "😀{500,}",
    "a*b|a",
    "(ab)+c|b",
    `${"(".repeat(499)}a${")".repeat(499)}`,
  ])("agrees with RegExp on long strings, case %#", (pattern) => {
    const runs = [999, 1001].flatMap((count) =>
      ["a", "😀", "aab"].map((unit) => unit.repeat(count)),
    );
    expect(disagreement(pattern, [...runs, `${runs[0]}b`])).toBeUndefined();
  });

  it("takes loops nested as deep as a pattern can hold", () => {
    const source = formOf(`${"(".repeat(332)}a${")+".repeat(332)}b`);
    const text = `${"a".repeat(100)}b`;
    expect(tester(source)(text)).toBe(true);
    for (const all of [false, true]) expect(replacer(source, "-", all)(`${text}a`)).toBe("-a");
  });
});

it("matches a string that would overflow the stack of RegExp", async () => {
  const frame = reference.fromColumns({ s: ["😀".repeat(10_000_000)] });
  const found = await frame.select(col("s").str.contains("^.*[bc]", { regex: true })).collect();
  expect(found.toColumns()).toEqual({ s: [false] });
});

describe("backtrackingLimit", () => {
  it.each(
    String.raw`abc a|ab \d+ a\w* [a-c]{2} \d{4}-\d\d ^\s+ ^\w+@\w+\.com$ ^a.*b a{1000}`.split(" "),
  )("leaves %s to RegExp", (pattern) => expect(backtrackingLimit(formOf(pattern))).toBe(Infinity));

  it.each([
    ...String.raw`\s+$ \w+@ a.*b a*b|a ^a|b+c (ab)+c a+?b ^.*a.*b a(.*b)?`
      .split(" ")
      .map((pattern) => [pattern, 2048] as const),
    ["a*a*a*b", 16],
    ["^a{0,300}a{0,300}a{0,300}b", 64],
    ["^(\\w+\\s?)+$", 12],
    ["(a|a)+b", 12],
    ["(a|a){30}b", 12],
    ["(a+){20}", 12],
    [`${"a?".repeat(30)}a{30}`, 12],
    [`${"(a|a)".repeat(30)}b`, 12],
    [`${"(|)".repeat(30)}b`, -1],
  ])("keeps long strings from %s", (pattern, most) => {
    expect(backtrackingLimit(formOf(pattern))).toBeLessThanOrEqual(most);
  });
});

describe("mayRescan", () => {
  it.each(String.raw`a*b|a a.*b|c a(.*b)? a+$|a (ab)+c|b \w+@|\d é+ü|é a(a{2,}b)?`.split(" "))(
    "finds %s",
    (pattern) => expect(mayRescan(formOf(pattern))).toBe(true),
  );

  it.each(
    String.raw`\s+ \s+$ ^\s+|\s+$ \w+@\w+ <[^>]*> <.*?> \(.*\) \s*,\s* \S+@\S+ [a-z]+ing \d+(\.\d+)? (ab)+c?`.split(
      " ",
    ),
  )("clears %s", (pattern) => expect(mayRescan(formOf(pattern))).toBe(false));
});
