/** DuckDB's own column types as the standard's dtypes. */
import type { Field } from "@isoframe/standard/data/column-data";
import { datetime, type Dtype } from "@isoframe/standard/dtypes";
import { cast, SQL_TYPES } from "../sql/duckdb/syntax.ts";

/** The ticks that DuckDB and Arrow use for an infinite timestamp. */
export const INFINITE_TICKS = 2n ** 63n - 1n;

const DECIMAL = /^(DECIMAL\(\d+,\d+\)|U?HUGEINT|BIGNUM|VARINT)$/;
/** Arrow JS gives these as bytes or wrongly, and their text is exact. */
const OTHER_TEXTUAL = /^(UUID|INTERVAL|TIME|TIME_NS|BIT)$/;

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
export function textOf(id: string, type: string): string {
  const written = cast(id, "string");
  return /^DECIMAL\((\d+),\1\)$/.test(type) ? `replace(${written}, '.', '0.')` : written;
}

export function isDecimal(type: string): boolean {
  return DECIMAL.test(type);
}

/** The field for a column of this type, and the SQL that gives its values in that field's form. */
export function adoptColumn(name: string, type: string, id: string): { field: Field; sql: string } {
  const same = SAME_VALUES.get(type);
  if (same !== undefined) return { field: { name, dtype: same }, sql: id };
  if (/^ENUM\(.*\)$/s.test(type))
    return { field: { name, dtype: "string" }, sql: cast(id, "string") };
  const dtype = TIMESTAMPS.get(type);
  if (dtype === undefined)
    return {
      field: { name, dtype: "unknown", native: { type, decimal: isDecimal(type) } },
      sql: id,
    };
  // An infinite timestamp has no count of ticks in DuckDB, and must not turn into a null.
  const epoch = dtype.timeZone === undefined ? "'1970-01-01'" : "to_timestamp(0)";
  const infinite = `CASE WHEN ${id} > ${epoch} THEN ${INFINITE_TICKS} WHEN ${id} < ${epoch} THEN -${INFINITE_TICKS} END`;
  return { field: { name, dtype }, sql: `coalesce(epoch_${dtype.unit}(${id}), ${infinite})` };
}
