import { type Argument, call, type Node, range } from "../../case/case.ts";
import { textOf } from "../../generators/values.ts";
import { type Aspect, type Family, type GeneratedTest, testsOf } from "../generators/define.ts";
import { among, type Domain, hard, nullable, plain, withNulls } from "../generators/domains.ts";
import { a, assigning, b, degenerate, rowwise } from "../generators/families.ts";

const words = among("string", ["banana", "a", "abab", "aaa", "Cab", " a b "], () =>
  textOf("abnC ", 6),
);
const marks = among(
  "string",
  [...hard("string").pool, "a.b", "a*b", "100%", "a_b", "(a)", "$&", "a\\b", "😀a😀～", "a\nb"],
  () => textOf("ab.*%_\\$'😀\0", 5),
);
const AWKWARD_PATTERNS = [
  ".",
  "*",
  "%",
  "_",
  "\\",
  "(",
  "$",
  "'",
  "😀",
  "\0",
  "é",
  "A",
  "${1}",
  '");',
];

const WHITE_SPACE = [..."\t\n\v\f\r \x85\xa0\u1680\u2000\u200a\u2028\u2029\u202f\u205f\u3000"];
const NOT_WHITE_SPACE = [..."\ufeff\u200b\u180e\0\x1c\x1f"];
const spaced = among(
  "string",
  [...WHITE_SPACE, ...NOT_WHITE_SPACE].flatMap((space) => [space, `${space} a${space}b${space}`]),
);
const cased = among("string", [
  "ß",
  "Straße",
  "ΟΔΟΣ",
  "Σ",
  "ΑΣ Α",
  "ς",
  "İ",
  "ı",
  "ǅ",
  "ﬁ",
  "ŉ",
  "É",
  "é",
  "Привет",
  "𐐀𐐨",
  "ẞ",
  "ÿµ",
]);

const subjects = among(
  "string",
  [
    "",
    "abc",
    "ab12 cd",
    "a\nb",
    "ab\n",
    "a\rb",
    "a.b",
    "😀",
    "é",
    "١٢",
    "a\u00a0b",
    "a\vb",
    "aaa",
    "A-Z]",
  ],
  () => textOf("abc12 .\n😀", 6),
);
const REGEXES = [
  "a.b",
  "^.$",
  "^a",
  "b$",
  "\\d+",
  "\\w+",
  "\\W",
  "\\s",
  "\\S+",
  "[a-c]{2}",
  "[^a]",
  "a|ab",
  "(?:ab)+c?",
  "(a)(b)",
  "a+?",
  "\\.",
  "[\\d\\s]",
  "😀|é",
];

function over(domain: Domain, expressions: readonly Node[]): Family[] {
  return [rowwise([domain], assigning(...expressions))];
}

/** `forms` are the arguments for everyday use, and `awkward` those that need care. */
function methodTests(
  name: string,
  clause: string,
  forms: readonly Argument[][],
  { awkward = forms, domain = marks }: { awkward?: readonly Argument[][]; domain?: Domain } = {},
): GeneratedTest[] {
  const calls = (all: readonly Argument[][]): Node[] =>
    all.map((args) => call(a, `str.${name}`, ...args));
  return testsOf(`strings/${name}`, [
    ["plain", clause, over(words, calls(forms))],
    [
      "nulls",
      clause,
      [...over(withNulls(words), calls(forms)), degenerate([words], assigning(...calls(forms)))],
    ],
    ["awkward", clause, [...new Set([marks, domain])].flatMap((one) => over(one, calls(awkward)))],
  ]);
}

function regexAspect(name: string, ...replacement: string[]): Aspect {
  const calls = REGEXES.map((pattern) =>
    call(a, `str.${name}`, pattern, ...replacement, { regex: true }),
  );
  return ["regex", "string.regex", over(withNulls(subjects), calls)];
}

const SEARCHES = [["a"], ["ab"], ["na"]];
const AWKWARD_SEARCHES = { awkward: ["", ...AWKWARD_PATTERNS].map((pattern) => [pattern]) };
const REPLACEMENTS = [
  ["a", "xy"],
  ["aa", "a"],
  ["ab", ""],
];
const AWKWARD_REPLACEMENTS = {
  awkward: [
    ...AWKWARD_PATTERNS.map((pattern) => [pattern, "-"]),
    ...["$&", "$1", "\\0", "$$", "'"].map((text) => ["a", text]),
  ],
};
const SLICES = range(7).flatMap((at) => [[at - 4], [at - 4, 0], [at - 4, 2]]);
const joining = (domain: Domain): Family[] => [
  rowwise([domain, domain], assigning(call(a, "str.concat", b), call(a, "str.concat", "'-", b, a))),
];

export const stringTests: GeneratedTest[] = [
  ...methodTests("length", "string.length", [[]]),
  ...["contains", "startsWith", "endsWith"].flatMap((name) =>
    methodTests(name, "string.search", SEARCHES, AWKWARD_SEARCHES),
  ),
  ...methodTests("slice", "string.slice", [[0, 2], [1], [2, 10]], { awkward: SLICES }),
  ...["replace", "replaceAll"].flatMap((name) => [
    ...methodTests(name, "string.replace", REPLACEMENTS, AWKWARD_REPLACEMENTS),
    ...testsOf(`strings/${name}`, [regexAspect(name, "<$1\\1>")]),
  ]),
  ...testsOf("strings/contains", [regexAspect("contains")]),
  ...methodTests("trim", "string.trim", [[]], { domain: spaced }),
  ...["toLowerCase", "toUpperCase"].flatMap((name) =>
    methodTests(name, "string.case", [[]], { domain: cased }),
  ),
  ...testsOf("strings/concat", [
    ["plain", "string.concat", joining(plain("string"))],
    ["nulls", "string.concat", joining(nullable("string"))],
    ["awkward", "string.concat", joining(hard("string"))],
  ]),
];
