/** Values as JavaScript source, for the libraries whose tables hold JavaScript's own values. */
import type { Dtype } from "@isoframe/standard";
import { isList, type NestedValue } from "../case/case.ts";
import { print, printKey } from "../case/print.ts";
import {
  isDatetime,
  isListDtype,
  isStructDtype,
  TICKS_PER_SECOND,
  unitOf,
} from "../oracle/values/dtypes.ts";

export const MILLISECONDS_PER_DAY = 86_400_000;

const LONGEST_LINE = 100;

/** For a script whose library reads or writes times in the machine's zone. */
export const IN_UTC = 'process.env.TZ = "UTC";';

/** The `Date` for a day number or a count of ticks, if one holds it exactly. */
export function dateOf(value: number | bigint, dtype: Dtype): Date | undefined {
  const ticks = isDatetime(dtype) ? TICKS_PER_SECOND[unitOf(dtype)] / 1000n : 1n;
  if (BigInt(value) % ticks !== 0n) return undefined;
  const count = Number(BigInt(value) / ticks);
  const date = new Date(dtype === "date" ? count * MILLISECONDS_PER_DAY : count);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

export function objectOf(entries: readonly (readonly [name: string, code: string])[]): string {
  const members = entries.map(([name, code]) => `${printKey(name)}: ${code}`);
  if (members.length === 0) return "{}";
  const line = `{ ${members.join(", ")} }`;
  return line.length <= LONGEST_LINE ? line : `{\n  ${members.join(",\n  ")},\n}`;
}

/** Plain text as the replacement of a match, where `$` would otherwise name a group. */
export function replacementOf(text: unknown): string {
  return print((text as string).replaceAll("$", "$$$$"));
}

export function arrayOf(items: readonly string[]): string {
  return `[${items.join(", ")}]`;
}

/** `object.name`, or `object["name"]` where the name needs it. */
export function memberOf(object: string, name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? `${object}.${name}` : `${object}[${print(name)}]`;
}

/** A call of each method in turn, on one line if that is short. */
export function chainOf(start: string, calls: readonly string[]): string {
  const line = [start, ...calls].join(".");
  const isShort = line.length <= LONGEST_LINE - 20 && !line.includes("\n");
  if (isShort || calls.length < 2) return line;
  return [start, ...calls.map((call) => call.replaceAll("\n", "\n  "))].join("\n  .");
}

/** A value of any dtype, whose innermost values other than null are written by `leaf`. */
export function nestedLiteral(
  value: NestedValue,
  dtype: Dtype,
  leaf: (value: NonNullable<NestedValue>, dtype: Dtype) => string,
): string {
  if (value === null) return "null";
  if (isListDtype(dtype) && isList(value))
    return arrayOf(value.map((item) => nestedLiteral(item as NestedValue, dtype.inner, leaf)));
  if (!isStructDtype(dtype)) return leaf(value, dtype);
  const fields = value as Readonly<Record<string, NestedValue>>;
  return objectOf(
    dtype.fields.map(({ name, dtype: inner }) => [name, nestedLiteral(fields[name]!, inner, leaf)]),
  );
}
