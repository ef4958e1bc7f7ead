/**
 * Tables and constants. The binding turns a bigint into an Int64 null, guesses a struct's fields from
 * its first row and takes no list of lists, so such values go in as text, which Polars parses exactly.
 */
import type { Dtype } from "@isoframe/standard";
import {
  type Argument,
  type InputColumn,
  isList,
  isNode,
  type NestedValue,
  type Table,
} from "../../case/case.ts";
import { print, printValues } from "../../case/print.ts";
import {
  bitsOf,
  isDatetime,
  isDuration,
  isFloat,
  isInteger,
  isListDtype,
  isNested,
  isPointInTime,
  isSame,
  isStructDtype,
  isTemporal,
  TICKS_PER_SECOND,
} from "../../oracle/values/dtypes.ts";
import { arrayOf, dateOf, MILLISECONDS_PER_DAY, nestedLiteral, objectOf } from "../literals.ts";
import { absent, notCompared } from "../phrasebook.ts";
import { isCall } from "../program.ts";
import { castsThrough, typeOf } from "./dtypes.ts";

export type Leaf = readonly [value: number | bigint | string | boolean, dtype: Dtype];

/** The innermost values that are not null. */
export function leavesOf(value: NestedValue, dtype: Dtype): Leaf[] {
  if (value === null) return [];
  if (isListDtype(dtype))
    return (value as NestedValue[]).flatMap((item) => leavesOf(item, dtype.inner));
  if (!isStructDtype(dtype)) return [[value as Leaf[0], dtype]];
  const fields = value as Readonly<Record<string, NestedValue>>;
  return dtype.fields.flatMap((field) => leavesOf(fields[field.name]!, field.dtype));
}

/** Whether the value passes through the binding as a JS value. It reads an Int64 as a number. */
export function crossesExactly([value, dtype]: Leaf): boolean {
  if (isPointInTime(dtype)) return dateOf(value as number, dtype) !== undefined;
  return (dtype !== "int64" && !isDuration(dtype)) || Number.isSafeInteger(Number(value));
}

/** As `typeOf`, with a time as its count of days or ticks. */
export function countsType(dtype: Dtype): string {
  return typeOf(dtype, (leaf) => typeOf(isTemporal(leaf) ? "int64" : leaf));
}

function plainLeaf(value: NonNullable<NestedValue>, dtype: Dtype): string {
  if (isPointInTime(dtype)) return print(dateOf(value as number, dtype));
  const isNumber = typeof value === "bigint" && dtype !== "uint64";
  return print(isNumber && crossesExactly([value, dtype]) ? Number(value) : value);
}

function constructed({ name, dtype, values }: InputColumn): string {
  const isPlain = !isNested(dtype) && !isTemporal(dtype) && dtype !== "int64";
  const each = (value: NestedValue): string => nestedLiteral(value, dtype, plainLeaf);
  const items = isPlain ? printValues(values) : arrayOf(values.map(each));
  return `pl.Series(${print(name)}, ${items}, ${typeOf(dtype)})`;
}

function textOf(value: NestedValue): string {
  return typeof value === "string" ? value : print(value).replace(/n$/, "");
}

function parsed({ name, dtype, values }: InputColumn): string {
  const texts = values.map((value) => (value === null ? null : textOf(value)));
  const casts = castsThrough(["pl.String", countsType(dtype), typeOf(dtype)]);
  return `pl.Series(${print(name)}, ${printValues(texts)}, pl.String)${casts}`;
}

/** JSON has no NaN, infinity or negative zero, and `JSON.stringify` writes no bigint. */
function needsText([value, dtype]: Leaf): boolean {
  if (isFloat(dtype)) return !Number.isFinite(value) || Object.is(value, -0);
  return typeof value === "bigint" && !Number.isSafeInteger(Number(value));
}

function decoded({ name, dtype, values }: InputColumn): string {
  const leaves = values.flatMap((value) => leavesOf(value, dtype));
  const asText = new Set(leaves.filter(needsText).map(([, leaf]) => print(leaf)));
  const jsonOf = (value: NestedValue, type: Dtype): unknown => {
    if (value === null) return null;
    if (isListDtype(type) && isList(value))
      return value.map((item) => jsonOf(item as NestedValue, type.inner));
    if (isStructDtype(type)) {
      const fields = value as Readonly<Record<string, NestedValue>>;
      return Object.fromEntries(
        type.fields.map((field) => [field.name, jsonOf(fields[field.name]!, field.dtype)]),
      );
    }
    if (asText.has(print(type))) return textOf(value);
    return typeof value === "bigint" ? Number(value) : value;
  };
  const texts = values.map((value) => {
    if (value === null) return "null";
    const json = JSON.stringify(jsonOf(value, dtype));
    return /^[ -&(-[\]-~]*$/.test(json) && json.includes('"') ? `'${json}'` : print(json);
  });
  const read = typeOf(dtype, (leaf) => (asText.has(print(leaf)) ? "pl.String" : countsType(leaf)));
  const casts = castsThrough([read, countsType(dtype), typeOf(dtype)]);
  const series = `pl.Series("json", ${arrayOf(texts)}, pl.String)`;
  return `${series}.str.jsonDecode(${read})${casts}.alias(${print(name)})`;
}

/** The constructor finds the type of a list's elements only if there is one. */
function isSimpleList(dtype: Dtype, leaves: readonly Leaf[]): boolean {
  const isFlat = isListDtype(dtype) && !isNested(dtype.inner) && !isTemporal(dtype.inner);
  return isFlat && leaves.length > 0 && leaves.every(crossesExactly);
}

/** `isPlain` asks for the constructor wherever its types take the values, whatever comes of it. */
export function seriesOf(column: InputColumn, isPlain = false): string {
  const { dtype, values } = column;
  const leaves = values.flatMap((value) => leavesOf(value, dtype));
  const hasFineTime = leaves.some((leaf) => isTemporal(leaf[1]) && !crossesExactly(leaf));
  if (isPlain && !hasFineTime) return constructed(column);
  if (isNested(dtype)) return (isSimpleList(dtype, leaves) ? constructed : decoded)(column);
  return (leaves.every(crossesExactly) ? constructed : parsed)(column);
}

export function tableOf(table: Table, isPlain: boolean): string {
  const series = table.map((column) => seriesOf(column, isPlain));
  // In an array, a series with no name is given one.
  if (table.some(({ name }) => name === ""))
    return `pl.DataFrame(${objectOf(table.map(({ name }, at) => [name, series[at]!]))})`;
  return `pl.DataFrame(${series.length < 2 ? arrayOf(series) : `[\n  ${series.join(",\n  ")},\n]`})`;
}

/** A constant of this dtype. To the binding every number is a Float64, and every bigint a UInt64. */
export function typedLiteral(value: NestedValue, dtype: Dtype): string {
  const type = typeOf(dtype);
  if (value === null) return `pl.lit(null).cast(${type})`;
  if (isListDtype(dtype) && !isNested(dtype.inner))
    return `pl.lit(${seriesOf({ name: "items", dtype: dtype.inner, values: value as NestedValue[] })})`;
  if (isNested(dtype)) absent("nodejs-polars has no constant for a struct or a list of lists.");
  if (!crossesExactly([value as Leaf[0], dtype]))
    return `pl.lit(${print(textOf(value))})${castsThrough(["pl.String", countsType(dtype), type])}`;
  const constant = `pl.lit(${plainLeaf(value, dtype)})`;
  const isInferred = ["float64", "string", "bool"].includes(dtype as string);
  if (isInferred || (dtype === "uint64" && typeof value === "bigint")) return constant;
  return constant + castsThrough(["", ...(isDuration(dtype) ? ["pl.Int64"] : []), type]);
}

/** The value in the form in which a column of this dtype holds it. */
export function exactly(value: Argument, dtype: Dtype): NestedValue {
  if (isCall(value, "lit") && isSame((value.args[1] ?? dtype) as Dtype, dtype))
    return exactly(value.args[0]!, dtype);
  if (isNode(value)) notCompared("a computed constant");
  if (value instanceof Date && isDatetime(dtype))
    return BigInt(value.getTime()) * (TICKS_PER_SECOND[dtype.unit] / 1000n);
  if (value instanceof Date) return value.getTime() / MILLISECONDS_PER_DAY;
  if (typeof value !== "number" && typeof value !== "bigint") return value as NestedValue;
  return isInteger(dtype) && bitsOf(dtype) === 64
    ? BigInt(value)
    : isFloat(dtype)
      ? Number(value)
      : value;
}
