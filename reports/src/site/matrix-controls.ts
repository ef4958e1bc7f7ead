/** What stands around the matrix and changes with the view: the switch, a caption and the key. */
import { type Html, html } from "./html.ts";
import { legend } from "./marks.ts";
import { type Matrix, viewsOf } from "./matrix-data.ts";
import { type View, VIEW_NAMES } from "./views.ts";

const CAPTIONS: Readonly<Record<View, string>> = {
  bare:
    "Each library's own documented calls, run as scripts without isoframe. " +
    "No library promised to follow this specification, so a difference is not always a bug.",
  uncorrected:
    "Each adapter with its corrections and emulation switched off. " +
    "A failure here may be the adapter's, and is no claim about the library alone.",
  adapted:
    "Each library behind its adapter, and how much the adapter has to do for the specified result.",
};

const CELL_NOTES: Readonly<Record<View, string>> = {
  bare: "A cell differs if any of its tests does, and says how many. Absent tests are not counted.",
  uncorrected: "A cell shows the worst outcome of its tests, and how many had it.",
  adapted: "A cell shows the outcome that is furthest from native, and how many tests had it.",
};

/** The first page opens on the adapters, unless it has only bare runs. */
function firstViewOf(matrix: Matrix): View {
  const has = (view: View): boolean => matrix.columns.some((column) => column[view]);
  return viewsOf(matrix).findLast(has) ?? "adapted";
}

/** A view that only a dropped report has is no page, but a query. */
export function pathOfView(published: Matrix, view: View): string {
  if (!viewsOf(published).includes(view)) return `?mode=${view}`;
  return view === firstViewOf(published) ? "index.html" : `${view}.html`;
}

export function renderSwitch(published: Matrix, views: readonly View[], current: View): Html {
  return html`${views.map(
    (view) =>
      html`<a
        href="${pathOfView(published, view)}"
        data-mode="${view}"
        aria-current="${String(view === current)}"
        >${VIEW_NAMES[view]}</a
      >`,
  )}`;
}

export function renderCaption(view: View): Html {
  return html`${CAPTIONS[view]}`;
}

export function renderKey(view: View): Html {
  return html`${legend(view)}
    <p class="note">
      ${CELL_NOTES[view]} <span class="scripted">Arrow keys move between cells.</span>
    </p>`;
}
