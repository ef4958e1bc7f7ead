/** For each method of an expression, the function of `op` or the operator that does its job. */
import type { Dtype } from "@isoframe/standard";
import { type Call, isList, isNode } from "../../case/case.ts";
import { print } from "../../case/print.ts";
import {
  bitsOf,
  isDatetime,
  isInteger,
  isPointInTime,
  listDepth,
  unitOf,
} from "../../oracle/values/dtypes.ts";
import { arrayOf, IN_UTC, memberOf, objectOf, replacementOf } from "../literals.ts";
import { absent, notCompared } from "../phrasebook.ts";
import { asColumn, isCall, itemsOf, optionsOf, outputsOf } from "../program.ts";
import type { ExpressionWriter, Functions, Write } from "./expressions.ts";
import { requireDtype } from "./values.ts";

/** The function of this name, on the receiver and then the arguments that are not options. */
function op(name: string): Write {
  return (call, writer) => {
    if (optionsOf(call).skipNulls === false) absent(`Arquero's ${name} has no way to keep nulls.`);
    const rest = itemsOf(call).map((item) => writer.write(item));
    return writer.op(name, writer.write(call.receiver), ...rest);
  };
}

function lacking(whatByName: Readonly<Record<string, string>>): Functions {
  return Object.fromEntries(
    Object.entries(whatByName).map(([name, what]) => [
      name,
      () => absent(`Arquero has no ${what}.`),
    ]),
  );
}

function across(call: Call, writer: ExpressionWriter): string[] {
  const items = itemsOf(call).map(asColumn);
  return items.map((item) => writer.operand(item, items[0]));
}

function spread(name: "variance" | "stdev"): Write {
  return (call, writer) => {
    const { correction = 1 } = optionsOf(call);
    if (correction !== 0 && correction !== 1) absent(`Arquero's ${name} takes no correction.`);
    return op(correction === 0 ? `${name}p` : name)(call, writer);
  };
}

function patternOf(call: Call, flags: string): string {
  const pattern = call.args[0] as string;
  return optionsOf(call).regex ? String(new RegExp(pattern, flags)) : print(pattern);
}

function replace(call: Call, writer: ExpressionWriter, flags: string): string {
  const text = writer.write(call.receiver);
  return writer.op("replace", text, patternOf(call, flags), replacementOf(call.args[1]));
}

/** Text with no offset is read in the machine's zone. */
const parseDate: Write = (call, writer) => {
  const dtype = writer.dtypeOf(call);
  requireDtype(dtype);
  const hasDigits = writer.draft.question.tables
    .flat()
    .some(({ values }) => values.some((value) => /\.\d{4}/.test(String(value))));
  if (hasDigits && isDatetime(dtype) && unitOf(dtype) !== "ms")
    absent("A Date holds nothing finer than a millisecond.");
  writer.draft.settings.add(IN_UTC);
  return writer.op("parse_date", writer.write(call.receiver));
};

const cast: Write = (call, writer) => {
  const to = call.args[0] as Dtype;
  if (writer.dtypeOf(call.receiver!) !== "string") absent("Arquero has no dtypes to cast between.");
  if (isPointInTime(to)) return parseDate(call, writer);
  if (to === "float64") return writer.op("parse_float", writer.write(call.receiver));
  if (!isInteger(to) || bitsOf(to) !== 32) absent(`Arquero cannot parse text as ${print(to)}.`);
  return writer.op("parse_int", writer.write(call.receiver), "10");
};

const LOGARITHMS: Readonly<Record<string, string>> = { undefined: "log", 2: "log2", 10: "log10" };

const SAME_NAME = [
  ...["abs", "floor", "ceil", "sqrt", "exp", "sin", "cos", "tan", "asin", "acos", "atan", "atan2"],
  ...["sinh", "cosh", "tanh", "asinh", "acosh", "atanh"],
  ...["sum", "mean", "median", "min", "max", "quantile"],
];

const values: Functions = {
  ...Object.fromEntries(SAME_NAME.map((name) => [name, op(name)])),
  neg: (call, writer) => `-${writer.operand(call.receiver)}`,
  not: (call, writer) => `!${writer.operand(call.receiver)}`,
  isNull: (call, writer) => `${writer.operand(call.receiver)} == null`,
  isNaN: op("is_nan"),
  isFinite: op("is_finite"),
  coalesce: (call, writer) => across(call, writer).join(" ?? "),
  fillNull: ({ receiver, args: [filler] }, writer) =>
    `${writer.operand(receiver)} ?? ${writer.operand(filler, receiver)}`,
  minHorizontal: (call, writer) => writer.op("least", ...across(call, writer)),
  maxHorizontal: (call, writer) => writer.op("greatest", ...across(call, writer)),
  otherwise({ receiver, args }, writer) {
    if (!isCall(receiver, "when") || receiver.receiver !== undefined) notCompared("several whens");
    const [condition, value] = receiver.args;
    const branches = [writer.operand(value, args[0]), writer.operand(args[0], value)];
    return `${writer.operand(condition)} ? ${branches.join(" : ")}`;
  },
  isIn({ receiver, args: [listed] }, writer) {
    if (!isList(listed)) absent("Arquero cannot test a value against another column.");
    if (isPointInTime(writer.dtypeOf(receiver!)))
      absent("Arquero cannot look for a date in a list.");
    return writer.op("includes", writer.write(listed, receiver), writer.write(receiver));
  },
  round: (call, writer) =>
    call.args[0]
      ? absent("Arquero rounds only to whole numbers.")
      : op("round")({ ...call, args: [] }, writer),
  log(call, writer) {
    const name = LOGARITHMS[String(call.args[0])] ?? absent("Arquero has no such logarithm.");
    return writer.op(name, writer.write(call.receiver));
  },
  cast,
  ...lacking({
    floorDiv: "floored division",
    at: "divmod",
    clip: "clip",
    isBetween: "test for a range",
    fillNaN: "way to fill NaN and keep null",
    sumHorizontal: "sum across columns",
    anyHorizontal: "any across columns",
    allHorizontal: "all across columns",
    uniqueIndices: "indices of distinct rows",
  }),
};

const reductions: Functions = {
  len: ({ receiver }, writer) =>
    receiver === undefined || isCall(receiver, "col")
      ? writer.op("count")
      : notCompared("the length of an expression"),
  count: op("valid"),
  nullCount: op("invalid"),
  nUnique: (call, writer) => writer.op("distinct", writer.write(call.receiver)),
  prod: op("product"),
  var: spread("variance"),
  std: spread("stdev"),
  ...lacking({
    any: "logical any: its op.any picks a value",
    all: "logical all",
    first: "aggregate for the first value",
    last: "aggregate for the last value",
  }),
};

const windows: Functions = {
  shift({ receiver, args: [offset = 1] }, writer) {
    const rows = offset as number;
    return writer.op(rows < 0 ? "lead" : "lag", writer.write(receiver), String(Math.abs(rows)));
  },
  forwardFill: op("fill_down"),
  backwardFill: op("fill_up"),
  ...lacking({ diff: "difference between rows" }),
};

const strings: Functions = {
  "str.length": op("length"),
  "str.slice"({ receiver, args }, writer) {
    const [start, length] = args as [number, number | null | undefined];
    if (length == null) return writer.op("slice", writer.write(receiver), String(start));
    if (start < 0) notCompared("a length from a position that counts from the end");
    return writer.op("slice", writer.write(receiver), String(start), String(start + length));
  },
  "str.trim": op("trim"),
  "str.toLowerCase": op("lower"),
  "str.toUpperCase": op("upper"),
  "str.startsWith": op("startswith"),
  "str.endsWith": op("endswith"),
  "str.concat": ({ receiver, args }, writer) =>
    [receiver, ...args].map((part) => writer.operand(part)).join(" + "),
  "str.contains": (call, writer) =>
    optionsOf(call).regex
      ? absent("Arquero's match gives the matches, not whether there is one.")
      : op("includes")(call, writer),
  "str.replace": (call, writer) => replace(call, writer, "u"),
  "str.replaceAll": (call, writer) =>
    optionsOf(call).regex
      ? replace(call, writer, "gu")
      : absent("Arquero replaces every match only of a regular expression."),
  "str.toDate": parseDate,
  "str.toDatetime": parseDate,
};

const times: Functions = {
  "dt.year": op("utcyear"),
  "dt.month": op("utcmonth"),
  "dt.day": op("utcdate"),
  "dt.hour": op("utchours"),
  "dt.minute": op("utcminutes"),
  "dt.second": op("utcseconds"),
  "dt.isoWeekday": op("utcdayofweek"),
  "dt.unixTimestamp": (call, writer) =>
    optionsOf(call).timeUnit === "ms"
      ? op("timestamp")(call, writer)
      : absent("Arquero's timestamps are only in milliseconds."),
  ...lacking({ "dt.microsecond": "microseconds", "dt.truncate": "truncation of times" }),
};

const LIST_METHODS = [
  ...["map", "filter", "fold", "sum", "mean", "min", "max", "any", "all", "minBy", "maxBy"],
  ...["sortBy", "combinations"],
];

const nested: Functions = {
  "list.len": op("length"),
  "list.concat": op("concat"),
  "list.first": ({ receiver }, writer) => `${writer.operand(receiver)}[0]`,
  "list.get"({ receiver, args: [index] }, writer) {
    if (isNode(index)) notCompared("a computed position");
    if ((index as number) < 0) absent("Arquero does not count a list's positions from its end.");
    return `${writer.operand(receiver)}[${writer.write(index)}]`;
  },
  field(call, writer) {
    const depth = listDepth(writer.dtypeOf(call.receiver!));
    if (depth > 1) absent("Arquero's pluck reaches into one level of lists.");
    if (depth === 1) return op("pluck")(call, writer);
    return memberOf(writer.operand(call.receiver), call.args[0] as string);
  },
  list: (call, writer) => arrayOf(across(call, writer)),
  struct: (call, writer) =>
    objectOf(outputsOf(call).map(({ name, expression }) => [name, writer.write(expression)])),
  ...lacking({
    ...Object.fromEntries(LIST_METHODS.map((name) => [`list.${name}`, `${name} within a list`])),
    iterate: "loop within an expression",
    withComputed: "computed fields",
  }),
};

export const FUNCTIONS: Functions = {
  ...values,
  ...reductions,
  ...windows,
  ...strings,
  ...times,
  ...nested,
};
