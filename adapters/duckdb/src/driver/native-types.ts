/** DuckDB's own column types as the standard's dtypes. */
import { operation, sql } from "@isoframe/sql/tree/build";
import type { Sql } from "@isoframe/sql/tree/nodes";
import { type Field, packColumn } from "@isoframe/standard/data/column-data";
import { fieldOf } from "@isoframe/standard/data/field";
import { datetime, type Dtype } from "@isoframe/standard/dtypes/dtype";
import { listDtype, structDtype } from "@isoframe/standard/dtypes/nested";
import {
  elementAt,
  MAX_LAMBDA_DEPTH,
  member,
  repack,
  transform,
} from "../dialect/nested-syntax.ts";
import { cast, SQL_TYPES, storedNames } from "../dialect/syntax.ts";
import { enumValues, type NativeType, parseType, typesIn } from "./type-names.ts";

/** The ticks that DuckDB and Arrow use for an infinite timestamp. */
export const INFINITE_TICKS = 2n ** 63n - 1n;

const DECIMAL = /^(DECIMAL\(\d+,\d+\)|U?HUGEINT|BIGNUM|VARINT)$/;
/** These reach Arrow JS as bytes, in part or not at all, and their text is exact. */
const OTHER_TEXTUAL = /^(UUID|INTERVAL|TIME|TIME_NS|TIME WITH TIME ZONE|BIT|VARIANT)$/;
const NO_ARROW_FORM = /^(TIME_NS|VARIANT)$/;

/** The `library` of a field's `cameAs`, whose `type` is then the name that DESCRIBE gives. */
const LIBRARY = "duckdb";

/** The type that a column had in the database, if it has only moved since and its dtype does not say. */
export function originalType({ cameAs }: Field): string | undefined {
  return cameAs?.library === LIBRARY ? cameAs.type : undefined;
}

const SAME_VALUES = new Map(
  Object.entries(SQL_TYPES)
    .filter(([name]) => name !== "datetime" && name !== "duration")
    .map(([name, type]) => [type, name as Dtype]),
);

const TIMESTAMPS = new Map([
  ["TIMESTAMP_S", datetime("ms")],
  ["TIMESTAMP_MS", datetime("ms")],
  ["TIMESTAMP", datetime("us")],
  ["TIMESTAMP_NS", datetime("ns")],
  ["TIMESTAMP WITH TIME ZONE", datetime("us", "UTC")],
]);

/** Whether the type's values go out as text. Such a name is also safe to put into SQL. */
export function isTextual(type: string): boolean {
  return DECIMAL.test(type) || OTHER_TEXTUAL.test(type);
}

/** The exact text of a value of such a type. A decimal that is all fraction gets its leading zero. */
export function textOf(given: Sql, type: string): Sql {
  const written = cast(given, "string");
  return /^DECIMAL\((\d+),\1\)$/.test(type) ? sql`replace(${written}, '.', '0.')` : written;
}

export function isDecimal(type: string): boolean {
  return DECIMAL.test(type);
}

export function hasArrowForm(type: string): boolean {
  return !typesIn(parseType(type)).some(
    (one) => one.kind === "leaf" && NO_ARROW_FORM.test(one.name),
  );
}

interface Adopted {
  readonly dtype: Dtype;
  /** Gives the values in the form in which the backend keeps that dtype. */
  readonly value: Sql;
}

function adoptLeaf(type: string, value: Sql, isCollated: boolean): Adopted | undefined {
  if (type === "VARCHAR" && isCollated)
    return { dtype: "string", value: operation`${value} COLLATE "binary"` };
  const same = SAME_VALUES.get(type);
  if (same !== undefined) return { dtype: same, value };
  if (type === "UUID" || enumValues(type) !== undefined)
    return { dtype: "string", value: cast(value, "string") };
  const dtype = TIMESTAMPS.get(type);
  if (dtype === undefined) return undefined;
  // An infinite timestamp has no count of ticks in DuckDB, and must not turn into a null.
  const epoch = dtype.timeZone === undefined ? "'1970-01-01'" : "to_timestamp(0)";
  const infinite = sql`CASE WHEN ${value} > ${epoch} THEN ${INFINITE_TICKS} WHEN ${value} < ${epoch} THEN -${INFINITE_TICKS} END`;
  return { dtype, value: sql`coalesce(epoch_${dtype.unit}(${value}), ${infinite})` };
}

/** A list or a struct has a dtype if every leaf has one. It is copied only if something changes. */
function adopt(type: NativeType, value: Sql, isCollated: boolean, depth = 0): Adopted | undefined {
  if (type.kind === "leaf") return adoptLeaf(type.name, value, isCollated);
  if (type.kind === "list") {
    const element = elementAt(depth);
    const inner = adopt(type.inner, element, isCollated, depth + 1);
    if (inner === undefined) return undefined;
    const isSame = inner.value === element && type.size === "";
    if (!isSame && depth >= MAX_LAMBDA_DEPTH) return undefined;
    return {
      dtype: listDtype(inner.dtype),
      value: isSame ? value : transform(value, [element], inner.value),
    };
  }
  if (type.kind !== "struct") return undefined;
  const given = type.fields.map(({ name }) => member(value, name));
  const members = type.fields.map((field, at) => adopt(field.type, given[at]!, isCollated, depth));
  if (!members.every((one) => one !== undefined)) return undefined;
  const dtype = structDtype(
    type.fields.map(({ name }, at) => ({ name, dtype: members[at]!.dtype })),
  );
  const values = members.map((one) => one.value);
  const isSame = storedNames(dtype).every(
    (name, at) => name === type.fields[at]!.name && values[at] === given[at],
  );
  return { dtype, value: isSame ? value : repack(value, dtype, values) };
}

/** The field for a column of this type, and the SQL that gives its values in that field's form. */
export function adoptColumn(
  name: string,
  type: string,
  given: Sql,
  isCollated: boolean,
): { field: Field; value: Sql } {
  const adopted = adopt(parseType(type), given, isCollated);
  const cameAs = { library: LIBRARY, type };
  if (adopted === undefined) {
    const native = { type, decimal: isDecimal(type) };
    return { field: { name, dtype: "unknown", native, cameAs }, value: given };
  }
  const { dtype, value } = adopted;
  if (value === given) return { field: { name, dtype }, value };
  const values = enumValues(type);
  const categories = values && packColumn("string", values);
  return { field: fieldOf(name, { dtype, categories, cameAs }), value };
}

/** An expression of the type of each VARCHAR that a column is or holds. */
export function textsIn(type: NativeType, value: Sql): Sql[] {
  if (type.kind === "leaf") return type.name === "VARCHAR" ? [value] : [];
  if (type.kind === "list") return textsIn(type.inner, sql`${value}[1]`);
  if (type.kind !== "struct") return [];
  return type.fields.flatMap((field) => textsIn(field.type, member(value, field.name)));
}
