/** How lists, structs and lambdas are written. */
import type { AnyStruct, Dtype } from "@isoframe/standard/dtypes";
import { isList, isStruct } from "@isoframe/standard/nested-dtypes";
import { identifier, storedNames, text } from "./syntax.ts";

export function pack(names: readonly string[], values: readonly string[]): string {
  return `struct_pack(${names.map((name, at) => `${identifier(name)} := ${values[at]!}`).join(", ")})`;
}

export function member(struct: string, name: string): string {
  return `struct_extract(${struct}, ${text(name)})`;
}

export function transform(list: string, parameters: string, body: string): string {
  return `list_transform(${list}, lambda ${parameters}: ${body})`;
}

const boundName = (position: number): string => `v${position}`;

/** A lambda has no way to name a value but to be called with it, here on a list of one. */
export function bind(id: string, values: readonly string[], body: string): string {
  const names = values.map((_, at) => boundName(at));
  return `${transform(`[${pack(names, values)}]`, id, body)}[1]`;
}

export function bound(id: string, position: number): string {
  return member(id, boundName(position));
}

/** A copy of a struct with these fields, null where it is. `struct` must be short. */
export function repack(struct: string, dtype: AnyStruct, values: readonly string[]): string {
  return `CASE WHEN ${struct} IS NOT NULL THEN ${pack(storedNames(dtype), values)} END`;
}

/** The parameter for the elements of a list at this depth within a column. */
export const elementAt = (depth: number): string => identifier(`#element${depth}`);

/** A column with each value at its bottom converted. What `convert` leaves alone is not copied. */
export function mapLeaves(
  sql: string,
  dtype: Dtype,
  convert: (leaf: string, dtype: Dtype) => string,
  depth = 0,
): string {
  if (isList(dtype)) {
    const element = elementAt(depth);
    const converted = mapLeaves(element, dtype.inner, convert, depth + 1);
    return converted === element ? sql : transform(sql, element, converted);
  }
  if (!isStruct(dtype)) return convert(sql, dtype);
  const members = storedNames(dtype).map((name) => member(sql, name));
  const converted = dtype.fields.map((field, at) =>
    mapLeaves(members[at]!, field.dtype, convert, depth),
  );
  return converted.every((one, at) => one === members[at]) ? sql : repack(sql, dtype, converted);
}
