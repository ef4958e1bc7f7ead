/** What counts as the same key, in every operation that has keys. */
import { datetime, type Dtype } from "@isoframe/standard";
import fc from "fast-check";
import {
  type Argument,
  call,
  callExport,
  type Case,
  chain,
  col,
  df,
  type Node,
  other,
  range,
} from "../../case/case.ts";
import type { ChoiceOf } from "../generators/check.ts";
import {
  type Aspect,
  type Family,
  type GeneratedTest,
  POSITIONAL,
  testsOf,
} from "../generators/define.ts";
import {
  among,
  comparable,
  type Domain,
  everything,
  hard,
  LARGE_INTEGERS,
  LONG_STRINGS,
  nullable,
  plain,
  TIMES,
} from "../generators/domains.ts";
import {
  a,
  assigning,
  caseOf,
  combinations,
  listed,
  numbered,
  randomRows,
  type Row,
  selecting,
  shuffled,
  tableOf,
} from "../generators/families.ts";

/** Pairs of rows that are one key if their values are joined by a separator, or by none. */
const COLLIDING: Row[] = ["", "-", "|", ",", "_", " ", ":", "\0", "\x1f", '"|"', '","'].flatMap(
  (separator) => [
    [`x${separator}y`, "z"],
    ["x", `y${separator}z`],
  ],
);
const COLLIDING_NUMBERS: Row[] = [
  [1, 23],
  [12, 3],
  [1, 2],
  [2, 1],
  [0, 31],
  [1, 0],
  [65_536, 0],
  [0, 65_536],
];

const TEXTS = [plain("string"), plain("string")];
const WHOLES = [plain("int32"), plain("int32")];
const NULL_LOOKALIKES = among("string", [null, "null", "", "undefined", "NaN", "\0"]);
const floatKeys = (dtype: Dtype): Domain => among(dtype, [NaN, 0, -0, 1.5, Infinity, -Infinity]);

/** The last part of an id, the clause where it is not the operation's own, and the lists of keys. */
const KEYS: readonly (readonly [string, string | undefined, Domain[][]])[] = [
  ["plain", undefined, [[plain("int32")], [plain("string")], [plain("float64")], [plain("bool")]]],
  [
    "null-keys",
    "keys.null",
    [
      [nullable("int32")],
      [NULL_LOOKALIKES],
      [nullable("bool")],
      [among("float64", [null, 0, NaN])],
    ],
  ],
  [
    "nan-keys",
    "keys.nan",
    [[floatKeys("float64")], [floatKeys("float32")], [floatKeys("float64"), plain("bool")]],
  ],
  [
    "extremes",
    undefined,
    [[comparable("float64")], [hard("int32")], [hard("uint32")], [hard("int8")]],
  ],
  ["64-bit", undefined, LARGE_INTEGERS.map((dtype) => [hard(dtype)])],
  ["strings", undefined, [[hard("string")], [LONG_STRINGS]]],
  ["temporal", undefined, TIMES.map((dtype) => [hard(dtype)])],
  [
    "several-keys",
    "keys.collision",
    [
      [nullable("string"), nullable("int32")],
      [nullable("bool"), everything("int64"), nullable("float64")],
    ],
  ],
];

const namesOf = (domains: readonly Domain[]): string[] => [..."abc".slice(0, domains.length)];

/** The aspects of an operation on the keys of one table. An extension keeps its own clause. */
function keyAspects(
  clause: string,
  program: (keys: string[]) => Node,
  keepsClause = false,
): Aspect[] {
  const colliding = (domains: Domain[], rows: Row[]): Case =>
    caseOf(program(["a", "b"]), [...tableOf(domains, rows), numbered("id", range(rows.length))]);
  const under = (general: string | undefined): string =>
    keepsClause ? clause : (general ?? clause);
  return [
    ...KEYS.map(([aspect, general, lists]): Aspect => {
      return [aspect, under(general), lists.map((keys) => shuffled(keys, program(namesOf(keys))))];
    }),
    [
      "colliding-keys",
      under("keys.collision"),
      [listed(colliding(TEXTS, COLLIDING), colliding(WHOLES, COLLIDING_NUMBERS))],
    ],
    ["empty", clause, [listed(...emptyCases(program))]],
  ];
}

function emptyCases(program: (keys: string[]) => Node): Case[] {
  return [[], [[null], [null]]].map((rows) =>
    caseOf(program(["a"]), [
      ...tableOf([plain("string")], rows),
      numbered("id", range(rows.length)),
    ]),
  );
}

function joinCase(
  options: Argument,
  left: Domain[],
  right: Domain[],
  rows: Row[][],
  rightNames = "abc",
): Case {
  const [leftRows, rightRows] = rows as [Row[], Row[]];
  return caseOf(
    call(df, "join", other, options),
    [...tableOf(left, leftRows), numbered("x", range(leftRows.length))],
    [...tableOf(right, rightRows, rightNames), numbered("y", range(rightRows.length))],
  );
}

/** Each key is on both sides in one case; in the other, keys repeat and some are on one side only. */
function joined(options: Argument, left: Domain[], right = left, rightNames?: string): Family {
  const assemble = (rows: Row[][]): Case => joinCase(options, left, right, rows, rightNames);
  return {
    dtypes: [...left, ...right].map(({ dtype }) => dtype),
    edges() {
      const [ours, theirs] = [combinations(left, 40), combinations(right, 40)];
      const without = (rows: Row[], rest: number): Row[] => rows.filter((_, at) => at % 3 !== rest);
      return [
        assemble([
          [...ours, ...without(ours, 0)],
          [...without(theirs, 1), ...without(theirs, 2)].reverse(),
        ]),
        assemble([without(ours, 0), without(theirs, 1)]),
      ];
    },
    random: () => fc.tuple(randomRows(left, 1, 10), randomRows(right, 1, 10)).map(assemble),
  };
}

const MIXED_KEYS: readonly (readonly [Domain, Domain])[] = [
  [hard("int32"), hard("int64")],
  [hard("uint8"), hard("int8")],
  [plain("int32"), plain("float64")],
  [hard("float32"), hard("float64")],
  [hard(datetime("ms")), among(datetime("us"), [0n, 1n, 1000n, -1000n])],
];

function joinTests(how: string, clause: string): GeneratedTest[] {
  const on = (keys: readonly Domain[]): Argument => ({ how, on: namesOf(keys) });
  const under = (general: string | undefined): string =>
    clause.startsWith("reshape") || general === undefined
      ? clause
      : general.replace("keys.null", "join.null-keys");
  const halves = (keys: Domain[], rows: Row[]): Case =>
    joinCase(on(keys), keys, keys, [rows, rows.filter((_, at) => at % 2 === 0)]);
  const keys = [plain("string")];
  const sides = [
    [[], [["a"]]],
    [[["a"]], []],
    [[], []],
    [[[null]], [[null]]],
  ];
  const apart = { how, leftOn: ["a", "b"], rightOn: ["c", "d"] };
  // Every kind of join finds its matches in the same way, so one of them tries every dtype.
  const lists = (all: Domain[][]): Domain[][] => (how === "inner" ? all : all.slice(0, 2));
  return testsOf(`joins/${how}`, [
    ...KEYS.map(([aspect, general, all]): Aspect => [
      aspect,
      under(general),
      lists(all).map((one) => joined(on(one), one)),
    ]),
    [
      "colliding-keys",
      under("keys.collision"),
      [listed(halves(TEXTS, COLLIDING), halves(WHOLES, COLLIDING_NUMBERS))],
    ],
    [
      "mixed-dtypes",
      under("keys.promotion"),
      MIXED_KEYS.map(([left, right]) => joined(on([left]), [left], [right])),
    ],
    [
      "different-names",
      under("join.columns"),
      [joined(apart, [plain("int32"), plain("bool")], undefined, "cd")],
    ],
    ["empty", clause, [listed(...sides.map((rows) => joinCase(on(keys), keys, keys, rows)))]],
  ]);
}

/** Unmatched cells are null in a column of any dtype. */
function carrying(how: string): Family {
  const domains = (
    ["bool", "int8", "uint64", "float32", "float64", "string", ...TIMES] as const
  ).map(everything);
  const side = (prefix: string, keys: number[]): Case["tables"][number] => [
    numbered("k", keys),
    ...domains.map(({ dtype, pool }, at) => {
      return { name: `${prefix}${at}`, dtype, values: keys.map((key) => pool[key % pool.length]!) };
    }),
  ];
  const program = call(df, "join", other, { how, on: "k" });
  return listed(
    caseOf(
      program,
      side("x", range(12)),
      side(
        "y",
        range(12).map((key) => 16 - key),
      ),
    ),
  );
}

const crossed = (rows: Row[][]): Case =>
  joinCase({ how: "cross" }, [plain("string")], [plain("float64")], rows, "b");

/** For the rows 5, 5, 5. */
const whichRow: ChoiceOf = (_, seen) =>
  "table" in seen
    ? ["first row", "any row", "last row"][Number(seen.table[0]!.values[0])]
    : undefined;
const sameThrice = caseOf(selecting(call(a, "uniqueIndices")), [numbered("a", [5, 5, 5])]);

const id = col("id");
const keeping = (keep: string): Family[] =>
  [[nullable("string")], [floatKeys("float64"), nullable("bool")]].map((keys) =>
    shuffled(
      keys,
      chain(df, ["sort", "id", { ascending: false }], ["unique", { subset: namesOf(keys), keep }]),
    ),
  );

export const keyTests: GeneratedTest[] = [
  ...testsOf(
    "groups/groupBy",
    keyAspects("group.aggregate", (keys) =>
      chain(df, ["groupBy", ...keys], ["aggregate", call(id, "sum")]),
    ),
  ),
  ...testsOf("groups/size", [
    [
      "counts",
      "group.size",
      [plain("string"), nullable("int32")].map((key) =>
        shuffled([key], chain(df, ["groupBy", "a"], ["size"])),
      ),
    ],
  ]),
  ...testsOf(
    "keys/uniqueIndices",
    [
      ...keyAspects("keys.unique-indices", (keys) =>
        selecting(callExport("uniqueIndices", keys, { skipNulls: false })),
      ),
      [
        "skip-nulls",
        "keys.unique-indices",
        [
          shuffled([nullable("int32")], selecting(call(a, "uniqueIndices"))),
          shuffled(
            [nullable("string"), nullable("bool")],
            selecting(callExport("uniqueIndices", "a", "b")),
          ),
        ],
      ],
      ["which-row", "keys.unique-indices", [listed(sameThrice)], { choice: whichRow }],
    ],
    POSITIONAL,
  ),
  ...testsOf(
    "windows/over",
    keyAspects("window.over", (keys) => assigning(chain(id, ["sum"], ["over", keys])), true),
  ),
  ...testsOf("reshape/unique", [
    ...keyAspects(
      "reshape.unique",
      (keys) => chain(df, ["drop", "id"], ["unique"], ["select", keys]),
      true,
    ),
    ...["any", "first", "last", "none"].map((keep): Aspect => [
      `keep-${keep}`,
      "reshape.unique",
      keeping(keep),
      { multiple: 2 },
    ]),
  ]),
  ...["inner", "left", "outer"].flatMap((how) => [
    ...joinTests(how, `join.${how}`),
    ...testsOf(`joins/${how}`, [["every-dtype", `join.${how}`, [carrying(how)]]]),
  ]),
  ...["semi", "anti"].flatMap((how) => joinTests(how, "reshape.semi-anti")),
  ...testsOf("joins/cross", [
    [
      "pairs",
      "reshape.cross",
      [joined({ how: "cross" }, [nullable("string")], [nullable("float64")], "b")],
    ],
    ["empty", "reshape.cross", [listed(crossed([[], [[1]]]), crossed([[["a"]], []]))]],
  ]),
];
