/** For each method of a frame, the method of a DataFrame or the function that does its job. */
import type { Dtype } from "@isoframe/standard";
import { type Argument, type Call, call as callOf, isList, type Node } from "../../case/case.ts";
import { frameName, print } from "../../case/print.ts";
import { arrayOf } from "../literals.ts";
import { absent, entryFor, type Field, notCompared } from "../phrasebook.ts";
import {
  asColumn,
  columnNameOf,
  isCall,
  itemsOf,
  joinKeysOf,
  namesOf,
  optionsOf,
  outputsOf,
  sortKeysOf,
} from "../program.ts";
import { type Draft, frame, type Result, series, valuesOf } from "./draft.ts";
import { constant, ExpressionWriter, isConstant } from "./expressions.ts";
import { FUNCTIONS } from "./functions.ts";
import { reduceGroups } from "./groups.ts";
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

type Verb = (call: Call, draft: Draft) => Result;

const NO_BROADCAST = "Danfo.js does not repeat a single value down a column.";

function codeOf(node: Node, draft: Draft): string {
  return draft.frameOf(resultOf(node, draft));
}

function fieldsBefore({ receiver }: Call, draft: Draft): readonly Field[] {
  return draft.question.fieldsOf(receiver!);
}

function writerFor({ receiver }: Call, draft: Draft): ExpressionWriter {
  return new ExpressionWriter(FUNCTIONS, draft, receiver!, codeOf(receiver!, draft));
}

function method(
  name: string,
  argumentsOf: (call: Call, draft: Draft) => string[] = () => [],
): Verb {
  return (call, draft) => {
    const args = argumentsOf(call, draft);
    return frame(draft.call(codeOf(call.receiver!, draft), "DataFrame", name, ...args));
  };
}

const select: Verb = (call, draft) => {
  const outputs = outputsOf(call);
  const names = outputs.map(({ name }) => name);
  if (names.length === 0) absent("A DataFrame of Danfo.js has no rows without columns.");
  if (outputs.every(({ name, expression }) => columnNameOf(expression) === name)) {
    const all = fieldsBefore(call, draft).map(({ name }) => name);
    const isAll = call.receiver!.kind !== "source" && print(all) === print(names);
    if (isAll) return resultOf(call.receiver!, draft);
    return method("loc", () => [`{ columns: ${print(names)} }`])(call, draft);
  }
  const writer = writerFor(call, draft);
  const columns = outputs.map(({ name, expression }) => [name, writer.write(expression)] as const);
  if (new Set(columns.map(([, { kind }]) => kind === "scalar")).size > 1) absent(NO_BROADCAST);
  return { kind: "columns", columns };
};

const assign: Verb = (call, draft) => {
  const writer = writerFor(call, draft);
  const outputs = outputsOf(call);
  const existing = new Set(fieldsBefore(call, draft).map(({ name }) => name));
  const replaces = outputs.some(({ name }) => existing.has(name));
  // Each column is computed from the frame as it was, so that goes before any is replaced.
  const columns = outputs.map(({ name, expression }) => {
    const column = writer.write(expression);
    if (column.kind === "scalar") absent(NO_BROADCAST);
    const code = draft.named("column", column.code);
    return [print(name), existing.has(name) ? valuesOf({ ...column, code }) : code];
  });
  const add = (to: string, args: string[]): string =>
    draft.call(to, "DataFrame", "addColumn", ...args);
  if (!replaces) return frame(columns.reduce(add, writer.frame));
  for (const args of columns)
    draft.statements.push(`${add(writer.frame, [...args, "{ inplace: true }"])};`);
  return frame(writer.frame);
};

const filter: Verb = (call, draft) => {
  const writer = writerFor(call, draft);
  const masks = itemsOf(call).map(asColumn) as Node[];
  if (masks.length === 0) notCompared("a filter with no predicate");
  const mask = writer.write(masks.reduce((all, next) => callOf(all, "and", next)));
  if (mask.kind === "scalar") absent(NO_BROADCAST);
  return frame(draft.call(writer.frame, "DataFrame", "query", mask.code));
};

const join: Verb = (call, draft) => {
  const { how, other, left, right } = joinKeysOf(call);
  if (!["inner", "left", "outer"].includes(how))
    absent(`The merge of Danfo.js has no ${how} join.`);
  if (print(left) !== print(right))
    absent("The merge of Danfo.js takes only keys of the same name.");
  const sides = `left: ${codeOf(call.receiver!, draft)}, right: ${codeOf(other, draft)}`;
  draft.question.uses("dfd.merge");
  return frame(`dfd.merge({ ${sides}, on: ${print(left)}, how: ${print(how)} })`);
};

const concat: Verb = ({ args: [parts] }, draft) => {
  const nodes = isList(parts) ? (parts as Node[]) : notCompared("this concat");
  const code = `dfd.concat({ dfList: ${arrayOf(nodes.map((node) => codeOf(node, draft)))}, axis: 0 })`;
  draft.question.uses("dfd.concat");
  // Frames of one column give a Series.
  const [only, ...rest] = draft.question.fieldsOf(nodes[0]!);
  if (only === undefined || rest.length > 0) return frame(code);
  return { kind: "columns", columns: [[only.name, series(code)]] };
};

const unique: Verb = (call, draft) => {
  const { keep = "any" } = optionsOf(call);
  const [{ name }, ...rest] = fieldsBefore(call, draft) as [Field, ...Field[]];
  if (rest.length > 0) absent("Danfo.js drops duplicates only of a Series.");
  if (keep === "none") absent("The dropDuplicates of Danfo.js keeps the first or the last.");
  const { code } = writerFor(call, draft).column(name);
  const options = keep === "last" ? ['{ keep: "last" }'] : [];
  const distinct = draft.call(code, "Series", "dropDuplicates", ...options);
  return { kind: "columns", columns: [[name, series(distinct)]] };
};

const cast: Verb = (call, draft) => {
  const dtypes = call.args[0] as Readonly<Record<string, Dtype>>;
  return frame(
    fieldsBefore(call, draft)
      .filter(({ name }) => Object.hasOwn(dtypes, name))
      .reduce(
        (code, { name, dtype }) =>
          draft.call(code, "DataFrame", "asType", print(name), castTarget(dtype, dtypes[name]!)),
        codeOf(call.receiver!, draft),
      ),
  );
};

/** The one value that a method applies to every column. */
function scalarFor(call: Call, draft: Draft): string {
  const [value] = call.args;
  const [{ dtype }] = fieldsBefore(call, draft) as [Field];
  return isConstant(value) ? constant(value, dtype) : writerFor(call, draft).write(value!).code;
}

const operator: Verb = (call, draft) => {
  if (fieldsBefore(call, draft).some(({ dtype }) => dtype === "string" || dtype === "bool"))
    absent(`The ${call.name} of a DataFrame of Danfo.js is only for numbers.`);
  return method(call.name, () => [scalarFor(call, draft)])(call, draft);
};

const reduction: Verb = (call, draft) => {
  requirePlainReduction(call);
  for (const { dtype } of fieldsBefore(call, draft)) requireNumbers(call.name, dtype);
  const code = draft.call(codeOf(call.receiver!, draft), "DataFrame", call.name, "{ axis: 0 }");
  return { kind: "summary", code };
};

const count = ({ args: [rows = 5] }: Call): string[] => [print(rows as Argument)];

const OPERATORS = ["add", "sub", "mul", "div", "mod", "pow", "eq", "ne", "lt", "le", "gt", "ge"];
const REDUCTIONS = ["sum", "mean", "median", "min", "max", "var", "std"];

const VERBS: Readonly<Record<string, Verb>> = {
  ...lackingEverywhere,
  ...Object.fromEntries(OPERATORS.map((name) => [name, operator])),
  ...Object.fromEntries(REDUCTIONS.map((name) => [name, reduction])),
  ...{ select, assign, filter, join, concat, unique, cast },
  persist: ({ receiver }, draft) => resultOf(receiver!, draft),
  drop: method("drop", (call) => [`{ columns: ${print(itemsOf(call))} }`]),
  rename: method("rename", ({ args }) => [print(args[0])]),
  sort: method("sortValues", (call) => {
    const options = sortOptions(call);
    const name = columnNameOf(sortKeysOf(call)[0]!.expression);
    return [print(name ?? absent("Danfo.js sorts only by a column as it stands.")), ...options];
  }),
  head: method("head", count),
  tail: method("tail", count),
  sliceRows: method("iloc", (call) => [`{ rows: ${rangeOf(call)} }`]),
  take: method("iloc", (call, draft) => [
    `{ rows: ${positionsOf(call, () => writerFor(call, draft))} }`,
  ]),
  dropNulls: method("dropNa", (call) =>
    "columnNames" in optionsOf(call)
      ? absent("The dropNa of Danfo.js looks at every column.")
      : ["{ axis: 1 }"],
  ),
  abs: method("abs"),
  isNull: method("isNa"),
  fillNull: method("fillNa", (call, draft) => {
    const value = scalarFor(call, draft);
    const names = namesOf(optionsOf(call).columnNames);
    if (!("columnNames" in optionsOf(call))) return [value];
    return [arrayOf(names.map(() => value)), `{ columns: ${print(names)} }`];
  }),
  ...lacking({
    pivot: "pivot",
    unpivot: "unpivot",
    explode: "lists",
    histogram: "histogram table",
  }),
  ...lacking({ and: "logical and of a whole frame", or: "logical or of a whole frame" }),
};

export function resultOf(node: Node, draft: Draft): Result {
  if (node.kind === "source") return frame(frameName(node.table));
  if (!isCall(node)) return notCompared("a variable as a frame");
  if (isCall(node.receiver, "groupBy"))
    return reduceGroups(node, codeOf(node.receiver.receiver!, draft), draft);
  return entryFor(VERBS, node.name)(node, draft);
}
