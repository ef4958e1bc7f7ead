/** The entry as Node imports it: a missing library gives the command that installs it. */
import { explainLoadFailure } from "@isoframe/polars/supported";
import { loadAdapter } from "../load-adapter.ts";

const loading = import("@isoframe/polars").catch((cause: unknown) => {
  throw explainLoadFailure(cause);
});

export const { polars } = await loadAdapter("nodejs-polars", loading);
