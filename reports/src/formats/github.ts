import { type Finding, findingsOf } from "../findings.ts";
import type { Report } from "../report.ts";
import { logSafe, oneLine, printable } from "./escape.ts";
import { formatSummary } from "./text.ts";

export function escapeMessage(text: string): string {
  return logSafe(printable(text)).replace(/[%\n]/g, encodeURIComponent);
}

export function escapeProperty(text: string): string {
  return escapeMessage(oneLine(text)).replace(/[:,]/g, encodeURIComponent);
}

function annotation({ label, subject, context, details, location }: Finding): string {
  const place = location && `file=${escapeProperty(location.file)},line=${location.line},`;
  const title = escapeProperty(`${label} ${subject}`);
  // A log shows only the message, so the message repeats the title.
  const message = escapeMessage(`${label} ${subject}   ${context}\n${details}`);
  return `::error ${place ?? ""}title=${title}::${message}\n`;
}

/** A workflow command that annotates each finding, and then the summary for the log. */
export function formatGithub(report: Report): string {
  return findingsOf(report).map(annotation).join("") + formatSummary(report);
}
