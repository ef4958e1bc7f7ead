/**
 * What the rules for flat values mean for lists and structs. Lists are paired by position: that
 * they come from one collection is for whoever writes the case to ensure.
 */
import type { Dtype } from "@isoframe/standard";
import {
  type Argument,
  type Call,
  col,
  isList,
  isNode,
  isOptions,
  type NestedValue,
  type Node,
} from "../../case/case.ts";
import { single } from "./callbacks.ts";
import { type Cell, requireTyped, Undetermined } from "../values/cells.ts";
import { isListDtype, isNested, isStructDtype, listDepth } from "../values/dtypes.ts";
import {
  broadcast,
  type Form,
  type Method,
  type OracleScope,
  rulesFor,
  type Series,
  sharedRows,
} from "../values/model.ts";
import { elementsOf, itemsOf, presence, regrouped } from "../values/nested-cells.ts";
import { branchesOf, firstPresent } from "../functions/nulls.ts";
import { typedLiteral } from "../functions/promotion.ts";

type Rule = (operands: Series[]) => Series;
/** Whether the operands are taken as they are, though some are lists. */
type TakesWhole = (operands: readonly Series[]) => boolean;

/** These only choose among values, and so can take structs. */
const CHOOSERS = new Set(["fillNull", "coalesce", "otherwise"]);
const COUNTS = new Set(["count", "nullCount", "len"]);

/** Applies the rule to the elements, with a value of the row repeated for each of them. */
export function insideLists(given: Series[], rule: Rule, takesWhole?: TakesWhole): Series {
  if (!given.some(({ dtype }) => isListDtype(dtype)) || takesWhole?.(given)) return rule(given);
  const rows = sharedRows(given.map((operand) => operand.rows));
  const spread = given.map((operand) => (rows === undefined ? operand : broadcast(operand, rows)));
  const leader = spread.find(({ dtype }) => isListDtype(dtype))!;
  const lengths = leader.cells.map((cell) => itemsOf(cell)?.length);
  const elements = elementsOf(leader);
  const operands = spread.map((operand, at): Series => {
    if (!isListDtype(operand.dtype)) {
      if (given[at]!.rows === undefined) return given[at]!;
      const cells: Cell[] = [];
      operand.cells.forEach((cell, row) => {
        for (let left = lengths[row] ?? 0; left > 0; left--) cells.push(cell);
      });
      return { ...operand, cells, rows: elements.rows };
    }
    if (operand.cells.some((cell, row) => itemsOf(cell)?.length !== lengths[row]))
      throw new Undetermined("the lists are not of one collection");
    return { ...elementsOf(operand), rows: elements.rows };
  });
  const result = insideLists(operands, rule, takesWhole);
  return { ...regrouped(leader, result), name: result.name };
}

/** Evaluates the operands that are expressions, and lets the rule find their elements instead. */
function lifted(
  name: string,
  receivers: Series[],
  args: readonly Argument[],
  scope: OracleScope,
  rule: (receivers: Series[], scope: OracleScope) => Series,
  takesWhole?: TakesWhole,
): Series {
  const given = args.filter((argument) => isNode(argument) || CHOOSERS.has(name));
  const evaluated = receivers.slice();
  for (const argument of given) evaluated.push(scope.operand(argument));
  return insideLists(
    evaluated,
    (all) => {
      requireTyped(CHOOSERS.has(name) || !all.some(({ dtype }) => isNested(dtype)));
      const operands = new Map<Node, Series>();
      given.forEach((node, at) => operands.set(node as Node, all[receivers.length + at]!));
      return rule(all, scope.with({ operands }));
    },
    takesWhole,
  );
}

function nestAlike(values: readonly Series[]): boolean {
  const present = values.filter(({ literal }) => literal !== null);
  return new Set(present.map(({ dtype }) => listDepth(dtype))).size === 1;
}

const fillsWhole: TakesWhole = ([self, filler]) =>
  listDepth(self!.dtype) <= listDepth(filler!.dtype);

/** An array or an object, with each value in it as a literal of the dtype at its place. */
function fillerCell(value: NestedValue, dtype: Dtype): Cell {
  if (value === null) return null;
  if (isList(value) && isListDtype(dtype))
    return { items: value.map((item) => fillerCell(item as NestedValue, dtype.inner)) };
  if (isOptions(value) && isStructDtype(dtype)) {
    const given = value as Readonly<Record<string, NestedValue>>;
    const cells = dtype.fields.map(
      ({ name, dtype: inner }) => [name, fillerCell(given[name] ?? null, inner)] as const,
    );
    return { fields: new Map(cells) };
  }
  if (typeof value === "object") throw new Undetermined("a filler does not fit its dtype");
  return typedLiteral(value, dtype).cells[0]!;
}

export function elementwiseMethods(methods: Record<string, Method>): Record<string, Method> {
  return rulesFor(methods, (method, name): Method => (self, args, scope) => {
    if (name === "isNull") return method(presence(self), args, scope);
    const [first] = args;
    if (name === "fillNull" && (isList(first) || isOptions(first)))
      return firstPresent([self, single(self.dtype, fillerCell(first as NestedValue, self.dtype))]);
    return lifted(
      name,
      [self],
      // The candidates of isIn are a set, and not a value for each row.
      name === "isIn" ? [] : args,
      scope,
      ([element], inner) => method(element!, args, inner),
      name === "fillNull" ? fillsWhole : undefined,
    );
  });
}

function choose(form: Form, call: Call, scope: OracleScope): Series {
  const branches = branchesOf(call.receiver);
  const conditions = branches.map(([condition]) => condition!);
  const values = [...branches.map(([, value]) => value!), call.args[0]!];
  const takesWhole: TakesWhole = (operands) =>
    !operands.slice(0, conditions.length).some(({ dtype }) => isListDtype(dtype)) &&
    nestAlike(operands.slice(conditions.length));
  const rule = (_: Series[], inner: OracleScope): Series => form(call, inner);
  return lifted(call.name, [], [...conditions, ...values], scope, rule, takesWhole);
}

export function elementwiseForms(forms: Record<string, Form>): Record<string, Form> {
  return rulesFor(forms, (form, name): Form => (call, scope) => {
    if (name === "otherwise") return choose(form, call, scope);
    const args = call.args.flat().map((one) => (typeof one === "string" ? col(one) : one));
    const rule = (_: Series[], inner: OracleScope): Series => form({ ...call, args }, inner);
    return lifted(name, [], args, scope, rule, name === "coalesce" ? nestAlike : undefined);
  });
}

/** Across rows, lists and structs can only be counted. */
export function acrossRows(methods: Record<string, Method>): Record<string, Method> {
  return rulesFor(methods, (method, name): Method => (self, args, scope) => {
    requireTyped(COUNTS.has(name) || !isNested(self.dtype));
    return method(presence(self), args, scope);
  });
}
