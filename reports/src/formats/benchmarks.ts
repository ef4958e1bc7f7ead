import picocolors from "picocolors";
import { summarizeBenchmark } from "./benchmarks-summary.ts";
import type { Benchmark } from "../benchmarks.ts";
import { escapeMarkdown, logSafe, oneLine } from "./escape.ts";
import { formatTable as markdownTable } from "./markdown.ts";
import { formatTable as textTable, type TextOptions } from "./text.ts";

export function formatBenchmarkText(benchmark: Benchmark, options: TextOptions = {}): string {
  const colours = picocolors.createColors(options.colour ?? false);
  const { title, setting, tables, notes } = summarizeBenchmark(benchmark);
  const blocks = [
    `${colours.bold(title)}\n${oneLine(setting)}`,
    ...tables.map(({ caption, table }) => `${colours.bold(caption)}\n${textTable(table, colours)}`),
    notes.map(oneLine).join("\n"),
  ];
  return logSafe(`${blocks.join("\n\n")}\n`);
}

export function formatBenchmarkMarkdown(benchmark: Benchmark): string {
  const { title, setting, tables, notes } = summarizeBenchmark(benchmark);
  const blocks = [
    `# ${title}`,
    escapeMarkdown(setting),
    ...tables.flatMap(({ caption, table }) => [`## ${caption}`, markdownTable(table)]),
    notes.map((note) => `- ${escapeMarkdown(note)}`).join("\n"),
  ];
  return `${blocks.join("\n\n")}\n`;
}
