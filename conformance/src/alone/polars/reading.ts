/** Results, which `toRecords` reads. What it would round is first written as text by Polars. */
import type { Dtype } from "@isoframe/standard";
import { print } from "../../case/print.ts";
import type { Cell } from "../../oracle/values/cells.ts";
import {
  isDatetime,
  isDuration,
  isListDtype,
  isStructDtype,
  isTemporal,
  TICKS_PER_SECOND,
  unitOf,
} from "../../oracle/values/dtypes.ts";
import type { Columns, Field, Question, Script } from "../phrasebook.ts";
import { callsIn } from "../program.ts";
import { countsType, crossesExactly, type Leaf, leavesOf } from "./building.ts";
import { castsThrough, typeOf } from "./dtypes.ts";

const ISO_DURATION = /^(-?)P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.(\d+))?S)?)?$/;

const COMBINES_TIMES = new Set([
  ...["add", "sub", "diff", "fillNull", "coalesce", "when", "concat"],
  ...["minHorizontal", "maxHorizontal"],
]);

function leavesDue(cell: Cell, dtype: Dtype): Leaf[] {
  if (cell === null) return [];
  if (typeof cell !== "object") return [[cell, dtype]];
  if ("items" in cell && isListDtype(dtype))
    return cell.items.flatMap((item) => leavesDue(item, dtype.inner));
  if ("fields" in cell && isStructDtype(dtype))
    return dtype.fields.flatMap((field) => leavesDue(cell.fields.get(field.name)!, field.dtype));
  return "oneOf" in cell ? cell.oneOf.flatMap((value) => leavesDue(value, dtype)) : [];
}

function isRounded(leaf: Leaf): boolean {
  return !crossesExactly(leaf);
}

function mixesUnits({ tables, program }: Question, unit: string): boolean {
  if (!callsIn(program).some(({ name }) => COMBINES_TIMES.has(name))) return false;
  const given = callsIn(program).flatMap(({ name, args }) => (name === "lit" ? args.slice(1) : []));
  const dtypes = [...tables.flat().map(({ dtype }) => dtype), ...(given as Dtype[])];
  const subtracts = callsIn(program).some(({ name }) => name === "sub" || name === "diff");
  return dtypes.some((dtype) =>
    dtype === "date" ? subtracts : isTemporal(dtype) && unitOf(dtype) !== unit,
  );
}

/** The expression that makes a column readable, unless it is so already. */
function readable({ name, dtype }: Field, question: Question): string | undefined {
  const column = `pl.col(${print(name)})`;
  const rounded = question
    .cellsOf(name)
    .flatMap((cell) => leavesDue(cell, dtype))
    .filter(isRounded);
  // A duration is read as a bare count, and of several units Polars may choose another than we do.
  if (isDuration(dtype) && mixesUnits(question, dtype.unit)) return `${column}.dt.strftime("iso")`;
  // A Date would hide digits that an operation should have dropped.
  const mayHideDigits =
    isDatetime(dtype) &&
    question.tables
      .flat()
      .filter((input) => isDatetime(input.dtype))
      .some((input) => input.values.some((value) => leavesOf(value, input.dtype).some(isRounded)));
  if (rounded.length === 0 && !mayHideDigits) return undefined;
  if (question.testsRoundTrip && !rounded.some(([, leaf]) => isTemporal(leaf))) return undefined;
  if (dtype === "int64") return `${column}.cast(pl.String)`;
  const text = typeOf(dtype, (leaf) =>
    leaf === "int64" || isTemporal(leaf) ? "pl.String" : typeOf(leaf),
  );
  const inOurUnit = isDatetime(dtype) && mixesUnits(question, dtype.unit) ? typeOf(dtype) : "";
  return column + castsThrough(["", inOurUnit, countsType(dtype), text]);
}

/** `toRecords` gives a struct of nulls for a null struct within another value, and drops this key. */
function needsJson(dtype: Dtype): boolean {
  if (isStructDtype(dtype) && dtype.fields.some(({ name }) => name === "__proto__")) return true;
  const parts = isStructDtype(dtype) ? dtype.fields.map((field) => field.dtype) : [];
  if (isListDtype(dtype)) parts.push(dtype.inner);
  return parts.some((part) => isStructDtype(part) || needsJson(part));
}

function isInJson([value, dtype]: Leaf): boolean {
  if (typeof value === "bigint") return !isTemporal(dtype) && Number.isSafeInteger(Number(value));
  return typeof value !== "number" || (dtype !== "date" && Number.isFinite(value));
}

/** The writer misplaces the null structs within a slice, whose rows are therefore copied first. */
function jsonOf(frame: string, { program }: Question): string {
  const isSlice = callsIn(program).some(({ name }) => name === "sliceRows" || name === "tail");
  const copy = isSlice ? ".select(pl.all().gather(pl.intRange(0, pl.len())))" : "";
  return `JSON.parse(${frame}${copy}.writeJSON({ format: "json" }))`;
}

function columnsOfArrays(printed: unknown): Columns {
  const [names, ...rows] = printed as [string[], ...unknown[][]];
  return new Map(names.map((name, at) => [name, rows.map((row) => row[at])]));
}

export function readingOf(frame: string, question: Question): Omit<Script, "statements"> {
  const { fields, testsRoundTrip } = question;
  const fitsJson = ({ name, dtype }: Field): boolean =>
    question.cellsOf(name).every((cell) => leavesDue(cell, dtype).every(isInJson));
  if (!testsRoundTrip && fields.some(({ dtype }) => needsJson(dtype)) && fields.every(fitsJson))
    return { result: jsonOf(frame, question) };
  const columns = fields.flatMap((field) => readable(field, question) ?? []);
  const shown = frame + (columns.length > 0 ? `.withColumns(${columns.join(", ")})` : "");
  // A record cannot have this key.
  if (fields.some(({ name }) => name === "__proto__"))
    return { result: `[${frame}.columns, ...${shown}.rows()]`, columnsOf: columnsOfArrays };
  return { result: `${shown}.toRecords()` };
}

/** Reads back the text that `readingOf` asks for. */
export function decode(value: unknown, dtype: Dtype): unknown {
  if (typeof value !== "string" || (dtype !== "int64" && !isTemporal(dtype))) return value;
  if (/^-?\d+$/.test(value)) return dtype === "date" ? Number(value) : BigInt(value);
  // Polars may have computed in floats what the specification computes in integers.
  if (/^-?\d+\.0$/.test(value)) return BigInt(value.slice(0, -2));
  if (/^-?[\d.]+e\+?\d+$/.test(value)) return Number(value);
  const parts = ISO_DURATION.exec(value);
  if (parts === null || !isDuration(dtype)) return value;
  const [, sign, days = 0, hours = 0, minutes = 0, seconds = 0, fraction = ""] = parts;
  const whole = ((BigInt(days) * 24n + BigInt(hours)) * 60n + BigInt(minutes)) * 60n;
  const nanoseconds = (whole + BigInt(seconds)) * 10n ** 9n + BigInt(fraction.padEnd(9, "0"));
  const tick = TICKS_PER_SECOND.ns / TICKS_PER_SECOND[dtype.unit];
  return nanoseconds % tick === 0n ? (sign === "" ? 1n : -1n) * (nanoseconds / tick) : value;
}
