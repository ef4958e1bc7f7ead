import picocolors from "picocolors";
import { type Finding, findingsOf } from "../findings.ts";
import type { Report } from "../report.ts";
import { logSafe, oneLine, printable } from "./escape.ts";
import { type Cell, conclusionOf, matrixOf, notesOf, pairMatrixOf, type Table } from "./summary.ts";

export interface TextOptions {
  readonly colour?: boolean;
}

type Colours = ReturnType<typeof picocolors.createColors>;

const TONES = { good: "green", bad: "red", quiet: "dim" } as const;

export function indent(text: string): string {
  return printable(text).replace(/^(?=.)/gm, "  ");
}

function formatFinding({ label, subject, context, details }: Finding, colours: Colours): string {
  const heading = `${colours.red(label)} ${colours.bold(oneLine(subject))}   ${oneLine(context)}`;
  return `${heading}\n${indent(details)}`;
}

export function formatTable(
  { header, sections }: Table,
  colours = picocolors.createColors(false),
): string {
  const headings = [0, 1]
    .map((line) => header.map((lines): Cell => ({ text: lines[line]! })))
    .filter((row) => row.some(({ text }) => text !== ""));
  const rows = [...headings, ...sections.flat()];
  const widths = header.map((_, at) =>
    rows.reduce((width, row) => Math.max(width, oneLine(row[at]!.text).length), 0),
  );
  const formatCell = ({ text, tone }: Cell, at: number): string => {
    const padded = oneLine(text)[at === 0 ? "padEnd" : "padStart"](widths[at]!);
    return tone === undefined ? padded : colours[TONES[tone]](padded);
  };
  const rule = colours.dim("-".repeat(widths.reduce((sum, width) => sum + width + 2, -2)));
  return [headings, ...sections]
    .map((section) => section.map((row) => row.map(formatCell).join("  ").trimEnd()).join("\n"))
    .join(`\n${rule}\n`);
}

/** The matrices, the notes and the counts, without the findings themselves. */
export function formatSummary(report: Report, { colour = false }: TextOptions = {}): string {
  const colours = picocolors.createColors(colour);
  const findings = findingsOf(report);
  const pairs = pairMatrixOf(report);
  const blocks = [
    formatTable(matrixOf(report), colours),
    pairs === null ? "" : formatTable(pairs, colours),
    notesOf(report).map(oneLine).join("\n"),
    colours[findings.length === 0 ? "green" : "red"](conclusionOf(report, findings)),
  ];
  return logSafe(`${blocks.filter((block) => block !== "").join("\n\n")}\n`);
}

/** Each finding in full and then the summary, for a terminal. */
export function formatText(report: Report, options: TextOptions = {}): string {
  const colours = picocolors.createColors(options.colour ?? false);
  const findings = findingsOf(report).map((finding) => `${formatFinding(finding, colours)}\n\n`);
  return logSafe(findings.join("")) + formatSummary(report, options);
}
