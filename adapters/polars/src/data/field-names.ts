import type { Dtype } from "@isoframe/standard/dtypes/dtype";
import { isList, isStruct } from "@isoframe/standard/dtypes/nested";
import { asStruct, element, type Expr, when } from "../library/expr.ts";
import { polarsName } from "../library/names.ts";

/**
 * Renames the fields, at any depth, whose names Polars could not be trusted with. A cast would not
 * do, since it matches fields by name. What has no such field is given back as it is.
 */
export function withFieldNames(value: Expr, dtype: Dtype, nameOf: (name: string) => string): Expr {
  if (isList(dtype)) {
    const renamed = withFieldNames(element, dtype.inner, nameOf);
    return renamed === element ? value : value.evaluate(renamed);
  }
  if (!isStruct(dtype)) return value;
  const names = dtype.fields.map(({ name }) => name);
  const held = names.map(polarsName);
  const named = (struct: Expr, as: string[]): Expr =>
    held.every((name, at) => name === names[at])
      ? struct
      : struct.call({ StructExpr: { RenameFields: as } });
  const readable = named(value, held);
  const members = held.map((name) => readable.field(name));
  const renamed = members.map((one, at) => withFieldNames(one, dtype.fields[at]!.dtype, nameOf));
  const struct = renamed.every((one, at) => one === members[at])
    ? value
    : when(value.isNotNull(), asStruct(renamed.map((one, at) => one.alias(held[at]!))));
  return named(struct, names.map(nameOf));
}
