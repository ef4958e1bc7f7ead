/** Reading the name of a column's type, as DESCRIBE gives it. */
import { MAX_DTYPE_DEPTH } from "@isoframe/standard/limits";

export type NativeType =
  | { readonly kind: "leaf"; readonly name: string }
  | { readonly kind: "list"; readonly inner: NativeType; readonly isFixed: boolean }
  | { readonly kind: "struct"; readonly fields: readonly NativeField[] };

interface NativeField {
  readonly name: string;
  readonly type: NativeType;
}

const LIST = /^(.*)\[(\d*)\]$/s;
const STRUCT = /^STRUCT\((.*)\)$/s;
const FIELD = /^(?:"((?:[^"]|"")*)"|([^\s("]+)) (.*)$/s;
const PUNCTUATION = /"[^"]*"|'[^']*'|[(),]/g;

/** The parts between the commas that are in no quotes or parentheses. */
function splitMembers(members: string): string[] {
  const parts: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: mark, index } of members.matchAll(PUNCTUATION)) {
    if (mark === "(") depth++;
    else if (mark === ")") depth--;
    else if (mark === "," && depth === 0) {
      parts.push(members.slice(start, index));
      start = index + ", ".length;
    }
  }
  return [...parts, members.slice(start)];
}

/** A struct without field names is a leaf, and so is whatever lies deeper than a dtype may. */
export function parseType(name: string, depth = 0): NativeType {
  const leaf = { kind: "leaf", name } as const;
  if (depth === MAX_DTYPE_DEPTH) return leaf;
  const [, inner, size] = LIST.exec(name) ?? [];
  if (inner !== undefined)
    return { kind: "list", inner: parseType(inner, depth + 1), isFixed: size !== "" };
  const [, members] = STRUCT.exec(name) ?? [];
  if (members === undefined) return leaf;
  const fields: NativeField[] = [];
  for (const part of splitMembers(members)) {
    const [, quoted, plain, type] = FIELD.exec(part) ?? [];
    if (type === undefined) return leaf;
    fields.push({ name: plain ?? quoted!.replaceAll('""', '"'), type: parseType(type, depth + 1) });
  }
  return { kind: "struct", fields };
}
