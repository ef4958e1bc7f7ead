import type { SupportedVersions } from "@isoframe/standard/backend/library-versions";

export const SUPPORTED: SupportedVersions = {
  library: "danfojs",
  oldest: "1.1.2",
  advised: "1.2.0",
};
