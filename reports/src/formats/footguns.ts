import picocolors from "picocolors";
import { type FootgunCatalogue, type FootgunMeasurement, footgunRatio } from "../footguns.ts";
import { escapeMarkdown, logSafe, oneLine } from "./escape.ts";
import { formatTable as markdownTable } from "./markdown.ts";
import type { Cell, SummaryTable } from "./summary.ts";
import { formatTable as textTable, type TextOptions } from "./text.ts";

function cellOf(measurement: FootgunMeasurement | undefined): Cell {
  if (measurement === undefined) return { text: "" };
  const ratio = footgunRatio(measurement);
  if (ratio === undefined)
    return {
      text: measurement.status,
      tone: measurement.status === "unsupported" ? "quiet" : "bad",
    };
  const text = `${ratio < 10 ? ratio.toPrecision(2) : ratio.toFixed(0)}×`;
  return measurement.flagged === false ? { text: `(${text})`, tone: "quiet" } : { text };
}

function tableOf({ examples, measurements }: FootgunCatalogue): SummaryTable {
  const versions = new Map(
    measurements.map(({ backend, libraryVersion }) => [backend, libraryVersion]),
  );
  const rows = examples.map(({ rule }) => [
    { text: rule },
    ...[...versions.keys()].map((name) =>
      cellOf(measurements.find((each) => each.rule === rule && each.backend === name)),
    ),
  ]);
  return { header: [["Rule", ""], ...versions], sections: [rows] };
}

function captionOf({ rows, machine }: FootgunCatalogue): string {
  return (
    `The median time of the bad program over that of the good one, on ${rows.toLocaleString("en")} rows ` +
    `(${machine.processor}, ${machine.cores} cores, ${machine.runtime}). ` +
    "A ratio is in brackets where the tracer does not flag the bad program on that backend."
  );
}

function notesOf({ measurements }: FootgunCatalogue): string[] {
  return measurements.flatMap(({ rule, backend, message }) =>
    message === undefined ? [] : `${rule} on ${backend}: ${message}`,
  );
}

export function formatCatalogueText(
  catalogue: FootgunCatalogue,
  options: TextOptions = {},
): string {
  const table = textTable(tableOf(catalogue), picocolors.createColors(options.colour ?? false));
  return logSafe(
    `${[oneLine(captionOf(catalogue)), table, ...notesOf(catalogue).map(oneLine)].join("\n\n")}\n`,
  );
}

export function formatCatalogueMarkdown(catalogue: FootgunCatalogue): string {
  const notes = notesOf(catalogue).map(escapeMarkdown);
  return `${[escapeMarkdown(captionOf(catalogue)), markdownTable(tableOf(catalogue)), ...notes].join("\n\n")}\n`;
}
