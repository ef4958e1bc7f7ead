/** The first page, and its twin for the other mode, so that the switch needs no script. */
import { compareText, type Mode } from "../../report.ts";
import { embeddedJson, type Html, html } from "../html.ts";
import type { Page } from "../layout.ts";
import { legend, MODE_NAMES, MODES } from "../marks.ts";
import { type Matrix, placeLabel } from "../matrix-data.ts";
import { unfiltered } from "../matrix-filter.ts";
import { renderMatrix } from "../matrix-table.ts";
import { renderCards, renderScores } from "../scores.ts";
import type { Site } from "../site.ts";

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

function renderBody(matrix: Matrix, mode: Mode, pathOf: (mode: Mode) => string): Html {
  const { table, extent, areas } = renderMatrix(matrix, unfiltered(mode));
  const choices = MODES.map(
    (each) =>
      html`<a href="${pathOf(each)}" data-mode="${each}" aria-current="${String(each === mode)}"
        >${MODE_NAMES[each]}</a
      >`,
  );
  return html`<div class="hero">
      <div>
        <h1>Can I use this dataframe?</h1>
        <p class="lead">
          What each JavaScript dataframe library gets right by itself, and what its adapter
          corrects. Every cell is a test that ran: open one to see the code.
        </p>
      </div>
      <label class="drop scripted">
        <input id="report-file" type="file" accept=".json,application/json" multiple />
        <b>Compare your own backend</b>
        <span>Drop a report here, or choose one. It stays in your browser.</span>
      </label>
    </div>
    <p id="drop-status" role="status"></p>
    <h2 class="unseen">Libraries</h2>
    <div id="cards">${renderCards(matrix.columns)}</div>
    <h2 class="unseen">Operations</h2>
    <div class="controls">
      <nav class="switch" aria-label="Mode">${choices}</nav>
      ${renderFilters(matrix)}
    </div>
    <div class="with-aside">
      <div>
        <details class="fold">
          <summary>Scores by level and extension</summary>
          <div id="scores">${renderScores(matrix.columns, [mode])}</div>
        </details>
        <div id="matrix" data-mode="${mode}">${table}</div>
      </div>
      <aside aria-label="Key and areas">
        <p id="extent" class="label" role="status">${extent}</p>
        ${legend()}
        <p class="note">
          A cell shows the worst outcome of its tests, and how many had it.
          <span class="scripted">Arrow keys move between cells.</span>
        </p>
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

export function matrixPages({ matrix }: Site): Page[] {
  const isOnlyBare = matrix.columns.length > 0 && matrix.columns.every(({ adapted }) => !adapted);
  const modes = isOnlyBare ? MODES : MODES.toReversed();
  const pathOf = (mode: Mode): string => (mode === modes[0] ? "index.html" : `${mode}.html`);
  return modes.map((mode) => ({
    path: pathOf(mode),
    title: "Can I use this dataframe?",
    section: "Matrix",
    body: renderBody(matrix, mode, pathOf),
    script: "matrix",
  }));
}
