/** Reductions of groups. Danfo.js names each result after its column and its reduction. */
import { type Call, call as callOf, col } from "../../case/case.ts";
import { print } from "../../case/print.ts";
import { objectOf } from "../literals.ts";
import { absent, notCompared } from "../phrasebook.ts";
import {
  columnNameOf,
  isCall,
  itemsOf,
  namesOf,
  type Output,
  outputsOf,
  REDUCTIONS,
} from "../program.ts";
import type { DataFrame, Draft } from "./draft.ts";
import { requireNumbers, requirePlainReduction } from "./options.ts";

const METHODS = new Set(["sum", "mean", "min", "max", "var", "std", "count"]);
const ROW_METHODS = new Set(["first", "last"]);

interface Reduced {
  readonly name: string;
  readonly column: string;
  readonly reduction: string;
}

function reducedOf({ name, expression }: Output): Reduced {
  if (!isCall(expression) || !REDUCTIONS.has(expression.name))
    return absent("The Groupby of Danfo.js gives only plain reductions of columns.");
  const reduction = expression.name;
  if (
    !METHODS.has(reduction) &&
    !ROW_METHODS.has(reduction) &&
    !["median", "len"].includes(reduction)
  )
    absent(`The Groupby of Danfo.js has no ${reduction}.`);
  requirePlainReduction(expression);
  const column = expression.receiver === undefined ? "" : columnNameOf(expression.receiver);
  return {
    name,
    reduction,
    column: column ?? absent("The Groupby of Danfo.js reduces only columns as they stand."),
  };
}

function outputsFor(call: Call, keys: readonly string[], draft: Draft): Output[] {
  if (call.name === "aggregate") return outputsOf(call);
  if (call.name === "size")
    return [{ name: "size", expression: { ...call, name: "len", receiver: undefined } }];
  return draft.question
    .fieldsOf((call.receiver as Call).receiver!)
    .filter(({ name }) => !keys.includes(name))
    .map(({ name }) => ({ name, expression: callOf(col(name), call.name, ...call.args) }));
}

/** What `call` makes of the groups of `frame`. Its receiver is the `groupBy`. */
export function reduceGroups(call: Call, frame: string, draft: Draft): DataFrame {
  const keys = namesOf(itemsOf(call.receiver as Call));
  const outputs = outputsFor(call, keys, draft).map(reducedOf);
  for (const { name, reduction } of outputs) {
    const dtype = draft.question.fields.find((field) => field.name === name)?.dtype;
    if (dtype !== undefined && !ROW_METHODS.has(reduction)) requireNumbers(reduction, dtype);
  }
  const columns = [...new Set(outputs.map(({ column }) => column))];
  const reductions = new Set(outputs.map(({ reduction }) => reduction));
  if (outputs.length === 0) absent("The Groupby of Danfo.js gives no keys without a reduction.");
  const { name, reduction } = outputs[0]!;
  const groups = draft.call(frame, "DataFrame", "groupby", print(keys));
  const chosen = (): string => draft.call(groups, "Groupby", "col", print(columns));
  const result = (code: string, aliases: [string, string][]): DataFrame => {
    if (new Map(aliases).size < aliases.length) notCompared("one reduction under two names");
    return { kind: "frame", code, aliases: new Map(aliases) };
  };

  if (reduction === "len" && outputs.length === 1) {
    const aliases = keys.map((key): [string, string] => [`${key}_Group`, key]);
    return result(draft.call(groups, "Groupby", "size"), [...aliases, ["applyOps", name]]);
  }
  if (ROW_METHODS.has(reduction) && reductions.size === 1) {
    if (columns.some((column) => keys.includes(column))) notCompared("a reduction of a key");
    const aliases = outputs.map((output): [string, string] => [output.column, output.name]);
    return result(draft.call(chosen(), "Groupby", reduction), aliases);
  }
  if (["len", ...ROW_METHODS].some((other) => reductions.has(other)))
    notCompared("reductions that no one call gives together");

  const aliases = outputs.map((output): [string, string] => [
    `${output.column}_${output.reduction}`,
    output.name,
  ]);
  if (METHODS.has(reduction) && reductions.size === 1)
    return result(draft.call(chosen(), "Groupby", reduction), aliases);
  const wanted = columns.map((column) => {
    const own = outputs.filter((output) => output.column === column);
    const names = own.map((output) => output.reduction);
    return [column, print(names.length === 1 ? names[0] : names)] as const;
  });
  return result(draft.call(groups, "Groupby", "agg", objectOf(wanted)), aliases);
}
