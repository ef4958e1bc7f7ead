import { oneLine } from "@isoframe/reports/formats/escape";
import { mergeReports, missingShardsOf } from "@isoframe/reports/merge";
import { checkOutput, emitReport, type ReportOutput } from "../output.ts";
import { readReport } from "../read-report.ts";

export function run(files: readonly string[], options: ReportOutput): number {
  checkOutput(options);
  const report = mergeReports(files.map((file) => ({ file, report: readReport(file) })));
  const code = emitReport(report, options);
  // A shard that got lost may have held the failures, so its absence cannot pass the gate.
  const missing = missingShardsOf(report);
  for (const sentence of missing) process.stderr.write(`Incomplete: ${oneLine(sentence)}\n`);
  return missing.length > 0 ? 1 : code;
}
