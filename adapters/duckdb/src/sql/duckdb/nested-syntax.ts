/** How lists, structs and lambdas are written. */
import type { AnyStruct, Dtype } from "@isoframe/standard/dtypes";
import { LimitError } from "@isoframe/standard/errors";
import { isList, isStruct } from "@isoframe/standard/nested-dtypes";
import { identifier, storedNames, text } from "./syntax.ts";

/** The time that DuckDB takes to bind a lambda doubles with each one that lies around it. */
export const MAX_LAMBDA_DEPTH = 12;

export function pack(names: readonly string[], values: readonly string[]): string {
  return `struct_pack(${names.map((name, at) => `${identifier(name)} := ${values[at]!}`).join(", ")})`;
}

export function member(struct: string, name: string): string {
  return `struct_extract(${struct}, ${text(name)})`;
}

export function transform(list: string, parameters: string, body: string): string {
  return `list_transform(${list}, lambda ${parameters}: ${body})`;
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
    if (converted === element) return sql;
    if (depth < MAX_LAMBDA_DEPTH) return transform(sql, element, converted);
    throw new LimitError(
      `DuckDB's limit here for converting the values in lists is ${MAX_LAMBDA_DEPTH} lists deep.`,
      "Explode the outer lists first.",
    );
  }
  if (!isStruct(dtype)) return convert(sql, dtype);
  const members = storedNames(dtype).map((name) => member(sql, name));
  const converted = dtype.fields.map((field, at) =>
    mapLeaves(members[at]!, field.dtype, convert, depth),
  );
  return converted.every((one, at) => one === members[at]) ? sql : repack(sql, dtype, converted);
}
