/** DuckDB's own calls: plain SQL, on the blocking bundle of DuckDB-Wasm for Node. */
import type { Phrasebook } from "../phrasebook.ts";
import { bugs } from "./bugs.ts";
import { open, OPENING } from "./database.ts";
import { narrow } from "./ranges.ts";
import { decode } from "./reading.ts";
import { writeScript } from "./script.ts";

export const phrasebook: Phrasebook = {
  opening: OPENING,
  open,
  write: writeScript,
  decode,
  narrow,
  bugs,
};
