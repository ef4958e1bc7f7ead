import type { SupportedVersions } from "@isoframe/standard/backend/library-versions";

export const SUPPORTED: SupportedVersions = {
  library: "nodejs-polars",
  oldest: "0.24.1",
  below: "0.25.0",
  advised: "0.24.1",
};
