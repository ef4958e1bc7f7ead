/** How lists, structs and lambdas are written. */
import { lambda, named, sql } from "@isoframe/sql/tree/build";
import type { NameNode, Sql } from "@isoframe/sql/tree/nodes";
import type { AnyStruct, Dtype } from "@isoframe/standard/dtypes/dtype";
import { LimitError } from "@isoframe/standard/basics/errors";
import { isList, isStruct } from "@isoframe/standard/dtypes/nested";
import { storedNames, text } from "./syntax.ts";

/** The time that DuckDB takes to bind a lambda doubles with each one that lies around it. */
export const MAX_LAMBDA_DEPTH = 12;

export function pack(names: readonly string[], values: readonly Sql[]): Sql {
  return sql`struct_pack(${names.map((name, at) => sql`${named(name)} := ${values[at]!}`)})`;
}

export function member(struct: Sql, name: string): Sql {
  return sql`struct_extract(${struct}, ${text(name)})`;
}

export function transform(list: Sql, parameters: readonly NameNode[], body: Sql): Sql {
  return sql`list_transform(${list}, ${lambda(parameters, body)})`;
}

/** A copy of a struct with these fields, null where it is. `struct` must be short. */
export function repack(struct: Sql, dtype: AnyStruct, values: readonly Sql[]): Sql {
  return sql`CASE WHEN ${struct} IS NOT NULL THEN ${pack(storedNames(dtype), values)} END`;
}

/** The parameter for the elements of a list at this depth within a column. */
export const elementAt = (depth: number): NameNode => named(`#element${depth}`);

/** A column with each value at its bottom converted. What `convert` leaves alone is not copied. */
export function mapLeaves(
  operand: Sql,
  dtype: Dtype,
  convert: (leaf: Sql, dtype: Dtype) => Sql,
  depth = 0,
): Sql {
  if (isList(dtype)) {
    const element = elementAt(depth);
    const converted = mapLeaves(element, dtype.inner, convert, depth + 1);
    if (converted === element) return operand;
    if (depth < MAX_LAMBDA_DEPTH) return transform(operand, [element], converted);
    throw new LimitError(
      `DuckDB's limit here for converting the values in lists is ${MAX_LAMBDA_DEPTH} lists deep.`,
      "Explode the outer lists first.",
    );
  }
  if (!isStruct(dtype)) return convert(operand, dtype);
  const members = storedNames(dtype).map((name) => member(operand, name));
  const converted = dtype.fields.map((field, at) =>
    mapLeaves(members[at]!, field.dtype, convert, depth),
  );
  return converted.every((one, at) => one === members[at])
    ? operand
    : repack(operand, dtype, converted);
}
