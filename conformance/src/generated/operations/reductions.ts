import type { Dtype } from "@isoframe/standard";
import { type Argument, call, callExport, chain, col, df, type Node } from "../../case/case.ts";
import {
  type Aspect,
  type Family,
  type GeneratedTest,
  OPEN_OVERFLOW,
  testsOf,
} from "../generators/define.ts";
import {
  among,
  BESIDE_NULLS,
  comparable,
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
  columnwise,
  degenerate,
  groupwise,
  named,
  rowwise,
  selecting,
} from "../generators/families.ts";

interface Reduction {
  readonly clause: string;
  /** The arguments before the options, for each form that is tried. */
  readonly leading?: readonly Argument[];
  readonly times?: readonly Dtype[];
  readonly takesAnyDtype?: true;
}

const REDUCTIONS: Readonly<Record<string, Reduction>> = {
  sum: { clause: "reduce.sum", times: [DURATIONS[1]!] },
  prod: { clause: "reduce.prod" },
  min: { clause: "reduce.min-max", times: TIMES, takesAnyDtype: true },
  max: { clause: "reduce.min-max", times: TIMES, takesAnyDtype: true },
  mean: { clause: "reduce.mean", times: TIMES },
  median: { clause: "reduce.median", times: TIMES },
  var: { clause: "reduce.variance" },
  std: { clause: "reduce.variance", times: TIMES },
  nUnique: { clause: "keys.n-unique", times: TIMES, takesAnyDtype: true },
  quantile: { clause: "aggregation.quantile", leading: [0.25, 1], times: TIMES },
};

const INTEGERS = (["int8", "int32", "uint32"] as const).map(hard);
/** Too close for a double to tell apart, yet small enough to be summed. */
const BEYOND_DOUBLES = among(
  "int64",
  [1n, 2n, 3n, -4n].map((step) => step * 2n ** 53n + step),
);

export function aggregating(...expressions: Node[]): Node {
  return chain(df, ["groupBy", "g"], ["aggregate", ...named(expressions)]);
}

function numericTests(name: string, reduction: Reduction): GeneratedTest[] {
  const { clause, leading, times, takesAnyDtype } = reduction;
  const forms = (column: Node, ...options: Argument[]): Node[] =>
    leading?.map((first) => call(column, name, first, ...options)) ?? [
      call(column, name, ...options),
    ];
  const whole = (domain: Domain, ...options: Argument[]): Family =>
    columnwise(domain, (column) => forms(column, ...options));
  const grouped = (domain: Domain, ...options: Argument[]): Family =>
    groupwise(domain, aggregating(...forms(a, ...options)));
  const both = (domains: readonly Domain[], ...options: Argument[]): Family[] =>
    domains.flatMap((domain) => [whole(domain, ...options), grouped(domain, ...options)]);
  // An extension has one clause for all its aspects.
  const under = (general: string): string => (leading === undefined ? general : clause);
  const ofNaN = name === "nUnique" ? "keys.nan" : under("reduce.nan");
  const precise =
    clause === "reduce.min-max" || name === "nUnique" ? clause : under("float.reductions");
  const floats = withNulls(unbounded());

  const aspects: Aspect[] = [
    ["plain", clause, PLAIN_NUMBERS.map((domain) => whole(domain))],
    ["grouped", under("group.aggregate"), PLAIN_NUMBERS.map((domain) => grouped(domain))],
    ["nulls", under("reduce.skip-nulls"), NULLABLE_NUMBERS.map((domain) => whole(domain))],
    [
      "grouped-nulls",
      under("reduce.skip-nulls"),
      NULLABLE_NUMBERS.map((domain) => grouped(domain)),
    ],
    ["keep-nulls", under("reduce.keep-nulls"), both([nullable("float64")], { skipNulls: false })],
    ["nan-infinity", ofNaN, [whole(unbounded()), whole(unbounded("float32"))]],
    [
      "nulls-beside-extremes",
      under("reduce.skip-nulls"),
      [whole(floats), ...BESIDE_NULLS.map((domain) => grouped(domain))],
    ],
    ["grouped-nan-infinity", ofNaN, [grouped(unbounded()), grouped(unbounded("float32"))]],
    [
      "empty",
      under("reduce.empty"),
      PLAIN_NUMBERS.map((domain) => degenerate([domain], selecting(...forms(a)))),
    ],
    ["precision", precise, both([offset(), finite("float64")])],
    ["float32", precise, [whole(offset("float32", 1000)), grouped(finite("float32"))]],
    ["integers", clause, [whole(hard("int32")), ...INTEGERS.map((domain) => grouped(domain))]],
    ["64-bit", clause, [whole(BEYOND_DOUBLES), ...both(LARGE_INTEGERS.map(hard))]],
  ];
  if (times !== undefined) {
    const families = [
      whole(nullable(times[0]!)),
      ...times.map((dtype) => grouped(everything(dtype))),
    ];
    aspects.push(["temporal", takesAnyDtype ? clause : under("time.reductions"), families]);
  }
  if (takesAnyDtype) {
    aspects.push(
      ["strings", clause, both([everything("string")])],
      ["bool", clause, both([nullable("bool")])],
    );
  }
  if (clause === "reduce.variance") {
    const corrected = (column: Node): Node[] =>
      [0, 1.5, 2].map((correction) => call(column, name, { correction }));
    const families = [
      columnwise(plain("float64"), corrected),
      groupwise(floats, aggregating(...corrected(a))),
    ];
    aspects.push(["correction", clause, families]);
  }
  if (name === "std") {
    const farApart = columnwise(among(DURATIONS[2]!, [2n ** 63n - 1n, -(2n ** 63n)]), forms, {
      alone: 1,
    });
    aspects.push(["temporal-overflow", "arithmetic.overflow", [farApart], OPEN_OVERFLOW]);
  }
  if (name === "sum" || name === "prod") {
    const risky = LARGE_INTEGERS.flatMap((dtype) => [
      columnwise(hard(dtype), forms, { alone: 0 }),
      groupwise(hard(dtype), aggregating(...forms(a)), { alone: 1 }),
    ]);
    aspects.push(["overflow", "arithmetic.overflow", risky, OPEN_OVERFLOW]);
  }
  return testsOf(`reductions/${name}`, aspects);
}

function logicTests(name: string): GeneratedTest[] {
  const both = (domain: Domain, ...options: Argument[]): Family[] => [
    columnwise(domain, (column) => [call(column, name, ...options)]),
    groupwise(domain, aggregating(call(a, name, ...options))),
  ];
  return testsOf(`reductions/${name}`, [
    ["plain", "reduce.any-all", both(plain("bool"))],
    ["nulls", "reduce.skip-nulls", both(nullable("bool"))],
    ["keep-nulls", "reduce.keep-nulls", both(nullable("bool"), { skipNulls: false })],
    ["empty", "reduce.empty", [degenerate([plain("bool")], selecting(call(a, name)))]],
  ]);
}

function countTests(name: string, clause: string): GeneratedTest[] {
  const both = (domain: Domain): Family[] => [
    rowwise([domain], selecting(call(a, name))),
    groupwise(domain, aggregating(call(a, name))),
  ];
  return testsOf(`reductions/${name}`, [
    ["plain", clause, both(plain("int32"))],
    ["nulls", clause, [nullable("string"), nullable("bool"), everything("int64")].flatMap(both)],
    ["nan", clause, both(withNulls(unbounded()))],
    [
      "empty",
      clause,
      [degenerate([plain("float64")], selecting(call(a, name), callExport("len")))],
    ],
  ]);
}

function endTests(name: string): GeneratedTest[] {
  const sorted = call(df, "sort", "id");
  const ofGroups = chain(sorted, ["groupBy", "g"], ["aggregate", call(a, name)]);
  const both = (domain: Domain): Family[] => [
    groupwise(domain, ofGroups),
    groupwise(domain, call(sorted, "select", call(a, name))),
  ];
  const clause = "aggregation.first-last";
  const inSourceOrder = [
    columnwise(nullable("int32"), (column) => [call(column, name)]),
    groupwise(nullable("string"), aggregating(call(a, name))),
    degenerate([plain("float64")], selecting(call(a, name))),
  ];
  return testsOf(`reductions/${name}`, [
    ["plain", clause, both(plain("int32"))],
    ["nulls", clause, [nullable("string"), withNulls(unbounded())].flatMap(both)],
    [
      "every-dtype",
      clause,
      [...TIMES, "bool" as const, "uint64" as const].map((dtype) =>
        groupwise(everything(dtype), ofGroups),
      ),
    ],
    ["source-order", clause, inSourceOrder, { level: 1 }],
  ]);
}

const id = col("id");
const COMPOSITES: Readonly<Record<string, Node[]>> = {
  "of-expressions": [chain(a, ["mul", id], ["sum"]), chain(a, ["isNull"], ["any"])],
  "of-reductions": [
    call(call(a, "max"), "sub", call(a, "min")),
    call(call(a, "sum"), "div", callExport("len")),
    callExport("lit", 1),
  ],
  nested: [
    chain(a, ["sub", call(a, "min")], ["max"]),
    chain(a, ["eq", call(a, "max")], ["cast", "int32"], ["sum"]),
  ],
  filtered: ["sum", "len", "min", "nUnique", "mean"].map((name) =>
    chain(a, ["filter", call(a, "gt", 1)], [name]),
  ),
  sorted: [
    chain(a, ["sort"], ["first"]),
    chain(a, ["sort", { ascending: false }], ["sliceRows", 0, 2], ["sum"]),
  ],
  "frame-scalar": [call(call(a, "max"), "sub", chain(df, ["col", "a"], ["min"]))],
};

export const reductionTests: GeneratedTest[] = [
  ...Object.entries(REDUCTIONS).flatMap(([name, reduction]) => numericTests(name, reduction)),
  ...["any", "all"].flatMap(logicTests),
  ...countTests("len", "reduce.len"),
  ...["count", "nullCount"].flatMap((name) => countTests(name, "aggregation.count")),
  ...["first", "last"].flatMap(endTests),
  ...testsOf("reductions/quantile", [
    [
      "fractions",
      "aggregation.quantile",
      [
        groupwise(
          comparable("int32"),
          aggregating(...[0, 0.1, 1 / 3, 0.5, 0.75, 0.99].map((at) => call(a, "quantile", at))),
        ),
      ],
    ],
  ]),
  ...testsOf(
    "groups/aggregate",
    Object.entries(COMPOSITES).map(([aspect, expressions]) => [
      aspect,
      "aggregation.expressions",
      NULLABLE_NUMBERS.map((domain) => groupwise(domain, aggregating(...expressions))),
    ]),
  ),
];
