/** Arquero's own calls: its verbs, and table expressions with the functions of `op`. */
import type { Phrasebook } from "../phrasebook.ts";
import { bugs } from "./bugs.ts";
import { writeScript } from "./verbs.ts";

export const phrasebook: Phrasebook = {
  opening: 'import * as aq from "arquero";',
  open: async (importer) => ({ aq: await importer("arquero") }),
  write: writeScript,
  bugs,
};
