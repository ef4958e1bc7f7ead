/**
 * Finds every match in one pass. RE2 and its kin search anew after each match, which is quadratic
 * for `a*b|a` on a run of "a": each search reads to the end before it settles for one letter. Here
 * the next search runs beside the threads that may still better the last match, at a lower priority.
 */
import { accepts } from "./character-sets.ts";
import type { Program } from "./program.ts";

interface Thread {
  readonly state: number;
  /** Where its match would start. */
  readonly start: number;
  /** How many bounds of matches come before its own. */
  readonly earlier: number;
}

/** The start and the end of each match in turn, for a pattern that cannot match the empty string. */
export function allMatches({ states, entry }: Program, text: string): number[] {
  const bounds: number[] = [];
  const visited = new Int32Array(states.length);
  const pending: number[] = [];
  // The arrays are cut by these counts, since setting a length is slow.
  let waiting = 0;
  let found = 0;
  let visit = 0;
  let at = 0;
  let code = 0;
  let advanced: Thread[] = [];

  /** Takes a thread over the character at `at` in every way, unless it comes to a match first. */
  function reachesMatch({ state: first, start, earlier }: Thread): boolean {
    pending[waiting++] = first;
    while (waiting > 0) {
      const index = pending[--waiting]!;
      if (visited[index] === visit) continue;
      visited[index] = visit;
      const state = states[index]!;
      if (state.kind === "match") {
        waiting = 0;
        return true;
      }
      if (state.kind === "fork") {
        for (let last = state.targets.length - 1; last >= 0; last--)
          pending[waiting++] = state.targets[last]!;
      } else if (state.kind === "read") {
        if (accepts(state.accepted, code)) advanced.push({ state: state.next, start, earlier });
      } else if (at === (state.kind === "start" ? 0 : text.length)) {
        pending[waiting++] = state.next;
      }
    }
    return false;
  }

  for (; at <= text.length; at += code > 0xffff ? 2 : 1) {
    const threads = advanced;
    advanced = [];
    code = text.codePointAt(at) ?? 0;
    visit++;
    const winner = threads.find(reachesMatch);
    if (winner !== undefined) {
      // What was found since the winner began gives way to it, as do the threads after it.
      found = winner.earlier;
      bounds[found++] = winner.start;
      bounds[found++] = at;
      // The winner left forks half explored, which the next search must be free to enter.
      visit++;
    }
    reachesMatch({ state: entry, start: at, earlier: found });
  }
  bounds.length = found;
  return bounds;
}
