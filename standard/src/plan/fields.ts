import type { Field } from "../data/column-data.ts";
import { ColumnNotFoundError, DuplicateColumnError, show } from "../basics/errors.ts";
import type { ColumnReference } from "./expression.ts";

/** Up to this many fields are searched one by one. */
const NARROW = 16;

/**
 * For wide frames: a position for each of their names. Frames that extend one another share a map,
 * so a long chain of steps builds only one, and a position in it has to be confirmed.
 */
const indexes = new WeakMap<readonly Field[], Map<string, number>>();

function indexOf(fields: readonly Field[]): Map<string, number> {
  let index = indexes.get(fields);
  if (index === undefined) {
    index = new Map();
    for (let at = 0; at < fields.length; at++) index.set(fields[at]!.name, at);
    indexes.set(fields, index);
  }
  return index;
}

/** The position of the field with this name, or -1. */
export function fieldIndex(fields: readonly Field[], name: string): number {
  if (fields.length > NARROW) {
    const at = indexOf(fields).get(name) ?? -1;
    if (at < 0 || fields[at]?.name === name) return at;
    // Another extension of the same frame put the name elsewhere: this one needs a map of its own.
    indexes.delete(fields);
    return indexOf(fields).get(name) ?? -1;
  }
  return fields.findIndex((field) => field.name === name);
}

/** Gives `fields`, having noted that they start with the names of `base`, in the same order. */
export function extending(base: readonly Field[], fields: readonly Field[]): readonly Field[] {
  if (base.length <= NARROW) return fields;
  const index = indexOf(base);
  for (let at = base.length; at < fields.length; at++) {
    if (!index.has(fields[at]!.name)) index.set(fields[at]!.name, at);
  }
  indexes.set(fields, index);
  return fields;
}

export function requireField(fields: readonly Field[], name: string): Field {
  const field = fields[fieldIndex(fields, name)];
  if (field !== undefined) return field;
  const loosely = (text: unknown): string => String(text).toLowerCase().replace(/[\s_]/g, "");
  const close = fields.find((other) => loosely(other.name) === loosely(name));
  const listed = fields.slice(0, 12).map((other) => show(other.name));
  if (fields.length > listed.length) listed.push(`and ${fields.length - listed.length} more`);
  throw new ColumnNotFoundError(
    `there is no column ${show(name)}.`,
    close === undefined
      ? `The columns are: ${listed.join(", ") || "none"}.`
      : `Did you mean ${show(close.name)}?`,
  );
}

export function fieldNames(fields: readonly Field[]): string[] {
  return fields.map((field) => field.name);
}

export function referenceTo({ name, dtype }: Field): ColumnReference {
  return { kind: "column", name, dtype };
}

export function checkDistinctNames(names: readonly string[], remedy: string): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) {
      throw new DuplicateColumnError(`two columns would be named ${show(name)}.`, remedy);
    }
    seen.add(name);
  }
}

/** Hands out column names that are not among `fields`, and none of them twice. */
export function nameSource(fields: readonly Field[]): (preferred?: string) => string {
  const given = new Set<string>();
  let counter = 0;
  return (preferred) => {
    let name = preferred ?? `#${++counter}`;
    while (given.has(name) || fieldIndex(fields, name) >= 0) name = `#${++counter}`;
    given.add(name);
    return name;
  };
}
