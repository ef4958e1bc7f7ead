import type { SupportedVersions } from "@isoframe/standard/backend/library-versions";

/** Version 7 is the first that exports `ColumnTable` and reads Arrow with Flechette. */
export const SUPPORTED: SupportedVersions = { library: "arquero", oldest: "7.0.0", advised: "8" };
