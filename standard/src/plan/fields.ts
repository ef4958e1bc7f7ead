import type { Field } from "../data/column-data.ts";
import { ColumnNotFoundError, DuplicateColumnError, show } from "../errors.ts";
import type { ColumnReference } from "./expression.ts";

/** A wide frame that is asked about more often than this gets an index. */
const SEARCHES_BEFORE_INDEXING = 16;
const indexes = new WeakMap<readonly Field[], Map<string, number> | number>();

/** The position of the field with this name, or -1. */
export function fieldIndex(fields: readonly Field[], name: string): number {
  if (fields.length > SEARCHES_BEFORE_INDEXING) {
    const known = indexes.get(fields) ?? 0;
    if (typeof known !== "number") return known.get(name) ?? -1;
    indexes.set(
      fields,
      known < SEARCHES_BEFORE_INDEXING
        ? known + 1
        : new Map(fields.map((field, index) => [field.name, index])),
    );
  }
  return fields.findLastIndex((field) => field.name === name);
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
