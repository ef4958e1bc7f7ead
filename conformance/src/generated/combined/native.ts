/** Each kind of step, directly on a native table that holds the hard values of a dtype. */
import { datetime, type Dtype, duration } from "@isoframe/standard";
import { call, callExport, type Case, chain, col, df, type Node, range } from "../../case/case.ts";
import {
  type Aspect,
  type GeneratedTest,
  type TestOptions,
  testsOf,
} from "../generators/define.ts";
import { everything, nullable, unbounded, withNulls } from "../generators/domains.ts";
import {
  a,
  assigning,
  caseOf,
  listed,
  numbered,
  selecting,
  tableOf,
} from "../generators/families.ts";

/** Each has a table to itself, since a library that cannot hold one may still hold the rest. */
const DOMAINS = [
  withNulls(unbounded()),
  ...(["int64", "string"] as Dtype[]).map(everything),
  ...(["int32", "bool", datetime("us")] as Dtype[]).map(nullable),
];

const id = col("id");

function onNative(name: string, program: Node, options?: TestOptions): Aspect {
  const edges = (): Case[] =>
    DOMAINS.map((domain) => {
      const rows = [...domain.pool, ...domain.pool.slice(0, 3)].map((value) => [value]);
      const table = [...tableOf([domain], rows), numbered("id", range(rows.length))];
      return { ...caseOf(program, table), native: true };
    });
  return [
    name,
    "native.round-trip",
    [{ dtypes: DOMAINS.map(({ dtype }) => dtype), edges }],
    options,
  ];
}

const TIMES: Dtype = {
  kind: "struct",
  fields: [
    { name: "at", dtype: datetime("ms") },
    { name: "spans", dtype: { kind: "list", inner: duration("ms") } },
  ],
};

/** A library may hold a time in another type than its own tables show, at any depth. */
const nestedTimes: Case = {
  ...caseOf(call(df, "filter", call(id, "gt", 0)), [
    {
      name: "a",
      dtype: TIMES,
      values: [null, { at: -1n, spans: [5n, null] }, null, { at: null, spans: null }],
    },
    numbered("id", range(4)),
  ]),
  native: true,
};

export const nativeTests: GeneratedTest[] = testsOf("combined/native", [
  onNative("expressions", assigning(call(a, "isNull"), call(a, "eq", a), call(a, "fillNull", a))),
  onNative("filter", call(df, "filter", call(a, "eq", a))),
  onNative("sort", call(df, "sort", ["a", "id"], { ascending: false })),
  onNative("reductions", selecting(call(a, "nUnique"), call(a, "count")), {
    extension: "aggregations",
  }),
  onNative("groups", chain(df, ["groupBy", "a"], ["aggregate", call(id, "sum")])),
  onNative("join", call(df, "join", call(df, "rename", { id: "y" }), { how: "left", on: "a" })),
  onNative("concat", callExport("concat", [df, df])),
  onNative("windows", assigning(chain(id, ["sum"], ["over", "a"]), call(a, "forwardFill")), {
    level: 1,
    extension: "windows",
  }),
  ["nested-times", "native.round-trip", [listed(nestedTimes)], { extension: "nested" }],
]);
