/** When two errors are the same fault. */
import type { Cause } from "./report.ts";

const LONGEST_SUMMARY = 100;

/** What varies with the input: quoted text, numbers, and the names of dtypes. */
const PARTICULARS =
  /"(?:[^"\\]|\\.)*"|(?<!\w)'[^']*'|`[^`]*`|-?\b(?:\d[\d.,]*(?:e[+-]?\d+)?n?|Infinity)\b|\b(?:u?int|float)\d+\b|(?<=\b[a-z]_?)\d+\b/g;

/** The first line of a message, without its particulars. */
export function errorKey(message: string): string {
  return message
    .split("\n")[0]!
    .replace(PARTICULARS, "…")
    .replace(/ \(before the last statement\)$/, "");
}

/** Errors of one kind of message, thrown from one place, have one cause. */
export function errorCause(message: string, stack: readonly string[] = []): Cause {
  const kind = errorKey(message);
  const clipped = kind.length > LONGEST_SUMMARY ? `${kind.slice(0, LONGEST_SUMMARY)}…` : kind;
  const place = stack[0] === undefined ? "" : `, at ${stack[0]}`;
  return { kind: "error", key: kind + place, summary: clipped + place };
}
