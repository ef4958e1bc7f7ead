/** Cases as the code that a person would write. */
import type { StructDtype } from "@isoframe/standard";
import {
  type Case,
  isCallback,
  isList,
  isNode,
  type NestedValue,
  type Node,
  type Table,
} from "./case.ts";

const LONGEST_LISTED = 40;
const LONGEST_PERIOD = 100;

/** Characters that cannot be seen, or that an editor may change, are escaped. */
function printString(text: string): string {
  return JSON.stringify(text).replace(
    /(?! )[\p{C}\p{Z}\p{M}]/gu,
    (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`,
  );
}

/** In an object literal, only a computed `__proto__` is an ordinary key. */
export function printKey(key: string): string {
  if (key === "__proto__") return '["__proto__"]';
  return /^[A-Za-z_]\w*$/.test(key) ? key : printString(key);
}

function printEntries(entries: readonly (readonly [string, string])[]): string {
  if (entries.length === 0) return "{}";
  return `{ ${entries.map(([key, code]) => `${printKey(key)}: ${code}`).join(", ")} }`;
}

/** An object, or a `Map` if an object would change the order. */
function printInOrder(entries: readonly (readonly [string, string])[]): string {
  if (objectKeepsOrder(entries.map(([name]) => ({ name })))) return printEntries(entries);
  return `new Map([${entries.map(([name, code]) => `[${print(name)}, ${code}]`).join(", ")}])`;
}

export function frameName(table: number): string {
  return ["df", "other"][table] ?? `other${table}`;
}

function printNode(node: Node): string {
  if (node.kind === "source") return frameName(node.table);
  if (node.kind === "variable") return node.name;
  const receiver = node.receiver === undefined ? "" : `${printNode(node.receiver)}.`;
  return `${receiver}${node.name}(${node.args.map(print).join(", ")})`;
}

/** A value, a dtype or a call as a JS expression. */
export function print(value: unknown): string {
  if (typeof value === "string") return printString(value);
  if (typeof value === "bigint") return `${value}n`;
  if (Object.is(value, -0)) return "-0";
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Date) return `new Date(${print(value.toJSON() ?? NaN)})`;
  if (isList(value)) return `[${value.map(print).join(", ")}]`;
  if (isNode(value)) return printNode(value);
  if (isCallback(value)) return `(${value.parameters.join(", ")}) => ${print(value.body)}`;
  const { kind, unit, timeZone, inner, fields } = value as Record<string, unknown>;
  if (kind === "list" && inner !== undefined) return `list(${print(inner)})`;
  if (kind === "struct" && isList(fields)) {
    const all = (value as StructDtype).fields;
    return `struct(${printInOrder(all.map(({ name, dtype }) => [name, print(dtype)]))})`;
  }
  if ((kind === "datetime" || kind === "duration") && unit !== undefined) {
    return `${kind}(${(timeZone === undefined ? [unit] : [unit, timeZone]).map(print).join(", ")})`;
  }
  return printEntries(Object.entries(value).map(([key, item]) => [key, print(item)]));
}

/** The value of row `i` as an expression, if the values count up, repeat or change just once. */
function formulaFor(values: readonly NestedValue[]): string | undefined {
  const [first] = values;
  if (typeof first === "number" && values.every((value, at) => Object.is(value, first + at))) {
    return first === 0 ? "i" : `${first} + i`;
  }
  if (
    values.length > 2 &&
    values.slice(0, -1).every((value) => Object.is(value, first)) &&
    !Object.is(values.at(-1), first)
  )
    return `(i < ${values.length - 1} ? ${print(first)} : ${print(values.at(-1))})`;
  for (let period = 1; period <= Math.min(LONGEST_PERIOD, values.length / 2); period++) {
    if (values.every((value, at) => Object.is(value, values[at % period]))) {
      return period === 1 ? print(first) : `${print(values.slice(0, period))}[i % ${period}]`;
    }
  }
  return undefined;
}

export function printValues(values: readonly NestedValue[]): string {
  const formula = values.length > LONGEST_LISTED ? formulaFor(values) : undefined;
  return formula === undefined
    ? print(values)
    : `Array.from({ length: ${values.length} }, (_, i) => ${formula})`;
}

/** An object moves keys such as "2" to the front, so those need a `Map`. */
export function objectKeepsOrder(table: readonly { readonly name: string }[]): boolean {
  if (!table.some(({ name }) => /^\d/.test(name))) return true;
  const keys = Object.keys(Object.fromEntries(table.map(({ name }) => [name, null])));
  return keys.every((key, at) => key === table[at]!.name);
}

function printTable(table: Table, at: number, native = false): string {
  const entries = table.map(({ name, values }) => [name, printValues(values)] as const);
  const columns = printInOrder(entries);
  const schema = printEntries(table.map(({ name, dtype }) => [name, print(dtype)]));
  const [name, frame] = [frameName(at), `backend.fromColumns(${columns}, { schema: ${schema} })`];
  if (!native) return `const ${name} = ${frame};`;
  return [
    `const ${name}Given = ${frame};`,
    `const ${name} = backend.fromNative(await ${name}Given.toNative(), { schema: ${name}Given.schema });`,
  ].join("\n");
}

/** Statements that run as they stand, given `backend` and the exports of `isoframe`. */
export function printCase({ tables, program, gives, native, repeats = 1 }: Case): string {
  const finish = gives === "scalar" ? "value({ exact: true })" : "collect()";
  const sources = tables.map((table, at) => printTable(table, at, native));
  const note =
    repeats > 1 ? [`// The result may vary, so this was run up to ${repeats} times.`] : [];
  return [...note, ...sources, `await ${print(program)}.${finish};`].join("\n");
}
