import { SUPPORTED } from "./supported.ts";

interface NodeProcess {
  getBuiltinModule(name: "node:module"): typeof import("node:module");
}

/**
 * The version of the installed Arrow JS. It exports neither that nor its manifest, so only Node can
 * find out exactly. Elsewhere its module, if it is loaded, says a little.
 */
export function arrowVersion(library?: object): string {
  try {
    const { process } = globalThis as unknown as { process: NodeProcess };
    const load = process.getBuiltinModule("node:module").createRequire(import.meta.url);
    const manifest = load.resolve(SUPPORTED.library).replace(/[^/\\]+$/, "package.json");
    return (load(manifest) as { version: string }).version;
  } catch {
    if (library === undefined) return "unknown";
    return "compressionRegistry" in library ? "21 or later" : "21 or earlier";
  }
}
