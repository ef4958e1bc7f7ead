/**
 * Reads a result exactly. Arrow JS rounds times to doubles, misreads intervals, drops a leading
 * U+FEFF from text and gives a HUGEINT as four words, none of which is a fault of the SQL.
 */
import type { Dtype } from "@isoframe/standard";
import { isListDtype, isNested, isStructDtype, isTemporal } from "../../oracle/values/dtypes.ts";
import type { Field, Passage } from "../phrasebook.ts";
import type { Query, Statement } from "./query.ts";
import { identifier, operand, queryCall } from "./syntax.ts";
import { countOf } from "./times.ts";
import { typeOf } from "./values.ts";

/** SQL whose result may be a HUGEINT. */
const MAY_BE_WIDE = /sum\(|UBIGINT|\d{19}|(?:floor|ceil|round_even)\(/;
const BYTE_ORDER_MARK = "chr(65279)";

const PLAIN = `const plain = (value) => {
  if (value instanceof Uint32Array) return BigInt(String(value)); // a HUGEINT
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value.data)) return Array.from(value, plain); // a list
  return Object.fromEntries(Array.from(value, ([name, part]) => [name, plain(part)]));
};`;

export const ROWS = "result.toArray().map(Object.fromEntries)";

function hasTimes(dtype: Dtype): boolean {
  if (isListDtype(dtype)) return hasTimes(dtype.inner);
  return isStructDtype(dtype)
    ? dtype.fields.some((each) => hasTimes(each.dtype))
    : isTemporal(dtype);
}

function readable(sql: string, dtype: Dtype, hasMark: boolean): string {
  if (hasMark && dtype === "string") return `encode(${sql})`;
  if (!hasTimes(dtype)) return sql;
  return `${operand(sql)}::${typeOf(dtype, (leaf) => (isTemporal(leaf) ? "VARCHAR" : typeOf(leaf)))}`;
}

/** The query with its times as text. A sorted one is converted afterwards, so that it sorts the times. */
function converted(query: Query, fields: readonly Field[], statement: Statement): Query {
  const hasMark = statement.linesOf(query).some((line) => line.includes(BYTE_ORDER_MARK));
  const dtypes = new Map(fields.map(({ name, dtype }) => [name, dtype]));
  if (fields.every(({ dtype }) => readable("x", dtype, hasMark) === "x")) return query;
  const columns = fields.map(({ name }) => ({ name, sql: identifier(name) }));
  const items = query.items?.[0]?.sql === "*" ? columns : (query.items ?? columns);
  const isDirect =
    query.order.every((term) => term === statement.position) &&
    query.distinct === undefined &&
    items.every(({ name }) => name !== undefined);
  const outer: Query = isDirect
    ? { ...query, items }
    : { frame: query.frame, from: statement.nameOf(query), order: [], items: columns };
  const read = outer.items!.map(({ name, sql }) => ({
    name: name!,
    sql: readable(sql, dtypes.get(name!) ?? "unknown", hasMark),
  }));
  return { ...outer, items: read };
}

export function reading(query: Query, fields: readonly Field[], statement: Statement): Passage {
  const whole = { ...query, items: statement.itemsOf(query) };
  const lines = statement.linesOf(converted(whole, fields, statement));
  const statements = [`const result = ${queryCall(lines)};`];
  const isPlain = !fields.some(({ dtype }) => isNested(dtype)) && !MAY_BE_WIDE.test(lines.join());
  return isPlain
    ? { statements, result: ROWS }
    : { statements: [...statements, PLAIN], result: "result.toArray().map(plain)" };
}

export function decode(value: unknown, dtype: Dtype): unknown {
  if (value instanceof Uint8Array)
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(value);
  return typeof value === "string" && isTemporal(dtype) ? (countOf(value, dtype) ?? value) : value;
}
