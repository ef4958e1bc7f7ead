/** The backend for a table that `isoframe/auto` has met, on the copy of Arquero that made it. */
import type { Backend } from "@isoframe/standard/api/classes/backend";
import type * as Arquero from "arquero";
import { backendOn, boundBackend } from "./backend.ts";
import type { Library } from "./library/binding.ts";

/** Arquero's own class, even for a table of a subclass, whose constructor may take anything. */
function classOf(table: unknown): Library["ColumnTable"] {
  let found = table as object;
  for (let at: object | null = found; at !== null; at = Object.getPrototypeOf(at) as object | null)
    if (Object.hasOwn(at, "rollup")) found = at;
  return found.constructor as Library["ColumnTable"];
}

/** What Arquero's helpers make: an expression beside the options that a verb reads from it. */
function annotated(expr: unknown, options: object): object {
  return { expr, ...options, toString: () => String(expr) };
}

const HELPERS: Pick<Library, "escape" | "desc" | "rolling"> = {
  escape: (fn) => annotated(fn, { escape: true }),
  desc: (name) => annotated(name, { desc: true }),
  rolling: (expression, frame = [-Infinity, 0]) =>
    annotated(expression, { window: { frame, peers: false } }),
};

/** A table does not say its version. The package does, if it can be found and is the same copy. */
async function versionOf(tableClass: unknown, name: string): Promise<string> {
  try {
    const installed = (await import(
      /* @vite-ignore */ /* webpackIgnore: true */ name
    )) as typeof Arquero;
    if (classOf(installed.table({})) !== tableClass) return "unknown";
    const path = [name, "package.json"].join("/");
    const manifest = (await import(/* @vite-ignore */ /* webpackIgnore: true */ path, {
      with: { type: "json" },
    })) as { default: { version: string } };
    return manifest.default.version;
  } catch {
    return "unknown";
  }
}

async function bind(table: unknown): Promise<Backend> {
  const ColumnTable = classOf(table);
  const version = await versionOf(ColumnTable, "arquero");
  // The entry may have been loaded in the meantime.
  return boundBackend() ?? backendOn({ version, ColumnTable, ...HELPERS });
}

export function backendFor(table: unknown): Backend | Promise<Backend> {
  return boundBackend() ?? bind(table);
}
