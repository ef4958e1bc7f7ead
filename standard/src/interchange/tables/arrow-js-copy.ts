/**
 * The classes of one copy of Arrow JS. Its functions take only instances of its own classes, and an
 * application can have several copies, so a table is made with the classes of the table that came in.
 */
import { UnsupportedError } from "../../basics/errors.ts";
import type { ArrowData, ArrowTable, ArrowType } from "../arrow/shapes.ts";

type Class<Instance = object> = new (...parts: unknown[]) => Instance;

export interface ArrowCopy {
  readonly Table: Class<ArrowTable>;
  readonly RecordBatch: Class;
  readonly Schema: Class;
  readonly Field: Class;
  readonly Vector: Class;
  readonly Data: Class;
  readonly Struct: Class<ArrowType>;
  /** Its other types, by name. No table leads to them, so they are known only from the module. */
  readonly [type: string]: unknown;
}

interface Batch extends ArrowTable {
  readonly data: ArrowData;
}

interface Table extends ArrowTable {
  readonly batches: readonly Batch[];
  concat(): Table;
}

interface LoadedModule {
  readonly id: string;
  readonly exports?: Partial<ArrowCopy>;
  readonly children: readonly LoadedModule[];
}

/** Held in a variable, it is invisible to bundlers, which must not add Arrow JS to an application. */
const PACKAGE = ["apache", "arrow"].join("-");

let imported: Promise<ArrowCopy | undefined> | undefined;
let lastSeen: ArrowCopy | undefined;

/** Tells of the copy that the application imports, which a bundle gives no other way to reach. */
export function provideArrow(library: object): void {
  imported = Promise.resolve(library as ArrowCopy);
}

function installedCopy(): Promise<ArrowCopy | undefined> {
  return (imported ??= (
    import(/* @vite-ignore */ /* webpackIgnore: true */ PACKAGE) as Promise<ArrowCopy>
  ).catch(() => undefined));
}

/** What Node has loaded as CommonJS, or `undefined` where that cannot be asked. */
function loadedModules(): LoadedModule[] | undefined {
  const { process } = globalThis as {
    process?: {
      execPath: string;
      getBuiltinModule?(name: string): { createRequire(from: string): { cache: object } };
    };
  };
  const cache = process?.getBuiltinModule?.("node:module").createRequire(process.execPath).cache;
  return cache && (Object.values(cache) as LoadedModule[]);
}

/** The classes that a table leads to. One with no columns or no batches does not lead to all. */
function classesOf(given: ArrowTable): ArrowCopy | undefined {
  const table = "batches" in given ? (given as Table) : (given as Table).concat();
  const [field] = table.schema.fields;
  if (field === undefined) return undefined;
  const Table = table.constructor as Class<Table>;
  const vector = table.getChildAt(0)!;
  const [batch] = (table.batches.length > 0 ? table : new Table({ column: vector })).batches;
  // The batch that stands in for an empty stream is of a subclass, which writers pass over.
  let RecordBatch = batch!.constructor;
  while (Object.getPrototypeOf(RecordBatch) !== Function.prototype)
    RecordBatch = Object.getPrototypeOf(RecordBatch) as typeof RecordBatch;
  return {
    Table,
    RecordBatch,
    Schema: table.schema.constructor,
    Field: field.constructor,
    Vector: (batch!.getChildAt(0) as object).constructor,
    Data: batch!.data.constructor,
    Struct: batch!.data.type.constructor,
  } as unknown as ArrowCopy;
}

/**
 * Gives what finds the copy in which the caller wants the results of this table: that of the table.
 * The exception is the copy that DuckDB-Wasm brings for itself, which gives way to the installed one.
 */
export function copyFinder(table: ArrowTable): () => Promise<ArrowCopy> {
  const own = classesOf(table);
  lastSeen = own ?? lastSeen;
  return async () => {
    if (own === undefined) return anyCopy();
    const modules = loadedModules();
    const isOwn = ({ exports }: LoadedModule): boolean =>
      !!exports && Object.hasOwn(exports, "tableFromIPC") && exports.Data === own.Data;
    const required = modules?.find(isOwn)?.exports as ArrowCopy | undefined;
    const isOfDuckDb = modules?.some(
      ({ id, children }) => /duckdb-wasm[\\/]dist/.test(id) && children.some(isOwn),
    );
    if (required !== undefined && !isOfDuckDb) return required;
    const installed = await installedCopy();
    // Where modules cannot be listed, the application's own import says which copy it uses.
    const givesWay = installed?.Data === own.Data || isOfDuckDb !== false;
    return (givesWay ? installed : undefined) ?? required ?? own;
  };
}

/** The copy for a table that came from none: the installed one, or else any that has been met. */
export async function anyCopy(): Promise<ArrowCopy> {
  const copy = (await installedCopy()) ?? lastSeen;
  if (copy !== undefined) return copy;
  throw new UnsupportedError(
    "making a table of Arrow JS needs apache-arrow, which could not be loaded.",
    'Run npm install apache-arrow, and import { arrow } from "isoframe/arrow".',
  );
}
