/** For each method of a frame that picks, pairs or reshapes rows, the clause that does its job. */
import { call as callOf, col, isList, type Node, rowCount } from "../../case/case.ts";
import { frameName } from "../../case/print.ts";
import { absent, entryFor, notCompared } from "../phrasebook.ts";
import {
  asColumn,
  isCall,
  itemsOf,
  joinKeysOf,
  namesOf,
  optionsOf,
  REDUCTIONS,
  sortKeysOf,
} from "../program.ts";
import type { Vocabulary } from "./expressions.ts";
import { clausesOf, type Query } from "./query.ts";
import { type Clause, inputOf, onEachColumn, selectLists, writerFor } from "./select-lists.ts";
import { identifier, identifiers, operand, text } from "./syntax.ts";
import { literal, tableDefinition } from "./values.ts";

const JOINS: Readonly<Record<string, string>> = {
  ...{ inner: "INNER JOIN", left: "LEFT JOIN", outer: "FULL JOIN" },
  ...{ semi: "SEMI JOIN", anti: "ANTI JOIN", cross: "CROSS JOIN" },
};

const MOST_PRINTED_ROWS = 10_000;

/** The methods that a frame applies to each of its columns. */
const OF_EACH_COLUMN = new Set([
  ...REDUCTIONS,
  ...["add", "sub", "mul", "div", "floorDiv", "mod", "pow", "neg", "abs", "and", "or", "not"],
  ...["eq", "ne", "lt", "le", "gt", "ge", "isNull", "isNaN", "fillNull", "fillNaN"],
]);

function filtered(input: Query, condition: string, { statement }: Vocabulary): Query {
  statement.uses("WHERE");
  const where = input.where ? `${operand(input.where)} AND ${operand(condition)}` : condition;
  return { ...input, where };
}

/** The rows as a whole step, whose positions say their order. */
function numbered(input: Query, { statement }: Vocabulary): Query {
  const isInPlace = !input.where && input.order.join() === statement.position;
  return isInPlace ? input : statement.over(statement.nameOf(input), input.frame);
}

const filter: Clause = (call, vocabulary) => {
  const input = inputOf(call, vocabulary);
  const [first, ...rest] = itemsOf(call).map(asColumn) as [Node, ...Node[]];
  const predicate = rest.reduce<Node>((all, next) => callOf(all, "and", next), first);
  const condition = writerFor(input, vocabulary).write(predicate);
  if (!condition.includes(" OVER (")) return filtered(input, condition, vocabulary);
  vocabulary.statement.uses("QUALIFY");
  return { ...input, grouping: `QUALIFY ${condition}` };
};

function limited(frame: Node, start: number, stop: number | null, vocabulary: Vocabulary): Query {
  if (start < 0 || (stop ?? 0) < 0) absent("DuckDB's LIMIT and OFFSET do not count from the end.");
  const { statement } = vocabulary;
  const input = vocabulary.queryOf(frame);
  const clauses = [
    ...(stop === null ? [] : [["LIMIT", Math.max(0, stop - start)] as const]),
    ...(start === 0 && stop !== null ? [] : [["OFFSET", start] as const]),
  ];
  for (const [keyword] of clauses) statement.uses(keyword);
  return { ...(input.limit ? statement.opened(input) : input), limit: clauses.flat().join(" ") };
}

const join: Clause = (call, vocabulary) => {
  const { statement } = vocabulary;
  const { how, other, left, right } = joinKeysOf(call);
  const pairings = statement.question.tables.reduce((all, table) => all * rowCount(table), 1);
  if (how === "cross" && pairings > MOST_PRINTED_ROWS) notCompared("a result too long to print");
  const [first, second] = [call.receiver!, other].map((side) =>
    statement.nameOf(vocabulary.queryOf(side)),
  ) as [string, string];
  const alias = first === second ? "copy" : second;
  const pairs = left.map(
    (key, at) => `${first}.${identifier(key)} = ${alias}.${identifier(right[at]!)}`,
  );
  const shared = left.filter((key, at) => key === right[at]);
  if (shared.length > 0 && shared.length < left.length)
    notCompared("a join on keys of which only some have one name");
  const condition =
    shared.length > 0 ? `USING (${identifiers(shared)})` : `ON ${pairs.join(" AND ")}`;
  statement.uses(JOINS[how]!);
  const parts = [
    first,
    JOINS[how],
    second,
    alias !== second && alias,
    how !== "cross" && condition,
  ];
  const from = parts.filter(Boolean).join(" ");
  return statement.position
    ? statement.over(statement.step(`FROM ${from}`), call)
    : { from, order: [] };
};

const concat: Clause = (call, vocabulary) => {
  const { statement } = vocabulary;
  const frames = isList(call.args[0]) ? (call.args[0] as Node[]) : notCompared("this concat");
  const tables = frames.map((frame) => `FROM ${statement.nameOf(vocabulary.queryOf(frame))}`);
  statement.uses("UNION ALL");
  return statement.over(statement.step(tables.join(" UNION ALL ")), call);
};

const unique: Clause = (call, vocabulary) => {
  const { statement } = vocabulary;
  const { subset = itemsOf(call), keep = "any" } = optionsOf(call);
  if (keep === "none") absent("DuckDB's DISTINCT always keeps one of the rows that repeat.");
  const input = inputOf(call, vocabulary);
  const named = namesOf(subset);
  if (keep === "any" && named.length === 0) {
    statement.uses("DISTINCT");
    return { ...input, distinct: "DISTINCT", order: [] };
  }
  statement.uses("DISTINCT ON");
  const keys = named.length > 0 ? named : statement.namesIn(input.frame);
  const distinct = `DISTINCT ON (${identifiers(keys)})`;
  if (keep !== "last") return { ...input, distinct, order: keep === "any" ? [] : input.order };
  const position = statement.position!;
  const rows = numbered(input, vocabulary);
  const last = clausesOf({ ...rows, distinct, order: [`${position} DESC`] });
  return { from: statement.step(last.join(" ")), order: [position] };
};

const pivot: Clause = (call, vocabulary) => {
  const { statement } = vocabulary;
  const options = optionsOf(call);
  const [on, values] = [options.on, options.values] as [string, string];
  const input = inputOf(call, vocabulary);
  const others = statement.namesIn(input.frame).filter((name) => name !== on && name !== values);
  const index = "index" in options ? namesOf(options.index) : others;
  const writer = writerFor(input, vocabulary, "aggregate");
  const columns = (options.onValues as (string | null)[]).map(
    (value) => `${literal(value, writer.dtypeOf(col(on)))} AS ${identifier(String(value))}`,
  );
  if (columns.length === 0) notCompared("a pivot to no columns");
  const isNarrowed = index.length === 0 && (others.length > 0 || statement.position !== undefined);
  if (isNarrowed) notCompared("a pivot that leaves out columns and has no index");
  const table = input.where ? `(FROM ${input.from} WHERE ${input.where})` : input.from;
  const using = writer.write(callOf(col(values), options.aggregate as string));
  const groups = index.length > 0 ? ` GROUP BY ${identifiers(index)}` : "";
  statement.uses("PIVOT");
  const sql = `PIVOT ${table} ON ${identifier(on)} IN (${columns.join(", ")}) USING ${using}${groups}`;
  return { from: statement.step(sql), order: [] };
};

/** UNPIVOT promises no order, so the query asks for the one that is specified. */
const unpivot: Clause = (call, vocabulary) => {
  const { statement } = vocabulary;
  const options = optionsOf(call);
  const input = numbered(inputOf(call, vocabulary), vocabulary);
  const index = namesOf(options.index);
  const others = statement.namesIn(input.frame).filter((name) => !index.includes(name));
  const on = "on" in options ? namesOf(options.on) : others;
  if (on.some((name) => index.includes(name)))
    absent("UNPIVOT cannot keep a column that it stacks.");
  const { variableName = "variable", valueName = "value" } = options;
  const [variable, value] = namesOf([variableName, valueName]).map(identifier) as [string, string];
  if (variableName === "" || valueName === "") notCompared("an empty name, which SQL lacks");
  statement.uses("UNPIVOT");
  return {
    from: `${input.from} UNPIVOT INCLUDE NULLS (${value} FOR ${variable} IN (${identifiers(on)}))`,
    order: [`list_position([${on.map(text).join(", ")}], ${variable})`, ...input.order],
  };
};

const explode: Clause = (call, vocabulary) => {
  const { statement } = vocabulary;
  const exploded = namesOf(itemsOf(call));
  const items = statement.namesIn(call.receiver!).map((name) => ({
    name,
    sql: exploded.includes(name) ? `unnest(${identifier(name)})` : identifier(name),
  }));
  statement.uses("unnest");
  return { from: statement.nameOf(vocabulary.queryOf(call.receiver!)), items, order: [] };
};

const CLAUSES: Readonly<Record<string, Clause>> = {
  ...selectLists,
  ...{ filter, join, concat, unique, pivot, unpivot, explode },
  persist: ({ receiver }, vocabulary) => vocabulary.queryOf(receiver!),
  sort(call, vocabulary) {
    const input = inputOf(call, vocabulary);
    const keys = writerFor(input, vocabulary).terms(sortKeysOf(call));
    vocabulary.statement.uses("ORDER BY");
    return { ...input, order: [...keys, ...input.order] };
  },
  head: ({ receiver, args: [count = 5] }, vocabulary) =>
    limited(receiver!, 0, count as number, vocabulary),
  sliceRows({ receiver, args: [start, stop, step] }, vocabulary) {
    if ((step ?? 1) !== 1) absent("DuckDB's LIMIT and OFFSET take no step.");
    return limited(receiver!, (start ?? 0) as number, (stop ?? null) as number | null, vocabulary);
  },
  dropNulls(call, vocabulary) {
    const { columnNames } = optionsOf(call);
    const input = inputOf(call, vocabulary);
    const columns = columnNames ? namesOf(columnNames).map(identifier) : ["COLUMNS(*)"];
    if (columns.length === 0) return input;
    vocabulary.statement.uses("IS NOT NULL");
    return filtered(input, columns.map((one) => `${one} IS NOT NULL`).join(" AND "), vocabulary);
  },
  tail: () => absent("DuckDB's LIMIT and OFFSET do not count from the end."),
  take: () => absent("DuckDB has no clause that takes rows by their positions."),
  at: () => absent("DuckDB has no divmod."),
  histogram: () => notCompared("a histogram, which DuckDB gives as one MAP and not as rows"),
};

export function queryOf(frame: Node, vocabulary: Vocabulary): Query {
  const { statement } = vocabulary;
  if (frame.kind === "source") {
    const name = frameName(frame.table);
    statement.define(name, () => tableDefinition(name, statement.question.tables[frame.table]!));
    return statement.over(name, frame);
  }
  if (!isCall(frame)) return notCompared("a variable as a frame");
  const clause = OF_EACH_COLUMN.has(frame.name) ? onEachColumn : entryFor(CLAUSES, frame.name);
  return { ...clause(frame, vocabulary), frame };
}
