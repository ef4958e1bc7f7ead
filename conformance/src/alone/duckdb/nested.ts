/** Lists, structs and lambdas. DuckDB counts positions from 1. */
import {
  type Argument,
  call as callOf,
  type Callback,
  callExport,
  isCallback,
  isNode,
} from "../../case/case.ts";
import { isNumeric, isSame } from "../../oracle/values/dtypes.ts";
import { absent, notCompared } from "../phrasebook.ts";
import { asColumn, itemsOf, optionsOf, outputsOf } from "../program.ts";
import type { ExpressionWriter, Functions, Write } from "./expressions.ts";
import { lacking, operator, requireNoList } from "./functions.ts";
import { summing } from "./many-rows.ts";
import { identifier, quoted } from "./syntax.ts";
import { structOf } from "./values.ts";

const POSITION = callExport("lit", 0, "int32");

/** `standIns` have the dtypes of the parameters. One beyond them is the element's position. */
function lambda(
  callback: Callback,
  standIns: readonly Argument[],
  writer: ExpressionWriter,
): string {
  const columns = writer.vocabulary.statement.namesIn(writer.place.frame);
  const parameters = new Map(writer.place.parameters);
  const given = [...callback.parameters, "item", "item"];
  const names = given
    .slice(0, Math.max(callback.parameters.length, standIns.length))
    .map((name, at) => {
      let free = name;
      while (columns.some((column) => column.toLowerCase() === free.toLowerCase())) free += "_";
      const [sql, standIn] = [identifier(free), standIns[at]];
      parameters.set(
        name,
        standIn
          ? { sql, standIn: writer.closed(standIn) }
          : { sql: `${sql} - 1`, standIn: POSITION },
      );
      return sql;
    });
  return `lambda ${names.join(", ")}: ${writer.at({ parameters }).write(callback.body)}`;
}

function withLambda(name: string): Write {
  return ({ receiver, args: [callback] }, writer) => {
    const each = lambda(callback as Callback, [callOf(receiver!, "list.first")], writer);
    return writer.call(name, writer.write(receiver), each);
  };
}

const map = withLambda("list_transform");

function reduction(name: string): Write {
  return (call, writer) => {
    if (call.args.length > 0) return writer.call(name, map(call, writer));
    requireNoList([callOf(call.receiver!, "list.first")], writer);
    return writer.call(name, writer.write(call.receiver));
  };
}

export const nestedFunctions: Functions = {
  struct: (call, writer) => {
    writer.uses("STRUCT");
    return structOf(
      outputsOf(call).map(({ name, expression }) => [name, writer.write(expression)]),
    );
  },
  field({ receiver, args: [name] }, writer) {
    requireNoList([receiver!], writer);
    return writer.call("struct_extract", writer.write(receiver), quoted(name as string));
  },
  list(call, writer) {
    const items = itemsOf(call).map(asColumn);
    return writer.call("list_value", ...items.map((item) => writer.write(item, ...items)));
  },
  "list.len": ({ receiver }, writer) => writer.call("len", writer.write(receiver)),
  "list.first": ({ receiver }, writer) => writer.call("list_first", writer.write(receiver)),
  "list.get"({ receiver, args: [index] }, writer) {
    const at = writer.operand(index);
    const constant = (): string => String(Number(index) + (Number(index) < 0 ? 0 : 1));
    const position = isNode(index) ? `${at}::BIGINT + if(${at} < 0, 0, 1)` : constant();
    return writer.call("list_extract", writer.write(receiver), position);
  },
  "list.concat"(call, writer) {
    if (!call.args.every(isNode)) notCompared("a constant list");
    return operator("||")(call, writer);
  },
  "list.sum": summing(reduction("list_sum")),
  "list.mean": reduction("list_avg"),
  "list.min": reduction("list_min"),
  "list.max": reduction("list_max"),
  "list.any": reduction("list_bool_or"),
  "list.all": reduction("list_bool_and"),
  "list.map": map,
  "list.filter"(call, writer) {
    if (isCallback(call.args[0])) return withLambda("list_filter")(call, writer);
    return writer.call("list_where", writer.write(call.receiver), writer.write(call.args[0]));
  },
  "list.fold"(call, writer) {
    const [initial, step] = call.args as [Argument, Callback];
    const element = callOf(call.receiver!, "list.first");
    const [state, inner] = [writer.dtypeOf(call), writer.dtypeOf(element)];
    if (!isSame(state, inner) && !(isNumeric(state) && isNumeric(inner)))
      absent("The state of DuckDB's list_reduce must have a type in common with the elements.");
    // The state keeps the type that it starts with.
    let start = isNode(initial) ? initial : callExport("lit", initial, state);
    if (!isSame(writer.dtypeOf(start), state)) start = callOf(start, "cast", state);
    const each = lambda(step, [call, element], writer);
    return writer.call("list_reduce", writer.write(call.receiver), each, writer.write(start));
  },
  "list.sortBy"(call, writer) {
    const { parameters, body } = call.args[0] as Callback;
    const isByValue = isNode(body) && body.kind === "variable" && body.name === parameters[0];
    if (!isByValue) absent("DuckDB sorts a list only by its elements, not by a key.");
    const direction = optionsOf(call).ascending === false ? "'DESC'" : "'ASC'";
    return writer.call("list_sort", writer.write(call.receiver), direction, "'NULLS LAST'");
  },
  ...lacking({
    "list.minBy": "function for the element of a list with the least key",
    "list.maxBy": "function for the element of a list with the greatest key",
    "list.combinations": "combinations of a list's elements",
    iterate: "loop within an expression",
    withComputed: "fields that are computed only when they are read",
  }),
};
