import { diffReports } from "@isoframe/reports/diff";
import { formatDiff } from "@isoframe/reports/formats/diff";
import { emit } from "../output.ts";
import { readReport } from "../read-report.ts";

interface DiffOptions {
  readonly reporter: "text" | "json" | "markdown";
  readonly out?: string;
}

export function run(older: string, newer: string, { reporter, out }: DiffOptions): number {
  const diff = diffReports(readReport(older), readReport(newer));
  emit(formatDiff(diff, reporter), out);
  return diff.changes.some(({ kind }) => kind === "regression") ? 1 : 0;
}
