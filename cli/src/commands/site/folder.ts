/** Writes the site's folder. A manifest in it lists our files, and no other is ever touched. */
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { checkWritable, writeAtomically } from "@isoframe/conformance/runner/node/files";
import { InputError } from "@isoframe/reports/input-error";
import type { SiteFiles } from "./bundle.ts";

const MANIFEST = ".isoframe-site.json";
const MANIFEST_VERSION = 1;

/** No part starts with a dot, so no path of a manifest leads out of the folder. */
const SITE_PATH = /^(?:\w[\w.-]*\/)*\w[\w.-]*$/;

function listedIn(manifest: string): string[] | undefined {
  try {
    const { version, files } = JSON.parse(readFileSync(manifest, "utf8")) as {
      version: unknown;
      files: unknown[];
    };
    const isPath = (file: unknown): file is string =>
      typeof file === "string" && SITE_PATH.test(file);
    return version === MANIFEST_VERSION && files.every(isPath) ? files : undefined;
  } catch {
    return undefined;
  }
}

/** The files that may be replaced: none in a new or empty folder. Any other folder is refused. */
export function filesOfEarlierSite(directory: string): ReadonlySet<string> {
  if (directory === "") throw new InputError("--out needs the name of a folder.");
  const manifest = join(directory, MANIFEST);
  checkWritable(manifest);
  if (!existsSync(directory) || readdirSync(directory).length === 0) return new Set();
  const files = listedIn(manifest);
  if (files !== undefined) return new Set(files);
  throw new InputError(
    `${directory} is not empty, and is not a site that this isoframe made. Give --out a new or empty folder.`,
  );
}

function checkFree(directory: string, earlier: ReadonlySet<string>, path: string): void {
  const file = join(directory, path);
  if (!earlier.has(path) && statSync(file, { throwIfNoEntry: false }))
    throw new InputError(`${file} is in the site's way, and isoframe did not make it. Move it.`);
}

function writeManifest(directory: string, files: Iterable<string>): void {
  const manifest = { version: MANIFEST_VERSION, files: [...new Set(files)].sort() };
  writeAtomically(join(directory, MANIFEST), `${JSON.stringify(manifest)}\n`);
}

/** Files that were added since, such as a `CNAME` or a `.git` folder, stay. */
export function replaceSite(
  directory: string,
  earlier: ReadonlySet<string>,
  files: SiteFiles,
): void {
  const paths = [...files.keys()];
  let staging: string | undefined;
  try {
    for (const path of paths) checkFree(directory, earlier, path);
    // Wherever this is interrupted, the manifest lists all that is ours.
    writeManifest(directory, [...earlier, ...paths]);
    staging = mkdtempSync(join(directory, ".staging-"));
    for (const [at, path] of paths.entries()) {
      mkdirSync(dirname(join(directory, path)), { recursive: true });
      writeFileSync(join(staging, String(at)), files.get(path)!);
    }
    for (const [at, path] of paths.entries())
      renameSync(join(staging, String(at)), join(directory, path));
    for (const path of earlier)
      if (!files.has(path)) rmSync(join(directory, path), { force: true });
    writeManifest(directory, paths);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`Cannot write the site to ${directory}: ${(error as Error).message}.`);
  } finally {
    if (staging !== undefined) rmSync(staging, { recursive: true, force: true });
  }
}
