/** The public, typed calls of nodejs-polars: its frames and its expressions. */
import type { Phrasebook } from "../phrasebook.ts";
import { bugs } from "./bugs.ts";
import { writeScript } from "./frames.ts";
import { decode } from "./reading.ts";

/** Whether the opened copy is 0.25 or later, which has more expressions and options. */
let isRecent = false;

export const phrasebook: Phrasebook = {
  opening: 'import pl from "nodejs-polars";',
  async open(importer) {
    const { default: pl } = (await importer("nodejs-polars")) as {
      default: { col(name: string): object };
    };
    isRecent = "arctan2" in pl.col("a");
    return { pl };
  },
  write: (question) => writeScript({ question, isRecent }),
  decode,
  bugs,
};
