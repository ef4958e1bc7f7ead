/**
 * The hook by which modules are resolved. It sees to three things. A target's `isoframe` is the copy
 * that runs the suite, as classes are compared by identity. Our own files get the copy of a library
 * that is under test. And a file written with `import` or `export` is an ES module even without
 * `"type": "module"`, where tsx would make it CommonJS, and so load a second isoframe and refuse
 * top-level `await`.
 */
import { readFileSync } from "node:fs";
import type { ResolveFnOutput, ResolveHook, ResolveHookContext } from "node:module";

export const FROM_DIRECTORY = "isoframe-target:";

/** Where a library is to come from. */
export interface LibrarySource {
  readonly name: string;
  /** The URL of the folder from which it is resolved: the project, or the package itself. */
  readonly from: string;
  /** Set if that is the package, whose manifest a name may then not lead to. */
  readonly isPackage?: boolean;
  /** The URL of the entry of a package without `exports`, which cannot import itself by name. */
  readonly main?: string;
}

export interface HookSettings {
  /** The URL of isoframe's directory. */
  readonly root: string;
  readonly libraries: readonly LibrarySource[];
  /** In the source tree, the entries that are not simply a workspace of the same name. */
  readonly sources: Readonly<Record<string, string>> | undefined;
}

type Request = [specifier: string, parentURL: string | undefined];

let settings: HookSettings;

export function initialize(given: HookSettings): void {
  settings = given;
}

/** A manifest is never our file: it is the parent of a request that has been redirected already. */
function isOurs(url: string): boolean {
  const { root } = settings;
  return (
    url.startsWith(root) &&
    !url.includes("/node_modules/", root.length - 1) &&
    !url.endsWith("/package.json")
  );
}

/** What to resolve instead, if one of our files asks for a library that comes from elsewhere. */
export function libraryRequest(specifier: string, parentURL = ""): [string, string] | undefined {
  const source = settings.libraries.find(({ name }) => `${specifier}/`.startsWith(`${name}/`));
  if (source === undefined || !isOurs(parentURL)) return undefined;
  const { name, from, isPackage, main } = source;
  const manifest = `${from}package.json`;
  const subpath = specifier.slice(name.length + 1);
  if (isPackage && subpath === "package.json") return [manifest, manifest];
  if (main === undefined) return [specifier, manifest];
  return [subpath === "" ? main : from + subpath, manifest];
}

function redirect(specifier: string, parentURL = ""): Request {
  const { root, sources } = settings;
  if (specifier.startsWith(FROM_DIRECTORY))
    return JSON.parse(decodeURIComponent(specifier.slice(FROM_DIRECTORY.length))) as Request;
  if (/^isoframe(\/|$)/.test(specifier))
    return [sources ? (sources[specifier] ?? `@${specifier}`) : specifier, `${root}package.json`];
  return [specifier, parentURL || undefined];
}

function isEsm(url: string): boolean {
  const statement = /^\s*(import(\s+[\w$]|\s*[{*"'])|export(\s+[a-z]|\s*[{*]))/m;
  return statement.test(readFileSync(new URL(url), "utf8"));
}

function withFormat(resolved: ResolveFnOutput): ResolveFnOutput {
  const mayBeEsm =
    /^file:[^?]*\.[jt]sx?(\?|$)/.test(resolved.url) &&
    resolved.format !== "module" &&
    !/\/node_modules\/.*\.js$/.test(resolved.url);
  return mayBeEsm && isEsm(resolved.url) ? { ...resolved, format: "module" } : resolved;
}

/** The form for `module.register`, which loads this file again on a thread of its own. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  const library = libraryRequest(specifier, context.parentURL);
  if (library !== undefined) return next(library[0], { ...context, parentURL: library[1] });
  const [target, parentURL] = redirect(specifier, context.parentURL);
  return withFormat(await next(target, { ...context, parentURL }));
};

/** The form for `module.registerHooks`. It also sees `require`, which has a hook of its own. */
export function resolveSync(
  specifier: string,
  context: ResolveHookContext,
  next: (specifier: string, context: ResolveHookContext) => ResolveFnOutput,
): ResolveFnOutput {
  if (![...context.conditions].includes("import")) return next(specifier, context);
  const library = libraryRequest(specifier, context.parentURL);
  if (library !== undefined) return next(library[0], { ...context, parentURL: library[1] });
  const [target, parentURL] = redirect(specifier, context.parentURL);
  return withFormat(next(target, { ...context, parentURL }));
}
