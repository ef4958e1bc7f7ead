/** Aggregates, window functions and subqueries. */
import { type Argument, type Call, col, type Node } from "../../case/case.ts";
import { isDuration, isTemporal } from "../../oracle/values/dtypes.ts";
import { absent, notCompared } from "../phrasebook.ts";
import { asColumn, callsIn, isCall, itemsOf, optionsOf, sortKeysOf } from "../program.ts";
import type { ExpressionWriter, Functions, Write } from "./expressions.ts";
import { clausesOf } from "./query.ts";

const UP_TO_HERE = "ROWS UNBOUNDED PRECEDING";
const FROM_HERE = "ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING";
const WHOLE_PARTITION = "ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING";

const RANKS: Readonly<Record<string, string>> = {
  min: "rank",
  dense: "dense_rank",
  ordinal: "row_number",
};

/** The frame that an expression names, as `other.col("a").max()` does. */
function frameNamedIn(expression: Argument): Node | undefined {
  if (!isCall(expression) || expression.receiver === undefined) return undefined;
  return expression.name === "col" ? expression.receiver : frameNamedIn(expression.receiver);
}

function withPlainColumns(expression: Argument, frame: Node): Argument {
  if (!isCall(expression)) return expression;
  const { name, receiver, args } = expression;
  if (name === "col" && receiver === frame) return col(args[0] as string);
  const inner = (part: Argument): Argument => withPlainColumns(part, frame);
  return {
    ...expression,
    args: args.map(inner),
    ...(receiver && { receiver: inner(receiver) as Node }),
  };
}

/** A column or a single value of the frame that the expression names, or else of its own. */
export function subquery(expression: Argument, writer: ExpressionWriter): string {
  const { statement } = writer.vocabulary;
  const frame = frameNamedIn(expression) ?? writer.place.frame;
  const query = statement.opened(writer.vocabulary.queryOf(frame));
  const within = writer.at({ frame, order: query.order, manyRows: "aggregate", partition: [] });
  const items = [{ sql: within.write(withPlainColumns(expression, frame)) }];
  return `(${clausesOf({ ...query, items, order: [] }).join(" ")})`;
}

function over(writer: ExpressionWriter, order: readonly string[], frame?: string): string {
  const { manyRows, partition = [], parameters } = writer.place;
  if (manyRows !== "window" || parameters) notCompared("a window within an aggregate or a lambda");
  const clauses = [
    partition.length > 0 && `PARTITION BY ${partition.join(", ")}`,
    order.length > 0 && `ORDER BY ${order.join(", ")}`,
    frame,
  ];
  writer.uses("OVER");
  return `OVER (${clauses.filter(Boolean).join(" ")})`;
}

const inputOf = ({ receiver }: Call, writer: ExpressionWriter): string =>
  writer.at({ manyRows: "nested" }).write(receiver);

/** What an aggregate is called on: an expression, perhaps of some of the rows or in an order. */
interface Input {
  readonly sql: string;
  readonly conditions: readonly string[];
  readonly order: readonly string[];
}

function aggregated(receiver: Node | undefined, writer: ExpressionWriter): Input {
  if (!isCall(receiver) || !["filter", "sort"].includes(receiver.name))
    return {
      sql: receiver ? writer.write(receiver) : "*",
      conditions: [],
      order: writer.place.order,
    };
  const input = aggregated(receiver.receiver, writer);
  if (receiver.name === "sort") return { ...input, order: writer.terms(sortKeysOf(receiver)) };
  if (input.conditions.length > 0) notCompared("a column that is filtered twice");
  return { ...input, conditions: [writer.write(asColumn(receiver.args[0]!))] };
}

type Aggregate = (input: string, call: Call, writer: ExpressionWriter) => [string, ...string[]];

function aggregate(callOf: Aggregate, readsOrder = false): Write {
  return (call, writer) => {
    if (frameNamedIn(call) !== undefined) return subquery(call, writer);
    const { manyRows, parameters } = writer.place;
    if (manyRows === "nested" || parameters) notCompared("an aggregate within another or a lambda");
    if (optionsOf(call).skipNulls === false) absent("DuckDB's aggregates always skip nulls.");
    const { sql, conditions, order } = aggregated(call.receiver, writer.at({ manyRows: "nested" }));
    const isOrdered = readsOrder && order.length > 0;
    const input =
      isOrdered && manyRows === "aggregate" ? `${sql} ORDER BY ${order.join(", ")}` : sql;
    const parts = [writer.call(...callOf(input, call, writer))];
    for (const condition of conditions) {
      writer.uses("FILTER");
      parts.push(`FILTER (WHERE ${condition})`);
    }
    if (manyRows === "window") {
      if (readsOrder && conditions.length > 0) notCompared("an end of a filtered window");
      parts.push(isOrdered ? over(writer, order, WHOLE_PARTITION) : over(writer, []));
    }
    return parts.join(" ");
  };
}

const plain = (name: string): Write => aggregate((input) => [name, input]);

function spread(name: string): Write {
  return aggregate((input, call, writer) => {
    if (isTemporal(writer.dtypeOf(call.receiver!))) absent("DuckDB has no variance of times.");
    const { correction = 1 } = optionsOf(call);
    if (correction !== 0 && correction !== 1)
      absent("DuckDB's variance is of a sample or a population, with no other correction.");
    return [`${name}_${correction === 0 ? "pop" : "samp"}`, input];
  });
}

function end(name: string): Write {
  return aggregate(
    (input, _, { place }) => [place.manyRows === "window" ? `${name}_value` : name, input],
    true,
  );
}

function framed(name: string, frame: string, nulls = ""): Write {
  return (call, writer) =>
    `${writer.call(name, inputOf(call, writer) + nulls)} ${over(writer, writer.place.order, frame)}`;
}

function rolling(name: string): Write {
  return (call, writer) => {
    const { minSamples = 1 } = optionsOf(call);
    if (minSamples !== 1) absent("DuckDB's window frames take no least number of values.");
    return framed(name, `ROWS ${(call.args[0] as number) - 1} PRECEDING`)(call, writer);
  };
}

export function summing(write: Write): Write {
  return (call, writer) => {
    if (isDuration(writer.dtypeOf(call))) absent("DuckDB has no sum of intervals.");
    return write(call, writer);
  };
}

export const manyRowFunctions: Functions = {
  sum: summing(plain("sum")),
  prod: plain("product"),
  mean: plain("avg"),
  median: plain("median"),
  min: plain("min"),
  max: plain("max"),
  any: plain("bool_or"),
  all: plain("bool_and"),
  count: plain("count"),
  len: aggregate(() => ["count", "*"]),
  nUnique: aggregate((input) => ["count", `DISTINCT ${input}`]),
  quantile: aggregate((input, { args }, writer) => ["quantile_cont", input, writer.write(args[0])]),
  var: spread("var"),
  std: spread("stddev"),
  first: end("first"),
  last: end("last"),

  cumulativeSum: summing(framed("sum", UP_TO_HERE)),
  cumulativeProd: framed("product", UP_TO_HERE),
  cumulativeMin: framed("min", UP_TO_HERE),
  cumulativeMax: framed("max", UP_TO_HERE),
  forwardFill: framed("last_value", UP_TO_HERE, " IGNORE NULLS"),
  backwardFill: framed("first_value", FROM_HERE, " IGNORE NULLS"),
  rollingSum: summing(rolling("sum")),
  rollingMean: rolling("avg"),
  shift(call, writer) {
    const offset = (call.args[0] ?? 1) as number;
    const distance = String(Math.abs(offset));
    const shifted = writer.call(offset < 0 ? "lead" : "lag", inputOf(call, writer), distance);
    return `${shifted} ${over(writer, writer.place.order)}`;
  },
  rank(call, writer) {
    const { method = "average", descending } = optionsOf(call);
    const name = RANKS[method as string] ?? absent("DuckDB ranks ties only by their first place.");
    const key = `${inputOf(call, writer)}${descending ? " DESC" : ""}`;
    const ties = method === "ordinal" ? writer.place.order : [];
    return `${writer.call(name)} ${over(writer, [key, ...ties])}`;
  },
  over(call, writer) {
    if (writer.place.manyRows !== "window" || writer.place.partition)
      notCompared("a window within another");
    const keys = writer.at({ manyRows: "nested" });
    const options = optionsOf(call);
    const orderBy = [options.orderBy ?? []].flat();
    const order =
      orderBy.length > 0 ? keys.terms(sortKeysOf({ ...call, args: [orderBy, options] })) : [];
    const partition = itemsOf(call).map((key) => keys.write(asColumn(key)));
    return writer.at({ partition, order: [...order, ...writer.place.order] }).write(call.receiver);
  },
  col({ receiver, args }, writer) {
    if (receiver !== writer.place.frame) notCompared("a column of another frame");
    return writer.write(col(args[0] as string));
  },
};

const READS_ORDER = /^(?:first|last|over|rank|shift|cumulative.+|rolling.+|.+wardFill|unpivot)$/;

/** Whether SQL needs the rows' positions to say what the program does. */
export function readsOrder(program: Node): boolean {
  return callsIn(program).some((call) => {
    const { keep = "any", aggregate: reduction } = optionsOf(call);
    if (call.name === "unique") return keep !== "any";
    return READS_ORDER.test(call.name === "pivot" ? (reduction as string) : call.name);
  });
}
