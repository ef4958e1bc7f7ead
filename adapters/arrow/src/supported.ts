import type { SupportedVersions } from "@isoframe/standard/backend/library-versions";

export const SUPPORTED: SupportedVersions = {
  library: "apache-arrow",
  oldest: "17.0.0",
  advised: "21",
};
