/** A seeded stream of numbers. Streams of different names do not depend on each other. */
export interface Random {
  /** From 0 up to 1, with 53 bits, so that ties are as good as absent. */
  fraction(): number;
  /** A whole number, both ends included. */
  between(least: number, most: number): number;
  pick<Item>(items: readonly Item[]): Item;
}

/** Spreads each bit of a 32-bit word over all of them. */
export function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}

export function hashText(text: string): number {
  let hash = text.length;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return scramble(hash);
}

export function randomStream(seed: number, name: string): Random {
  let state = hashText(`${seed} ${name}`);
  const word = (): number => scramble((state = (state + 0x9e3779b9) | 0));
  const between = (least: number, most: number): number =>
    least + Math.floor((word() / 2 ** 32) * (most - least + 1));
  return {
    fraction: () => (word() * 2 ** 21 + (word() >>> 11)) / 2 ** 53,
    between,
    pick: (items) => items[between(0, items.length - 1)]!,
  };
}
