/** For each method of a frame, the verb that does its job. */
import { type Call, call as callOf, col, isList, type Node } from "../../case/case.ts";
import { frameName, print } from "../../case/print.ts";
import { isNested } from "../../oracle/values/dtypes.ts";
import { arrayOf, objectOf } from "../literals.ts";
import { absent, entryFor, notCompared, type Question, type Script } from "../phrasebook.ts";
import {
  asColumn,
  callsIn,
  isCall,
  itemsOf,
  joinKeysOf,
  namesOf,
  optionsOf,
  type Output,
  outputsOf,
  REDUCTIONS,
  sortKeysOf,
} from "../program.ts";
import { assign, rollup, select } from "./columns.ts";
import type { Draft } from "./expressions.ts";
import { Pipeline } from "./pipeline.ts";
import { tableLiteral } from "./values.ts";

type Verb = (call: Call, pipeline: Pipeline) => void;

const JOINS: Readonly<Record<string, string>> = {
  ...{ inner: "join", left: "join_left", outer: "join_full" },
  ...{ semi: "semijoin", anti: "antijoin" },
};

const listOf = (names: readonly string[]): string => arrayOf(names.map(print));

const join: Verb = (call, pipeline) => {
  const { how, other, left, right } = joinKeysOf(call);
  const table = pipelineOf(other, pipeline.draft).code;
  if (how === "cross") return pipeline.verb("cross", table);
  const isOneName = left.length === 1 && left[0] === right[0];
  pipeline.verb(
    JOINS[how]!,
    table,
    isOneName ? print(left[0]) : arrayOf([left, right].map(listOf)),
  );
};

function otherColumns(pipeline: Pipeline, taken: readonly string[]): string[] {
  const names = pipeline.draft.question.fieldsOf(pipeline.frame).map(({ name }) => name);
  return names.filter((name) => !taken.includes(name));
}

const pivot: Verb = (call, pipeline) => {
  const options = optionsOf(call);
  const [on, values] = [options.on, options.values] as [string, string];
  const index = "index" in options ? namesOf(options.index) : otherColumns(pipeline, [on, values]);
  const reduced = pipeline.writer.lambda(callOf(col(values), options.aggregate as string));
  if (index.length > 0) pipeline.verb("groupby", ...index.map(print));
  pipeline.verb("pivot", print(on), objectOf([[values, reduced]]));
};

const unpivot: Verb = (call, pipeline) => {
  const options = optionsOf(call);
  const index = namesOf(options.index);
  const on = "on" in options ? namesOf(options.on) : otherColumns(pipeline, index);
  const { variableName = "variable", valueName = "value" } = options;
  if (otherColumns(pipeline, [...index, ...on]).length > 0)
    pipeline.verb("select", ...[...index, ...on].map(print));
  pipeline.verb("fold", listOf(on), `{ as: ${print([variableName, valueName])} }`);
};

const unique: Verb = (call, pipeline) => {
  const { subset = itemsOf(call), keep = "any" } = optionsOf(call);
  if (keep === "last" || keep === "none") absent("Arquero's dedupe keeps only the first row.");
  pipeline.verb("dedupe", ...namesOf(subset).map(print));
};

const VERBS: Readonly<Record<string, Verb>> = {
  assign,
  select,
  join,
  pivot,
  unpivot,
  unique,
  aggregate: rollup,
  drop: (call, pipeline) =>
    pipeline.verb("select", pipeline.helper("not", ...itemsOf(call).map(print))),
  rename: ({ args }, pipeline) => pipeline.verb("rename", print(args[0])),
  filter({ args }, pipeline) {
    if (args.length !== 1) notCompared("several predicates");
    pipeline.verb("filter", pipeline.writer.lambda(asColumn(args[0]!)));
  },
  sort(call, pipeline) {
    pipeline.order = [...pipeline.sortKeys(sortKeysOf(call)), ...pipeline.order];
    pipeline.verb("orderby", ...pipeline.order);
  },
  head: ({ args: [count = 5] }, pipeline) => pipeline.verb("slice", "0", print(count)),
  tail({ args: [count = 5] }, pipeline) {
    if (count === 0) notCompared("a tail of no rows");
    pipeline.verb("slice", print(-(count as number)));
  },
  sliceRows({ args: [start, stop, step] }, pipeline) {
    if ((step ?? 1) !== 1) absent("Arquero's slice takes no step.");
    pipeline.verb("slice", print(start ?? 0), ...(stop == null ? [] : [print(stop)]));
  },
  groupBy: (call, pipeline) => pipeline.verb("groupby", ...namesOf(itemsOf(call)).map(print)),
  size: (_, pipeline) => pipeline.verb("count", '{ as: "size" }'),
  explode: (call, pipeline) => pipeline.verb("unroll", ...namesOf(itemsOf(call)).map(print)),
  take({ args: [positions] }, pipeline) {
    if (!isList(positions)) notCompared("computed positions");
    if (pipeline.frame.kind !== "source") notCompared("positions in the result of a verb");
    const rows = positions.map((row) => (typeof row === "bigint" ? Number(row) : row));
    pipeline.verb("reify", print(rows));
  },
  dropNulls: () => absent("Arquero has no verb that drops rows with nulls."),
  histogram: () => absent("Arquero has no histogram verb."),
  cast: () => absent("Arquero has no dtypes to cast between."),
};

/** The methods that a frame applies to each of its columns. */
const OF_EACH_COLUMN = new Set([
  ...REDUCTIONS,
  ...["add", "sub", "mul", "div", "floorDiv", "mod", "pow", "neg", "abs", "at", "and", "or", "not"],
  ...["eq", "ne", "lt", "le", "gt", "ge", "isNull", "isNaN", "fillNull", "fillNaN"],
]);

function concat({ args: [parts] }: Call, draft: Draft): Pipeline {
  const [first, ...rest] = isList(parts) ? (parts as Node[]) : notCompared("this concat");
  const pipeline = pipelineOf(first!, draft);
  pipeline.verb("concat", ...rest.map((part) => pipelineOf(part, draft).code));
  pipeline.order = [];
  return pipeline;
}

function pipelineOf(frame: Node, draft: Draft): Pipeline {
  if (frame.kind === "source") return new Pipeline(draft, frame, frameName(frame.table));
  if (!isCall(frame)) return notCompared("a variable as a frame");
  if (OF_EACH_COLUMN.has(frame.name)) absent("Arquero has no operations on all columns at once.");
  if (frame.name === "concat") return Object.assign(concat(frame, draft), { frame });
  const pipeline = pipelineOf(frame.receiver!, draft);
  entryFor(VERBS, frame.name)(frame, pipeline);
  // The expressions of a group are those of its frame.
  if (frame.name !== "groupBy") pipeline.frame = frame;
  return pipeline;
}

/** Sorted positions are an array and no table, so they can only be the end of a script. */
function sortedPositions(draft: Draft): Script | undefined {
  const { program, tables, uses } = draft.question;
  if (!isCall(program, "select") || !callsIn(program).some(({ name }) => name === "sortedIndices"))
    return undefined;
  const [{ name, expression }, ...others] = outputsOf(program) as [Output];
  if (
    others.length > 0 ||
    !isCall(expression, "sortedIndices") ||
    program.receiver?.kind !== "source"
  )
    notCompared("sorted positions within a table");
  const pipeline = pipelineOf(program.receiver, draft);
  pipeline.verb("orderby", ...pipeline.sortKeys(sortKeysOf(expression)));
  uses("Table.indices");
  return {
    statements: [`const df = ${tableLiteral(tables[0]!)};`, `const result = ${pipeline.code};`],
    result: "[...result.indices()]",
    columnsOf: (printed) => new Map([[name, printed as number[]]]),
  };
}

export function writeScript(question: Question): Script {
  const hasLists =
    question.tables.flat().some(({ dtype }) => isNested(dtype)) ||
    callsIn(question.program).some(({ name }) => name === "list");
  const draft: Draft = { question, hasLists, settings: new Set(), parameters: [] };
  const positions = sortedPositions(draft);
  if (positions !== undefined) return positions;
  const { code } = pipelineOf(question.program, draft);
  const tables = question.tables.map(tableLiteral);
  if (question.overflows) absent("Arquero has no integers of a fixed width.");
  if (question.program.kind === "source") question.uses("aq.table");
  const parameters = draft.parameters.map((value, at) => [`value${at + 1}`, value] as const);
  const given = parameters.length > 0 ? `.params(${objectOf(parameters)})` : "";
  return {
    statements: [
      ...draft.settings,
      ...tables.map((table, at) => `const ${frameName(at)} = ${table}${given};`),
      ...(question.program.kind === "source" ? [] : [`const result = ${code};`]),
    ],
    result: `${question.program.kind === "source" ? code : "result"}.objects()`,
  };
}
