/** Makes a target load as its author means it to, whatever kind of project it lies in. */
import Module, { createRequire } from "node:module";
import { join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { packageRoot, runsFromSource } from "../package-root.ts";
import { redirectRequire } from "./require-hook.ts";
import {
  FROM_DIRECTORY,
  type HookSettings,
  initialize,
  type LibrarySource,
  resolveSync,
} from "./resolve-hook.ts";
import { shipped, SHIPPED_NAMES } from "./shipped.ts";
import { hasExports } from "./working-copy.ts";

/** Newer than the oldest Node that isoframe runs on. Where it exists, `register` is deprecated or soon will be. */
interface SynchronousHooks {
  registerHooks?(hooks: { resolve: typeof resolveSync }): unknown;
}

const SOURCE_ENTRIES = {
  isoframe: "@isoframe/standard",
  "isoframe/backend": "@isoframe/reference/backend-entry",
  "isoframe/footguns": "@isoframe/perf/footguns/index",
};

function directoryUrl(directory: string): string {
  return pathToFileURL(join(directory, sep)).href;
}

/** A specifier that the hooks resolve as if a file in `directory` had imported it. */
export function importedFrom(directory: string, specifier: string): string {
  return FROM_DIRECTORY + encodeURIComponent(JSON.stringify([specifier, directoryUrl(directory)]));
}

function packageSource(name: string, directory: string): LibrarySource {
  const source = { name, from: directoryUrl(directory), isPackage: true };
  if (hasExports(directory)) return source;
  const main = createRequire(join(directory, "package.json")).resolve("./");
  return { ...source, main: pathToFileURL(main).href };
}

/**
 * `fromProject` names the shipped backends whose library is to come from the user's project, and
 * `workingCopies` gives the folder of each that is to come from a working copy.
 */
export function registerHooks(
  fromProject: readonly string[],
  workingCopies: ReadonlyMap<string, string> = new Map(),
): void {
  const libraries = SHIPPED_NAMES.flatMap((label): LibrarySource | [] => {
    const [name, directory] = [shipped(label).library, workingCopies.get(label)];
    if (name === undefined) return [];
    if (directory !== undefined) return packageSource(name, directory);
    return fromProject.includes(label) ? { name, from: directoryUrl(process.cwd()) } : [];
  });
  const data: HookSettings = {
    root: directoryUrl(packageRoot),
    libraries,
    sources: runsFromSource ? SOURCE_ENTRIES : undefined,
  };
  initialize(data);
  if (libraries.length > 0) redirectRequire();
  const modules = Module as typeof Module & SynchronousHooks;
  if (modules.registerHooks === undefined) {
    const file = runsFromSource ? "cli/src/targets/resolve-hook.ts" : "dist/resolve-hook.js";
    modules.register(data.root + file, { data });
    return;
  }
  modules.registerHooks({ resolve: resolveSync });
}
