/**
 * Results used as inputs. A column can read back rightly and still differ from one that was given:
 * in what lies under its nulls, in the bits of its NaNs and bools, or in the type that it claims.
 */
import { datetime } from "@isoframe/standard";
import { call, callExport, chain, col, df, type Node, other, range } from "../case/case.ts";
import { type Family, type GeneratedTest, POSITIONAL, testsOf } from "./generators/define.ts";
import { among, type Domain, nullable, plain, unbounded, withNulls } from "./generators/domains.ts";
import {
  a,
  assigning,
  b,
  caseOf,
  listed,
  named,
  numbered,
  rowwise,
  shuffled,
} from "./generators/families.ts";

const id = col("id");
const NUMBERS = (["int32", "int64", "float64"] as const).map(nullable);

/** An engine that adds without looking at the mask leaves 100 under each of these nulls. */
const raised = call(a, "add", 100);
const withRaised = call(df, "assign", raised);
const overNumbers = (program: Node): Family[] => NUMBERS.map((one) => shuffled([one], program));
const TOTALS = ["sum", "mean", "min", "max", "median", "var", "nUnique"].map((name) =>
  call(a, name),
);

/** Where a is 0, a / a is a NaN with other bits than the one that JavaScript writes. */
const someNaNs = chain(df, ["assign", chain(a, ["div", a], ["mul", b])], ["select", "a", "id"]);
const everyNaN = callExport("concat", [someNaNs, call(someNaNs, "assign", call(a, "neg"))]);
const overNaNs = (program: Node): Family[] => [
  shuffled([among("float64", [0, NaN, 2]), among("float64", [1.5, -1])], program),
];

/** Each use of a bool that shows a true stored as anything but 1. */
function usingBools(domain: Domain, ...conditions: Node[]): Family {
  const uses = conditions.flatMap((one) => [
    call(one, "cast", "int32"),
    call(one, "not"),
    call(one, "eq", true),
  ]);
  return shuffled([domain], assigning(...uses));
}

/** The results are carried through a step that moves rows. */
function moving(domain: Domain, ...results: Node[]): Family {
  return shuffled([domain], call(assigning(...results), "sort", "id", { ascending: false }));
}

const LABELS = [numbered("k", [1, 2]), { name: "s", dtype: "string", values: ["x", "y"] } as const];
const unmatched = (program: (joined: Node) => Node): Family => {
  const joinedWith = (right: Node): Node => call(df, "join", right, { how: "left", on: "k" });
  const rights = [other, call(other, "filter", call(col("k"), "gt", 5))];
  return listed(
    ...rights.map((right) =>
      caseOf(program(joinedWith(right)), [numbered("k", [2, 3, 1, 3])], LABELS),
    ),
  );
};

export const computedTests: GeneratedTest[] = [
  ...testsOf("computed/nulls", [
    ["reduced", "reduce.skip-nulls", overNumbers(call(withRaised, "select", ...named(TOTALS)))],
    [
      "reduced-in-groups",
      "reduce.skip-nulls",
      overNumbers(
        chain(
          withRaised,
          ["assign", call(id, "mod", 2)],
          ["groupBy", "id"],
          ["aggregate", ...named(TOTALS)],
        ),
      ),
    ],
    [
      "as-keys",
      "keys.null",
      overNumbers(chain(df, ["assign", call(a, "add", id)], ["groupBy", "a"], ["size"])),
    ],
    [
      "sorted",
      "sort.nulls",
      overNumbers(chain(df, ["assign", call(a, "sub", id)], ["sort", ["a", "id"]])),
    ],
    [
      "cumulated",
      "cumulative.nulls",
      overNumbers(assigning(call(raised, "cumulativeSum"), call(raised, "cumulativeMax"))),
      POSITIONAL,
    ],
    [
      "cumulated-in-groups",
      "window.over",
      overNumbers(
        chain(
          df,
          ["assign", { g: call(id, "mod", 2) }],
          ["assign", chain(raised, ["cumulativeSum"], ["over", "g", { orderBy: "id" }])],
        ),
      ),
    ],
    [
      "rolled",
      "window.rolling",
      overNumbers(
        assigning(
          ...["rollingSum", "rollingMean"].map((name) => call(raised, name, 3, { minSamples: 1 })),
        ),
      ),
      POSITIONAL,
    ],
    [
      "as-indices",
      "rows.take",
      [
        listed(
          caseOf(call(df, "take", raised), [
            { name: "a", dtype: "int32", values: [-99, null, -100] },
          ]),
        ),
      ],
      POSITIONAL,
    ],
    [
      "cast",
      "lazy.dropped-rows",
      [
        rowwise(
          [among("int32", [null, -1_000, -999])],
          assigning(chain(a, ["add", 1_000], ["cast", "int8"])),
        ),
      ],
    ],
    [
      "unmatched-keys",
      "keys.null",
      [unmatched((joined) => chain(joined, ["groupBy", "s"], ["size"]))],
    ],
    [
      "unmatched-text",
      "string.length",
      [unmatched((joined) => call(joined, "assign", call(col("s"), "str.length")))],
    ],
  ]),
  ...testsOf("computed/keys", [
    [
      "alike-in-part",
      "keys.collision",
      [
        listed(
          ...[
            { name: "a", dtype: "int64", values: [2n ** 32n + 1n, 2n ** 33n + 1n] } as const,
            { name: "a", dtype: "int32", values: [3, 0, 3, 0, null, null, null, null] } as const,
          ].map((keys) =>
            caseOf(chain(df, ["groupBy", "a"], ["aggregate", call(id, "sum")]), [
              keys,
              numbered("id", range(keys.values.length)),
            ]),
          ),
        ),
      ],
    ],
  ]),
  ...testsOf("computed/nan", [
    ["as-keys", "keys.nan", overNaNs(chain(everyNaN, ["groupBy", "a"], ["size"]))],
    ["sorted", "sort.nan", overNaNs(chain(everyNaN, ["sort", ["a", "id"]]))],
  ]),
  ...testsOf("computed/bools", [
    [
      "comparisons",
      "cast.bool",
      NUMBERS.map((one) =>
        usingBools(one, call(a, "lt", 2), call(a, "ge", id), call(a, "isIn", [1, 2])),
      ),
    ],
    [
      "is-finite",
      "math.is-finite",
      [usingBools(withNulls(unbounded()), call(a, "isFinite"), call(a, "isNaN"))],
    ],
    [
      "searches",
      "string.search",
      [
        usingBools(
          nullable("string"),
          call(a, "str.contains", "a"),
          call(a, "str.contains", "^a", { regex: true }),
          call(a, "str.startsWith", "a"),
          call(a, "str.endsWith", "b"),
        ),
      ],
    ],
    [
      "scalar-conditions",
      "math.when",
      [
        shuffled(
          [nullable("int32")],
          assigning(
            ...["ge", "lt"].map((name) =>
              call(callExport("when", chain(id, ["max"], [name, 0]), a), "otherwise", id),
            ),
          ),
        ),
      ],
    ],
  ]),
  ...testsOf("computed/moved", [
    [
      "components",
      "time.components",
      [
        moving(
          nullable(datetime("us")),
          ...["year", "hour", "microsecond"].map((name) => call(a, `dt.${name}`)),
        ),
      ],
    ],
    [
      "strings",
      "string.concat",
      [
        moving(
          nullable("string"),
          call(a, "str.concat", a),
          chain(a, ["str.concat", "!"], ["lt", "b"]),
        ),
      ],
    ],
    [
      "whole-window",
      "window.order-by",
      [shuffled([plain("int32")], assigning(chain(a, ["last"], ["over", [], { orderBy: "id" }])))],
    ],
  ]),
];
