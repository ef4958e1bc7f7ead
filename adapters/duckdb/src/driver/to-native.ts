/** Runs a relation for the Arrow table that DuckDB gives, with its real names and natural types. */
import type { ColumnData, Field } from "@isoframe/standard/data/column-data";
import { fieldOf } from "@isoframe/standard/data/field";
import { type DatetimeDtype, type Dtype, isDatetime, isDuration } from "@isoframe/standard/dtypes";
import { show, UnsupportedError } from "@isoframe/standard/errors";
import type { ArrowCopy } from "@isoframe/standard/interchange/arrow-js-copy";
import {
  type ArrowTable,
  type ArrowType,
  ArrowTypeId,
} from "@isoframe/standard/interchange/arrow-shapes";
import { arrowCameAs } from "@isoframe/standard/interchange/arrow-source";
import { tableFromArrow } from "@isoframe/standard/interchange/arrow-table";
import { isList, isStruct } from "@isoframe/standard/nested-dtypes";
import { mapLeaves } from "../sql/duckdb/nested-syntax.ts";
import { cast, raise } from "../sql/duckdb/syntax.ts";
import { type Column, columnOf, type Relation } from "../sql/relation.ts";
import { needsArrowType, withArrowTypes } from "./arrow-columns.ts";
import { type BatchedTable, sharedTable } from "./arrow-copies.ts";
import { hasArrowForm, INFINITE_TICKS, isDecimal, originalType } from "./native-types.ts";
import { finishReading, type Reading, readingOf, select } from "./read.ts";
import type { Transfer } from "./results.ts";
import type { Session } from "./session.ts";
import { parseType, writeType } from "./type-names.ts";

/** For each unit: its type, how to make one from ticks, and the most ticks that this takes. */
const TIMESTAMPS = {
  ms: ["TIMESTAMP_MS", "make_timestamp_ms", INFINITE_TICKS / 1000n - 86_400_000n],
  us: ["TIMESTAMP", "make_timestamp", INFINITE_TICKS - 1n],
  ns: ["TIMESTAMP_NS", "make_timestamp_ns", INFINITE_TICKS - 1n],
} as const;

/** The digits that a double tells apart. */
const DOUBLE_DIGITS = 15;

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

/** A zone is only a label here, as a cast to it depends on the session's. No cast goes from ms to s. */
function castBack(sql: string, original: string): string {
  const type = parseType(original);
  const [first, last] = [/^TIMESTAMP(_S| WITH TIME ZONE)$/, /^TIMESTAMP WITH TIME ZONE$/].map(
    (replaced) => writeType(type, (leaf) => leaf.replace(replaced, "TIMESTAMP")),
  );
  return `CAST(${first === last ? sql : `CAST(${sql} AS ${first!})`} AS ${last!})`;
}

function unrounded(name: string, decimal: string): string {
  const digits = `trim(translate(${cast(decimal, "string")}, '-.', ''), '0')`;
  const refusal = raise("UnsupportedError", name, decimal, "which castDecimalToDouble would round");
  return `CASE WHEN length(${digits}) > ${DOUBLE_DIGITS} THEN ${refusal} ELSE ${decimal} END`;
}

/** What a query gives as the column came, or `undefined` if that has to be made from its values. */
function natural(field: Field, { id, opaque }: Column, transfer: Transfer): string | undefined {
  const { name, dtype } = field;
  const original = originalType(field) ?? (opaque?.kind === "native" ? opaque.type : undefined);
  if (original !== undefined && !hasArrowForm(original))
    refuse(
      name,
      `is a ${original}, which DuckDB cannot give as Arrow`,
      "Drop it, or use collect().",
    );
  if (needsArrowType(field, transfer)) return undefined;
  if (opaque === undefined) {
    const sql = mapLeaves(id, dtype, (leaf, held) =>
      naturalLeaf({ name, dtype: held }, leaf, transfer),
    );
    return original === undefined ? sql : castBack(sql, original);
  }
  if (opaque.kind === "indexed" || opaque.type === undefined) return undefined;
  const sql = opaque.kind === "text" ? `CAST(${id} AS ${opaque.type})` : id;
  return transfer.roundsDecimals && isDecimal(opaque.type) ? unrounded(name, sql) : sql;
}

function labelType(type: ArrowType, dtype: Dtype): void {
  if (isList(dtype)) labelType(type.children![0]!.type, dtype.inner);
  else if (isStruct(dtype)) labelFields(type.children!, dtype.fields);
  else if (
    isDatetime(dtype) &&
    dtype.timeZone !== undefined &&
    type.typeId === ArrowTypeId.Timestamp
  )
    Object.assign(type, { timezone: dtype.timeZone });
}

function labelFields(given: ArrowTable["schema"]["fields"], fields: readonly Field[]): void {
  fields.forEach(({ name, dtype }, at) =>
    labelType(Object.assign(given[at]!, { name }).type, dtype),
  );
}

/** Gives a fresh result its names and zones. SQL cannot say the name "", nor a zone without ICU. */
function label(result: BatchedTable, fields: readonly Field[]): void {
  const copies = result.batches.flatMap(({ schema, data }) => [
    schema.fields,
    data.type.children ?? [],
  ]);
  for (const copy of [result.schema.fields, ...copies]) labelFields(copy, fields);
}

/** The table of the columns that the query gave as they are, and of those that are made here. */
async function assembled(
  result: BatchedTable,
  fields: readonly Field[],
  forms: readonly (string | Reading)[],
  copy: ArrowCopy,
): Promise<BatchedTable> {
  const { tableToArrowJs } = await import("@isoframe/standard/interchange/arrow-js-table");
  let end = 0;
  const starts = [
    0,
    ...forms.map((form) => (end += typeof form === "string" ? 1 : form.outputs.length)),
  ];
  forms.forEach((form, at) => {
    if (typeof form === "string")
      labelType(result.schema.fields[starts[at]!]!.type, fields[at]!.dtype);
  });
  const given = tableFromArrow(result);
  const pairs = forms.map((form, at): [Field, ColumnData] => {
    const [field, start] = [fields[at]!, starts[at]!];
    return typeof form === "string"
      ? [fieldOf(field.name, given.fields[start]!), given.columns[start]!]
      : [field, finishReading(field, form, given.columns.slice(start, starts[at + 1]))];
  });
  const table = {
    fields: pairs.map(([field]) => field),
    columns: pairs.map(([, column]) => column),
    length: given.length,
  };
  const metadata = fields.map(arrowCameAs).find(Boolean)?.schemaMetadata;
  return tableToArrowJs(withArrowTypes(table), copy, metadata) as BatchedTable;
}

export async function relationToNative(
  session: Session,
  relation: Relation,
  fields: readonly Field[],
): Promise<ArrowTable> {
  if (fields.length === 0)
    throw new UnsupportedError("DuckDB has no table without columns.", "Use collect().");
  const { transfer, arrow } = session;
  const forms = fields.map((field) => {
    const column = columnOf(relation, field);
    return natural(field, column, transfer) ?? readingOf(field, column, transfer);
  });
  const expressions = forms.flatMap((form) =>
    typeof form === "string" ? form : form.outputs.map(({ sql }) => sql),
  );
  const result = (await select(session, relation, fields, expressions)) as BatchedTable;
  if (!forms.every((form) => typeof form === "string"))
    return sharedTable(await assembled(result, fields, forms, arrow), arrow);
  label(result, fields);
  return sharedTable(result, arrow);
}
