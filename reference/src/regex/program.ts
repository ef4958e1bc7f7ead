/** A pattern as a nondeterministic automaton, whose forks are in the order that they are tried. */
import { checkRegexForm, type RegexNode } from "@isoframe/standard/wire/regex-form";
import type { CharacterClass } from "./character-sets.ts";

export type State =
  | { readonly kind: "match" }
  | { readonly kind: "start" | "end"; readonly next: number }
  | { readonly kind: "read"; readonly accepted: CharacterClass; readonly next: number }
  | { readonly kind: "fork"; readonly targets: number[] };

export interface Program {
  readonly states: readonly State[];
  readonly entry: number;
  /** The first and the last state of each repeat that has no bound. */
  readonly loops: readonly (readonly [number, number])[];
}

export function programOf(pattern: string): Program {
  const states: State[] = [{ kind: "match" }];
  const loops: [number, number][] = [];
  const add = (state: State): number => states.push(state) - 1;

  /** Adds the states of a node that goes on to `next`, and gives the first of them. */
  function compile(next: number, node: RegexNode): number {
    if (node.kind === "class") return add({ kind: "read", accepted: node, next });
    if (node.kind === "group") {
      const targets = node.branches.map((branch) => branch.reduceRight(compile, next));
      return targets.length === 1 ? targets[0]! : add({ kind: "fork", targets });
    }
    if (node.kind !== "repeat") return add({ kind: node.kind, next });

    const { body, least, most, isLazy } = node;
    const choice = (again: number): number[] => (isLazy ? [next, again] : [again, next]);
    let first = next;
    let required = least;
    if (most === Infinity) {
      // The last required round is the loop's own, or nested loops would double at each level.
      const targets: number[] = [];
      const loop = add({ kind: "fork", targets });
      const round = compile(loop, body);
      targets.push(...choice(round));
      loops.push([loop, states.length - 1]);
      first = least === 0 ? loop : round;
      required--;
    } else {
      for (let count = least; count < most; count++)
        first = add({ kind: "fork", targets: choice(compile(first, body)) });
    }
    for (let count = 0; count < required; count++) first = compile(first, body);
    return first;
  }

  return { states, loops, entry: compile(0, checkRegexForm(pattern).node) };
}
