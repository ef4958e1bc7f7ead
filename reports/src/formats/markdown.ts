import { plural } from "../plural.ts";
import { groupsOf } from "../finding-groups.ts";
import { type Finding, findingsOf } from "../findings.ts";
import type { Report } from "../report.ts";
import { codeBlock, escapeMarkdown } from "./escape.ts";
import { conclusionOf, matrixOf, notesOf, pairMatrixOf, type SummaryTable } from "./summary.ts";
import type { TextOptions } from "./text.ts";

/** GitHub drops a step summary above 1 MiB, and a character can take three bytes. */
const FINDINGS_BUDGET = 300_000;

export function formatTable({ header, sections }: SummaryTable): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  const rows = sections
    .flat()
    .map((row) =>
      row.map(({ text, tone }) =>
        tone === "bad" ? `**${escapeMarkdown(text)}**` : escapeMarkdown(text),
      ),
    );
  return [
    line(header.map((lines) => escapeMarkdown(lines.join(" ").trim()))),
    line(header.map((_, at) => (at === 0 ? ":--" : "--:"))),
    ...rows.map(line),
  ].join("\n");
}

function formatFindings(findings: readonly Finding[]): string[] {
  const blocks: string[] = [];
  let budget = FINDINGS_BUDGET;
  for (const { label, subject, context, details } of findings) {
    const heading = `### ${label} ${escapeMarkdown(subject)}`;
    const block = `${heading}\n\nIn ${escapeMarkdown(context.replace("   ", ", "))}:\n\n${codeBlock(details)}`;
    budget -= block.length;
    if (budget < 0) break;
    blocks.push(block);
  }
  const left = findings.length - blocks.length;
  return left === 0
    ? blocks
    : [...blocks, `The JSON report holds ${plural(left, "more finding")}.`];
}

/** The summary and then a finding for each cause, as GitHub-flavoured Markdown. */
export function formatMarkdown(report: Report, { ungrouped }: TextOptions = {}): string {
  const findings = findingsOf(report);
  const pairs = pairMatrixOf(report);
  const blocks = [
    "# isoframe conformance",
    conclusionOf(report, findings),
    formatTable(matrixOf(report)),
    ...notesOf(report).map(escapeMarkdown),
    ...(pairs === null ? [] : ["## Interchange", formatTable(pairs)]),
    ...(findings.length === 0
      ? []
      : ["## Findings", ...formatFindings(ungrouped ? findings : groupsOf(report))]),
  ];
  return `${blocks.join("\n\n")}\n`;
}
