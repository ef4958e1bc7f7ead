import type { SupportedVersions } from "@isoframe/standard/backend/library-versions";

/** Version 1.1.0 does not load in Node, and 1.1.1 calls itself by that number. */
export const SUPPORTED: SupportedVersions = {
  library: "danfojs",
  oldest: "1.1.2",
  advised: "1.2.0",
};
