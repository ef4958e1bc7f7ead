/** Where results go. */
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { checkWritable, writeAtomically } from "@isoframe/conformance/runner/node/files";
import { findingsOf } from "@isoframe/reports/findings";
import { badgesOf } from "@isoframe/reports/formats/badge";
import { formatGithub } from "@isoframe/reports/formats/github";
import { formatReport, type Reporter } from "@isoframe/reports/formats/index";
import { formatMarkdown } from "@isoframe/reports/formats/markdown";
import { conclusionOf } from "@isoframe/reports/formats/summary";
import type { Report } from "@isoframe/reports/report";
import { workspacePath } from "./workspace-path.ts";

export interface ReportOutput {
  readonly reporter: Reporter;
  readonly out?: string;
  readonly json?: string;
  readonly badges?: string;
  readonly ungrouped?: boolean;
}

export function wantsColour(out: string | undefined): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (out !== undefined || NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" : process.stdout.isTTY && TERM !== "dumb";
}

export function emit(text: string, out: string | undefined): void {
  if (out === undefined) process.stdout.write(text);
  else writeAtomically(out, text);
}

export function checkOutput({ out, json, badges }: ReportOutput): void {
  for (const file of [out, json, badges && join(badges, "badge.svg")]) {
    if (file !== undefined) checkWritable(file);
  }
}

/** Writes the report everywhere that was asked for, and gives the exit code of the gate. */
export function emitReport(report: Report, output: ReportOutput): 0 | 1 {
  const { reporter, out, json, badges, ungrouped } = output;
  emit(
    reporter === "github"
      ? formatGithub(report, workspacePath)
      : formatReport(report, reporter, { colour: wantsColour(out), ungrouped }),
    out,
  );
  if (json !== undefined) writeAtomically(json, formatReport(report, "json"));
  if (badges !== undefined)
    for (const [file, svg] of badgesOf(report)) writeAtomically(join(badges, file), svg);
  const { GITHUB_STEP_SUMMARY } = process.env;
  if (reporter === "github" && GITHUB_STEP_SUMMARY)
    appendFileSync(GITHUB_STEP_SUMMARY, formatMarkdown(report, { ungrouped }));

  const findings = findingsOf(report);
  if (out !== undefined) process.stderr.write(`${conclusionOf(report, findings)}\n`);
  return findings.length === 0 ? 0 : 1;
}
