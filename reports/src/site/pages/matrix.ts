/** The first page, and its twins for the other views, so that the switch needs no script. */
import { compareText } from "../../report.ts";
import { embeddedJson, type Html, html } from "../html.ts";
import type { Page } from "../layout.ts";
import { pathOfView, renderCaption, renderKey, renderSwitch } from "../matrix-controls.ts";
import { type Matrix, placeLabel, viewsOf } from "../matrix-data.ts";
import { unfiltered } from "../matrix-filter.ts";
import { renderMatrix } from "../matrix-table.ts";
import { renderCards, renderScores } from "../scores.ts";
import type { Site } from "../site.ts";
import type { View } from "../views.ts";
import { renderHighlights } from "./differences.ts";

const NUMERIC = new Intl.Collator("en", { numeric: true });

function renderFilters({ tests }: Matrix): Html {
  const dtypes = [...new Set(tests.flatMap((test) => test.dtypes))].sort(NUMERIC.compare);
  const places = [...new Set(tests.map(({ place }) => place))].filter(Boolean).sort(compareText);
  return html`<form id="filters" class="scripted" role="search" autocomplete="off">
    <input
      type="search"
      name="search"
      aria-label="Search"
      placeholder="Search: join, null, floorDiv"
    />
    <select name="dtype" aria-label="Dtype">
      <option value="">Any dtype</option>
      ${dtypes.map((dtype) => html`<option value="${dtype}">${dtype}</option>`)}
    </select>
    <select name="level" aria-label="Level">
      <option value="">Any level</option>
      ${places.map((place) => html`<option value="${place}">${placeLabel(place)}</option>`)}
    </select>
    <label><input type="checkbox" name="differences" /> Differences only</label>
  </form>`;
}

function renderBody(site: Site, mode: View): Html {
  const { matrix } = site;
  const { table, extent, areas } = renderMatrix(matrix, unfiltered(mode));
  return html`<div class="hero">
      <div>
        <h1>Can I use this dataframe?</h1>
        <p class="lead">
          Where JavaScript dataframe libraries differ from one written specification, and what it
          takes to make them agree. Every cell is a test that ran: open one to see the code.
        </p>
      </div>
      <label class="drop scripted">
        <input id="report-file" type="file" accept=".json,application/json" multiple />
        <b>Compare your own backend</b>
        <span>Drop a report here, or choose one. It stays in your browser.</span>
      </label>
    </div>
    <p id="drop-status" role="status"></p>
    ${renderHighlights(site)}
    <h2 class="unseen">Libraries</h2>
    <div id="cards">${renderCards(matrix.columns)}</div>
    <h2 class="unseen">Operations</h2>
    <div class="controls">
      <nav id="switch" class="switch" aria-label="View">
        ${renderSwitch(matrix, viewsOf(matrix), mode)}
      </nav>
      ${renderFilters(matrix)}
    </div>
    <div class="with-aside">
      <div>
        <p id="caption" class="note">${renderCaption(mode)}</p>
        <details class="fold">
          <summary>Scores by level and extension</summary>
          <div id="scores">${renderScores(matrix.columns, [mode])}</div>
        </details>
        <div id="matrix" data-mode="${mode}">${table}</div>
      </div>
      <aside aria-label="Key and areas">
        <p id="extent" class="label" role="status">${extent}</p>
        <div id="key">${renderKey(mode)}</div>
        <ul id="areas">
          ${areas}
        </ul>
      </aside>
    </div>
    <dialog id="cell" aria-labelledby="cell-title">
      <form method="dialog">
        <h2 id="cell-title"></h2>
        <button>Close</button>
      </form>
      <div id="cell-body"></div>
    </dialog>
    ${embeddedJson("matrix-data", matrix)}`;
}

export function matrixPages(site: Site): Page[] {
  const pages = viewsOf(site.matrix).map((view): Page => ({
    path: pathOfView(site.matrix, view),
    title: "Can I use this dataframe?",
    section: "Matrix",
    body: renderBody(site, view),
    script: "matrix",
  }));
  const isFirst = ({ path }: Page): number => Number(path === "index.html");
  return pages.sort((left, right) => isFirst(right) - isFirst(left));
}
