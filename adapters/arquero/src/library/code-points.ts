/** Arquero orders strings by UTF-16 unit, which puts the astral planes below U+E000. */
import { type ArqueroScope, computed, type Value } from "./scope.ts";

export const ASTRAL = /[\u{10000}-\u{10ffff}]/gu;

/**
 * Text whose order by unit is the value's order by code point: U+FFFF goes before each astral
 * character, and a U+FFFF of the value's own is told apart by a NUL after it.
 */
export function codePointKey(value: Value): Value {
  const { scope, code } = value;
  const marked = `op.replace(${code}, ${scope.parameter(/\uffff/g)}, "$&\\0")`;
  return computed([value], `op.replace(${marked}, ${scope.parameter(ASTRAL)}, "\\uffff$&")`);
}

export function fromCodePointKey(code: string, scope: ArqueroScope): string {
  return `op.replace(${code}, ${scope.parameter(/(\uffff)\0|\uffff/g)}, "$1")`;
}
