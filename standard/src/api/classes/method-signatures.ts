/**
 * What each public method takes, class by class. A test fails for one that is left out. A class
 * that gains a method with each new function of a plan keeps its list in its own file.
 */

export const BACKEND = [
  "fromColumns(columns, options?)",
  "fromRows(rows, options?)",
  "fromMatrix(matrix, options?)",
  "fromNative(native, options?)",
  "async from(source, options?)",
  "columnFrom(values, options?)",
  "mappable observe(observer)",
  "mappable withoutCorrections(ids?)",
];

export const COLUMN = ["categories()", "persist()", "async collect()"];

export const EAGER_COLUMN = ["toValues(options?)", "toArray()"];

export const DATA_FRAME = [
  "mappable col(name)",
  "iterColumns()",
  "select(...columns)",
  "assign(...columns)",
  "filter(...masks)",
  "drop(...names)",
  "rename(mapping)",
  "cast(dtypes)",
  "sort(keys?, options?)",
  "take(indices)",
  "sliceRows(start?, stop?, step?)",
  "head(count?)",
  "tail(count?)",
  "dropNulls(options?)",
  "fillNull(value, options?)",
  "fillNaN(value, options?)",
  "join(other, options)",
  "groupBy(...keys)",
  "unique(subsetOrOptions?)",
  "unpivot(options?)",
  "pivot(options)",
  "explode(name)",
  "histogram(values, options)",
  "pipe(transform, ...args)",
  "persist()",
  "async collect()",
  "async toNative()",
  "explain()",
  "toString()",
];

export const EAGER_FRAME = [
  "mappable col(name)",
  "toRows(options?)",
  "toColumns(options?)",
  "toArray()",
  "iterRows(options?)",
  "[dataframe.interchange](options?)",
  "lazy()",
  "async collect()",
  "explain()",
  "toString()",
];

export const EXPR = ["over(keys, options?)"];

export const FRAME_REDUCTIONS = [
  "any(options?)",
  "all(options?)",
  "min(options?)",
  "max(options?)",
  "sum(options?)",
  "prod(options?)",
  "mean(options?)",
  "median(options?)",
  "std(options?)",
  "var(options?)",
];

export const FRAME_OPERATORS = [
  "add(value)",
  "sub(value)",
  "mul(value)",
  "div(value)",
  "floorDiv(value)",
  "mod(value)",
  "pow(value)",
  "eq(value)",
  "ne(value)",
  "lt(value)",
  "le(value)",
  "gt(value)",
  "ge(value)",
  "and(value)",
  "or(value)",
  "not()",
  "neg()",
  "abs()",
  "isNull()",
  "isNaN()",
  "divmod(value)",
];

export const GROUP_BY = ["aggregate(...columns)", "size()", "[Symbol.iterator]()"];

export const SCALAR = ["persist()", "async value(options?)", "async bool()"];
