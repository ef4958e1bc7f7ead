/** Danfo.js sees a string as UTF-16 units, where the standard sees code points. */
import type { Cells } from "./table.ts";

const SURROGATE = /[\ud800-\udfff]/;
const FROM_SURROGATES_UP = /[\ud800-\u{10ffff}]/gu;

export function hasSurrogate(cells: Cells): boolean {
  return cells.some((cell) => typeof cell === "string" && SURROGATE.test(cell));
}

/** Text whose order by unit is the order of `text` by code point. */
export function inCodePointOrder(text: string): string {
  return text.replace(FROM_SURROGATES_UP, (character) => {
    const point = character.codePointAt(0)!;
    return String.fromCharCode(0xd800 + (point >> 16), point & 0xffff);
  });
}
