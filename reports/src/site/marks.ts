/** The few outcomes that the site tells apart, each by symbol and word as well as colour. */
import type { Mode, Result } from "../report.ts";
import { type Html, html } from "./html.ts";

/** From the best to the worst. A cell shows the worst of its tests. */
export const MARKS = [
  "untested",
  "passing",
  "native",
  "corrected",
  "composed",
  "emulated",
  "unsupported",
  "failing",
] as const;

export type Mark = (typeof MARKS)[number];

const SIGNS: Readonly<Record<Mark, readonly [symbol: string, meaning: string]>> = {
  native: ["✓", "the library's own operation"],
  corrected: ["✚", "the library's, with a guard or rewrite"],
  composed: ["◇", "built from other operations of the library"],
  emulated: ["⇄", "run on the reference engine"],
  unsupported: ["⊘", "refused with an error"],
  failing: ["✕", "a wrong answer, an error or a hang"],
  passing: ["○", "right, with no record of how it ran"],
  untested: ["–", "not run"],
};

export const MODES: readonly Mode[] = ["bare", "adapted"];

export const MODE_NAMES: Readonly<Record<Mode, string>> = {
  bare: "Library alone",
  adapted: "With its adapter",
};

export function markOf(result: Pick<Result, "status" | "way"> | undefined, mode: Mode): Mark {
  if (result === undefined || result.status === "skip") return "untested";
  if (result.status === "pass") return result.way ?? (mode === "bare" ? "native" : "passing");
  return result.status === "unsupported" ? "unsupported" : "failing";
}

export function rankOf(mark: Mark): number {
  return MARKS.indexOf(mark);
}

export function isPass(mark: Mark): boolean {
  return mark !== "untested" && rankOf(mark) < rankOf("unsupported");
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

export function legend(): Html {
  const entries = Object.entries(SIGNS).map(
    ([mark, [, meaning]]) =>
      html`<div>
        <dt>${chip(mark as Mark)}</dt>
        <dd>${meaning}</dd>
      </div>`,
  );
  return html`<dl class="legend">${entries}</dl>`;
}
