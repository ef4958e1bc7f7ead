/** Findings as the reporters of `isoframe footguns` write them. */
import { relative, sep } from "node:path";
import { logSafe, oneLine } from "@isoframe/reports/formats/escape";
import { escapeMessage, escapeProperty } from "@isoframe/reports/formats/github";
import picocolors from "picocolors";
import { counted, type Finding } from "./findings.ts";

const FINDINGS_VERSION = 1;

function costOf({ count, rows, milliseconds }: Finding): string {
  return [
    count === 1 ? "once" : counted(count, "time"),
    ...(rows === undefined ? [] : [counted(rows, "row")]),
    ...(milliseconds === undefined ? [] : [`${milliseconds.toFixed(1)} ms`]),
  ].join(", ");
}

export function conclusionOf(findings: readonly Finding[]): string {
  return findings.length === 0
    ? "No footguns found."
    : `${counted(findings.length, "footgun")} found.`;
}

const FORMATS = {
  text(findings: readonly Finding[], colour: boolean): string {
    const { bold, yellow, dim } = picocolors.createColors(colour);
    const blocks = findings.map((finding) => {
      const { file, line, column, rule, message, rewrite } = finding;
      return [
        `${bold(oneLine(`${file}:${line}:${column}`))}  ${yellow(rule)}  ${dim(costOf(finding))}`,
        `  ${oneLine(message)}`,
        `  ${oneLine(rewrite)}\n\n`,
      ].join("\n");
    });
    return logSafe(blocks.join(""));
  },
  json: (findings: readonly Finding[]): string =>
    `${JSON.stringify({ version: FINDINGS_VERSION, findings })}\n`,
  github: (findings: readonly Finding[]): string =>
    findings
      .map((finding) => {
        const { file, line, column, rule, message, rewrite } = finding;
        const text = escapeMessage(`${rule} (${costOf(finding)}): ${message}\n${rewrite}`);
        return `::error file=${escapeProperty(file)},line=${line},col=${column},title=${rule}::${text}\n`;
      })
      .join(""),
};

export type FindingsReporter = keyof typeof FORMATS;

/** Files are named from `directory`. */
export function formatFindings(
  findings: readonly Finding[],
  reporter: FindingsReporter,
  directory: string,
  colour = false,
): string {
  const local = findings.map((each) => ({
    ...each,
    file: relative(directory, each.file).replaceAll(sep, "/"),
  }));
  return FORMATS[reporter](local, colour);
}
