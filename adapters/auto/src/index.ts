import type { Backend, DataFrame } from "@isoframe/standard";
import { relationOf } from "@isoframe/standard/api/recipes/internal";
import { checkArguments } from "@isoframe/standard/basics/signature";
import type { NativeOptions } from "@isoframe/standard/api/classes/backend";
import { readNativeOptions, withNativeOptions } from "@isoframe/standard/backend/native-options";
import { type LibraryKind, recognise, type TableKind } from "./recognise.ts";

interface Adapter {
  backendFor(table: unknown): Backend | Promise<Backend>;
}

/** None of these imports its library, so a bundler needs only those that the application has. */
const ADAPTERS: Readonly<Record<LibraryKind, () => Promise<Adapter>>> = {
  arquero: () => import("@isoframe/arquero/for-table"),
  danfo: () => import("@isoframe/danfo/for-table"),
  polars: () => import("@isoframe/polars/for-table"),
  arrow: () => import("@isoframe/arrow/for-table"),
};

function isLibrary(kind: TableKind): kind is LibraryKind {
  return Object.hasOwn(ADAPTERS, kind);
}

/**
 * A frame on the backend of whichever library made `value`: Arquero, Danfo.js, Polars, or Arrow, for
 * a table of Arrow JS, DuckDB or Flechette. An array of rows, an object of columns, an interchange
 * producer and IPC bytes go to the reference, and a frame stays on its backend. `toNative()` gives
 * back the kind that came in. Loads only the adapter that it needs.
 */
export async function fromNative(value: unknown, options?: NativeOptions): Promise<DataFrame> {
  checkArguments("fromNative(value, options?)", arguments);
  if (relationOf(value) !== undefined)
    return withNativeOptions(value as DataFrame, readNativeOptions(options));
  const kind = recognise(value);
  if (!isLibrary(kind)) return (await import("./plain-frames.ts")).plainFrame(kind, value, options);
  const backend = await (await ADAPTERS[kind]()).backendFor(value);
  return backend.fromNative(value as never, options);
}
