import type { SupportedVersions } from "@isoframe/standard/backend/library-versions";

export const SUPPORTED: SupportedVersions = { library: "vitest", oldest: "2.0.0", advised: "4" };
