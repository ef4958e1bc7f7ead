/** Reading and writing the name of a column's type, as DESCRIBE gives it. */
import { MAX_DTYPE_DEPTH } from "@isoframe/standard/basics/limits";
import { identifier } from "../dialect/syntax.ts";

/** A list has the `size` "", and an ARRAY its length. A tuple is a struct without field names. */
export type NativeType =
  | { readonly kind: "leaf"; readonly name: string }
  | { readonly kind: "list"; readonly inner: NativeType; readonly size: string }
  | { readonly kind: "struct" | "union"; readonly fields: readonly NativeField[] }
  | { readonly kind: "map" | "tuple"; readonly members: readonly NativeType[] };

interface NativeField {
  readonly name: string;
  readonly type: NativeType;
}

const LIST = /^(.*)\[(\d*)\]$/s;
const COMPOSITE = /^(STRUCT|UNION|MAP)\((.*)\)$/s;
const ENUM = /^ENUM\((.*)\)$/s;
const ZONED = /^TIME(STAMP)? WITH TIME ZONE/;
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

/** `undefined` for a struct whose fields have no names. */
function parseFields(parts: readonly string[], depth: number): NativeField[] | undefined {
  // Only a zoned type has a space that could be taken for the end of a name.
  const matches = parts.map((part) => (ZONED.test(part) ? null : FIELD.exec(part)));
  if (!matches.every((match) => match !== null)) return undefined;
  return matches.map(([, quoted, plain, type]) => ({
    name: plain ?? quoted!.replaceAll('""', '"'),
    type: parseType(type!, depth + 1),
  }));
}

/** Whatever lies deeper than a dtype may is a leaf. */
export function parseType(name: string, depth = 0): NativeType {
  const leaf = { kind: "leaf", name } as const;
  if (depth === MAX_DTYPE_DEPTH) return leaf;
  const [, inner, size] = LIST.exec(name) ?? [];
  if (inner !== undefined) return { kind: "list", inner: parseType(inner, depth + 1), size: size! };
  const [, kind, members] = COMPOSITE.exec(name) ?? [];
  if (members === undefined) return leaf;
  const parts = splitMembers(members);
  const fields = kind === "MAP" ? undefined : parseFields(parts, depth);
  if (fields !== undefined) return { kind: kind === "UNION" ? "union" : "struct", fields };
  const types = parts.map((part) => parseType(part, depth + 1));
  return { kind: kind === "MAP" ? "map" : "tuple", members: types };
}

/** The type in SQL, with `rename` applied to each leaf. SQL must name a tuple's members. */
export function writeType(type: NativeType, rename = (leaf: string): string => leaf): string {
  const write = (inner: NativeType): string => writeType(inner, rename);
  switch (type.kind) {
    case "leaf":
      return rename(type.name);
    case "list":
      return `${write(type.inner)}[${type.size}]`;
    case "map":
      return `MAP(${type.members.map(write).join(", ")})`;
    case "tuple":
      return `STRUCT(${type.members.map((one, at) => `"${at}" ${write(one)}`).join(", ")})`;
    default: {
      const fields = type.fields.map((field) => `${identifier(field.name)} ${write(field.type)}`);
      return `${type.kind.toUpperCase()}(${fields.join(", ")})`;
    }
  }
}

/** The type and every type within it. */
export function typesIn(type: NativeType): NativeType[] {
  if (type.kind === "leaf") return [type];
  if (type.kind === "list") return [type, ...typesIn(type.inner)];
  const members = "members" in type ? type.members : type.fields.map((field) => field.type);
  return [type, ...members.flatMap(typesIn)];
}

export function hasTuples(name: string): boolean {
  return typesIn(parseType(name)).some(({ kind }) => kind === "tuple");
}

/** The values of an ENUM in their declared order; `undefined` for any other type. */
export function enumValues(name: string): string[] | undefined {
  const [, members] = ENUM.exec(name) ?? [];
  if (members === undefined) return undefined;
  return (members.match(/(?:'[^']*')+/g) ?? []).map((one) =>
    one.slice(1, -1).replaceAll("''", "'"),
  );
}
