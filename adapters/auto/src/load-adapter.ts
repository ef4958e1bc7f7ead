/** Loads an adapter's entry on Node, where the reason that its library fails to load can be found. */
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { UnsupportedError } from "@isoframe/standard/basics/errors";
import { installationOf, requireSupported } from "./installation.ts";

const NOT_FOUND = /^(?:ERR_)?MODULE_NOT_FOUND$/;

/** Read from the disk, since not every library exports its manifest. */
function installedVersion(library: string): string | undefined {
  const file = (createRequire(import.meta.url).resolve.paths(library) ?? [])
    .map((folder) => join(folder, library, "package.json"))
    .find((each) => existsSync(each));
  return file && (JSON.parse(readFileSync(file, "utf8")) as { version?: string }).version;
}

/**
 * Waits for an adapter, and turns the absence of its library into the command that installs it. An
 * unsupported version may fail to load before the adapter can check it, so that is checked here too.
 */
export async function loadAdapter<Entry>(library: string, loading: Promise<Entry>): Promise<Entry> {
  try {
    return await loading;
  } catch (cause) {
    const version = installedVersion(library);
    if (version !== undefined) requireSupported(library, version);
    const { code, message } = cause as { code?: string; message?: string };
    if (!NOT_FOUND.test(code ?? "") || !message?.includes(`'${library}`)) throw cause;
    const remedy = `Run ${installationOf([library]).join("\n  ")}`;
    throw new UnsupportedError(
      `this needs the package ${library}, which is not installed.`,
      remedy,
      { cause },
    );
  }
}
