/** Arquero's own calls: its verbs, and table expressions with the functions of `op`. */
import type { Phrasebook } from "../phrasebook.ts";
import { bugs } from "./bugs.ts";
import { writeScript } from "./verbs.ts";

/** A function that Arquero could not find in a compiled expression was never called. */
function callsUpTo(error: unknown, calls: readonly string[]): readonly string[] {
  const [, missing] = /\bfn\.(\w+) is not a function/.exec(String(error)) ?? [];
  return calls.filter((call) => call !== `op.${missing}`);
}

export const phrasebook: Phrasebook = {
  opening: 'import * as aq from "arquero";',
  open: async (importer) => ({ aq: await importer("arquero") }),
  write: writeScript,
  callsUpTo,
  bugs,
};
