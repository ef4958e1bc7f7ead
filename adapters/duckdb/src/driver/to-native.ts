/** Runs a relation for the Arrow table that DuckDB gives, with its real names and natural types. */
import type { Field } from "@isoframe/standard/data/column-data";
import { type DatetimeDtype, type Dtype, isDatetime, isDuration } from "@isoframe/standard/dtypes";
import { show, UnsupportedError } from "@isoframe/standard/errors";
import type { ArrowData, ArrowTable, ArrowType } from "@isoframe/standard/interchange/arrow-shapes";
import { isList, isStruct } from "@isoframe/standard/nested-dtypes";
import { duckdbDialect } from "../sql/duckdb/dialect.ts";
import { mapLeaves } from "../sql/duckdb/nested-syntax.ts";
import { raise } from "../sql/duckdb/syntax.ts";
import { writeQuery } from "../sql/query.ts";
import { type Column, columnOf, type Relation } from "../sql/relation.ts";
import { INFINITE_TICKS, isDecimal } from "./native-types.ts";
import type { Transfer } from "./results.ts";
import type { Session } from "./session.ts";

/** For each unit: its type, how to make one from ticks, and the most ticks that this takes. */
const TIMESTAMPS = {
  ms: ["TIMESTAMP_MS", "make_timestamp_ms", INFINITE_TICKS / 1000n - 86_400_000n],
  us: ["TIMESTAMP", "make_timestamp", INFINITE_TICKS - 1n],
  ns: ["TIMESTAMP_NS", "make_timestamp_ns", INFINITE_TICKS - 1n],
} as const;

type ArrowBatch = ArrowTable & { readonly data: ArrowData };

function refuse(name: string, problem: string, remedy: string): never {
  throw new UnsupportedError(`column ${show(name)} ${problem}.`, remedy);
}

function timestamp(name: string, id: string, { unit }: DatetimeDtype, transfer: Transfer): string {
  const [type, make, most] = TIMESTAMPS[unit];
  const refusal = (problem: string): string => raise("UnsupportedError", name, id, problem);
  const perMillisecond = { ms: 1, us: 1e3, ns: 1e6 }[unit];
  const rounding = transfer.roundsTimestamps
    ? `WHEN ${id} % ${perMillisecond} <> 0 THEN ${refusal("which castTimestampToDate would round")} `
    : "";
  return (
    `CASE ${rounding}WHEN ${id} BETWEEN -${most} AND ${most} THEN CAST(${make}(${id}) AS ${type}) ` +
    `WHEN ${id} = ${INFINITE_TICKS} THEN 'infinity'::${type} WHEN ${id} = -${INFINITE_TICKS} THEN '-infinity'::${type} ` +
    `WHEN ${id} IS NOT NULL THEN ${refusal(`a count of ${unit} beyond DuckDB's ${type}`)} END`
  );
}

function naturalLeaf({ name, dtype }: Field, id: string, transfer: Transfer): string {
  if (isDatetime(dtype)) return timestamp(name, id, dtype, transfer);
  if (isDuration(dtype))
    refuse(
      name,
      "holds durations, for which DuckDB has no exact type",
      'Cast it to "int64", or use collect().',
    );
  if (transfer.roundsBigints && (dtype === "int64" || dtype === "uint64")) {
    const refusal = raise("UnsupportedError", name, id, "which castBigIntToDouble would round");
    return `CASE WHEN abs(CAST(${id} AS HUGEINT)) > ${2 ** 53} THEN ${refusal} ELSE ${id} END`;
  }
  return id;
}

function natural({ name, dtype }: Field, { id, opaque }: Column, transfer: Transfer): string {
  if (opaque === undefined)
    return mapLeaves(id, dtype, (leaf, held) => naturalLeaf({ name, dtype: held }, leaf, transfer));
  if (opaque.kind === "indexed" || opaque.type === undefined)
    refuse(name, "holds JS values that have no DuckDB type", "Drop it, or use collect().");
  if (transfer.roundsDecimals && isDecimal(opaque.type))
    refuse(
      name,
      "is a decimal, which castDecimalToDouble would round",
      'Cast it to "float64", or use collect().',
    );
  return opaque.kind === "text" ? `CAST(${id} AS ${opaque.type})` : id;
}

function labelType(type: ArrowType, dtype: Dtype): void {
  if (isList(dtype)) labelType(type.children![0]!.type, dtype.inner);
  else if (isStruct(dtype)) labelFields(type.children!, dtype.fields);
  else if (isDatetime(dtype) && dtype.timeZone !== undefined)
    Object.assign(type, { timezone: dtype.timeZone });
}

function labelFields(given: ArrowTable["schema"]["fields"], fields: readonly Field[]): void {
  fields.forEach(({ name, dtype }, at) =>
    labelType(Object.assign(given[at]!, { name }).type, dtype),
  );
}

/** Gives a fresh result its names and zones. SQL cannot say the name "", nor a zone without ICU. */
function label(result: ArrowTable, fields: readonly Field[]): void {
  const { batches } = result as ArrowTable & { batches: readonly ArrowBatch[] };
  const copies = batches.flatMap(({ schema, data }) => [schema.fields, data.type.children ?? []]);
  for (const copy of [result.schema.fields, ...copies]) labelFields(copy, fields);
}

export async function relationToNative(
  session: Session,
  relation: Relation,
  fields: readonly Field[],
): Promise<ArrowTable> {
  if (fields.length === 0)
    throw new UnsupportedError("DuckDB has no table without columns.", "Use collect().");
  const outputs = fields.map(
    (field, at) => `${natural(field, columnOf(relation, field), session.transfer)} AS c${at}`,
  );
  const result = await session.run(writeQuery(relation, outputs, duckdbDialect));
  label(result, fields);
  return result;
}
