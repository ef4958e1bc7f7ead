/** For each method of an expression, the method or function of the library that does its job. */
import type { Dtype } from "@isoframe/standard";
import { type Argument, type Call, isList, isNode, type Node, rowCount } from "../../case/case.ts";
import { frameName, print } from "../../case/print.ts";
import { holds, isDatetime, isFloat, isInteger, isListDtype } from "../../oracle/values/dtypes.ts";
import { arrayOf, replacementOf } from "../literals.ts";
import { absent, entryFor, notCompared, type Question } from "../phrasebook.ts";
import {
  asColumn,
  callsIn,
  columnNameOf,
  isCall,
  itemsOf,
  optionsOf,
  outputsOf,
  sortKeysOf,
} from "../program.ts";
import { exactly, seriesOf, typedLiteral } from "./building.ts";
import { typeOf } from "./dtypes.ts";
import {
  type ExpressionWriter,
  type Functions,
  type Vocabulary,
  type Write,
} from "./expressions.ts";

function lacks(what: string): never {
  return absent(`nodejs-polars has no ${what}.`);
}

function lacking(whatByName: Readonly<Record<string, string>>): Functions {
  return Object.fromEntries(
    Object.entries(whatByName).map(([name, what]) => [name, () => lacks(`expression for ${what}`)]),
  );
}

/** The method of this name on the receiver, with the arguments that `argsOf` writes. */
function method(
  name: string,
  argsOf: (call: Call, writer: ExpressionWriter) => string[] = () => [],
): Write {
  return (call, writer) =>
    writer.method(writer.write(call.receiver), name, ...argsOf(call, writer));
}

function each(write: (name: string) => Write, names: Readonly<Record<string, string>>): Functions {
  return Object.fromEntries(Object.entries(names).map(([ours, theirs]) => [ours, write(theirs)]));
}

function sameNames(...names: readonly string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, name]));
}

function binary(name: string): Write {
  return ({ receiver, args: [other] }, writer) =>
    writer.method(writer.write(receiver, other), name, writer.argument(other, receiver));
}

function since025(what: string, write: Write): Write {
  return (call, writer) =>
    writer.draft.isRecent ? write(call, writer) : lacks(`expression for ${what} before 0.25`);
}

function across(call: Call, writer: ExpressionWriter): string[] {
  const items = itemsOf(call).map(asColumn);
  return items.map((item) => writer.write(item, items.find(isNode)));
}

function horizontal(name: string): Write {
  return (call, writer) => writer.exported(name, arrayOf(across(call, writer)));
}

/**
 * Polars floors the quotient of two integers. A constant stays the float that the binding makes of
 * it, and where division is not the case's subject, the dividend is cast as a user would.
 */
const div: Write = (call, writer) => {
  const { receiver, args } = call;
  const sides = [receiver, args[0]].map((side) =>
    isCall(side, "lit") && side.args.length === 1 ? side.args[0] : side,
  );
  if (!sides.every((side) => !isNode(side) || isInteger(writer.dtypeOf(side))))
    return binary("div")(call, writer);
  const [dividend, divisor] = sides.map((side) => (typeof side === "bigint" ? Number(side) : side));
  const isAmongOthers = callsIn(writer.draft.question.program).some(
    ({ name }) => name === "groupBy" || name === "over" || name === "list.map",
  );
  const cast = isAmongOthers && sides.every(isNode) ? ".cast(pl.Float64)" : "";
  return writer.method(writer.write(dividend) + cast, "div", writer.argument(divisor));
};

const isIn = method("isIn", ({ receiver, args: [listed] }, writer) => {
  // The second argument lets a null be found among the values.
  if (isCall(listed, "col") && listed.receiver?.kind === "source")
    return [
      `pl.lit(${frameName(listed.receiver.table)}.getColumn(${print(listed.args[0])}))`,
      "true",
    ];
  if (!isList(listed)) return [writer.method(writer.write(listed), "implode"), "true"];
  const own = writer.dtypeOf(receiver!);
  const numbers = listed.filter((value) => typeof value === "number" || typeof value === "bigint");
  const fits = (dtype: Dtype): boolean =>
    numbers.every((value) => Number.isInteger(Number(value)) && holds(dtype, BigInt(value)));
  const dtype = isInteger(own) ? ([own, "int64" as const].find(fits) ?? "float64") : own;
  const values = listed.map((value) => exactly(value, dtype));
  return [`pl.lit(${seriesOf({ name: "values", dtype, values })})`, "true"];
});

function branches(call: Argument | undefined, last: Argument, writer: ExpressionWriter): string {
  if (!isCall(call, "when")) return "pl";
  const [condition, value] = call.args;
  const then = writer.write(value, last);
  return `${branches(call.receiver, last, writer)}.when(${writer.write(condition)}).then(${then})`;
}

function conditional(call: Call, last: Argument, writer: ExpressionWriter): string {
  writer.draft.question.uses("pl.when");
  return `${branches(call, last, writer)}.otherwise(${writer.write(last, call.args[1])})`;
}

const values: Functions = {
  ...each(binary, {
    ...sameNames("add", "sub", "mul", "and", "or", "eq", "lt", "gt", "fillNull"),
    ...{ mod: "rem", ne: "neq", le: "ltEq", ge: "gtEq", fillNaN: "fillNan" },
  }),
  ...each(method, {
    ...sameNames("abs", "not", "isFinite", "floor", "ceil", "exp"),
    ...sameNames("sin", "cos", "tan", "sinh", "cosh", "tanh"),
    ...{ asin: "arcsin", acos: "arccos", atan: "arctan", isNaN: "isNan" },
    ...{ asinh: "arcsinh", acosh: "arccosh", atanh: "arctanh" },
  }),
  ...each(horizontal, sameNames("minHorizontal", "maxHorizontal", "sumHorizontal")),
  ...each(horizontal, sameNames("anyHorizontal", "allHorizontal")),
  div,
  isIn,
  floorDiv: (call, writer) =>
    isFloat(writer.dtypeOf(call))
      ? lacks("expression for the floored division of floats")
      : binary("div")(call, writer),
  pow: method("pow", ({ args: [exponent] }) =>
    typeof exponent === "number" ? [print(exponent)] : lacks("power by anything but a number"),
  ),
  atan2: since025("atan2", binary("arctan2")),
  log: method("log", ({ args }) => args.map(print)),
  round: method("round", ({ args: [decimals = 0] }) => [print(decimals)]),
  clip: method("clip", ({ args: [lower, upper] }) =>
    typeof lower === "number" && typeof upper === "number"
      ? [print(lower), print(upper)]
      : lacks("clip but between two numbers"),
  ),
  coalesce(call, writer) {
    const [first, ...others] = across(call, writer);
    if (others.length !== 1) lacks("expression for the first value of more than two");
    return writer.method(first!, "fillNull", ...others);
  },
  when: (call, writer) => conditional(call, null, writer),
  otherwise: ({ receiver, args }, writer) => conditional(receiver as Call, args[0]!, writer),
  ...lacking({
    neg: "negation",
    sqrt: "a square root",
    at: "divmod",
    divmod: "divmod",
    isBetween: "a test of a range",
  }),
};

const wholeValues: Functions = {
  isNull: method("isNull"),
  cast: method("cast", (call, writer) => [typeOf(writer.dtypeOf(call)), "true"]),
  rename: ({ receiver }, writer) => writer.write(receiver),
  filter: method("filter", ({ args }, writer) => [writer.write(args[0])]),
  explode: method("explode"),
  take: method("gather", ({ args: [indices] }, writer) => [
    isList(indices) ? print(indices) : writer.write(indices),
  ]),
  sliceRows: method("slice", (call, writer) => sliceOf(call, writer.draft.question)),
};

export function requireSkippedNulls(call: Call): void {
  if (optionsOf(call).skipNulls === false) lacks(`option to keep nulls in ${call.name}`);
  if ((optionsOf(call).correction ?? 1) !== 1) lacks(`option for the correction of ${call.name}`);
}

function reduction(name: string): Write {
  return (call, writer) => {
    requireSkippedNulls(call);
    return method(name)(call, writer);
  };
}

function logical(name: string): Write {
  const ignoresNulls = (call: Call): string[] =>
    optionsOf(call).skipNulls === false ? ["false"] : [];
  return since025(name, method(name, ignoresNulls));
}

/** Before 0.25, only a Series takes the way to interpolate. */
const quantile: Write = (call, writer) => {
  requireSkippedNulls(call);
  const fraction = print(call.args[0]);
  if (writer.draft.isRecent) return method("quantile", () => [fraction, '"linear"'])(call, writer);
  const [name, { whole }] = [columnNameOf(call.receiver), writer.place];
  if (name === undefined || whole === undefined)
    return method("quantile", () => [fraction])(call, writer);
  writer.draft.question.uses("Series.quantile");
  return `pl.lit(${whole}.getColumn(${print(name)}).quantile(${fraction}, "linear"))`;
};

const reductions: Functions = {
  ...each(reduction, {
    ...sameNames("count", "nullCount", "first", "last", "min", "max", "sum", "mean", "median"),
    ...{ ...sameNames("var", "std"), prod: "product" },
  }),
  ...each(logical, sameNames("any", "all")),
  len: ({ receiver }, writer) =>
    receiver === undefined || columnNameOf(receiver) !== undefined
      ? writer.exported("len")
      : lacks("expression for the length of another expression"),
  nUnique: method("nUnique"),
  quantile,
};

function rolling(name: string): Write {
  return method(name, (call) => {
    const { minSamples } = optionsOf(call);
    const windowSize = call.args[0];
    return [print(minSamples === undefined ? windowSize : { windowSize, minPeriods: minSamples })];
  });
}

/** The options go by position, since `argSort` ignores the `nullsLast` of an object. */
function sorting(name: string): Write {
  return method(name, (call) => {
    const [{ descending, nullsFirst }] = sortKeysOf(call) as [ReturnType<typeof sortKeysOf>[0]];
    return [print(descending), print(!nullsFirst)];
  });
}

const windows: Functions = {
  ...each(method, {
    ...{ cumulativeSum: "cumSum", cumulativeProd: "cumProd" },
    ...{ cumulativeMin: "cumMin", cumulativeMax: "cumMax" },
    ...sameNames("forwardFill", "backwardFill"),
  }),
  ...each(rolling, sameNames("rollingSum", "rollingMean")),
  sort: sorting("sort"),
  sortedIndices(call, writer) {
    const keys = sortKeysOf(call);
    const [receiver, ...others] = keys.map(({ expression }) => expression as Node);
    if (others.length === 0) return sorting("argSort")({ ...call, receiver: receiver! }, writer);
    if (optionsOf(call).nullsPosition !== undefined) lacks("option for nulls in argSortBy");
    const descending = keys.map((key) => key.descending);
    return writer.exported("argSortBy", arrayOf(across(call, writer)), print(descending));
  },
  uniqueIndices(call, writer) {
    const [column, ...others] = call.receiver
      ? [writer.write(call.receiver)]
      : across(call, writer);
    if (others.length > 0) lacks("argUnique of several columns");
    return writer.method(column!, "argUnique");
  },
  shift: method("shift", ({ args: [offset = 1] }) => [print(offset)]),
  diff: method("diff", ({ args: [offset = 1] }) => [print(offset), '"ignore"']),
  rank: method("rank", (call) => {
    const { method: ties = "average", descending = false } = optionsOf(call);
    return [print(ties), ...(descending === true ? ["true"] : [])];
  }),
  over(call, writer) {
    if (optionsOf(call).orderBy !== undefined) lacks("option for the order of a window");
    const keys = itemsOf(call).map((key) => (isNode(key) ? writer.write(key) : print(key)));
    if (keys.length === 0) return writer.write(call.receiver);
    const inGroups = writer.at({ frame: writer.place.frame });
    return writer.method(inGroups.write(call.receiver), "over", ...keys);
  },
};

/** A start and a stop as an offset and a length, which say the same if both count from one end. */
export function sliceOf({ args }: Call, { tables }: Question): string[] {
  const [start, stop, step] = args.map((bound) => (bound ?? undefined) as number | undefined);
  const offset = start ?? 0;
  if ((step ?? 1) !== 1) lacks("option for the step of a slice");
  if (stop !== undefined && offset < 0 !== stop < 0)
    lacks("slice whose bounds count from different ends");
  const allRows = tables.reduce((sum, table) => sum + rowCount(table), 0);
  const end = stop ?? (offset < 0 ? 0 : allRows);
  return [offset, Math.max(end - offset, 0)].map(print);
}

/** A pattern and its replacement, and then whether the pattern is plain text. */
function withPattern(name: string): Write {
  return method(name, (call) => {
    const [pattern, ...replacement] = itemsOf(call);
    const { regex = false } = optionsOf(call);
    // Polars takes a pattern with no punctuation for plain text, and its replacement too.
    const namesGroups = regex && /[!-/:-@[-`{-~]/.test(pattern as string);
    return [print(pattern), ...replacement.map(namesGroups ? replacementOf : print), print(!regex)];
  });
}

const strings: Functions = {
  ...each(method, {
    ...{ "str.length": "str.lengths", "str.trim": "str.strip" },
    ...sameNames("str.toLowerCase", "str.toUpperCase"),
  }),
  ...each(withPattern, sameNames("str.contains", "str.replace", "str.replaceAll")),
  ...each(
    (name) => method(name, ({ args }) => args.map(print)),
    sameNames("str.startsWith", "str.endsWith"),
  ),
  "str.slice": method("str.slice", ({ args }) => args.filter((arg) => arg !== null).map(print)),
  "str.concat"({ receiver, args }, writer) {
    const parts = [receiver, ...args].map((part) => writer.write(part, receiver));
    return writer.exported("concatString", arrayOf(parts), '""', "false");
  },
  "str.toDate": method("str.strptime", () => ["pl.Date", '"%Y-%m-%d"']),
  "str.toDatetime": method("str.strptime", (call, writer) => {
    const dtype = writer.dtypeOf(call);
    if (!isDatetime(dtype) || dtype.timeZone !== undefined || dtype.unit === "ns")
      lacks("option for the zone or the unit of strptime");
    return ['pl.Datetime("ms")'];
  }),
};

const INTERVALS: Readonly<Record<string, string>> = {
  ...{ year: "1y", quarter: "1q", month: "1mo", week: "1w", day: "1d" },
  ...{ hour: "1h", minute: "1m", second: "1s", millisecond: "1ms" },
};

const times: Functions = {
  ...each(method, {
    ...sameNames("dt.year", "dt.month", "dt.day", "dt.hour", "dt.minute", "dt.second"),
    "dt.isoWeekday": "dt.weekday",
  }),
  "dt.truncate": method("dt.truncate", ({ args }) => [
    print(entryFor(INTERVALS, args[0] as string)),
  ]),
  "dt.unixTimestamp": method("dt.timestamp", (call) =>
    optionsOf(call).timeUnit === "ms" ? [] : lacks("timestamp in another unit than milliseconds"),
  ),
  date({ args }) {
    const [year, month, day] = args as [number, number, number];
    const date = new Date(new Date(0).setUTCFullYear(year, month - 1, day));
    if (date.getUTCDate() !== day) notCompared("a day that its month lacks");
    return typedLiteral(exactly(date, "date"), "date");
  },
  ...lacking({ "dt.microsecond": "the microseconds of a time" }),
};

function fieldOf(code: string, dtype: Dtype, name: string, writer: ExpressionWriter): string {
  if (!isListDtype(dtype)) return writer.method(code, "struct.field", print(name));
  return writer.method(code, "lst.eval", fieldOf("pl.element()", dtype.inner, name, writer));
}

const nested: Functions = {
  ...each(method, {
    ...{ "list.len": "lst.lengths", "list.first": "lst.first", "list.sum": "lst.sum" },
    ...{ "list.mean": "lst.mean", "list.min": "lst.min", "list.max": "lst.max" },
  }),
  "list.get": method("lst.get", ({ args: [index] }, writer) => [writer.argument(index)]),
  "list.concat": method("lst.concat", ({ args }, writer) => [
    arrayOf(args.map((list) => writer.write(list))),
  ]),
  "list.map": method("lst.eval", (call, writer) => [writer.element(call)]),
  "list.filter": method("lst.eval", (call, writer) => [
    writer.method("pl.element()", "filter", writer.element(call)),
  ]),
  field: ({ receiver, args }, writer) =>
    fieldOf(writer.write(receiver), writer.dtypeOf(receiver!), args[0] as string, writer),
  list(call, writer) {
    const dtype = writer.dtypeOf(call);
    if (!isListDtype(dtype) || isListDtype(dtype.inner)) lacks("expression for a list of lists");
    return horizontal("concatList")(call, writer);
  },
  struct(call, writer) {
    const fields = outputsOf(call).map(
      ({ name, expression }) => `${writer.write(expression)}.alias(${print(name)})`,
    );
    return writer.exported("struct", arrayOf(fields));
  },
  ...lacking({
    ...{ "list.any": "any within a list", "list.all": "all within a list" },
    ...{ "list.minBy": "a list's least by a key", "list.maxBy": "a list's greatest by a key" },
    ...{ "list.sortBy": "sorting a list by a key", "list.fold": "a fold of a list" },
    ...{ "list.combinations": "combinations of a list", iterate: "a loop" },
    withComputed: "computed fields",
  }),
};

/** The functions that isoframe also applies to each element of a list. */
const ELEMENTWISE: ReadonlySet<string> = new Set([values, strings, times].flatMap(Object.keys));

const FUNCTIONS: Functions = {
  ...values,
  ...wholeValues,
  ...reductions,
  ...windows,
  ...strings,
  ...times,
  ...nested,
};

export const VOCABULARY: Vocabulary = { functions: FUNCTIONS, elementwise: ELEMENTWISE };
