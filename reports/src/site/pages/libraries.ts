/** A page for each library, with its badges. */
import { formatBadge } from "../../formats/badge.ts";
import { plural } from "../../plural.ts";
import { libraryShare } from "../../operations.ts";
import type { CorrectionReport, Result } from "../../report.ts";
import { byBrevity, clauseLink, renderVerdict } from "../cell-details.ts";
import { codeToCopy } from "../code.ts";
import { groupItems } from "@isoframe/standard/plan/graph";
import { type Content, type Html, html, joined, scrolling } from "../html.ts";
import type { Page } from "../layout.ts";
import type { Library } from "../libraries.ts";
import { markOf, MODE_NAMES, MODES } from "../marks.ts";
import { renderCards, renderScores } from "../scores.ts";
import type { Site } from "../site.ts";
import { renderChanges } from "./library-changes.ts";

/** By path. The folders keep a library called `x-bare` apart from `x` alone. */
export function badgesOf({ slug, latest }: Library): [string, string][] {
  return MODES.toReversed().flatMap((mode) => {
    const source = latest[mode];
    const path = `badges/${mode === "bare" ? "bare/" : ""}${slug}.svg`;
    return source ? [[path, formatBadge(source.report, source.run)]] : [];
  });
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

/** Tests that fail alone and pass with this correction, and that show it rather than another. */
function witnessesOf({ latest }: Library, { id, clause, neededBy }: CorrectionReport): Result[] {
  const mended = (latest.bare?.run.results ?? []).filter((result) => {
    const adapted = latest.adapted?.results.get(result.id);
    const isMended = adapted?.status === "pass" && adapted.corrections?.includes(id);
    return isMended && markOf(result, "bare") === "failing";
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

function renderSurprises(site: Site, library: Library): Content {
  const { adapted, bare } = library.latest;
  const corrections = adapted?.run.corrections ?? bare?.run.corrections ?? [];
  const items = corrections.map(
    (correction) =>
      html`<li>
        <p>${correction.without}</p>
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
    html`<h2>Surprises</h2>
      <p>What the library does by itself. Its adapter has ${plural(items.length, "correction")}.</p>
      <ul class="surprises">
        ${items}
      </ul>`
  );
}

function renderFailures(site: Site, library: Library): Content {
  const { run } = (library.latest.adapted ?? library.latest.bare)!;
  if (run.loadFailure !== undefined)
    return html`<h2>It did not load</h2>
      <pre class="cause">${run.loadFailure}</pre>`;
  const failing = run.results.filter((result) => markOf(result, run.mode) === "failing");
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
    html`<h2>Where it fails</h2>
      <ul class="surprises">
        ${items}
      </ul>`
  );
}

function renderChoices({ specification }: Site, { latest }: Library): Content {
  const runs = MODES.flatMap((mode) => latest[mode]?.run ?? []);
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
        ${runs.map(({ mode }) => html`<th scope="col">${MODE_NAMES[mode]}</th>`)}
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
    always > 0 && `${always} in the library`,
    sometimes > 0 && `${sometimes} there for some inputs only`,
    never > 0 && `${never} by emulation`,
  ];
  return (
    total > 0 &&
    html`<p class="lead">
      Of ${plural(total, "operation")} by dtype, it runs ${parts.filter(Boolean).join(", ")}.
    </p>`
  );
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
  const noBareRun = latest.adapted?.run.noBareRun;
  return html`<div class="reading">
    <h1>${name} <span class="quiet">${latest.version}</span></h1>
    ${renderShare(library)}
    <h2>Scores</h2>
    ${renderScores(columns, MODES)}
    ${noBareRun !== undefined && html`<p class="note">It has no score alone: ${noBareRun}.</p>`}
    ${renderChanges(library)}${renderFailures(site, library)}${renderSurprises(site, library)}
    ${renderChoices(site, library)}
    <h2>Badge</h2>
    <p>Markdown for a README.</p>
    ${badges}
  </div>`;
}

export function libraryPages(site: Site): Page[] {
  if (site.libraries.length === 0) return [];
  const overview = html`<h1>Libraries</h1>
    <p class="lead">Open one for its surprises, its choices and its badge.</p>
    <h2 class="unseen">Totals</h2>
    ${renderCards(site.matrix.columns)}
    ${MODES.map(
      (mode) =>
        site.matrix.columns.some((column) => column[mode]) &&
        html`<h2>${MODE_NAMES[mode]}</h2>
          ${renderScores(site.matrix.columns, [mode])}`,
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
