/** What a cell opens to: one operation on one library, alone and adapted, clause by clause. */
import { describeCases } from "../case-counts.ts";
import { replayCommand } from "../findings.ts";
import type { Failure, Mode, Result, Verdict } from "../report.ts";
import { codeToCopy } from "./code.ts";
import { groupItems } from "@isoframe/standard/plan/graph";
import { Html, html, joined } from "./html.ts";
import { type Library, type Release, settingOf, type Source } from "./libraries.ts";
import { chip, isPass, markOf, MARKS, MODE_NAMES, MODES, rankOf } from "./marks.ts";
import type { Test } from "./matrix-data.ts";

/** A clause of our own specification. Its links are written for a page one folder deep. */
export interface ClauseText {
  readonly title: string;
  readonly href: string;
  readonly markup: string;
}

export type ClauseTexts = ReadonlyMap<string, ClauseText>;

/** The clause's title as a link, or its id if it is not of this version of the specification. */
export function clauseLink(id: string, clauses: ClauseTexts): Html {
  const clause = clauses.get(id);
  return clause ? html`<a href="${clause.href}">${clause.title}</a>` : html`<code>${id}</code>`;
}

/** Expected beside received and the code that shows it, or else the cause. */
export function renderVerdict({ failure, message, status }: Verdict): Html {
  if (failure === undefined) return html`<pre class="cause">${message ?? status}</pre>`;
  return html`<p class="label">Smallest input, and the code</p>
    ${codeToCopy(failure.code)}
    <div class="beside">
      <div class="expected">
        <p class="label">Expected</p>
        <pre>${failure.expected}</pre>
      </div>
      <div class="received">
        <p class="label">Received</p>
        <pre>${failure.received}</pre>
      </div>
    </div>`;
}

/** Orders verdicts so that the failure which is quickest to read comes first. */
export function byBrevity(left: Verdict | undefined, right: Verdict | undefined): number {
  const lengthOf = ({ code, expected, received }: Failure): number =>
    code.length + expected.length + received.length;
  const [first, second] = [left?.failure, right?.failure];
  return first && second ? lengthOf(first) - lengthOf(second) : Number(!first) - Number(!second);
}

function renderFault({ report, run }: Source, result: Result): Html {
  return html`<p class="mode">
      ${MODE_NAMES[run.mode]}: ${result.status}${result.known && " (known)"}
    </p>
    ${renderVerdict({ ...result, message: result.message ?? run.loadFailure })}
    <p class="label">Replay</p>
    ${codeToCopy(replayCommand(report, [run], result.id), "plain")}`;
}

/** The corrections that serve the test's own clause are spelled out. Failing those, all are. */
function renderMending({ run }: Source, result: Result, failsAlone: boolean): Html | null {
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
  if (result.way === "emulated") items.push(html`<li>A step runs on the reference engine.</li>`);
  if (items.length === 0) return null;
  const isMended = failsAlone && result.status === "pass";
  return html`<div class="mending">
    <p class="label">${isMended ? "The adapter mends it" : "The adapter steps in"}</p>
    <ul>
      ${items}
    </ul>
  </div>`;
}

function renderExample({ report: { examples = {} } }: Source, id: string): Html | false {
  return (
    Object.hasOwn(examples, id) &&
    html`<p class="label">A typical case</p>
      ${codeToCopy(examples[id]!)}`
  );
}

function renderTest({ id }: Test, release: Release, isOpen: boolean): Html {
  const outcomes = MODES.flatMap((mode) => {
    const source = release[mode];
    const result = source?.results.get(id);
    return source && result ? { mode, source, result, mark: markOf(result, mode) } : [];
  });
  const faults = outcomes.filter(({ mark }) => !isPass(mark));
  const adapted = outcomes.find(({ mode }) => mode === "adapted");
  const failsAlone = faults.some(({ mode, mark }) => mode === "bare" && mark !== "untested");
  const chips = outcomes.map(({ mode, mark }) =>
    chip(mark, release.bare ? `${mode === "bare" ? "alone" : "adapted"}: ${mark}` : mark),
  );
  const choices = outcomes.map(
    ({ mode, result: { choice } }) =>
      choice !== undefined && html`<p>${MODE_NAMES[mode]}, it chooses <b>${choice}</b>.</p>`,
  );
  const counts = outcomes.map(({ mode, result }) => {
    const cases = describeCases([result]);
    return cases !== undefined && html`<p>${MODE_NAMES[mode]}, it ran ${cases}.</p>`;
  });
  const evidence =
    faults.length > 0
      ? faults.toReversed().map(({ source, result }) => renderFault(source, result))
      : renderExample(outcomes[0]!.source, id) ||
        html`<p>It passed. The report has no example.</p>`;
  return html`<details class="test" data-test="${id}" ${isOpen && "open"}>
    <summary><code>${id}</code> <span class="chips">${chips}</span></summary>
    <div>
      ${evidence}${choices}${counts}${adapted && renderMending(adapted.source, adapted.result, failsAlone)}
    </div>
  </details>`;
}

/** A fault that the adapter leaves comes first, then one of the library alone, then the rest. */
function urgencyOf({ id }: Test, release: Release): number {
  const rank = (mode: Mode): number => rankOf(markOf(release[mode]?.results.get(id), mode));
  const isLeft = rank("adapted") >= rankOf("unsupported");
  return (Number(isLeft) * MARKS.length + rank("bare")) * MARKS.length + rank("adapted");
}

/** Null if the library took none of the tests. */
export function renderCellDetails(
  tests: readonly Test[],
  { name, slug, latest }: Library,
  clauses: ClauseTexts,
): Html | null {
  const sources = MODES.flatMap((mode) => latest[mode] ?? []);
  const taken = tests
    .filter(({ id }) => sources.some(({ results }) => results.has(id)))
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
  return html`<section class="details" id="on-${slug}">
    <h2>${name} <small>${latest.version} · ${joined(settings, "; ")}</small></h2>
    ${sections}
  </section>`;
}
