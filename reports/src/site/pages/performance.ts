/** Each benchmark as charts, which a script draws, and as the tables that the command prints. */
import { summarizeBenchmark } from "../../formats/benchmarks-summary.ts";
import type { Benchmark } from "../../benchmarks.ts";
import type { Cell, SummaryTable } from "../../formats/summary.ts";
import { chartsOf } from "../chart-data.ts";
import { embeddedJson, type Html, html, scrolling } from "../html.ts";
import type { Page } from "../layout.ts";
import type { Site } from "../site.ts";

const SUITES: Readonly<Record<Benchmark["suite"], string>> = {
  ops: "Single operations",
  tpch: "TPC-H queries",
  nested: "Nested data",
  scaling: "Scaling",
};

function renderTable(caption: string, { header, sections }: SummaryTable): Html {
  const rowOf = ([first, ...cells]: readonly Cell[]): Html =>
    html`<tr>
      <th scope="row">${first?.text}</th>
      ${cells.map(({ text, tone }) => html`<td class="${tone}">${text}</td>`)}
    </tr>`;
  const headings = header.map((lines) => lines.join(" ").trim());
  return scrolling(
    caption,
    html`<table class="figures">
      <thead>
        <tr>
          ${headings.map((text) => (text ? html`<th scope="col">${text}</th>` : html`<td></td>`))}
        </tr>
      </thead>
      <tbody>
        ${sections.flat().map(rowOf)}
      </tbody>
    </table>`,
  );
}

function renderBenchmark(benchmark: Benchmark, number: number): Html {
  const { title, setting, tables, notes } = summarizeBenchmark(benchmark);
  const figures = chartsOf(benchmark).map(
    (chart, at) =>
      html`<figure class="chart scripted" data-chart="chart-${number}-${at}">
        <figcaption>
          <h3>${chart.title}</h3>
          <p class="note">${chart.caption}</p>
        </figcaption>
        <div></div>
        ${embeddedJson(`chart-${number}-${at}`, chart)}
      </figure>`,
  );
  return html`<section id="benchmark-${number}">
    <h2>${SUITES[benchmark.suite]}</h2>
    <p class="note">${title}. ${setting}</p>
    ${figures}
    ${tables.map(
      ({ caption, table }, at) =>
        html`<details class="fold" ${at === tables.length - 1 && "open"}>
          <summary>${caption}</summary>
          ${renderTable(caption, table)}
        </details>`,
    )}
    <ul class="note">
      ${notes.map((note) => html`<li>${note}</li>`)}
    </ul>
  </section>`;
}

export function performancePages({ reports }: Site): Page[] {
  const benchmarks = reports.flatMap((report) => report.benchmarks ?? []);
  if (benchmarks.length === 0) return [];
  const links = benchmarks.map(
    ({ suite }, number) => html`<a href="#benchmark-${number}">${SUITES[suite]}</a>`,
  );
  const body = html`<h1>Performance</h1>
    <p class="lead">
      Each backend beside hand-written code, interleaved in one run, with every answer checked
      before it is timed. Times can be compared only within one benchmark.
    </p>
    <nav class="pills" aria-label="Benchmarks">${links}</nav>
    ${benchmarks.map(renderBenchmark)}`;
  const title = "Performance";
  return [{ path: "performance.html", title, section: title, body, script: "charts" }];
}
