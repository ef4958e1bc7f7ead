/** What changed from each release of a library to the next. */
import { type Change, diffReports } from "../../diff.ts";
import { plural } from "../../plural.ts";
import type { Report, Status } from "../../report.ts";
import { groupItems } from "@isoframe/standard/plan/graph";
import { type Content, type Html, html } from "../html.ts";
import type { Library, Source } from "../libraries.ts";
import { markOf } from "../marks.ts";
import { partialMark } from "../scores.ts";
import { VIEW_NAMES, VIEWS } from "../views.ts";

const HEADINGS: Readonly<Record<Change["kind"], string>> = {
  regression: "No longer passing",
  improvement: "Now passing",
  changed: "Wrong in another way",
  added: "Newly run",
  "not-run": "No longer run",
};

const HEADINGS_ALONE: typeof HEADINGS = {
  ...HEADINGS,
  regression: "No longer agreeing",
  improvement: "Now agreeing",
  changed: "Not agreeing, in another way",
};

function reportOf({ report, run }: Source): Report {
  return { ...report, runs: [run], pairs: [] };
}

function renderDifference(older: Source, newer: Source): Html {
  if (!newer.run.results.some(({ id }) => older.results.has(id)))
    return html`<p>The two runs have no test in common.</p>`;
  const { compared, changes, notes } = diffReports(reportOf(older), reportOf(newer));
  const byKind = groupItems(changes, ({ kind }) => kind);
  const { ownCalls } = newer.run;
  const wordFor = (status: Status | null): string =>
    status === null ? "not run" : ownCalls ? markOf({ status }, "bare") : status;
  const lists = Object.entries(ownCalls ? HEADINGS_ALONE : HEADINGS).map(([kind, heading]) => {
    const items = (byKind.get(kind as Change["kind"]) ?? []).map(
      ({ id, before, after }) =>
        html`<li><code>${id}</code> ${wordFor(before)} → ${wordFor(after)}</li>`,
    );
    return (
      items.length > 0 &&
      html`<details class="fold" ${kind === "regression" && "open"}>
        <summary>${heading}: ${plural(items.length, "test")}</summary>
        <ul>
          ${items}
        </ul>
      </details>`
    );
  });
  return html`<p class="note">
      ${plural(compared, "test")} compared${changes.length === 0 && ", and none changed"}.
      ${notes.join(" ")}
    </p>
    ${lists}`;
}

/** The newest first. Only runs of the same kind are compared, so a change of method is not one. */
export function renderChanges({ releases }: Library): Content {
  const steps = VIEWS.toReversed().flatMap((view) => {
    const sources = releases.flatMap((release) => release[view] ?? []).reverse();
    return sources.slice(1).map(
      (older, at) =>
        html`<h3>
            ${older.run.libraryVersion} → ${sources[at]!.run.libraryVersion}
            <small>${VIEW_NAMES[view]}</small>
            ${partialMark({ partial: older.partial || sources[at]!.partial })}
          </h3>
          ${renderDifference(older, sources[at]!)}`,
    );
  });
  return (
    steps.length > 0 &&
    html`<h2>Changes between versions</h2>
      ${steps}`
  );
}
