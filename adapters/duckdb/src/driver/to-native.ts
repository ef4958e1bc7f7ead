/** Runs a relation for the Arrow table that DuckDB gives, with its real names and natural types. */
import { type Column, columnOf } from "@isoframe/sql/relation";
import { castTo, column, sql } from "@isoframe/sql/tree/build";
import type { Sql } from "@isoframe/sql/tree/nodes";
import type { ColumnData, Field } from "@isoframe/standard/data/column-data";
import { fieldOf } from "@isoframe/standard/data/field";
import {
  type DatetimeDtype,
  type Dtype,
  isDatetime,
  isDuration,
} from "@isoframe/standard/dtypes/dtype";
import { show, UnsupportedError } from "@isoframe/standard/basics/errors";
import type { ArrowCopy } from "@isoframe/standard/interchange/tables/arrow-js-copy";
import {
  type ArrowTable,
  type ArrowType,
  ArrowTypeId,
} from "@isoframe/standard/interchange/arrow/shapes";
import { arrowCameAs } from "@isoframe/standard/interchange/arrow/source";
import { tableFromArrow } from "@isoframe/standard/interchange/tables/arrow-table";
import { isList, isStruct } from "@isoframe/standard/dtypes/nested";
import { mapLeaves } from "../dialect/nested-syntax.ts";
import type { DuckDBRelation } from "../dialect/relation.ts";
import { cast, raise } from "../dialect/syntax.ts";
import { needsArrowType, withArrowTypes } from "./arrow-columns.ts";
import { type BatchedTable, sharedTable } from "./arrow-copies.ts";
import { hasArrowForm, INFINITE_TICKS, isDecimal, originalType } from "./native-types.ts";
import { finishReading, type Reading, readingOf, runSelecting } from "./read.ts";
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

function timestamp(name: string, value: Sql, { unit }: DatetimeDtype, transfer: Transfer): Sql {
  const [type, make, most] = TIMESTAMPS[unit];
  const refusal = (problem: string): Sql => raise("UnsupportedError", name, value, problem);
  const perMillisecond = { ms: 1, us: 1e3, ns: 1e6 }[unit];
  const rounding = transfer.roundsTimestamps
    ? sql`WHEN ${value} % ${perMillisecond} <> 0 THEN ${refusal("which castTimestampToDate would round")} `
    : "";
  return sql`CASE ${rounding}WHEN ${value} BETWEEN -${most} AND ${most} THEN CAST(${make}(${value}) AS ${type})
    WHEN ${value} = ${INFINITE_TICKS} THEN 'infinity'::${type} WHEN ${value} = -${INFINITE_TICKS} THEN '-infinity'::${type}
    WHEN ${value} IS NOT NULL THEN ${refusal(`a count of ${unit} beyond DuckDB's ${type}`)} END`;
}

function naturalLeaf({ name, dtype }: Field, value: Sql, transfer: Transfer): Sql {
  if (isDatetime(dtype)) return timestamp(name, value, dtype, transfer);
  if (isDuration(dtype))
    refuse(
      name,
      "holds durations, for which DuckDB has no exact type",
      'Cast it to "int64", or use collect().',
    );
  if (transfer.roundsBigints && (dtype === "int64" || dtype === "uint64")) {
    const refusal = raise("UnsupportedError", name, value, "which castBigIntToDouble would round");
    return sql`CASE WHEN abs(CAST(${value} AS HUGEINT)) > ${2 ** 53} THEN ${refusal} ELSE ${value} END`;
  }
  return value;
}

/** A zone is only a label here, as a cast to it depends on the session's. No cast goes from ms to s. */
function castBack(value: Sql, original: string): Sql {
  const type = parseType(original);
  const [first, last] = [/^TIMESTAMP(_S| WITH TIME ZONE)$/, /^TIMESTAMP WITH TIME ZONE$/].map(
    (replaced) => writeType(type, (leaf) => leaf.replace(replaced, "TIMESTAMP")),
  );
  return castTo(first === last ? value : castTo(value, first!), last!);
}

function unrounded(name: string, decimal: Sql): Sql {
  const digits = sql`trim(translate(${cast(decimal, "string")}, '-.', ''), '0')`;
  const refusal = raise("UnsupportedError", name, decimal, "which castDecimalToDouble would round");
  return sql`CASE WHEN length(${digits}) > ${DOUBLE_DIGITS} THEN ${refusal} ELSE ${decimal} END`;
}

/** What a query gives as the column came, or `undefined` if that has to be made from its values. */
function natural(field: Field, { id, opaque }: Column, transfer: Transfer): Sql | undefined {
  const value = column(id);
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
    const leaves = mapLeaves(value, dtype, (leaf, held) =>
      naturalLeaf({ name, dtype: held }, leaf, transfer),
    );
    return original === undefined ? leaves : castBack(leaves, original);
  }
  if (opaque.kind === "indexed" || opaque.type === undefined) return undefined;
  const own = opaque.kind === "text" ? castTo(value, opaque.type) : value;
  return transfer.roundsDecimals && isDecimal(opaque.type) ? unrounded(name, own) : own;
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
  forms: readonly (Sql | Reading)[],
  copy: ArrowCopy,
): Promise<BatchedTable> {
  const { tableToArrowJs } = await import("@isoframe/standard/interchange/tables/arrow-js-table");
  let end = 0;
  const starts = [0, ...forms.map((form) => (end += "kind" in form ? 1 : form.outputs.length))];
  forms.forEach((form, at) => {
    if ("kind" in form) labelType(result.schema.fields[starts[at]!]!.type, fields[at]!.dtype);
  });
  const given = tableFromArrow(result);
  const pairs = forms.map((form, at): [Field, ColumnData] => {
    const [field, start] = [fields[at]!, starts[at]!];
    return "kind" in form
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
  relation: DuckDBRelation,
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
    "kind" in form ? form : form.outputs.map((output) => output.sql),
  );
  const result = (await runSelecting(session, relation, fields, expressions)) as BatchedTable;
  if (!forms.every((form) => "kind" in form))
    return sharedTable(await assembled(result, fields, forms, arrow), arrow);
  label(result, fields);
  return sharedTable(result, arrow);
}
