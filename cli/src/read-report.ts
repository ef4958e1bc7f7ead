import { readBytes } from "@isoframe/conformance/runner/node/files";
import { LARGEST_REPORT, parseReport } from "@isoframe/reports/parse-report";
import type { Report } from "@isoframe/reports/report";

/** A valid report, or an `InputError` that names the file and the cause. */
export function readReport(file: string): Report {
  return parseReport(readBytes(file, LARGEST_REPORT), file);
}
