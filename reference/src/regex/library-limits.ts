/** Which patterns to keep from a library that matches with RE2 or with Rust's regex. */
import type { Call } from "@isoframe/standard/plan/expression";
import { checkRegexForm, type RegexNode } from "@isoframe/standard/wire/regex-form";
import { mayRescan } from "./rescanning.ts";

/** Well within the memory that either allows itself. RE2 takes seconds to compile some larger ones. */
const MAX_SIZE = 20_000;
/** Rust's regex nests at most 250 deep. */
const MAX_DEPTH = 240;
/** Both match bytes, so a range beyond ASCII becomes an automaton for UTF-8. */
const WIDE_RANGE_SIZE = 32;

/** Roughly the number of states, with every counted repeat written out. */
function sizeOf(node: RegexNode): number {
  if (node.kind === "group")
    return node.branches.flat().reduce((sum, part) => sum + sizeOf(part), node.branches.length);
  if (node.kind === "repeat")
    return (sizeOf(node.body) + 1) * (node.most === Infinity ? node.least + 1 : node.most);
  if (node.kind !== "class") return 1;
  const sizes = node.ranges.map(([, high]) => (high < 0x80 ? 1 : WIDE_RANGE_SIZE));
  return sizes.reduce((sum, size) => sum + size, node.isNegated ? WIDE_RANGE_SIZE : 0);
}

/** A group counts with its alternation and its sequence. */
function depthOf(node: RegexNode): number {
  if (node.kind === "group") return 3 + Math.max(0, ...node.branches.flat().map(depthOf));
  return node.kind === "repeat" ? 1 + depthOf(node.body) : 2;
}

/** Why such a library cannot run the call in linear time, if it cannot. */
export function regexRefusal(call: Call): string | undefined {
  if ((call.fn !== "contains" && call.fn !== "replace") || !call.options.regex) return undefined;
  const { pattern } = call.options;
  const { node } = checkRegexForm(pattern);
  if (sizeOf(node) > MAX_SIZE || depthOf(node) > MAX_DEPTH)
    return "the pattern may be too large for the library to compile";
  if (call.fn === "replace" && call.options.all && mayRescan(pattern))
    return "replacing every match of this pattern may take quadratic time";
  return undefined;
}
