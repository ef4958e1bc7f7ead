/** New columns. Windows depend on a table's groups and order, so they bring verbs of their own. */
import type { Argument, Call } from "../../case/case.ts";
import { print } from "../../case/print.ts";
import { objectOf } from "../literals.ts";
import { absent, notCompared } from "../phrasebook.ts";
import {
  asColumn,
  callsIn,
  REDUCTIONS,
  columnNameOf,
  isCall,
  isSingleValue,
  itemsOf,
  optionsOf,
  type Output,
  outputsOf,
  sortKeysOf,
} from "../program.ts";
import { lambdaOf } from "./expressions.ts";
import type { Pipeline } from "./pipeline.ts";

const RUNNING: Readonly<Record<string, string>> = {
  ...{ cumulativeSum: "sum", cumulativeProd: "product", cumulativeMin: "min" },
  ...{ cumulativeMax: "max", rollingSum: "sum", rollingMean: "mean" },
};

const RANKS: Readonly<Record<string, string>> = {
  average: "avg_rank",
  min: "rank",
  dense: "dense_rank",
  ordinal: "row_number",
};

/** `impute` fills with one value for the table. Another column needs the operator `??`. */
function isImputation(expression: Argument): boolean {
  return isCall(expression, "fillNull") && isSingleValue(expression.args[0]);
}

function needsVerbs({ expression }: Output): boolean {
  return isCall(expression, "over") || isCall(expression, "rank") || isImputation(expression);
}

function running(call: Call, pipeline: Pipeline): string {
  const { writer } = pipeline;
  const reduced = lambdaOf(writer.op(RUNNING[call.name]!, writer.write(call.receiver)));
  if (call.name.startsWith("cumulative")) return pipeline.helper("rolling", reduced);
  // Our default, a full window, is compared with the plain call too.
  const { minSamples = 1 } = optionsOf(call);
  if (minSamples !== 1) absent("Arquero's windows take no least number of values.");
  return pipeline.helper("rolling", reduced, `[${1 - (call.args[0] as number)}, 0]`);
}

function definitionOf(expression: Argument, pipeline: Pipeline): string {
  const isRunning = isCall(expression) && Object.hasOwn(RUNNING, expression.name);
  return isRunning ? running(expression, pipeline) : pipeline.writer.lambda(expression);
}

function definitions(outputs: readonly Output[], pipeline: Pipeline): string {
  return objectOf(
    outputs.map(({ name, expression }) => [name, definitionOf(expression, pipeline)]),
  );
}

function deriveWindow({ name, expression }: Output, pipeline: Pipeline): void {
  const over = isCall(expression, "over") ? expression : undefined;
  const inner = over?.receiver ?? expression;
  const { orderBy = [], ...others } = over ? optionsOf(over) : {};
  if (Object.keys(others).length > 0) notCompared("a direction for a window's order");
  const groups = (over ? itemsOf(over) : []).map(asColumn).map((key, at) => {
    const isNamed = columnNameOf(key) !== undefined;
    return isNamed ? pipeline.key(key) : objectOf([[`key${at}`, pipeline.key(key)]]);
  });
  let order = [orderBy].flat().map((key) => pipeline.key(asColumn(key)));
  let definition: string;
  if (isCall(inner, "rank")) {
    const { method = "average", descending = false } = optionsOf(inner);
    const rank = RANKS[method as string] ?? absent("Arquero has no rank by the last of ties.");
    const key = { expression: inner.receiver!, descending: descending === true, nullsFirst: false };
    const ties = method === "ordinal" ? [...order, ...pipeline.order] : [];
    order = [...pipeline.sortKeys([key]), ...ties];
    definition = lambdaOf(pipeline.writer.op(rank));
  } else {
    if (order.length > 0) order.push(...pipeline.order);
    definition = definitionOf(inner, pipeline);
  }
  if (groups.length > 0) pipeline.verb("groupby", ...groups);
  if (order.length > 0) pipeline.verb("orderby", ...order);
  pipeline.verb("derive", objectOf([[name, definition]]));
  if (groups.length > 0) pipeline.verb("ungroup");
  if (order.length > 0)
    pipeline.verb(pipeline.order.length > 0 ? "orderby" : "unorder", ...pipeline.order);
}

function impute(name: string, call: Call, pipeline: Pipeline): void {
  const { receiver, args } = call;
  const { writer } = pipeline;
  writer.refuseElementwise(call);
  if (columnNameOf(receiver) !== name)
    pipeline.verb("derive", objectOf([[name, writer.lambda(receiver!)]]));
  pipeline.verb("impute", objectOf([[name, lambdaOf(writer.write(args[0], receiver))]]));
}

function derive(outputs: readonly Output[], pipeline: Pipeline): void {
  if (!outputs.some(needsVerbs)) return pipeline.verb("derive", definitions(outputs, pipeline));
  if (outputs.length > 1) notCompared("several windows at once");
  const { name, expression } = outputs[0]!;
  if (isImputation(expression)) impute(name, expression as Call, pipeline);
  else deriveWindow(outputs[0]!, pipeline);
}

export function assign(call: Call, pipeline: Pipeline): void {
  derive(outputsOf(call), pipeline);
}

export function rollup(call: Call, pipeline: Pipeline): void {
  const reductionsIn = (part: Argument): Call[] =>
    callsIn(part).filter(({ name }) => REDUCTIONS.has(name));
  const written = definitions(outputsOf(call), pipeline);
  if (reductionsIn(call.args).some((each) => reductionsIn(each).length > 1))
    absent("Arquero's aggregates cannot hold other aggregates.");
  pipeline.verb("rollup", written);
}

export function select(call: Call, pipeline: Pipeline): void {
  const outputs = outputsOf(call);
  if (outputs.every(({ expression }) => isSingleValue(expression))) return rollup(call, pipeline);
  const [{ name, expression }] = outputs as [Output];
  if (outputs.length === 1 && isCall(expression, "sort")) {
    const sorted = columnNameOf(expression.receiver) ?? notCompared("a sorted expression");
    pipeline.verb("orderby", ...pipeline.sortKeys(sortKeysOf(expression)));
    return pipeline.verb(
      "select",
      sorted === name ? print(name) : objectOf([[sorted, print(name)]]),
    );
  }
  const computed = outputs.filter((output) => columnNameOf(output.expression) !== output.name);
  if (computed.length > 0) derive(computed, pipeline);
  pipeline.verb("select", ...outputs.map((output) => print(output.name)));
}
