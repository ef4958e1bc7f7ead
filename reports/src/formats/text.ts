import picocolors from "picocolors";
import { countFindings, type FindingGroup, groupsOf } from "../finding-groups.ts";
import { type Finding, findingsOf } from "../findings.ts";
import { plural } from "../plural.ts";
import { type Report, runTitle } from "../report.ts";
import { logSafe, oneLine, printable } from "./escape.ts";
import {
  type Cell,
  conclusionOf,
  matrixOf,
  notesOf,
  pairMatrixOf,
  type SummaryTable,
} from "./summary.ts";

export interface TextOptions {
  readonly colour?: boolean;
  /** Shows every finding in full, rather than one for each of the first causes. */
  readonly ungrouped?: boolean | undefined;
}

/** How many causes are shown in full, and how many more in a line each. */
const MOST_SHOWN = 12;
const MOST_LISTED = 30;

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
  { header, sections }: SummaryTable,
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

function listCauses(groups: readonly FindingGroup[], colours: Colours): string {
  const isOfOneRun = new Set(groups.flatMap(({ run }) => run ?? [])).size < 2;
  const listed = groups.slice(0, MOST_LISTED).map(({ label, subject, summary, run }) => {
    const about = [subject, isOfOneRun ? undefined : run && runTitle(run), summary].flatMap(
      (text) => (text ? oneLine(text) : []),
    );
    return `  ${colours.red(label)} ${about.join("   ")}`;
  });
  const left = groups.length - listed.length;
  return [
    `${plural(groups.length, "more cause")}, of ${plural(countFindings(groups), "finding")}:`,
    ...listed,
    ...(left === 0 ? [] : [`  and ${left} more`]),
  ].join("\n");
}

function formatGroups(report: Report, colours: Colours): string[] {
  const groups = groupsOf(report);
  const shown = groups.slice(0, MOST_SHOWN);
  const blocks = shown.map((group) => formatFinding(group, colours));
  if (groups.length > shown.length) blocks.push(listCauses(groups.slice(MOST_SHOWN), colours));
  const count = countFindings(groups);
  if (count === shown.length) return blocks;
  const counts = `${plural(count, "finding")} in ${plural(groups.length, "group")}.`;
  return [...blocks, `${counts} --ungrouped shows each in full, and --grep picks some.`];
}

/** The findings and then the summary, for a terminal. */
export function formatText(report: Report, options: TextOptions = {}): string {
  const colours = picocolors.createColors(options.colour ?? false);
  const blocks = options.ungrouped
    ? findingsOf(report).map((finding) => formatFinding(finding, colours))
    : formatGroups(report, colours);
  return logSafe(blocks.map((block) => `${block}\n\n`).join("")) + formatSummary(report, options);
}
