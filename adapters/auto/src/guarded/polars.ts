/** The entry as Node imports it: a missing library gives the command that installs it. */
import { explainLoadFailure } from "@isoframe/polars/supported";
import { loadAdapter } from "../load-adapter.ts";

// Imported by itself first: Node 20 reports a failure below another module twice, once as unhandled.
const loading = import("nodejs-polars").then(
  () => import("@isoframe/polars"),
  (cause: unknown) => {
    throw explainLoadFailure(cause);
  },
);

export const { polars } = await loadAdapter("nodejs-polars", loading);
