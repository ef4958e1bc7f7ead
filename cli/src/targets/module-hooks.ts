/** Makes a target load as its author means it to, whatever kind of project it lies in. */
import { register } from "node:module";
import { join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { packageRoot, runsFromSource } from "../package-root.ts";
import { shipped, SHIPPED_NAMES } from "./shipped.ts";

const FROM_DIRECTORY = "isoframe-target:";

/**
 * Hooks run on a thread of their own and must be a module by themselves, hence the text. They see to
 * three things. A target's `isoframe` is the copy that runs the suite, as classes are compared by
 * identity. Our adapters prefer the project's copy of a library. And a file written with `import` or
 * `export` is an ES module even without `"type": "module"`, where tsx would make it CommonJS, and so
 * load a second isoframe and refuse top-level `await`.
 */
const HOOKS = String.raw`
  import { readFileSync } from "node:fs";

  let settings;
  export const initialize = (data) => void (settings = data);

  const isEsm = (url) => /^\s*(import\s*[\w{*"']|export\s*[a-z{*])/m.test(readFileSync(new URL(url), "utf8"));

  function redirect(specifier, parentURL = "") {
    const { root, project, libraries, sources } = settings;
    if (specifier.startsWith("${FROM_DIRECTORY}"))
      return JSON.parse(decodeURIComponent(specifier.slice(${FROM_DIRECTORY.length})));
    if (/^isoframe(\/|$)/.test(specifier))
      return [sources?.[specifier] ?? (sources ? "@" + specifier : specifier), root + "package.json"];
    const isOurs = parentURL.startsWith(root) && !parentURL.includes("/node_modules/", root.length - 1);
    if (isOurs && libraries.some((name) => (specifier + "/").startsWith(name + "/")))
      return [specifier, project];
    return [specifier, parentURL || undefined];
  }

  export async function resolve(specifier, context, next) {
    const [target, parentURL] = redirect(specifier, context.parentURL);
    const resolved = await next(target, { ...context, parentURL });
    const mayBeEsm = /^file:[^?]*\.[jt]sx?(\?|$)/.test(resolved.url) && resolved.format !== "module"
      && !/\/node_modules\/.*\.js$/.test(resolved.url);
    return mayBeEsm && isEsm(resolved.url) ? { ...resolved, format: "module" } : resolved;
  }
`;

/** In the source tree, the entries that are not simply a workspace of the same name. */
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
  register(`data:text/javascript,${encodeURIComponent(HOOKS)}`, {
    data: {
      root: directoryUrl(packageRoot),
      project: directoryUrl(process.cwd()),
      libraries: SHIPPED_NAMES.filter((name) => fromProject.includes(name)).map(
        (name) => shipped(name).library,
      ),
      sources: runsFromSource ? SOURCE_ENTRIES : undefined,
    },
  });
}
