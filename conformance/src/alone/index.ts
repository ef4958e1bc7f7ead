/** The libraries that are tested alone by their own calls, and so have a phrasebook. */
import type { Backend } from "@isoframe/standard";
import { isShipped } from "@isoframe/standard/backend/shipped";
import { Library } from "./library.ts";
import type { Phrasebook } from "./phrasebook.ts";

const PHRASEBOOKS: Readonly<Record<string, () => Promise<{ phrasebook: Phrasebook }>>> = {
  arquero: () => import("./arquero/index.ts"),
  danfo: () => import("./danfo/index.ts"),
  duckdb: () => import("./duckdb/index.ts"),
  polars: () => import("./polars/index.ts"),
};

const opened = new Map<string, Promise<Library>>();

/** Scripts import their library by name, which only Node can do for them. */
export function hasOwnCalls(backend: Backend): boolean {
  const { process } = globalThis as { process?: { versions?: { node?: string } } };
  const isNode = process?.versions?.node !== undefined;
  return isNode && isShipped(backend) && Object.hasOwn(PHRASEBOOKS, backend.name);
}

/** The library behind the shipped backend of this name. */
export function libraryNamed(name: string): Promise<Library> {
  if (!opened.has(name))
    opened.set(
      name,
      PHRASEBOOKS[name]!().then(({ phrasebook }) => Library.open(phrasebook)),
    );
  return opened.get(name)!;
}
