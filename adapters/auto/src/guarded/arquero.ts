/** The entry as Node imports it: a missing library gives the command that installs it. */
import { loadAdapter } from "../load-adapter.ts";

export const { arquero } = await loadAdapter("arquero", import("@isoframe/arquero"));
