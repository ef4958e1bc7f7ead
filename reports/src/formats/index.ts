import { checkChoice, checkOptions } from "@isoframe/standard/basics/arguments";
import { checkArguments } from "@isoframe/standard/basics/signature";
import { formatBenchmarkMarkdown, formatBenchmarkText } from "./benchmarks.ts";
import type { Benchmark } from "../benchmarks.ts";
import type { FootgunCatalogue } from "../footguns.ts";
import { formatCatalogueMarkdown, formatCatalogueText } from "./footguns.ts";
import type { Report } from "../report.ts";
import { formatGithub } from "./github.ts";
import { formatJunit } from "./junit.ts";
import { formatMarkdown } from "./markdown.ts";
import { formatText, type TextOptions } from "./text.ts";

type Format<Subject> = (subject: Subject, options?: TextOptions) => string;

function withMeasurements(
  conformance: Format<Report>,
  benchmark: Format<Benchmark>,
  catalogue: Format<FootgunCatalogue>,
): Format<Report> {
  return (report, options) => {
    const parts = (report.benchmarks ?? []).map((each) => benchmark(each, options));
    if (report.footguns !== undefined) parts.push(catalogue(report.footguns, options));
    if (parts.length === 0 || report.runs.length > 0) parts.unshift(conformance(report, options));
    return parts.join("\n");
  };
}

const FORMATS = {
  text: withMeasurements(formatText, formatBenchmarkText, formatCatalogueText),
  json: (report: Report): string => `${JSON.stringify(report)}\n`,
  junit: formatJunit,
  markdown: withMeasurements(formatMarkdown, formatBenchmarkMarkdown, formatCatalogueMarkdown),
  github: (report: Report): string => formatGithub(report),
};

/** The values of `--reporter`. */
export type Reporter = keyof typeof FORMATS;

/** A report as the text of one of the reporters. */
export function formatReport(report: Report, reporter: Reporter, options?: TextOptions): string {
  checkArguments("formatReport(report, reporter, options?)", arguments);
  checkChoice("the reporter of formatReport", reporter, Object.keys(FORMATS));
  checkOptions("formatReport", options, ["colour", "ungrouped"]);
  return FORMATS[reporter](report, options);
}
