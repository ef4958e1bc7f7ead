/** Whole frames, their names, broadcasting, and the `Column` and `Scalar` forms. */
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
  type Step,
  type Table,
} from "../../case/case.ts";
import { arbitraryTable } from "../../generators/index.ts";
import { AWKWARD_NAMES } from "../../generators/pools.ts";
import { forAnyDtype } from "./comparison.ts";
import {
  type Aspect,
  type Family,
  type GeneratedTest,
  kebab,
  POSITIONAL,
  testsOf,
} from "../generators/define.ts";
import {
  type Domain,
  everything,
  hard,
  nullable,
  NULLABLE_NUMBERS,
  plain,
  PLAIN_NUMBERS,
  unbounded,
  withNulls,
} from "../generators/domains.ts";
import {
  a,
  assigning,
  b,
  caseOf,
  degenerate,
  groupwise,
  listed,
  numbered,
  rowwise,
  selecting,
  shuffled,
} from "../generators/families.ts";

const BOOLS = [nullable("bool"), nullable("bool")];
const FLOATS = [withNulls(unbounded()), nullable("int32")];

function frameWide(clause: string, domains: Domain[], ...steps: Step[]): Aspect[] {
  return steps.map((step) => [kebab(step[0]), clause, [rowwise(domains, chain(df, step))]]);
}

const withArgument = (names: string, ...args: Argument[]): Step[] =>
  names.split(" ").map((name) => [name, ...args]);

function reducing(name: string, domains: Domain[]): Aspect {
  const forms: Step[] = [[name], [name, { skipNulls: false }]];
  const families = forms.flatMap((step) => [
    rowwise(domains, chain(df, step)),
    groupwise(domains[0]!, chain(df, ["drop", "id"], ["groupBy", "g"], step)),
  ]);
  return [name, "reduce.frame", families];
}

/** A program on columns of these names, for neighbours in the list of awkward names and at random. */
function withNames(count: number, program: (...names: string[]) => Node): Family {
  const assemble = (names: readonly string[]): Case => {
    const table = names.map((name, at) => numbered(name, [at + 2, 1, at + 2]));
    return caseOf(program(...names), table);
  };
  const drawn = fc.shuffledSubarray([...AWKWARD_NAMES], { minLength: count, maxLength: count });
  return {
    dtypes: ["int32"],
    edges: () =>
      range(Math.ceil(AWKWARD_NAMES.length / count)).map((part) =>
        assemble(
          range(count).map((at) => AWKWARD_NAMES[(part * count + at) % AWKWARD_NAMES.length]!),
        ),
      ),
    random: () => drawn.map(assemble),
  };
}

const ALL = AWKWARD_NAMES.length;
const rotated = (names: readonly string[]): Argument =>
  Object.fromEntries(names.map((name, at) => [name, names[(at + 1) % names.length]!]));
const eachPlus = (names: readonly string[]): Node[] =>
  names.map((name) => call(col(name), "add", 1));

const NAMES: Readonly<Record<string, Family>> = {
  select: withNames(ALL, (...names) => call(df, "select", ...names.toReversed())),
  assign: withNames(ALL, (...names) => call(df, "assign", ...eachPlus(names))),
  rename: withNames(ALL, (...names) => call(df, "rename", rotated(names))),
  drop: withNames(ALL, (...names) => call(df, "drop", ...names.filter((_, at) => at % 2 === 1))),
  filter: withNames(ALL, (...names) =>
    call(df, "filter", ...names.map((name) => call(col(name), "gt", 1))),
  ),
  sort: withNames(ALL, (...names) => call(df, "sort", names)),
  concat: withNames(ALL, () => callExport("concat", [df, df])),
  "group-keys": withNames(ALL, (...names) => chain(df, ["groupBy", names], ["size"])),
  aggregate: withNames(ALL, (key, ...names) =>
    chain(df, ["groupBy", key], ["aggregate", ...names.map((name) => call(col(name), "max"))]),
  ),
  join: withNames(4, (key, left, ...rest) =>
    chain(
      df,
      ["select", key, left],
      ["join", call(df, "select", key, ...rest), { how: "outer", on: key }],
    ),
  ),
  shift: withNames(ALL, (...names) =>
    chain(
      df,
      ["sort", names[0]!],
      ["sliceRows", 0, 1],
      ["assign", ...names.map((name) => call(col(name), "shift"))],
    ),
  ),
};

const randomTables: Family = {
  dtypes: [],
  edges: () => [],
  random: () => arbitraryTable().map((table: Table) => caseOf(df, table)),
};

const [left, right] = [call(df, "col", "a"), call(df, "col", "b")];
const THREE = [plain("int32"), plain("string"), plain("bool")];
const onThree = (...programs: Node[]): Family[] =>
  programs.map((program) => rowwise(THREE, program));

function forms(
  gives: "column" | "scalar",
  clause: string,
  programs: Readonly<Record<string, Node>>,
): Aspect[] {
  return Object.entries(programs).map(([aspect, program]) => [
    aspect,
    clause,
    [
      shuffled(NULLABLE_NUMBERS, { program, gives }),
      degenerate(NULLABLE_NUMBERS, { program, gives }),
    ],
  ]);
}

const ofOther = (name: string): Node => chain(other, ["col", "a"], [name]);
const centred = call(df, "assign", call(a, "sub", ofOther("mean")), {
  x: call(a, "lt", ofOther("max")),
});
const twoTables = [
  [
    [1, 5],
    [2, 4, 9],
  ],
  [[1, 5], []],
  [[], [3]],
].map((sides) => caseOf(centred, ...sides.map((values) => [numbered("a", values)])));
const spreads = [
  call(a, "max"),
  callExport("len"),
  callExport("lit", "text"),
  callExport("lit", null, "int8"),
];

export const frameTests: GeneratedTest[] = [
  ...testsOf("values/roundTrip", [
    ...forAnyDtype("values.kept", (domain) => rowwise([domain], df)),
    [
      "empty",
      "values.kept",
      [degenerate((["bool", "int64", "float32", "string", "date"] as const).map(hard), df)],
    ],
    ["any-table", "values.kept", [randomTables], { multiple: 5 }],
    ["source-order", "rows.order", [shuffled([everything("string")], df)], POSITIONAL],
  ]),
  ...testsOf("values/lit", [
    ...forAnyDtype("values.kept", ({ dtype, pool }) => {
      const literals = pool.map((value) => callExport("lit", value, dtype));
      return {
        ...listed(caseOf(assigning(...literals), [numbered("a", [1, 2])])),
        dtypes: [dtype],
      };
    }),
  ]),
  ...testsOf(
    "names/awkward",
    Object.entries(NAMES).map(([aspect, family]): Aspect => [aspect, "names.any", [family]]),
  ),
  ...testsOf("frames/projection", [
    [
      "select",
      "frame.select",
      onThree(
        call(df, "select", "c", "a"),
        call(df, "select", { x: "a", y: a, z: call(a, "neg") }),
      ),
    ],
    [
      "assign",
      "frame.assign",
      onThree(
        call(df, "assign", { x: a, a: b, b: a }),
        chain(df, ["assign", call(a, "add", 1)], ["assign", { x: call(a, "mul", 2) }]),
      ),
    ],
    ["drop", "frame.drop", onThree(call(df, "drop", "b"), call(df, "drop", ["a", "c"]))],
    [
      "rename",
      "frame.rename",
      onThree(
        call(df, "rename", { a: "b", b: "a" }),
        chain(df, ["rename", { a: "x" }], ["filter", call(col("x"), "gt", 1)]),
      ),
    ],
    [
      "output-names",
      "expr.names",
      onThree(
        call(
          df,
          "select",
          call(callExport("lit", 1), "sub", a),
          call(b, "eq", "a"),
          callExport("lit", 1),
          callExport("len"),
        ),
      ),
    ],
  ]),
  ...testsOf("frames/operators", [
    ...frameWide(
      "arithmetic.frame",
      NULLABLE_NUMBERS,
      ...withArgument("add sub mul div floorDiv mod pow eq ne lt le gt ge", 2),
      ...withArgument("neg abs"),
    ),
    ...frameWide("arithmetic.frame", BOOLS, ["and", false], ["or", true], ["not"]),
    ...frameWide("null.is-null", FLOATS, ["isNull"]),
    ...frameWide("nan.is-nan", FLOATS, ["isNaN"]),
    ...frameWide("null.fill", FLOATS, ["fillNull", 3]),
    ...frameWide("nan.fill", FLOATS, ["fillNaN", 3]),
    [
      "fill-named-columns",
      "null.fill",
      [rowwise(FLOATS, call(df, "fillNull", 0.5, { columnNames: ["a"] }))],
    ],
    [
      "divmod",
      "arithmetic.frame",
      [0, 1].map((at) => rowwise(NULLABLE_NUMBERS, chain(df, ["divmod", -3], ["at", at]))),
    ],
    [
      "scalar",
      "arithmetic.frame",
      [rowwise(NULLABLE_NUMBERS, call(df, "sub", call(right, "min")))],
    ],
  ]),
  ...testsOf("frames/reductions", [
    ...["min", "max", "sum", "prod", "mean", "median", "std", "var"].map((name) =>
      reducing(
        name,
        [nullable("float64"), plain("uint8")].map((domain) => ({
          ...domain,
          pool: domain.pool.slice(0, 3),
        })),
      ),
    ),
    ...["any", "all"].map((name) => reducing(name, BOOLS)),
  ]),
  ...testsOf("broadcast/select", [
    [
      "single-values",
      "broadcast.select",
      [
        rowwise([plain("int32")], selecting(...spreads)),
        degenerate([plain("int32")], selecting(...spreads)),
      ],
    ],
    [
      "literals-alone",
      "broadcast.select",
      [degenerate([plain("int32")], selecting(callExport("lit", 1)))],
    ],
    [
      "beside-a-column",
      "broadcast.select",
      [
        rowwise([plain("int32")], selecting(...spreads, a)),
        degenerate([plain("int32")], selecting(...spreads, a)),
      ],
    ],
  ]),
  ...testsOf("broadcast/assign", [
    [
      "single-values",
      "broadcast.assign",
      [
        rowwise([nullable("int32")], assigning(...spreads)),
        degenerate([plain("int32")], assigning(...spreads)),
      ],
    ],
    [
      "standardise",
      "broadcast.scalar",
      PLAIN_NUMBERS.map((domain) =>
        rowwise([domain], assigning(chain(a, ["sub", call(a, "mean")], ["div", call(a, "std")]))),
      ),
    ],
    ["other-frame", "related.scalar", [listed(...twoTables)]],
    [
      "related-columns",
      "related.parent",
      [
        rowwise(
          NULLABLE_NUMBERS,
          assigning(call(left, "add", right), call(left, "sub", call(right, "max"))),
        ),
      ],
    ],
  ]),
  ...testsOf("columns/collect", [
    ...forms("column", "column.lazy", {
      itself: left,
      arithmetic: chain(left, ["mul", right], ["add", 1]),
      comparison: chain(right, ["gt", left], ["or", call(left, "isNull")]),
      broadcast: call(left, "sub", call(left, "min")),
      filter: call(right, "filter", call(left, "gt", 0)),
      sort: call(right, "sort", { ascending: false }),
      persist: chain(left, ["add", 1], ["persist"], ["mul", right]),
    }),
    ...forms("column", "column.lazy", {
      cumulative: chain(left, ["cumulativeSum"], ["shift"]),
      slice: call(right, "sliceRows", 1, -1, 2),
      take: call(right, "take", call(left, "sortedIndices")),
    }).map(([aspect, clause, families]): Aspect => [aspect, clause, families, POSITIONAL]),
  ]),
  ...testsOf(
    "scalars/value",
    forms("scalar", "scalar.value", {
      ...Object.fromEntries(
        ["sum", "min", "mean", "std", "len"].map((name) => [name, call(right, name)]),
      ),
      arithmetic: chain(left, ["max"], ["sub", call(left, "min")], ["floorDiv", 2]),
      comparison: chain(right, ["max"], ["gt", 0], ["and", chain(left, ["isNull"], ["any"])]),
      "fill-null": chain(left, ["min"], ["fillNull", 0], ["cast", "string"]),
      persist: chain(left, ["sum"], ["persist"], ["add", 1]),
    }),
  ),
];
