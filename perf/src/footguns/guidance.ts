import { FOOTGUN_RULES, type FootgunRule } from "@isoframe/reports/footguns";
import { show, ValueError } from "@isoframe/standard/basics/errors";

/** What each rule flags, and the usual way to mend it. */
export const GUIDANCE: Readonly<Record<FootgunRule, { summary: string; rewrite: string }>> = {
  "repeated-execution": {
    summary: "A costly step runs again for each result that is built on it.",
    rewrite:
      "Compute the results together with collectAll([a, b]), or persist() the frame that they share.",
  },
  "execution-in-loop": {
    summary: "A loop starts an execution for each column, group or iteration.",
    rewrite:
      "Build the frames or scalars in the loop, and compute them after it with one collectAll().",
  },
  "early-collect": {
    summary: "A frame is collected, and most of its rows are then filtered or aggregated away.",
    rewrite: "Move collect() after the filter or the aggregation.",
  },
  "unused-columns": {
    summary: "Many columns are collected, and few are read.",
    rewrite: "select() the columns that are needed before collect().",
  },
  "row-by-row": {
    summary: "getValue() or iterRows() visits the rows one at a time.",
    rewrite:
      'Write an expression over whole columns, such as col("a").mul(col("b")).sum(). If JS must see the values, read them at once with toValues() or toRows().',
  },
  "cross-frame-alignment": {
    summary:
      "Columns of different frames are combined by position, so both frames must be computed first.",
    rewrite: "Compute both columns in one frame with col(), or join() the frames on a key.",
  },
  "undefined-order": {
    summary: "An operation depends on the order of rows that groupBy() or join() has left in none.",
    rewrite: "sort() the rows first, or give over() an orderBy.",
  },
  "emulated-step": {
    summary: "Many rows leave the library for an operation that it lacks.",
    rewrite:
      "Filter or aggregate before this step, or use an operation that explain() shows as native.",
  },
  "repeated-conversion": {
    summary: "The same data is moved between libraries again and again.",
    rewrite:
      "Convert once and keep the result, and do all the work of one library before moving on.",
  },
  "join-explosion": {
    summary: "A many-to-many join makes far more rows than its inputs have.",
    rewrite:
      'Aggregate or unique() one side by the key first, add the missing key, or use how: "semi" if only a match matters.',
  },
};

/** The names as rules. `what` says where they were given. */
export function checkRules(what: string, names: unknown): FootgunRule[] {
  if (!Array.isArray(names))
    throw new ValueError(`${what} needs an array of rules, not ${show(names)}.`);
  const at = names.findIndex((name) => !FOOTGUN_RULES.includes(name as FootgunRule));
  if (at < 0) return names as FootgunRule[];
  throw new ValueError(
    `${what} names ${show(names[at])}, which is not a rule.`,
    `The rules are: ${FOOTGUN_RULES.join(", ")}.`,
  );
}
