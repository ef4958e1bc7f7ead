/** Reads a dropped report. It is a script of its own, because the validator is large. */
import { InputError } from "../../input-error.ts";
import { LARGEST_REPORT, parseReport } from "../../parse-report.ts";
import { type ClauseText, renderCellDetails } from "../cell-details.ts";
import { librariesOf, type Library } from "../libraries.ts";
import type { Test } from "../matrix-data.ts";

export interface ReportReader {
  read(file: File): Promise<Library[]>;
  /** Markup, since each script has its own `Html` class. */
  details(tests: readonly Test[], library: Library): string;
}

declare global {
  var isoframeClauses: [string, ClauseText][];
  var isoframeReportReader: ReportReader;
}

globalThis.isoframeReportReader = {
  async read(file) {
    // One byte over the limit is enough for the file to be refused.
    const bytes = new Uint8Array(await file.slice(0, LARGEST_REPORT + 1).arrayBuffer());
    const libraries = librariesOf([parseReport(bytes, file.name)]);
    if (libraries.length === 0) throw new InputError(`${file.name} holds no run of the tests.`);
    return libraries;
  },
  details: (tests, library) =>
    renderCellDetails(tests, library, new Map(isoframeClauses))?.markup ?? "",
};
