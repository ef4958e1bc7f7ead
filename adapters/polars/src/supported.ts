/** The versions of nodejs-polars that the adapter works with, and what it says of the others. */
import type { SupportedVersions } from "@isoframe/standard/backend/library-versions";
import { UnsupportedError } from "@isoframe/standard/basics/errors";

/** From this version of Node on, npm installs the binary of nodejs-polars 0.25 and later. */
const NODE_FOR_NEWEST = 22;
const OLDEST = "0.24.1";
const NEWEST = "0.26.1";

function nodeVersion(): number {
  return Number.parseInt(globalThis.process?.versions?.node ?? "");
}

/** A version after those that the suite has passed on is taken if it passes `probeLibrary`. */
export const SUPPORTED: SupportedVersions = {
  library: "nodejs-polars",
  oldest: OLDEST,
  below: "1.0.0",
  get advised() {
    return nodeVersion() < NODE_FOR_NEWEST ? OLDEST : NEWEST;
  },
};

/** Whether the whole suite has passed on a version of this series. */
export function isTested(version: string): boolean {
  return /^0\.2[456]\./.test(version);
}

function installation(): string {
  return `npm install ${SUPPORTED.library}@${SUPPORTED.advised}`;
}

export function unsupportedVersion(version: string, cause: unknown): UnsupportedError {
  return new UnsupportedError(
    `nodejs-polars ${version} does not understand the queries of isoframe, which is tested with ${OLDEST} to ${NEWEST}.`,
    `Run ${installation()}`,
    { cause },
  );
}

/** The error to show for one from importing a library that is installed, but not whole. */
export function explainLoadFailure(cause: unknown): unknown {
  const message = cause instanceof Error ? cause.message : "";
  if (/^Cannot find \w+ '[^']*nodejs-polars[\\/]bin[\\/]index\.js'/.test(message)) {
    const problem = "nodejs-polars is installed without its JavaScript, as 0.25.0 was published.";
    return new UnsupportedError(problem, `Run ${installation()}`, { cause });
  }
  const binary = /^Cannot find module '(nodejs-polars-[\w-]+)'/.exec(message)?.[1];
  if (binary === undefined) return cause;
  const isNodeOld = nodeVersion() < NODE_FOR_NEWEST;
  return new UnsupportedError(
    `nodejs-polars is installed without its binary, ${binary}. npm leaves that out with --omit=optional, and for 0.25 and later on a Node before ${NODE_FOR_NEWEST}.`,
    isNodeOld
      ? `On this Node ${nodeVersion()}, run ${installation()} --include=optional, or install again on Node ${NODE_FOR_NEWEST} or later.`
      : `Run npm uninstall nodejs-polars, and then ${installation()} --include=optional`,
    { cause },
  );
}
