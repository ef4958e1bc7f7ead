/**
 * Tells a member that is one function or step of a plan from one that `standard` writes with
 * others. Whatever is not found to be the former is the latter, so a new member starts as composed.
 */
import type { AnyFunctionName, WindowFunctionName } from "@isoframe/standard/plan/expression";
import { postOrder } from "@isoframe/standard/plan/graph";
import type { StepKind } from "@isoframe/standard/plan/plan";
import type { BindingScope, Term } from "@isoframe/standard/terms/term";

/** The members whose function has another name. */
const FUNCTIONS = new Map<string, AnyFunctionName | WindowFunctionName>([
  ["fillNull", "coalesce"],
  ["list", "listOf"],
  ["str.length", "strLength"],
  ["str.slice", "strSlice"],
  ["str.concat", "strConcat"],
  ["str.replaceAll", "replace"],
  ["str.toDate", "cast"],
  ["str.toDatetime", "cast"],
]);

/** The members that are one step. */
const STEPS = new Map<string, StepKind>([
  ["select", "select"],
  ["assign", "assign"],
  ["filter", "filter"],
  ["sort", "sort"],
  ["sliceRows", "slice"],
  ["take", "take"],
  ["join", "join"],
  ["concat", "concat"],
  ["explode", "explode"],
]);

/** The members that bring data in, or only carry the expressions and calls that they are given. */
const CARRIERS = new Set([
  ...["fromColumns", "fromRows", "fromMatrix", "fromNative", "from"],
  ...["aggregate", "pipe", "persist", "withComputed"],
]);

export function isCarrier(member: string): boolean {
  return CARRIERS.has(member);
}

export function isStep(member: string): boolean {
  return STEPS.has(member);
}

/** The function or step that does this member's job, if a plan has one. */
export function ownOperation(member: string): string {
  const listed = FUNCTIONS.get(member) ?? STEPS.get(member);
  if (listed !== undefined) return listed;
  return member
    .replace(/^list\.(.)/, (_, initial: string) => `list${initial.toUpperCase()}`)
    .replace(/^\w+\./, "");
}

/** The functions between the operands and the result, without the casts that promote an operand. */
function functionsBetween(operands: readonly Term[], result: Term): string[] {
  const given = new Set(operands);
  const isPromoted = (term: Term): boolean =>
    given.has(term) ||
    term.kind === "literal" ||
    term.kind === "column" ||
    (term.kind === "call" && term.fn === "cast" && isPromoted(term.args[0]!));
  const partsOf = (term: Term): readonly Term[] => {
    // The keys of a group are the caller's, and so is the body of a callback.
    const parts = "input" in term ? [term.input ?? []].flat() : term.args;
    return parts.filter((part) => !isPromoted(part) && !("fn" in part && part.fn === "lambda"));
  };
  if (given.has(result)) return [];
  return postOrder([result], partsOf).map((term) => ("fn" in term ? term.fn : term.kind));
}

/** What `standard` made of one call: its own function or step and no other, more, or nothing. */
export type Translation = "own" | "composed" | "nothing";

export function translationOf(
  member: string,
  operands: readonly Term[],
  result: Term,
  scope: BindingScope,
): Translation {
  // Within groups rows cannot leave or move, so masks and windows stand in for these steps.
  if (isStep(member)) return scope.groups === undefined ? "own" : "composed";
  const functions = functionsBetween(operands, result);
  if (functions.length === 0 || result.kind === "literal") return "nothing";
  return functions.every((fn) => fn === ownOperation(member)) ? "own" : "composed";
}
