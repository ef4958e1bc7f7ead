/** The kinds of run, which the site never mixes in one table. */
import type { Run } from "../report.ts";

/** `"bare"` is the library's own calls. Any other bare run tests an adapter, and is kept apart. */
export const VIEWS = ["bare", "uncorrected", "adapted"] as const;

export type View = (typeof VIEWS)[number];

export const VIEW_NAMES: Readonly<Record<View, string>> = {
  bare: "Library alone",
  uncorrected: "Adapter, corrections off",
  adapted: "With its adapter",
};

/** For a chip or a card. */
export const SHORT_VIEW_NAMES: Readonly<Record<View, string>> = {
  bare: "alone",
  uncorrected: "corrections off",
  adapted: "with adapter",
};

export function viewOf({ mode, ownCalls }: Run): View {
  return mode === "bare" && !ownCalls ? "uncorrected" : mode;
}
