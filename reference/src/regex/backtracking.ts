/** An upper bound on the work of a backtracking engine, which tells where `RegExp` is safe to use. */
import { checkRegexForm, type RegexNode } from "@isoframe/standard/wire/regex-form";
import { charactersOf } from "./character-sets.ts";

/** At its worst, `RegExp` does this many steps in about the time that the linear engine takes at its own. */
const STEPS_PER_CHARACTER = 2048;
/** No JavaScript engine has longer strings. */
const MAX_LENGTH = 2 ** 31;

export const TOO_LONG_TO_BACKTRACK = "RegExp may take more than linear time for this pattern";

/** The cost of trying everything that a part of a pattern can do from one position. */
interface Cost {
  readonly steps: number;
  /** How many times it can succeed, each of which tries what follows anew. */
  readonly exits: number;
}

/** Whether `next` fails at once wherever a run of one class stops early. */
function endsRun(run: RegexNode, next: RegexNode | undefined): boolean {
  if (run.kind !== "repeat" || run.body.kind !== "class" || next === undefined) return false;
  const first = next.kind === "repeat" && next.least > 0 ? next.body : next;
  if (first.kind !== "class") return first.kind === "end";
  return (charactersOf(run.body) & charactersOf(first)) === 0n;
}

function costOfSequence(nodes: readonly RegexNode[], length: number, isLast: boolean): Cost {
  let steps = 1;
  let exits = 1;
  for (const [at, node] of nodes.entries()) {
    const cost = costOf(node, length, isLast && at === nodes.length - 1);
    const isForced = endsRun(node, nodes[at + 1]);
    steps += exits * (isForced ? cost.steps + cost.exits : cost.steps);
    if (!isForced) exits *= cost.exits;
  }
  return { steps, exits };
}

/** `isLast` says that nothing follows the node, so that its first success ends the search. */
function costOf(node: RegexNode, length: number, isLast: boolean): Cost {
  if (node.kind === "group") {
    const costs = node.branches.map((branch) => costOfSequence(branch, length, isLast));
    return costs.reduce((a, b) => ({ steps: a.steps + b.steps, exits: a.exits + b.exits }));
  }
  if (node.kind !== "repeat") return { steps: 1, exits: 1 };
  // What a last run reads beyond its least is part of the match, and so is read only once.
  const most = isLast && node.body.kind === "class" ? node.least : node.most;
  // A body takes a character at least.
  const rounds = Math.min(most, length);
  const counts = Math.max(rounds - node.least, 0) + 1;
  const body = costOf(node.body, length, false);
  const paths = body.exits === 1 ? 1 : body.exits ** rounds;
  return { steps: (rounds + 1) * paths * body.steps, exits: counts * paths };
}

function stepsPerCharacter(whole: RegexNode, length: number): number {
  let total = 0;
  for (const branch of whole.kind === "group" ? whole.branches : [[whole]]) {
    const { steps } = costOfSequence(branch, length, true);
    // Any other branch is tried from every position.
    total += branch[0]?.kind === "start" ? steps / length : steps;
  }
  return total;
}

/**
 * The length up to which backtracking is sure to take a bounded number of steps for each character,
 * in finding one match or all. It is `Infinity` for a pattern that is linear on every string, and
 * -1 for one that is not safe even on the empty string.
 */
export function backtrackingLimit(pattern: string): number {
  const { node } = checkRegexForm(pattern);
  for (let length = 1; length <= MAX_LENGTH; length *= 2)
    if (!(stepsPerCharacter(node, length) <= STEPS_PER_CHARACTER))
      return length === 1 ? -1 : length / 2;
  return Infinity;
}
