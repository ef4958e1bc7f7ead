import * as arrow from "apache-arrow";

/** Arrow JS exports neither its version nor its manifest, so only Node can find out exactly. */
export function arrowVersion(): string {
  try {
    const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);
    const manifest = require.resolve("apache-arrow").replace(/[^/\\]+$/, "package.json");
    return (require(manifest) as { version: string }).version;
  } catch {
    return Object.keys(arrow).includes("compressionRegistry") ? "21 or later" : "21 or earlier";
  }
}
