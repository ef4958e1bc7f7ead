/** The own calls of Danfo.js: the methods of `DataFrame`, `Series` and `Groupby`. */
import type { Phrasebook } from "../phrasebook.ts";
import { bugs } from "./bugs.ts";
import { writeScript } from "./script.ts";

export const phrasebook: Phrasebook = {
  opening: 'import * as dfd from "danfojs";',
  open: async (importer) => ({ dfd: await importer("danfojs") }),
  write: writeScript,
  nanIsMissing: true,
  bugs,
};
