import type { Dtype } from "@isoframe/standard";
import {
  type Argument,
  call,
  callExport,
  chain,
  col,
  df,
  type Node,
  type Options,
} from "../../case/case.ts";
import {
  type Aspect,
  type Family,
  type GeneratedTest,
  OPEN_OVERFLOW,
  POSITIONAL,
  testsOf,
} from "../generators/define.ts";
import {
  type Domain,
  DURATIONS,
  everything,
  finite,
  hard,
  LARGE_INTEGERS,
  nullable,
  NULLABLE_NUMBERS,
  offset,
  plain,
  PLAIN_NUMBERS,
  TIMES,
  unbounded,
  withNulls,
} from "../generators/domains.ts";
import {
  a,
  assigning,
  b,
  columnwise,
  degenerate,
  groupwise,
  named,
  rowwise,
  selecting,
  shuffled,
} from "../generators/families.ts";

interface Ordered {
  readonly clause: string;
  /** The arguments of each form that is tried. */
  readonly forms?: readonly Argument[][];
  /** The dtypes that it takes besides numbers. */
  readonly others?: readonly Dtype[];
  readonly overflows?: true;
}

const NOT_NUMBERS: Dtype[] = ["string", "bool", ...TIMES];
const METHODS = ["average", "min", "max", "dense", "ordinal"];
const ROLLING = [[2], [3, { minSamples: 1 }], [4, { minSamples: 2 }], [1]];

const ORDERED: Readonly<Record<string, Ordered>> = {
  cumulativeSum: { clause: "cumulative.sum-prod", others: [DURATIONS[0]!], overflows: true },
  cumulativeProd: { clause: "cumulative.sum-prod", overflows: true },
  cumulativeMin: { clause: "cumulative.min-max", others: NOT_NUMBERS },
  cumulativeMax: { clause: "cumulative.min-max", others: NOT_NUMBERS },
  shift: { clause: "rows.shift", forms: [[], [-2], [0], [30]], others: NOT_NUMBERS },
  forwardFill: { clause: "window.fill", others: NOT_NUMBERS },
  backwardFill: { clause: "window.fill", others: NOT_NUMBERS },
  diff: { clause: "window.diff", forms: [[], [-2]], others: TIMES },
  rank: {
    clause: "window.rank",
    forms: METHODS.flatMap((method) => [[{ method }], [{ method, descending: true }]]),
    others: NOT_NUMBERS,
  },
  rollingSum: {
    clause: "window.rolling",
    forms: ROLLING,
    others: [DURATIONS[0]!],
    overflows: true,
  },
  rollingMean: { clause: "window.rolling", forms: ROLLING },
};

function orderedTests(
  name: string,
  { clause, forms = [[]], others, overflows }: Ordered,
): GeneratedTest[] {
  const calls = (column: Node): Node[] => forms.map((args) => call(column, name, ...args));
  // Each sample costs a column for each form, so an operation with many forms gets one long sample.
  const whole = (domain: Domain): Family =>
    forms.length === 1 ? columnwise(domain, calls) : shuffled([domain], assigning(...calls(a)));
  const inGroups = assigning(...calls(a).map((one) => call(one, "over", "g", { orderBy: "id" })));
  const grouped = (domain: Domain): Family => groupwise(domain, inGroups);
  const isStandard = !clause.startsWith("window");
  const afterSort = chain(df, ["sort", "id", { ascending: false }], ["assign", ...named(calls(a))]);
  const floats = withNulls(unbounded());

  const aspects: Aspect[] = [
    ["plain", clause, PLAIN_NUMBERS.map(whole)],
    [
      "nulls",
      clause.startsWith("cumulative") ? "cumulative.nulls" : clause,
      NULLABLE_NUMBERS.map(whole),
    ],
    ["nan-infinity", clause, [whole(unbounded())]],
    ["nulls-beside-extremes", clause, [whole(floats), whole(everything("int64"))]],
    ["floats", clause, [offset(), finite("float64"), offset("float32", 1000)].map(whole)],
    ["integers", clause, (["int8", "int32", "uint32"] as const).map(hard).map(whole)],
    ["64-bit", clause, LARGE_INTEGERS.map(hard).map(forms.length === 1 ? whole : grouped)],
    ["empty", clause, [degenerate([plain("float64")], selecting(...calls(a)))]],
    ["after-sort", clause, [shuffled([nullable("int32")], afterSort)], { level: 0 }],
    [
      "over",
      isStandard ? "window.order-by" : clause,
      [nullable("int32"), floats].map(grouped),
      { level: 0 },
    ],
  ];
  if (others !== undefined) {
    const down = (dtype: Dtype): Family =>
      overflows || name === "diff"
        ? rowwise([nullable(dtype)], selecting(...calls(a)))
        : shuffled([everything(dtype)], assigning(...calls(a)));
    aspects.push(["other-dtypes", clause, others.map(down)]);
  }
  if (overflows && isStandard) {
    const risky = LARGE_INTEGERS.map((dtype) => columnwise(hard(dtype), calls, { alone: 1 }));
    aspects.push(["overflow", "arithmetic.overflow", risky, OPEN_OVERFLOW]);
  }
  return testsOf(`windows/${name}`, aspects, POSITIONAL);
}

function reducedOver(name: string, domains: readonly Domain[], ...args: Argument[]): Aspect {
  const program = assigning(chain(a, [name, ...args], ["over", "g", { orderBy: "id" }]));
  const aspect = `of-${name.replace("nU", "n-u")}`;
  return [aspect, "window.over", domains.map((domain) => groupwise(domain, program))];
}

const NUMERIC = [nullable("int32"), withNulls(unbounded())];
const DIRECTIONS: Options[] = [
  {},
  { ascending: false },
  { ascending: [true, false], nullsPosition: "first" },
];
const id = col("id");
const running = (options: Argument): Family =>
  shuffled(
    [nullable("bool"), nullable("string")],
    assigning(chain(id, ["cumulativeSum"], ["over", "a", options])),
  );

export const windowTests: GeneratedTest[] = [
  ...Object.entries(ORDERED).flatMap(([name, ordered]) => orderedTests(name, ordered)),
  ...testsOf("windows/over", [
    ...["sum", "prod", "mean", "median", "std", "var", "len", "count"].map((name) =>
      reducedOver(name, NUMERIC),
    ),
    ...["min", "max", "nUnique", "first", "last"].map((name) =>
      reducedOver(name, [...NUMERIC, everything("string"), everything("int64")]),
    ),
    ...["any", "all"].map((name) => reducedOver(name, [nullable("bool")])),
    reducedOver("quantile", NUMERIC, 0.25),
    [
      "of-expressions",
      "window.over",
      NULLABLE_NUMBERS.map((domain) =>
        groupwise(
          domain,
          assigning(
            chain(a, ["sub", call(a, "min")], ["over", "g"]),
            call(a, "sub", chain(a, ["mean"], ["over", "g"])),
            call(callExport("len"), "over", "g"),
          ),
        ),
      ),
    ],
    [
      "expression-keys",
      "window.over",
      [
        shuffled(
          [nullable("int32"), nullable("bool")],
          assigning(chain(id, ["max"], ["over", [call(a, "mod", 2), b]])),
        ),
      ],
    ],
    [
      "in-filter",
      "window.over",
      [
        groupwise(
          nullable("int32"),
          call(df, "filter", call(a, "eq", chain(a, ["max"], ["over", "g"]))),
        ),
      ],
    ],
    [
      "order-by",
      "window.order-by",
      DIRECTIONS.map((options) => running({ orderBy: ["b", "id"], ...options })),
    ],
    [
      "no-keys",
      "window.order-by",
      [
        shuffled(
          [nullable("string")],
          assigning(chain(id, ["shift"], ["over", [], { orderBy: ["a", "id"] }])),
        ),
      ],
    ],
    ["source-order", "window.order-by", [running({}), running({ orderBy: "b" })], POSITIONAL],
  ]),
];
