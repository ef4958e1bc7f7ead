/** What users are told about installing a library. */

/** The adapters work with just these versions, which are not always the latest. */
const PINNED: Readonly<Record<string, string>> = {
  "@duckdb/duckdb-wasm": "1.32.0",
  "nodejs-polars": "0.24.1",
};

const ADVICE: Readonly<Record<string, string>> = {
  danfojs:
    'danfojs takes xlsx from outside the npm registry. If that hangs or fails, add "overrides": { "xlsx": "0.18.5" } to package.json.',
};

/** The command that installs these libraries, and then a line for whatever else one of them needs. */
export function installationOf(libraries: readonly string[]): string[] {
  const pinned = libraries.map((name) => (name in PINNED ? `${name}@${PINNED[name]}` : name));
  return [`npm install ${pinned.join(" ")}`, ...libraries.flatMap((name) => ADVICE[name] ?? [])];
}
