import type { SupportedVersions } from "@isoframe/standard/backend/library-versions";

/** Version 7 is the first whose tables read their columns as arrays, through `at`. */
export const SUPPORTED: SupportedVersions = { library: "arquero", oldest: "7.0.0", advised: "8" };
