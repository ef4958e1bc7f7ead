/** The round trip between each ordered pair of backends. */
import { PAIR_TEST, type Pair, type Report } from "../../report.ts";
import { clauseLink } from "../cell-details.ts";
import { renderVerdict } from "../evidence.ts";
import { type Html, html, scrolling } from "../html.ts";
import type { Page } from "../layout.ts";
import { type Mark, markOf, symbolOf } from "../marks.ts";
import type { Site } from "../site.ts";

function renderPairs({ pairs = [], runs, seed }: Report, number: number): Html {
  const names = [...new Set(pairs.flatMap(({ from, to }) => [from, to]))];
  const versionOf = (name: string): string | undefined =>
    runs.find(({ backend }) => backend === name)?.libraryVersion;
  const faults = pairs.filter(({ status }) => status !== "pass");
  const anchorOf = (pair: Pair): string => `pair-${number}-${faults.indexOf(pair)}`;
  const cellOf = (from: string, to: string): Html => {
    const pair = pairs.find((each) => each.from === from && each.to === to);
    const mark: Mark = pair?.status === "pass" ? "native" : markOf(pair, "adapted");
    const content = html`${symbolOf(mark)} <span>${mark === "native" ? "intact" : mark}</span>`;
    return pair && faults.includes(pair)
      ? html`<td><a class="cell ${mark}" href="#${anchorOf(pair)}">${content}</a></td>`
      : html`<td><span class="cell ${mark}">${content}</span></td>`;
  };
  const table = html`<table>
    <thead>
      <tr>
        <th scope="col">From ↓ to →</th>
        ${names.map(
          (name) =>
            html`<th scope="col"><span>${name}</span> <small>${versionOf(name)}</small></th>`,
        )}
      </tr>
    </thead>
    <tbody>
      ${names.map(
        (from) =>
          html`<tr>
            <th scope="row">${from}</th>
            ${names.map((to) => cellOf(from, to))}
          </tr>`,
      )}
    </tbody>
  </table>`;
  const intact = pairs.length - faults.length;
  return html`<div class="matrix pairs">${scrolling("Round trips", table)}</div>
    <p class="note">
      ${intact} of ${pairs.length} pairs keep their data intact, with seed ${seed}.
    </p>
    ${faults.map(
      (pair) =>
        html`<section id="${anchorOf(pair)}">
          <h2>From ${pair.from} to ${pair.to}: ${pair.status}</h2>
          ${renderVerdict(pair)}
        </section>`,
    )}`;
}

/** A table for each report that has pairs, unless later reports have replaced all of its runs. */
export function interchangePages({ reports, libraries, specification }: Site): Page[] {
  const current = new Set(libraries.map(({ latest }) => latest.adapted?.report));
  const paired = reports.filter(({ pairs = [] }) => pairs.length > 0);
  const shown = paired.some((report) => current.has(report))
    ? paired.filter((report) => current.has(report))
    : paired;
  if (shown.length === 0) return [];
  const body = html`<div class="reading">
    <h1>Interchange</h1>
    <p class="lead">
      Generated frames go from one library to another with <code>await target.from(frame)</code>,
      and must keep every name, dtype, null and value. The rule is in the clause
      ${clauseLink(PAIR_TEST.clause, specification.clauses)}.
    </p>
    ${shown.map(renderPairs)}
  </div>`;
  return [{ path: "interchange/index.html", title: "Interchange", section: "Interchange", body }];
}
