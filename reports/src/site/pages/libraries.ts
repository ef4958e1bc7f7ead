/** A page for each library, with its badges. */
import { formatBadge } from "../../formats/badge.ts";
import { plural } from "../../plural.ts";
import { libraryShare } from "../../operations.ts";
import type { CorrectionReport, Result } from "../../report.ts";
import { percentOf } from "../../score.ts";
import { clauseLink } from "../cell-details.ts";
import { codeToCopy, withCodeSpans } from "../code.ts";
import { byBrevity, renderVerdict } from "../evidence.ts";
import { groupItems } from "@isoframe/standard/plan/graph";
import { type Content, count, type Html, html, joined, scrolling } from "../html.ts";
import type { Page } from "../layout.ts";
import { type Library, sourcesOf } from "../libraries.ts";
import { chip, isScored, markOf, MARKS } from "../marks.ts";
import { partialMark, renderCards, renderScores } from "../scores.ts";
import type { Site } from "../site.ts";
import { VIEW_NAMES, viewOf, VIEWS } from "../views.ts";
import { bugsLink } from "./bugs.ts";
import { renderDifferences } from "./differences.ts";
import { renderChanges } from "./library-changes.ts";

const LIST = new Intl.ListFormat("en-GB");

/** By path. The folders keep a library called `x-bare` apart from `x` alone. */
export function badgesOf({ slug, latest }: Library): [string, string][] {
  return sourcesOf(latest)
    .toReversed()
    .map(({ report, run }) => [
      `badges/${run.mode === "bare" ? "bare/" : ""}${slug}.svg`,
      formatBadge(report, run),
    ]);
}

function renderEvidence(site: Site, { slug }: Library, results: readonly Result[]): Content {
  const [shown] = results.toSorted(byBrevity);
  if (shown === undefined) return null;
  const href = `../tests/${site.operationOf.get(shown.id)!.slug}.html#on-${slug}`;
  return html`<details class="fold">
    <summary>See it happen</summary>
    ${renderVerdict(shown)}
    <p class="note">From the test <a href="${href}">${shown.id}</a>.</p>
  </details>`;
}

/** Tests that fail with corrections off and pass with this correction, and that show it rather than another. */
function witnessesOf({ latest }: Library, { id, clause, neededBy }: CorrectionReport): Result[] {
  const mended = (latest.uncorrected?.run.results ?? []).filter((result) => {
    const adapted = latest.adapted?.results.get(result.id);
    const isMended = adapted?.status === "pass" && adapted.corrections?.includes(id);
    return isMended && markOf(result, "uncorrected") === "failing";
  });
  const isOnly = (result: Result): boolean =>
    latest.adapted!.results.get(result.id)!.corrections!.length === 1;
  const isOwn = (result: Result): boolean => result.clause === clause || result.id === neededBy;
  const choices = [
    mended.filter(isOnly).filter(isOwn),
    mended.filter(isOnly),
    mended.filter(isOwn),
  ];
  return choices.find((results) => results.length > 0) ?? [];
}

function renderCorrections(site: Site, library: Library): Content {
  const { adapted, uncorrected } = library.latest;
  const corrections = (adapted ?? uncorrected)?.run.corrections ?? [];
  const items = corrections.map(
    (correction) =>
      html`<li>
        <p>${withCodeSpans(correction.without)}</p>
        <p class="note">
          ${correction.obsolete ? "No test still needs" : "Corrected by"}
          <code>${correction.id}</code> ·
          ${clauseLink(correction.clause, site.specification.clauses)}
        </p>
        ${renderEvidence(site, library, witnessesOf(library, correction))}
      </li>`,
  );
  return (
    items.length > 0 &&
    html`<details class="fold">
      <summary>
        ${plural(items.length, "correction")}, and what the adapter would give without each
      </summary>
      <ul class="surprises">
        ${items}
      </ul>
    </details>`
  );
}

function renderFailures(site: Site, library: Library): Content {
  const { run } = sourcesOf(library.latest).at(-1)!;
  if (run.loadFailure !== undefined)
    return html`<h2>It did not load</h2>
      <pre class="cause">${run.loadFailure}</pre>`;
  const failing = run.results.filter((result) => markOf(result, viewOf(run)) === "failing");
  const items = [...groupItems(failing, ({ clause }) => clause)].map(
    ([clause, results]) =>
      html`<li>
        <p>
          ${clauseLink(clause, site.specification.clauses)}:
          ${plural(results.length, "failing test")}
        </p>
        ${renderEvidence(site, library, results)}
      </li>`,
  );
  return (
    items.length > 0 &&
    html`<h2>Where it fails <small>${VIEW_NAMES[viewOf(run)]}</small></h2>
      <ul class="surprises">
        ${items}
      </ul>`
  );
}

function renderChoices({ specification }: Site, { latest }: Library): Content {
  const runs = sourcesOf(latest)
    .map(({ run }) => run)
    .filter(({ results }) => results.some(({ choice }) => choice !== undefined));
  const choosing = runs.map(({ results }) => results.filter(({ choice }) => choice !== undefined));
  const clauses = new Set(choosing.flat().map(({ clause }) => clause));
  const cellOf = (results: readonly Result[]): Html => {
    const choices = [...groupItems(results, ({ choice }) => choice)].map(
      ([choice, own]) => html`${choice} <small>${plural(own.length, "test")}</small>`,
    );
    return html`<td>${choices.length === 0 ? "–" : joined(choices, ", ")}</td>`;
  };
  const rows = [...clauses].map(
    (id) =>
      html`<tr>
        <th scope="row">${clauseLink(id, specification.clauses)}</th>
        ${choosing.map((results) => cellOf(results.filter(({ clause }) => clause === id)))}
      </tr>`,
  );
  const table = html`<table>
    <thead>
      <tr>
        <th scope="col">Open clause</th>
        ${runs.map((run) => html`<th scope="col">${VIEW_NAMES[viewOf(run)]}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows}
    </tbody>
  </table>`;
  return (
    rows.length > 0 &&
    html`<h2>Choices</h2>
      <p>The specification permits more than one outcome here, so portable code relies on none.</p>
      ${scrolling("Choices", table)}`
  );
}

function renderShare({ latest: { adapted } }: Library): Content {
  const { total, always, sometimes, never } = libraryShare(adapted?.run.operations ?? []);
  const parts = [
    `${count(always)} always run in the library (${percentOf({ passed: always, total })})`,
    sometimes > 0 && `${count(sometimes)} do for some inputs only`,
    never > 0 && `${count(never)} are emulated on the reference engine`,
  ];
  return (
    total > 0 &&
    html`<p>
      Of ${plural(total, "operation")} by dtype,
      ${LIST.format(parts.filter((part) => part !== false))}.
    </p>`
  );
}

/** How many tests ran in each way. */
function renderWays({ latest: { adapted } }: Library): Content {
  const marks = adapted?.run.results.map((result) => markOf(result, "adapted")) ?? [];
  const chips = MARKS.filter((mark) => isScored(mark) && marks.includes(mark)).map((mark) =>
    chip(mark, `${count(marks.filter((each) => each === mark).length)} ${mark}`),
  );
  return chips.length > 0 && html`<p class="chips"><span>Its tests:</span> ${chips}</p>`;
}

function renderAdapter(site: Site, library: Library): Content {
  const source = library.latest.adapted ?? library.latest.uncorrected;
  const parts = [renderWays(library), renderShare(library), renderCorrections(site, library)];
  return (
    parts.some(Boolean) &&
    html`<h2 id="adapter">With its adapter ${partialMark(source!)}</h2>
      ${parts}`
  );
}

function renderIntroduction(library: Library): Content {
  if (library.latest.bare === undefined) return null;
  const bugs = bugsLink(library, "../");
  return html`<p class="lead">
      Where its own documented calls give something other than isoframe's specification. It never
      promised to follow that, so a difference is not always a bug.
    </p>
    ${bugs && html`<p>Results that go against its own documentation are listed apart: ${bugs}.</p>`}`;
}

function renderLibrary(site: Site, library: Library): Html {
  const { name, slug, latest } = library;
  const badges = badgesOf(library).map(
    ([path]) =>
      html`<div class="badge">
        <img src="../${path}" alt="The conformance badge of ${name}" height="20" />
        ${codeToCopy(`[![isoframe conformance](../${path})](${slug}.html)`, "plain")}
      </div>`,
  );
  const columns = site.matrix.columns.filter((column) => column.slug === slug);
  const partial = sourcesOf(latest).some((source) => source.partial);
  const [differences, adapter] = [renderDifferences(site, library), renderAdapter(site, library)];
  const noBareRun = latest.adapted?.run.noBareRun;
  return html`<div class="reading">
    <h1>${name} <span class="quiet">${latest.version}</span> ${partialMark({ partial })}</h1>
    ${renderIntroduction(library)}
    <nav class="pills" aria-label="On this page">
      ${differences && html`<a href="#differences">What differs</a>`}
      ${adapter && html`<a href="#adapter">With its adapter</a>`}
      <a href="#scores">Scores</a> <a href="#badge">Badge</a>
    </nav>
    ${differences}${adapter}
    <h2 id="scores">Scores</h2>
    ${renderScores(columns)}
    ${noBareRun !== undefined && html`<p class="note">It has no score alone: ${noBareRun}.</p>`}
    ${renderChanges(library)}${renderFailures(site, library)} ${renderChoices(site, library)}
    <h2 id="badge">Badge</h2>
    <p>Markdown for a README. Put this site's address in place of <code>..</code> in its links.</p>
    ${badges}
  </div>`;
}

export function libraryPages(site: Site): Page[] {
  if (site.libraries.length === 0) return [];
  const overview = html`<h1>Libraries</h1>
    <p class="lead">Open one for what differs, its adapter, its choices and its badge.</p>
    <h2 class="unseen">Totals</h2>
    ${renderCards(site.matrix.columns)}
    ${VIEWS.map(
      (view) =>
        site.matrix.columns.some((column) => column[view]) &&
        html`<h2>${VIEW_NAMES[view]}</h2>
          ${renderScores(site.matrix.columns, [view])}`,
    )}`;
  return [
    { path: "libraries.html", title: "Libraries", section: "Libraries", body: overview },
    ...site.libraries.map((library): Page => ({
      path: `libraries/${library.slug}.html`,
      title: `${library.name} ${library.latest.version}`,
      section: "Libraries",
      body: renderLibrary(site, library),
    })),
  ];
}
