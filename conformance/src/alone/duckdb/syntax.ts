/** Names and text in SQL, and SQL in a script. */
import { absent } from "../phrasebook.ts";

/** Only short names go without quotes, since few of DuckDB's keywords are short. */
const PLAIN_NAME = /^(?:[a-z]\d*|id|key|pos|size|len|state|item|value|variable)$/;

/** What cannot be seen in a query, or would not survive being pasted. */
const UNSEEN = /((?! )[\p{C}\p{Z}])/u;

/** Whether SQL can stand beside an operator as it is. */
const IS_PRIMARY = /^(?:\w+|"[^"]*"|'[^']*'|\w+\([^()]*\)|(?:[\w.]+|'[^']*'|\(-[\d.]+\))::\w+)$/;

export function identifier(name: string): string {
  return PLAIN_NAME.test(name) ? name : `"${name.replaceAll('"', '""')}"`;
}

export function identifiers(names: readonly string[]): string {
  return names.map(identifier).join(", ");
}

export function quoted(value: string): string {
  return `'${value.replaceAll("'", "''")}'`;
}

export function text(value: string): string {
  if (/\p{Cs}/u.test(value)) absent("DuckDB's text is UTF-8, which has no lone surrogates.");
  const parts = value.split(UNSEEN).filter((part) => part !== "");
  if (parts.length === 0) return "''";
  const written = parts.map((part) =>
    UNSEEN.test(part) ? `chr(${part.codePointAt(0)!})` : quoted(part),
  );
  return written.length === 1 ? written[0]! : `(${written.join(" || ")})`;
}

export function operand(sql: string): string {
  return IS_PRIMARY.test(sql) ? sql : `(${sql})`;
}

function escaped(line: string): string {
  return line
    .replaceAll(/[\\`]|\$(?=\{)/g, "\\$&")
    .replaceAll(new RegExp(UNSEEN, "gu"), (one) => `\\u{${one.codePointAt(0)!.toString(16)}}`);
}

/** The call that runs these lines. Where it can, it holds them just as the shell takes them. */
export function queryCall(lines: readonly string[]): string {
  const block = (written: readonly string[]): string => `\`\n  ${written.join("\n  ")}\n\``;
  const isRaw =
    lines.some((line) => line.includes("\\")) &&
    !lines.some((line) => /`|\$\{/.test(line) || UNSEEN.test(line));
  return `connection.query(${isRaw ? `String.raw${block(lines)}` : block(lines.map(escaped))})`;
}
