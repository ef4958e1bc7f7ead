/** Finds the working copies that stand in for installed libraries, and checks that they can load. */
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { dirname, join, relative, resolve, sep } from "node:path";
import { requireSupported, supportedVersionsOf } from "@isoframe/auto/installation";
import { InputError } from "@isoframe/reports/input-error";
import { ancestorsOf, manifestIn, packageNameIn } from "../package-root.ts";
import { shipped, SHIPPED_NAMES, type ShippedName, shippedNamed } from "./shipped.ts";

export interface WorkingCopy {
  /** The real path of the package's folder. */
  readonly directory: string;
  /** What names it after `--library NAME=`: the user's own text, or a relative path. */
  readonly given: string;
}

/** A path from the user's directory, with forward slashes. */
export function pathFrom(project: string, path: string): string {
  return relative(realpathSync(project), path).replaceAll(sep, "/") || ".";
}

/** The library's package in a folder that is either that package or the root of its repository. */
function packageIn(name: ShippedName, folder: string): string | undefined {
  const { library, checkout } = shipped(name);
  // The root of a repository may bear the package's name too, so the inner folder comes first.
  const found = [join(folder, checkout?.folder ?? ""), folder].find(
    (each) => packageNameIn(each) === library,
  );
  return found && realpathSync(found);
}

/** A manifest that only sets the `type` of a folder of tests does not start another project. */
function isProject(manifest: Readonly<Record<string, unknown>>): boolean {
  return ["name", "dependencies", "devDependencies"].some((field) => field in manifest);
}

/** The checkout of a backend's library that `project` lies in, if it does. */
export function checkoutAround(name: ShippedName, project: string): WorkingCopy | undefined {
  if (shipped(name).library === undefined) return undefined;
  for (const folder of ancestorsOf(project)) {
    const manifest = manifestIn(folder);
    if (manifest === undefined) continue;
    const directory = packageIn(name, folder);
    if (directory !== undefined) return { directory, given: pathFrom(project, directory) };
    if (isProject(manifest)) break;
  }
  return undefined;
}

function copyAt(name: ShippedName, given: string, project: string): WorkingCopy {
  const { library } = shipped(name);
  const refuse = (cause: string): InputError =>
    new InputError(`Cannot test ${given} as ${library}: ${cause}`);
  // Not every shell expands a tilde after an equals sign.
  const folder = /^~([/\\]|$)/.test(given)
    ? join(homedir(), given.slice(1))
    : resolve(project, given);
  if (!existsSync(folder)) throw refuse("there is no such folder.");
  const remedy = `Give the folder that holds the package.json of ${library}.`;
  if (!statSync(folder).isDirectory()) throw refuse(`it is a file. ${remedy}`);
  const directory = packageIn(name, folder);
  if (directory !== undefined) return { directory, given };
  const manifest = manifestIn(folder);
  if (manifest === undefined) throw refuse(`it has no package.json. ${remedy}`);
  const other = typeof manifest.name === "string" ? `the package ${manifest.name}` : "unnamed";
  throw refuse(`by its package.json it is ${other}. ${remedy}`);
}

/** The copies that the values of `--library` name. */
export function namedCopies(
  values: readonly string[],
  project: string,
): Map<ShippedName, WorkingCopy> {
  const names = SHIPPED_NAMES.filter((name) => shipped(name).library !== undefined);
  const copies = new Map<ShippedName, WorkingCopy>();
  for (const value of values) {
    const [, label, path] = /^([^=]+)=(.+)$/s.exec(value) ?? [];
    if (label === undefined || path === undefined) {
      throw new InputError(
        `--library takes NAME=PATH, such as arquero=../arquero, and not ${JSON.stringify(value)}.`,
      );
    }
    const name = shippedNamed(label);
    if (name === undefined || !names.includes(name)) {
      throw new InputError(
        `--library knows no library ${JSON.stringify(label)}. Give one of ${names.join(", ")}, or its npm name.`,
      );
    }
    const copy = copyAt(name, path, project);
    const earlier = copies.get(name);
    if (earlier !== undefined && earlier.directory !== copy.directory) {
      throw new InputError(
        `--library gives ${name} two copies, ${earlier.given} and ${path}. Test each in a run of its own, and compare the reports with isoframe diff.`,
      );
    }
    copies.set(name, copy);
  }
  return copies;
}

/** Whether Node resolves the package by its own name from within, rather than by its paths. */
export function hasExports(directory: string): boolean {
  return (manifestIn(directory)?.exports ?? undefined) !== undefined;
}

/** The file that `require` would load for a subpath, such as `/blocking`. Throws as that would. */
function fileOf(library: string, directory: string, subpath: string): string {
  const require = createRequire(join(directory, "package.json"));
  return require.resolve(hasExports(directory) ? library + subpath : `.${subpath || "/"}`);
}

export function requireBuilt(name: ShippedName, { directory, given }: WorkingCopy): void {
  const { library = "", checkout } = shipped(name);
  for (const subpath of checkout?.subpaths ?? [""]) {
    try {
      fileOf(library, directory, subpath);
    } catch (error) {
      // An entry that only `import` may reach fails here with another code, and may still load.
      if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") continue;
      throw new InputError(
        `The working copy in ${given} is not built: it has no file for "${library}${subpath}".\n` +
          `  Build it as you would to publish it. To test another copy, add --library ${name}=PATH.`,
      );
    }
  }
}

function versionNote(library: string, directory: string): string[] {
  try {
    requireSupported(library, String(manifestIn(directory)?.version));
    return [];
  } catch {
    const { oldest, below } = supportedVersionsOf(library);
    const range = below === undefined ? `${oldest} and later` : `from ${oldest}, before ${below}`;
    return [`Its version is not among those supported (${range}). It is tested all the same.`];
  }
}

/** Without a binary beside it, such a package quietly takes a published one from `node_modules`. */
function binaryNote(library: string, directory: string): string[] {
  let files: string[];
  try {
    files = readdirSync(dirname(fileOf(library, directory, "")));
  } catch {
    return [];
  }
  if (files.some((file) => file.endsWith(".node"))) return [];
  return ["It has no .node file beside its entry, so its native code is a published binary."];
}

/** What a reader of the results should know about a working copy. */
export function notesOn(name: ShippedName, { directory }: WorkingCopy): string[] {
  const { library = "", checkout } = shipped(name);
  return [
    ...versionNote(library, directory),
    ...(checkout?.hasBinary ? binaryNote(library, directory) : []),
  ];
}
