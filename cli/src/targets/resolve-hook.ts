/**
 * The hook by which modules are resolved. It sees to three things. A target's `isoframe` is the copy
 * that runs the suite, as classes are compared by identity. Our adapters prefer the project's copy of
 * a library. And a file written with `import` or `export` is an ES module even without
 * `"type": "module"`, where tsx would make it CommonJS, and so load a second isoframe and refuse
 * top-level `await`.
 */
import { readFileSync } from "node:fs";
import type { ResolveFnOutput, ResolveHook, ResolveHookContext } from "node:module";

export const FROM_DIRECTORY = "isoframe-target:";

export interface HookSettings {
  /** The URLs of isoframe's directory and of the user's. */
  readonly root: string;
  readonly project: string;
  /** The packages that are to come from the project. */
  readonly libraries: readonly string[];
  /** In the source tree, the entries that are not simply a workspace of the same name. */
  readonly sources: Readonly<Record<string, string>> | undefined;
}

type Request = [specifier: string, parentURL: string | undefined];

let settings: HookSettings;

export function initialize(given: HookSettings): void {
  settings = given;
}

function redirect(specifier: string, parentURL = ""): Request {
  const { root, project, libraries, sources } = settings;
  if (specifier.startsWith(FROM_DIRECTORY))
    return JSON.parse(decodeURIComponent(specifier.slice(FROM_DIRECTORY.length))) as Request;
  if (/^isoframe(\/|$)/.test(specifier))
    return [sources ? (sources[specifier] ?? `@${specifier}`) : specifier, `${root}package.json`];
  const isOurs =
    parentURL.startsWith(root) && !parentURL.includes("/node_modules/", root.length - 1);
  if (isOurs && libraries.some((name) => `${specifier}/`.startsWith(`${name}/`)))
    return [specifier, project];
  return [specifier, parentURL || undefined];
}

function isEsm(url: string): boolean {
  return /^\s*(import\s*[\w{*"']|export\s*[a-z{*])/m.test(readFileSync(new URL(url), "utf8"));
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
  const [target, parentURL] = redirect(specifier, context.parentURL);
  return withFormat(await next(target, { ...context, parentURL }));
};

/** The form for `module.registerHooks`. It also sees `require`, which is left as it is. */
export function resolveSync(
  specifier: string,
  context: ResolveHookContext,
  next: (specifier: string, context: ResolveHookContext) => ResolveFnOutput,
): ResolveFnOutput {
  if (![...context.conditions].includes("import")) return next(specifier, context);
  const [target, parentURL] = redirect(specifier, context.parentURL);
  return withFormat(next(target, { ...context, parentURL }));
}
