/** Where isoframe's own files are, in an installed package and in the source tree alike. */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "@isoframe/reports/input-error";

/** Whether this is TypeScript under tsx, rather than the bundle. */
export const runsFromSource = import.meta.url.endsWith(".ts");

/** A directory and each one above it. */
export function ancestorsOf(directory: string): string[] {
  const parent = dirname(directory);
  return parent === directory ? [directory] : [directory, ...ancestorsOf(parent)];
}

/** The `package.json` of a directory, if it has one. */
export function manifestIn(directory: string): Readonly<Record<string, unknown>> | undefined {
  const manifest = join(directory, "package.json");
  if (!existsSync(manifest)) return undefined;
  const text = readFileSync(manifest, "utf8").replace(/^\uFEFF/, "");
  try {
    return Object(JSON.parse(text)) as Record<string, unknown>;
  } catch (error) {
    throw new InputError(`${manifest} is not valid JSON: ${(error as Error).message}`);
  }
}

export function packageNameIn(directory: string): unknown {
  return manifestIn(directory)?.name;
}

export const packageRoot = ancestorsOf(dirname(fileURLToPath(import.meta.url))).find(
  (directory) => packageNameIn(directory) === "isoframe",
)!;

/** The directory in which Node, starting from `directory`, would find a package. */
export function findPackage(name: string, directory: string): string | undefined {
  return ancestorsOf(directory)
    .map((each) => join(each, "node_modules", name))
    .find((each) => existsSync(join(each, "package.json")));
}
