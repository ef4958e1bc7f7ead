/** Which characters a class of a pattern holds. */
import type { RegexNode } from "@isoframe/standard/wire/regex-form";

export type CharacterClass = Extract<RegexNode, { kind: "class" }>;

const ASCII = (1n << 128n) - 1n;
const BEYOND_ASCII = 1n << 128n;

export function accepts({ isNegated, ranges }: CharacterClass, code: number): boolean {
  for (const [low, high] of ranges) if (low <= code && code <= high) return !isNegated;
  return isNegated;
}

/** A bit for each ASCII character of the class, and one that says that it may hold others. */
export function charactersOf({ isNegated, ranges }: CharacterClass): bigint {
  let set = 0n;
  for (const [low, high] of ranges)
    set |= (2n << BigInt(Math.min(high, 128))) - (1n << BigInt(Math.min(low, 128)));
  return isNegated ? (~set & ASCII) | BEYOND_ASCII : set;
}
