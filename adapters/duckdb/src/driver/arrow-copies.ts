/**
 * Lets the application's copy of Arrow JS take a result. That copy is often not DuckDB-Wasm's: it
 * is another version, or the ES module beside the CommonJS one. Each copy tests with `instanceof`,
 * and silently writes nothing for a table of the other, so no table of either suits both
 * `tableToIPC` and `insertArrowTable`. A result therefore stays DuckDB-Wasm's, and `instanceof` on
 * the application's classes is widened to it, as Arrow JS itself does between copies from 21.2.
 */
import type { ArrowCopy } from "@isoframe/standard/interchange/tables/arrow-js-copy";
import {
  type ArrowData,
  type ArrowTable,
  ArrowTypeId,
} from "@isoframe/standard/interchange/arrow/shapes";
import { IntervalUnit, kindName } from "@isoframe/standard/interchange/arrow/types";
import { nodeRequire } from "./node-require.ts";

export interface BatchedTable extends ArrowTable {
  readonly batches: readonly (ArrowTable & { readonly data: ArrowData })[];
}

type Class = new (...parts: unknown[]) => object;

/** The classes that Arrow JS's writers test for. */
const TESTED = ["Table", "RecordBatch", "Schema", "Field", "DataType", "Vector", "Data"] as const;
type Classes = Readonly<Record<(typeof TESTED)[number], Class>>;

function baseClassOf(instance: object): Class {
  let base = instance.constructor;
  while (Object.getPrototypeOf(base) !== Function.prototype)
    base = Object.getPrototypeOf(base) as Class;
  return base as Class;
}

/** The copy that made a table, which must have a row, with the classes of the types that it has. */
export function copyOf(table: BatchedTable): ArrowCopy {
  const [batch, field] = [table.batches[0]!, table.schema.fields[0]!];
  const types = table.schema.fields.map(({ type }) => [kindName(type), type.constructor]);
  return {
    ...Object.fromEntries(types),
    Struct: batch.data.type.constructor,
    Table: baseClassOf(table),
    RecordBatch: baseClassOf(batch),
    Schema: baseClassOf(table.schema),
    Field: baseClassOf(field),
    DataType: baseClassOf(field.type),
    Vector: baseClassOf(table.getChildAt(0)!),
    Data: baseClassOf(batch.data),
  } as ArrowCopy;
}

/** From 21.2 most classes have a fixed `hasInstance`, which asks a method such as `Table.isTable`. */
function widen(name: string, own: Class, other: Class): void {
  const isFixed = Object.getOwnPropertyDescriptor(own, Symbol.hasInstance)?.configurable === false;
  const key = isFixed ? `is${name}` : Symbol.hasInstance;
  const isInstance = Reflect.get(own, key) as ((value: unknown) => boolean) | undefined;
  const prototype = other.prototype as object;
  Reflect.defineProperty(own, key, {
    configurable: true,
    value(this: Class, value: object): boolean {
      if (isInstance?.call(this, value)) return true;
      return this === own && Object.prototype.isPrototypeOf.call(prototype, value);
    },
  });
}

/** For the `Table` of each of the application's copies, those of the copies that it takes. */
const taken = new WeakMap<Class, Set<Class>>();

function letTake(own: Classes, other: Classes): void {
  const tables = taken.get(own.Table) ?? new Set([own.Table]);
  if (tables.has(other.Table)) return;
  taken.set(own.Table, tables.add(other.Table));
  for (const name of TESTED) widen(name, own[name], other[name]);
}

/** The `try` also tells a bundler that the package may be missing. */
async function importedCopy(): Promise<Classes | undefined> {
  try {
    const { Table, RecordBatch, Schema, Field, DataType, Vector, Data } =
      await import("apache-arrow");
    return { Table, RecordBatch, Schema, Field, DataType, Vector, Data } as unknown as Classes;
  } catch {
    return undefined;
  }
}

/** The CommonJS build, if the application has loaded it. */
async function requiredCopy(): Promise<Classes | undefined> {
  try {
    const require = await nodeRequire();
    return require?.cache[require.resolve("apache-arrow")]?.exports as Classes | undefined;
  } catch {
    return undefined;
  }
}

let imported: Promise<Classes | undefined> | undefined;

interface Cloneable {
  clone(...parts: unknown[]): Cloneable;
}

/** A slice is a clone, and a writer slices the elements of a list. */
function withFourWords(data: Cloneable): Cloneable {
  const clone = data.clone.bind(data);
  const value = (...parts: unknown[]): Cloneable => withFourWords(clone(...parts));
  return Object.defineProperty(Object.assign(data, { stride: 4 }), "clone", { value });
}

/** Arrow JS 17 counts three words for an interval of four, so a writer would cut its values short. */
function mendIntervals(data: ArrowData): void {
  if (data.type.typeId === ArrowTypeId.Interval && data.type.unit === IntervalUnit.MonthDayNano)
    withFourWords(data as unknown as Cloneable);
  data.children.forEach(mendIntervals);
}

/** The table, in a state in which either copy can write it. */
export async function sharedTable(table: BatchedTable, copy: ArrowCopy): Promise<BatchedTable> {
  for (const own of [await (imported ??= importedCopy()), await requiredCopy()])
    if (own?.Table !== undefined) letTake(own, copy as unknown as Classes);
  // The batch that stands in for no rows has no buffers, and only its own copy knows to skip it.
  if (table.numRows === 0) return new copy.Table(table.schema) as BatchedTable;
  for (const { data } of table.batches) mendIntervals(data);
  return table;
}
