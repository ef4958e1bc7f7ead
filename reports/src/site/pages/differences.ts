/** What differs in a library's own calls, which the first page and each library's page lead with. */
import { plural } from "../../plural.ts";
import { clauseLink } from "../cell-details.ts";
import { coloured } from "../code.ts";
import { renderVerdict } from "../evidence.ts";
import { type Difference, differencesOf, gistOf, highlightsOf } from "../highlights.ts";
import { type Content, type Html, html } from "../html.ts";
import type { Library } from "../libraries.ts";
import { partialMark } from "../scores.ts";
import type { Site } from "../site.ts";
import { bugsLink } from "./bugs.ts";

const ON_FIRST_PAGE = 3;
const ON_LIBRARY_PAGE = 5;

/** A title says what the specification asks, and must not be read as what the library does. */
function titleOf({ specification }: Site, { clause }: Difference): Html {
  const title = specification.clauses.get(clause)?.title ?? clause;
  return html`<span class="quiet">Our rule:</span> ${title}`;
}

function anchorOf(differences: readonly Difference[], difference: Difference): string {
  return `difference-${differences.indexOf(difference) + 1}`;
}

function renderGlimpse(site: Site, difference: Difference, href: string): Html {
  const { failure } = difference.example;
  return html`<li>
    <a href="${href}">${titleOf(site, difference)}</a>
    <pre><code>${coloured(gistOf(failure!.script!))}</code></pre>
    <dl>
      <dt>gives</dt>
      <dd class="given">${failure!.received}</dd>
      <dt>specified</dt>
      <dd>${failure!.expected}</dd>
    </dl>
  </li>`;
}

function renderRow(site: Site, library: Library): Content {
  const { name, slug, latest } = library;
  const differences = latest.bare ? differencesOf(latest.bare.run) : [];
  const page = `libraries/${slug}.html`;
  const items = highlightsOf(differences, ON_FIRST_PAGE).map((each) =>
    renderGlimpse(site, each, `${page}#${anchorOf(differences, each)}`),
  );
  const links = [html`<a href="${page}">All differences</a>`, bugsLink(library, "")];
  return (
    items.length > 0 &&
    html`<li class="card">
      <div>
        <h3>${name} <small>${latest.version}</small> ${partialMark(latest.bare!)}</h3>
        <p class="note">${links}</p>
      </div>
      <ul>
        ${items}
      </ul>
    </li>`
  );
}

/** Nothing if no library's own calls differ on everyday input. */
export function renderHighlights(site: Site): Content {
  const rows = site.libraries.map((library) => renderRow(site, library)).filter(Boolean);
  return (
    rows.length > 0 &&
    html`<section id="differences">
      <h2>
        What differs
        <small
          >in each library's own calls. A difference from this specification is not always a
          bug.</small
        >
      </h2>
      <ul class="highlights">
        ${rows}
      </ul>
    </section>`
  );
}

function renderOrigin(site: Site, { slug }: Library, { clause, example }: Difference): Html {
  const href = `../tests/${site.operationOf.get(example.id)!.slug}.html#on-${slug}`;
  return html`<p class="note">
    Read the rule: ${clauseLink(clause, site.specification.clauses)}. The test:
    <a href="${href}">${example.id}</a>.
  </p>`;
}

export function renderDifferences(site: Site, library: Library): Content {
  const { bare } = library.latest;
  if (bare === undefined || bare.run.loadFailure !== undefined) return null;
  const differences = differencesOf(bare.run);
  const chief = highlightsOf(differences, ON_LIBRARY_PAGE);
  const others = differences.filter((each) => !chief.includes(each));
  const renderOne = (each: Difference): Html =>
    html`<details
      class="test bare"
      id="${anchorOf(differences, each)}"
      ${chief.includes(each) && "open"}
    >
      <summary><b>${titleOf(site, each)}</b> <small>${plural(each.tests, "test")}</small></summary>
      <div>${renderVerdict(each.example)}${renderOrigin(site, library, each)}</div>
    </details>`;
  return html`<h2 id="differences">What differs ${partialMark(bare)}</h2>
    ${differences.length === 0 && html`<p>No test of this run differs.</p>`}
    ${
      chief.length > 0 &&
      html`<p class="note">
          First come the rules with the most differing tests on everyday dtypes and values. Each
          script imports only the library.
        </p>
        ${chief.map(renderOne)}`
    }
    ${
      chief.length > 0 && others.length > 0
        ? html`<details class="fold">
            <summary>${plural(others.length, "more rule")} on which it differs</summary>
            ${others.map(renderOne)}
          </details>`
        : others.map(renderOne)
    }`;
}
