/** Matching in linear time, by RE2JS. A bundle has this in a chunk of its own. */
import { RE2JS } from "re2js";
import { allMatches } from "./all-matches.ts";
import { type Program, programOf } from "./program.ts";

/** RE2JS may read the rest of a string for each match, which only a short one can afford. */
const MAX_RESCANNED_LENGTH = 64;

export function tester(pattern: string): (text: string) => boolean {
  const expression = RE2JS.compile(pattern);
  return (text) => expression.test(text);
}

export function replacer(
  pattern: string,
  replacement: string,
  all: boolean,
): (text: string) => string {
  let expression: RE2JS | undefined;
  let program: Program | undefined;

  function boundsIn(text: string): number[] {
    if (all && text.length > MAX_RESCANNED_LENGTH)
      return allMatches((program ??= programOf(pattern)), text);
    const matcher = (expression ??= RE2JS.compile(pattern)).matcher(text);
    const bounds: number[] = [];
    while ((all || bounds.length === 0) && matcher.find())
      bounds.push(matcher.start(), matcher.end());
    return bounds;
  }

  return (text) => {
    const bounds = boundsIn(text);
    let result = text.slice(0, bounds[0]);
    for (let end = 1; end < bounds.length; end += 2)
      result += replacement + text.slice(bounds[end], bounds[end + 1]);
    return result;
  };
}
