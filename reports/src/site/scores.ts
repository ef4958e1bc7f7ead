/** Each library's totals, and its scores by level and extension. */
import { compareText } from "../report.ts";
import { differing, type Fraction, percentOf } from "../score.ts";
import { type Content, count, type Html, html, scrolling } from "./html.ts";
import type { Column, RunSummary } from "./matrix-data.ts";
import { SHORT_VIEW_NAMES, type View, VIEW_NAMES, VIEWS } from "./views.ts";

/** It stands wherever a figure of a partial run does. */
export function partialMark({ partial }: { readonly partial: boolean }): Content {
  return partial && html`<em class="partial">partial run</em>`;
}

/** For a library alone, what differs is a second part, and what is absent is the empty rest. */
function bar(fraction: Fraction): Html {
  const { passed, total, absent } = fraction;
  const part = (kind: string, tests: number): Content =>
    tests > 0 &&
    html`<span
      class="${kind}"
      style="width:${((100 * tests) / (total + (absent ?? 0))).toFixed(1)}%"
    ></span>`;
  const differences = absent !== undefined && part("differs", differing(fraction));
  return html`<span class="bar">${part("agrees", passed)}${differences}</span>`;
}

/** Agrees, differs and absent, of a library alone. */
export function renderOutcomes(fraction: Fraction): Html {
  const { passed, absent = 0 } = fraction;
  const differs = differing(fraction);
  return html`<span class="outcomes">
      <span><b>${count(passed)}</b> ${passed === 1 ? "agrees" : "agree"}</span>
      <span><b>${count(differs)}</b> ${differs === 1 ? "differs" : "differ"}</span>
      <span><b>${count(absent)}</b> absent</span> </span
    >${bar(fraction)}`;
}

function renderLine(label: string, run: RunSummary, fraction: Fraction): Html {
  return html`<p>
    <span>${label} ${partialMark(run)}</span> <b>${percentOf(fraction)}</b>${bar(fraction)}
  </p>`;
}

function renderCard(column: Column): Html {
  const { name, slug, version, dropped, adapted, bare, uncorrected } = column;
  const { standing } = (adapted ?? uncorrected ?? bare)!;
  const facts = [version, standing, dropped && "your file"].filter(Boolean);
  const passing = bare || uncorrected ? SHORT_VIEW_NAMES.adapted : "tests passed";
  return html`<li class="card">
    <h3>${dropped ? name : html`<a href="libraries/${slug}.html">${name}</a>`}</h3>
    <small>${facts.join(" · ")}</small>
    ${bare && html`<p><span>alone ${partialMark(bare)}</span> ${renderOutcomes(bare.total)}</p>`}
    ${uncorrected && renderLine(SHORT_VIEW_NAMES.uncorrected, uncorrected, uncorrected.total)}
    ${adapted && renderLine(passing, adapted, adapted.total)}
    ${adapted?.ownWork && html`<p><span>always in library</span> <b>${percentOf(adapted.ownWork)}</b></p>`}
  </li>`;
}

export function renderCards(columns: readonly Column[]): Html {
  return html`<ul class="cards">
    ${columns.map(renderCard)}
  </ul>`;
}

function fractionCell(fraction: Fraction | undefined): Html {
  if (fraction === undefined) return html`<td class="quiet">–</td>`;
  const { passed, total, absent } = fraction;
  if (absent !== undefined) return html`<td>${renderOutcomes(fraction)}</td>`;
  return html`<td>
    ${percentOf(fraction)} <small>${count(passed)}/${count(total)}</small>${bar(fraction)}
  </td>`;
}

/** A row for each level and extension, and a column for each of the views that a library has. */
export function renderScores(columns: readonly Column[], views: readonly View[] = VIEWS): Html {
  const runs = columns.flatMap((column) =>
    views.flatMap((view) => (column[view] ? { column, view, run: column[view] } : [])),
  );
  const labels = [...new Set(runs.flatMap(({ run }) => run.scores.map(([label]) => label)))].sort(
    (left, right) => compareText(right[0]!, left[0]!) || compareText(left, right),
  );
  const row = (label: string, cell: (run: RunSummary) => Html): Html =>
    html`<tr>
      <th scope="row">${label}</th>
      ${runs.map(({ run }) => cell(run))}
    </tr>`;
  const headings = runs.map(
    ({ column, view, run }) =>
      html`<th scope="col">
        ${views.length > 1 ? VIEW_NAMES[view] : column.name} <small>${column.version}</small>
        ${partialMark(run)}
      </th>`,
  );
  return scrolling(
    "Scores",
    html`<table class="scores">
      <thead>
        <tr>
          <th scope="col">Tests</th>
          ${headings}
        </tr>
      </thead>
      <tbody>
        ${labels.map((label) => row(label, ({ scores }) => fractionCell(new Map(scores).get(label))))}
        ${row("All", ({ total }) => fractionCell(total))}
        ${runs.some(({ run }) => run.standing) && row("Awarded", ({ standing }) => html`<td>${standing || "–"}</td>`)}
        ${row("Run with", ({ setting }) => html`<td><small>${setting}</small></td>`)}
      </tbody>
    </table>`,
  );
}
