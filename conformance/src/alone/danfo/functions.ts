/** For each method of an expression, the method of a Series that does its job. */
import type { Dtype } from "@isoframe/standard";
import { type Argument, type Call, isNode } from "../../case/case.ts";
import { print } from "../../case/print.ts";
import { isTemporal } from "../../oracle/values/dtypes.ts";
import { replacementOf } from "../literals.ts";
import { absent, notCompared } from "../phrasebook.ts";
import {
  asColumn,
  columnNameOf,
  isCall,
  itemsOf,
  optionsOf,
  REDUCTIONS,
  sortKeysOf,
} from "../program.ts";
import { type Operand, series, valuesOf } from "./draft.ts";
import type { ExpressionWriter, Functions, Write } from "./expressions.ts";
import {
  castTarget,
  lacking,
  lackingEverywhere,
  positionsOf,
  rangeOf,
  requireNumbers,
  requirePlainReduction,
  sortOptions,
} from "./options.ts";

function each(names: readonly string[], write: Write): Functions {
  return Object.fromEntries(names.map((name) => [name, write]));
}

function method(name: string, argumentsOf: (call: Call) => string[] = () => []): Write {
  return (call, writer) => series(writer.method(call, name, ...argumentsOf(call)));
}

function nameOf(expression: Argument | undefined): string {
  return columnNameOf(asColumn(expression!)) ?? notCompared("a frame of computed columns");
}

const binary: Write = (call, writer) =>
  series(writer.method(call, call.name, writer.argument(call.args[0], call.receiver!).code));

const arithmetic: Write = (call, writer) =>
  isTemporal(writer.dtypeOf(call.receiver!))
    ? absent("Danfo.js has no durations.")
    : binary(call, writer);

const comparison: Write = (call, writer) => {
  const dtype = writer.dtypeOf(call.receiver!);
  const takesConstant = dtype === "string" ? ["eq", "ne"].includes(call.name) : dtype !== "bool";
  if (!takesConstant && writer.argument(call.args[0], call.receiver!).kind === "scalar")
    absent(`The ${call.name} of Danfo.js takes no single ${print(dtype)}.`);
  return binary(call, writer);
};

function fill(call: Call, filler: Argument | undefined, writer: ExpressionWriter): Operand {
  const { kind, code } = writer.argument(filler, call.receiver!);
  if (kind !== "scalar") absent("The fillNa of Danfo.js takes one value, not a column.");
  return series(writer.method(call, "fillNa", code));
}

function acrossColumns(name: string): Write {
  return (call, writer) => {
    requirePlainReduction({ ...call, name });
    requireNumbers(name, writer.dtypeOf(call));
    const columns = writer.only(itemsOf(call).map(nameOf));
    return series(writer.draft.call(columns, "DataFrame", name, "{ axis: 1 }"));
  };
}

const REAL_FUNCTIONS = [
  ...["floor", "ceil", "sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "atan2"],
  ...["sinh", "cosh", "tanh", "asinh", "acosh", "atanh"],
];

const values: Functions = {
  ...each(["add", "sub", "mul", "div", "mod", "pow"], arithmetic),
  ...each(["eq", "ne", "lt", "le", "gt", "ge"], comparison),
  ...each(["and", "or"], binary),
  ...each(REAL_FUNCTIONS, ({ name }) => absent(`Danfo.js has no ${name} of its own.`)),
  abs: method("abs"),
  round: method("round", ({ args: [decimals = 0] }) => [print(decimals)]),
  isNull: method("isNa"),
  fillNull: (call, writer) => fill(call, call.args[0], writer),
  coalesce(call, writer) {
    const [first, filler, ...rest] = itemsOf(call).map(asColumn);
    if (filler === undefined || rest.length > 0 || !isNode(first))
      absent("The fillNa of Danfo.js takes one value, not several columns.");
    return fill({ ...call, receiver: first }, filler, writer);
  },
  cast(call, writer) {
    const isOfFlags = writer.dtypeOf(call.receiver!) === "bool";
    if (isOfFlags && columnNameOf(call.receiver) === undefined)
      notCompared("a cast that only serves to count");
    const target = castTarget(writer.dtypeOf(call.receiver!), call.args[0] as Dtype);
    return series(writer.method(call, "asType", target));
  },
  sumHorizontal: acrossColumns("sum"),
  minHorizontal: acrossColumns("min"),
  maxHorizontal: acrossColumns("max"),
  ...lacking({
    ...{ clip: "clip", isBetween: "test for a range", isFinite: "test for finite numbers" },
    ...{ isIn: "test for membership", when: "conditional", otherwise: "conditional" },
    ...{ anyHorizontal: "logical any", allHorizontal: "logical all" },
  }),
};

const reductions: Functions = {
  ...each(
    ["sum", "mean", "median", "min", "max", "var", "std", "count", "nUnique"],
    (call, writer) => {
      requirePlainReduction(call);
      requireNumbers(call.name, writer.dtypeOf(call));
      return { kind: "scalar", code: writer.method(call, call.name) };
    },
  ),
  len(call, writer) {
    const isOfFrame = call.receiver === undefined;
    writer.draft.question.uses(isOfFrame ? "DataFrame.shape" : "Series.shape");
    return { kind: "scalar", code: `${isOfFrame ? writer.frame : writer.receiver(call)}.shape[0]` };
  },
  ...each(["first", "last"], ({ name }) => absent(`Danfo.js has ${name} only for groups.`)),
};

const CUMULATIVES: Readonly<Record<string, string>> = {
  ...{ cumulativeSum: "cumSum", cumulativeProd: "cumProd" },
  ...{ cumulativeMin: "cumMin", cumulativeMax: "cumMax" },
};

const windows: Functions = {
  ...each(Object.keys(CUMULATIVES), (call, writer) => {
    const name = CUMULATIVES[call.name]!;
    requireNumbers(name, writer.dtypeOf(call));
    return series(writer.method(call, name));
  }),
  diff({ receiver, args: [rows = 1] }, writer) {
    const name = nameOf(receiver);
    return writer.column(
      name,
      writer.draft.call(writer.only([name]), "DataFrame", "diff", print(rows)),
    );
  },
  over({ receiver }, writer) {
    // What Danfo.js lacks even without groups is absent for that reason.
    if (isCall(receiver) && !REDUCTIONS.has(receiver.name)) writer.write(receiver);
    if (isCall(receiver) && Object.hasOwn(CUMULATIVES, receiver.name))
      notCompared("the cumulatives of Groupby, whose rows come in another order and with no index");
    return absent("Danfo.js has no window over groups, such as a transform.");
  },
  ...lacking({
    ...{ shift: "shift", rank: "rank", rollingSum: "rolling windows" },
    ...{ rollingMean: "rolling windows", forwardFill: "fill from the row before" },
    backwardFill: "fill from the row after",
  }),
};

/** Positions are the labels of the index only in a frame whose rows have not moved. */
function requireDefaultIndex(writer: ExpressionWriter): void {
  if (writer.node.kind !== "source") notCompared("positions in a frame with another index");
}

const rows: Functions = {
  sort: method("sortValues", sortOptions),
  sortedIndices(call, writer) {
    const options = sortOptions(call);
    const { code } = writer.write(sortKeysOf(call)[0]!.expression);
    requireDefaultIndex(writer);
    return series(writer.draft.call(code, "Series", "argSort", ...options));
  },
  uniqueIndices(call, writer) {
    const [key = call.receiver!, ...rest] = itemsOf(call).map(asColumn);
    if (rest.length > 0) absent("Danfo.js drops duplicates only of a Series.");
    if (optionsOf(call).skipNulls === true)
      absent("The dropDuplicates of Danfo.js has no option for missing values.");
    requireDefaultIndex(writer);
    const distinct = writer.draft.call(writer.write(key).code, "Series", "dropDuplicates");
    return { kind: "array", code: `${distinct}.index` };
  },
  filter: (call, writer) =>
    series(writer.method(call, "iloc", valuesOf(writer.write(call.args[0]!)))),
  take: (call, writer) =>
    series(
      writer.method(
        call,
        "iloc",
        positionsOf(call, () => writer),
      ),
    ),
  sliceRows: method("iloc", (call) => [rangeOf(call)]),
  getValue(call, writer) {
    const [row] = call.args;
    if (row === null) absent("The iat of Danfo.js takes no missing position.");
    if (isNode(row)) notCompared("a computed position");
    return { kind: "scalar", code: writer.method(call, "iat", print(Number(row))) };
  },
};

function str(name: string, argumentsOf = (call: Call) => itemsOf(call).map(print)): Write {
  return (call, writer) => {
    if (optionsOf(call).regex) absent(`The str.${name} of Danfo.js takes no regular expression.`);
    return series(
      writer.draft.call(writer.receiver(call), "Series.str", name, ...argumentsOf(call)),
    );
  };
}

const strings: Functions = {
  "str.length": str("len"),
  "str.trim": str("trim"),
  "str.toLowerCase": str("toLowerCase"),
  "str.toUpperCase": str("toUpperCase"),
  "str.startsWith": str("startsWith"),
  "str.endsWith": str("endsWith"),
  "str.contains": str("includes"),
  "str.replace": str("replace", ({ args }) => [print(args[0]), replacementOf(args[1])]),
  "str.slice": str("slice", ({ args: [offset, length] }) => {
    const start = offset as number;
    const stop = start + ((length ?? Infinity) as number);
    // A start that counts from the end has no stop at 0 or beyond, which would count from the front.
    return [print(start), print(start < 0 && stop >= 0 ? Infinity : stop)];
  }),
  "str.concat": (call, writer) =>
    series(
      call.args.reduce<string>((text, part) => {
        const other = valuesOf(writer.argument(part, call.receiver!));
        return writer.draft.call(text, "Series.str", "concat", other, "1");
      }, writer.receiver(call)),
    ),
  ...lacking({ "str.replaceAll": "replacement of every match" }),
  ...each(["str.toDate", "str.toDatetime"], () =>
    absent("The toDateTime of Danfo.js gives the parts of dates, not a column of them."),
  ),
};

function dt(name: string): Write {
  return (call, writer) => series(writer.draft.call(writer.receiver(call), "Series.dt", name));
}

const times: Functions = {
  "dt.year": dt("year"),
  "dt.month": dt("month"),
  "dt.day": dt("dayOfMonth"),
  "dt.hour": dt("hours"),
  "dt.minute": dt("minutes"),
  "dt.second": dt("seconds"),
  "dt.isoWeekday": dt("dayOfWeek"),
  ...lacking({
    "dt.microsecond": "parts of a second",
    "dt.truncate": "truncation of times",
    "dt.unixTimestamp": "timestamps",
  }),
};

export const FUNCTIONS: Functions = {
  ...lackingEverywhere,
  ...values,
  ...reductions,
  ...windows,
  ...rows,
  ...strings,
  ...times,
  ...lacking({
    list: "lists",
    explode: "lists",
    struct: "structs",
    field: "structs",
    withComputed: "structs",
  }),
  ...lacking({ iterate: "loop within an expression" }),
};
