/** The entry as Node imports it: a missing library gives the command that installs it. */
import { loadAdapter } from "../load-adapter.ts";

export const { arrow, fromIPC, toIPC } = await loadAdapter(
  "apache-arrow",
  import("@isoframe/arrow"),
);
