/** The way in for `isoframe/auto`. No import that a bundler follows leads from here to the library. */
import type { Backend } from "@isoframe/standard/api/classes/backend";
import { UnsupportedError } from "@isoframe/standard/basics/errors";
import { backendOn, boundBackend } from "./backend.ts";
import type { Library } from "./library/binding.ts";
import { SUPPORTED } from "./supported.ts";

/** Polars runs only on a server, which resolves the name at run time, in a bundle too. */
async function importAtRunTime(name: string): Promise<Library> {
  try {
    return (await import(/* webpackIgnore: true */ /* @vite-ignore */ name)) as Library;
  } catch (cause) {
    throw new UnsupportedError(
      `this is a table of ${name}, but that package cannot be loaded from where isoframe is.`,
      `Install ${name} beside isoframe, and mark it as external in a bundle.`,
      { cause },
    );
  }
}

/** A table's wrappers lead to too little of the library, so it has nothing to give here. */
export async function backendFor(_table: unknown): Promise<Backend> {
  return (boundBackend() ?? backendOn(await importAtRunTime(SUPPORTED.library))) as Backend;
}
