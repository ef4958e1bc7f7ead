/** Makes a target load as its author means it to, whatever kind of project it lies in. */
import Module from "node:module";
import { join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { packageRoot, runsFromSource } from "../package-root.ts";
import { FROM_DIRECTORY, type HookSettings, initialize, resolveSync } from "./resolve-hook.ts";
import { shipped, SHIPPED_NAMES } from "./shipped.ts";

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

/** `fromProject` names the shipped backends whose library is to come from the user's project. */
export function registerHooks(fromProject: readonly string[]): void {
  const data: HookSettings = {
    root: directoryUrl(packageRoot),
    project: directoryUrl(process.cwd()),
    libraries: SHIPPED_NAMES.filter((name) => fromProject.includes(name)).flatMap(
      (name) => shipped(name).library ?? [],
    ),
    sources: runsFromSource ? SOURCE_ENTRIES : undefined,
  };
  const modules = Module as typeof Module & SynchronousHooks;
  if (modules.registerHooks === undefined) {
    const file = runsFromSource ? "cli/src/targets/resolve-hook.ts" : "dist/resolve-hook.js";
    modules.register(data.root + file, { data });
    return;
  }
  initialize(data);
  modules.registerHooks({ resolve: resolveSync });
}
