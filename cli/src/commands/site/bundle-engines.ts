/** The workers of the "Try it" page, for the libraries that are installed. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Engine } from "@isoframe/reports/site/try-messages";
import { findPackage, packageRoot } from "../../package-root.ts";
import { SHIPPED } from "../../targets/shipped.ts";
import { browserModule, bundle, type SiteFiles } from "./bundle.ts";

interface Candidate {
  readonly name: string;
  readonly title: string;
  readonly library?: string;
  /** Files of the library's `dist` that the worker loads from beside itself. */
  readonly copies?: readonly string[];
}

export interface BundledEngines {
  readonly engines: readonly Engine[];
  readonly assets: SiteFiles;
}

const REFERENCE: Candidate = { name: "reference", title: "Reference" };

const LIBRARIES: readonly Candidate[] = [
  { name: "arquero", title: "Arquero", library: SHIPPED.arquero.library },
  {
    name: "duckdb",
    title: "DuckDB-Wasm",
    library: SHIPPED.duckdb.library,
    copies: ["duckdb-eh.wasm", "duckdb-browser-eh.worker.js"],
  },
];

function directoryOf({ library }: Candidate): string | undefined {
  if (library === undefined) return packageRoot;
  return findPackage(library, packageRoot) ?? findPackage(library, process.cwd());
}

async function bundleEngine(candidate: Candidate): Promise<BundledEngines> {
  const { name, title, library, copies = [] } = candidate;
  const directory = directoryOf(candidate)!;
  const worker = await bundle(
    browserModule(`engine-${name}`, `cli/src/commands/site/engines/${name}.ts`),
    // Under npx, isoframe lies apart from the project that holds the library.
    { nodePaths: library ? [library.split("/").reduce((path) => dirname(path), directory)] : [] },
  );
  const assets = new Map([
    [`assets/engine-${name}.js`, worker],
    ...copies.map(
      (file) => [`assets/${file}`, readFileSync(join(directory, "dist", file))] as const,
    ),
  ]);
  const manifest = readFileSync(join(directory, "package.json"), "utf8");
  const engine: Engine = {
    name,
    title,
    version: (JSON.parse(manifest) as { version: string }).version,
    bytes: [...assets.values()].reduce((sum, { length }) => sum + length, 0),
    modes: library ? ["bare", "adapted"] : ["adapted"],
  };
  return { engines: [engine], assets };
}

/** A library that will not bundle, such as a version that is too old, costs only its own engine. */
async function bundleLibrary(candidate: Candidate): Promise<BundledEngines[]> {
  if (directoryOf(candidate) === undefined) return [];
  try {
    return [await bundleEngine(candidate)];
  } catch (error) {
    process.stderr.write(`"Try it" leaves out ${candidate.title}. ${(error as Error).message}\n`);
    return [];
  }
}

/** Nothing, if there is no library to set beside the reference. */
export async function bundleEngines(): Promise<BundledEngines> {
  const libraries = (await Promise.all(LIBRARIES.map(bundleLibrary))).flat();
  const bundled = libraries.length === 0 ? [] : [await bundleEngine(REFERENCE), ...libraries];
  return {
    engines: bundled.flatMap(({ engines }) => engines),
    assets: new Map(bundled.flatMap(({ assets }) => [...assets])),
  };
}
