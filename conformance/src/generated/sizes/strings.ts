/** The lengths of strings, patterns, replacements and names. What tells two apart is at the end. */
import { call, chain, col, df, type Node, range, type Table, type Value } from "../../case/case.ts";
import { type Family, type GeneratedTest, testsOf } from "../generators/define.ts";
import { a, caseOf, named, numbered, selecting } from "../generators/families.ts";
import { coarsely, finely, inTurn, sweep } from "./ladders.ts";
import { id } from "./tables.ts";

const REGEX = { regex: true };
const ASCII = [..."abcdefghijklmnopqrstuvw"];
/** Of one to four bytes, and one or two UTF-16 units. */
const MIXED = [..."aéb漢c😀d"];

/** `length` code points, of which the last is `end`. */
function text(length: number, end: string, alphabet = ASCII): string {
  const rounds = alphabet.join("").repeat(Math.floor((length - 1) / alphabet.length));
  return rounds + alphabet.slice(0, (length - 1) % alphabet.length).join("") + end;
}

const textsOf = (length: number): string[] => [
  text(length, "z"),
  text(length, "y"),
  text(length, "z", MIXED),
];

function tableOf(values: readonly Value[]): Table {
  return [
    { name: "a", dtype: "string", values: [...values, null] },
    numbered("id", range(values.length + 1)),
  ];
}

/** An engine may choose its way by the longest string of a column, so there are several tables. */
const LENGTHS = [finely(16), finely(256).filter((length) => length > 17), [1_025, 4_097], [66_000]];

function onTexts(program: Node, valuesOf = textsOf): Family {
  return sweep(LENGTHS, (lengths) => caseOf(program, tableOf(lengths.flatMap(valuesOf))));
}

const beside = (...expressions: Node[]): Node => call(df, "select", id, ...named(expressions));

/** Patterns of many lengths, on strings that hold one whole and strings that miss its end. */
function withPatterns(expressionsOf: (pattern: string) => Node[]): Family {
  const ladders = [coarsely(17), coarsely(257, 33), [1_025, 4_097]];
  return sweep(ladders, (lengths) => {
    const patterns = lengths.map((length, rung) => text(length, "z", inTurn([ASCII, MIXED], rung)));
    const values = patterns.flatMap((pattern) => {
      const [noEnd, noStart] = [`${pattern.slice(0, -1)}y`, `y${pattern.slice(1)}`];
      return [pattern, noEnd, noStart, `${noEnd}-${pattern}-${pattern}`];
    });
    return caseOf(beside(...patterns.flatMap(expressionsOf)), tableOf(values));
  });
}

const regularExpressions = sweep(coarsely(129), (count) => {
  const words = range(count).map((at) => `w${at}x`);
  const letters = range(count).map((at) => String.fromCodePoint(0x4e_00 + 2 * at));
  const values = [-1, 0, 1].map((more) => "a".repeat(count + more));
  return caseOf(
    beside(
      call(a, "str.contains", `^a{${count}}$`, REGEX),
      call(a, "str.replace", `a{1,${count}}`, "-", REGEX),
      call(a, "str.contains", words.join("|"), REGEX),
      call(a, "str.replaceAll", `[${letters.join("")}]`, "-", REGEX),
      call(a, "str.contains", `^${"(a)".repeat(count)}$`, REGEX),
    ),
    tableOf([...values, words.at(-1)!, `w${count}x`, `${letters.at(-1)}\u4e01`]),
  );
});

const slices = sweep([20, 300, 4_200], (length) => {
  const sizes = [...(length < 99 ? finely(16) : coarsely(length, 33)), 2 ** 16 + 1, 2 ** 30 - 1];
  const parts = sizes.flatMap((size) => [
    call(a, "str.slice", size, 3),
    call(a, "str.slice", -size, 3),
    call(a, "str.slice", 1, size),
  ]);
  return caseOf(beside(...parts), tableOf(textsOf(length).slice(1)));
});

/** Two columns whose names differ only at the end, through steps that write their names. */
const names = sweep(coarsely(4_097, 13), (length, rung) => {
  const [first, second, third] = ["x", "y", "z"].map((end) =>
    text(length, end, inTurn([ASCII, MIXED], rung)),
  ) as [string, string, string];
  const program = chain(
    df,
    ["assign", { [third]: call(col(first), "sub", col(second)) }],
    ["groupBy", second],
    ["max"],
    ["sort", third],
  );
  return caseOf(program, [numbered(first, [1, 2, 30]), numbered(second, [5, 5, 6])]);
});

const padded = (length: number): string[] => [`${" ".repeat(length)}a b${"\t".repeat(length)}`];
const mirrored = chain(df, ["rename", { id: "y" }]);

export const stringLengthTests: GeneratedTest[] = [
  ...testsOf("sizes/strings", [
    ["values", "values.kept", [onTexts(call(df, "sort", "id", { ascending: false }))]],
    [
      "order",
      "compare.strings",
      [
        onTexts(chain(df, ["sort", "a"], ["select", id])),
        onTexts(beside(call(a, "eq", call(a, "max")), call(a, "gt", call(a, "min")))),
      ],
    ],
    [
      "keys",
      "keys.collision",
      [
        onTexts(chain(df, ["groupBy", "a"], ["aggregate", call(id, "sum")], ["drop", "a"])),
        onTexts(chain(df, ["join", mirrored, { on: "a" }], ["drop", "a"])),
        onTexts(selecting(call(a, "nUnique"))),
      ],
    ],
    [
      "literals",
      "compare.strings",
      [
        withPatterns((literal) => [
          call(a, "eq", literal),
          call(a, "lt", literal),
          call(a, "isIn", [literal]),
          call(call(a, "fillNull", literal), "ge", literal),
        ]),
      ],
    ],
    ["length", "string.length", [onTexts(beside(call(a, "str.length")))]],
    [
      "search",
      "string.search",
      [onTexts(beside(call(a, "str.contains", "z"), call(a, "str.endsWith", "z")))],
    ],
    [
      "replace",
      "string.replace",
      [onTexts(beside(call(a, "str.replace", "z", "!"), call(a, "str.replaceAll", "a", "<>")))],
    ],
    [
      "regex",
      "string.regex",
      [
        onTexts(
          beside(
            call(a, "str.contains", "^.*z$", REGEX),
            call(a, "str.replaceAll", "[b-y]+", "", REGEX),
          ),
        ),
      ],
    ],
    [
      "case",
      "string.case",
      [
        onTexts(
          beside(call(a, "str.toUpperCase"), chain(a, ["str.concat", "Z"], ["str.toLowerCase"])),
        ),
      ],
    ],
    ["trim", "string.trim", [onTexts(beside(call(a, "str.trim")), padded)]],
    ["concat", "string.concat", [onTexts(beside(call(a, "str.concat", a)))]],
    ["slice", "string.slice", [slices]],
    ["names", "names.any", [names]],
  ]),
  ...testsOf("sizes/patterns", [
    [
      "search",
      "string.search",
      [
        withPatterns((pattern) =>
          ["contains", "startsWith", "endsWith"].map((name) => call(a, `str.${name}`, pattern)),
        ),
      ],
    ],
    [
      "replace",
      "string.replace",
      [
        withPatterns((pattern) => [
          call(a, "str.replace", pattern, "!"),
          call(a, "str.replaceAll", pattern, "!"),
          call(a, "str.replace", "y", pattern),
          call(a, "str.replaceAll", "-", pattern),
        ]),
      ],
    ],
    ["regex", "string.regex", [regularExpressions]],
  ]),
];
