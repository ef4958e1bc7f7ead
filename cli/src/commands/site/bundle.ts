/** Bundles the site's scripts as classic ones, which also load in a page that is opened as a file. */
import { join } from "node:path";
import { InputError } from "@isoframe/reports/input-error";
import type { Script } from "@isoframe/reports/site/layout";
import { build, type BuildOptions } from "esbuild";
import { packageRoot, runsFromSource } from "../../package-root.ts";

/** The bytes or text of each file, by its path in the site. */
export type SiteFiles = ReadonlyMap<string, string | Uint8Array>;

/** Where a browser's module is: in the source tree, or as tsdown.config.ts has built it. */
export function browserModule(name: string, source: string): string {
  return join(packageRoot, runsFromSource ? source : `dist/site/${name}.js`);
}

export async function bundle(file: string, options: BuildOptions = {}): Promise<Uint8Array> {
  try {
    const { outputFiles } = await build({
      ...options,
      entryPoints: [file],
      bundle: true,
      minify: true,
      format: "iife",
      target: "es2022",
      // The `tsconfig.json` of whoever runs the command has no say in our scripts.
      tsconfigRaw: {},
      logLevel: "silent",
      write: false,
    });
    return outputFiles[0]!.contents;
  } catch (error) {
    throw new InputError(`Cannot bundle ${file} for the site. ${(error as Error).message}`);
  }
}

export async function bundlePageAssets(scripts: readonly Script[]): Promise<SiteFiles> {
  const sources = [
    ...scripts.map((name) => [
      `${name}.js`,
      browserModule(name, `reports/src/site/client/${name}.ts`),
    ]),
    ...["site.css", "unscripted.css"].map((name) => [
      name,
      join(packageRoot, "reports/src/site/styles", name),
    ]),
  ];
  return new Map(
    await Promise.all(
      sources.map(async ([name, file]) => [`assets/${name}`, await bundle(file!)] as const),
    ),
  );
}
