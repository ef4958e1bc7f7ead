/**
 * Sends our own `require` and `require.resolve` of a library where its `import` goes. On Node 20 no
 * public hook sees either, and on later ones `require.resolve` may pass the hooks by.
 */
import Module, { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { libraryRequest } from "./resolve-hook.ts";

interface CommonJsLoader {
  _resolveFilename: (
    request: string,
    parent?: { readonly filename?: string | null } | null,
    ...rest: unknown[]
  ) => string;
}

export function redirectRequire(): void {
  const loader = Module as unknown as CommonJsLoader;
  const resolveFilename = loader._resolveFilename;
  loader._resolveFilename = function (request, parent, ...rest) {
    const redirected =
      parent?.filename && libraryRequest(request, pathToFileURL(parent.filename).href);
    if (!redirected) return resolveFilename.call(this, request, parent, ...rest);
    const [specifier, from] = redirected;
    const isFile = specifier.startsWith("file:");
    return createRequire(from).resolve(isFile ? fileURLToPath(specifier) : specifier);
  };
}
