export { type Change, type Diff, diffReports } from "./diff.ts";
export { type Finding, findingsOf } from "./findings.ts";
export { formatBadge } from "./formats/badge.ts";
export { formatReport, type Reporter } from "./formats/index.ts";
export { parseReport } from "./parse-report.ts";
export type { Failure, Mode, Pair, Report, Result, Run, Status } from "./report.ts";
export { type Score, scoreRun } from "./score.ts";
