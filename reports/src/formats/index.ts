import type { Report } from "../report.ts";
import { formatGithub } from "./github.ts";
import { formatJunit } from "./junit.ts";
import { formatMarkdown } from "./markdown.ts";
import { formatText, type TextOptions } from "./text.ts";

const FORMATS = {
  text: formatText,
  json: (report: Report): string => `${JSON.stringify(report)}\n`,
  junit: formatJunit,
  markdown: formatMarkdown,
  github: formatGithub,
};

/** The values of `--reporter`. */
export type Reporter = keyof typeof FORMATS;

/** A report as the text of one of the reporters. */
export function formatReport(report: Report, reporter: Reporter, options?: TextOptions): string {
  return FORMATS[reporter](report, options);
}
