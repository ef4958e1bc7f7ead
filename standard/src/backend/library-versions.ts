/** The versions of each library that its adapter works with. */
import { UnsupportedError } from "../basics/errors.ts";

export interface SupportedVersions {
  /** The name of the package. */
  readonly library: string;
  readonly oldest: string;
  /** The first version that is refused, where later ones are known or likely to break the adapter. */
  readonly below?: string;
  /** The version that a message tells people to install. */
  readonly advised: string;
}

function numbersOf(version: string): number[] | undefined {
  return /^v?(\d+)\.(\d+)\.(\d+)/.exec(version)?.slice(1).map(Number);
}

function isBefore(version: readonly number[], limit: string): boolean {
  const differences = numbersOf(limit)!.map((part, at) => version[at]! - part);
  return (differences.find((difference) => difference !== 0) ?? 0) < 0;
}

const unchecked = new Set<string>();

/** For a working copy, whose manifest may give any number: DuckDB-Wasm sets its own only to publish. */
export function acceptAnyVersion(library: string): void {
  unchecked.add(library);
}

/** Refuses a version outside the range. One that cannot be read, as of a working copy, passes. */
export function requireVersion(
  found: string,
  { library, oldest, below, advised }: SupportedVersions,
): void {
  const version = numbersOf(found);
  if (version === undefined || unchecked.has(library)) return;
  if (!isBefore(version, oldest) && (below === undefined || isBefore(version, below))) return;
  const range = below === undefined ? `${oldest} or later` : `from ${oldest} and before ${below}`;
  throw new UnsupportedError(
    `isoframe needs ${library} ${range}, but ${found} is installed.`,
    `Run npm install ${library}@${advised}`,
  );
}
