/** What the "Try it" page and the workers that hold its engines say to each other. */
import type { Mode } from "../report.ts";

/** An engine whose worker is `assets/engine-<name>.js`. The first is the one to agree with. */
export interface Engine {
  readonly name: string;
  readonly title: string;
  readonly version: string;
  /** What the browser loads to start it. */
  readonly bytes: number;
  readonly modes: readonly Mode[];
}

export interface Question {
  /** JavaScript for an object of columns. */
  readonly table: string;
  /** JavaScript that uses `df`: an expression, or statements with a `return`. */
  readonly program: string;
  readonly modes: readonly Mode[];
}

export interface ShownTable {
  readonly columns: readonly { readonly name: string; readonly dtype: string }[];
  /** The first rows, with each value as text. */
  readonly rows: readonly (readonly string[])[];
  readonly length: number;
}

/** A worker replies with one of these for each mode. */
export type Answer = { readonly mode: Mode; readonly plan?: string } & (
  { readonly table: ShownTable } | { readonly error: string }
);
