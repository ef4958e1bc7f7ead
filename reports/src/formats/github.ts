import { countFindings, type FindingGroup, groupsOf } from "../finding-groups.ts";
import { plural } from "../plural.ts";
import type { Report } from "../report.ts";
import { logSafe, oneLine, printable } from "./escape.ts";
import { formatSummary } from "./text.ts";

/** GitHub shows no more errors than this for one step, and drops the rest without a word. */
const MOST_ANNOTATIONS = 10;

/** Turns a path from the working directory into one from the workspace's root, if it lies there. */
export type Locate = (path: string) => string | undefined;

const withinWorkingDirectory: Locate = (path) => (path.startsWith("../") ? undefined : path);

export function escapeMessage(text: string): string {
  return logSafe(printable(text)).replace(/[%\n]/g, encodeURIComponent);
}

export function escapeProperty(text: string): string {
  return escapeMessage(oneLine(text)).replace(/[:,]/g, encodeURIComponent);
}

/** The frames that may be in a repository: not those of a dependency, or of a path cut short. */
function placesOf({ location, stack = [] }: FindingGroup): { file: string; line: number }[] {
  if (location !== undefined) return [location];
  return stack.flatMap((frame) => {
    const [, file, line] = / \((.+):(\d+):\d+\)$/.exec(frame) ?? [];
    return file === undefined || /^(node_modules|…)\//.test(file)
      ? []
      : { file, line: Number(line) };
  });
}

function annotation(group: FindingGroup, locate: Locate): string {
  const { label, subject, context, details } = group;
  const [place = ""] = placesOf(group).flatMap(({ file, line }) => {
    const path = locate(file);
    return path === undefined ? [] : `file=${escapeProperty(path)},line=${line},`;
  });
  const title = escapeProperty(`${label} ${subject}`);
  // A log shows only the message, so the message repeats the title.
  const message = escapeMessage(`${label} ${subject}   ${context}\n${details}`);
  return `::error ${place}title=${title}::${message}\n`;
}

/** A workflow command that annotates each of the first causes, and then the summary for the log. */
export function formatGithub(report: Report, locate = withinWorkingDirectory): string {
  const groups = groupsOf(report);
  const annotations = groups.slice(0, MOST_ANNOTATIONS).map((group) => annotation(group, locate));
  const rest = groups.slice(MOST_ANNOTATIONS);
  const note =
    `GitHub shows only ${MOST_ANNOTATIONS} annotations. The step summary has ` +
    `${plural(rest.length, "more cause")}, of ${plural(countFindings(rest), "finding")}.\n\n`;
  return annotations.join("") + (rest.length === 0 ? "" : note) + formatSummary(report);
}
