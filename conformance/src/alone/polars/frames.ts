/** For each method of a frame, the method of `DataFrame` that does its job. */
import type { Dtype } from "@isoframe/standard";
import {
  type Argument,
  type Call,
  call as callOf,
  col,
  isList,
  isNode,
  isOptions,
  type Node,
} from "../../case/case.ts";
import { frameName, print } from "../../case/print.ts";
import { isNested } from "../../oracle/values/dtypes.ts";
import { arrayOf, chainOf, objectOf } from "../literals.ts";
import { absent, entryFor, type Field, notCompared, type Script } from "../phrasebook.ts";
import {
  asColumn,
  columnNameOf,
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
import { tableOf, typedLiteral } from "./building.ts";
import { type Draft, ExpressionWriter } from "./expressions.ts";
import { requireSkippedNulls, sliceOf, VOCABULARY } from "./functions.ts";
import { readingOf } from "./reading.ts";

/** A frame and the methods that are called on it. */
class Chain {
  readonly draft: Draft;
  /** The part of the program that the methods so far stand for. */
  frame: Node;
  readonly #start: string;
  readonly #calls: string[] = [];

  constructor(draft: Draft, frame: Node, start: string) {
    this.draft = draft;
    this.frame = frame;
    this.#start = start;
  }

  get code(): string {
    return chainOf(this.#start, this.#calls);
  }

  get fields(): readonly Field[] {
    return this.draft.question.fieldsOf(this.frame);
  }

  get writer(): ExpressionWriter {
    const whole = this.frame.kind === "source" && this.#calls.length === 0 ? this.code : undefined;
    return new ExpressionWriter(VOCABULARY, this.draft, { frame: this.frame, whole });
  }

  /** `name` is as the documentation has it, such as `DataFrame.select`. */
  call(name: string, ...args: readonly string[]): void {
    this.draft.question.uses(name);
    this.prepare(name.split(".")[1]!, ...args);
  }

  /** A call that is not what the case is about. */
  prepare(method: string, ...args: readonly string[]): void {
    this.#calls.push(`${method}(${args.join(", ")})`);
  }

  columns(outputs: readonly Output[]): string[] {
    return outputs.map(({ name, expression }) => {
      const code = this.writer.write(expression);
      const keepsName = code.startsWith(`pl.col(${print(name)})`);
      const isField = code.includes(".struct.field(");
      return keepsName && !isField ? code : `${code}.alias(${print(name)})`;
    });
  }

  /** For rows that come in the order in which threads finish. */
  sortAll(fields: readonly Field[]): void {
    const keys = fields.filter(({ dtype }) => !isNested(dtype)).map(({ name }) => name);
    if (keys.length > 0) this.prepare("sort", print(keys));
  }
}

type Method = (call: Call, chain: Chain) => void;

const join: Method = (call, chain) => {
  const { how, other, left, right } = joinKeysOf(call);
  const { on, suffix } = optionsOf(call);
  const { fields } = chain.draft.question;
  const joined = fields.length > 0 ? chain.draft.question.fieldsOf(call) : [];
  const options: Record<string, Argument> = { how: how === "outer" ? "full" : how };
  if (how !== "cross")
    Object.assign(options, on === undefined ? { leftOn: left, rightOn: right } : { on });
  const keepsBothKeys = right.some(
    (key, at) => key !== left[at] && joined.some(({ name }) => name === key),
  );
  // Polars merges the keys of every join but a full one, unless it is told otherwise.
  if (how === "outer" && !keepsBothKeys) options.coalesce = true;
  if ((how === "inner" || how === "left") && keepsBothKeys) options.coalesce = false;
  if (suffix !== undefined) options.suffix = suffix;
  chain.call("DataFrame.join", chainFor(other, chain.draft).code, print(options));
  if (how === "inner" || how === "outer") chain.sortAll(joined);
};

const sort: Method = (call, chain) => {
  const keys = sortKeysOf(call);
  const [{ descending, nullsFirst }] = keys as [(typeof keys)[0]];
  const isMixed = keys.some((key) => key.descending !== descending);
  const mixesNulls = keys.some((key) => key.nullsFirst !== nullsFirst);
  if (mixesNulls && !chain.draft.isRecent)
    absent("Before 0.25, nodejs-polars puts nulls at the same end for every key.");
  const by = keys.map(({ expression }) => {
    const name = columnNameOf(expression);
    return name === undefined ? chain.writer.write(expression) : print(name);
  });
  const options = objectOf([
    ["by", by.length === 1 ? by[0]! : arrayOf(by)],
    ["descending", print(isMixed ? keys.map((key) => key.descending) : descending)],
    ["nullsLast", print(mixesNulls ? keys.map((key) => !key.nullsFirst) : !nullsFirst)],
    ["maintainOrder", "true"],
  ]);
  if (!isMixed || chain.draft.isRecent) return chain.call("DataFrame.sort", options);
  lazily(chain, "sort", options);
};

/** For an option that only the lazy frame has. */
function lazily(chain: Chain, method: string, ...args: readonly string[]): void {
  chain.prepare("lazy");
  chain.call(`LazyDataFrame.${method}`, ...args);
  chain.prepare("collectSync");
}

function aggregate(groupBy: Call, outputs: readonly Output[], chain: Chain): void {
  const keys = namesOf(itemsOf(groupBy));
  if (keys.length === 0) return chain.call("DataFrame.select", ...chain.columns(outputs));
  chain.prepare("lazy");
  chain.call("LazyDataFrame.groupBy", print(keys), "{ maintainOrder: true }");
  chain.call("LazyGroupBy.agg", ...chain.columns(outputs));
  chain.prepare("collectSync");
}

function otherColumns(chain: Chain, taken: readonly string[]): string[] {
  return chain.fields.map(({ name }) => name).filter((name) => !taken.includes(name));
}

function onEach(names: readonly string[], { name: method, args }: Call): Output[] {
  return names.map((name) => ({ name, expression: callOf(col(name), method, ...args) }));
}

function onGroups(call: Call, groupBy: Call, chain: Chain): void {
  const size = { name: "size", expression: { kind: "call", name: "len", args: [] } as Call };
  if (call.name === "aggregate") return aggregate(groupBy, outputsOf(call), chain);
  if (call.name === "size") return aggregate(groupBy, [size], chain);
  if (!REDUCTIONS.has(call.name)) notCompared(`${call.name} of groups`);
  aggregate(groupBy, onEach(otherColumns(chain, namesOf(itemsOf(groupBy))), call), chain);
}

const pivot: Method = (call, chain) => {
  const options = optionsOf(call);
  const [on, values] = [options.on, options.values] as [string, string];
  const index = "index" in options ? namesOf(options.index) : otherColumns(chain, [on, values]);
  if (index.length === 0) absent("The pivot of nodejs-polars needs an index.");
  const reduced = options.aggregate === "len" ? "pl.len()" : print(options.aggregate);
  const given = `{ on: ${print(on)}, index: ${print(index)}, aggregateFunc: ${reduced} }`;
  chain.call("DataFrame.pivot", print(values), given);
};

const unpivot: Method = (call, chain) => {
  const { index: given, on, ...names } = optionsOf(call);
  const index = namesOf(given);
  const columns = on === undefined ? otherColumns(chain, index) : namesOf(on);
  const options = Object.keys(names).length > 0 ? [print(names)] : [];
  chain.call("DataFrame.unpivot", print(index), print(columns), ...options);
};

function end(name: "head" | "tail"): Method {
  return ({ args }, chain) => {
    if ((args[0] as number) < 0) absent(`The ${name} of nodejs-polars takes no negative count.`);
    chain.call(`DataFrame.${name}`, ...args.map(print));
  };
}

const take: Method = ({ args: [indices] }, chain) => {
  const { writer } = chain;
  const positions = isList(indices) ? print(indices) : writer.write(indices);
  chain.call("DataFrame.select", writer.method("pl.all()", "gather", positions));
};

/** The value for each column that is filled, which may be given by name. */
const fill: Method = (call, chain) => {
  const [value] = call.args;
  const { columnNames } = call.args.length > 1 ? optionsOf(call) : { columnNames: undefined };
  const isFilled = ({ dtype }: Field): boolean =>
    call.name === "fillNull" || dtype === "float64" || dtype === "float32";
  const names = columnNames ?? chain.fields.filter(isFilled).map(({ name }) => name);
  const fills = isOptions(value)
    ? Object.entries(value)
    : namesOf(names).map((name) => [name, value!] as const);
  const outputs = fills.map(([name, by]) => ({
    name,
    expression: callOf(col(name), call.name, by),
  }));
  chain.call("DataFrame.withColumns", ...chain.columns(outputs));
};

const METHODS: Readonly<Record<string, Method>> = {
  ...{ join, sort, pivot, unpivot, take, fillNull: fill, fillNaN: fill },
  select(call, chain) {
    const outputs = outputsOf(call);
    // A name is taken as it stands, where `pl.col` reads "*" and "^…$" as patterns.
    const areNames = outputs.every(({ name, expression }) => columnNameOf(expression) === name);
    const names = outputs.map(({ name }) => print(name));
    chain.call("DataFrame.select", ...(areNames ? names : chain.columns(outputs)));
  },
  assign: (call, chain) => chain.call("DataFrame.withColumns", ...chain.columns(outputsOf(call))),
  drop: (call, chain) => chain.call("DataFrame.drop", print(itemsOf(call))),
  rename: ({ args }, chain) => chain.call("DataFrame.rename", print(args[0])),
  filter({ args }, chain) {
    for (const predicate of args) {
      const isNull = predicate === null || (isCall(predicate, "lit") && predicate.args[0] === null);
      const mask = isNull ? typedLiteral(null, "bool") : chain.writer.write(asColumn(predicate));
      chain.call("DataFrame.filter", mask);
    }
  },
  head: end("head"),
  tail: end("tail"),
  sliceRows: (call, chain) => chain.call("DataFrame.slice", ...sliceOf(call, chain.draft.question)),
  dropNulls: (call, chain) =>
    chain.call("DataFrame.dropNulls", ...namesOf(optionsOf(call).columnNames).map(print)),
  unique(call, chain) {
    const { subset = itemsOf(call), keep = "any" } = optionsOf(call);
    const keys = namesOf(subset);
    const options = { ...(keys.length > 0 && { subset: keys }), keep, maintainOrder: true };
    chain.call("DataFrame.unique", print(options));
  },
  explode: (call, chain) => chain.call("DataFrame.explode", ...namesOf(itemsOf(call)).map(print)),
  cast({ args: [dtypes] }, chain) {
    const outputs = Object.entries(dtypes as Record<string, Dtype>).map(([name, dtype]) => ({
      name,
      expression: callOf(col(name), "cast", dtype),
    }));
    chain.call("DataFrame.withColumns", ...chain.columns(outputs));
  },
  persist: () => undefined,
  histogram: () => absent("nodejs-polars has no histogram."),
  at: () => absent("nodejs-polars has no divmod."),
};

const OWN_REDUCTIONS = new Set(["sum", "mean", "median", "min", "max", "std", "var", "nullCount"]);

/** The methods that a frame applies to each of its columns. */
const OF_EACH_COLUMN = new Set([
  ...REDUCTIONS,
  ...["add", "sub", "mul", "div", "floorDiv", "mod", "pow", "neg", "abs", "and", "or", "not"],
  ...["eq", "ne", "lt", "le", "gt", "ge", "isNull", "isNaN"],
]);

const onColumns: Method = (call, chain) => {
  if (call.args.some((argument) => isNode(argument) && argument.kind === "source"))
    notCompared("a frame as an operand");
  if (!OWN_REDUCTIONS.has(call.name))
    return chain.call("DataFrame.select", ...chain.columns(onEach(otherColumns(chain, []), call)));
  requireSkippedNulls(call);
  chain.call(`DataFrame.${call.name}`);
};

function concat(call: Call, draft: Draft): Chain {
  const parts = (call.args[0] as Node[]).map((part) => chainFor(part, draft));
  const schemas = new Set(parts.map(({ fields }) => print(fields)));
  // Polars brings columns to a common type only if it is asked to.
  const options = schemas.size > 1 ? ', { how: "verticalRelaxed" }' : "";
  draft.question.uses("pl.concat");
  return new Chain(draft, call, `pl.concat(${arrayOf(parts.map(({ code }) => code))}${options})`);
}

function chainFor(frame: Node, draft: Draft): Chain {
  if (frame.kind === "source") return new Chain(draft, frame, frameName(frame.table));
  if (!isCall(frame)) return notCompared("a variable as a frame");
  if (frame.name === "concat") return concat(frame, draft);
  const groupBy = isCall(frame.receiver, "groupBy") ? frame.receiver : undefined;
  const chain = chainFor((groupBy ?? frame).receiver!, draft);
  if (groupBy !== undefined) onGroups(frame, groupBy, chain);
  else if (OF_EACH_COLUMN.has(frame.name)) onColumns(frame, chain);
  else entryFor(METHODS, frame.name)(frame, chain);
  chain.frame = frame;
  return chain;
}

export function writeScript(draft: Draft): Script {
  const { question } = draft;
  const { code } = chainFor(question.program, draft);
  const isSource = question.program.kind === "source";
  if (isSource) for (const name of ["pl.Series", "DataFrame.toRecords"]) question.uses(name);
  return {
    statements: [
      ...question.tables.map(
        (table, at) => `const ${frameName(at)} = ${tableOf(table, question.testsRoundTrip)};`,
      ),
      ...(isSource ? [] : [`const result = ${code};`]),
    ],
    ...readingOf(isSource ? code : "result", question),
  };
}
