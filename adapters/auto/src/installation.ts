/** What users are told about installing a library. */
import { SUPPORTED as ARQUERO } from "@isoframe/arquero/supported";
import { SUPPORTED as ARROW } from "@isoframe/arrow/supported";
import { SUPPORTED as DANFO } from "@isoframe/danfo/supported";
import { SUPPORTED as DUCKDB } from "@isoframe/duckdb/supported";
import { SUPPORTED as POLARS } from "@isoframe/polars/supported";
import {
  requireVersion,
  type SupportedVersions,
} from "@isoframe/standard/backend/library-versions";

const ADVICE: Readonly<Record<string, string>> = {
  danfojs:
    'danfojs takes xlsx from outside the npm registry. If that hangs or fails, add "overrides": { "xlsx": "0.18.5" } to package.json.',
};

export function supportedVersionsOf(library: string): SupportedVersions {
  return [ARQUERO, ARROW, DANFO, DUCKDB, POLARS].find((each) => each.library === library)!;
}

/** Refuses a version of a library that its adapter would refuse, without loading either. */
export function requireSupported(library: string, version: string): void {
  requireVersion(version, supportedVersionsOf(library));
}

/** A version is named where the latest may be refused, or is often a development build, as DuckDB's is. */
function specifierOf(library: string): string {
  const { below, advised } = supportedVersionsOf(library);
  return below === undefined && library !== DUCKDB.library ? library : `${library}@${advised}`;
}

/** The command that installs these libraries, and then a line for whatever else one of them needs. */
export function installationOf(libraries: readonly string[]): string[] {
  return [
    `npm install ${libraries.map(specifierOf).join(" ")}`,
    ...libraries.flatMap((name) => ADVICE[name] ?? []),
  ];
}
