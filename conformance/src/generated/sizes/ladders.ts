/**
 * The sizes that are tried. The top of a ladder finds whatever is wrong beyond some size, and the
 * rungs find what is wrong only between two, or at a full block.
 */
import fc from "fast-check";
import { type Case, range } from "../../case/case.ts";
import type { Family } from "../generators/define.ts";
import { spreadOf } from "../generators/families.ts";

/** Each power of two from `least` to `most`, with the numbers on either side of it. */
export function straddling(least: number, most: number): number[] {
  const sizes = new Set<number>();
  for (let power = least; power <= most; power *= 2)
    for (const size of [power - 1, power, power + 1]) sizes.add(size);
  return [...sizes];
}

/** For a size that costs only an expression or a row: every small one, then powers of two and ten. */
export function finely(most: number): number[] {
  const round = [10, 11, 12, 13, 20, 50, 100, 101, 1_000, 1_001].filter((size) => size < most);
  return [...new Set([...straddling(2, most), 6, ...round])].sort((x, y) => x - y);
}

const RUNGS = [2, 3, 5, 8, 13, 17, 33, 64, 65, 129, 257, 1_025, 4_097];

/** For a size that costs a case of its own. */
export function coarsely(most: number, least = 2): number[] {
  return RUNGS.filter((size) => size >= least && size <= most);
}

/** The positions among `count` that get a row of their own: all of a few, and always the last two. */
export function telling(count: number): number[] {
  return [...new Set([...spreadOf(range(count), 13), Math.max(0, count - 2), count - 1])].sort(
    (x, y) => x - y,
  );
}

/** The item for a rung, going round the list, so that variants share the cost of one ladder. */
export function inTurn<Item>(items: readonly Item[], rung: number): Item {
  return items[rung % items.length]!;
}

/** A size that is drawn at random lies between the low rungs, where a case costs little. */
const MOST_DRAWN = 40;

/** Cases for each size. One in four takes its tables through the library's own form. */
export function sweep<Size>(
  sizes: readonly Size[],
  casesAt: (size: Size, rung: number) => Case | Case[],
): Family {
  const atRung = (size: Size, rung: number): Case[] =>
    [casesAt(size, rung)]
      .flat()
      .map((subject, at) => ((rung + at) % 4 === 2 ? { ...subject, native: true } : subject));
  const [least, greatest] = [sizes[0]!, sizes.at(-1)!];
  const family: Family = {
    dtypes: atRung(least, 0)[0]!
      .tables.flat()
      .map(({ dtype }) => dtype),
    edges: () => sizes.flatMap(atRung),
  };
  if (typeof least !== "number" || least >= MOST_DRAWN) return family;
  const between = { min: least, max: Math.min(greatest as number, MOST_DRAWN) };
  return {
    ...family,
    random: () =>
      fc
        .tuple(fc.integer(between), fc.nat(59))
        .map(([size, rung]) => inTurn(atRung(size as Size, rung), size)),
  };
}
