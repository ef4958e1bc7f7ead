/** The first page's script. The filter and the open cell are kept in the URL. */
import type { Library } from "../libraries.ts";
import { renderCaption, renderKey, renderSwitch } from "../matrix-controls.ts";
import { markAt, type Matrix, operationsOf, viewsOf, withLibraries } from "../matrix-data.ts";
import { type Filter, filterFrom, matcherOf, queryOf } from "../matrix-filter.ts";
import { renderMatrix } from "../matrix-table.ts";
import { renderCards, renderScores } from "../scores.ts";
import { type View, VIEWS } from "../views.ts";
import { openCell } from "./cell-dialog.ts";
import { moveWithArrowKeys, resetTabStop } from "./cell-keys.ts";
import { acceptReports } from "./dropped-reports.ts";
import { control, element, embedded, fill, plainlyClicked } from "./elements.ts";

const TEXT_CONTROLS = ["search", "dtype", "level"] as const;

const published = embedded<Matrix>("matrix-data");
const container = element("matrix");
const form = element<HTMLFormElement>("filters");
const pageMode = container.dataset.mode as View;
const initialQuery = new URLSearchParams(location.search);
/** By slug. An underscore keeps these apart from the published ones. */
const dropped = new Map<string, Library>();
let matrix = published;
let filter = filterFrom(initialQuery, pageMode);
// A link may name the kind of bare run that this site lacks.
if (!viewsOf(published).includes(filter.mode)) filter = { ...filter, mode: viewsOf(published)[0]! };

function remember(cell?: string): void {
  const query = queryOf(filter, pageMode);
  if (cell !== undefined) query.set("cell", cell);
  const url = new URL(location.href);
  url.search = String(query);
  history.replaceState(null, "", url);
}

function draw(): void {
  const { table, extent, areas } = renderMatrix(matrix, filter);
  fill(container, table);
  fill(element("areas"), areas);
  fill(element("scores"), renderScores(matrix.columns, [filter.mode]));
  element("extent").textContent = extent;
  fill(element("caption"), renderCaption(filter.mode));
  fill(element("key"), renderKey(filter.mode));
  for (const link of document.querySelectorAll<HTMLElement>(".switch a"))
    link.ariaCurrent = String(link.dataset.mode === filter.mode);
  resetTabStop(container);
}

function choose(change: Partial<Filter>): void {
  filter = { ...filter, ...change };
  remember();
  draw();
}

/** False if the dialog cannot show it: a page that is opened as a file may not fetch another. */
function showCell(key: string): boolean {
  const [operationSlug, librarySlug = ""] = key.split(".");
  const operation = operationsOf(matrix).find(({ slug }) => slug === operationSlug);
  const library = dropped.get(librarySlug);
  const isPublished = published.columns.some(({ slug }) => slug === librarySlug);
  if (!operation || !(library || (isPublished && location.protocol !== "file:"))) return false;
  const run = matrix.columns.find(({ slug }) => slug === librarySlug)?.[filter.mode];
  const tests = operation.tests
    .filter((test) => run === undefined || markAt(run, test) !== "untested")
    .map((test) => matrix.tests[test]!)
    .filter(matcherOf(filter));
  const markup = library && isoframeReportReader.details(tests, library);
  remember(isPublished ? key : undefined);
  void openCell({ operation, librarySlug, tests, markup });
  return true;
}

/** A backend that is dropped again takes the place of its earlier runs in the same modes. */
function addLibraries(libraries: readonly Library[]): void {
  for (const library of libraries) {
    const earlier = [...dropped.values()].find(({ name }) => name === library.name);
    const slug = earlier?.slug ?? `dropped_${dropped.size}`;
    const kept = earlier?.latest.version === library.latest.version ? earlier.latest : {};
    dropped.set(slug, { ...library, slug, latest: { ...kept, ...library.latest } });
  }
  const { tests, columns } = withLibraries(published, [...dropped.values()]);
  matrix = {
    tests,
    columns: columns.map((each) => ({ ...each, dropped: dropped.has(each.slug) })),
  };
  fill(element("cards"), renderCards(matrix.columns));
  fill(element("switch"), renderSwitch(published, viewsOf(matrix), filter.mode));
  const hasRun = (view: View): boolean => libraries.some(({ latest }) => latest[view]);
  choose({ mode: [filter.mode, ...VIEWS].find(hasRun)! });
}

function fillForm(): void {
  for (const name of TEXT_CONTROLS) {
    const field = control<HTMLInputElement | HTMLSelectElement>(form, name);
    field.value = filter[name];
    // A link from another site's matrix may name a choice that this one lacks.
    if (field instanceof HTMLSelectElement && field.value !== filter[name])
      field.add(new Option(filter[name], filter[name], false, true));
  }
  control(form, "differences").checked = filter.differences;
}

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", () =>
  choose({
    ...Object.fromEntries(TEXT_CONTROLS.map((name) => [name, control(form, name).value])),
    differences: control(form, "differences").checked,
  }),
);
document.addEventListener("click", (event) => {
  const { mode, cell } = plainlyClicked(event, "a[data-mode], a[data-cell]")?.dataset ?? {};
  if (mode !== undefined) choose({ mode: mode as View });
  if (mode !== undefined || (cell !== undefined && showCell(cell))) event.preventDefault();
});
element("cell").addEventListener("close", () => remember());
moveWithArrowKeys(container);
acceptReports(addLibraries);

fillForm();
if (queryOf(filter, pageMode).size > 0) draw();
else resetTabStop(container);
showCell(initialQuery.get("cell") ?? "");
