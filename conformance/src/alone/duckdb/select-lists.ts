/** The methods of a frame that give it other columns. */
import {
  type Argument,
  type Call,
  call as callOf,
  callExport,
  col,
  type Node,
  type Options,
} from "../../case/case.ts";
import { isFloat } from "../../oracle/values/dtypes.ts";
import { absent, notCompared } from "../phrasebook.ts";
import {
  callsIn,
  columnNameOf,
  isCall,
  isSingleValue,
  itemsOf,
  namesOf,
  optionsOf,
  type Output,
  outputsOf,
  REDUCTIONS,
} from "../program.ts";
import { ExpressionWriter, type Place, type Vocabulary } from "./expressions.ts";
import type { Item, Query } from "./query.ts";
import { identifier, identifiers } from "./syntax.ts";

export type Clause = (call: Call, vocabulary: Vocabulary) => Omit<Query, "frame">;

/** The methods of a column that move or drop its rows, as those of a frame do. */
const MOVES_ROWS = new Set(["sort", "filter", "sliceRows", "explode", "take"]);

export function inputOf({ receiver }: Call, vocabulary: Vocabulary): Query {
  return vocabulary.statement.opened(vocabulary.queryOf(receiver!));
}

export function writerFor(
  { frame, order }: Query,
  vocabulary: Vocabulary,
  manyRows: Place["manyRows"] = "window",
): ExpressionWriter {
  return new ExpressionWriter(vocabulary, { frame, order, manyRows });
}

function itemsFor(outputs: readonly Output[], writer: ExpressionWriter): Item[] {
  return outputs.map(({ name, expression }) => ({ name, sql: writer.write(expression) }));
}

/** An ORDER BY would take an output for the column of the same name, so the rows are sorted first. */
export function withItems(input: Query, outputs: readonly Output[], vocabulary: Vocabulary): Query {
  const { statement } = vocabulary;
  const hidesKey = outputs.some(
    ({ name, expression }) =>
      columnNameOf(expression) !== name &&
      input.order.some((term) => term.split(/[ (),]/).includes(identifier(name))),
  );
  const query = hidesKey ? statement.over(statement.nameOf(input), input.frame) : input;
  statement.uses("SELECT");
  return { ...query, items: itemsFor(outputs, writerFor(query, vocabulary)) };
}

const unchanged = (name: string): Output => ({ name, expression: col(name) });

function grouped(frame: Node, outputs: readonly Output[], vocabulary: Vocabulary): Query {
  const isGrouped = isCall(frame, "groupBy");
  const keys = isGrouped ? namesOf(itemsOf(frame)) : [];
  const input = vocabulary.statement.opened(
    vocabulary.queryOf(isGrouped ? frame.receiver! : frame),
  );
  const items = itemsFor(
    [...keys.map(unchanged), ...outputs],
    writerFor(input, vocabulary, "aggregate"),
  );
  if (isGrouped) {
    vocabulary.statement.uses("GROUP BY");
    return { ...input, items, order: [], grouping: `GROUP BY ${identifiers(keys)}` };
  }
  // Constants alone would come once for each row.
  const hasRows = outputs.some(({ expression }) =>
    callsIn(expression).some(({ name }) => REDUCTIONS.has(name)),
  );
  return { ...input, items, order: [], ...(!hasRows && { grouping: "GROUP BY ()" }) };
}

/** A column whose rows move, as a frame of that column which is given the same method. */
function moved(frame: Node, { name, expression }: Output, vocabulary: Vocabulary): Query {
  const { name: method, receiver, args } = expression as Call;
  const source = columnNameOf(receiver) ?? notCompared("moving the rows of a computed column");
  const keys = method === "sort" || method === "explode" ? [source] : [];
  const input = vocabulary.queryOf(callOf(frame, method, ...keys, ...args));
  return withItems(
    vocabulary.statement.opened(input),
    [{ name, expression: col(source) }],
    vocabulary,
  );
}

const select: Clause = (call, vocabulary) => {
  const outputs = outputsOf(call);
  const [first] = outputs;
  if (first === undefined) return absent("DuckDB has no tables without columns.");
  if (outputs.every(({ expression }) => isSingleValue(expression)))
    return grouped(call.receiver!, outputs, vocabulary);
  if (outputs.length === 1 && isCall(first.expression) && MOVES_ROWS.has(first.expression.name))
    return moved(call.receiver!, first, vocabulary);
  return withItems(inputOf(call, vocabulary), outputs, vocabulary);
};

function assigned(call: Call, outputs: readonly Output[], vocabulary: Vocabulary): Query {
  const input = inputOf(call, vocabulary);
  const kept = vocabulary.statement.namesIn(input.frame).map(unchanged);
  const byName = new Map([...kept, ...outputs].map((output) => [output.name, output]));
  return withItems(input, [...byName.values()], vocabulary);
}

/** A method on each column: on `COLUMNS(*)` where that is all of them, and one expression suits all. */
export const onEachColumn: Clause = (call, vocabulary) => {
  const { statement } = vocabulary;
  const { name: method, receiver } = call;
  const isGrouped = isCall(receiver, "groupBy");
  const keys = isGrouped ? namesOf(itemsOf(receiver)) : [];
  const fields = statement.question.fieldsOf(isGrouped ? receiver.receiver! : receiver!);
  const { columnNames } = method.startsWith("fill") ? optionsOf(call) : ({} as Options);
  const args: readonly Argument[] = columnNames ? call.args.slice(0, 1) : call.args;
  const outputs = fields
    .filter(({ name }) =>
      columnNames ? namesOf(columnNames).includes(name) : !keys.includes(name),
    )
    .filter(({ dtype }) => method !== "fillNaN" || isFloat(dtype))
    .map(({ name }) => ({ name, expression: callOf(col(name), method, ...args) }));
  const isReduction = REDUCTIONS.has(method);
  const query = isReduction
    ? grouped(receiver!, outputs, vocabulary)
    : assigned(call, outputs, vocabulary);
  const isPlain = outputs.length === fields.length && callsIn(args).length === 0;
  if (!isPlain || statement.position !== undefined) return query;
  const writer = writerFor(query, vocabulary, "aggregate").at({ columns: "COLUMNS(*)" });
  const [sql, ...others] = new Set(itemsFor(outputs, writer).map((item) => item.sql));
  if (sql === undefined || others.length > 0 || query.order.length > 0) return query;
  statement.uses("COLUMNS");
  return { ...query, items: [{ sql }] };
};

export const selectLists: Readonly<Record<string, Clause>> = {
  select,
  assign: (call, vocabulary) => assigned(call, outputsOf(call), vocabulary),
  aggregate: (call, vocabulary) => grouped(call.receiver!, outputsOf(call), vocabulary),
  size: ({ receiver }, vocabulary) =>
    grouped(receiver!, [{ name: "size", expression: callExport("len") }], vocabulary),
  cast(call, vocabulary) {
    const outputs = Object.entries(call.args[0] as Options).map(([name, dtype]) => ({
      name,
      expression: callOf(col(name), "cast", dtype),
    }));
    return assigned(call, outputs, vocabulary);
  },
  drop(call, vocabulary) {
    const { statement } = vocabulary;
    const input = inputOf(call, vocabulary);
    const dropped = namesOf(itemsOf(call));
    if (dropped.length === 0) return input;
    if (statement.namesIn(input.frame).every((name) => dropped.includes(name)))
      absent("DuckDB has no tables without columns.");
    statement.uses("EXCLUDE");
    const names = identifiers([
      ...new Set(dropped),
      ...(statement.position ? [statement.position] : []),
    ]);
    return { ...input, items: [{ sql: `* EXCLUDE (${names})` }] };
  },
  rename(call, vocabulary) {
    const input = inputOf(call, vocabulary);
    const renamed = new Map(Object.entries(call.args[0] as Record<string, string>));
    const outputs = vocabulary.statement
      .namesIn(input.frame)
      .map((name) => ({ name: renamed.get(name) ?? name, expression: col(name) }));
    return withItems(input, outputs, vocabulary);
  },
};
