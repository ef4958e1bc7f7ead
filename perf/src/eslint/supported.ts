import type { SupportedVersions } from "@isoframe/standard/backend/library-versions";

/** 8.40 is the first to give a rule `context.sourceCode`. */
export const SUPPORTED: SupportedVersions = { library: "eslint", oldest: "8.40.0", advised: "9" };
