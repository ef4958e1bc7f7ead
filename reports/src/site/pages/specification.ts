/** The specification, with each clause's tests and what each library made of them. */
import { plural } from "../../plural.ts";
import { PAIR_TEST } from "../../report.ts";
import type { Clause, Topic } from "../../specification.ts";
import { codeToCopy } from "../code.ts";
import { groupItems } from "@isoframe/standard/plan/graph";
import { type Content, Html, html, joined } from "../html.ts";
import type { Page } from "../layout.ts";
import { chip, isPass, isScored, markOf, worstOf } from "../marks.ts";
import type { Test } from "../matrix-data.ts";
import type { Site } from "../site.ts";
import { type View, VIEW_NAMES, VIEWS } from "../views.ts";

function renderOutcomes(site: Site, tests: readonly Test[], view: View): Content {
  const links = site.libraries.flatMap(({ name, slug, latest }) => {
    const all = tests.map(({ id }) => markOf(latest[view]?.results.get(id), view));
    const mark = worstOf(all);
    if (mark === "untested") return [];
    const marks = all.filter(isScored);
    const operation = site.operationOf.get(tests[all.indexOf(mark)]!.id)!;
    const score = `${marks.filter(isPass).length}/${marks.length} ${view === "bare" ? "agree" : "pass"}`;
    const extent = latest[view]!.partial ? " (partial run)" : "";
    const text = `${name} ${mark === "absent" ? mark : score}${extent}`;
    const href = `../tests/${operation.slug}.html#on-${slug}`;
    return html`<a href="${href}">${chip(mark, text)}<span class="unseen">, ${mark}</span></a>`;
  });
  return (
    links.length > 0 &&
    html`<div>
      <dt>${VIEW_NAMES[view]}</dt>
      <dd class="chips">${links}</dd>
    </div>`
  );
}

function renderResults(site: Site, id: string, tests: readonly Test[]): Content {
  const hasPairs = id === PAIR_TEST.clause && site.reports.some(({ pairs }) => pairs?.length);
  const pairs = hasPairs && html`<p><a href="../interchange/index.html">Results by pair</a></p>`;
  if (tests.length === 0)
    return pairs || html`<p class="note">These reports hold no test of this clause.</p>`;
  const items = tests.map(
    (test) =>
      html`<li><a href="../tests/${site.operationOf.get(test.id)!.slug}.html">${test.id}</a></li>`,
  );
  return html`<dl class="facts">${VIEWS.map((view) => renderOutcomes(site, tests, view))}</dl>
    ${pairs}
    <details class="fold">
      <summary>${plural(tests.length, "test")}</summary>
      <ul class="columns">
        ${items}
      </ul>
    </details>`;
}

function renderClause(site: Site, clause: Clause, tests: readonly Test[]): Html {
  const { id, members, open, extension, example } = clause;
  const { title, markup } = site.specification.clauses.get(id)!;
  const fact = (name: string, values: readonly string[]): Content =>
    values.length > 0 &&
    html`<p class="note">
      ${name}:
      ${joined(
        values.map((value) => html`<code>${value}</code>`),
        " ",
      )}
    </p>`;
  return html`<section class="rule" id="${id}">
    <h2>
      ${title} <a href="#${id}"><small>${id}</small></a>
    </h2>
    <div class="prose">${new Html(markup)}</div>
    ${fact("Open, and permits", open)}${fact("Extension", extension ? [extension] : [])}
    ${fact("Members", members)}${example !== undefined && codeToCopy(example)}
    ${renderResults(site, id, tests)}
  </section>`;
}

export function specificationPages(site: Site): Page[] {
  const { topics, contents, render } = site.specification;
  const testsOf = groupItems(site.matrix.tests, ({ clause }) => clause);
  const page = (name: string, title: string, content: Content): Page => {
    const links = [...topics].map(
      ([each, topic]) =>
        html`<li><a href="${each}" aria-current="${String(each === name)}">${topic.title}</a></li>`,
    );
    const body = html`<div class="with-aside">
      <div class="reading">
        <h1>${title}</h1>
        ${content}
      </div>
      <nav class="topics" aria-label="Topics">
        <p class="label">Topics</p>
        <ul>
          ${links}
        </ul>
      </nav>
    </div>`;
    return { path: `specification/${name}`, title, section: "Specification", body };
  };
  const contentOf = ({ introduction, clauses }: Topic): Content => [
    html`<div class="prose">${render(introduction)}</div>`,
    clauses.map((clause) => renderClause(site, clause, testsOf.get(clause.id) ?? [])),
  ];
  return [
    page("index.html", "Specification", html`<div class="prose">${contents}</div>`),
    ...[...topics].map(([name, topic]) => page(name, topic.title, contentOf(topic))),
  ];
}
