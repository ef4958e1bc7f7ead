/** The few outcomes that the site tells apart, each by symbol and word as well as colour. */
import type { Result } from "../report.ts";
import { type Html, html } from "./html.ts";
import type { View } from "./views.ts";

/** A cell shows the last of these that any of its tests has. A library alone has its own three. */
export const MARKS = [
  "untested",
  "passing",
  "native",
  "corrected",
  "composed",
  "emulated",
  "unsupported",
  "failing",
  "absent",
  "agrees",
  "differs",
] as const;

export type Mark = (typeof MARKS)[number];

const SIGNS: Readonly<Record<Mark, readonly [symbol: string, meaning: string]>> = {
  agrees: ["✓", "its own call gives the specified result"],
  differs: ["≠", "it gives something else, which is not always a bug"],
  absent: ["∅", "it has no such call, or cannot hold the input"],
  native: ["✓", "the library's own operation"],
  corrected: ["✚", "the library's, with a guard or rewrite"],
  composed: ["◆", "built from other operations of the library"],
  emulated: ["⇄", "run on the reference engine"],
  unsupported: ["⊘", "refused with an error"],
  failing: ["✕", "a wrong answer, an error or a hang"],
  passing: ["○", "right, with no record of how it ran"],
  untested: ["–", "not run"],
};

/** What the key explains in each view. */
const KEYS: Readonly<Record<View, readonly Mark[]>> = {
  bare: ["agrees", "differs", "absent", "untested"],
  uncorrected: ["passing", "unsupported", "failing", "untested"],
  adapted: [
    "native",
    "corrected",
    "composed",
    "emulated",
    "unsupported",
    "failing",
    "passing",
    "untested",
  ],
};

export function markOf(result: Pick<Result, "status" | "way"> | undefined, view: View): Mark {
  if (result === undefined || result.status === "skip") return "untested";
  const { status, way = "passing" } = result;
  if (view === "bare")
    return status === "pass" ? "agrees" : status === "unsupported" ? "absent" : "differs";
  if (status === "pass") return view === "adapted" ? way : "passing";
  return status === "unsupported" ? "unsupported" : "failing";
}

export function rankOf(mark: Mark): number {
  return MARKS.indexOf(mark);
}

/** Whether a score counts the test at all. */
export function isScored(mark: Mark): boolean {
  return mark !== "untested" && mark !== "absent";
}

/** The run gave something other than the specified result. */
export function isMismatch(mark: Mark): boolean {
  return mark === "failing" || mark === "differs";
}

export function isPass(mark: Mark): boolean {
  return isScored(mark) && !isMismatch(mark) && mark !== "unsupported";
}

export function worstOf(marks: readonly Mark[]): Mark {
  return MARKS.findLast((mark) => marks.includes(mark)) ?? "untested";
}

export function symbolOf(mark: Mark): Html {
  return html`<b aria-hidden="true">${SIGNS[mark][0]}</b>`;
}

export function chip(mark: Mark, text: string = mark): Html {
  return html`<span class="chip ${mark}">${symbolOf(mark)} ${text}</span>`;
}

export function legend(view: View): Html {
  const entries = KEYS[view].map(
    (mark) =>
      html`<div>
        <dt>${chip(mark)}</dt>
        <dd>${SIGNS[mark][1]}</dd>
      </div>`,
  );
  return html`<dl class="legend">${entries}</dl>`;
}
