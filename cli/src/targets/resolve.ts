/** Turns what the user typed into something that a worker can load, without running any of it. */
import { existsSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { requireSupported } from "@isoframe/auto/installation";
import { InputError } from "@isoframe/reports/input-error";
import {
  ancestorsOf,
  findPackage,
  manifestIn,
  packageNameIn,
  packageRoot,
} from "../package-root.ts";
import {
  installationFor,
  shipped,
  SHIPPED_NAMES,
  type ShippedName,
  shippedNamed,
} from "./shipped.ts";
import type { WorkingCopy } from "./working-copy.ts";

export type TargetSpec =
  | {
      readonly kind: "shipped";
      readonly label: ShippedName;
      /** The project has a copy of the library that isoframe's own files would not find. */
      readonly fromProject: boolean;
      /** It takes the place of any copy that is installed. */
      readonly workingCopy?: WorkingCopy;
    }
  | {
      readonly kind: "module";
      readonly label: string;
      readonly specifier: string;
      /** The directory from which the specifier is resolved. */
      readonly base: string;
    };

/** The user's directory, and that of isoframe itself. */
export interface Places {
  readonly project: string;
  readonly own: string;
}

type WorkingCopies = ReadonlyMap<ShippedName, WorkingCopy>;

export const here = (): Places => ({ project: process.cwd(), own: packageRoot });

const MODULE_FILE = /\.(?:[cm]?[jt]s|[jt]sx)$/;
const PACKAGE_NAME = /^(?:@[\w.~-]+\/)?\w[\w.~-]*(?=\/|$)/;

/** Why the copy of a backend's library that would be used cannot be, if there is such a copy. */
function refusalOf(name: ShippedName, { project, own }: Places): string | undefined {
  const { library } = shipped(name);
  if (library === undefined) return undefined;
  const directory = findPackage(library, project) ?? findPackage(library, own);
  if (directory === undefined) return undefined;
  try {
    requireSupported(library, String(manifestIn(directory)?.version));
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

function findShipped(label: ShippedName, { project, own }: Places): TargetSpec | undefined {
  const { library } = shipped(label);
  if (library === undefined) return { kind: "shipped", label, fromProject: false };
  const [theirs, ours] = [findPackage(library, project), findPackage(library, own)];
  if (theirs === undefined && ours === undefined) return undefined;
  return { kind: "shipped", label, fromProject: theirs !== undefined && theirs !== ours };
}

function onWorkingCopy(label: ShippedName, copies: WorkingCopies): TargetSpec | undefined {
  const workingCopy = copies.get(label);
  return workingCopy && { kind: "shipped", label, fromProject: false, workingCopy };
}

function requireShipped(name: ShippedName, places: Places): TargetSpec {
  const refusal = refusalOf(name, places);
  if (refusal !== undefined) throw new InputError(refusal);
  const found = findShipped(name, places);
  if (found !== undefined) return found;
  const { library } = shipped(name);
  const lines = [
    `The ${name} backend needs ${library}, which is not installed. Run:`,
    ...installationFor([name]),
  ];
  throw new InputError(lines.join("\n  "));
}

function entryOfDirectory(label: string, directory: string): string {
  const name = packageNameIn(directory);
  const require = createRequire(join(directory, "package.json"));
  // Only a package with `exports` can import itself by name.
  if (typeof name === "string" && "exports" in (require("./package.json") as object)) return name;
  try {
    return pathToFileURL(require.resolve(directory)).href;
  } catch {
    throw new InputError(`${label} is a directory with no entry point. Name the backend's file.`);
  }
}

function findModule(label: string, { project }: Places): TargetSpec | undefined {
  const path = resolve(project, label);
  const found = existsSync(path) ? statSync(path) : undefined;
  if (found?.isFile()) {
    if (!MODULE_FILE.test(path)) throw new InputError(`${label} is not a .ts, .js or .mjs file.`);
    return { kind: "module", label, specifier: pathToFileURL(path).href, base: project };
  }
  const [name] = PACKAGE_NAME.exec(label) ?? [];
  const isOwnName = (): boolean =>
    ancestorsOf(project).some((each) => packageNameIn(each) === name);
  if (name !== undefined && (findPackage(name, project) !== undefined || isOwnName()))
    return { kind: "module", label, specifier: label, base: project };
  if (found?.isDirectory())
    return { kind: "module", label, specifier: entryOfDirectory(label, path), base: path };
  return undefined;
}

function resolveTarget(label: string, places: Places, copies: WorkingCopies): TargetSpec {
  const name = shippedNamed(label);
  if (name !== undefined) return onWorkingCopy(name, copies) ?? requireShipped(name, places);
  const target = label !== "" && findModule(label, places);
  if (target) return target;
  throw new InputError(
    `Unknown target ${JSON.stringify(label)}: there is no such file, and no such package is installed.\n` +
      `  A target is a file, a package, or one of ${SHIPPED_NAMES.join(", ")}.`,
  );
}

/** The named targets, each once; or with none named, every shipped backend that can load. */
export function resolveTargets(
  labels: readonly string[],
  places = here(),
  copies: WorkingCopies = new Map(),
): TargetSpec[] {
  if (labels.length === 0) {
    const installed = (name: ShippedName): TargetSpec | undefined =>
      refusalOf(name, places) === undefined ? findShipped(name, places) : undefined;
    return SHIPPED_NAMES.flatMap((name) => onWorkingCopy(name, copies) ?? installed(name) ?? []);
  }
  const identity = (target: TargetSpec): string =>
    target.kind === "shipped" ? target.label : target.specifier;
  const targets = labels.map((label) => resolveTarget(label, places, copies));
  return targets.filter(
    (target, at) => targets.findIndex((each) => identity(each) === identity(target)) === at,
  );
}

/** Says how to add the libraries that a run with no target has left out, if there are any. */
export function adviceOnMissing(
  targets: readonly TargetSpec[],
  places = here(),
): string | undefined {
  const leftOut = SHIPPED_NAMES.filter((name) => !targets.some(({ label }) => label === name));
  const advice: string[] = [];
  const missing: ShippedName[] = [];
  for (const name of leftOut) {
    const refusal = refusalOf(name, places);
    if (refusal === undefined) missing.push(name);
    else advice.push(`${name} is not tested: ${refusal}`);
  }
  if (missing.length > 0) {
    const lines = [
      `Not installed, and so not tested: ${missing.join(", ")}. To add them, run:`,
      ...installationFor(missing),
    ];
    advice.push(lines.join("\n  "));
  }
  return advice.length === 0 ? undefined : advice.join("\n");
}
