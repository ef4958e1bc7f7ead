/** Runs the script of each known bug, so that a report claims only those that it has seen. */
import type { LibraryBug } from "@isoframe/reports/report";
import type { Library } from "./library.ts";

export async function confirmBugs(library: Library): Promise<LibraryBug[]> {
  const found: LibraryBug[] = [];
  for (const bug of library.phrasebook.bugs) {
    const { id, title, documented, source, right, wrong } = bug;
    const ran = await library.run(bug);
    const confirmed =
      "error" in ran
        ? wrong instanceof RegExp && wrong.test(String(ran.error))
        : library.format(ran.printed) === library.format(wrong);
    const transcript = await library.transcribe(bug, ran);
    const expected = library.format(right);
    found.push({ id, title, documented, source, ...transcript, expected, confirmed });
  }
  return found;
}
