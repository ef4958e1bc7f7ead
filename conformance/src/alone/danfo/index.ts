/** The own calls of Danfo.js: the methods of `DataFrame`, `Series` and `Groupby`. */
import type { Phrasebook } from "../phrasebook.ts";
import { bugs } from "./bugs.ts";
import { writeScript } from "./script.ts";

/** Each call is noted after those that it builds on, and runs at once, so the stack names the last. */
function callsUpTo(error: unknown, calls: readonly string[]): readonly string[] {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  const last = calls.findLastIndex((call) => stack.includes(`.${call.split(".").at(-1)!} (`));
  return last === -1 ? calls : calls.slice(0, last + 1);
}

export const phrasebook: Phrasebook = {
  opening: 'import * as dfd from "danfojs";',
  open: async (importer) => ({ dfd: await importer("danfojs") }),
  write: writeScript,
  callsUpTo,
  nanIsMissing: true,
  bugs,
};
