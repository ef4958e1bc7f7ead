/** For each method that takes a row by itself, the operator or the function that does its job. */
import { type Argument, type Call, isList, isNode } from "../../case/case.ts";
import {
  isDatetime,
  isDuration,
  isFloat,
  isInteger,
  isListDtype,
  isNumeric,
  isTemporal,
  unitOf,
} from "../../oracle/values/dtypes.ts";
import { absent } from "../phrasebook.ts";
import { asColumn, isCall, itemsOf, optionsOf } from "../program.ts";
import type { ExpressionWriter, Functions, Write } from "./expressions.ts";
import { subquery } from "./many-rows.ts";
import { quoted, text } from "./syntax.ts";
import { requireNoZone, typeOf } from "./values.ts";

export function lacking(whatByName: Readonly<Record<string, string>>): Functions {
  return Object.fromEntries(
    Object.entries(whatByName).map(([name, what]) => [
      name,
      () => absent(`DuckDB has no ${what}.`),
    ]),
  );
}

function operandsOf(call: Call): Argument[] {
  return call.receiver ? [call.receiver, ...itemsOf(call)] : itemsOf(call).map(asColumn);
}

export function requireNoList(operands: readonly Argument[], writer: ExpressionWriter): void {
  if (!writer.vocabulary.hasNested) return;
  const dtypes = operands.filter(isNode).map((each) => writer.dtypeOf(each));
  if (dtypes.some(isListDtype))
    absent("DuckDB applies a function to the elements of a list only through a lambda.");
}

/** Functions whose operands the API also takes as lists, for each element. */
function ofValues(functions: Functions): Functions {
  const checked = Object.entries(functions).map(([name, write]): [string, Write] => [
    name,
    (call, writer) => {
      requireNoList(call.name === "isIn" ? [call.receiver!] : operandsOf(call), writer);
      if (name.startsWith("dt.") || writer.vocabulary.hasZones)
        for (const one of operandsOf(call).filter(isNode)) requireNoZone(writer.dtypeOf(one));
      return write(call, writer);
    },
  ]);
  return Object.fromEntries(checked);
}

function written(call: Call, writer: ExpressionWriter): string[] {
  const operands = operandsOf(call);
  return operands.map((each) => writer.write(each, ...operands));
}

export function operator(symbol: string): Write {
  return (call, writer) => {
    const operands = operandsOf(call);
    writer.uses(symbol);
    return operands.map((each) => writer.operand(each, ...operands)).join(` ${symbol} `);
  };
}

function named(name: string): Write {
  return (call, writer) => writer.call(name, ...written(call, writer));
}

function ofNumbers(name: string): Write {
  return (call, writer) => {
    if (!isNumeric(writer.dtypeOf(call.receiver!))) absent(`DuckDB's ${name} takes only numbers.`);
    return named(name)(call, writer);
  };
}

function each(write: (name: string) => Write, names: Readonly<Record<string, string>>): Functions {
  return Object.fromEntries(Object.entries(names).map(([ours, theirs]) => [ours, write(theirs)]));
}

/** On floats, `//` is the same as `/`. */
const floorDiv: Write = (call, writer) =>
  (isFloat(writer.dtypeOf(call)) ? named("fdiv") : operator("//"))(call, writer);

/** DuckDB aggregates across columns as a list of them. */
function across(name: string, kleene?: string): Write {
  return (call, writer) => {
    if (kleene && optionsOf(call).skipNulls === false) return operator(kleene)(call, writer);
    return writer.call(name, `[${written(call, writer).join(", ")}]`);
  };
}

const choice: Write = (call, writer) => {
  const branches: Call[] = [];
  let link = call.name === "when" ? call : call.receiver;
  for (; isCall(link, "when"); link = link.receiver) branches.unshift(link);
  const otherwise = call.name === "when" ? [] : call.args;
  const values = [...branches.map(({ args }) => args[1]!), ...otherwise];
  const conditions = branches.map(({ args }) => asColumn(args[0]!));
  requireNoList(conditions, writer);
  const clauses = values.map((value, at) => {
    const start = at < branches.length ? `WHEN ${writer.write(conditions[at])} THEN` : "ELSE";
    return `${start} ${writer.write(value, ...values)}`;
  });
  writer.uses("CASE");
  return `CASE ${clauses.join(" ")} END`;
};

const FROM_COUNT = { ms: "make_timestamp_ms", us: "make_timestamp", ns: "make_timestamp_ns" };

/** DuckDB has functions, not casts, between a time and its count. */
const cast: Write = (call, writer) => {
  const [from, to] = [writer.dtypeOf(call.receiver!), writer.dtypeOf(call)];
  for (const dtype of [from, to]) requireNoZone(dtype);
  const [type, value] = [typeOf(to), writer.write(call.receiver)];
  if (isInteger(from) ? to === "date" : from === "date" && isInteger(to))
    absent("DuckDB has no cast between a date and a number of days.");
  if (isTemporal(from) && isInteger(to)) return writer.call(`epoch_${unitOf(from)}`, value);
  if (isInteger(from) && isDatetime(to)) return writer.call(FROM_COUNT[to.unit], value);
  if (isDuration(to) && isDuration(from)) absent("DuckDB's intervals have no unit to change.");
  if (isInteger(from) && isDuration(to)) {
    if (to.unit === "ns") absent("DuckDB's intervals hold nothing finer than a microsecond.");
    return writer.call(to.unit === "ms" ? "to_milliseconds" : "to_microseconds", value);
  }
  writer.uses("CAST");
  return `CAST(${value} AS ${type})`;
};

const LOGARITHMS: Readonly<Record<string, string>> = { undefined: "ln", 2: "log2", 10: "log10" };

const SAME_NAME = [
  ...["floor", "ceil", "sqrt", "exp", "pow", "sin", "cos", "tan", "asin", "acos", "atan"],
  ...["atan2", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh"],
];

const numbers: Functions = {
  ...each(operator, { add: "+", sub: "-", mul: "*", div: "/", mod: "%" }),
  ...Object.fromEntries(SAME_NAME.map((name) => [name, named(name)])),
  abs: ofNumbers("abs"),
  isNaN: ofNumbers("isnan"),
  isFinite: named("isfinite"),
  ...each(named, { minHorizontal: "least", maxHorizontal: "greatest" }),
  floorDiv,
  sumHorizontal: across("list_sum"),
  neg({ receiver }, writer) {
    writer.uses("-");
    return `-${writer.operand(receiver)}`;
  },
  round({ receiver, args: [given = 0] }, writer) {
    const decimals = given as number;
    // An integer has no half to break, and round_even would make a double of it.
    const isWhole = isInteger(writer.dtypeOf(receiver!)) && decimals >= 0;
    return writer.call(isWhole ? "round" : "round_even", writer.write(receiver), String(decimals));
  },
  log({ receiver, args: [base] }, writer) {
    const name = LOGARITHMS[String(base as number)];
    const value = writer.write(receiver);
    return name ? writer.call(name, value) : writer.call("log", writer.write(base), value);
  },
  fillNaN(call, writer) {
    if (call.args[0] !== null) absent("DuckDB has no function that replaces NaN with a value.");
    return writer.call("nullif", writer.write(call.receiver), "'NaN'");
  },
};

const conditions: Functions = {
  ...each(operator, { eq: "=", ne: "<>", lt: "<", le: "<=", gt: ">", ge: ">=" }),
  ...each(operator, { and: "AND", or: "OR" }),
  anyHorizontal: across("list_bool_or", "OR"),
  allHorizontal: across("list_bool_and", "AND"),
  not({ receiver }, writer) {
    writer.uses("NOT");
    return `NOT ${writer.operand(receiver)}`;
  },
  isBetween(call, writer) {
    if ((optionsOf(call).closed ?? "both") !== "both") absent("BETWEEN always takes both bounds.");
    const operands = operandsOf(call);
    const [value, lower, upper] = operands.map((one) => writer.operand(one, ...operands));
    writer.uses("BETWEEN");
    return `${value!} BETWEEN ${lower!} AND ${upper!}`;
  },
  isIn({ receiver, args: [values] }, writer) {
    writer.uses("IN");
    const value = writer.operand(receiver);
    if (!isList(values)) return `${value} IN ${subquery(values!, writer)}`;
    const listed = values.map((one) => writer.write(one, receiver!));
    return `${value} IN ${listed.length === 0 ? "[]" : `(${listed.join(", ")})`}`;
  },
};

function replace(isGlobal: boolean): Write {
  return (call, writer) => {
    const [pattern, replacement] = call.args as [string, string];
    const start = [writer.write(call.receiver), text(pattern)];
    const { regex } = optionsOf(call);
    if (isGlobal && !regex) return writer.call("replace", ...start, text(replacement));
    const options = regex ? (isGlobal ? ["'g'"] : []) : ["'l'"];
    const plain = text(replacement.replaceAll("\\", "\\\\"));
    return writer.call("regexp_replace", ...start, plain, ...options);
  };
}

const strings: Functions = {
  ...each(named, { "str.length": "length", "str.trim": "trim" }),
  ...each(named, { "str.toLowerCase": "lower", "str.toUpperCase": "upper" }),
  ...each(named, { "str.startsWith": "starts_with", "str.endsWith": "ends_with" }),
  "str.concat": operator("||"),
  "str.contains": (call, writer) =>
    named(optionsOf(call).regex ? "regexp_matches" : "contains")(call, writer),
  "str.replace": replace(false),
  "str.replaceAll": replace(true),
  /** DuckDB counts from 1, or from -1 at the end. */
  "str.slice"({ receiver, args }, writer) {
    const [offset, length = null] = args as [number, (number | null)?];
    const range = [offset < 0 ? offset : offset + 1, ...(length === null ? [] : [length])];
    return writer.call("substring", writer.write(receiver), ...range.map(String));
  },
  "str.toDate": cast,
  "str.toDatetime": cast,
};

const PARTS = ["year", "month", "day", "hour", "minute", "second", "microsecond"];

const times: Functions = {
  ...Object.fromEntries(PARTS.map((part) => [`dt.${part}`, named(part)])),
  "dt.isoWeekday": named("isodow"),
  "dt.truncate": ({ receiver, args: [unit] }, writer) =>
    writer.call("date_trunc", quoted(unit as string), writer.write(receiver)),
  "dt.unixTimestamp"(call, writer) {
    const unit = (optionsOf(call).timeUnit ?? "s") as string;
    return named(unit === "s" ? "epoch" : `epoch_${unit}`)(call, writer);
  },
};

export const rowFunctions: Functions = {
  ...ofValues({ ...numbers, ...conditions, ...strings, ...times }),
  cast,
  when: choice,
  otherwise: choice,
  coalesce: named("coalesce"),
  rename: ({ receiver }, writer) => writer.write(receiver),
  isNull({ receiver }, writer) {
    writer.uses("IS NULL");
    return `${writer.operand(receiver)} IS NULL`;
  },
  fillNull({ receiver, args: [value] }, writer) {
    const isWhole = isList(value) || (isNode(value) && isListDtype(writer.dtypeOf(value)));
    if (!isWhole) requireNoList([receiver!], writer);
    return writer.call("coalesce", writer.write(receiver), writer.write(value, receiver!));
  },
  ...lacking({ at: "divmod", clip: "function that clips a value to bounds" }),
};
