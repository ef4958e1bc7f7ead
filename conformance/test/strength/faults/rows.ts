import {
  ascending,
  calls,
  grouping,
  loading,
  matching,
  pick,
  reductions,
  rewritten,
  rowsOf,
  sorting,
  step,
  valuesOf,
  withColumn,
} from "../changes.ts";

const BATCH = 2_048;

/** Text that is equal exactly for equal keys. */
export const exact = (keys) =>
  JSON.stringify(keys.map((key) => (key === null ? null : String(key))));
export const unlessNull = (hash) => (keys) => (keys.includes(null) ? null : hash(keys));
const onStrings = (compare) => (a, b) => (typeof a === "string" ? compare(a, b) : ascending(a, b));
const withKeys = (change) =>
  rewritten("sort", ({ keys }) => ({
    keys: keys.map((key) => ({ ...key, ...change(key, keys) })),
  }));
const rowsWhere = (table, keeps) => pick(table, rowsOf(table).filter(keeps));
const hasNoNull = (table, keys) => {
  const columns = keys.map((key) => valuesOf(table, key));
  return (row) => columns.every((values) => values[row] !== null);
};

/** Runs the step on each batch of the first input by itself. */
const batched = (kind) => (parts) =>
  step(kind, (run, given, table, ...others) => {
    if (table.length <= BATCH) return run(given, table, ...others);
    const batches = rowsOf({ length: Math.ceil(table.length / BATCH) }).map((batch) =>
      run(
        given,
        rowsWhere(table, (row) => Math.floor(row / BATCH) === batch),
        ...others,
      ),
    );
    return parts.steps.concat(given)(...batches);
  })(parts);

export const rowFaults = [
  [
    "sorts unstably",
    "sort.stable",
    step("sort", (run, given, table) => run(given, pick(table, rowsOf(table).reverse()))),
  ],
  [
    "sorts unstably beyond 16 rows",
    "sort.stable",
    step("sort", (run, given, table) =>
      run(given, table.length > 16 ? pick(table, rowsOf(table).reverse()) : table),
    ),
  ],
  [
    "puts nulls first when descending",
    "sort.nulls",
    withKeys(({ descending, nullsFirst }) => ({ nullsFirst: nullsFirst !== descending })),
  ],
  [
    "sorts every key in the direction of the first",
    "sort.order",
    withKeys((_, [{ descending }]) => ({ descending })),
  ],
  [
    "sorts int64 through a double",
    "sort.order",
    sorting((a, b) => (typeof a === "bigint" ? Number(a) - Number(b) : ascending(a, b))),
  ],
  [
    "sorts -0 before 0",
    "sort.stable",
    sorting((a, b) => (a === 0 && b === 0 ? ascending(1 / a, 1 / b) : ascending(a, b))),
  ],
  [
    "sorts NaN as equal to everything",
    "sort.nan",
    sorting((a, b) => (typeof a === "number" ? a - b || 0 : ascending(a, b))),
  ],
  [
    "sorts strings by UTF-16 unit",
    "compare.strings",
    sorting(onStrings((a, b) => (a < b ? -1 : +(a > b)))),
  ],
  [
    "sorts strings by locale",
    "compare.strings",
    sorting(onStrings(new Intl.Collator("en").compare)),
  ],
  [
    "sorts strings by their first 12 units",
    "compare.strings",
    sorting(onStrings((a, b) => ascending(a.slice(0, 12), b.slice(0, 12)))),
  ],
  [
    "groups by keys joined with a comma",
    "keys.collision",
    grouping((keys) => keys.map(String).join(",")),
  ],
  [
    "matches by keys joined with a bar",
    "keys.collision",
    matching(unlessNull((keys) => keys.join("|"))),
  ],
  ['groups null with "null"', "keys.null", grouping((keys) => exact(keys.map(String)))],
  [
    "drops the group of null",
    "keys.null",
    step("aggregate", (run, given, table) =>
      run(given, rowsWhere(table, hasNoNull(table, given.keys))),
    ),
  ],
  [
    "groups -0 apart from 0",
    "keys.nan",
    grouping((keys) => exact(keys.map((key) => (Object.is(key, -0) ? "-0" : key)))),
  ],
  [
    "groups NaN with null, as JSON does",
    "keys.null",
    grouping((keys) => exact(keys.map((key) => (Number.isNaN(key) ? null : key)))),
  ],
  ["matches null keys", "join.null-keys", matching(exact)],
  [
    "matches no NaN key",
    "keys.nan",
    matching(unlessNull((keys) => (keys.includes(NaN) ? null : exact(keys)))),
  ],
  [
    "matches int64 keys through a double",
    "join.inner",
    matching(
      unlessNull((keys) => exact(keys.map((key) => (typeof key === "bigint" ? Number(key) : key)))),
    ),
  ],
  [
    "keeps one match for each key",
    "join.inner",
    step("join", (run, given, left, right) => {
      const columns = given.rightOn.map((key) => valuesOf(right, key));
      const byKey = new Map(
        rowsOf(right).map((row) => [exact(columns.map((values) => values[row])), row]),
      );
      return run(given, left, pick(right, [...byKey.values()]));
    }),
  ],
  [
    "drops unmatched right rows in an outer join",
    "join.outer",
    rewritten("join", ({ how }) => ({ how: how === "outer" ? "left" : how })),
  ],
  [
    "gives no rows for a left join with an empty table",
    "join.left",
    step("join", (run, given, left, right) =>
      run(given, right.length === 0 ? pick(left, []) : left, right),
    ),
  ],
  [
    "drops null keys in an anti join, as NOT IN does",
    "reshape.semi-anti",
    step("join", (run, given, left, right) =>
      run(given, rowsWhere(left, hasNoNull(left, given.leftOn)), right),
    ),
  ],
  [
    "keeps the rows whose mask is null",
    "rows.filter",
    rewritten("filter", ({ predicate }) => ({
      predicate: {
        kind: "call",
        dtype: "bool",
        fn: "coalesce",
        options: {},
        args: [predicate, { kind: "literal", dtype: "bool", value: true }],
      },
    })),
  ],
  [
    "takes a stop of 0 for no stop",
    "rows.slice",
    rewritten("slice", ({ stop }) => ({ stop: stop || null })),
  ],
  [
    "takes a negative index from the end",
    "rows.take",
    step("take", (run, given, table, indices) => {
      const [field] = indices.fields;
      const wrapped = valuesOf(indices, field).map((index) =>
        index < 0 ? Number(index) + table.length : index,
      );
      return run(given, table, withColumn(indices, field, wrapped));
    }),
  ],
  [
    "concatenates the shortest input first",
    "rows.concat",
    step("concat", (run, given, ...tables) =>
      run(given, ...tables.sort((a, b) => a.length - b.length)),
    ),
  ],
  ["stores NaN as null", "values.kept", loading((value) => (Number.isNaN(value) ? null : value))],
  [
    "stores the empty string as null",
    "values.kept",
    loading((value) => (value === "" ? null : value)),
  ],
  [
    "ends strings at a NUL",
    "values.kept",
    loading((value) => (typeof value === "string" ? value.split("\0")[0] : value)),
  ],
  [
    "stores nanoseconds as microseconds",
    "values.kept",
    loading((value, { dtype }) =>
      value && dtype.unit === "ns" ? value - (value % 1_000n) : value,
    ),
  ],
  [
    "replaces lone surrogates",
    "values.surrogates",
    loading((value) => (typeof value === "string" ? value.toWellFormed() : value)),
  ],
  [
    "loses nulls beyond 2,048 rows",
    "null.propagate",
    calls("add", ([a, b], { dtype }, row) =>
      row >= BATCH && dtype === "int32" ? a + b : undefined,
    ),
  ],
  [
    "averages the means of batches of 2,048 rows",
    "reduce.mean",
    reductions("mean", (values) => {
      if (values.length <= BATCH) return undefined;
      const mean = (items) => items.reduce((sum, item) => sum + item) / items.length;
      return mean(
        rowsOf({ length: Math.ceil(values.length / BATCH) }).map((at) =>
          mean(values.slice(at * BATCH, (at + 1) * BATCH).filter((value) => value !== null)),
        ),
      );
    }),
  ],
  ["groups each batch of 2,048 rows apart", "group.aggregate", batched("aggregate")],
  ["starts a cumulative sum again every 2,048 rows", "cumulative.sum-prod", batched("window")],
];
