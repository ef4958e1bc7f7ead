/**
 * An engine like RE2 finds one match in linear time, but may read far past its end to rule out a
 * better one, and then reads that again for the next. This tells for which patterns it can happen.
 */
import { accepts } from "./character-sets.ts";
import { type Program, programOf } from "./program.ts";

/** A pattern that takes more steps than this to examine is taken to rescan. */
const MAX_STEPS = 200_000;

/** A character from each stretch of code points that the pattern treats alike. */
function alphabetOf({ states }: Program): number[] {
  const classes = new Set(
    states.flatMap((state) => (state.kind === "read" ? [state.accepted] : [])),
  );
  const edges = [...classes].flatMap(({ ranges }) =>
    ranges.flatMap(([low, high]) => [low, high + 1]),
  );
  return [...new Set([0, ...edges])];
}

/**
 * Reading is wasted without bound only by a thread that stays in a loop while whole matches go by,
 * and comes to no match itself. This looks for a text on which that happens.
 */
export function mayRescan(pattern: string): boolean {
  const program = programOf(pattern);
  const { states, entry, loops } = program;
  const alphabet = alphabetOf(program);
  const isMatch = (index: number): boolean => states[index]!.kind === "match";
  let steps = 0;

  /** The states that follow without reading. Anchors fail, as they do in the middle of a text. */
  function closure(from: readonly number[]): number[] {
    const found = new Set(from);
    for (const index of found) {
      const state = states[index]!;
      if (state.kind === "fork") for (const target of state.targets) found.add(target);
    }
    steps += found.size;
    return [...found].sort((a, b) => a - b);
  }

  function after(from: readonly number[], code: number): number[] {
    steps += from.length;
    return closure(
      from.flatMap((index) => {
        const state = states[index]!;
        return state.kind === "read" && accepts(state.accepted, code) ? [state.next] : [];
      }),
    );
  }

  for (const [first, last] of loops) {
    const isInLoop = (index: number): boolean => first <= index && index <= last;
    /** The states of the thread in the loop, and those of a search that runs beside it. */
    const pairs = new Map<string, readonly [number[], number[]]>();
    const start = closure([entry]);
    for (let index = first; index <= last; index++)
      if (states[index]!.kind === "read") pairs.set(String(index), [[index], start]);

    for (const pair of pairs.values()) {
      for (const code of alphabet) {
        if (steps > MAX_STEPS) return true;
        const looping = after(pair[0], code);
        if (looping.some(isMatch) || !looping.some(isInLoop)) continue;
        const searching = after(pair[1], code);
        if (searching.some(isMatch)) return true;
        if (searching.length > 0) pairs.set(`${looping}/${searching}`, [looping, searching]);
      }
    }
  }
  return false;
}
