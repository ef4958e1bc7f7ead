import type { Change, Diff } from "../diff.ts";
import { escapeMarkdown, logSafe, oneLine } from "./escape.ts";
import { plural } from "../plural.ts";

const HEADINGS: Readonly<Record<Change["kind"], string>> = {
  regression: "Regressions",
  improvement: "Improvements",
  changed: "Not passing, in another way",
  added: "Only in the new report",
  "not-run": "Only in the old report",
};

/** Tests that one report alone has are often a whole backend's, and say little one by one. */
const MOST_UNMATCHED = 20;

function linesOf(changes: readonly Change[], kind: string): string[] {
  const ofKind = changes.filter((change) => change.kind === kind);
  const shown = kind === "added" || kind === "not-run" ? ofKind.slice(0, MOST_UNMATCHED) : ofKind;
  const lines = shown.map(
    ({ id, where, before, after }) =>
      `${id}   ${where}   ${before ?? "absent"} → ${after ?? "absent"}`,
  );
  return shown.length === ofKind.length
    ? lines
    : [...lines, `and ${ofKind.length - shown.length} more`];
}

export function formatDiff(diff: Diff, format: "text" | "json" | "markdown"): string {
  if (format === "json") return `${JSON.stringify({ version: 1, ...diff }, null, 2)}\n`;
  const { changes, notes, compared } = diff;
  const [heading, item, escape] =
    format === "text" ? ["", "  ", oneLine] : ["## ", "- ", escapeMarkdown];
  const sections = Object.entries(HEADINGS).flatMap(([kind, title]) => {
    const lines = linesOf(changes, kind).map((line) => item + escape(line));
    return lines.length === 0 ? [] : [heading + title, ...lines].join("\n");
  });
  const count = (kind: Change["kind"]): string =>
    plural(changes.filter((change) => change.kind === kind).length, kind);
  const total = `${count("regression")} and ${count("improvement")} in ${plural(compared, "result")}`;
  return logSafe(`${[...sections, ...notes.map(escape), total].join("\n\n")}\n`);
}
