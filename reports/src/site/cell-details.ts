/** What a cell opens to: one operation on one library, alone and adapted, clause by clause. */
import { describeCases } from "../case-counts.ts";
import { replayCommand } from "../findings.ts";
import { compareText, type Result } from "../report.ts";
import { codeToCopy } from "./code.ts";
import { groupItems } from "@isoframe/standard/plan/graph";
import { byBrevity, renderVerdict } from "./evidence.ts";
import { type Content, Html, html, joined } from "./html.ts";
import { type Library, type Release, settingOf, type Source, sourcesOf } from "./libraries.ts";
import { chip, isMismatch, isPass, type Mark, markOf, MARKS, rankOf } from "./marks.ts";
import type { Test } from "./matrix-data.ts";
import { SHORT_VIEW_NAMES, type View, VIEW_NAMES, viewOf } from "./views.ts";

/** A clause of our own specification. Its links are written for a page one folder deep. */
export interface ClauseText {
  readonly title: string;
  readonly href: string;
  readonly markup: string;
}

export type ClauseTexts = ReadonlyMap<string, ClauseText>;

/** What one run made of one test. */
interface Outcome {
  readonly view: View;
  readonly source: Source;
  readonly result: Result;
  readonly mark: Mark;
}

/** The clause's title as a link, or its id if it is not of this version of the specification. */
export function clauseLink(id: string, clauses: ClauseTexts): Html {
  const clause = clauses.get(id);
  return clause ? html`<a href="${clause.href}">${clause.title}</a>` : html`<code>${id}</code>`;
}

function renderFault({ source: { report, run }, result, view, mark }: Outcome): Html {
  const message = result.message ?? run.loadFailure;
  if (mark === "absent") return html`<p><b>Absent from the library.</b> ${message}</p>`;
  const heading = view === "bare" ? "it differs" : result.status;
  return html`<div class="${view}">
    <p class="mode">${VIEW_NAMES[view]}: ${heading}${result.known && " (known)"}</p>
    ${renderVerdict({ ...result, message })}
    <p class="label">Replay</p>
    ${codeToCopy(replayCommand(report, [run], result.id), "plain")}
  </div>`;
}

function renderCalls(label: string, calls: readonly string[] = []): Content {
  const items = calls.map((call) => html`<code>${call}</code>`);
  return calls.length > 0 && html`<p class="calls"><span>${label}</span> ${joined(items, " ")}</p>`;
}

/** The corrections that serve the test's own clause are spelled out. Failing those, all are. */
function renderMending({ run }: Source, result: Result, differsBare: boolean): Html | null {
  const known = new Map(run.corrections?.map((each) => [each.id, each]));
  const used = result.corrections ?? [];
  const serving = used.filter(
    (id) => known.get(id)?.clause === result.clause || known.get(id)?.neededBy === result.id,
  );
  const chief = serving.length > 0 ? serving : used;
  const others = used.filter((id) => !chief.includes(id)).map((id) => html`<code>${id}</code>`);
  const items = chief.map((id) => {
    const without = known.get(id)?.without;
    return html`<li><code>${id}</code> ${without && `Without it: ${without}`}</li>`;
  });
  if (others.length > 0) items.push(html`<li>The test also used ${joined(others, " ")}</li>`);
  if (result.way === "composed")
    items.push(html`<li>It is built from other operations of the library.</li>`);
  if (result.way === "emulated") items.push(html`<li>A step runs on the reference engine.</li>`);
  if (items.length === 0) return null;
  const isMended = differsBare && result.status === "pass";
  return html`<div class="mending">
    <p class="label">
      ${isMended ? "How the adapter gets the specified result" : "The adapter steps in"}
    </p>
    <ul>
      ${items}
    </ul>
  </div>`;
}

function renderExample({ report: { examples = {} } }: Source, id: string): Html | false {
  return (
    Object.hasOwn(examples, id) &&
    html`<p class="label">A typical case, in isoframe's API</p>
      ${codeToCopy(examples[id]!)}`
  );
}

/** A test that does not exercise the library has no outcome alone. */
function outcomesOf({ id }: Test, release: Release): Outcome[] {
  return sourcesOf(release).flatMap((source) => {
    const [view, result] = [viewOf(source.run), source.results.get(id)];
    const mark = markOf(result, view);
    const isShown = result !== undefined && !(view === "bare" && mark === "untested");
    return isShown ? { view, source, result, mark } : [];
  });
}

function renderTest(test: Test, release: Release, isOpen: boolean): Html {
  const { id } = test;
  const outcomes = outcomesOf(test, release);
  const faults = outcomes.filter(({ mark }) => !isPass(mark));
  const adapted = outcomes.find(({ view }) => view === "adapted");
  const differsBare = faults.some(({ view, mark }) => view !== "adapted" && isMismatch(mark));
  const hasBareRun = Boolean(release.bare ?? release.uncorrected);
  const chips = outcomes.map(({ view, mark }) =>
    chip(mark, hasBareRun ? `${SHORT_VIEW_NAMES[view]}: ${mark}` : mark),
  );
  const choices = outcomes.map(
    ({ view, result: { choice } }) =>
      choice !== undefined && html`<p>${VIEW_NAMES[view]}, it chooses <b>${choice}</b>.</p>`,
  );
  const counts = outcomes.flatMap(({ view, result, mark }) => {
    const cases = mark === "absent" ? undefined : describeCases([result]);
    return cases === undefined ? [] : `${VIEW_NAMES[view]}, it ran ${cases}.`;
  });
  const example =
    faults.every(({ mark }) => mark === "absent") &&
    (renderExample(outcomes[0]!.source, id) ||
      (faults.length === 0 && html`<p>It passed. The report has no example.</p>`));
  return html`<details class="test" data-test="${id}" ${isOpen && "open"}>
    <summary><code>${id}</code> <span class="chips">${chips}</span></summary>
    <div>
      ${faults.toReversed().map(renderFault)}${example}${choices}
      ${adapted && renderMending(adapted.source, adapted.result, differsBare)}
      ${renderCalls("The library's calls in this test:", release.bare?.results.get(id)?.calls)}
      ${counts.length > 0 && html`<p class="note">${counts.join(" ")}</p>`}
    </div>
  </details>`;
}

/** A fault that the adapter leaves comes first, then one of the bare run, then the rest. */
function urgencyOf({ id }: Test, release: Release): number {
  const rank = (view: View): number => rankOf(markOf(release[view]?.results.get(id), view));
  const isLeft = rank("adapted") >= rankOf("unsupported");
  const bare = Math.max(rank("bare"), rank("uncorrected"));
  return (Number(isLeft) * MARKS.length + bare) * MARKS.length + rank("adapted");
}

/** Null if the library took none of the tests. */
export function renderCellDetails(
  tests: readonly Test[],
  { name, slug, latest }: Library,
  clauses: ClauseTexts,
): Html | null {
  const sources = sourcesOf(latest);
  const taken = tests
    .filter((test) => outcomesOf(test, latest).length > 0)
    .sort(
      (left, right) =>
        urgencyOf(right, latest) - urgencyOf(left, latest) ||
        byBrevity(sources[0]!.results.get(left.id), sources[0]!.results.get(right.id)),
    );
  if (taken.length === 0) return null;
  const sections = [...groupItems(taken, ({ clause }) => clause)].map(
    ([id, own]) =>
      html`<div class="clause">
        <h3>${clauseLink(id, clauses)} ${clauses.has(id) && html`<small>${id}</small>`}</h3>
        <div class="prose">${new Html(clauses.get(id)?.markup ?? "")}</div>
        ${own.map((test) => renderTest(test, latest, test === taken[0]))}
      </div>`,
  );
  const settings = [...new Set(sources.map(settingOf))];
  const calls = new Set(taken.flatMap(({ id }) => latest.bare?.results.get(id)?.calls ?? []));
  return html`<section class="details" id="on-${slug}">
    <h2>${name} <small>${latest.version} · ${joined(settings, "; ")}</small></h2>
    ${renderCalls("The library's own calls for this job:", [...calls].sort(compareText))}
    ${sections}
  </section>`;
}
